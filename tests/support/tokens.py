"""Independent-set questions too large for `brute`, and a breadth-first search written for them alone."""

import random
from functools import cache
from itertools import combinations

from msolreconf.compiler.problem import load
from msolreconf.graphs.generators.greedy import independent_set
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.question import Question
from support.questions import random_question

INDEPENDENT = load("independent-set")


def neighbours(graph, members, rule, k=0):
    def free(rest, among):
        return [v for v in among if v not in members and rest.isdisjoint(graph.adj[v])]

    if rule == "tar":
        smaller = [members - {u} for u in members if len(members) > k]
        return smaller + [members | {v} for v in free(members, range(graph.n))]
    return [
        members - {u} | {v}
        for u in members
        for v in free(members - {u}, graph.adj[u] if rule == "ts" else range(graph.n))
    ]


def distances(graph, start, rule, k=0):
    found, queue = {start: 0}, [start]
    for here in queue:
        for there in neighbours(graph, here, rule, k):
            if there not in found:
                found[there] = found[here] + 1
                queue.append(there)
    return found


def greedy_set(rng, graph):
    return frozenset(independent_set(graph, rng.sample(range(graph.n), graph.n)))


def tight_question(rng, rule, confined=False):
    """A question and its distance (None for a no). If `confined`, the graph is one clique per token."""
    while True:
        if confined:
            sizes = [rng.choice([2, 2, 3, 3, 4]) for _ in range(rng.randint(3, 7))]
            cell = [i for i, size in enumerate(sizes) for _ in range(size)]
            rng.shuffle(cell)
            density = rng.uniform(1.6, 2.8) / len(cell)
        else:
            cell = range(rng.randint(8, 13))
            density = rng.uniform(0.2, 0.45)
        pairs = combinations(range(len(cell)), 2)
        graph = Graph.from_edges(
            len(cell), [(u, v) for u, v in pairs if cell[u] == cell[v] or rng.random() < density]
        )
        ends = [greedy_set(rng, graph) for _ in range(12)]
        start = max(ends, key=len) if confined else ends[0]
        if confined and len(start) < len(sizes):
            continue
        if not confined and rng.random() < 0.4:
            start = frozenset(rng.sample(sorted(start), len(start) - 1))
        k = max(0, len(start) - rng.choice([1, 1, 2])) if rule == "tar" else 0
        found = distances(graph, start, rule, k)
        trimmed = [frozenset(sorted(end)[: len(start)]) for end in ends if len(end) >= len(start)]
        apart = [end for end in trimmed if end not in found]
        furthest = max(found, key=lambda end: found[end] * (1 + (rule != "tar")) - len(start ^ end))
        target = rng.choice(apart or [rng.choice([furthest, furthest, rng.choice(list(found))])])
        if target != start:
            question = Question(problem=INDEPENDENT, graph=graph, start=start, target=target, rule=rule, k=k)
            return question, found.get(target)


@cache
def tight_questions(rule, confined=False):
    """Drawn once for all tests, as drawing takes longer than answering."""
    rng = random.Random(f"{rule} {confined}")
    return [tight_question(rng, rule, confined) for _ in range(120 if confined else 200)]


@cache
def formula_questions(rule):
    """As `tight_questions`, for random formulas on graphs that `brute` can take."""
    rng = random.Random(rule)
    return [random_question(rng, rule) for _ in range(40)]


def assert_sequence(question, steps):
    members = set(question.start)
    for remove, add in steps:
        assert (None in (remove, add)) == (question.rule == "tar") and remove != add
        assert question.rule != "ts" or question.graph.has_edge(remove, add)
        if remove is not None:
            members.remove(remove)
        if add is not None:
            assert add not in members and members.isdisjoint(question.graph.adj[add])
            members.add(add)
        assert len(members) in question.sizes
    assert members == question.target
