"""Which case has which number, where a plan has large questions as well as small ones."""

from __future__ import annotations

from math import isqrt
from random import Random

from msolreconf.base.records import replace
from msolreconf.oracle import grafting
from msolreconf.oracle.agreement import WORDS, Referee
from msolreconf.oracle.cases import FULL_SIZE_FROM, make_case
from msolreconf.oracle.grafting import Shape, graft
from msolreconf.oracle.plan import MAX_VERTICES, Plan
from msolreconf.oracle.truth import Solved

# Cores, tries to graft each, and grafts that the engines may leave unanswered, for one case.
_CORES, _GRAFTS, _UNANSWERED = 4, 4, 2
_WIDTHS = 8, 16, 32, 64
_LONG: list[Shape] = [grafting.path, grafting.caterpillar, grafting.triangles, grafting.bushy_tree]


def is_large_turn(plan: Plan, number: int) -> bool:
    return plan.large_vertices is not None and number % 2 == 1


def case_for(plan: Plan, number: int, referee: Referee) -> Solved:
    """Small and large cases take turns. Where no large one is found and settled, a small one stands in."""
    if plan.large_vertices is None:
        return make_case(plan, number)
    turn = number // 2
    if not is_large_turn(plan, number):
        return make_case(plan, turn)
    rng, unanswered = Random(f"{plan.seed}/large/{turn}"), 0
    for attempt in range(_CORES):
        core = make_case(replace(plan, seed=rng.getrandbits(32)), FULL_SIZE_FROM + turn)
        shapes = (_shape(plan, turn, core.question.graph.plain.n, attempt, rng) for _ in range(_GRAFTS))
        question = next(filter(None, (graft(plan, core.question, *shape, rng) for shape in shapes)), None)
        if question is not None:
            if (case := referee.solve(question)) is not None:
                return referee.with_distance(case)
            if (unanswered := unanswered + 1) == _UNANSWERED:
                break
    return core


def _shape(plan: Plan, turn: int, core: int, attempt: int, rng: Random) -> tuple[Shape, int, int]:
    """A shape, a number of vertices and the size of a clique.

    Sizes rise in turn, each just past a word, up to the largest. Every fifth turn tries a wide graph first.
    """
    most = plan.large_vertices or 0
    if turn % 5 == 4 and not attempt:
        widest = min(most - core, most if plan.max_width is None else plan.max_width - 1)
        if plan.large_edges is not None:
            widest = min(widest, isqrt(2 * plan.large_edges) - 4)
        if widths := [min(width + rng.randint(1, 4), widest) for width in _WIDTHS if width // 2 < widest]:
            width = widths[turn // 5 % len(widths)]
            if plan.planar:
                return grafting.square_grid, min(most, max(MAX_VERTICES + 1, core + (width * 2 // 3) ** 2)), 0
            return grafting.path, max(MAX_VERTICES + 1, core + width), width
    sizes = [*(word + rng.randint(1, core) for word in WORDS if word < most), most]
    n = min(most, sizes[(turn - turn // 5) % len(sizes)])
    return grafting.isolated if plan.max_width == 0 else rng.choice([grafting.path, *_LONG]), n, 0
