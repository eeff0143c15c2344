"""All feasible sets of a tiny graph at once, quickly: for choosing questions, never for judging answers."""

from functools import cache, reduce
from math import prod
from operator import and_, or_

from msolreconf.compiler.formula import And, Const, Edge, Equal, Forall, Induced, Joined, Member, Or
from msolreconf.compiler.shapes import violation
from msolreconf.compiler.walker import subformulas
from msolreconf.msol.syntax import is_set


def feasible_masks(problem, graph, labels):
    """Sets are bit masks, and a truth value is a number whose bit s is the truth for X = s."""
    n = graph.n
    everywhere = (1 << (1 << n)) - 1
    columns = [sum(1 << s for s in range(1 << n) if s >> v & 1) for v in range(n)]

    @cache
    def has_shape(shape, mask):
        return violation(shape, graph, lambda v: mask >> v & 1) is None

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
            case Induced(_, shape, x, members, positive):
                inside = [visit(members, {**env, x: v}) for v in range(n)]
                induced = [sum((inside[v] >> s & 1) << v for v in range(n)) for s in range(1 << n)]
                return sum((has_shape(shape, mask) == positive) << s for s, mask in enumerate(induced))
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
    return [s for s in range(1 << n) if table >> s & 1]


def work(problem, n):
    """About how many steps `feasible_masks` takes."""
    fixed = {problem.variable, *problem.labels}
    return sum(
        (20 if isinstance(node, Induced) else 1)
        * prod(1 << n if is_set(name) else n for name in node.free - fixed)
        for top in subformulas(problem.formula)
        for node in (subformulas(top.definition) if isinstance(top, Joined) else [top])
    )
