"""Counterexamples to a monotone claim whose denial is Horn: the least model is one, or there is none."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Sequence, Set
from functools import partial
from itertools import filterfalse
from operator import eq

from .circuit import Circuit
from .cnf import TRUE
from .horn import CONFLICT, LeastModel, Rules, horn_signs

_MOST_TESTS = 20
_MODELS = 4
_FAR = 12
"""A search jumps between areas. A set with more changes than this from every model gets one of its own."""


class NotHorn(Exception):
    """The circuit's clauses, or a lemma of one of its lazy constraints, cannot be read as rules."""


def horn_rules(circuit: Circuit, facts: Sequence[int]) -> Rules:
    """A lazy claim counts as true until a lemma derives that it is not."""
    signs = horn_signs(circuit.clauses, [TRUE, *facts, *(-claim for claim in circuit.claims)])
    if signs is None or not (rules := Rules(signs, facts)).extend(circuit.clauses, circuit.top):
        raise NotHorn
    return rules


def _all_but(atoms: Container[int]) -> Callable[[int], bool]:
    return lambda atom: atom not in atoms


class Closure:
    """The circuit's `facts` are the literals that help the claim. They are named by their places."""

    def __init__(self, circuit: Circuit, facts: Sequence[int]) -> None:
        if any(constraint.literal != TRUE for constraint in circuit.lazy):
            raise NotHorn  # Of the lazy constraints, only paths have lemmas that tend to be rules.
        self._circuit = circuit
        self._rules = horn_rules(circuit, facts)
        self._read, self._watched = len(circuit.clauses), 0
        self._model = LeastModel(self._rules)
        self._models = [self._model]
        self._catch_up()

    def refute_with(self, places: Set[int]) -> bool:
        """Whether there is a counterexample when just these facts hold."""
        changes, model = self._model.places ^ places, self._model
        if len(changes) > _FAR:
            changes, model = min(
                ((one.places ^ places, one) for one in self._models), key=lambda pair: len(pair[0])
            )
        if len(changes) > _FAR and len(self._models) < _MODELS:
            self._models.append(model := model.copy())
        self._model = model
        model.catch_up()
        model.flip(changes)
        return self._stands()

    def lacking(self, places: Container[int], tests: float) -> list[int]:
        """After True: few of these facts, of which one at least is needed.

        They are the facts of an unfounded set. The atoms outside it must meet the lazy constraints, and each
        look at those is one of the `tests`. When these run out, every fact that has an effect is named.
        """
        rules, circuit, true = self._rules, self._circuit, self._model.true
        for _ in range(int(min(tests, _MOST_TESTS)) if circuit.lazy else 1):
            chosen = self._unfounded_set(places)
            if not circuit.lazy or not circuit.refine([partial(self._values, _all_but(chosen))]):
                return [i for atom in chosen if (i := rules.place.get(atom, -1)) in places]
            self._catch_up()
        absent = (i for i in range(len(rules.facts)) if i in places and i not in self._model.places)
        return [i for i in absent if not all(true[rules.heads[rule]] for rule in rules.uses[rules.facts[i]])]

    def _catch_up(self) -> None:
        clauses = self._circuit.clauses
        if not self._rules.extend(clauses[self._read :], self._circuit.top):
            raise NotHorn
        for constraint in self._circuit.lazy[self._watched :]:  # Then a fact could break it all by itself.
            if not self._rules.place.keys().isdisjoint(map(abs, constraint.inputs)):
                raise NotHorn
        self._watched = len(self._circuit.lazy)
        self._read = len(clauses)
        self._model.catch_up()

    def _stands(self) -> bool:
        """Whether the least model is without conflict, once it meets the lazy constraints."""
        while not self._model.true[CONFLICT]:
            if not self._circuit.lazy or not self._circuit.refine(
                [partial(self._values, self._model.true.__getitem__)]
            ):
                return True
            self._catch_up()
        return False

    def _values(self, holds: Callable[[int], int], literals: Iterable[int]) -> list[bool]:
        literals = list(literals)
        atoms = list(map(abs, literals))
        derived = map(eq, map(self._rules.signs.get, atoms, atoms), literals)
        return list(map(eq, map(holds, atoms), derived))

    def _unfounded_set(self, places: Container[int]) -> dict[int, None]:
        """False atoms, the conflict among them, whose rules each need one of these atoms.

        No atom of such a set can be derived, whatever holds outside it. It grows by atoms with few rules, and
        then sheds the facts at these places that it can spare.
        """
        true, bodies, derivations = self._model.true, self._rules.bodies, self._rules.derivations
        chosen, rules = {CONFLICT: None}, list(derivations[CONFLICT])
        atoms = chosen.keys()
        for rule in rules:
            if atoms.isdisjoint(bodies[rule]):
                options = list(filterfalse(true.__getitem__, bodies[rule]))
                counts = list(map(len, map(derivations.__getitem__, options)))
                atom = options[counts.index(min(counts))]
                chosen[atom] = None
                rules += derivations[atom]
        missing, fatal = {rule: len(atoms & bodies[rule]) for rule in rules}, {CONFLICT}
        for fact in [atom for atom in reversed(chosen) if self._rules.place.get(atom, -1) in places]:
            self._shed(fact, chosen, missing, fatal)
        return chosen

    def _shed(self, fact: int, chosen: dict[int, None], missing: dict[int, int], fatal: set[int]) -> None:
        """Drop the fact and all that follows, unless that has a `fatal` atom, which leads to conflict."""
        heads, uses = self._rules.heads, self._rules.uses
        queue, following, touched = [fact], {fact}, []
        for atom in queue:
            for rule in uses[atom]:
                if rule in missing:
                    touched.append(rule)
                    missing[rule] -= 1
                    if not missing[rule] and (head := heads[rule]) in chosen and head not in following:
                        following.add(head)
                        queue.append(head)
                        if head in fatal:
                            for rule in touched:
                                missing[rule] += 1
                            if len(uses[fact]) == 1:
                                fatal.add(queue[1])
                            return
        for atom in queue:
            del chosen[atom]
