"""Python objects as sets, labels and sequences on a graph."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Mapping
from numbers import Real
from typing import TypeGuard, cast

from msolreconf.answers import Claim, claim_from_json, claim_from_sets
from msolreconf.base.errors import InputError
from msolreconf.compiler.problem import Problem
from msolreconf.graphs.convert import is_truth
from msolreconf.graphs.formats.edge_names import warn_if_path
from msolreconf.graphs.formats.names import nearest
from msolreconf.graphs.graph import Graph
from msolreconf.results import Result, Step
from msolreconf.solvers.question.steps import AnyStep, step_of


def _found(name: object, graph: Graph) -> int | None:
    try:
        return graph.find(name)
    except TypeError:
        return None


def _vertex(name: object, graph: Graph, what: str) -> int:
    v = _found(name, graph)
    # True equals 1, so a mask would pass for the set {0, 1}.
    if is_truth(name) and (v is None or not is_truth(graph.names[v])):
        raise InputError(f"{what} holds {name!r}; pass the vertices themselves, not a mask")
    if v is None:
        alike = graph.find_spelled(str(name))
        if alike is None and isinstance(name, str):
            alike = nearest(name, graph)
        hint = "" if alike is None else f"; did you mean {graph.names[alike]!r}?"
        raise InputError(f"{what} holds {name!r}, which is no vertex of the graph{hint}")
    return v


def _is_vertex(name: object, graph: Graph) -> bool:
    return _found(name, graph) is not None


def _has_data(edge: object) -> TypeGuard[tuple[object, ...]]:
    """Sage gives (u, v, label). networkx gives (u, v, key), (u, v, attributes) or (u, v, key, attributes)."""
    return isinstance(edge, tuple) and (len(edge) == 3 or (len(edge) == 4 and isinstance(edge[3], Mapping)))


def _is_edge(edge: tuple[object, ...], graph: Graph) -> bool:
    return (len(edge) == 2 or _has_data(edge)) and all(_is_vertex(end, graph.plain) for end in edge[:2])


def _member(name: object, graph: Graph, what: str, of_edges: bool) -> int:
    if not of_edges:
        return cast(int, graph.element(_vertex(name, graph.plain, what)))
    ends = name[:2] if _has_data(name) else name
    if isinstance(ends, str | bytes | Mapping) or not isinstance(ends, Collection) or len(ends) != 2:
        raise InputError(f"{what} holds {name!r}, but its members are edges: pairs of vertices, as in (1, 2)")
    u, v = (_vertex(end, graph.plain, f"an edge of {what}") for end in ends)
    if (edge := graph.element((u, v))) is None:
        raise InputError(f"{what} holds {name!r}, which is no edge of the graph")
    if _has_data(name) and (third := _found(name[2], graph.plain)) is not None and name[2] != 0:
        warn_if_path((u, v, third), graph.plain, what)
    return edge


def set_from(names: object, graph: Graph, what: str, of_edges: bool | None = None) -> frozenset[int]:
    """A set of edges or of vertices; by default, of those that the problem's sets hold."""
    of_edges = graph.of_edges if of_edges is None else of_edges
    if isinstance(names, str | bytes) or not isinstance(names, Iterable) or getattr(names, "ndim", 1) == 0:
        raise InputError(
            f"{what} must be a collection of {'edges' if of_edges else 'vertices'}, not {names!r}"
        )
    if hasattr(names, "columns"):  # It would iterate over their names.
        one = "list(zip(frame[A], frame[B]))" if of_edges else "frame[A].tolist()"
        raise InputError(f"{what} is a {type(names).__name__}; pass the members themselves, as in {one}")
    if isinstance(names, Mapping) and any(
        isinstance(value, Real) or is_truth(value) for value in names.values()
    ):
        raise InputError(f"{what} maps vertices to values; pass just the vertices that are in the set")
    listed = list(names)
    if not of_edges and _is_indicator(listed, graph.plain.n):
        raise InputError(f"{what} looks like a vector of 0s and 1s; pass the vertices themselves, each once")
    return frozenset(_member(name, graph, what, of_edges) for name in listed)


def _is_indicator(values: list[object], n: int) -> bool:
    """Whether there are only 0s and 1s, and more of them than a list of the vertices 0 and 1 would have."""
    # True and False are refused as they are looked up.
    binary = all(isinstance(x, Real) and not is_truth(x) and x in (0, 1) for x in values)
    return binary and (len(values) > 2 or len(set(values)) < len(values) == n)


def labels_from(labels: object, problem: Problem, graph: Graph) -> dict[str, frozenset[int]]:
    if labels is not None and not isinstance(labels, Mapping):
        raise InputError(
            f"labels must map each label's name to its vertices, not be a {type(labels).__name__}"
        )
    edge_sets = problem.syntax.edge_sets
    return {
        name: set_from(members, graph, f"the label {name}", name in edge_sets)
        for name, members in (labels or {}).items()
    }


def path_from(path: object, what: str) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"{what} must be a path, not {type(path).__name__}")
    return os.fsdecode(path)


def claim_from(sequence: object, graph: Graph, tokens: int) -> Claim:
    if isinstance(sequence, Mapping) and ("answer" in sequence or "steps" in sequence):
        claim = claim_from_json(sequence, "the answer", graph)
        if claim.steps is None:
            raise InputError(f"the answer is {claim.answer}, and has no sequence to replay")
        return claim
    if isinstance(sequence, Result):
        if sequence.steps is None:
            raise InputError(f"the answer is {sequence.answer}, so there is no sequence to replay")
        sequence = sequence.steps
    if isinstance(sequence, bytes | Mapping) or not isinstance(sequence, Iterable):
        raise InputError(
            "a sequence is a Result, a list of steps, a list of sets or the path of a file, "
            f"not {type(sequence).__name__}"
        )
    items = list(sequence)
    if items and not any(isinstance(item, Step | Mapping) for item in items):
        return claim_from_sets([set_from(item, graph, f"set {i}") for i, item in enumerate(items)])
    return Claim("yes", [_step(item, graph, tokens, f"step {i}") for i, item in enumerate(items, 1)])


def _step(item: object, graph: Graph, tokens: int, what: str) -> AnyStep:
    if isinstance(item, Mapping) and item and set(item) <= set(Step._fields):
        item = Step(item.get("remove"), item.get("add"))
    if not isinstance(item, Step):
        raise InputError(f"{what} must be a Step, or a dict with 'add', 'remove' or both, not {item!r}")
    removed, added = (
        [_member(one, graph, what, graph.of_edges) for one in _side(side, graph, tokens)] for side in item
    )
    return step_of(removed, added)


def _side(side: object, graph: Graph, tokens: int) -> Collection[object]:
    """What a step removes, or what it adds: one member, several, or none."""
    if side is None or not isinstance(side, list | tuple | set | frozenset):
        return [side] * (side is not None)
    if not graph.of_edges:
        return [side] if _is_vertex(side, graph.plain) else side
    if (
        tokens > 1
        and isinstance(side, list)
        and all(isinstance(one, tuple) and _is_edge(one, graph) for one in side)
    ):
        return side  # Also if the graph has vertices that are named by such pairs.
    is_pair = len(side) == 2 and any(_is_vertex(end, graph.plain) for end in side)
    return [side] if is_pair or (_has_data(side) and _is_edge(side, graph)) else side
