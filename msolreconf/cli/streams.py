"""What `explore`, `solve` and `count` do with a file of many graphs."""

from __future__ import annotations

import argparse
import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, closing, nullcontext
from functools import partial
from typing import TYPE_CHECKING, Any

from msolreconf.base.errors import Fault, InputError, counted
from msolreconf.budget import Budget
from msolreconf.cli import BAD_INPUT, STATUS, complain, inputs
from msolreconf.cli.output import print_lines
from msolreconf.cli.terminal import status_line
from msolreconf.compiler.problem import Problem
from msolreconf.graphs.formats.stream import Codes, OneGraph, open_graphs
from msolreconf.graphs.graph import Graph
from msolreconf.solvers.processes.limits import Limits
from msolreconf.solvers.question import Instance
from msolreconf.solvers.question.rules import read_rule

if TYPE_CHECKING:
    from msolreconf.where import Condition


def add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("if GRAPH has many graph6 or sparse6 lines").add_argument
    add("--where", metavar="CONDITION", help="keep the graphs that match, as in 'm < n + 2 and not n = 5'")
    add("--first", action="store_true", help="stop at the first graph that matches")
    add("--scheduler", metavar="ADDRESS", help="answer on the Dask cluster at this address")


def read_condition(args: argparse.Namespace, keys: Sequence[str]) -> Condition | None:
    if args.where is None:
        return None
    from msolreconf.where import Condition

    return Condition(args.where, ["n", "m", *keys])


def _given(args: argparse.Namespace) -> list[str]:
    """The options that say that a stream is meant."""
    options = {"--where": args.where, "--first": args.first or None, "--scheduler": args.scheduler}
    return [option for option, value in options.items() if value is not None]


def reading(args: argparse.Namespace, budget: Budget) -> AbstractContextManager[None]:
    """The limits of a stream hold for each graph, and not for the wait until the first comes."""
    return nullcontext() if _given(args) else budget.reading()


def open_input(args: argparse.Namespace) -> tuple[Problem, Codes | OneGraph]:
    problem, given = inputs.read_problem(args), _given(args)
    graphs = open_graphs(args.graph, args.graph_format, even_one=bool(given))
    if given and isinstance(graphs, OneGraph) and graphs.text.strip():
        raise InputError(f"{given[0]} is for graph6 or sparse6 lines, and GRAPH has none")
    return problem, graphs


def with_code(
    data: dict[str, Any], graphs: Codes | OneGraph | None, instance: Instance | None
) -> dict[str, Any]:
    """One graph6 line gets the keys that each of many would."""
    if not isinstance(graphs, OneGraph) or graphs.code is None or instance is None:
        return data
    return {"graph": graphs.code, "n": instance.graph.plain.n, "m": instance.graph.plain.m, **data}


class Stream:
    """The options as they apply to every graph of a stream."""

    def __init__(self, args: argparse.Namespace, problem: Problem, codes: Codes) -> None:
        if args.td is not None:
            raise InputError("--td fits one graph, and GRAPH has many")
        if args.graph_columns is not None:
            raise InputError(f"{codes.place}: --columns is for a table of edges, but this is read as graph6")
        self._args, self._codes = args, codes
        from msolreconf.template import Template

        named = args.sets is not None or args.start is not None or args.label
        read = partial(inputs.read_sets, args, problem) if named else None
        self.template = Template(problem, read_rule(args.rule), args.k, read)
        self.match: Graph | None = None
        """After `run`: the last graph that was printed."""

    def run(
        self,
        ask: Callable[[Instance, frozenset[int] | None, Limits], dict[str, Any]],
        budget: Budget,
        keys: Sequence[str],
        where: Condition | None,
    ) -> int:
        """Print a line for each graph. `keys` are those that a line of text shows."""
        from msolreconf.graphs.formats.graph6 import parse_code
        from msolreconf.sweeping import Sweep, sweep

        args, place = self._args, self._codes.place
        shown = None if args.format == "json" else ["n", "m", *keys]
        job = Sweep(ask, self.template, self._each(budget.limits), shown, where, args.first, place)
        graphs = matches = bad = unknown = 0
        began = time.monotonic()
        with closing(sweep(self._codes, job, args.jobs, args.scheduler)) as outcomes, status_line() as show:
            for outcome in outcomes:
                graphs, matches = graphs + outcome.graphs, matches + len(outcome.output)
                bad, unknown = bad + outcome.bad, unknown + outcome.unknown
                show("")
                for complaint in outcome.complaints:
                    complain(complaint)
                try:
                    print_lines(outcome.output, needed=True)
                except BrokenPipeError:
                    break
                if outcome.fault:
                    raise Fault(outcome.fault)
                if args.first and outcome.last_match is not None:
                    self.match = parse_code(outcome.last_match[1], place)
                    break
                if (seconds := time.monotonic() - began) > 0.5:
                    show(
                        f"{seconds:.0f} s, {counted(graphs, 'graph')}" + f", {matches:,} match" * bool(where)
                    )
        if where is not None and not matches:
            complain(f"none of {counted(graphs - bad - unknown, 'graph')} matches")
        return BAD_INPUT if bad else STATUS["unknown"] if unknown else 0

    def _each(self, limits: Limits) -> Limits:
        """The limits for one graph. The cores go to different graphs, which share the machine's memory."""
        shared = limits.megabytes is None and self._args.scheduler is None
        return Limits(limits.seconds, limits.bytes / 2**20 / limits.cores if shared else limits.megabytes, 1)
