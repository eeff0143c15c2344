"""Small files of each input kind, and the ways in which editors and spreadsheets save them again."""

import bz2
import gzip
import lzma
import unicodedata
import warnings
from contextlib import contextmanager

from msolreconf.base.errors import InputWarning
from msolreconf.graphs.formats import parse_graph

SAMPLES = {
    "g.col": "c Zürich\np edge 5 3\ne 1 2\ne 2 3\ne 3 4\n",
    "g.gr": "p tw 5 3\n1 2\n2 3\n3 4\n",
    "g.txt": "1 2\n2 3\n3 4\n",
    "g.csv": 'source,target,weight\nZürich,New York,1.5\nNew York,"Paris, Texas",2\n',
    "g.tsv": "Zürich\tNew York\nNew York\tOslo\n",
    "g.adjlist": "1 2 3\n2 3\n3\n4\n",
    "g.g6": "Dh?\n",
    "g.s6": ":Db\n",
    "g.graphml": (
        '<?xml version="1.0" encoding="UTF-8"?>\n<graphml>\n<graph edgedefault="undirected">\n'
        '<node id="Zürich"/>\n<node id="New York"/>\n<node id="Oslo"/>\n'
        '<edge source="Zürich" target="New York"/>\n</graph>\n</graphml>\n'
    ),
    "g.graph": "% für später\n4 3 11\n7 2 5\n7 1 5 3 6\n7 2 6 4 1\n7 3 1\n",
    "g.mtx": "%%MatrixMarket matrix coordinate real symmetric\n5 5 3\n2 1 0.5\n3 2 -1\n4 3 1e3\n",
    "g.mat": "0 1 0 0 0\n1 0 1 0 0\n0 1 0 1 0\n0 0 1 0 0\n0 0 0 0 0\n",
    "g.stp": "SECTION Graph\nNodes 5\nEdges 3\nE 1 2 9\nE 2 3 9\nE 3 4 9\nEND\nEOF\n",
    "out.g": "% sym unweighted\n% 3 5 5\n1 2\n2 3\n3 4\n",
    "g.net": '*Vertices 3\n1 "Zürich"\n2 "New York"\n3 Oslo\n*Edges\n1 2 0.5\n',
    "g.lgl": "# 1\n2 0.5\n3 4\n# 2\n3 1\n# 4\n",
    "g.gml": (
        'graph [\nnode [ id 0 label "Zürich" ]\nnode [ id 1 label "New York" ]\n'
        'node [ id 2 label "Oslo" ]\nedge [ source 0 target 1 ]\n]\n'
    ),
    "g.gexf": (
        '<gexf>\n<graph>\n<nodes>\n<node id="Zürich"/>\n<node id="New York"/>\n<node id="Oslo"/>\n</nodes>\n'
        '<edges>\n<edge source="Zürich" target="New York"/>\n</edges>\n</graph>\n</gexf>\n'
    ),
    "sets.dat": "c für später\ns 1 3\nt 2 4\nl Terminals 1 5\n",
    "g.td": "c für später\ns td 3 3 5\nb 1 1 2 3\nb 2 3 4\nb 3 5\n1 2\n2 3\n",
}

SAVINGS = {
    "utf-8": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big-endian": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text).encode(),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "crlf converted twice": lambda text: text.replace("\n", "\r\r\n").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "dos end mark": lambda text: (text + "\x1a").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \n")).encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "indented": lambda text: ("  " + text.replace("\n", "\n  ")).encode(),
    "non-breaking spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "zero-width spaces": lambda text: text.replace("\n", "\u200b\n").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode("utf-16")),
    "gzip twice": lambda text: gzip.compress(gzip.compress(text.encode())),
}


def content(graph):
    """A graph's vertices and edges by name, in no order."""
    names = graph.names
    return set(names), {frozenset((names[u], names[v])) for u, v in graph.edges()}


def having(*edges, isolated=()):
    """What `content` gives for these edges."""
    return {*isolated, *(end for edge in edges for end in edge)}, set(map(frozenset, edges))


@contextmanager
def noted():
    """Yields a list that holds the text of each InputWarning once the block has ended."""
    notes = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("error")
        warnings.simplefilter("always", InputWarning)
        yield notes
    notes.extend(str(warning.message) for warning in caught)


def read(text, name="g", **options):
    """The `content` of the graph in a text, and its warnings as one string."""
    with noted() as notes:
        graph = parse_graph(text, name, **options)
    return content(graph), " ".join(notes)
