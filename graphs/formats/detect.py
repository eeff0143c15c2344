"""Telling from its first lines what a file is, also when it is not what was asked for."""

from __future__ import annotations

import re
from itertools import islice

from ...base.errors import InputError, warn
from .lines import COMMENT_MARKS, fields, is_comment, lines, natural

GRAPH = "a graph"
SETS = "start and target sets (.dat)"
DECOMPOSITION = "a tree decomposition (.td)"
PROBLEM = "a problem (.msol)"
_ANSWER = "an answer"
_ORDER = "the order of the files is PROBLEM GRAPH SETS, and a decomposition goes after --td"

GRAPH6_HEADER = r">>(di)?(graph|sparse)6<<\s*"
_BY_ENDING = {"adjlist": "adjlist", **dict.fromkeys(["g6", "s6", "graph6", "sparse6"], "graph6")}
"""The two formats whose content does not always tell."""
_P_WORDS = {"edge", "edges", "col", "tw", "td", "ds", "vc", "ocr", "sp", "cnf", "hs"}
# Most of these would pass for an edge list, with a wrong graph as the result.
_FOREIGN = (
    (r"%%MatrixMarket", "Matrix Market"),
    (r"^\*(vertices|network)\b", "Pajek"),
    (r"^(strict\s+)?(di)?graph\b[^\n{]*\s*\{(?!['}])", "Graphviz DOT"),
    (r"^graph\s*\[", "GML"),
    (r"^<gexf\b", "GEXF"),
    (r"^LEDA\.GRAPH", "LEDA"),
    (r"^dl[ ,]+n\s*=", "UCINET DL"),
    (r"""\A\s*(\{\s*(["{]|('[^'\n]*'|[0-9]+):)|(\w+\()?\[\s*[\[{(\]])""", "JSON or Python"),
    (r"\A\s*<(!doctype html|html)", "HTML"),
)


def guess_format(text: str, place: str) -> str:
    """The name of the reader for a graph file."""
    head = _head(text)
    if head and _is_p_line(head[0]):
        return "dimacs"
    if "<graphml" in text[:20_000].lower() or ":graphml" in text[:20_000]:
        return "graphml"
    refuse_swapped(text, place, GRAPH)
    for pattern, name in _FOREIGN:
        if re.search(pattern, text[:5000], re.IGNORECASE | re.MULTILINE):
            raise InputError(
                f"{place}: this looks like {name}, which is not read; "
                "convert it to DIMACS, an edge list, CSV, GraphML or graph6"
            )
    if text.lstrip().startswith("<?xml"):
        return "graphml"
    if format_by_ending(place) == "adjlist":
        return "adjlist"
    if _is_dimacs(head):
        return "dimacs"
    if format_by_ending(place) == "graph6" or _is_graph6(text):
        return "graph6"
    if _ending(place) in ("gr", "col", "clq", "dimacs"):
        warn(
            f"{place}: there is no 'p' line, so this is read as an edge list, which has no isolated vertices"
        )
    return "csv"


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
    first = next((line for _, line in lines(text) if not line.startswith(COMMENT_MARKS)), "")
    if first.startswith((">>graph6<<", ">>sparse6<<", ">>digraph6<<")):
        return True
    return is_graph6_code(first) and all(
        re.fullmatch(r"[:&;]?[?-~]+|#.*", line) for _, line in islice(lines(text), 40)
    )


def is_graph6_code(line: str) -> bool:
    """Any word is made of its characters, but few have the length that their first letter demands."""
    if not re.fullmatch(r"[:&]?[?-~]+", line):
        return False
    n = ord(line[0]) - 63
    return line[0] in ":&~" or len(line) == 1 + (n * (n - 1) // 2 + 5) // 6


def format_by_ending(place: str) -> str | None:
    return _BY_ENDING.get(_ending(place))


def _ending(place: str) -> str:
    return re.sub(r"\.(gz|bz2|xz)$", "", place.lower()).rpartition(".")[2]
