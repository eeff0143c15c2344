"""Clauses as Horn rules, if some choice of signs makes them so, and their least model while the facts change.

Closures ground to such rules. A test then costs only what the change reaches, however large the graph is.
An *atom* is a variable, standing for the one of its two literals that rules derive. Atom 0 is the conflict.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Set

CONFLICT = 0
_MOST_WORK = 10
"""The search for signs is given up after so many passes over the clauses."""


class Rules:
    """Rule r says: if all atoms of `bodies[r]` hold, so does `heads[r]`. Facts are heads of no rule."""

    def __init__(self, signs: dict[int, int], facts: Sequence[int]) -> None:
        self.signs = signs
        """For each atom, its literal."""
        self.facts = [abs(literal) for literal in facts]
        self.place = {atom: i for i, atom in enumerate(self.facts)}
        self.heads: list[int] = []
        self.bodies: list[list[int]] = []
        self.uses: list[list[int]] = []
        self.derivations: list[list[int]] = []
        """For each atom, the rules that have it in their bodies, and those whose head it is."""

    def extend(self, clauses: Iterable[Sequence[int]], top: int) -> bool:
        """Add clauses over the variables up to `top`. False if one is no rule; the object is then useless."""
        signs, uses = self.signs, self.uses
        for table in uses, self.derivations:
            table += [[] for _ in range(len(table), top + 1)]
        for clause in clauses:
            heads = [literal for literal in clause if signs.get(abs(literal)) == literal]
            body = []
            for literal in clause:
                atom = abs(literal)
                if atom not in signs:
                    signs[atom] = -literal if heads else literal
                    heads = heads or [literal]
                if signs[atom] == -literal:
                    body.append(atom)
                    uses[atom].append(len(self.heads))
            head = abs(heads[0]) if heads else CONFLICT
            if len(heads) > 1 or head in self.place:
                return False
            self.derivations[head].append(len(self.heads))
            self.heads.append(head)
            self.bodies.append(body)
        return True


def horn_signs(clauses: Sequence[Sequence[int]], given: Iterable[int]) -> dict[int, int] | None:
    """A literal of each variable, the `given` among them, such that no clause has two. None if none is found.

    That is 2-SAT, so a choice that propagates without a conflict is safe.
    """
    within: dict[int, list[Sequence[int]]] = {}
    for clause in clauses:
        for literal in clause if len(clause) > 1 else ():
            within.setdefault(literal, []).append(clause)
    chosen: set[int] = set()
    work = _MOST_WORK * sum(map(len, clauses))

    def choose(queue: list[int]) -> bool:
        nonlocal work
        chosen.update(queue)
        for literal in queue:
            for clause in within.get(literal, ()):
                work -= len(clause)
                for other in clause:
                    if other != literal and -other not in chosen:
                        if other in chosen:
                            chosen.difference_update(queue)
                            return False
                        chosen.add(-other)
                        queue.append(-other)
        return True

    if not choose(list(given)):
        return None
    for literal in within:
        if literal in chosen or -literal in chosen:
            continue
        if work < 0 or not (choose([literal]) or choose([-literal])):
            return None
    return {abs(literal): literal for literal in chosen}


class LeastModel:
    """The atoms that follow from the facts at some `places`.

    Each derived atom has a rule for its reason, whose body was derived before it. When facts go, the atoms
    that rest on them go too, and those that another rule supports come back (delete and rederive).
    """

    def __init__(self, rules: Rules) -> None:
        self.places: set[int] = set()
        self.true = bytearray()
        self._rules = rules
        self._missing: list[int] = []
        """For each rule, how many atoms of its body are false."""
        self._reason: list[int] = []
        self._time: list[int] = []
        self._clock = 0

    def copy(self) -> LeastModel:
        twin = LeastModel(self._rules)
        twin.places, twin.true, twin._clock = set(self.places), self.true[:], self._clock
        twin._missing, twin._reason, twin._time = self._missing[:], self._reason[:], self._time[:]
        return twin

    def catch_up(self) -> None:
        """Take in the rules that are new."""
        rules, true, known = self._rules, self.true, len(self._missing)
        if known < len(rules.heads) or len(true) < len(rules.uses):
            zeros = bytes(len(rules.uses) - len(true))
            for table in true, self._reason, self._time:
                table.extend(zeros)
            self._missing += [len(body) - sum(map(true.__getitem__, body)) for body in rules.bodies[known:]]
            self._derive([rule for rule in range(known, len(rules.heads)) if not self._missing[rule]])

    def flip(self, places: Set[int]) -> None:
        """The facts at these places come or go."""
        facts, uses, true, missing = self._rules.facts, self._rules.uses, self.true, self._missing
        ready, lost = [], []
        for place in places:
            atom = facts[place]
            if true[atom]:
                lost.append(atom)
                continue
            true[atom] = 1
            for rule in uses[atom]:
                missing[rule] -= 1
                if not missing[rule]:
                    ready.append(rule)
        self.places ^= places
        self._derive(ready)
        if lost:
            self._derive(self._delete(lost))

    def _derive(self, ready: list[int]) -> None:
        heads, uses = self._rules.heads, self._rules.uses
        true, missing, reason, time, clock = self.true, self._missing, self._reason, self._time, self._clock
        for rule in ready:
            head = heads[rule]
            if not true[head]:
                clock += 1
                true[head], reason[head], time[head] = 1, rule, clock
                for other in uses[head]:
                    missing[other] -= 1
                    if not missing[other]:
                        ready.append(other)
        self._clock = clock

    def _delete(self, lost: list[int]) -> list[int]:
        """Drop these atoms and all that rest on them. The rules that bring some of those back."""
        rules, true, missing, reason, time = self._rules, self.true, self._missing, self._reason, self._time
        heads, bodies, uses, derivations = rules.heads, rules.bodies, rules.uses, rules.derivations
        for atom in lost:
            true[atom] = 0
        for atom in lost:
            for rule in uses[atom]:
                missing[rule] += 1
                head = heads[rule]
                if reason[head] == rule and true[head]:
                    for other in derivations[head]:
                        if (
                            not missing[other]
                            and max(map(time.__getitem__, bodies[other]), default=0) < time[head]
                        ):
                            reason[head] = other
                            break
                    else:
                        true[head] = 0
                        lost.append(head)
        return [rule for atom in lost for rule in derivations[atom] if not missing[rule]]
