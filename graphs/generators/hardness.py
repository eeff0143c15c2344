"""The paper's chain of reductions, from a space-bounded Turing machine down to six graph problems.

machine → 2-balanced Thue system → one-symbol rules → H-words → vertex cover → the other five
"""

from __future__ import annotations

from functools import cache
from itertools import combinations, pairwise, product
from typing import NamedTuple

from ...base.errors import InputError
from ..decomposition import TreeDecomposition
from ..graph import Graph
from .turing import BLANK, LEFT_END, RIGHT_END, Machine
from .words import HWords, Pair, Thue, Word

MAX_EDGES = 5_000_000
MAX_THUE_SYMBOLS = 2000


class Reduced(NamedTuple):
    """A reconfiguration question in which one change of a symbol takes two steps, or one token move."""

    graph: Graph
    decomposition: TreeDecomposition
    start: frozenset[int]
    target: frozenset[int]
    k: int


def thue_from_machine(machine: Machine, word: str) -> Thue:
    """A system in which the start reaches the target exactly if the machine accepts the word.

    A word is a configuration: the tape, the state written into the cell under the head, and one more blank so
    that the last cell has a right neighbour. Rules also run backwards, which does no harm: every
    configuration has at most one successor, and the target has none.
    """
    alphabet = machine.tape_alphabet(word)
    machine = machine.tidied(alphabet)
    numbers: dict[str | tuple[str, str], int] = {}

    def encode(*cells: str | tuple[str, str]) -> Word:
        return tuple(numbers.setdefault(cell, len(numbers)) for cell in cells)

    def pair(first: str | tuple[str, str], second: str | tuple[str, str]) -> Pair:
        a, b = encode(first, second)
        return a, b

    rules = []
    for ((q, a), (p, b, move)), c in product(machine.delta.items(), alphabet):
        if move == 0 and c != LEFT_END:
            rules.append((pair((q, a), c), pair((p, b), c)))
        elif move == 1 and a != RIGHT_END and c != LEFT_END:
            rules.append((pair((q, a), c), pair(b, (p, c))))
        elif move == -1 and a != LEFT_END and c != RIGHT_END:
            rules.append((pair(c, (q, a)), pair((p, c), b)))
    start = encode((machine.start, LEFT_END), *word, RIGHT_END, BLANK)
    target = encode((machine.accept, LEFT_END), *BLANK * len(word), RIGHT_END, BLANK)
    return Thue(len(numbers), rules, start, target)


def one_symbol_rules(system: Thue) -> Thue:
    """The same word problem with rules that change one symbol each, by way of new symbols X and Y."""
    size = system.size
    rules: list[tuple[Pair, Pair]] = []
    for (a1, a2), (b1, b2) in system.rules:
        if a1 == b1 or a2 == b2:
            rules.append(((a1, a2), (b1, b2)))
        else:
            x, y, size = size, size + 1, size + 2
            rules += pairwise([(a1, a2), (x, a2), (x, y), (b1, y), (b1, b2)])
    return Thue(size, rules, system.start, system.target)


def h_words_from_thue(system: Thue) -> HWords:
    """The same question on H-words, for a system whose rules change one symbol each.

    ψ(w) lists the overlapping pairs of w between two end markers. A pair may give way to the special symbol
    x_i of a rule that applies to it, and only then can the pair beside it change. The paper's list of H's
    edges does not admit ψ(w): the outer symbols of adjacent pairs must also range over the blank.
    """
    if any(a1 != b1 and a2 != b2 for (a1, a2), (b1, b2) in system.rules):
        raise InputError("every rule must leave one of its two symbols as it is")
    if system.size > MAX_THUE_SYMBOLS:
        raise InputError(f"the Thue system has {system.size:,} symbols; the limit is {MAX_THUE_SYMBOLS:,}")
    blank, base = system.size, system.size + 1
    left_end, right_end, first_x = base * base, base * base + 1, base * base + 2

    @cache
    def pairs_from(a: int) -> frozenset[int]:
        return frozenset(range(a * base, (a + 1) * base))

    def psi(word: Word) -> Word:
        return left_end, *(a * base + b for a, b in pairwise((blank, *word, blank))), right_end

    # What may follow a pair depends on its second symbol alone.
    after = [
        pairs_from(b) | {first_x + i for i, ((a1, _), (b1, _)) in enumerate(system.rules) if b in (a1, b1)}
        for b in range(blank)
    ]
    after.append(frozenset({right_end}))
    follows = [*after * base, pairs_from(blank) - {blank * base + blank}, frozenset[int]()]
    follows += [pairs_from(a2) | pairs_from(b2) for (_, a2), (_, b2) in system.rules]
    allowed = [range(len(follows))] * (len(system.start) + 3)
    return HWords(follows, allowed, psi(system.start), psi(system.target))


def vertex_cover(words: HWords) -> Reduced:
    """A clique for each position, of which a smallest cover leaves out just the symbol that stands there."""
    sizes = [len(symbols) for symbols in words.allowed]
    if sum(a * a // 2 for a in sizes) + sum(a * b for a, b in pairwise(sizes)) > MAX_EDGES:
        raise InputError(f"the graph could have more than {MAX_EDGES:,} edges; choose a smaller source")
    columns: list[dict[int, int]] = []
    n = 0
    for symbols in words.allowed:
        columns.append({a: n + i for i, a in enumerate(symbols)})
        n += len(symbols)
    edges = [edge for column in columns for edge in combinations(column.values(), 2)]
    for here, there in pairwise(columns):
        edges += [(here[a], there[b]) for a, b in product(here, there) if b not in words.follows[a]]
    bags = [(*here.values(), *there.values()) for here, there in pairwise(columns)] or [tuple(range(n))]

    def cover(word: Word) -> frozenset[int]:
        return frozenset(range(n)) - {column[a] for column, a in zip(columns, word, strict=True)}

    decomposition = TreeDecomposition(bags, list(pairwise(range(len(bags)))))
    k = n - len(columns) + 1
    return Reduced(Graph.from_edges(n, edges), decomposition, cover(words.start), cover(words.target), k)


def with_triangles(cover: Reduced) -> Reduced:
    """From vertex cover to feedback vertex set and odd cycle transversal: each edge becomes a triangle.

    A triangle's new corner can always be traded for an old one, so distances stay as they were.
    """
    bags, tree = list(cover.decomposition.bags), list(cover.decomposition.edges)
    homes: list[set[int]] = [set() for _ in range(cover.graph.n)]
    for i, bag in enumerate(bags):
        for v in bag:
            homes[v].add(i)
    edges = []
    for corner, (u, v) in enumerate(cover.graph.edges(), cover.graph.n):
        edges += [(u, v), (u, corner), (v, corner)]
        tree.append((min(homes[u] & homes[v]), len(bags)))
        bags.append((u, v, corner))
    graph = Graph.from_edges(cover.graph.n + cover.graph.m, edges)
    return cover._replace(graph=graph, decomposition=TreeDecomposition(bags, tree))


def dual(question: Reduced) -> Reduced:
    """From a minimisation problem to the maximisation problem of its complements."""
    everything = frozenset(range(question.graph.n))
    start, target = everything - question.start, everything - question.target
    return question._replace(start=start, target=target, k=question.graph.n - question.k)


def reduce_h_words(words: HWords, *, cycles: bool, maximize: bool) -> Reduced:
    """The question, for one of the paper's six problems, whose distance is twice that of the H-words.

    With `cycles` it is for feedback vertex set and odd cycle transversal alike, and otherwise for vertex
    cover. With `maximize` it is for the problem of their complements.
    """
    question = with_triangles(vertex_cover(words)) if cycles else vertex_cover(words)
    return dual(question) if maximize else question
