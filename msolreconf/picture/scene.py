"""What a picture shows, whatever draws it: a part of the graph, placed, and the words about it."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Sequence
from itertools import chain, islice

from msolreconf.base.errors import counted
from msolreconf.graphs.graph import Graph
from msolreconf.picture.layout import ASPECT, layout
from msolreconf.solvers.question import Answer, Instance, Question
from msolreconf.solvers.question.rules import Rule
from msolreconf.solvers.question.steps import Step

_EDGES_PER_VERTEX = 12


class Scene:
    """`points` has the place of each vertex that is drawn. Vertices keep the graph's numbers.

    `room` vertices are easy to take in, and `most` can be drawn at all. A graph that is not much larger
    than that, or than its touched part, is drawn whole; of another, the touched vertices' surroundings.
    """

    def __init__(
        self,
        graph: Graph,
        touched: Iterable[int],
        members: Iterable[int],
        room: int,
        most: int,
        aspect: float = ASPECT,
    ) -> None:
        """If no vertex is touched, the first few `members` of the set that is shown take their place."""
        self.graph, self.aspect = graph, aspect
        self.touched = dict.fromkeys(touched)
        centres = list(islice(self.touched, most)) or list(islice(members, room // 8)) or [0]
        room = min(max(room, 3 * len(centres)), most)
        whole = graph.n <= min(2 * room, most)
        vertices = range(graph.n) if whole else _surroundings(graph, centres, room)
        position = {v: at for at, v in enumerate(vertices)}
        edges = [(u, v) for u in vertices for v in graph.adj[u] if u < v and v in position]
        stride = 1 + len(edges) // (_EDGES_PER_VERTEX * most)
        self.edges = edges[::stride]
        self.thinned = stride > 1
        """Whether there were too many edges among the drawn vertices to draw them all."""
        adj: list[list[int]] = [[] for _ in vertices]
        for u, v in self.edges:
            adj[position[u]].append(position[v])
            adj[position[v]].append(position[u])
        self.points = dict(zip(vertices, layout(adj, aspect), strict=True))
        self.rim = {v for v in vertices if not all(u in position for u in graph.adj[v])}
        """The drawn vertices with a neighbour that is not drawn."""

    def name(self, v: int, longest: int = 500) -> str:
        return printable(self.graph.names[v], longest)

    def omissions(self) -> str:
        """What is not drawn, in words."""
        notes = []
        if len(self.points) < self.graph.n:
            centres = sum(v in self.points for v in self.touched)
            which = "the" if centres == len(self.touched) else f"the first {centres:,} of the"
            around = f": {which} {len(self.touched):,} that change, and their surroundings" * bool(centres)
            notes.append(f"Drawn are {len(self.points):,} of {self.graph.n:,} vertices{around}.")
        if self.thinned:
            notes.append("Some edges are left out.")
        return " ".join(notes)


def sequence_scene(question: Question, steps: Iterable[Step], room: int, most: int) -> Scene:
    touched = chain((v for step in steps for v in step if v is not None), sorted(question.difference))
    return Scene(question.graph, touched, sorted(question.start), room, most)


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
    graph = instance.graph
    words = [f"{counted(graph.n, 'vertex', 'vertices')}, {counted(graph.m, 'edge')}", rule.full_name]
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
