"""Boolean circuits with shared gates, and their clauses."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce
from math import inf
from operator import neg, or_
from typing import NamedTuple

from .cnf import FALSE, TRUE, Cnf, Tick

Model = Callable[[Iterable[int]], list[bool]]
"""The truth values of literals."""
Lemmas = Callable[[list[bool]], list[list[int]]]
"""For values of a claim's inputs: clauses that follow from it and fail there; none if it holds."""


class LazyConstraint(NamedTuple):
    """A claim that has no clauses yet. A model in which `literal` is true must make the claim true."""

    literal: int
    inputs: Sequence[int]
    """The literals whose values settle the claim."""
    lemmas: Lemmas
    subject: str
    """What the claim is about, in a user's words."""
    rank: int
    """Higher than that of any lazy constraint within its lemmas."""


class Circuit(Cnf):
    """A gate is a variable that stands for a conjunction; its negation is a disjunction.

    Building a gate writes no clause. `require` writes those of the gates that it reaches, and only in the
    direction in which it uses them: a gate's literal implies what it stands for.
    """

    def __init__(self, tick: Tick) -> None:
        super().__init__(tick)
        self.lazy: list[LazyConstraint] = []
        """The lazy constraints that the clauses mention."""
        self._unused: dict[int, LazyConstraint] = {}
        self._rests_on: dict[int, Sequence[int]] = {}
        """For a variable that stands for a lazy claim, the literals whose values settle it."""
        self._parts: dict[int, tuple[int, ...]] = {}
        self._gates: dict[tuple[int, ...], int] = {}
        self._opened: set[int] = set()
        self._defined: set[int] = set()
        self._written: set[tuple[int, ...]] = set()
        self._satisfied: set[tuple[int, bytes]] = set()

    @property
    def claims(self) -> Iterable[int]:
        """The variables that stand for lazy claims."""
        return self._rests_on.keys()

    def all_of(self, literals: Iterable[int]) -> int:
        parts = set(literals)
        if FALSE in parts or not parts.isdisjoint(map(neg, parts)):
            return FALSE
        parts.discard(TRUE)
        if len(parts) < 2:
            return parts.pop() if parts else TRUE
        key = tuple(sorted(parts))
        gate = self._gates.get(key)
        if gate is None:
            gate = self._gates[key] = self.fresh()
            self._parts[gate] = key
        return gate

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of([-literal for literal in literals])

    def lazy_literal(self, subject: str, inputs: Sequence[int], lemmas: Lemmas, rank: int = 0) -> int:
        """A literal for a claim that is checked on models. It must never be negated."""
        literal = self.fresh()
        self._unused[literal] = LazyConstraint(literal, inputs, lemmas, subject, rank)
        return literal

    def watch(self, subject: str, inputs: Sequence[int], lemmas: Lemmas) -> None:
        """A claim that every model must make true. Watched variables may be added to `inputs` later."""
        self.lazy.append(LazyConstraint(TRUE, inputs, lemmas, subject, 0))
        for head, clause in self._both_ways(inputs):
            self.require(clause, head)

    def watched_variable(self, inputs: Sequence[int]) -> int:
        """A variable that may be true only for some values of the inputs. It must never be negated."""
        variable = self.fresh()
        self._rests_on[variable] = inputs
        return variable

    def require(self, clause: Sequence[int], head: tuple[int, ...] = ()) -> None:
        """Write the clause `head` + `clause`. The literals of `head` are written as they are.

        The first use of a gate is multiplied out where that is cheap, so a formula that is a set of clauses
        gets no variable of its own. Later uses go through the gate's variable, which keeps the size linear.
        """
        parts, opened, defined = self._parts, self._opened, self._defined
        pending = [(head, list(clause))]
        rounds = 0
        while pending:
            rounds += 1
            if not rounds % 256:
                self.tick()
            head, todo = pending.pop()
            if TRUE in todo:
                continue
            literals, conjunction = [], 0
            for literal in todo:
                if -literal in parts and literal not in opened:
                    opened.add(literal)
                    todo += [-part for part in parts[-literal]]
                elif literal in parts and literal not in opened and not conjunction:
                    conjunction = literal
                elif literal != FALSE:
                    literals.append(literal)
            if conjunction and len(head) + len(literals) > 2:
                literals.append(conjunction)
                conjunction = 0
            for literal in literals:
                if literal in self._unused:
                    pending += self._activate(literal)
                elif literal not in defined and abs(literal) in parts:
                    pending += self._definition(literal)
            if conjunction:
                opened.add(conjunction)
                head = (*head, *literals)
                for part in parts[conjunction]:
                    if abs(part) in parts or part in self._unused:
                        pending.append((head, [part]))
                    else:
                        self._write({*head, part})
            else:
                self._write({*head, *literals})

    def _write(self, literals: set[int]) -> None:
        clause = tuple(sorted(literals)) or (FALSE,)
        if clause not in self._written:
            self._written.add(clause)
            self.clauses.append(clause)

    def _definition(self, gate: int) -> list[tuple[tuple[int, ...], list[int]]]:
        self._defined.add(gate)
        self._opened.add(gate)
        if gate > 0:
            return [((-gate,), [part]) for part in self._parts[gate]]
        return [((-gate,), [-part for part in self._parts[-gate]])]

    def _activate(self, literal: int) -> list[tuple[tuple[int, ...], list[int]]]:
        """Start checking a lazy constraint."""
        constraint = self._unused.pop(literal)
        self.lazy.append(constraint)
        self._rests_on[literal] = constraint.inputs
        return self._both_ways(constraint.inputs)

    def _both_ways(self, inputs: Sequence[int]) -> list[tuple[tuple[int, ...], list[int]]]:
        """Models are read at a lazy constraint's inputs, so the gates among those need both directions."""
        gates = [side for part in inputs if abs(part) in self._parts for side in (part, -part)]
        return [clause for gate in gates if gate not in self._defined for clause in self._definition(gate)]

    def support(self, root: int, model: Model, bits: Mapping[int, int]) -> int:
        """Few of the variables in `bits`, as a mask: whatever the rest of those become, `root` stays true.

        The model must satisfy the root's clauses and lazy constraints. A gate is newer than its parts.
        """
        gates, lazy = self._parts, self._rests_on
        leaves = [x for x in range(1, abs(root) + 1) if x not in gates]
        values = dict(zip(leaves, model(leaves), strict=True))
        masks: dict[int, int] = {}  # for the true literals
        shared: dict[int, int] = {}  # for lists of inputs, which many claims may have in common
        for x in range(1, abs(root) + 1):
            if x in gates:
                against = [masks[-part] for part in gates[x] if -part in masks]
                if against:
                    masks[-x] = min(against, key=int.bit_count)
                else:
                    masks[x] = reduce(or_, map(masks.__getitem__, gates[x]))
            elif not values[x] or x in self._unused:
                masks[-x] = bits.get(x, 0)
            elif x in lazy:
                if (key := id(lazy[x])) not in shared:
                    shared[key] = reduce(or_, (masks[y if y in masks else -y] for y in lazy[x]), 0)
                masks[x] = shared[key]
            else:
                masks[x] = bits.get(x, 0)
        return masks[root]

    def refine(self, models: Sequence[Model]) -> bool:
        """Write clauses against the lazy constraints that the models break. False if they break none.

        Low ranks come first: while such a constraint is broken, the lemma that contains it has no force.
        """
        lazy = sorted(self.lazy, key=lambda constraint: constraint.rank)
        literals = [constraint.literal for constraint in lazy]
        refined = False
        for model in models:
            broken = inf
            for constraint, made in zip(lazy, model(literals), strict=True):
                if constraint.rank > broken:
                    break
                if made and self._refine_one(constraint, model(constraint.inputs)):
                    broken, refined = constraint.rank, True
        return refined

    def _refine_one(self, constraint: LazyConstraint, values: list[bool]) -> bool:
        key = id(constraint), bytes(values)  # Watched constraints all have the literal TRUE.
        if key in self._satisfied:
            return False
        self.tick()
        lemmas = constraint.lemmas(values)
        for clause in lemmas:
            self.require(clause, () if constraint.literal == TRUE else (-constraint.literal,))
        if not lemmas:
            if len(self._satisfied) * len(values) > 1 << 24:
                self._satisfied.clear()
            self._satisfied.add(key)
        return bool(lemmas)
