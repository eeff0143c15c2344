"""Vertex names as people type them: splitting a list, quoting, and finding the vertex."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from itertools import islice

from ...base.errors import InputError, warn
from ..decoding import tidy
from ..graph import FileGraph, Graph
from .lines import shown

# A quote opens a name only at its start and closes it only at its end, so O'Hare needs none.
_NAME = r"""(?:"((?:[^"]|"")*+)"|[“„]([^“”]*)[”“]|['‘]([^'‘’]*)['’])(?![^\s,;])|([^\s,;]+)"""
DASHES = "[-–−]"
_QUOTES = "\"“„'‘"


class EdgeName(tuple[Hashable, Hashable]):
    """The names of an edge's two ends. As text it is 1-2, with quotes around a name that needs them."""

    __slots__ = ()

    def __str__(self) -> str:
        ends = map(quote_name, self)
        return "-".join(f'"{end}"' if end[0] != '"' and re.search(DASHES, end) else end for end in ends)


def split_names(text: str, place: str) -> list[str]:
    """The names in a list. Spaces, commas and semicolons part them; quotes join, and "" is a quote inside."""
    if not any(quote in text for quote in _QUOTES):
        return text.replace(",", " ").replace(";", " ").split()
    names = []
    for match in re.finditer(_NAME, text):
        name = match[match.lastindex or 0]
        if match[4] and name[0] in '"“„':
            raise InputError(
                f"{place}: the quote in {shown(text[match.start() :])} is not closed after a name"
            )
        names.append(name if match[1] is None else name.replace('""', '"'))
    return names


def quote_name(name: Hashable) -> str:
    """A name as one item of a list on one line, for `split_names` and `find_vertex` to read back."""
    text = str(name)
    if (
        text.isalnum()
        or isinstance(name, EdgeName)
        or re.fullmatch(r"""[^\s,;"“„'‘#\0-\x1f][^\s,;"\0-\x1f]*""", text)
    ):
        return text
    return '"' + re.sub(r"[\0-\x1f\x85\u2028\u2029]", " ", text).replace('"', '""') + '"'


def one_line(name: str) -> str:
    """The form in which the readers keep a name: tidied, with single spaces inside and none outside."""
    return " ".join(tidy(name).split())


def whole_number(word: str) -> int | None:
    """The integer that a word spells, also as a table of floats has it: 7, 7.0, 7.000e+00.

    Not 007, which is rather a code, nor 7.000, which may be seven thousand, nor 1.2E+05, which was rounded.
    """
    if re.fullmatch(r"0|-?[1-9][0-9]{0,30}", word):
        return int(word)
    scientific = re.fullmatch(r"-?[0-9](?:\.([0-9]{1,20}))?[eE]\+(0[0-9]|1[0-4])", word)
    if scientific and len(scientific[1] or "") < int(scientific[2]):
        return None
    if scientific or re.fullmatch(r"(0|-?[1-9][0-9]{0,14})\.(00?|0{4,20})", word):
        return int(float(word)) if float(word).is_integer() else None
    return None


def lookup(token: str, graph: Graph) -> int | None:
    """The vertex that a token names, if any."""
    if isinstance(graph, FileGraph) and (v := graph.aliases.get(one_line(token))) is not None:
        return v
    numbered = isinstance(graph.names, range)
    if numbered and len(token) < 20 and token.isascii() and token.isdigit():
        return graph.find(int(token))
    if not numbered:
        for spelling in token, one_line(token):
            if (v := graph.find_spelled(spelling)) is not None:
                return v
    number = whole_number(one_line(token))
    return None if number is None else graph.find(number)


def find_vertex(token: str, graph: Graph, place: str) -> int:
    """The vertex that a token names; else InputError with the range of numbers or the nearest name."""
    v = lookup(token, graph)
    if v is not None:
        return v
    ends = re.split(DASHES, token)
    if len(ends) == 2 and all(end and lookup(end, graph) is not None for end in ends):
        cause = "it looks like an edge, but this set holds vertices; a set of edges is declared 'subset E'"
        raise InputError(f"{place}: unknown vertex {shown(token)}: {cause}")
    if not graph.n:
        raise InputError(f"{place}: unknown vertex {shown(token)}: the graph has no vertices")
    if isinstance(graph, FileGraph) and graph.aliases and whole_number(token) is None:
        second = Graph([()] * len(graph.aliases), list(graph.aliases))
        if nearest(token, second) is not None:
            raise InputError(f"{place}: unknown vertex {shown(token)}; {_hint(token, second)}")
    names = graph.names
    numbers = names if isinstance(names, range) else [name for name in names if type(name) is int]
    if len(numbers) < graph.n:
        raise InputError(f"{place}: unknown vertex {shown(token)}; {_hint(token, graph)}")
    low, high, number = min(numbers), max(numbers), whole_number(token)
    span = f"the graph's vertices are numbered {low} to {high}"
    if number is None:
        raise InputError(f"{place}: unknown vertex {shown(token)}: {span}")
    if low < number < high:
        closest = min(numbers, key=lambda name: abs(name - number))
        raise InputError(f"{place}: the graph has no vertex {number}; the nearest is {closest}")
    raise InputError(f"{place}: vertex {number} is out of range: {span}")


def nearest(token: str, graph: Graph) -> int | None:
    """The vertex that the token most likely misspells."""
    import difflib

    wanted = token.casefold()[:100]
    spelled = {str(name).casefold(): v for v, name in enumerate(graph.names)}
    # On a large graph, compare with just the names that begin or end alike.
    alike = (name for name in spelled if graph.n < 5000 or name[:2] == wanted[:2] or name[-2:] == wanted[-2:])
    close = [wanted] if wanted in spelled else difflib.get_close_matches(wanted, list(islice(alike, 5000)), 1)
    close = close or [name for name in spelled if wanted in name.split()]
    return spelled[close[0]] if close else None


def _hint(token: str, graph: Graph) -> str:
    if (v := nearest(token, graph)) is not None:
        name = graph.names[v]
        quoted = quote_name(name)
        return (
            f"did you mean {shown(quoted)}?" if quoted == str(name) else f"did you mean {quoted}, in quotes?"
        )
    return f"the graph's vertices are {', '.join(map(quote_name, graph.names[:5]))}" + ", ..." * (graph.n > 5)


def parse_vertices(text: str, graph: Graph, place: str) -> frozenset[int]:
    """The set that a list such as `1,2`, `{1 2}` or `"New York" Boston` names. '' is the empty set."""
    text = text.strip()
    tokens = split_names(text, place)
    if text in ("∅", "set()") and lookup(text, graph) is None:
        return frozenset()
    brackets = ("{}", "[]", "()") if isinstance(graph.names, range) else ("{}", "[]")
    if text[:1] + text[-1:] in brackets and lookup(tokens[0], graph) is None:
        text = text[1:-1]
        tokens = split_names(text, place)
    named = not isinstance(graph.names, range) or (isinstance(graph, FileGraph) and graph.aliases)
    if named and not any(quote in text for quote in '"“„'):
        tokens = _rejoined(text, tokens, graph, place)
    vertices = frozenset(find_vertex(token, graph, place) for token in tokens)
    if len(vertices) < len(tokens):
        warn(f"{place}: a vertex is listed more than once, and counts once")
    return vertices


def _rejoined(text: str, words: list[str], graph: Graph, place: str) -> list[str]:
    """The names in a list that has lost its quotes, as to a shell: `New York,Boston` or `Paris, Texas`."""

    def known(names: Sequence[str]) -> int:
        return sum(lookup(name, graph) is not None for name in names)

    cells = [cell for cell in map(str.strip, re.split(r"[,;\t]", text)) if cell]
    readings = [names for names in (words, cells, [text]) if known(names) == len(names)]
    for other in readings[1:]:
        if other != readings[0]:
            raise InputError(
                f"{place}: {shown(text)} can be split into vertices in two ways; "
                "put each name in double quotes"
            )
    if readings:
        return readings[0]
    # networkx writes the vertices of its grids as '(0, 1)'.
    tuples = [re.sub(r", ?", ", ", name) for name in re.findall(r"\([^()]*\)|[^\s,;]+", text)]
    if "(" in text and known(tuples) > max(known(words), known(cells)):
        return tuples
    # The error should name the cell that is wrong, not the first word of one that is right.
    return cells if len(cells) > 1 and known(cells) >= known(words) else words
