"""Reconfiguration graphs, built the plain way in networkx from the definition of truth."""

from itertools import combinations

import networkx as nx

from msolreconf.msol.semantics import holds


def all_feasible(problem, graph, labels):
    subsets = (frozenset(one) for size in range(graph.n + 1) for one in combinations(range(graph.n), size))
    return [members for members in subsets if holds(problem.syntax, graph, members, labels)]


def joined(sets, graph, rule):
    def is_step(one, other):
        if rule == "tar":
            return len(one ^ other) == 1
        return len(one - other) == len(other - one) == 1 and (rule == "tj" or graph.has_edge(*(one ^ other)))

    whole = nx.empty_graph(sets)
    whole.add_edges_from(pair for pair in combinations(sets, 2) if is_step(*pair))
    return whole


def threshold(feasible, graph, maximize):
    found = None
    for k in range(graph.n + 1) if maximize else range(graph.n, -1, -1):
        sets = [one for one in feasible if (len(one) >= k if maximize else len(one) <= k)]
        if not sets or not nx.is_connected(joined(sets, graph, "tar")):
            break
        found = k
    return found
