"""What a picture shows, whatever draws it: a part of the graph, placed, and the words about it."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Sequence
from itertools import chain, islice, zip_longest
from typing import NamedTuple

from msolreconf.base.errors import counted
from msolreconf.graphs.graph import Graph
from msolreconf.picture.layout import ASPECT, layout
from msolreconf.solvers.question import Answer, Instance, Question
from msolreconf.solvers.question.rules import Rule
from msolreconf.solvers.question.steps import AnyStep, Step

_EDGES_PER_VERTEX = 12

Edge = tuple[int, int]


class Label(NamedTuple):
    name: str
    of_edges: bool
    holders: frozenset[int | Edge]


class Scene:
    """A part of the user's graph. `points` has the place of each drawn vertex, by its number in that graph.

    An element is what the problem's sets hold: a vertex or an edge, numbered as in those sets.

    `room` vertices are easy to take in, and `most` can be drawn at all. A graph that is not much larger
    than that, or than its touched part, is drawn whole; of another, the touched elements' surroundings.
    """

    def __init__(
        self,
        instance: Instance,
        touched: Iterable[int],
        members: Iterable[int],
        room: int,
        most: int,
        aspect: float = ASPECT,
    ) -> None:
        """If no element is touched, the first few `members` of the set that is shown take their place."""
        lowered, problem = instance.graph, instance.problem
        graph = self.graph = lowered.plain
        self.of_edges, self.aspect, self._lowered = lowered.of_edges, aspect, lowered
        self.labels = [
            Label(name, name in problem.syntax.edge_sets, frozenset(map(lowered.stands_for, holders)))
            for name, holders in instance.labels.items()
            if name in problem.labels
        ]
        self.touched = dict.fromkeys(touched)
        members = list(members)
        centres = self._vertices_of(self.touched, most) or self._vertices_of(members, room // 8) or [0]
        room = min(max(room, 3 * len(centres)), most)
        whole = graph.n <= min(2 * room, most)
        vertices = range(graph.n) if whole else _surroundings(graph, centres, room)
        position = {v: at for at, v in enumerate(vertices)}
        edges = [(u, v) for u in vertices for v in graph.adj[u] if u < v and v in position]
        held = {lowered.stands_for(e): e for e in chain(self.touched, members)} if self.of_edges else {}
        marked = chain(held, *(label.holders for label in self.labels if label.of_edges))
        self.edges = _thinned(edges, marked, _EDGES_PER_VERTEX * most)
        self.thinned = len(self.edges) < len(edges)
        """Whether there were too many edges among the drawn vertices to draw them all."""
        adj: list[list[int]] = [[] for _ in vertices]
        for u, v in self.edges:
            adj[position[u]].append(position[v])
            adj[position[v]].append(position[u])
        self.points = dict(zip(vertices, layout(adj, aspect), strict=True))
        self.rim = {v for v in vertices if not all(u in position for u in graph.adj[v])}
        """The drawn vertices with a neighbour that is not drawn."""
        self.elements: dict[int | Edge, int] = (
            {edge: held[edge] for edge in self.edges if edge in held}
            if self.of_edges
            else {v: v for v in vertices}
        )
        """The element of each drawn vertex, or of each drawn edge that some set holds, in the order drawn."""
        self.places = {element: self.middle(part) for part, element in self.elements.items()}

    def _vertices_of(self, elements: Iterable[int], most: int) -> list[int]:
        """Those of as many elements as fit, from the first on."""
        found: dict[int, None] = {}
        for element in elements:
            fresh = [v for v in _ends(self._lowered.stands_for(element)) if v not in found]
            if len(found) + len(fresh) > most:
                break
            found.update(dict.fromkeys(fresh))
        return list(found)

    def middle(self, part: int | Edge) -> complex:
        ends = _ends(part)
        return sum(self.points[v] for v in ends) / len(ends)

    def name(self, element: int, longest: int = 500) -> str:
        return printable(self._lowered.names[element], longest)

    def vertex_name(self, v: int, longest: int = 500) -> str:
        return printable(self.graph.names[v], longest)

    def part_name(self, part: int | Edge) -> str:
        element = self._lowered.element(part)
        assert element is not None
        return self.name(element)

    def labels_of(self, part: int | Edge) -> dict[int, str]:
        """The number and the name of each label that a vertex or an edge has."""
        return {at: label.name for at, label in enumerate(self.labels) if part in label.holders}

    def moves(self, step: AnyStep) -> list[Step]:
        """A step, token by token. Tokens are alike, so each is shown going to the nearest place left."""
        places = self.places
        removed = sorted(step.removed, key=lambda element: element not in places)
        free = {element: places[element] for element in step.added if element in places}
        added = []
        for origin in (places[element] for element in removed[: len(free)] if element in places):
            added.append(min((abs(point - origin), element) for element, point in free.items())[1])
            del free[added[-1]]
        added += [*free, *(element for element in step.added if element not in places)]
        return [Step(*move) for move in zip_longest(removed, added)]

    def omissions(self) -> str:
        """What is not drawn, in words."""
        notes = []
        if len(self.points) < self.graph.n:
            drawn, total = sum(element in self.places for element in self.touched), len(self.touched)
            which = "the" if drawn == total else f"{'' if self.of_edges else 'the first '}{drawn:,} of the"
            what = f"{which} {total:,}"
            if self.of_edges:
                what = f"the ends of {which} {counted(total, 'edge')}"
            around = f": {what} that change{'s' * (total == 1)}, and their surroundings" * bool(drawn)
            notes.append(f"Drawn are {len(self.points):,} of {self.graph.n:,} vertices{around}.")
        if self.thinned:
            notes.append("Some edges are left out.")
        return " ".join(notes)


def sequence_scene(question: Question, steps: Iterable[AnyStep], room: int, most: int) -> Scene:
    changed = (element for step in dict.fromkeys(steps) for element in (*step.removed, *step.added))
    return Scene(question, chain(changed, sorted(question.difference)), sorted(question.start), room, most)


def _ends(part: int | Edge) -> tuple[int, ...]:
    return (part,) if isinstance(part, int) else part


def _thinned(edges: list[Edge], marked: Iterable[int | Edge], most: int) -> list[Edge]:
    """At most so many of the edges: first the marked ones, and then an even choice of the others."""
    if len(edges) <= most:
        return edges
    there = set(edges)
    kept = set(islice((edge for edge in dict.fromkeys(marked) if edge in there), most))
    others = [edge for edge in edges if edge not in kept]
    if len(kept) < most:
        kept.update(others[:: 1 + len(others) // (most - len(kept))])
    return [edge for edge in edges if edge in kept]


def _surroundings(graph: Graph, centres: Sequence[int], room: int) -> list[int]:
    """Rings round the centres, until `room` is full. Vertices take turns, so a hub crowds out nobody."""
    chosen = dict.fromkeys(centres)
    ring = list(centres)
    while ring:
        turns = [iter(graph.adj[v]) for v in ring]
        ring = []
        while turns:
            waiting, turns = turns, []
            for neighbours in waiting:
                if len(chosen) >= room:
                    return list(chosen)
                v = next((v for v in neighbours if v not in chosen), None)
                if v is not None:
                    chosen[v] = None
                    ring.append(v)
                    turns.append(neighbours)
    return list(chosen)


def printable(name: Hashable, longest: int = 500) -> str:
    """A name on one line, with escapes for control characters, and cut short if it is too long."""
    text = "".join(
        c if c.isprintable() or c == "\u200d" else ascii(c)[1:-1] for c in str(name)[: longest + 1]
    )
    return text if len(text) <= longest else text[: longest - 1] + "…"


def title(instance: Instance) -> str:
    return printable(os.path.basename(instance.problem.name).removesuffix(".msol").strip("<>"))


def outcome(question: Question, answer: Answer) -> str:
    """What follows the verdict."""
    if answer.steps is None:
        known = answer.verdict == "unknown" and answer.bound > 1 and not question.exactly
        facts = [answer.reason, f"no sequence of up to {counted(answer.bound - 1, 'step')}" * known]
        return printable("; ".join(filter(None, facts)))
    if not answer.steps:
        return "the start is the target"
    return counted(len(answer.steps), "step") + ", a shortest sequence" * (
        answer.shortest and not question.exactly
    )


def instance_terms(instance: Instance, rule: Rule) -> list[str]:
    """The graph's size, the rule and k, in words."""
    graph = instance.graph.plain
    words = [f"{counted(graph.n, 'vertex', 'vertices')}, {counted(graph.m, 'edge')}"]
    words += [*["sets of edges"] * instance.graph.of_edges, rule.full_name]
    if instance.k is not None:
        words.append(f"size at {'least' if instance.problem.maximize else 'most'} {instance.k:,}")
    return words


def terms(question: Question) -> list[str]:
    """The question's conditions, in words."""
    words = instance_terms(question, question.rule)
    if question.max_steps is not None:
        words.append(f"{'exactly' if question.exactly else 'at most'} {counted(question.max_steps, 'step')}")
    if question.sigma:
        words.append(f"signs {printable(question.sigma, 60)}")
    return words
