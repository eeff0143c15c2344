"""Three solvers as a researcher might write them, right unless a fault is switched on."""

from collections import Counter
from functools import cache
from itertools import chain, combinations, pairwise, product

import networkx as nx


def _two_colourable(adj, vertices):
    colour = {}
    for root in vertices:
        queue = [] if root in colour else [root]
        colour.setdefault(root, 0)
        for v in queue:
            for w in adj[v] & vertices:
                if w not in colour:
                    colour[w] = 1 - colour[v]
                    queue.append(w)
                elif colour[w] == colour[v]:
                    return False
    return True


def _forest(adj, vertices):
    while leaves := {v for v in vertices if len(adj[v] & vertices) < 2}:
        vertices = vertices - leaves
    return not vertices


def _feasible(case, problem, fault):
    adj = {v: set(case.graph[v]) for v in case.graph}
    regions = list(case.td) if fault == "property checked per bag" else [set(adj)]
    terminals = frozenset() if fault == "labels ignored" else case.labels.get("Terminals")
    return {
        "vertex-cover": lambda s: all(v in s or adj[v] <= s for v in adj),
        "independent-set": lambda s: all(adj[v].isdisjoint(s) for v in s),
        "dominating-set": lambda s: all(v in s or adj[v] & s for v in adj),
        "odd-cycle-transversal": lambda s: all(_two_colourable(adj, region - s) for region in regions),
        "feedback-vertex-set": lambda s: all(_forest(adj, region - s) for region in regions),
        "steiner-set": lambda s: terminals <= s and (not s or nx.is_connected(case.graph.subgraph(s))),
    }[problem]


def search(problem, fault, case):
    """Breadth-first search for a list of sets, with `fault` planted."""
    graph, start, target = case.graph, case.start, case.target
    feasible = cache(_feasible(case, problem, fault))
    room = {"k one too loose": 1, "k one too tight": -1}.get(fault, 0)
    limit = case.max_steps + {"l one too large": 1, "l one too small": -1}.get(fault, 0)
    movable = start ^ target if fault == "no vertex touched twice" else set(graph)
    if fault == "only near the difference":
        movable = (start ^ target).union(*(graph[v] for v in start ^ target))

    if fault == "only vertices of the two sets":
        movable = start | target
    once = start ^ target if fault in ("no vertex touched twice", "the difference moves once") else set()

    def neighbours(s):
        if case.rule == "tar":
            for v in movable - ((s ^ start) & once):
                size = len(s ^ {v})
                if size >= case.k - room if case.problem.maximize else size <= case.k + room:
                    yield s ^ {v}
            return
        for u in s:
            for v in set(graph[u] if case.rule == "ts" and fault != "tokens jump" else graph) - s:
                if fault != "halfway set must be feasible" or feasible(s - {u}):
                    yield s ^ {u, v}

    paths, todo = {start: [start]}, [start]
    while todo and target not in paths:
        s = todo.pop(-1 if fault == "depth first with a visited set" else 0)
        for t in neighbours(s) if len(paths[s]) <= limit else ():
            if t not in paths and feasible(t):
                paths[t] = [*paths[s], t]
                todo.append(t)
    path = paths.get(target)
    if path and fault == "exactly l, not at most" and (case.max_steps - len(path)) % 2 == 0:
        return None
    if path and fault == "witness sorted by vertex":
        path = [start]
        for v in sorted(min(a ^ b) for a, b in pairwise(paths[target])):
            path.append(path[-1] ^ {v})
    return path


def _spans(vertices, edges):
    reached = {min(vertices)}
    while more := {v for edge in edges if not reached.isdisjoint(edge) for v in edge} - reached:
        reached |= more
    return len(reached) == len(vertices)


def _pairs_up(adj, vertices):
    v = min(vertices, default=None)
    return v is None or any(_pairs_up(adj, vertices - {v, w}) for w in adj[v] & vertices)


def _feasible_with_edges(case, problem, fault):
    adj = {v: set(case.graph[v]) for v in case.graph}
    closed = frozenset() if fault == "labels ignored" else case.labels.get("Closed")
    most = 1 if fault == "parameter ignored" else case.params.get("c")

    def degrees(s):
        return set(map(Counter(chain(*s)).__getitem__, adj))

    def paired(s):
        return len(s) % 2 == 0 if fault == "any even set pairs up" else _pairs_up(adj, s)

    return {
        "matching": lambda s: degrees(s) <= {0, 1},
        "perfect-matching": lambda s: degrees(s) == {1},
        "edge-cover": lambda s: 0 not in degrees(s),
        "spanning-tree": lambda s: len(s) == len(adj) - 1 and _spans(adj, s),
        "hamiltonian-cycle": lambda s: degrees(s) == {2} and (fault == "any 2-factor" or _spans(adj, s)),
        "open-subgraph": lambda s: max(degrees(s)) <= most and s.isdisjoint(closed),
        "paired-domination": lambda s: all(v in s or adj[v] & s for v in adj) and paired(s),
    }[problem]


def edge_search(problem, fault, case):
    """As `search`, for problems that speak of edges, and for steps of several tokens."""
    feasible = cache(_feasible_with_edges(case, problem, fault))
    everything = set(case.graph if problem == "paired-domination" else map(tuple, case.graph.edges))
    movable = case.start ^ case.target if fault == "only the difference moves" else everything
    tokens = case.tokens + {"one token too few": -1, "one token too many": 1}.get(fault, 0)
    room = (fault == "k one too loose") * (-1 if case.problem.maximize else 1)

    def neighbours(s):
        if case.rule == "tar":
            sign = -1 if case.problem.maximize else 1
            return (s ^ {e} for e in movable if sign * len(s ^ {e}) <= sign * (case.k + room))
        return (
            s.symmetric_difference(out + into)
            for size in range(1, tokens + 1)
            for out in combinations(s & movable, size)
            for into in combinations(movable - s, size)
            if case.rule == "tj" or fault == "tokens jump" or set(out[0]) & set(into[0])
        )

    paths, todo = {case.start: [case.start]}, [case.start]
    for s in todo:
        for t in neighbours(s) if len(paths[s]) <= case.max_steps and case.target not in paths else ():
            if t not in paths and feasible(t):
                paths[t] = [*paths[s], t]
                todo.append(t)
    return paths.get(case.target)


USED, UNUSED = "used", "unused"


def signatures(fault, case):
    """The paper's dynamic program for vertex cover, over all σ, with `fault` planted."""
    start, target = case.start, case.target
    for length in range(case.max_steps + 1):
        for sigma in product((1, -1), repeat=length):
            sizes = [len(start) + sum(sigma[:i]) for i in range(length + 1)]
            if sizes[-1] == len(target) and max(sizes) <= case.k and _omega(fault, case, sigma):
                return True
    return False


def _omega(fault, case, sigma):
    def valid(tau, bag):
        members = set(case.start & bag)
        edges = [pair for pair in combinations(bag, 2) if case.graph.has_edge(*pair)]
        for v, sign in zip(tau, sigma, strict=True):
            if v in bag:
                members ^= {v}
                if (v in members) != (sign == 1) or not all(a in members or b in members for a, b in edges):
                    return False
        return members == case.target & bag

    def introduce(table, bag, vertices):
        for v in vertices:
            bag = bag | {v}
            options = (product(*((step, v) if step == UNUSED else (step,) for step in tau)) for tau in table)
            table = {tau for some in options for tau in some if valid(tau, bag)}
        return table

    def forget(table, vertices):
        return {tuple(USED if step in vertices else step for step in tau) for tau in table}

    def join_step(a, b):
        if a == b and (a != USED or fault == "join accepts used on both sides"):
            return a
        if {a, b} == {USED, UNUSED} and (a == USED or fault != "join is not symmetric"):
            return USED
        return None

    def table_at(bag, parent):
        tables = [
            introduce(forget(table_at(child, bag), child - bag), child & bag, bag - child)
            for child in case.td[bag]
            if child != parent
        ] or [introduce({(UNUSED,) * len(sigma)}, frozenset(), bag)]
        table = tables[0]
        for other in tables[1 : 2 if fault == "third child ignored" else None]:
            joined = (tuple(map(join_step, left, right)) for left in table for right in other)
            table = {tau for tau in joined if None not in tau}
        return table

    return any(UNUSED not in tau for tau in table_at(next(iter(case.td)), None))
