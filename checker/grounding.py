"""φ on one graph as a circuit, straight from the syntax tree.

Everything is translated exactly, except a set quantifier. `exists Y. ψ` becomes a variable q, of which the
clauses say two things: if q, then ψ holds for a Y of fresh variables; and if ψ holds for a hinted Y, then q.
Both are so when q is the quantifier's truth, whatever the hints. So if the clauses rule out a set, φ does.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial, reduce
from typing import Any, NamedTuple, assert_never

from ..base.memo import Memo
from ..msol import syntax
from ..msol.syntax import COMPARE, Statement, Term, is_set
from .certificate import GUARD, Hint, Hints, Place
from .circuit import FALSE, TRUE, Circuit
from .question import Question
from .sparsity import Sparsity, without

Environment = dict[str, Any]
"""An element for each variable in lower case, a Set for each other, and a Place under the key PLACE."""
PLACE = "."
_FEW = 64


class Set(NamedTuple):
    span: frozenset[int]
    """No element outside it is a member."""
    has: Callable[[int], int]
    """The literal which says that an element is a member."""


class Quantifier(NamedTuple):
    """`exists variable subset guard. body` in an environment, with the guard's value under the key GUARD."""

    literal: int
    variable: str
    body: Statement
    env: Environment

    @property
    def place(self) -> Place:
        return *self.env[PLACE], self.variable


def set_of(literals: Mapping[int, int]) -> Set:
    return Set(frozenset(literals), lambda e: literals.get(e, FALSE))


def constant(members: frozenset[int]) -> Set:
    return Set(members, lambda e: TRUE if e in members else FALSE)


class Grounder:
    def __init__(self, question: Question, hints: Hints) -> None:
        self.question, self.hints, self.circuit = question, hints, Circuit()
        self.vertices, self.edges = frozenset(question.neighbours), frozenset(question.ends)
        self.labels = {name: constant(question.labels[name]) for name in question.problem.labels}
        self._sparsity = Sparsity(question, self.labels, self.value)
        self.copies: list[int] = []
        """The literal of each copy of φ."""

    def phi(self, members: Sequence[int]) -> int:
        """`members` has a literal for each element of the universe."""
        problem = self.question.problem
        env = {**self.labels, problem.variable: set_of(dict(enumerate(members))), PLACE: ()}
        self.copies.append(self.truth(problem.body, env))
        return self.copies[-1]

    def truth(self, formula: Statement, env: Environment) -> int:
        circuit = self.circuit
        match formula:
            case syntax.VertexRelation(operator, x, y):
                holds = env[y] in self.question.neighbours[env[x]] if operator == "E" else env[x] == env[y]
                return TRUE if holds else FALSE
            case syntax.In(x, term):
                return self.value(term, env).has(env[x])
            case syntax.Not(body):
                return -self.truth(body, env)
            case syntax.Chain(connective, parts):
                literals = (self.truth(part, env) for part in parts)
                if connective == "and":
                    return circuit.all(literals)
                if connective == "or":
                    return circuit.any(literals)
                if connective == "<->":
                    return reduce(circuit.same, literals)
                return circuit.any(one if i == len(parts) else -one for i, one in enumerate(literals, 1))
            case syntax.Quantified(universal, variable, guard, body):
                body, within = syntax.Not(body) if universal else body, self._guard(guard, env)
                if is_set(variable):
                    found = self.exists_set(variable, body, {**env, GUARD: within})
                else:
                    found = circuit.any(self._witnesses(variable, within, body, env))
                return -found if universal else found
            case syntax.Unique(variable, guard, body) if is_set(variable):
                # exists Y!. forall Y. body <-> Y = Y!
                other = f"{variable}!"
                equal = syntax.SetRelation("=", syntax.SetName(variable), syntax.SetName(other))
                only = syntax.Quantified(True, variable, guard, syntax.Chain("<->", (body, equal)))
                return self.truth(syntax.Quantified(False, other, guard, only), env)
            case syntax.Unique(variable, guard, body):
                return circuit.counter(self._witnesses(variable, self._guard(guard, env), body, env)).exactly(
                    1
                )
            case syntax.Size(term, None, comparison, number):
                counted = self.value(term, env)
                at_least = circuit.counter(map(counted.has, counted.span)).at_least
                return self._compare(comparison, at_least(number), at_least(number + 1))
            case syntax.Size(term, modulus, comparison, number):
                remainder = self._remainders(self.value(term, env), modulus or 1)
                return circuit.any(one for r, one in remainder.items() if COMPARE[comparison](r, number))
            case syntax.Distance(left, right, comparison, number):
                s, t = self.value(left, env), self.value(right, env)
                return self._compare(comparison, -self._near(s, t, number - 1), -self._near(s, t, number))
            case syntax.SetRelation(operator, left, right):
                s, t = self.value(left, env), self.value(right, env)
                if (inside := self._subset(s, t)) == FALSE or operator == "subset":
                    return inside
                return circuit.all([inside, self._subset(t, s) * (1 if operator == "=" else -1)])
            case syntax.Call(definition, arguments):
                given = [env[one] if isinstance(one, str) else self.value(one, env) for one in arguments]
                bound = dict(zip(definition.parameters, given, strict=True))
                return self.truth(definition.body, {**self.labels, **bound, PLACE: env[PLACE]})
            case syntax.Truth(value):
                return TRUE if value else FALSE
        assert_never(formula)

    def value(self, term: Term, env: Environment) -> Set:
        circuit = self.circuit
        match term:
            case syntax.SetName(name):
                named: Set = env[name]
                return named
            case syntax.SetConstant(full):
                return constant(self.vertices if full else frozenset())
            case syntax.AllEdges():
                return constant(self.edges)
            case syntax.Listed(members):
                return constant(frozenset([env[name] for name in members]))
            case syntax.SetOperation(operator, left, right):
                s, t = self.value(left, env), self.value(right, env)
                if operator == "union":
                    return Set(s.span | t.span, lambda e: circuit.any([s.has(e), t.has(e)]))
                if operator == "inter":
                    return Set(min(s.span, t.span, key=len), lambda e: circuit.all([s.has(e), t.has(e)]))
                return Set(s.span, lambda e: circuit.all([s.has(e), -t.has(e)]))
            case syntax.SetBuilder(variable, guard, body):
                within = self._guard(guard, env)
                return Set(
                    within.span, Memo(partial(self._is_witness, variable, within, body, env)).__getitem__
                )
            case syntax.Around(operator, of):
                return self._around(operator, self.value(of, env))
        assert_never(term)

    def exists_set(self, variable: str, body: Statement, env: Environment) -> int:
        quantifier = Quantifier(self.circuit.fresh(), variable, body, env)
        self.add_witness(quantifier)
        for number in range(len(self.hints.get(quantifier.place, ()))):
            self.add_hint(quantifier, number)
        return quantifier.literal

    def add_witness(self, quantifier: Quantifier) -> tuple[Set, int]:
        fresh = set_of({e: self.circuit.fresh() for e in sorted(quantifier.env[GUARD].span)})
        holds = self.body_for(quantifier, fresh, quantifier.variable)
        self.circuit.require(-quantifier.literal, holds)
        return fresh, holds

    def add_hint(self, quantifier: Quantifier, number: int) -> int:
        value = hinted(self.hints[quantifier.place][number], quantifier.env)
        holds = self.body_for(quantifier, value, f"{quantifier.variable}#{number}")
        self.circuit.require(quantifier.literal, -holds)
        return holds

    def body_for(self, quantifier: Quantifier, value: Set, name: str) -> int:
        """Whether this value lies within the guard and satisfies the body. `name` extends the place."""
        _, variable, body, env = quantifier
        inner = {**env, variable: value, PLACE: (*env[PLACE], name)}
        return self.circuit.all([self._subset(value, env[GUARD]), self.truth(body, inner)])

    def _guard(self, guard: Term | None, env: Environment) -> Set:
        return constant(self.vertices) if guard is None else self.value(guard, env)

    def _witnesses(self, variable: str, within: Set, body: Statement, env: Environment) -> Iterable[int]:
        """For each element that may be one, whether it lies in the guard and satisfies the body."""
        usual = self._sparsity.usual(body, {variable}, without(env, variable))
        elements = within.span & usual[1] if usual and not usual[0] else within.span
        return (self._is_witness(variable, within, body, env, e) for e in elements)

    def _is_witness(self, variable: str, within: Set, body: Statement, env: Environment, e: int) -> int:
        if (inside := within.has(e)) == FALSE:
            return FALSE
        return self.circuit.all([inside, self.truth(body, {**env, variable: e, PLACE: (*env[PLACE], e)})])

    def _around(self, operator: str, s: Set) -> Set:
        question = self.question
        tables = {"edges": (question.edges_at, question.ends), "ends": (question.ends, question.edges_at)}
        there, back = tables.get(operator, (question.neighbours, question.neighbours))
        closed = operator == "N[]"
        if len(s.span) > _FEW:
            span = self.edges if operator == "edges" else self.vertices
        else:
            span = frozenset().union(*[there[e] for e in s.span], s.span if closed else ())
        has = Memo[int, int](lambda e: self.circuit.any(map(s.has, [*back[e], *[e] * closed])))
        return Set(span, has.__getitem__)

    def _subset(self, s: Set, t: Set) -> int:
        return self.circuit.all(self.circuit.any([-s.has(e), t.has(e)]) for e in s.span)

    def _compare(self, comparison: str, at_least: int, above: int) -> int:
        """From whether a quantity is at least a number, and whether it is above it."""
        equal = self.circuit.all([at_least, -above])
        return {"<": -at_least, "<=": -above, "=": equal, "!=": -equal, ">=": at_least, ">": above}[
            comparison
        ]

    def _remainders(self, s: Set, modulus: int) -> dict[int, int]:
        """For each remainder that the size may leave, whether it does."""
        leaves = {0: TRUE}
        for member in map(s.has, s.span):
            one_more = {(r + 1) % modulus: literal for r, literal in leaves.items()}
            leaves = {
                r: self.circuit.choose(member, one_more.get(r, FALSE), leaves.get(r, FALSE))
                for r in {*leaves, *one_more}
            }
        return leaves

    def _near(self, s: Set, t: Set, radius: int) -> int:
        """Whether a path of at most so many edges joins the two sets."""
        neighbours = self.question.neighbours
        reached = {v: s.has(v) for v in s.span if radius >= 0}
        for _ in range(min(radius, len(neighbours))):
            around = {v: (v, *neighbours[v]) for v in set(reached).union(*[neighbours[w] for w in reached])}
            farther = {v: self.circuit.any(reached.get(w, FALSE) for w in near) for v, near in around.items()}
            if farther == reached:
                break
            reached = farther
        return self.circuit.any(self.circuit.all([one, t.has(v)]) for v, one in reached.items())


def hinted(hint: Hint, env: Environment) -> Set:
    """Only within the guard's span, so that no hint puts an edge in the place of a vertex."""
    like, span = env.get(hint.like), env[GUARD].span
    copied = {e: like.has(e) for e in hint.on & span & like.span} if isinstance(like, Set) else {}
    return set_of(copied | dict.fromkeys(hint.members & span, TRUE))
