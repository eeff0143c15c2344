"""Automata for quantifiers: each follows the body's automaton under every value of the variable."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import partial, reduce
from itertools import repeat
from operator import and_, or_
from typing import Any, TypeVar

from ...base.memo import Memo
from .base import ACCEPT, REJECT, Automaton, Letter, by_columns

_Body = TypeVar("_Body", bound=Hashable)
_Runs = tuple[int, ...]
_Places = tuple[int, tuple[int, ...], _Runs]
_Choices = tuple[tuple[int, _Runs], ...]


class _Quantifier(Automaton[_Body]):
    """A *run* is the state that the body's automaton is in under one value of the variable."""

    def __init__(self, bit: int, inner: Automaton[Any], universal: bool, tick: Callable[[], None]) -> None:
        super().__init__(inner.reads & ~bit, inner.reads_edges, tick)
        self._bit = bit
        self._inner = inner
        self._universal = universal
        self._neutral, self._absorbing = (ACCEPT, REJECT) if universal else (REJECT, ACCEPT)
        self._essentials: Memo[frozenset[int], _Runs] = Memo(self._find_essential)
        self._runs_imply: Memo[tuple[_Runs, _Runs], bool] = Memo(self._compared)

    def _essential(self, runs: Iterable[int]) -> _Runs:
        """The runs without those that another makes redundant."""
        return self._essentials[frozenset(runs)]

    def _find_essential(self, runs: frozenset[int]) -> _Runs:
        select = self._inner.strongest if self._universal else self._inner.weakest
        return tuple(select(runs - {self._neutral}))

    def _compared(self, pair: tuple[_Runs, _Runs]) -> bool:
        (premises, conclusions), implies = pair, self._inner.implies
        if self._universal:
            return all(any(implies[a, b] for a in premises) for b in conclusions)
        return all(any(implies[a, b] for b in conclusions) for a in premises)

    def _runs_implied(self, holders: Mapping[_Runs, int]) -> dict[_Runs, int]:
        """For each set of runs, the rows whose sets it implies."""
        having: dict[int, int] = {}
        for runs, rows in holders.items():
            for run in runs:
                having[run] = having.get(run, 0) | rows
        follow = self._inner.implied({run: 1 << i for i, run in enumerate(having)})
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
                runs: everyone ^ having_any(every ^ reduce(or_, map(follow.__getitem__, runs), 0))
                for runs in holders
            }
        reach = {run: having_any(follow[run]) for run in having}
        return {runs: reduce(and_, map(reach.__getitem__, runs), everyone) for runs in holders}

    def _verdict(self, runs: Iterable[int]) -> bool:
        verdicts = map(self._inner.accepts.__getitem__, runs)
        return all(verdicts) if self._universal else any(verdicts)


class VertexQuantifier(_Quantifier[_Places]):
    """The body is the run with the variable unplaced, the run for each slot, and those for forgotten
    vertices. An empty slot has the neutral state. The unplaced run decides nothing: no vertex may come."""

    def __init__(
        self, bit: int, inner: Automaton[Any], universal: bool, slots: int, tick: Callable[[], None]
    ) -> None:
        super().__init__(bit, inner, universal, tick)
        self._vacant = (self._neutral,) * slots
        self.start = self._settled(inner.start, [*self._vacant], set())

    def _settled(self, unplaced: int, in_bag: list[int], forgotten: set[int]) -> int:
        if self._absorbing in in_bag or self._absorbing in forgotten:
            return self._absorbing
        body = unplaced, tuple(in_bag), self._essential(forgotten) if forgotten else ()
        if unplaced == self._neutral and body[1:] == (self._vacant, ()):
            return self._neutral
        return self.state(body)

    def _introduce(self, body: _Places, letter: Letter) -> int:
        unplaced, in_bag, forgotten = body
        slot, around, held = letter
        step = self._inner.introduce[letter].__getitem__
        runs = list(map(step, in_bag))
        runs[slot] = self._inner.introduce[slot, around, held | self._bit][unplaced]
        return self._settled(step(unplaced), runs, set(map(step, forgotten)))

    def _forget(self, body: _Places, slot: int) -> int:
        unplaced, in_bag, forgotten = body
        step = self._inner.forget[slot].__getitem__
        runs = list(map(step, in_bag))
        gone = {runs[slot], *map(step, forgotten)}
        runs[slot] = self._neutral
        return self._settled(step(unplaced), runs, gone)

    def _join(self, left: _Places, right: _Places) -> int:
        join = self._inner.join
        gone = set()
        for run in left[2]:
            gone.add(join[run, right[0]])
        for run in right[2]:
            gone.add(join[left[0], run])
        return self._settled(
            join[left[0], right[0]], [*map(join.__getitem__, zip(left[1], right[1], strict=True))], gone
        )

    def _implies(self, premise: _Places, conclusion: _Places) -> bool:
        implies = self._inner.implies
        return (
            all(map(implies.__getitem__, zip(premise[1], conclusion[1], strict=True)))
            and implies[premise[0], conclusion[0]]
            and self._runs_imply[premise[2], conclusion[2]]
        )

    def _all_implied(self, bodies: Sequence[_Places], rows: Sequence[int]) -> list[int]:
        unplaced, in_bag, forgotten = zip(*bodies, strict=True)
        placed = by_columns(repeat(self._inner.implied), [unplaced, *zip(*in_bag, strict=True)], rows)
        return list(map(and_, placed, by_columns([self._runs_implied], [forgotten], rows)))

    def _accepts(self, body: _Places) -> bool:
        return self._verdict(body[2])


class SetQuantifier(_Quantifier[_Choices]):
    """The body pairs each choice of the set's members in the bag, as bits, with the runs that make it."""

    def __init__(self, bit: int, inner: Automaton[Any], universal: bool, tick: Callable[[], None]) -> None:
        super().__init__(bit, inner, universal, tick)
        # Few sets of runs make up many states, so each set's transitions are remembered.
        self._introduce_runs: Memo[Letter, Memo[_Runs, _Runs]] = Memo(
            lambda letter: Memo(partial(self._stepped, inner.introduce[letter]))
        )
        self._forget_runs: Memo[int, Memo[_Runs, _Runs]] = Memo(
            lambda slot: Memo(partial(self._stepped, inner.forget[slot]))
        )
        self._join_runs: Memo[tuple[_Runs, _Runs], _Runs] = Memo(
            lambda pair: self._essential([inner.join[a, b] for a in pair[0] for b in pair[1]])
        )
        self.start = self._settled([(0, self._essential([inner.start]))])

    def _stepped(self, step: Memo[int, int], runs: _Runs) -> _Runs:
        return self._essential(map(step.__getitem__, runs))

    def _settled(self, choices: Iterable[tuple[int, _Runs]]) -> int:
        body = tuple(sorted([choice for choice in choices if choice[1]]))
        if len(body) > 32:
            self._tick()
        if (self._absorbing,) in [runs for _, runs in body]:
            return self._absorbing
        return self.state(body) if body else self._neutral

    def _introduce(self, body: _Choices, letter: Letter) -> int:
        slot, around, held = letter
        outside, inside = (
            self._introduce_runs[letter],
            self._introduce_runs[slot, around, held | self._bit],
        )
        return self._settled(
            [(chosen, outside[runs]) for chosen, runs in body]
            + [(chosen | 1 << slot, inside[runs]) for chosen, runs in body]
        )

    def _forget(self, body: _Choices, slot: int) -> int:
        choices: dict[int, _Runs] = {}
        for chosen, runs in body:
            chosen &= ~(1 << slot)
            choices[chosen] = choices.get(chosen, ()) + runs
        return self._settled(
            zip(choices, map(self._forget_runs[slot].__getitem__, choices.values()), strict=True)
        )

    def _join(self, left: _Choices, right: _Choices) -> int:
        join, theirs = self._join_runs, dict(right)
        return self._settled(
            [(chosen, join[runs, theirs[chosen]]) for chosen, runs in left if chosen in theirs]
        )

    def _implies(self, premise: _Choices, conclusion: _Choices) -> bool:
        imply = self._runs_imply
        if self._universal:
            premises = dict(premise)
            return all(imply[premises.get(chosen, ()), runs] for chosen, runs in conclusion)
        conclusions = dict(conclusion)
        return all(imply[runs, conclusions.get(chosen, ())] for chosen, runs in premise)

    def _all_implied(self, bodies: Sequence[_Choices], rows: Sequence[int]) -> list[int]:
        choices = list(map(dict, bodies))
        columns = ([one.get(chosen, ()) for one in choices] for chosen in set().union(*choices))
        return by_columns(repeat(self._runs_implied), columns, rows)

    def _accepts(self, body: _Choices) -> bool:
        return self._verdict(body[0][1])
