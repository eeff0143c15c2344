"""Describe the reconfiguration graph: its vertices are the feasible sets, and its edges the rule's steps.

GRAPH may hold many graph6 or sparse6 lines, as geng writes them. Each then gets one line of output.
"""

from __future__ import annotations

import argparse
import sys
from functools import partial
from typing import TYPE_CHECKING, Any

from msolreconf.asking import make_instance, make_survey
from msolreconf.base.errors import InputError
from msolreconf.budget import Budget, Spent, stopped_by
from msolreconf.cli import INTERRUPTED, STATUS, complain, inputs, streams
from msolreconf.cli.output import check_outputs, print_json, print_lines
from msolreconf.cli.terminal import progress_line
from msolreconf.exploration import Exploration, unexplored
from msolreconf.graphs.formats.stream import Codes
from msolreconf.graphs.text import write_text
from msolreconf.results import UnknownAnswer
from msolreconf.solvers.portfolio.surveying import Interrupted, survey_of
from msolreconf.solvers.processes.limits import Limits
from msolreconf.solvers.question import Instance
from msolreconf.solvers.question.survey import COUNTS, Survey

if TYPE_CHECKING:
    from msolreconf.where import Condition

EXAMPLES = """\
msolreconf explore dominating-set graph.col -k 5 --diameter --threshold
msolreconf explore independent-set graph.col --rule ts --start 1,4,7 --html sets.html
geng -c 8 | msolreconf explore zero-forcing - --rule tj --slack 0 --where 'components > 1' --first
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    inputs.add_survey(parser)
    add("--diameter", action="store_true", help="also the greatest distance within a component")
    add("--threshold", action="store_true", help="also the tightest k from which on the graph is connected")
    inputs.add_limits(parser)
    inputs.add_format(parser)
    add(
        "--export",
        metavar="FILE",
        help="write the graph: .graphml, .gexf, .gml, .dot, .json, .csv, .col, .g6",
    )
    add("--html", metavar="FILE", help="write a page that draws the graph")
    streams.add_options(parser)


def run(args: argparse.Namespace) -> int:
    budget = inputs.read_budget(args)
    where = streams.read_condition(args, [*COUNTS, "diameter", "threshold", "farthest"])
    asked = set() if where is None else where.keys
    survey = make_survey(
        rule=args.rule,
        tokens=args.tokens,
        size=args.size,
        slack=args.slack,
        diameter=args.diameter or "diameter" in asked,
        threshold=args.threshold or "threshold" in asked,
    )
    _check_files(args)
    interrupted = False
    try:
        with streams.reading(args, budget):
            problem, graphs = streams.open_input(args)
            if not isinstance(graphs, Codes):
                _, graph, sets, _ = inputs.read_inputs(args, problem, graphs.text)
    except BaseException as stop:
        reason = stopped_by(stop)
        if args.format == "json":
            print_json(unexplored(survey, args.start is not None, args.engine, reason))
        else:
            print_lines([f"unknown: {reason}"])
        return INTERRUPTED if isinstance(stop, KeyboardInterrupt) else STATUS["unknown"]
    if isinstance(graphs, Codes):
        return _sweep(args, streams.Stream(args, problem, graphs), survey, where, budget)
    instance, survey = make_instance(problem, graph, sets.labels, k=args.k), survey._replace(start=sets.start)
    try:
        with progress_line(lambda _: []) as watch:
            surveyed = survey_of(instance, survey, args.engine, budget.left(), watch)
    except Interrupted as interruption:
        surveyed, interrupted = interruption.surveyed, True
    result = Exploration(instance, survey, surveyed, budget.limits)
    written = not interrupted and _write_files(result, args, budget)
    sys.set_int_max_str_digits(0)  # A count can have as many digits as the graph has vertices.
    if args.format == "json":
        print_json(streams.with_code(result.to_json(), graphs, instance))
    else:
        print_lines([str(result)])
    return INTERRUPTED if interrupted else STATUS[result.answer if written else "unknown"]


def _sweep(
    args: argparse.Namespace, stream: streams.Stream, survey: Survey, where: Condition | None, budget: Budget
) -> int:
    survey, has_files = (
        survey._replace(start=stream.template.start),
        args.export is not None or args.html is not None,
    )
    if where is not None and "farthest" in where.keys and survey.start is None:
        raise InputError("--where asks for 'farthest', which needs a start set")
    if has_files and not args.first:
        raise InputError("--export and --html are for one graph; of many, choose it by --where and --first")
    ask, keys = partial(_row, survey, args.engine), [*COUNTS, *survey.extras]
    status = stream.run(ask, budget, keys, where)
    if stream.match is None or not has_files:
        return status
    result = _explored(survey, args.engine, *stream.template.on(stream.match), budget.limits)
    return status if _write_files(result, args, Budget(budget.limits)) else status or STATUS["unknown"]


def _explored(
    survey: Survey, engine: str, instance: Instance, start: frozenset[int] | None, limits: Limits
) -> Exploration:
    survey = survey if start is survey.start else survey._replace(start=start)
    return Exploration(instance, survey, survey_of(instance, survey, engine, limits), limits)


def _row(
    survey: Survey, engine: str, instance: Instance, start: frozenset[int] | None, limits: Limits
) -> dict[str, Any]:
    return _explored(survey, engine, instance, start, limits).to_json()


def _check_files(args: argparse.Namespace) -> None:
    check_outputs({"--export": args.export, "--html": args.html}, [args.problem, args.graph, args.sets])
    if args.export is not None:
        from msolreconf.export import export_format

        export_format(args.export)


def _write_files(result: Exploration, args: argparse.Namespace, budget: Budget) -> bool:
    """False if a limit kept the graph from being exported. A page shows whatever is known."""
    exported = True
    if args.export is not None:
        try:
            with budget.watching("the graph was being exported"):
                text = result._exported(args.export)
        except (UnknownAnswer, Spent) as unknown:
            complain(f"warning: {args.export} is not written: {unknown}")
            exported = False
        else:
            write_text(args.export, text)
    if args.html is not None:
        write_text(args.html, result.to_html())
    return exported
