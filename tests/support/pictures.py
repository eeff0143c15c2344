"""Questions with answers, for drawing. A picture never looks at φ, so the sets need not be feasible."""

import networkx as nx

from msolreconf.arguments import labels_from, set_from
from msolreconf.asking import make_question
from msolreconf.compiler.problem import load
from msolreconf.graphs.convert import from_networkx
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.lowering.edges import graph_for
from msolreconf.solvers.question import Answer, Question
from msolreconf.solvers.question.rules import TS
from msolreconf.solvers.question.steps import Step, steps_between

AWKWARD_NAMES = [
    "</script><script>window.broken = 1</script>",
    '"><img src=x onerror="window.broken = 1">',
    "<!-- &amp; ]]> '",
    "$x^2$ {a}_b%",
    "\\input{x} ~#&",
    "[1] Zürich 東京",
    "two\nlines\0\ud800",
    (0, 1),
]


def path(n, names=None):
    return Graph.from_edges(n, [(v, v + 1) for v in range(n - 1)], names)


def solved(graph, start, steps, problem="vertex-cover", **options):
    """The question that these steps, given as pairs, answer."""
    target = set(start)
    for remove, add in steps:
        target.discard(remove)
        target.update([] if add is None else [add])
    question = Question(
        problem=load(problem), graph=graph, start=frozenset(start), target=frozenset(target), **options
    )
    return question, Answer("yes", [Step(*step) for step in steps], shortest=True, engine="sat")


def detour(**options):
    """Sizes 2, 3, 4, 3, 2."""
    return solved(path(5), {1, 3}, [(None, 0), (None, 2), (1, None), (0, None)], **options)


def awkward():
    graph = path(len(AWKWARD_NAMES), AWKWARD_NAMES)
    return solved(graph, {0}, [(v, v + 1) for v in range(graph.n - 1)], rule=TS)


def moved(problem, graph, sets, labels=None):
    """The question that these sets of a networkx graph answer, under tj with as many tokens as they need."""
    problem = load(problem) if isinstance(problem, str) else problem
    graph = graph_for(problem, from_networkx(graph))
    sets = [set_from(members, graph, "a set") for members in sets]
    steps = steps_between(sets)
    labels, tokens = labels_from(labels, problem, graph), max(len(step.added) for step in steps)
    question = make_question(problem, graph, sets[0], sets[-1], labels, rule="tj", tokens=tokens)
    return question, Answer("yes", steps, shortest=True, engine="sat")


def ladder():
    """Three rungs: 0-1, 2-3 and 4-5."""
    return nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 2))


def flips():
    """Two domino flips on the ladder, there and back."""
    rungs = [(0, 1), (2, 3), (4, 5)]
    return moved("perfect-matching", ladder(), [rungs, [(0, 2), (1, 3), (4, 5)], rungs])
