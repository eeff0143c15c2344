"""Reading a certificate, which is untrusted. Whatever is not of the format is an InputError."""

from __future__ import annotations

import json
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from ..base.errors import InputError
from ..base.strict_json import parse_json
from ..graphs.formats.lines import shown
from ..graphs.formats.names import EdgeName
from . import FORMAT, VERSION
from .certificate import Argument, Certificate, Hint, Hints, Layout, State, States, Step
from .question import Question, Rejected

MOST_CHARACTERS = 64 << 20
_MOST = 10**15
_NEEDED = {"no": ["argument"], "yes": ["sequence"], "shortest": ["sequence", "argument"]}
_Item = TypeVar("_Item")


def spelling(name: Hashable) -> str | list[str]:
    """How a certificate names a vertex, or an edge."""
    return sorted(map(str, name)) if isinstance(name, EdgeName) else str(name)


def read(text: str, place: str, question: Question) -> Certificate:
    """Raises Rejected if it is about elements that the graph lacks."""
    if len(text) > MOST_CHARACTERS:
        raise InputError(
            f"{place}: it is larger than the limit of {MOST_CHARACTERS >> 20} MiB for a certificate"
        )
    data = parse_json(text, place)
    version = data.get(FORMAT) if isinstance(data, dict) else None
    if type(version) is int and version > VERSION:
        raise InputError(
            f"{place}: this certificate has format version {version}; a newer msolreconf is needed"
        )
    try:
        return _Reader(question).certificate(data)
    except _Damaged as damage:
        where = "".join(f"[{part!r}]" for part in reversed(damage.args[1:]))
        raise InputError(f"{place}: the certificate is damaged: {where or 'it'} {damage.args[0]}") from None


class _Damaged(Exception):
    """Its arguments are what is wrong, and then the keys and positions that lead there, the last first."""


def _within(key: str | int, read: Callable[[Any], _Item], value: Any) -> _Item:
    try:
        return read(value)
    except _Damaged as damage:
        raise _Damaged(*damage.args, key) from None


def _list(read: Callable[[Any], _Item], length: int | None = None) -> Callable[[Any], list[_Item]]:
    def items(value: Any) -> list[_Item]:
        if not isinstance(value, list) or length not in (None, len(value)):
            raise _Damaged("must be a list" + ("" if length is None else f" of {length}"))
        return [_within(i, read, item) for i, item in enumerate(value)]

    return items


def _fields(value: Any, needed: str, **readers: Callable[[Any], Any]) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise _Damaged("must be an object")
    for key in *needed.split(), *value:
        if key not in value or key not in readers:
            raise _Damaged(f"{'has the unknown' if key in value else 'lacks the'} key {shown(key)}")
    return {key: _within(key, readers[key], item) for key, item in value.items()}


def _number(value: Any, stop: int = _MOST, least: int = 0) -> int:
    if type(value) is not int or not least <= value < stop:
        limits = f"from {least:,} to {stop - 1:,}" if stop else "that is a position in an empty list"
        raise _Damaged(f"must be a whole number {limits}")
    return value


def _word(value: Any, *choices: str) -> str:
    if not isinstance(value, str) or (choices and value not in choices):
        raise _Damaged(f"must be {' or '.join(map(repr, choices)) or 'a string'}")
    return value


def _later(value: Any) -> Any:
    return value


class _Reader:
    def __init__(self, question: Question) -> None:
        self._question = question
        self._elements: list[int] = []

    def certificate(self, data: Any) -> Certificate:
        rest = dict.fromkeys(["sequence", "argument", "sequence_hints", "argument_hints"], _later)
        claim = _fields(
            data,
            f"{FORMAT} claim elements",
            claim=lambda value: _word(value, *_NEEDED),
            elements=self._names,
            **{FORMAT: lambda value: _number(value, VERSION + 1, 1), **rest},
        )["claim"]
        if [key for key in ("sequence", "argument") if key in data] != _NEEDED[claim]:
            raise _Damaged(f"claims {claim!r}, for which it must have just {' and '.join(_NEEDED[claim])}")
        sequence = _within("sequence", _list(self._step), data["sequence"]) if "sequence" in data else None
        argument = _within("argument", self._argument, data["argument"]) if "argument" in data else None
        hints = [_within(key, self._hints, data.get(key, [])) for key in ("sequence_hints", "argument_hints")]
        return Certificate(sequence, argument, *hints)

    def _names(self, value: Any) -> None:
        """No argument rests on the names: they only let a graph's file list its vertices in another order."""
        names = _list(lambda name: name if isinstance(name, str) else sorted(_list(_word, 2)(name)))(value)
        ours = [spelling(name) for name in self._question.graph.names]
        number = {repr(name): e for e, name in enumerate(ours)}
        for name in names:
            if repr(name) not in number:
                raise Rejected(f"it is about a graph with {shown(json.dumps(name))}, which this one lacks")
        self._elements = [*range(len(ours))] if names == ours else [number[repr(name)] for name in names]

    def _element(self, value: Any) -> int:
        return self._elements[_number(value, len(self._elements))]

    def _member(self, value: Any) -> int:
        if (e := self._element(value)) not in self._question.universe:
            raise Rejected("it is about sets of vertices where the problem's hold edges, or the reverse")
        return e

    def _members(self, value: Any) -> frozenset[int]:
        return frozenset(_list(self._member)(value))

    def _step(self, value: Any) -> Step:
        removed, added = _list(_list(self._element), 2)(value)
        return removed, added

    def _hints(self, value: Any) -> Hints:
        def elements(value: Any) -> frozenset[int]:
            return frozenset(_list(self._element)(value))

        def hint(value: Any) -> Hint:
            return Hint(**_fields(value, "members", members=elements, like=_word, on=elements))

        place = _list(lambda value: value if isinstance(value, str) else self._element(value))
        entries = _list(lambda value: _fields(value, "place values", place=place, values=_list(hint)))(value)
        return {tuple(entry["place"]): entry["values"] for entry in entries}

    def _argument(self, value: Any) -> Argument:
        if isinstance(value, str):
            return "counting" if _word(value, "counting", "unrolling") == "counting" else "unrolling"
        fields = _fields(
            value,
            "origin period states layouts",
            origin=lambda value: _word(value, "start", "target"),
            period=_number,
            states=_list(_later),
            layouts=_list(self._layout),
            diagram=self._diagram,
            heights=_list(self._heights),
        )
        argument = States(backwards=fields.pop("origin") == "target", **fields)
        states = _within("states", _list(lambda value: self._state(value, argument)), argument.states)
        return argument._replace(states=states)

    def _layout(self, value: Any) -> Layout:
        fields = _fields(value, "parts free", parts=_list(self._members), free=self._members)
        layout = Layout(tuple(fields["parts"]), fields["free"])
        if len(layout.free.union(*layout.parts)) < len(layout.free) + sum(map(len, layout.parts)):
            raise _Damaged("has an element twice")
        return layout

    def _diagram(self, value: Any) -> list[tuple[int, int, int]]:
        nodes: list[tuple[int, int, int]] = []

        def node(value: Any) -> None:
            e, without, with_it = _list(_later, 3)(value)
            own = len(nodes) + 2
            nodes.append((self._member(e), _number(without, own), _number(with_it, own)))

        _list(node)(value)
        return nodes

    def _heights(self, value: Any) -> dict[int, int]:
        heights = _list(lambda value: _number(value, least=-_MOST), len(self._elements))(value)
        return dict.fromkeys(self._question.universe, 0) | dict(zip(self._elements, heights, strict=True))

    def _state(self, value: Any, argument: States) -> State:
        fields = _fields(
            value,
            "time",
            time=_number,
            next=lambda value: sorted({*_list(lambda one: _number(one, len(argument.states)))(value)}),
            differs=self._members,
            layout=_number,
            counts=lambda value: tuple(_list(_number)(value)),
            node=lambda value: _number(value, len(argument.diagram) + 2),
            heights=lambda value: _number(value, len(argument.heights)),
        )
        state, layouts = State(**fields), argument.layouts
        if state.layout >= len(layouts) or len(state.counts) != len(layouts[state.layout].parts):
            raise _Damaged("must name a layout, and have one count for each of its parts")
        return state
