"""Finding values for a formula's unknown sets: any that satisfy it, or a smallest or largest one."""

from __future__ import annotations

from collections.abc import Sequence

from ....base.collector import collector_paused
from ....base.memo import Memo
from ....compiler.automaton.base import REJECT
from ....graphs.decomposition import FORGET, INTRODUCE, JOIN
from .sweep import Sweep, Table

Costs = dict[int, dict[int, int]]
"""By a choice of the unknown sets' members in the bag, and then by state: the least cost of the forgotten
members, up to a constant. A choice has one bit for each slot and unknown set."""

_Entry = tuple[int, int]


@collector_paused()
def cheapest(sweep: Sweep, unknown: Sequence[str], price: int) -> list[frozenset[int]] | None:
    """Sets that satisfy the formula at the least cost, where each member of the first costs `price`."""
    tables = _Cheapest(sweep, unknown, price)
    trail = sweep.run(tables)
    return None if trail is None else tables.read_back(trail)


class _Cheapest:
    def __init__(self, sweep: Sweep, unknown: Sequence[str], price: int) -> None:
        self._sweep = sweep
        self._automaton = sweep.automaton
        self._price = price
        self._sets = len(unknown)
        self._bits = [0]
        """For each way to put a vertex in the unknown sets, its letter's bits."""
        for name in unknown:
            self._bits += [bits | sweep.compiled.bits([name]) for bits in self._bits]
        self._tables: dict[tuple[int, ...], Table[Costs]] = {}

    def leaf(self) -> Table[Costs] | None:
        return self._table({0: {self._automaton.start: 0}}, prune=False)

    def introduce(self, child: Table[Costs], slot: int, around: int, held: int) -> Table[Costs] | None:
        rows: Costs = {}
        for way, bits in enumerate(self._bits):
            self._sweep.tick()
            step = self._automaton.introduce[slot, around, held | bits]
            for chosen, costs in child.rows.items():
                best = rows[chosen | way << slot * self._sets] = {}
                for state, cost in costs.items():
                    state = step[state]
                    if state not in best or cost < best[state]:
                        best[state] = cost
        return self._table(rows, prune=False)

    def forget(self, child: Table[Costs], slot: int) -> Table[Costs] | None:
        step = self._automaton.forget[slot]
        shift = slot * self._sets
        others = ~(len(self._bits) - 1 << shift)
        rows: Costs = {}
        for chosen, costs in child.rows.items():
            best = rows.setdefault(chosen & others, {})
            price = self._price * (chosen >> shift & 1)
            for state, cost in costs.items():
                state = step[state]
                cost += price
                if state not in best or cost < best[state]:
                    best[state] = cost
        return self._table(rows, prune=True)

    def join(self, left: Table[Costs], right: Table[Costs]) -> Table[Costs] | None:
        join = self._automaton.join
        rows: Costs = {}
        for chosen, ours in left.rows.items():
            theirs = right.rows.get(chosen)
            if theirs is None:
                continue
            best = rows[chosen] = {}
            if len(theirs) < 8:
                # Most tables are this small, and setting up a joiner would take longer than the joins.
                for a, spent in ours.items():
                    for b, cost in theirs.items():
                        state = join[a, b]
                        cost += spent
                        if state not in best or cost < best[state]:
                            best[state] = cost
                continue
            joins = self._automaton.joiner(theirs)
            for a, spent in ours.items():
                self._sweep.tick()
                for state, cost in zip(joins(a), theirs.values(), strict=True):
                    cost += spent
                    if state not in best or cost < best[state]:
                        best[state] = cost
        return self._table(rows, prune=True)

    def _table(self, found: Costs, prune: bool) -> Table[Costs] | None:
        rows: Costs = {}
        spent: list[int] = []
        for chosen, costs in found.items():
            if REJECT in costs:
                del costs[REJECT]
            if costs:
                rows[chosen] = kept = self._undominated(costs) if prune and len(costs) > 1 else costs
                spent += kept.values()
        if not rows:
            return None
        self._sweep.tick(len(spent))
        least = min(spent)
        # A large graph makes many tables, so an entry is packed into one integer.
        entries = [
            chosen << 80 | s << 40 | cost - least
            for chosen, costs in rows.items()
            for s, cost in costs.items()
        ]
        entries.sort()
        return self._tables.setdefault(tuple(entries), Table(rows))

    def _undominated(self, costs: dict[int, int]) -> dict[int, int]:
        """Without the states for which others that cost no more can stand in."""
        if len(costs) <= 4:
            implies = self._automaton.implies
            kept = dict(costs)
            for state, cost in costs.items():
                for other, price in kept.items():
                    if price <= cost and other != state and implies[state, other]:
                        del kept[state]
                        break
            return kept
        states = sorted(costs, key=lambda state: (costs[state], state))
        if self._automaton.represents:
            states = self._automaton.representatives(states)
        implied = self._automaton.implied({state: 1 << i for i, state in enumerate(states)})
        no_dearer = {costs[state]: (2 << i) - 1 for i, state in enumerate(states)}
        alive = (1 << len(states)) - 1
        kept = {}
        for i in range(len(states) - 1, -1, -1):
            state = states[i]
            if implied[state] & no_dearer[costs[state]] & alive == 1 << i:
                kept[state] = costs[state]
            else:
                alive ^= 1 << i
        return kept

    def read_back(self, trail: list[Table[Costs]]) -> list[frozenset[int]] | None:
        """Walk down from the root's best entry, each time to the cheapest entries that lead to it."""
        nice, held, sets = self._sweep.nice, self._sweep.held, self._sets
        accepted = [(cost, s) for s, cost in trail[-1].rows[0].items() if self._automaton.accepts[s]]
        if not accepted:
            return None
        introduced, forgotten, joined = Memo(self._introduced), Memo(self._forgotten), Memo(self._joined)
        members: list[list[int]] = [[] for _ in range(sets)]
        entry = 0, min(accepted)[1]
        waiting = [entry]
        for node in range(len(trail) - 1, -1, -1):
            kind, v, child = nice.kind[node], nice.vertex[node], trail[node - 1]
            if kind == INTRODUCE:
                entry = introduced[child, entry, nice.slot[v], nice.detail[node], held[v]]
            elif kind == FORGET:
                entry = forgotten[child, entry, nice.slot[v]]
                for i in range(sets):
                    if entry[0] >> nice.slot[v] * sets + i & 1:
                        members[i].append(v)
            elif kind == JOIN:
                left, entry = joined[trail[nice.detail[node]], child, entry]
                waiting.append(left)
            else:
                entry = waiting.pop()
            if not node & 255:
                self._sweep.progress.report()
        return [frozenset(one) for one in members]

    def _introduced(self, key: tuple[Table[Costs], _Entry, int, int, int]) -> _Entry:
        child, (chosen, state), slot, around, held = key
        way = chosen >> slot * self._sets & len(self._bits) - 1
        step = self._automaton.introduce[slot, around, held | self._bits[way]]
        chosen ^= way << slot * self._sets
        return chosen, min((cost, s) for s, cost in child.rows[chosen].items() if step[s] == state)[1]

    def _forgotten(self, key: tuple[Table[Costs], _Entry, int]) -> _Entry:
        child, (rest, state), slot = key
        step = self._automaton.forget[slot]
        return min(
            (cost + self._price * (way & 1), (chosen, s))
            for way in range(len(self._bits))
            for chosen in [rest | way << slot * self._sets]
            for s, cost in child.rows.get(chosen, {}).items()
            if step[s] == state
        )[1]

    def _joined(self, key: tuple[Table[Costs], Table[Costs], _Entry]) -> tuple[_Entry, _Entry]:
        left, right, (chosen, state) = key
        joins = self._automaton.joiner(right.rows[chosen])
        _, a, b = min(
            (ours + theirs, a, b)
            for a, ours in left.rows[chosen].items()
            for joined, (b, theirs) in zip(joins(a), right.rows[chosen].items(), strict=True)
            if joined == state
        )
        return (chosen, a), (chosen, b)
