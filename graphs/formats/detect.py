"""Telling what a file is from its signature or its ending, also when it is not what was asked for."""

from __future__ import annotations

import re
from itertools import islice

from ...base.errors import InputError
from .lines import COMMENT_MARKS, fields, is_comment, lines, natural

GRAPH = "a graph"
SETS = "start and target sets (.dat)"
DECOMPOSITION = "a tree decomposition (.td)"
PROBLEM = "a problem (.msol)"
_ANSWER = "an answer"
_ORDER = "the order of the files is PROBLEM GRAPH SETS, and a decomposition goes after --td"

GRAPH6_HEADER = r">>(di)?(graph|sparse)6<<\s*"
NO_CODE = *COMMENT_MARKS, ">A ", ">C ", ">Z "
"""How the other lines of a graph6 file begin. nauty's programs report on their work with the last three."""
_P_WORDS = {"edge", "edges", "col", "tw", "td", "ds", "vc", "ocr", "sp", "cnf", "hs"}
# A spreadsheet may have quoted a signature's words, or put its separator between them.
_LINE, _GAP = r'^[ \t"]*', r'[ \t",;]+'
_SIGNATURES = {
    "graphml": r"<(\w+:)?graphml\b",
    "gexf": r"<(\w+:)?gexf\b",
    "mtx": rf"{_LINE}%+ ?MatrixMarket",
    "konect": rf"{_LINE}%[ \t\",;]*(a?sym|bip|bipartite(?= \w*weighted))({_GAP}[a-z0-9]+)?[ \t\",;]*$",
    "stp": rf"{_LINE}(33D32945|SECTION{_GAP}(Graph|Comments?)[ \t\",;]*$)",
    "pajek": rf"{_LINE}\*(vertices|network)\b",
    "gml": rf"{_LINE}(Creator .*)?graph\s*\[",
    "tsplib": rf"{_LINE}((EDGE_DATA|EDGE_WEIGHT|NODE_COORD)_SECTION|EDGE_DATA_FORMAT\b)",
}
# Most of these would pass for a table, with a wrong graph as the result.
_NOT_READ = {
    "Graphviz DOT": rf"{_LINE}(strict\s+)?(di)?graph\b[^\n{{]*\s*\{{(?!['}}])",
    "LEDA": rf"{_LINE}LEDA\.GRAPH",
    "UCINET DL": rf"{_LINE}dl[\s,]+n[rc]?\s*=",
    "a MATPOWER case": r"\bmpc\.\w+ *=",
    "the output of showg": rf"{_LINE}Graph \d+, ?order \d+",
    "ASP or Prolog facts": rf"{_LINE}(\w+ ?\([^()\n]*\) *\.(?!\w)|(edge|arc)\(\w+, ?\w+\))",
    "networkx's multiline adjacency list": r"^ *\S+ \d+\s*\n\s*\S+ \{",
    "JSON or Python": r"""\A\s*(\{\s*(["{]|('[^'\n]*'|[0-9]+):)|(\w+\()?\[\s*[\[{(\]])""",
    "HTML": r"\A\s*<(!doctype html|html)",
}
_ENDINGS = {
    **dict.fromkeys(["g6", "s6", "graph6", "sparse6"], "graph6"),
    **dict.fromkeys(["col", "clq", "dimacs", "gr"], "dimacs"),
    **dict.fromkeys(["graph", "metis"], "metis"),
    **dict.fromkeys(["hcp", "tsp"], "tsplib"),
    **{name: name for name in ("adjlist", "gexf", "gml", "graphml", "lgl", "mtx", "stp")},
}
_ENDINGS_NOT_READ = {"sif": "Cytoscape's SIF"}


def guess_format(text: str, place: str, *, has_columns: bool = False) -> str:
    """The name of the reader for a graph file. If that refuses the file, no other is tried.

    With --columns the user says that it is a table, which only a signature overrules.
    """
    head, by_ending = _head(text), format_by_ending(place)
    if head and _is_p_line(head[0]):
        return "dimacs"
    if _is_graph6(text) and by_ending != "adjlist":  # A code can begin as JSON does, so this comes early.
        return "graph6"
    if format := _signed(text, _SIGNATURES):
        return format
    refuse_swapped(text, place, GRAPH)
    if by_ending != "graph6" and (
        foreign := _signed(text, _NOT_READ) or _ENDINGS_NOT_READ.get(ending(place))
    ):
        raise not_read(place, foreign)
    if text.lstrip().startswith("<?xml"):
        return "graphml"
    if by_ending != "adjlist" and _is_dimacs(head):
        return "dimacs"
    if has_columns:
        return "csv"
    return by_ending or table_or_metis(text, place)


def table_or_metis(text: str, place: str) -> str:
    """METIS has no signature, so its rows have to tell it from a table."""
    from .metis import is_metis, refuse_if_also_a_table

    if is_metis(text):
        refuse_if_also_a_table(text, place)
        return "metis"
    return "csv"


def is_mistakable(text: str, place: str, format: str) -> bool:
    """Whether the guess rests on no more than an edge list may have: an ending, a comment, or its numbers."""
    if format in ("konect", "metis"):
        return True
    if format != format_by_ending(place):
        return False
    return not (_signed(text, _SIGNATURES) or _is_dimacs(_head(text)) or _is_graph6(text))


def _signed(text: str, signatures: dict[str, str]) -> str | None:
    top = text[:20_000]
    return next((name for name, mark in signatures.items() if re.search(mark, top, re.I | re.M)), None)


def not_read(place: str, format: str) -> InputError:
    return InputError(
        f"{place}: this looks like {format}, which is not read; "
        "convert it to DIMACS, an edge list, CSV, GraphML or graph6"
    )


def refuse_swapped(text: str, place: str, expected: str) -> None:
    """Raise InputError if the text is plainly another kind of input than the expected one."""
    kind = _kind(text)
    if kind not in (None, expected):
        way_out = " (if it is an edge list, use --graph-format edgelist)" * (
            kind == SETS and expected == GRAPH
        )
        raise InputError(f"{place}: this looks like {kind}, where {expected} should be{way_out}; {_ORDER}")


def _head(text: str) -> list[list[str]]:
    """The first words of the first lines that are not comments."""
    content = (fields(line[:200].lower()) for _, line in lines(text) if not is_comment(line.lstrip('"')))
    return list(islice(filter(None, content), 40))


def _kind(text: str) -> str | None:
    head = _head(text)
    if not head:
        return None
    if any(words[:2] == ["s", "td"] and len(words) > 3 for words in head):
        return DECOMPOSITION
    code = re.sub(r"#.*", "", text[:100_000])
    if re.search(r"\b(min|max)imi[sz]e\s+\w+\s*:|\bdef\s+\w+\s*(\([\w\s,]*\)\s*)?:=", code):
        return PROBLEM
    tags = [words[0] for words in head]
    if re.match(r'\s*\{\s*"answer"', code) or (
        set(tags) <= {"s", "t", "a"} and any(words in (["a", "yes"], ["a", "no"]) for words in head)
    ):
        return _ANSWER
    if set(tags) <= {"s", "t", "l"} and tags.count("s") <= 1 and tags.count("t") <= 1:
        # 's t' alone is an edge.
        return None if any(words[1:2] in (["s"], ["t"]) for words in head) else SETS
    numbers = all(len(words) > 1 and natural(words[0]) is not None for words in head[1:] or head)
    if _is_dimacs(head) or "<graphml" in code or _is_graph6(text) or (numbers and tags[0] not in "stlb"):
        return GRAPH
    return None


def _is_p_line(words: list[str]) -> bool:
    if words[0] != "p" or len(words) < 3:
        return False
    return words[1] in _P_WORDS or (len(words) <= 4 and None not in map(natural, words[-2:]))


def _is_dimacs(head: list[list[str]]) -> bool:
    """Whether there is a 'p' line, or nothing but edge lines that lack it."""
    edges = [words[0] == "e" and len(words) > 2 and None not in map(natural, words[1:3]) for words in head]
    numbered = any(edges) or all(natural(words[0]) is not None for words in head[-1:])
    if any(_is_p_line(words) and (words[1] in _P_WORDS or numbered) for words in head):
        return True
    return 2 * sum(edges) > len(edges)


def _is_graph6(text: str) -> bool:
    codes = list(islice((line for _, line in lines(text) if not line.startswith(NO_CODE)), 40))
    if not codes:
        return False
    return bool(re.match(GRAPH6_HEADER, codes[0])) or (is_graph6_code(codes[0]) and are_words(codes))


def are_words(codes: list[str]) -> bool:
    """Whether they have only the characters of graph6 and sparse6."""
    return all(re.fullmatch(r"[:&;]?[?-~]+", code) for code in codes)


def is_graph6_code(line: str) -> bool:
    """Any word is made of its characters, but few have the length and end that their first letter demands."""
    if not re.fullmatch(r"[:&]?[?-~]+", line):
        return False
    if line[0] in ":&~":
        return True
    n = ord(line[0]) - 63
    pairs = n * (n - 1) // 2
    spare_bits = -pairs % 6  # They fill the last character, and are zero.
    return len(line) == 1 + (pairs + 5) // 6 and (ord(line[-1]) - 63) % 2**spare_bits == 0


def format_by_ending(place: str) -> str | None:
    return _ENDINGS.get(ending(place))


def ending(place: str) -> str:
    return re.sub(r"\.(gz|bz2|xz)$", "", place.lower()).rpartition(".")[2]
