"""Building a graph from a format that names its vertices without declaring how."""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Iterable, Sequence

from ..building import simple_graph
from ..graph import Graph
from ..input_size import check_vertices
from .names import whole_number


def named_graph(spellings: Sequence[str], ends: Iterable[str], place: str, *, merge: bool = True) -> Graph:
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
    return simple_graph(names, array("i", map(index.__getitem__, ends)), place)
