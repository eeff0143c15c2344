"""Whether a step keeps a subgraph connected, acyclic or bipartite, without a pass over all of it."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence

from ....base.memo import Memo
from ....compiler.formula import Induced, in_set_term
from ....compiler.obstacles import Obstacle
from ...question import Question

_TURN = 16
"""A region grows from so many vertices before the next has its turn."""
_Culprits = list[int]
"""Every subgraph that agrees with this one on these vertices lacks the shape."""


class ShapeTracker:
    """A subgraph that has to stay connected, acyclic or bipartite while the set `members` changes."""

    def __init__(self, formula: Induced, question: Question, members: set[int]) -> None:
        self.shape = formula.shape
        self._adj = formula.host(question.graph).adj
        self._members = members
        self._formula, self._labels = formula.members, question.labels
        self._verdicts: dict[int, tuple[bool, bool]] = {}
        """Whether a vertex is in the subgraph when it is out of X, and when it is in X."""
        self._inside: Memo[int, bool] = Memo(
            lambda v: (self._unlabelled or self._either_way(v))[v in members]
        )
        self._has = self._inside.__getitem__
        self._anchor: int | None = None
        """A vertex that was lately in the subgraph."""
        self._unlabelled: tuple[bool, bool] | None = None
        if not formula.members.free & question.labels.keys():
            self._unlabelled = self._either_way(0)

    def forget(self, flipped: Iterable[int]) -> None:
        """To be told of each vertex that goes in or out of `members`."""
        for v in flipped:
            self._inside.pop(v, None)

    def obstacle_after(self, flipped: Sequence[int]) -> Obstacle | None:
        """None if the subgraph, which had the shape before these vertices went in or out, still has it."""
        culprits = self._culprits([v for v in flipped if len(set(self._either_way(v))) == 2])
        return None if culprits is None else Obstacle.within(self._members, culprits)

    def _culprits(self, changed: list[int]) -> _Culprits | None:
        gained = [v for v in changed if self._has(v)]
        if self.shape != "connected":
            # Both shapes survive deletions, so a new cycle runs through a new vertex.
            return next(filter(None, (self._cycle(v, gained[i:]) for i, v in enumerate(gained))), None)
        if len(gained) == len(changed):
            return self._stray(gained)
        # Each piece of what is left of the old subgraph lies next to a lost vertex.
        seeds = {w for v in changed if v not in gained for w in self._adj[v] if self._has(w)}
        return self._cut([*seeds.difference(gained), *gained])

    def _either_way(self, v: int) -> tuple[bool, bool]:
        verdicts = self._unlabelled or self._verdicts.get(v)
        if verdicts is None:
            labelled = {name: v in members for name, members in self._labels.items()}
            outside = in_set_term(self._formula, lambda name: labelled.get(name, False))
            inside = in_set_term(self._formula, lambda name: labelled.get(name, True))
            verdicts = self._verdicts[v] = outside, inside
        return verdicts

    def _stray(self, gained: list[int]) -> _Culprits | None:
        """What keeps new vertices from the old subgraph, which is whole."""

        def is_old(v: int) -> bool:
            return self._has(v) and v not in gained

        if all(any(map(is_old, self._adj[v])) for v in gained):
            return None
        if self._anchor is None or not is_old(self._anchor):
            self._anchor = next(filter(is_old, range(len(self._adj))), None)
        return self._cut(gained if self._anchor is None else [*gained, self._anchor])

    # Both searches below grow a region from each seed in turns, merging regions that touch. They end when one
    # region is left, so they cost what the smaller pieces cost, however large the largest is.

    def _cut(self, seeds: list[int]) -> _Culprits | None:
        has, adj = self._has, self._adj
        region = {v: i for i, v in enumerate(seeds)}
        leader = list(range(len(seeds)))
        queues = {i: deque([v]) for i, v in enumerate(seeds)}
        while len(queues) > 1:
            for i in list(queues):
                queue = queues.get(i)
                if queue is None or len(queues) == 1:
                    continue
                if not queue:
                    rim = {w for v, j in region.items() if leader[j] == i for w in adj[v] if w not in region}
                    # The first seeds are old members, which make the culprits hold for other steps too.
                    sides = [one == i for one in leader]
                    return [seeds[sides.index(True)], seeds[sides.index(False)], *rim]
                for _ in range(min(len(queue), _TURN)):
                    for w in adj[queue.popleft()]:
                        if w not in region:
                            if has(w):
                                region[w] = i
                                queue.append(w)
                        elif (j := leader[region[w]]) != i:
                            queue += queues.pop(j)
                            leader = [i if k == j else k for k in leader]
        return None

    def _cycle(self, centre: int, absent: list[int]) -> _Culprits | None:
        """A cycle through `centre`. For bipartite an odd one: its neighbours must all get one colour."""
        has, adj, forest = self._has, self._adj, self.shape == "acyclic"
        seeds = [w for w in adj[centre] if has(w) and w not in absent]
        mark = {v: (i, False) for i, v in enumerate(seeds)}
        leader = list(range(len(seeds)))
        queues = {i: deque([v]) for i, v in enumerate(seeds)}
        while len(queues) > 1:
            for i in list(queues):
                queue = queues.get(i)
                if not queue:
                    queues.pop(i, None)
                    continue
                v = queue.popleft()
                colour = not mark[v][1]
                for w in adj[v]:
                    if w not in mark:
                        if has(w) and w not in absent:
                            mark[w] = i, colour
                            queue.append(w)
                    elif (j := leader[mark[w][0]]) != i:
                        if forest or mark[w][1] != colour:
                            return [centre, *mark]
                        queue += queues.pop(j)
                        leader = [i if k == j else k for k in leader]
        return None
