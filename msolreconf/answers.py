"""Reading anyone's answer: a bare yes or no, our JSON, or the CoRe Challenge's format."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from msolreconf.base.errors import InputError
from msolreconf.base.strict_json import parse_json
from msolreconf.graphs.formats import find_vertex
from msolreconf.graphs.formats.lines import shown
from msolreconf.graphs.formats.names import lookup
from msolreconf.graphs.formats.sets import parse_members
from msolreconf.graphs.graph import Graph
from msolreconf.results import FORMAT_VERSION
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.steps import AnyStep, step_of
from msolreconf.solvers.replay import Flaw, first_fault
from msolreconf.solvers.replay.wording import differing

_ANSWERS = ("yes", "no", "unknown")


class Claim(NamedTuple):
    answer: str
    steps: Sequence[AnyStep] | None = None
    length: int | None = None
    shortest: bool = False
    first: frozenset[int] | None = None
    """The set that the sequence begins with, where the format names it."""
    leap: Flaw | None = None
    """Two equal sets in a row. `steps` ends before them."""

    def flaw(self, question: Question) -> Flaw | None:
        """What is first wrong with the sequence."""
        return (
            self.wrong_beginning(question)
            or first_fault(question, self.steps or (), whole=self.leap is None)
            or self.leap
        )

    def wrong_beginning(self, question: Question) -> Flaw | None:
        if self.first is None or self.first == question.start:
            return None
        why = differing(self.first, question.start, question.graph)
        return Flaw(0, f"the sequence does not begin with the start set: {why}")

    def wrong_length(self) -> Flaw | None:
        steps = len(self.steps or ())
        if self.length in (None, steps):
            return None
        return Flaw(steps, f"the answer gives its length as {self.length}, but has {steps} steps")


def claim_from_sets(sets: Sequence[frozenset[int]]) -> Claim:
    builder = _Walk()
    for members in sets:
        builder.visit(members)
    return builder.claim()


class _Walk:
    """Sets in a row, turned into steps as they come: a long sequence of large sets is never held."""

    def __init__(self) -> None:
        self._steps: list[AnyStep] = []
        self._first: frozenset[int] | None = None
        self._last: frozenset[int] = frozenset()
        self._leap: Flaw | None = None

    def visit(self, members: frozenset[int]) -> None:
        gone, new, number = self._last - members, members - self._last, len(self._steps) + 1
        self._last = members
        if self._first is None:
            self._first = members
        elif self._leap is not None:
            return
        elif gone or new:
            self._steps.append(step_of(gone, new))
        else:
            self._leap = Flaw(number, f"step {number} changes nothing")

    def claim(self) -> Claim:
        if self._first is None:
            return Claim("yes")
        return Claim(
            "yes", self._steps, None if self._leap else len(self._steps), False, self._first, self._leap
        )


def parse_answer(text: str, place: str, graph: Graph) -> Claim:
    stripped = text.strip()
    if not stripped:
        raise InputError(f"{place}: it is empty, where an answer was expected")
    if stripped.lower().rstrip(".!") in _ANSWERS:
        return Claim(stripped.lower().rstrip(".!"))
    return _from_json(text, place, graph) if stripped[0] in "{[" else _from_core(text, place, graph)


def _from_json(text: str, place: str, graph: Graph) -> Claim:
    data = parse_json(text, place)
    if isinstance(data, list):
        data = {"steps": data}
    return claim_from_json(data, place, graph)


def claim_from_json(data: Mapping[str, Any], place: str, graph: Graph) -> Claim:
    version, steps, length = data.get("version"), data.get("steps"), data.get("length")
    if type(version) is int and version > FORMAT_VERSION and "engine" in data:
        raise InputError(f"{place}: this answer has format version {version}; a newer msolreconf is needed")
    answer = data.get("answer", None if steps is None else "yes")
    if not isinstance(answer, str) or answer.lower() not in _ANSWERS:
        raise InputError(f'{place}: the key "answer" must be "yes", "no" or "unknown"')
    if answer.lower() != "yes":
        return Claim(answer.lower())
    if not (steps is None or isinstance(steps, list)):
        raise InputError(f'{place}: the key "steps" must be a list')
    if type(length) is float and length.is_integer():
        length = int(length)
    if not (length is None or type(length) is int):
        raise InputError(
            f'{place}: the key "length" must be a whole number, not {shown(json.dumps(length, default=repr))}'
        )
    read = steps and [_step(step, f"{place}: step {number}", graph) for number, step in enumerate(steps, 1)]
    return Claim("yes", read, length, data.get("shortest") is True)


def _step(data: Any, place: str, graph: Graph) -> AnyStep:
    if not isinstance(data, dict) or data.get("add") is data.get("remove") is None:
        raise InputError(f'{place}: expected an object with "add", "remove" or both')
    removed, added = (_side(data.get(key), place, graph) for key in ("remove", "add"))
    if not removed and not added:
        raise InputError(f'{place}: "add" and "remove" are both empty')
    return step_of(removed, added)


def _side(value: Any, place: str, graph: Graph) -> list[int]:
    """One member of a set, a list of them, or none."""
    if not graph.of_edges:
        names = value if isinstance(value, list) else [value] * (value is not None)
        return [_vertex(name, place, graph.plain) for name in names]
    is_pair = isinstance(value, list) and len(value) == 2 and not any(_is_edge(one, graph) for one in value)
    edges = value if isinstance(value, list) and not is_pair else [value] * (value is not None)
    return [_edge(edge, place, graph) for edge in edges]


def _is_edge(value: Any, graph: Graph) -> bool:
    """Whether it is written as one, and not as a vertex."""
    is_text = isinstance(value, str) and "-" in value and lookup(value, graph.plain) is None
    return isinstance(value, list) or is_text


def _edge(value: Any, place: str, graph: Graph) -> int:
    from msolreconf.graphs.formats.edge_names import edge_between, find_edge

    if isinstance(value, str):
        return find_edge(value, graph, place)
    if not isinstance(value, list) or len(value) != 2:
        raise InputError(
            f"{place}: an edge is a list of two vertices, not {shown(json.dumps(value, default=repr))}"
        )
    u, v = (_vertex(end, place, graph.plain) for end in value)
    return edge_between(u, v, graph, place)


def _vertex(name: Any, place: str, graph: Graph) -> int:
    if type(name) not in (int, float, str):
        raise InputError(
            f"{place}: a vertex is a number or a string, not {shown(json.dumps(name, default=repr))}"
        )
    v = graph.find(name)
    return find_vertex(str(name), graph, place) if v is None else v


def _from_core(text: str, place: str, graph: Graph) -> Claim:
    answer, walk, unknown = None, _Walk(), False
    for number, line in enumerate(text.split("\n"), 1):
        tag, rest, *_ = *line.split(maxsplit=1), "", ""
        tag, word, here = tag.lower(), rest.strip().lower(), f"{place}:{number}"
        if tag in ("", "c", "s", "t", "l") or tag[0] == "#":
            unknown |= tag == "c" and word.startswith("unknown")
        elif answer is None and ((tag in _ANSWERS and not word) or (tag == "a" and word in _ANSWERS)):
            answer = word or tag
        elif tag != "a":
            hint = "; save it with --json or --format core" if tag.rstrip(":") in _ANSWERS else ""
            raise InputError(
                f"{here}: expected JSON, or lines such as 'a YES' and 'a 1 3', not {shown(line)}{hint}"
            )
        elif answer != "yes":
            raise InputError(f"{here}: a line 'a YES' must come before the sets")
        else:
            walk.visit(parse_members(rest, graph, here))
    if answer is None and not unknown:
        raise InputError(f"{place}: there is no answer here: no line 'a YES' or 'a NO'")
    return walk.claim() if answer == "yes" else Claim(answer or "unknown")
