"""An engine as a newcomer would write it: for at most so many steps, and for the plain nodes alone."""

from msolreconf.compiler.formula import And, Const, Count, Edge, Equal, Exists, Forall, Member, Near, Or
from msolreconf.msol.semantics import subsets
from msolreconf.msol.syntax import is_set
from msolreconf.solvers.question import Answer
from msolreconf.solvers.question.steps import steps_between


def holds(formula, graph, env):
    match formula:
        case Const(_, value):
            return value
        case Member(_, vertex, of, positive):
            return (env[vertex] in env[of]) == positive
        case Equal(_, left, right, positive):
            return (env[left] == env[right]) == positive
        case Edge(_, left, right, positive):
            return graph.has_edge(env[left], env[right]) == positive
        case Near(_, left, right, radius, positive):
            return (env[right] in graph.ball([env[left]], radius)) == positive
        case Count(_, name, body):
            return formula.admits(sum(holds(body, graph, {**env, name: v}) for v in range(graph.n)))
        case And(_, parts) | Or(_, parts):
            values = (holds(part, graph, env) for part in parts)
        case Exists(_, name, body) | Forall(_, name, body):
            choices = subsets(range(graph.n)) if is_set(name) else range(graph.n)
            values = (holds(body, graph, {**env, name: choice}) for choice in choices)
        case _:
            raise TypeError(f"the toy engine cannot read {formula}")
    return all(values) if isinstance(formula, And | Forall) else any(values)


def neighbours(question, members):
    graph, rule = question.graph, question.rule
    if rule.swaps:
        return [members ^ {u, v} for u in members for v in rule.destinations(graph, u) if v not in members]
    return [members ^ {v} for v in range(graph.n)]


def decide(question, progress):
    if question.exactly:
        raise TypeError("the toy engine knows nothing of exact lengths")
    paths, seen = [[question.start]], {question.start}
    length = 0
    while True:
        for path in paths:
            if path[-1] == question.target:
                return Answer("yes", steps_between(path), shortest=True)
        if not paths or length == question.max_steps:
            return Answer("no", reason="the toy tried everything")
        paths, shorter, length = [], paths, length + 1
        for path in shorter:
            for after in set(neighbours(question, path[-1])) - seen:
                seen.add(after)
                env = {**question.labels, question.problem.variable: after}
                if len(after) in question.sizes and holds(question.formula, question.graph, env):
                    paths.append([*path, after])
