"""Steps, sets and breaches of φ in a user's words."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence, Set

from ...compiler.as_written import as_written
from ...compiler.evaluate import Breach
from ...compiler.formula import Induced
from ...compiler.obstacles import Counterexample, Obstacle
from ...graphs.graph import Graph
from ..question import Instance
from ..question.steps import AnyStep


def describe(step: AnyStep, graph: Graph) -> str:
    removed, added = (", ".join(str(graph.names[v]) for v in side) for side in (step.removed, step.added))
    if step.removed and step.added:
        return f"move {removed} -> {added}"
    return f"add {added}" if step.added else f"remove {removed}"


def size_complaint(instance: Instance, members: Set[int]) -> str:
    has = f"has {instance.graph.count_of(len(members))}"
    if instance.problem.maximize:
        bound = "from below: under 'maximize' every set needs at least k"
    else:
        bound = "from above: under 'minimize' every set has at most k"
    return f"{has}, but k = {instance.k} bounds this problem {bound}"


def explain(breach: Breach, instance: Instance) -> str:
    graph = instance.graph
    breach = breach if graph.plain is graph else _without_helpers(breach, graph)
    witness = breach.witness
    vertices = _along_edges(graph, breach.vertices) if isinstance(witness, tuple) else breach.vertices
    at, part = listed(vertices, graph), as_written(instance.problem.syntax, breach.part)
    if witness == "connected":
        return f"{at} lie in different components, which breaks '{part}'"
    if isinstance(witness, str):
        return f"{at} form {'a cycle' if witness == 'acyclic' else 'an odd cycle'}, which breaks '{part}'"
    if isinstance(witness, Counterexample):
        if witness.complement:
            found = f"the set of all but {at}" if breach.vertices else "the set of all vertices"
        else:
            found = f"the set of {at}" if breach.vertices else "the empty set"
        return f"{found} is a counterexample to '{part}'"
    if witness is not None and breach.vertices:
        sides = ("has", witness.inside), ("lacks", witness.outside)
        facts = [
            f"{verb} {listed(filter(set(side).__contains__, vertices), graph)}"
            for verb, side in sides
            if side
        ]
        return f"it {' and '.join(facts)}, which breaks '{part}'"
    return f"{at if breach.vertices else 'it'} break{'s' * (len(breach.vertices) < 2)} '{part}'"


def _without_helpers(breach: Breach, graph: Graph) -> Breach:
    """On an IncidenceGraph, a witness has vertices of the wrong sort, which mean nothing to the user."""
    part, vertices, witness = breach
    if isinstance(witness, Counterexample) and witness.complement:
        members = frozenset(range(graph.n)) - witness.vertices
        return Breach(part, sorted(members), Counterexample(members, False))
    if isinstance(witness, Obstacle):
        return Breach(
            part,
            [v for v in vertices if v < graph.universe],
            witness._replace(outside=[v for v in witness.outside if v < graph.universe]),
        )
    if not isinstance(part, Induced) or not part.subdivided:
        return breach
    edges = [v for v in vertices if not isinstance(graph.stands_for(v), int)]
    ends = [graph.subdivision.adj[v][0] if v in edges else v for v in vertices]
    return Breach(part, edges if witness == "acyclic" else ends, witness)


def _along_edges(graph: Graph, vertices: Collection[int]) -> list[int]:
    """In the order of the path or cycle that they induce, or else in their own order."""
    members = set(vertices)
    around: Mapping[int, Sequence[int]] = {
        v: [w for w in graph.adj[v] if w in members] for v in sorted(members)
    }
    if not around or any(len(near) > 2 for near in around.values()):
        return list(around)
    order = [min(around, key=lambda v: len(around[v]))]
    members.remove(order[0])
    while ahead := members.intersection(around[order[-1]]):
        order.append(min(ahead))
        members.remove(order[-1])
    return list(around) if members else order


def differing(members: Set[int], wanted: Set[int], graph: Graph) -> str:
    lacks, extra = sorted(wanted - members), sorted(members - wanted)
    parts = [f"it lacks {listed(lacks, graph)}"] * bool(lacks) + [
        f"it also has {listed(extra, graph)}"
    ] * bool(extra)
    return "; ".join(parts)


def listed(vertices: Iterable[int], graph: Graph) -> str:
    """'vertex 3', 'edges 3-4 and 4-5', or the first dozen of many. Vertices come before edges."""
    old, new = list[str](), list[str]()
    for v in vertices:
        (old if isinstance(graph.stands_for(v), int) else new).append(str(graph.names[v]))
    lists = [_in_words(old, "vertex", "vertices")] * bool(old or not new)
    return " and ".join(lists + [_in_words(new, "edge", "edges")] * bool(new))


def _in_words(names: list[str], one: str, many: str) -> str:
    if len(names) > 12:
        names[11:] = [f"{len(names) - 11} more"]
    return f"{many} {', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else f"{one} {''.join(names)}"
