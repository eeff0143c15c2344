"""Connected, acyclic and bipartite induced subgraphs, and their opposites.

Each encoding takes one literal per vertex, and gives a literal that can be true just if the vertices whose
literals are true induce the shape. A shape with a short certificate is encoded by it; the rest are lazy.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ...graphs.graph import Graph
from ..formula import Shape
from . import cuts
from .circuit import Circuit
from .cnf import FALSE, TRUE

Encoding = Callable[[Circuit, Graph, Sequence[int]], int]


def _lazily(subject: str, kind: type[cuts.Cuts]) -> Encoding:
    def encode(circuit: Circuit, graph: Graph, members: Sequence[int]) -> int:
        lemmas = kind(circuit, graph, members).lemmas
        if all(abs(literal) == TRUE for literal in members):
            return FALSE if lemmas([literal == TRUE for literal in members]) else TRUE
        return circuit.lazy_literal(subject, members, lemmas)

    return encode


def _bipartite(circuit: Circuit, graph: Graph, members: Sequence[int]) -> int:
    """Each member has a side. A connected set of certain members needs one variable for all its sides."""
    forest = cuts.Forest(graph, [literal == TRUE for literal in members])
    sides = [FALSE if literal == FALSE else circuit.fresh() for literal in members]
    for tree in forest.trees:
        for v in tree[1:]:
            sides[v] = -sides[forest.parent[v]]
    clashes = []
    for u, v in graph.edges():
        if sides[u] == sides[v]:
            clashes.append(circuit.all_of((members[u], members[v])))
        elif sides[u] != -sides[v]:
            clashes.append(circuit.all_of((members[u], members[v], sides[u], sides[v])))
            clashes.append(circuit.all_of((members[u], members[v], -sides[u], -sides[v])))
    return -circuit.any_of(clashes)


def _disconnected(circuit: Circuit, graph: Graph, members: Sequence[int]) -> int:
    """Each member has a side, both sides are used, and no edge joins them."""
    sides = circuit.block(graph.n)
    used = [
        circuit.any_of([circuit.all_of((x, sign * side)) for x, side in zip(members, sides, strict=True)])
        for sign in (1, -1)
    ]
    apart = [
        -circuit.all_of((members[u], members[v], sides[u], -sides[v]))
        for u, around in enumerate(graph.adj)
        for v in around
    ]
    return circuit.all_of(used + apart)


def _cyclic(circuit: Circuit, graph: Graph, members: Sequence[int]) -> int:
    """Some members are marked, and each of those has two marked neighbours."""
    marks = [FALSE if literal == FALSE else circuit.fresh() for literal in members]
    demands = [circuit.any_of(marks)]
    for v, around in enumerate(graph.adj):
        one, pairs = FALSE, []
        for u in around:
            pairs.append(circuit.all_of((one, marks[u])))
            one = circuit.any_of((one, marks[u]))
        demands.append(circuit.any_of((-marks[v], circuit.all_of((members[v], circuit.any_of(pairs))))))
    return circuit.all_of(demands)


ENCODINGS: dict[tuple[Shape, bool], Encoding] = {
    ("connected", True): _lazily("connectivity", cuts.Separators),
    ("connected", False): _disconnected,
    ("acyclic", True): _lazily("acyclicity", cuts.Cycles),
    ("acyclic", False): _cyclic,
    ("bipartite", True): _bipartite,
    ("bipartite", False): _lazily("a subgraph that is not bipartite", cuts.Colourings),
}
