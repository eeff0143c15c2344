"""Building a graph from a format that names its vertices without declaring how."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence

from ...base.errors import warn
from ..building import simple_graph
from ..graph import FileGraph, Graph
from ..input_size import check_vertices
from .lines import shown
from .names import lookup, whole_number


def named_graph(
    spellings: Sequence[str],
    ends: Iterable[str],
    place: str,
    has_weights: bool = False,
    *,
    merge: bool = True,
) -> Graph:
    """If all spellings are whole numbers, those are the names, in rising order; else they stay as they are.

    With `merge`, '1' and '1.0' are one vertex. Without it they are two, and names stay text.
    """
    check_vertices(len(spellings), place)
    numbers = [number for number in map(whole_number, spellings) if number is not None]
    rising = sorted(set(numbers))
    names: Sequence[Hashable]
    if len(numbers if merge else rising) == len(spellings):
        position = {number: v for v, number in enumerate(rising)}
        index = dict(zip(spellings, map(position.__getitem__, numbers), strict=True))
        gapless = bool(rising) and rising[-1] - rising[0] == len(rising) - 1
        names = range(rising[0], rising[-1] + 1) if gapless else rising
    else:
        index = {name: v for v, name in enumerate(spellings)}
        names = spellings
    return simple_graph(names, array("i", map(index.__getitem__, ends)), place, has_weights)


def vertex_names(spellings: Sequence[str]) -> Sequence[Hashable]:
    """Distinct spellings as names, in their order: as numbers if all are whole numbers."""
    numbers = [number for number in map(whole_number, spellings) if number is not None]
    if len(set(numbers)) < len(spellings):
        return spellings
    counting = range(numbers[0], numbers[0] + len(numbers)) if numbers else range(0)
    return counting if numbers == list(counting) else numbers


def captioned(graph: Graph, captions: Mapping[int, str], place: str, *, as_names: bool = False) -> Graph:
    """A graph whose file gives vertices an id and also a caption. Either names a vertex, if it is unique.

    Output uses the ids. With `as_names` it uses the captions, if each vertex has one of its own.
    """
    uses = Counter(captions.values())
    others = {caption: v for v, caption in captions.items() if uses[caption] == 1}
    swapped = as_names and len(others) == graph.n
    if swapped:
        others = {str(name): v for v, name in enumerate(graph.names)}
        graph = Graph(graph.adj, vertex_names([captions[v] for v in range(graph.n)]), graph.origin)
    # If one vertex's caption is another's id, a set could mean either. Then only one of the two counts.
    if clash := next((name for name, v in others.items() if lookup(name, graph) not in (None, v)), None):
        if not swapped:
            warn(f"{place}: {shown(clash)} is one node's name and another's id, so sets must use the ids")
        return graph
    return FileGraph(graph, aliases=others) if others else graph
