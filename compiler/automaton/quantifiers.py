"""Automata for quantifiers: each follows the body's automaton under every value of the variable."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import partial, reduce
from itertools import repeat
from operator import and_, or_
from typing import Any, TypeVar

from .base import ACCEPT, REJECT, Automaton, Letter, Memo, by_columns

_Body = TypeVar("_Body", bound=Hashable)
_Rivals = tuple[int, ...]
_Places = tuple[int, tuple[int, ...], _Rivals]
_Choices = tuple[tuple[int, _Rivals], ...]


class _Quantifier(Automaton[_Body]):
    """A *rival* is the state of the quantified formula under one value of the variable."""

    def __init__(self, bit: int, inner: Automaton[Any], universal: bool, tick: Callable[[], None]) -> None:
        super().__init__(inner.reads & ~bit, inner.reads_edges, tick)
        self._bit = bit
        self._inner = inner
        self._universal = universal
        self._neutral, self._absorbing = (ACCEPT, REJECT) if universal else (REJECT, ACCEPT)
        self._told: Memo[frozenset[int], _Rivals] = Memo(self._tell)
        self._rivals_imply: Memo[tuple[_Rivals, _Rivals], bool] = Memo(self._compared)

    def _telling(self, rivals: Iterable[int]) -> _Rivals:
        """The rivals without those that another makes pointless."""
        return self._told[frozenset(rivals)]

    def _tell(self, rivals: frozenset[int]) -> _Rivals:
        select = self._inner.strongest if self._universal else self._inner.weakest
        return tuple(select(rivals - {self._neutral}))

    def _compared(self, pair: tuple[_Rivals, _Rivals]) -> bool:
        (premises, conclusions), implies = pair, self._inner.implies
        if self._universal:
            return all(any(implies[a, b] for a in premises) for b in conclusions)
        return all(any(implies[a, b] for b in conclusions) for a in premises)

    def _rivals_implied(self, holders: Mapping[_Rivals, int]) -> dict[_Rivals, int]:
        """For each set of rivals, the rows whose sets it implies."""
        having: dict[int, int] = {}
        for rivals, rows in holders.items():
            for rival in rivals:
                having[rival] = having.get(rival, 0) | rows
        follow = self._inner.implied({rival: 1 << i for i, rival in enumerate(having)})
        everyone, by_position = sum(holders.values()), list(having.values())

        def having_any(positions: int) -> int:
            rows = 0
            while positions:
                last = positions.bit_length() - 1
                positions ^= 1 << last
                rows |= by_position[last]
            return rows

        if self._universal:
            every = (1 << len(having)) - 1
            return {
                rivals: everyone ^ having_any(every ^ reduce(or_, map(follow.__getitem__, rivals), 0))
                for rivals in holders
            }
        reach = {rival: having_any(follow[rival]) for rival in having}
        return {rivals: reduce(and_, map(reach.__getitem__, rivals), everyone) for rivals in holders}

    def _verdict(self, rivals: Iterable[int]) -> bool:
        verdicts = map(self._inner.accepts.__getitem__, rivals)
        return all(verdicts) if self._universal else any(verdicts)


class VertexQuantifier(_Quantifier[_Places]):
    """The body is the rival with the variable unplaced, the rival for each slot, and those for forgotten
    vertices. An empty slot has the neutral state. The unplaced rival decides nothing: no vertex may come."""

    def __init__(
        self, bit: int, inner: Automaton[Any], universal: bool, slots: int, tick: Callable[[], None]
    ) -> None:
        super().__init__(bit, inner, universal, tick)
        self._vacant = (self._neutral,) * slots
        self.start = self._settled(inner.start, [*self._vacant], set())

    def _settled(self, unplaced: int, in_bag: list[int], forgotten: set[int]) -> int:
        if self._absorbing in in_bag or self._absorbing in forgotten:
            return self._absorbing
        body = unplaced, tuple(in_bag), self._telling(forgotten) if forgotten else ()
        if unplaced == self._neutral and body[1:] == (self._vacant, ()):
            return self._neutral
        return self.state(body)

    def _introduce(self, body: _Places, letter: Letter) -> int:
        unplaced, in_bag, forgotten = body
        slot, around, held = letter
        step = self._inner.introduce[letter].__getitem__
        rivals = list(map(step, in_bag))
        rivals[slot] = self._inner.introduce[slot, around, held | self._bit][unplaced]
        return self._settled(step(unplaced), rivals, set(map(step, forgotten)))

    def _forget(self, body: _Places, slot: int) -> int:
        unplaced, in_bag, forgotten = body
        step = self._inner.forget[slot].__getitem__
        rivals = list(map(step, in_bag))
        gone = {rivals[slot], *map(step, forgotten)}
        rivals[slot] = self._neutral
        return self._settled(step(unplaced), rivals, gone)

    def _join(self, left: _Places, right: _Places) -> int:
        join = self._inner.join
        gone = set()
        for rival in left[2]:
            gone.add(join[rival, right[0]])
        for rival in right[2]:
            gone.add(join[left[0], rival])
        return self._settled(
            join[left[0], right[0]], [*map(join.__getitem__, zip(left[1], right[1], strict=True))], gone
        )

    def _implies(self, premise: _Places, conclusion: _Places) -> bool:
        implies = self._inner.implies
        return (
            all(map(implies.__getitem__, zip(premise[1], conclusion[1], strict=True)))
            and implies[premise[0], conclusion[0]]
            and self._rivals_imply[premise[2], conclusion[2]]
        )

    def _all_implied(self, bodies: Sequence[_Places], rows: Sequence[int]) -> list[int]:
        unplaced, in_bag, forgotten = zip(*bodies, strict=True)
        placed = by_columns(repeat(self._inner.implied), [unplaced, *zip(*in_bag, strict=True)], rows)
        return list(map(and_, placed, by_columns([self._rivals_implied], [forgotten], rows)))

    def _accepts(self, body: _Places) -> bool:
        return self._verdict(body[2])


class SetQuantifier(_Quantifier[_Choices]):
    """The body pairs each choice of the set's members in the bag, as bits, with the rivals that make it."""

    def __init__(self, bit: int, inner: Automaton[Any], universal: bool, tick: Callable[[], None]) -> None:
        super().__init__(bit, inner, universal, tick)
        # Few sets of rivals make up many states, so each set's transitions are remembered.
        self._introduce_rivals: Memo[Letter, Memo[_Rivals, _Rivals]] = Memo(
            lambda letter: Memo(partial(self._stepped, inner.introduce[letter]))
        )
        self._forget_rivals: Memo[int, Memo[_Rivals, _Rivals]] = Memo(
            lambda slot: Memo(partial(self._stepped, inner.forget[slot]))
        )
        self._join_rivals: Memo[tuple[_Rivals, _Rivals], _Rivals] = Memo(
            lambda pair: self._telling([inner.join[a, b] for a in pair[0] for b in pair[1]])
        )
        self.start = self._settled([(0, self._telling([inner.start]))])

    def _stepped(self, step: Memo[int, int], rivals: _Rivals) -> _Rivals:
        return self._telling(map(step.__getitem__, rivals))

    def _settled(self, choices: Iterable[tuple[int, _Rivals]]) -> int:
        body = tuple(sorted([choice for choice in choices if choice[1]]))
        if len(body) > 32:
            self._tick()
        if (self._absorbing,) in [rivals for _, rivals in body]:
            return self._absorbing
        return self.state(body) if body else self._neutral

    def _introduce(self, body: _Choices, letter: Letter) -> int:
        slot, around, held = letter
        outside, inside = (
            self._introduce_rivals[letter],
            self._introduce_rivals[slot, around, held | self._bit],
        )
        return self._settled(
            [(chosen, outside[rivals]) for chosen, rivals in body]
            + [(chosen | 1 << slot, inside[rivals]) for chosen, rivals in body]
        )

    def _forget(self, body: _Choices, slot: int) -> int:
        choices: dict[int, _Rivals] = {}
        for chosen, rivals in body:
            chosen &= ~(1 << slot)
            choices[chosen] = choices.get(chosen, ()) + rivals
        return self._settled(
            zip(choices, map(self._forget_rivals[slot].__getitem__, choices.values()), strict=True)
        )

    def _join(self, left: _Choices, right: _Choices) -> int:
        join, theirs = self._join_rivals, dict(right)
        return self._settled(
            [(chosen, join[rivals, theirs[chosen]]) for chosen, rivals in left if chosen in theirs]
        )

    def _implies(self, premise: _Choices, conclusion: _Choices) -> bool:
        imply = self._rivals_imply
        if self._universal:
            premises = dict(premise)
            return all(imply[premises.get(chosen, ()), rivals] for chosen, rivals in conclusion)
        conclusions = dict(conclusion)
        return all(imply[rivals, conclusions.get(chosen, ())] for chosen, rivals in premise)

    def _all_implied(self, bodies: Sequence[_Choices], rows: Sequence[int]) -> list[int]:
        choices = list(map(dict, bodies))
        columns = ([one.get(chosen, ()) for one in choices] for chosen in set().union(*choices))
        return by_columns(repeat(self._rivals_implied), columns, rows)

    def _accepts(self, body: _Choices) -> bool:
        return self._verdict(body[0][1])
