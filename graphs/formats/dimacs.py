"""DIMACS in its dialects, and PACE .gr, which is DIMACS without the 'e'."""

from __future__ import annotations

import re
from array import array

from ...base.errors import InputError, counted, warn
from ..building import read_as, simple_graph
from ..graph import FileGraph, Graph
from ..input_size import check_vertices
from ..weights import any_weight
from .lines import blocks, fields, is_comment, lines, natural, plain_numbers, shown
from .names import quote_name
from .numbered import edge_numbers, vertex_number

_PLAIN_EDGES = re.compile(r"(?:(?:e )?[1-9][0-9]{0,8}+[ \t][1-9][0-9]{0,8}+ ?\n)++")
_P_LINE = "'p edge N M' for N vertices and M edges"
_NOT_GRAPHS = {"cnf": "a CNF formula", "wcnf": "a CNF formula", "hs": "a hypergraph", "htd": "a hypergraph"}


def parse_dimacs(text: str, place: str) -> Graph:
    reader = _Reader(place)
    for number, block in blocks(text):
        if not block.isspace():
            reader.block(number, block)
    return reader.graph()


class _Reader:
    """What the lines so far have said. `n` is negative until the 'p' line.

    `in_cells` says that a spreadsheet saved that line. `notes` has each warning with its first line.
    `set_lines` are the start, the target and the labels, which ddreconf takes in the graph's file.
    """

    def __init__(self, place: str) -> None:
        self.place = place
        self.n = -1
        self.m: int | None = None
        self.p_line = 0
        self.in_cells = self.is_pace = self.has_weights = False
        self.ends = array("i")
        self.notes: dict[str, int] = {}
        self.set_lines: list[tuple[int, str]] = []

    def block(self, number: int, block: str) -> None:
        """Read whole lines: runs of plain edges at one go, and the others singly."""
        at = 0
        while at < len(block):
            run = _PLAIN_EDGES.match(block, at)
            if run:
                piece = run[0]
                ends = [v - 1 for v in plain_numbers(piece.replace("e ", ""))]
                plain = max(ends) < self.n
                if plain:
                    self.ends.fromlist(ends)
            else:
                piece, plain = block[at : block.find("\n", at) + 1 or None], False
            if not plain:
                for line_number, line in lines(piece, number):
                    self.line(line_number, line)
            at += len(piece)
            number += piece.count("\n")

    def line(self, number: int, line: str) -> None:
        if line[0] == "c" or is_comment(line.lstrip('"')):
            return
        line = line.partition("#")[0]
        words = fields(line)
        if not words:
            return
        here, tag = f"{self.place}:{number}", words[0].lower()
        if tag == "p":
            self.header(here, words[1:])
            self.p_line, self.in_cells = number, "," in line or ";" in line
        elif self.n < 0:
            if len(tag) == 1 or not tag[0].isalpha():
                raise InputError(f"{here}: the line {_P_LINE} must come before {shown(line)}")
            self.notes.setdefault("skipped the text above the 'p' line", number)
        elif tag in ("e", "a"):
            if len(words) > 3 and not self.in_cells:
                words = line.split()  # Commas now belong to numbers: 'e 1,200 7' is no edge from 1 to 200.
            self.edge(here, line, words[1:], weighted=True)
            if tag == "a":
                self.notes.setdefault("arcs are read as undirected edges", number)
        elif not tag[0].isalpha():
            self.edge(here, line, words, weighted=False)
        elif tag == "n" and len(words) > 1:
            vertex_number(words[1], self.n, here)
            self.has_weights = self.has_weights or any_weight(words[2:3])
            self.notes.setdefault("vertex weights ('n' lines) are ignored", number)
        elif tag in ("s", "t", "l"):
            self.set_lines.append((number, line))
        elif tag not in ("d", "v", "x"):  # These describe how the graph was made.
            raise InputError(f"{here}: expected an edge 'e U V' or a comment 'c ...', not {shown(line)}")

    def header(self, here: str, words: list[str]) -> None:
        if self.p_line:
            raise InputError(f"{here}: a second 'p' line; the first is line {self.p_line}")
        if words and words[0][0].isalpha():
            if words[0].lower() in _NOT_GRAPHS:
                raise InputError(f"{here}: this is {_NOT_GRAPHS[words[0].lower()]}, not a graph")
            self.is_pace = words[0].lower() in ("tw", "ds", "td", "tdp")
            words = words[1:]
        counts = [count for count in map(natural, words) if count is not None]
        if len(counts) != len(words) or len(counts) not in (1, 2):
            raise InputError(f"{here}: expected {_P_LINE}, with two whole numbers")
        check_vertices(counts[0], here)
        self.n, self.m = counts[0], counts[1] if len(counts) == 2 else None

    def edge(self, here: str, line: str, words: list[str], *, weighted: bool) -> None:
        self.ends.extend(edge_numbers(words, (self.n, self.n), here))
        if len(words) > 2 and not (weighted and re.fullmatch(r"[-+.,\deE]+", " ".join(words[2:]))):
            raise InputError(f"{here}: an edge has two ends, but {shown(line)} goes on")
        self.has_weights = self.has_weights or any_weight(words[2:])

    def graph(self) -> Graph:
        if self.n < 0:
            raise InputError(f"{self.place}: the line {_P_LINE} is missing")
        for note, number in self.notes.items():
            warn(f"{self.place}:{number}: {note}")
        graph = simple_graph(range(1, self.n + 1), self.ends, self.place, self.has_weights)
        graph = read_as("PACE" if self.is_pace else "DIMACS", graph)
        listed = len(self.ends) // 2
        if self.m is not None and self.m not in (listed, graph.m):
            warn(
                f"{self.place}:{self.p_line}: declares {counted(self.m, 'edge')}, "
                f"but the file lists {listed:,}" + "; is it complete?" * (listed < self.m)
            )
        return FileGraph(graph, set_lines=self.set_lines, ends=self.ends) if self.set_lines else graph


def format_dimacs(graph: Graph) -> str:
    """DIMACS text. Like every writer here it numbers the vertices from 1; comments give any other names."""
    out = [f"c vertex {v} is {quote_name(name)}\n" for v, name in enumerate(graph.names, 1) if name != v]
    out.append(f"p edge {graph.n} {graph.m}\n")
    out.extend(f"e {u + 1} {v + 1}\n" for u, v in graph.edges())
    return "".join(out)
