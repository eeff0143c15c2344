"""Count the feasible sets exactly; with -k, those within k."""

from __future__ import annotations

import argparse
import sys

from msolreconf.budget import stopped_by
from msolreconf.cli import INTERRUPTED, STATUS
from msolreconf.cli.inputs import add_format, add_inputs, add_limits, add_td, read_budget, read_instance
from msolreconf.cli.output import print_json, print_lines
from msolreconf.cli.terminal import progress_line
from msolreconf.results import Count
from msolreconf.solvers.portfolio.findings import Finding
from msolreconf.solvers.portfolio.static import count_sets

EXAMPLES = """\
msolreconf count independent-set graph.gr
msolreconf count vertex-cover graph.col -k 12 --json
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add_inputs(parser, graph_needed=True, ends=False)
    add_td(parser)
    add_limits(parser, jobs=False)
    add_format(parser)


def run(args: argparse.Namespace) -> int:
    budget, interrupted = read_budget(args), False
    try:
        with budget.reading():
            instance = read_instance(args)
        with progress_line() as watch:
            count = Count(count_sets(instance, budget.left(), watch))
    except BaseException as stop:
        count = Count(Finding(False, engine="automaton", reason=stopped_by(stop)))
        interrupted = isinstance(stop, KeyboardInterrupt)
    sys.set_int_max_str_digits(0)  # A count can have as many digits as the graph has vertices.
    if args.format == "json":
        print_json(count.to_json())
    else:
        print_lines([f"unknown: {count.reason}" if count.count is None else str(count.count)])
    if interrupted:
        return INTERRUPTED
    return STATUS["unknown"] if count.count is None else 0
