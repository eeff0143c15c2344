"""List the feasible sets, one a line, as they are found.

With a start, list its component: the sets that steps of the rule reach from it.
"""

from __future__ import annotations

import argparse
import json
from collections.abc import Callable, Hashable, Sequence
from contextlib import closing

from msolreconf.asking import make_instance, make_survey, whole
from msolreconf.budget import Spent
from msolreconf.cli import STATUS, complain, inputs
from msolreconf.cli.output import print_lines
from msolreconf.results import plain_name
from msolreconf.solvers.portfolio.listing import Stopped, batches_of
from msolreconf.survey_reports import braced, joined_names

EXAMPLES = """\
msolreconf list dominating-set graph.col --slack 0
msolreconf list independent-set graph.col --rule ts --start 1,4,7 --json | head
"""


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_survey(parser)
    parser.add_argument("--limit", type=inputs.integer, metavar="N", help="stop after N sets")
    inputs.add_limits(parser)
    inputs.add_format(parser)


def run(args: argparse.Namespace) -> int:
    budget, most = inputs.read_budget(args), whole(args.limit, "the limit")
    try:
        with budget.reading():
            problem, graph, sets, _ = inputs.read_inputs(args)
        instance = make_instance(problem, graph, sets.labels, k=args.k)
        survey = make_survey(
            rule=args.rule, tokens=args.tokens, size=args.size, slack=args.slack, start=sets.start
        )
        written = _as_json(graph.names) if args.format == "json" else braced(graph.names)
        with closing(batches_of(instance, survey, args.engine, budget.left(), most)) as batches:
            for batch in batches:
                print_lines(map(written, batch), needed=True)
    except (Stopped, Spent) as stop:
        complain(f"unknown: the list is not complete: {stop}")
        return STATUS["unknown"]
    except BrokenPipeError:  # The reader has all that it wants.
        pass
    return 0


def _as_json(names: Sequence[Hashable]) -> Callable[[int], str]:
    return joined_names([json.dumps(plain_name(name)) for name in names], "[", ", ", "]")
