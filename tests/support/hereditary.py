"""The paper's six problems coded directly, and questions about them in which k is tight."""

from functools import cache
from itertools import pairwise

from msolreconf.base.records import replace
from msolreconf.compiler.problem import load
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.steps import sets_along

SIX = {
    "vertex-cover": ("edgeless", False),
    "independent-set": ("edgeless", True),
    "feedback-vertex-set": ("forest", False),
    "induced-forest": ("forest", True),
    "odd-cycle-transversal": ("bipartite", False),
    "induced-bipartite": ("bipartite", True),
}
built_in = cache(load)


def induces(shape, graph, vertices):
    depth, parent = {}, {}
    for root in vertices:
        queue = [] if root in depth else [root]
        depth.setdefault(root, 0)
        for v in queue:
            for w in vertices.intersection(graph.adj[v]):
                if shape == "edgeless":
                    return False
                if w not in depth:
                    depth[w], parent[w] = depth[v] + 1, v
                    queue.append(w)
                elif depth[w] == depth[v] or (shape == "forest" and parent.get(v) != w):
                    return False
    return True


def feasible(name, graph, members):
    shape, dual = SIX[name]
    return induces(shape, graph, members if dual else frozenset(range(graph.n)) - members)


def walk(rng, name, graph):
    """A start that k leaves little room, and a target some token jumps away: often a detour or a no."""
    shape, dual = SIX[name]
    everything = frozenset(range(graph.n))
    start = frozenset()
    for v in rng.sample(range(graph.n), graph.n):
        if induces(shape, graph, start | {v}):
            start |= {v}
    target, jumps = start, rng.choice([1, 1, 2, 3])
    for _ in range(60 if 0 < len(start) < graph.n else 0):
        moved = target ^ {rng.choice(sorted(target)), rng.choice(sorted(everything - target))}
        if len(start - moved) <= jumps and induces(shape, graph, moved):
            target = moved
    if start & target and rng.random() < 0.6:  # Room that only a detour can use.
        spare = {rng.choice(sorted(start & target))}
        start, target = start - spare, target - spare
    k = max(0, len(start) - rng.choice([0, 0, 0, 1]))
    if not dual:
        start, target, k = everything - start, everything - target, graph.n - k
    question = Question(problem=built_in(name), graph=graph, k=k, start=start, target=target)
    return replace(question, max_steps=question.least_steps + rng.choice([0, 2, 2, 4]))


def distance(name, question):
    """By breadth-first search. None if it is above max_steps."""
    layer = {question.start}
    for length in range(question.max_steps + 1):
        if question.target in layer:
            return length
        near = {members ^ {v} for members in layer for v in range(question.graph.n)}
        layer = {
            members
            for members in near
            if len(members ^ question.target) < question.max_steps - length
            and len(members) in question.sizes
            and feasible(name, question.graph, members)
        }
    return None


def is_right(name, question, answer):
    """Whether the answer is a no where search finds nothing, and else a shortest sequence."""
    expected = distance(name, question)
    if expected is None:
        return answer.verdict == "no"
    return answer.verdict == "yes" and len(answer.steps) == expected and replays(name, question, answer.steps)


def replays(name, question, steps):
    sets = list(sets_along(question.start, steps))
    return (
        sets[-1] == question.target
        and all(len(before ^ after) == 1 for before, after in pairwise(sets))
        and all(
            len(members) in question.sizes and feasible(name, question.graph, members) for members in sets
        )
    )


def prescribed(rng, question):
    """The question with exactly ℓ steps or with one σ, which mostly ends at the target's size."""
    if rng.random() < 0.2:
        question = replace(question, target=question.start)
    length = question.least_steps + rng.choice([0, 1, 2, 2, 4])
    if rng.random() < 0.3:
        return replace(question, max_steps=length, exactly=True)
    additions = (length + len(question.target) - len(question.start)) // 2
    sigma = "".join(rng.sample("+" * additions + "-" * (length - additions), length))
    return replace(question, max_steps=length, exactly=True, sigma=sigma)
