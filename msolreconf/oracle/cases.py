"""The oracle's questions, one for each number."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations
from random import Random
from typing import NamedTuple

from msolreconf.base.errors import InputError
from msolreconf.base.records import replace
from msolreconf.graphs.decomposition import TreeDecomposition
from msolreconf.graphs.generators.random_graphs import planar_graph
from msolreconf.graphs.graph import Graph
from msolreconf.oracle.aims import Ends, Site
from msolreconf.oracle.hosts import carried, instance_on, label_range, users_labels
from msolreconf.oracle.plan import MAX_VERTICES, Plan
from msolreconf.oracle.small_graphs import draw_graph, eliminate
from msolreconf.oracle.truth import SolutionSpace, Solved
from msolreconf.solvers.lowering.edges import graph_for
from msolreconf.solvers.question import Instance, Question

FULL_SIZE_FROM = 4 * MAX_VERTICES
"""Cases before this number may be held to smaller graphs."""

# For all the graphs of one case, in the unit of `Effort`.
_CASE_EFFORT = 600_000
# With fewer vertices or steps than this, the rarest detours have no room.
_ROOM_TO_TANGLE = 9


class _Aim(NamedTuple):
    ends: Callable[[Site], Ends | None]
    spare: tuple[int, ...]
    """The choices for ℓ less the distance."""
    greedy: bool = True
    """If not, vertices are eliminated in a random order, and a bag holds parts that are far apart."""


class _Hit(NamedTuple):
    instance: Instance
    space: SolutionSpace
    ends: Ends


_ENOUGH = 0, 0, 0, 1, 2
_AIMS = [
    _Aim(Site.near, (-1, 0, 0, 1, 2)),
    _Aim(Site.anywhere, (0,)),
    _Aim(Site.k_short, _ENOUGH),
    _Aim(Site.detour, (0,)),
    _Aim(Site.anywhere, (-1,)),
    _Aim(Site.k_enough, _ENOUGH),
    _Aim(Site.frozen, _ENOUGH),
    _Aim(Site.detour, (-1, -1, -2)),
    _Aim(Site.anywhere, (1, 1, 2, 3)),
    _Aim(Site.unreachable, _ENOUGH),
    _Aim(Site.detour, (0, 1, 2)),
    _Aim(Site.two_moves, (-2, -1, -1, -1, 0)),
    _Aim(Site.long_detour, (0, 0, 0, 1, -1)),
    _Aim(Site.back_and_forth, (0,)),
]
# After the first round, these take the turns of `anywhere`, but only up to FULL_SIZE_FROM. `generate small`
# draws on the cases from there on, and a seed must keep giving it the same files.
_EARLY_AIMS = [
    _Aim(Site.round_trip, (0, 0, 0, 2)),
    _Aim(Site.double_detour, (0,)),
    _Aim(Site.detour, (0, -1), greedy=False),
    _Aim(Site.loose_k, _ENOUGH),
    _Aim(Site.round_trip, (0, 0, 0, 2)),
    _Aim(Site.two_moves, (-2, -1, 0), greedy=False),
]


def _aim_of(plan: Plan, number: int) -> _Aim:
    idle = [] if plan.with_k and not plan.rule.swaps else [Site.k_short, Site.k_enough, Site.loose_k]
    idle += [] if plan.lengths in ("exactly", "sigma") else [Site.round_trip]
    usual, early = ([aim for aim in aims if aim.ends not in idle] for aims in (_AIMS, _EARLY_AIMS))
    given_up = [n for n in range(len(usual), FULL_SIZE_FROM) if usual[n % len(usual)].ends is Site.anywhere]
    return early[given_up.index(number) % len(early)] if number in given_up else usual[number % len(usual)]


def make_case(plan: Plan, number: int) -> Solved:
    """Aims take turns. The first cases are on small graphs."""
    rng = Random(f"{plan.seed}/{number}")
    aim = _aim_of(plan, number)
    most = min(plan.vertices, 1 + number * 2 if aim.ends is Site.near else 6 + number // 4)
    hit = None
    if aim.ends in (Site.back_and_forth, Site.long_detour):
        if min(plan.members(most), plan.reach) < _ROOM_TO_TANGLE:
            aim = aim._replace(ends=Site.detour)
        elif aim.ends is Site.back_and_forth:
            least = next(n for n in range(most + 1) if plan.members(n) >= _ROOM_TO_TANGLE)
            hit = _climb(plan, rng.randint(least, most), rng)
            aim = aim._replace(ends=Site.detour)
    hit = hit or _draw(plan, aim, most, rng)
    return hit.space.solve(_question(plan, hit, rng.choice(aim.spare), rng))


def _patience(plan: Plan, n: int) -> int:
    """How many graphs of this size one case may try."""
    return max(6, min(30, _CASE_EFFORT // plan.effort(max(1, plan.members(n)))))


def _draw(plan: Plan, aim: _Aim, most: int, rng: Random) -> _Hit:
    """Try random graphs until the aim hits. If it never does, settle for ends that are far apart."""
    least = 1 if aim.ends is Site.near else min(most, max(4, most // 2))
    patience = _patience(plan, most)
    fallback = None
    form = rng.choice(["branching", "split"] + ["any", "any"] * (aim.ends is not Site.two_moves))
    for attempt in range(50 * patience):
        if attempt >= patience and fallback is not None:
            break
        # A problem may have no solution on a kind of graph, or on graphs of this size.
        fussy = attempt < patience * 2 // 3
        graph, td = draw_graph(
            rng.randint(least, most) if attempt < patience else rng.randint(1, plan.vertices),
            rng,
            planar=plan.planar,
            width=plan.max_width,
            branching=fussy and form == "branching",
            split=rng.random() < (0.05 if not fussy else 0.9 * (form == "split")),
            most_edges=plan.edges,
            cycles=plan.problem.syntax.uses_edges,
            greedy=aim.greedy,
        )
        instance = _labelled(plan, graph, td, rng)
        space = SolutionSpace(instance, plan.rule)
        if not space.feasible:
            continue
        for _ in range(4):
            site = Site(plan, space, rng)
            if ends := aim.ends(site):
                return _Hit(instance, space, ends)
        ends = site.anywhere() or site.frozen() or site.near()
        if fallback is None or ends.distance > fallback.ends.distance:
            fallback = _Hit(instance, space, ends)
    if fallback is None:
        raise InputError(
            f"no question can be asked: the formula holds for no set on any of {50 * patience} "
            f"random graphs of up to {plan.vertices} vertices"
        )
    return fallback


def _climb(plan: Plan, n: int, rng: Random) -> _Hit | None:
    """The rarest detours hardly occur in random graphs. So toggle edges for as long as detours grow."""
    pairs = list(planar_graph(n, rng, 1).edges() if plan.planar else combinations(range(n), 2))
    most = plan.edges or len(pairs)
    usual = min(len(pairs) * 2 // 3, n * (plan.max_width or n) // 2, 5 * n // 2)
    edges = set(rng.sample(pairs, min(usual, max(0, most - 2) if plan.edges else most)))
    first = _labelled(plan, Graph.from_edges(n, edges), None, rng)
    height, hit = (0, 0), None
    for _ in range(3 * _patience(plan, n)):
        toggled = edges.symmetric_difference(rng.sample(pairs, rng.randint(1, 2)))
        graph = Graph.from_edges(n, toggled)
        td = eliminate(graph, rng.sample(range(n), n), greedy=True)
        if len(toggled) > most or (plan.max_width is not None and td.width > plan.max_width):
            continue
        host = graph_for(plan.problem, graph, plan.rule)
        labels = {name: carried(members, first.graph, host) for name, members in users_labels(first).items()}
        instance = instance_on(plan.problem, host, labels, td)
        space = SolutionSpace(instance, plan.rule)
        if not space.feasible:
            continue
        site = Site(plan, space, rng, cramped=True)
        if (tangle := site.tangle()) >= height:
            height, edges = tangle, toggled
        if tangle[0] and (ends := site.back_and_forth()):
            return _Hit(instance, space, ends)
        if tangle[0] and (ends := site.uphill_detour()):
            hit = _Hit(instance, space, ends)
    return hit


def _labelled(plan: Plan, graph: Graph, td: TreeDecomposition | None, rng: Random) -> Instance:
    host, labels = graph_for(plan.problem, graph, plan.rule), {}
    for name in plan.problem.labels:
        density = rng.choice([0.15, 0.3, 0.3, 0.5, 0.85])
        labels[name] = frozenset(v for v in label_range(plan.problem, host, name) if rng.random() < density)
    return instance_on(plan.problem, host, labels, td)


def _question(plan: Plan, hit: _Hit, spare: int, rng: Random) -> Question:
    instance, space, ends = hit
    start, target = rng.sample([ends.start, ends.target], 2)
    steps = max(0, min(plan.max_steps, ends.distance + spare))
    question = Question(
        problem=plan.problem,
        graph=instance.graph,
        labels=instance.labels,
        td=instance.td,
        plain_td=instance.plain_td,
        k=ends.k,
        start=start,
        target=target,
        rule=plan.rule,
        max_steps=None if plan.lengths == "unbounded" else steps,
        exactly=plan.lengths in ("exactly", "sigma"),
    )
    if plan.lengths != "sigma":
        return question
    # Signs in a random order nearly always break k or φ, so most σ are a right one, or one swap from it.
    steps = max(steps - (steps + question.least_steps) % 2, 0) or min(
        2 - question.least_steps % 2, plan.max_steps
    )
    question = replace(question, max_steps=steps)
    if known := space.sequence(question):
        signs = ["-" if step.removed else "+" for step in known]
        if rng.random() < 0.3:
            i, j = rng.randrange(steps), rng.randrange(steps)
            signs[i], signs[j] = signs[j], signs[i]
    else:
        adds = max(0, min(steps, (steps + len(target) - len(start)) // 2))
        signs = rng.sample("+" * adds + "-" * (steps - adds), steps)
    return replace(question, sigma="".join(signs))
