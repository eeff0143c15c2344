"""All feasible sets of a tiny graph at once, quickly: for choosing questions, never for judging answers."""

from functools import cache, reduce
from math import prod
from operator import and_, or_

from msolreconf.compiler.formula import (
    And,
    Const,
    Count,
    Edge,
    Equal,
    Forall,
    Induced,
    Joined,
    Member,
    Near,
    Or,
)
from msolreconf.compiler.shapes import violation
from msolreconf.compiler.walker import subformulas
from msolreconf.msol.syntax import is_set


def feasible_masks(problem, graph, labels):
    """Sets are bit masks, and a truth value is a number whose bit s is the truth for X = s."""
    n = graph.n
    sets = range(1 << graph.universe)
    everywhere = (1 << len(sets)) - 1
    columns = [sum(1 << s for s in sets if s >> v & 1) for v in range(n)]

    @cache
    def has_shape(node, mask):
        return violation(node.shape, node.host(graph), lambda v: mask >> v & 1) is None

    def visit(node, env):
        return truth(node, frozenset((name, env[name]) for name in node.free))

    @cache
    def truth(node, bindings):
        env = dict(bindings)
        match node:
            case Const(_, value):
                return everywhere * value
            case Member(_, x, name, positive):
                inside = columns[env[x]] if env[name] is None else everywhere * (env[name] >> env[x] & 1)
                return inside if positive else everywhere ^ inside
            case Edge(_, x, y, positive):
                return everywhere * (graph.has_edge(env[x], env[y]) == positive)
            case Equal(_, x, y, positive):
                return everywhere * ((env[x] == env[y]) == positive)
            case Induced(_, _, x, members, positive):
                inside = [visit(members, {**env, x: v}) for v in range(n)]
                induced = [sum((inside[v] >> s & 1) << v for v in range(n)) for s in sets]
                return sum((has_shape(node, mask) == positive) << s for s, mask in enumerate(induced))
            case Near(_, x, y, radius, positive):
                return everywhere * ((env[y] in graph.ball([env[x]], radius)) == positive)
            case Count(_, x, body):
                counted = [visit(body, {**env, x: v}) for v in range(n)]
                return sum(node.admits(sum(table >> s & 1 for table in counted)) << s for s in sets)
            case Joined():
                return visit(node.definition, env)
            case And(_, parts) | Or(_, parts):
                values = [visit(part, env) for part in parts]
            case _:
                choices = range(1 << n if is_set(node.variable) else n)
                values = [visit(node.body, {**env, node.variable: choice}) for choice in choices]
        return reduce(and_, values, everywhere) if isinstance(node, And | Forall) else reduce(or_, values, 0)

    masks = {name: sum(1 << v for v in members) for name, members in labels.items()}
    table = visit(problem.formula, {**masks, problem.variable: None})
    return [s for s in sets if table >> s & 1]


@cache
def work(problem, n):
    """About how many steps `feasible_masks` takes."""
    fixed = {problem.variable, *problem.labels, "E"}
    return sum(
        (20 if isinstance(node, Induced | Count) else 1)
        * prod(1 << n if is_set(name) else n for name in node.free - fixed)
        for top in subformulas(problem.formula)
        for node in (subformulas(top.definition) if isinstance(top, Joined) else [top])
    )
