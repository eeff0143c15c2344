"""Finding the hints: counterexample-guided refinement (CEGAR) on the checker's own circuit.

A model may take a set quantifier for false that is true. A solver of the quantifier's own then finds a value
that shows this, and it becomes a hint. That solver is refined in the same way, so quantifiers may alternate.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import count, islice
from operator import and_, or_

from ...base.libraries import sat_solvers
from ...base.memo import Memo
from ...checker.certificate import Hint, Hints
from ...checker.circuit import TRUE
from ...checker.grounding import PLACE, Grounder, Quantifier, Set, hinted
from ...checker.obligations import Solver
from ...checker.question import Question

_TRIALS = 4
"""How often all forms of a quantifier's hint are compared. After that, only the best is used."""
_Form = tuple[bool, str, bool]
"""Whether the value is a maximal one, the set that it follows, and whether it does so on all elements."""
_Costs = dict[tuple[str, tuple[_Form, ...]], dict[_Form, list[int]]]
"""For the copies of one quantifier, what each form has cost in the trials so far."""


class Tracing(Grounder):
    """A grounder that remembers its set quantifiers, so that they can get more hints."""

    def __init__(self, question: Question, hints: Hints) -> None:
        super().__init__(question, hints)
        self.quantifiers: dict[int, Quantifier] = {}
        self.witnesses: dict[int, tuple[Set, int]] = {}
        """For a quantifier's literal, its fresh set, and the body's literal for that."""
        self.tried: dict[int, dict[Hint, int]] = {}
        """For a quantifier's literal, the body's literal for each hint."""

    def add_witness(self, quantifier: Quantifier) -> tuple[Set, int]:
        self.quantifiers[quantifier.literal], self.tried[quantifier.literal] = quantifier, {}
        self.witnesses[quantifier.literal] = super().add_witness(quantifier)
        return self.witnesses[quantifier.literal]

    def add_hint(self, quantifier: Quantifier, number: int) -> int:
        holds = super().add_hint(quantifier, number)
        self.tried[quantifier.literal][self.hints[quantifier.place][number]] = holds
        return holds


class Refiner(Solver):
    """A solver in whose models the grounder's copies of φ have their true values."""

    def __init__(self, grounder: Tracing, tick: Callable[[], None], costs: _Costs | None = None) -> None:
        # MiniSat is the cheapest for many small calls.
        super().__init__(grounder.circuit, sat_solvers().Minisat22())
        self._grounder, self._tick = grounder, tick
        self._model: list[int] = []
        shared = _Costs() if costs is None else costs
        self._finders = Memo[int, _Finder](
            lambda one: _Finder(grounder, grounder.quantifiers[one], shared, tick)
        )
        self._doubtful: set[int] = set()
        """The quantifiers, and the gates that rest on one."""
        self._gates_seen = 0
        self.sought: list[int] = []
        """The variables of a witness that the caller looks for."""
        self._alternating: list[int] = []
        """The variables of those witnesses in the last model that have further quantifiers below them."""

    def is_satisfiable(self, assumptions: Sequence[int]) -> bool:
        circuit, self._alternating = self._grounder.circuit, []
        for number in count(1):
            self._tick()
            # Hints under a witness are the more general, the more extreme it is. So every fourth model leans
            # to large witnesses or to small ones, by turns.
            sign = 1 if number % 8 else -1
            leaning = [] if number % 4 else [sign * literal for literal in self._alternating]
            while not super().is_satisfiable([*assumptions, *leaning]):
                core = set(self.sat.get_core() or ()).difference(assumptions)
                if not core:
                    return False
                leaning.remove(max(core, key=leaning.index))
            self._model, before = self.sat.get_model(), (circuit.top, len(circuit.clauses))
            if self._grounder.quantifiers:
                self._refine()
            if (circuit.top, len(circuit.clauses)) == before:
                break
        return True

    def holds(self, literal: int) -> bool:
        """In the last model. A variable that no clause mentions is false."""
        return self._model[abs(literal) - 1] == literal if abs(literal) <= len(self._model) else literal < 0

    def _refine(self) -> None:
        """Walk down from φ along the reasons for its value, and doubt each quantifier on the way."""
        grounder, doubtful, gates = self._grounder, self._doubtful, self._grounder.circuit.gates
        doubtful.update(grounder.quantifiers)
        for gate, parts in islice(gates.items(), self._gates_seen, None):
            if not doubtful.isdisjoint(map(abs, parts)):
                doubtful.add(gate)
        self._gates_seen = len(gates)
        stack, seen = [abs(literal) for literal in grounder.copies], set()
        self._alternating = [*self.sought]
        while stack:
            if (variable := stack.pop()) in seen or variable not in doubtful:
                continue
            seen.add(variable)
            if variable in gates and self.holds(variable):
                stack += map(abs, gates[variable])
            elif variable in gates:
                false = [abs(part) for part in gates[variable] if not self.holds(part)]
                stack += false[:1] if doubtful.issuperset(false) else []
            elif self.holds(variable):
                witness, body = grounder.witnesses[variable]
                self._alternating += map(witness.has, witness.span) if abs(body) in doubtful else ()
                stack.append(abs(body))
            else:
                stack += map(abs, self._doubt(grounder.quantifiers[variable]))

    def _doubt(self, quantifier: Quantifier) -> list[int]:
        """Give a hint to a quantifier that is wrongly false. The result is what else has to be doubted."""
        grounder, finder = self._grounder, self._finders[quantifier.literal]
        hint, tried = finder.hint(self.holds), grounder.tried[quantifier.literal]
        if hint in tried:
            return [*finder.outer.values(), tried[hint]]
        if hint is not None:
            hints = grounder.hints.setdefault(quantifier.place, [])
            hints += [hint] * (hint not in hints)
            # In an unrolling, the other copies of φ will need it too.
            copies = grounder.quantifiers.values() if len(grounder.copies) > 1 else [quantifier]
            for other in [one for one in copies if one.place == quantifier.place]:
                if hint not in grounder.tried[other.literal]:
                    grounder.add_hint(other, hints.index(hint))
        return [*finder.outer.values()]


class _Finder:
    """One quantifier in a circuit of its own, with a variable for each membership that it reads."""

    def __init__(self, around: Tracing, quantifier: Quantifier, costs: _Costs, tick: Callable[[], None]):
        self._grounder = grounder = Tracing(around.question, {})
        self.outer: dict[int, int] = {}
        """For each of those variables, its literal in the circuit around."""
        self._inputs = Memo(self._input)
        env = {name: self._copy(one) if isinstance(one, Set) else one for name, one in quantifier.env.items()}
        self._quantifier = quantifier._replace(literal=grounder.circuit.fresh(), env=env | {PLACE: ()})
        witness, self._body = grounder.add_witness(self._quantifier)
        grounder.copies.append(self._body)
        self._members = {e: witness.has(e) for e in witness.span}
        self._refiner = Refiner(grounder, tick, costs)
        self._refiner.sought = [*self._members.values()]
        # Quantifiers in the body are easiest to settle for a constant value.
        names = [name for name, one in env.items() if isinstance(one, Set) and len(grounder.quantifiers) == 1]
        forms = [
            (name, everywhere) for name in names if self._varies(env[name]) for everywhere in (False, True)
        ]
        all_forms = tuple((large, *form) for form in [*forms, ("", False)] for large in (False, True))
        self._costs = costs.setdefault((quantifier.variable, all_forms), {form: [] for form in all_forms})

    def _copy(self, outer: Set) -> Set:
        return Set(outer.span, lambda e: self._inputs[outer.has(e)])

    def _input(self, literal: int) -> int:
        if abs(literal) == TRUE or literal < 0:
            return literal if abs(literal) == TRUE else -self._inputs[-literal]
        variable = self._grounder.circuit.fresh()
        self.outer[variable] = literal
        return variable

    def _varies(self, outer: Set) -> bool:
        """It reads all memberships that a hint might follow, so that each has its variable from now on."""
        return bool({abs(outer.has(e)) for e in outer.span & self._members.keys()} - {TRUE})

    def hint(self, holds: Callable[[int], bool]) -> Hint | None:
        """One that satisfies the body where the outer literals have these values, if there is one."""
        given = [ours if holds(theirs) else -ours for ours, theirs in self.outer.items()]
        best = min(self._costs, key=lambda form: sum(self._costs[form]))
        values = Memo[bool, frozenset[int] | None](lambda large: self._extreme([self._body, *given], large))
        if (value := values[best[0]]) is None:
            return None
        true = {TRUE, *given}
        if len(self._costs[best]) >= _TRIALS:
            return self._in_form(value, best, true)
        hints = {form: self._in_form(values[form[0]] or frozenset(), form, true) for form in self._costs}
        for form, hint in hints.items():
            self._costs[form].append(self._cost(hint, given))
        return hints[min(hints, key=lambda form: self._costs[form][-1])]

    def _extreme(self, assumptions: list[int], large: bool) -> frozenset[int] | None:
        """A value that is maximal, or minimal, among those that satisfy the body."""
        refiner, circuit, found = self._refiner, self._grounder.circuit, None
        wanted = [literal if large else -literal for literal in self._members.values()]
        refiner.sat.set_phases(wanted)
        switch, kept = circuit.fresh(), list[int]()
        while refiner.is_satisfiable([*assumptions, switch, *kept]):
            found = frozenset([e for e, literal in self._members.items() if refiner.holds(literal)])
            kept = [*filter(refiner.holds, wanted)]
            circuit.require(-switch, *set(wanted).difference(kept))
        circuit.require(-switch)
        return found

    def _in_form(self, value: frozenset[int], form: _Form, true: set[int]) -> Hint:
        """The same value here, but one that changes with another set."""
        _, name, everywhere = form
        if not name:
            return Hint(value)
        like, within = self._quantifier.env[name], self._members.keys() if everywhere else value
        on = frozenset([e for e in like.span & within if (like.has(e) in true) == (e in value)])
        return Hint(value - on, name, on)

    def _cost(self, hint: Hint, given: list[int]) -> int:
        """The memberships that it rests on: those of which a change alone makes the body fail."""
        grounder, quantifier = self._grounder, self._quantifier
        body = grounder.body_for(quantifier, hinted(hint, quantifier.env), "")
        # Bit i of a literal's mask is its value once membership i is changed. A quantifier is no obstacle.
        masks = {TRUE: -1, -TRUE: 0}
        for i, literal in enumerate(given):
            masks[literal], masks[-literal] = ~(1 << i), 1 << i
        for gate, parts in grounder.circuit.gates.items():
            masks[gate] = reduce(and_, [masks.get(part, -1) for part in parts])
            masks[-gate] = reduce(or_, [masks.get(-part, -1) for part in parts])
        return (~masks.get(body, -1) & (1 << len(given)) - 1).bit_count()
