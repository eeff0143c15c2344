"""A formula on a graph as a circuit.

A set is a column: one literal per vertex. An existential set is a column of fresh variables. A universal set
is a lazy constraint: a verifier (see `cegar`) looks for a counterexample, and the body may then be ground for
that set too. The verifier is built in the same way, so any alternation of quantifiers works.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from operator import itemgetter
from typing import assert_never

from ...base.collector import collector_paused
from ...graphs.graph import Graph
from ...msol.syntax import is_set
from ..builder import Builder
from ..formula import (
    And,
    Const,
    Count,
    Edge,
    Equal,
    Exists,
    Forall,
    Formula,
    Induced,
    Joined,
    Member,
    Near,
    Or,
    Quantifier,
    Values,
)
from ..polarity import polarities
from ..walker import children, subformulas
from .cegar import Refiner
from .circuit import Circuit
from .cnf import FALSE, TRUE, Tick, constants
from .counterexamples import bounds_on, term
from .paths import Paths
from .ranges import Ranges, Spans
from .shape_encodings import ENCODINGS
from .verifier import Verifier

Ground = Callable[[], int]
"""A subformula's literal, for the values that the variables have at the moment."""


class Grounding:
    """The circuit that requires a formula, where `values` fixes some of the free variables.

    The sets named in `unknown` get variables, listed in `columns`. With `movable`, they get variables for
    those vertices alone, and agree with their entry in `values` elsewhere.
    """

    def __init__(
        self,
        formula: Formula,
        graph: Graph,
        values: Values,
        unknown: Sequence[str],
        tick: Tick,
        movable: Sequence[int] | None = None,
    ) -> None:
        self.circuit = Circuit(tick)
        self.columns: dict[str, list[int]] = {}
        self._graph = graph
        self._builder = Builder()
        self._ranges = Ranges(graph, self._builder)
        self._table: list[Sequence[int]] = []
        self._numbers: dict[tuple[int, ...], int] = {}
        self._env: dict[str, int] = {}
        """A vertex for each vertex variable; for each set variable, its column's place in the table."""
        self._fixed: dict[int, frozenset[int]] = {}
        self._grounds: dict[Formula, Ground] = {}
        self._verifiers: dict[tuple[object, ...], Verifier] = {}
        self._paths: dict[tuple[object, ...], Paths] = {}
        self._visits = 0

        for name in unknown:
            if movable is None:
                column = self.circuit.block(graph.n)
            else:
                base = values[name]
                assert not isinstance(base, int)
                column = constants(base, graph.n)
                for v in movable:
                    column[v] = self.circuit.fresh()
            self.columns[name] = column
            self._env[name] = self._number(column)
        for name in sorted(formula.free.difference(unknown)):
            value = values[name]
            if isinstance(value, int):
                self._env[name] = value
            else:
                self._env[name] = self._number(constants(value, graph.n))
                self._fixed[self._env[name]] = value
        self.root = self._ground(formula)()
        self.circuit.require([self.root])

    def _number(self, column: Sequence[int]) -> int:
        key = tuple(column)
        number = self._numbers.setdefault(key, len(self._table))
        if number == len(self._table):
            self._table.append(key)
        return number

    def _ground(self, node: Formula) -> Ground:
        """Each node becomes a closure once, since it is called for up to every vertex or edge."""
        ground = self._grounds.get(node)
        if ground is None:
            ground = self._translate(node)
            if isinstance(node, Quantifier | Induced) or any(map(children, children(node))):
                ground = self._remembered(node.free, ground)
            self._grounds[node] = ground
        return ground

    def _remembered(self, free: frozenset[str], ground: Ground) -> Ground:
        env = self._env
        key_of = itemgetter(*free) if free else lambda env: ()
        known: dict[object, int] = {}

        def remembered() -> int:
            key = key_of(env)
            literal = known.get(key)
            if literal is None:
                literal = known[key] = ground()
            return literal

        return remembered

    def _translate(self, node: Formula) -> Ground:
        env, table, has_edge = self._env, self._table, self._graph.has_edge
        match node:
            case Const(_, value):
                return lambda: TRUE if value else FALSE
            case Member(_, vertex, of, True):
                return lambda: table[env[of]][env[vertex]]
            case Member(_, vertex, of):
                return lambda: -table[env[of]][env[vertex]]
            case Equal(_, left, right, positive):
                return lambda: TRUE if (env[left] == env[right]) == positive else FALSE
            case Edge(_, left, right, positive):
                return lambda: TRUE if has_edge(env[left], env[right]) == positive else FALSE
            case Near():
                return self._near(node)
            case Count():
                return self._count(node)
            case And() | Or():
                return self._junction(node)
            case Induced():
                return self._induced(node)
            case Joined():
                return self._joined(node)
            case Exists(_, variable) if is_set(variable):
                return self._some_set(node)
            case Forall(_, variable) if is_set(variable):
                return self._every_set(node)
            case Exists() | Forall():
                return self._vertices(node)
        assert_never(node)

    def _near(self, node: Near) -> Ground:
        """The ball is taken around the variable that is bound farther out, which has the higher number."""
        env, around, radius, positive = self._env, self._graph.around, node.radius, node.positive
        other, centre = sorted((node.left, node.right), key=lambda name: (len(name), name))
        return lambda: TRUE if (env[other] in around(env[centre], radius)) == positive else FALSE

    def _count(self, node: Count) -> Ground:
        """The body's literal must not be negated, so its denial is ground too where that is needed."""
        from .counters import counted

        env, circuit, (near, there, _) = self._env, self.circuit, self._ranges.of(node)
        bodies = [
            self._ground(there if sign else self._builder.negate(there))
            if node.period != 1 or sign == node.positive
            else None
            for sign in (True, False)
        ]

        def count() -> int:
            circuit.tick()
            vertices, columns = sorted(near(env)), (list[int](), list[int]())
            for body, column in zip(bodies, columns, strict=True):
                if body is not None:
                    for env[node.variable] in vertices:
                        column.append(body())
            return counted(circuit, node, *columns)

        return count

    def _junction(self, node: And | Or) -> Ground:
        # A disjunction is a conjunction with all signs turned. Atoms go first, as they may settle it.
        sign, all_of = TRUE if isinstance(node, And) else FALSE, self.circuit.all_of
        ordered = sorted(node.parts, key=lambda part: bool(children(part)) or isinstance(part, Joined))
        parts = [self._ground(part) for part in ordered]

        def junction() -> int:
            literals = []
            for part in parts:
                literal = sign * part()
                if literal == FALSE:
                    return -sign
                if literal != TRUE:
                    literals.append(literal)
            return sign * (all_of(literals) if len(literals) > 1 else literals[0] if literals else TRUE)

        return junction

    def _vertices(self, node: Exists | Forall) -> Ground:
        env, circuit, variable = self._env, self.circuit, node.variable
        near, there, far = self._ranges.of(node)
        sign, body = TRUE if isinstance(node, Forall) else FALSE, self._ground(there)
        spans = None if far is None else self._spans(far.varying, variable, sign)
        fixed = body if far is None else self._ground(far.fixed)

        def quantifier() -> int:
            vertices = near(env)
            self._visits += 1 + len(vertices)
            if self._visits > 1000:
                self._visits = 0
                circuit.tick()
            literals = []
            for env[variable] in vertices:
                literal = sign * body()
                if literal == FALSE:
                    return -sign
                if literal != TRUE:
                    literals.append(literal)
            if spans is not None and (excuse := sign * fixed()) != TRUE:
                beyond = spans().excluding(vertices)
                literals += beyond if excuse == FALSE else [circuit.any_of((excuse, circuit.all_of(beyond)))]
            return sign * circuit.all_of(literals) if literals else sign

        return quantifier

    def _spans(self, far: Formula, variable: str, sign: int) -> Callable[[], Spans]:
        names, ground = sorted(far.free - {variable}), self._ground(far)
        known: dict[tuple[int, ...], Spans] = {}

        def spans() -> Spans:
            key = tuple(self._env[name] for name in names)
            if key not in known:
                known[key] = Spans(self.circuit, [sign * part for part in self._column(variable, ground)])
            return known[key]

        return spans

    def _column(self, variable: str, ground: Ground) -> list[int]:
        column = []
        for v in range(self._graph.n):
            self._env[variable] = v
            column.append(ground())
        return column

    def _induced(self, node: Induced) -> Ground:
        members = self._ground(node.members)
        encode, graph = ENCODINGS[node.shape, node.positive], node.host(self._graph)
        return lambda: encode(self.circuit, graph, self._column(node.variable, members))

    def _joined(self, node: Joined) -> Ground:
        env, members = self._env, self._ground(node.members)
        names = sorted(node.members.free - {node.variable})

        def joined() -> int:
            key = node.members, *map(env.__getitem__, names)
            if key not in self._paths:
                self._paths[key] = Paths(self.circuit, self._graph, self._column(node.variable, members))
            return self._paths[key].literal(env[node.left], env[node.right], node.positive)

        return joined

    def _some_set(self, node: Exists) -> Ground:
        body = self._ground(node.body)

        def some_set() -> int:
            self._env[node.variable] = self._number(self.circuit.block(self._graph.n))
            return body()

        return some_set

    def _every_set(self, node: Forall) -> Ground:
        env, n, body = self._env, self._graph.n, self._ground(node.body)
        bounds = [(upper, v, self._ground(members)) for upper, v, members in bounds_on(node, self._builder)]
        rank = sum(1 for _ in subformulas(node))

        def every_set() -> int:
            scope = {name: env[name] for name in sorted(node.free)}
            varying = [name for name in scope if is_set(name) and scope[name] not in self._fixed]
            inputs = [literal for name in varying for literal in self._table[scope[name]]]

            def instance(signs: list[int], found: frozenset[int], from_above: bool) -> int:
                env.update(scope)
                env.update({name: self._number(signs[i * n : (i + 1) * n]) for i, name in enumerate(varying)})
                now = [self._column(v, members) for _, v, members in bounds]
                env.update(scope)
                columns = [
                    (upper, self._column(v, members), values_now)
                    for (upper, v, members), values_now in zip(bounds, now, strict=True)
                ]
                env[node.variable] = self._number(
                    term(self.circuit, constants(found, n), columns, from_above)
                )
                return body()

            verifier = partial(self._verifier, node, scope, varying)
            refiner = Refiner(inputs, verifier, instance, any(upper for upper, _, _ in bounds))
            return self.circuit.lazy_literal("a universal set quantifier", inputs, refiner.lemmas, rank)

        return every_set

    def _verifier(self, node: Forall, scope: Mapping[str, int], varying: list[str]) -> Verifier:
        """The solver for counterexamples. It takes the sets that vary between models as assumptions."""
        values = {
            name: self._fixed[value] if is_set(name) else value
            for name, value in scope.items()
            if name not in varying
        }
        key = node, *values.items()
        if key not in self._verifiers:
            self._verifiers[key] = verifier_for(
                node, self._graph, values, varying, self._builder, self.circuit.tick
            )
        return self._verifiers[key]


@collector_paused()
def verifier_for(
    node: Forall, graph: Graph, values: Values, varying: Sequence[str], builder: Builder, tick: Tick
) -> Verifier:
    """Its inputs are the sets `varying`, one after another. `values` fixes the other free variables."""
    ground = Grounding(builder.negate(node.body), graph, values, [node.variable, *varying], tick)
    inputs = [literal for name in varying for literal in ground.columns[name]]
    signs = [polarities(node, name) for name in varying]
    helpful = [FALSE if False in one else TRUE for one in signs for _ in range(graph.n)]
    monotone = all(len(one) < 2 for one in signs)
    return Verifier(
        ground.circuit, ground.root, ground.columns[node.variable], inputs, helpful if monotone else None
    )
