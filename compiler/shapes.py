"""Whether an induced subgraph is connected, acyclic or bipartite, decided directly, with a witness if not."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from itertools import islice

from ..graphs.graph import Graph
from .formula import Shape

Inside = Callable[[int], bool]


def violation(
    shape: Shape, graph: Graph, inside: Inside, near: Collection[int] | None = None
) -> list[int] | None:
    """None if the vertices `inside` have the shape. Otherwise two that are apart, a cycle, or an odd cycle.

    With `near`, the caller knows that the shape was there before those vertices went in or out.
    """
    if shape == "connected":
        everything = filter(inside, range(graph.n))
        if near is None:
            return _apart(graph, inside, list(everything))
        # Where vertices left, each remaining piece borders on one. Where none did, the old set is one piece.
        # So it is enough to join the members around the change and at least one old member.
        around = list(filter(inside, sorted(graph.ball(near, 1))))
        if all(v in near for v in around):
            around += islice((v for v in everything if v not in near), 1)
        return _apart(graph, inside, around)
    roots: Iterable[int] = filter(inside, range(graph.n) if near is None else near)
    if near is not None:  # A new cycle passes through a new member, and two of its neighbours.
        roots = [v for v in roots if sum(map(inside, graph.adj[v])) > 1]
        if shape == "acyclic":
            roots = [v for v in roots if _is_on_cycle(graph, inside, v)]
    return _cycle(graph, inside, roots, odd=shape == "bipartite")


def component(graph: Graph, inside: Inside, vertex: int) -> set[int]:
    """The vertices that a path `inside` joins to this one."""
    queue = [vertex] if inside(vertex) else []
    seen = set(queue)
    for v in queue:
        fresh = [w for w in graph.adj[v] if w not in seen and inside(w)]
        seen.update(fresh)
        queue += fresh
    return seen


def _apart(graph: Graph, inside: Inside, wanted: list[int]) -> list[int] | None:
    missing = set(wanted[1:])
    queue = wanted[:1]
    seen = set(queue)
    for v in queue:
        if not missing:
            break
        for w in graph.adj[v]:
            if w not in seen and inside(w):
                seen.add(w)
                missing.discard(w)
                queue.append(w)
    return [wanted[0], min(missing)] if missing else None


def _is_on_cycle(graph: Graph, inside: Inside, vertex: int) -> bool:
    """Whether two branches at the vertex meet. The largest is searched only as deep as the others go."""
    layer = list(filter(inside, graph.adj[vertex]))
    branch = {w: w for w in layer}
    while len({branch[v] for v in layer}) > 1:
        before, layer = layer, []
        for v in before:
            for w in graph.adj[v]:
                if w in branch:
                    if branch[w] != branch[v]:
                        return True
                elif w != vertex and inside(w):
                    branch[w] = branch[v]
                    layer.append(w)
    return False


def _cycle(graph: Graph, inside: Inside, roots: Iterable[int], odd: bool) -> list[int] | None:
    """In a breadth-first forest any other edge closes a cycle, which is odd just if it stays on one level."""
    parent: dict[int, int] = {}
    level: dict[int, int] = {}
    for root in roots:
        if root in level:
            continue
        parent[root], level[root] = root, 0
        queue = [root]
        for v in queue:
            for w in graph.adj[v]:
                if w not in level:
                    if inside(w):
                        parent[w], level[w] = v, level[v] + 1
                        queue.append(w)
                elif level[w] == level[v] if odd else w != parent[v]:
                    left, right = [v], [w]
                    while left[-1] != right[-1]:
                        deeper = left if level[left[-1]] >= level[right[-1]] else right
                        deeper.append(parent[deeper[-1]])
                    return left[::-1] + right[:-1]
    return None
