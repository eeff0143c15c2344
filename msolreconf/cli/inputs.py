"""The arguments that commands share, and reading the files that they name."""

from __future__ import annotations

import argparse
import gc
import os
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from msolreconf.asking import make_instance, make_limits, make_question
from msolreconf.base.errors import InputError, warn
from msolreconf.budget import Budget
from msolreconf.cli.terminal import show_graph_read
from msolreconf.compiler.problem import Problem, read_problem_file
from msolreconf.graphs.decomposition import TreeDecomposition
from msolreconf.graphs.formats import GRAPH_FORMATS, Sets, parse_graph, parse_members
from msolreconf.graphs.formats.lines import natural
from msolreconf.graphs.formats.sets import parse_sets, sets_in_graph
from msolreconf.graphs.formats.td import parse_td
from msolreconf.graphs.graph import Graph
from msolreconf.graphs.text import read_text, source_name
from msolreconf.solvers.lowering.edges import graph_for
from msolreconf.solvers.question import Instance, Question
from msolreconf.solvers.question.rules import RULES, TAR, read_rule

if TYPE_CHECKING:
    from msolreconf.batch.columns import Settings


class Inputs(NamedTuple):
    problem: Problem
    graph: Graph
    sets: Sets
    td: TreeDecomposition | None


class _LastCounts(argparse.Action):
    def __call__(self, _: object, args: argparse.Namespace, value: object, option: str | None = None) -> None:
        if getattr(args, self.dest) is not None:
            warn(
                f"{option} is given twice, and only the last counts; for several vertices write {option} 1,2"
            )
        setattr(args, self.dest, value)


def add_inputs(parser: argparse.ArgumentParser, *, graph_needed: bool, ends: bool) -> None:
    # For the commands that lack these options.
    parser.set_defaults(start=None, target=None, td=None, any=False, literal=False, rule=str(TAR), tokens=1)
    add = parser.add_argument
    add("problem", metavar="PROBLEM", help="a .msol file, or a built-in problem such as vertex-cover")
    add(
        "graph",
        metavar="GRAPH",
        nargs=None if graph_needed else "?",
        help="DIMACS, an edge list, CSV, GraphML, graph6 or another format; '-' is standard input",
    )
    lines = "'s 1 3', 't 2 4' and 'l Terminals 1 5'" if ends else "'l Terminals 1 5'"
    add("sets", metavar="SETS", nargs="?", help=f"a file of lines such as {lines}")
    if ends:
        end = partial(add, type=_text, action=_LastCounts)
        end("--start", metavar="1,2", help="the start set, in place of SETS; '' is the empty set")
        end("--target", metavar="3,4", help="the target set, in place of SETS")
    add(
        "--label",
        type=_text,
        action="append",
        default=[],
        metavar="NAME=1,5",
        help="a label's vertices, or edges: 1-2,4-5",
    )
    add_params(parser)
    add("--graph-format", metavar="FORMAT", help=f"in place of a guess: {', '.join(GRAPH_FORMATS)}")
    add(
        "--columns",
        dest="graph_columns",
        type=_text,
        metavar="A,B",
        help="the columns with an edge's ends, by name or from 1",
    )
    add(
        "-k",
        type=integer,
        help="bounds each set's size: from above under minimize, from below under maximize",
    )


def add_params(parser: argparse._ActionsContainer) -> None:
    text = "a value for one of the problem's parameters, in place of its default"
    parser.add_argument("--param", action="append", default=[], metavar="NAME=3", help=text)


def add_rule(parser: argparse._ActionsContainer) -> None:
    text = ", ".join(f"{rule} ({rule.full_name})" for rule in RULES) + "; default: %(default)s"
    parser.add_argument("--rule", type=str.lower, default=str(TAR), metavar="RULE", help=text)
    parser.add_argument(
        "--tokens", type=integer, default=1, metavar="C", help="under tj, a step moves up to C tokens at once"
    )


def add_steps(parser: argparse.ArgumentParser) -> None:
    add_rule(parser)
    add = parser.add_argument
    add("-l", "--max-steps", type=integer, metavar="L", help="at most L steps")
    add("--exactly", action="store_true", help="exactly L steps; a set may repeat")
    add("--sigma", type=_text, metavar="SIGNS", help="these signs and no others, as in --sigma=+-+-")


def add_survey(parser: argparse.ArgumentParser) -> None:
    """The options that say which reconfiguration graph is meant."""
    from msolreconf.solvers.portfolio.registry import engine_names

    add, engines = parser.add_argument, engine_names("explore")
    add_inputs(parser, graph_needed=True, ends=False)
    add("--size", type=integer, metavar="S", help="only the sets of this size")
    add("--slack", type=integer, metavar="D", help="only the sets within D of the best size")
    add_rule(parser)
    add(
        "--start",
        type=_text,
        action=_LastCounts,
        metavar="1,2",
        help="only this set's component; or the 's' line",
    )
    add("--engine", type=str.lower, default="auto", choices=engines, metavar="NAME", help=", ".join(engines))


def add_td(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--td", metavar="FILE", help="a PACE .td tree decomposition to use")


def add_limits(parser: argparse.ArgumentParser, jobs: bool = True) -> None:
    add = parser.add_argument
    add("--timeout", type=_number, metavar="SECONDS", help="past it, the answer is unknown")
    add("--memory", type=_number, metavar="MB", help="past it, the answer is unknown")
    if jobs:
        add("-j", "--jobs", type=integer, metavar="N", help="engines that run at once (default: one a core)")


def add_format(parser: argparse.ArgumentParser, *more: str) -> None:
    add = parser.add_argument
    add("--format", type=str.lower, choices=("text", "json", *more), default="text", help="of the answer")
    add("--json", action="store_const", const="json", dest="format", help="the same as --format json")


def read_budget(args: argparse.Namespace) -> Budget:
    return Budget(make_limits(args.timeout, args.memory, getattr(args, "jobs", None)))


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a number, not {text[:40]!r}") from None


def integer(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a whole number, not {text[:40]!r}") from None


def _text(word: str) -> str:
    """In the C locale Python leaves a word's bytes undecoded. Read them as UTF-8, like names in files."""
    try:
        return word.encode(errors="surrogateescape").decode()
    except UnicodeError:
        return word


def check_standard_input(args: argparse.Namespace) -> None:
    files = [getattr(args, name, None) for name in ("problem", "graph", "sets", "td", "answer")]
    if files.count("-") > 1:
        raise InputError("standard input ('-') can stand for one file only")


def read_problem(args: argparse.Namespace, *, cached: bool = True) -> Problem:
    check_standard_input(args)
    return read_problem_file(args.problem, read_params(args.param), cached=cached)


def read_params(options: Iterable[str]) -> dict[str, int]:
    """Those of `--param c=3 --param r=1`, or of `--param c=3,r=1`."""
    params = {}
    for option in (part for text in options for part in text.split(",")):
        name, _, digits = map(str.strip, option.partition("="))
        if not name or (value := natural(digits)) is None:
            raise InputError(f"--param takes a name and a whole number, as in --param c=3, not {option!r}")
        if name in params:
            raise InputError(f"--param {name} is given twice")
        params[name] = value
    return params


def read_inputs(
    args: argparse.Namespace, problem: Problem | None = None, graph_text: str | None = None
) -> Inputs:
    """The problem and the graph's file are read too, unless they are given."""

    def text(role: str) -> str:
        return graph_text if role == "graph" and graph_text is not None else read_text(getattr(args, role))

    problem = problem or read_problem(args)
    inputs = parse_inputs(problem, args, _spelled_labels(args), text, dashes="--", on_graph=show_graph_read)
    gc.freeze()  # The graph lasts as long as the process, so the collector need never walk it.
    return inputs


def read_sets(args: argparse.Namespace, problem: Problem, graph: Graph) -> Sets:
    return _parse_sets(problem, graph, args, _spelled_labels(args), lambda _: read_text(args.sets), "--")


def _spelled_labels(args: argparse.Namespace) -> dict[str, str]:
    labels = {}
    for option in args.label:
        name, equals, vertices = map(str.strip, option.partition("="))
        if not equals or not name:
            raise InputError(f"--label takes NAME=VERTICES, as in --label Terminals=1,5, not {option!r}")
        if name in labels:
            raise InputError(f"--label {name} is given twice")
        labels[name] = vertices
    spelled = args.start is not None or args.target is not None or labels
    if spelled and (args.sets or "").isalnum() and not os.path.exists(args.sets):
        raise InputError(
            f"{args.sets}: no such file; if it is a vertex, part a set's vertices by commas: 1,2"
        )
    return labels


def read_instance(args: argparse.Namespace, problem: Problem, graph_text: str) -> Instance:
    _, graph, sets, td = read_inputs(args, problem, graph_text)
    return make_instance(problem, graph, sets.labels, k=args.k, td=td)


def read_question(args: argparse.Namespace, *, cached: bool = True) -> Question:
    return pose(read_inputs(args, read_problem(args, cached=cached)), args, "give --{name}")


def parse_inputs(
    problem: Problem,
    args: argparse.Namespace | Settings,
    spelled_labels: Mapping[str, str],
    text: Callable[[str], str],
    *,
    dashes: str = "",
    on_graph: Callable[[str, Graph], None] | None = None,
) -> Inputs:
    """What a command line or a row of a batch names. `text` gives the file 'graph', 'sets' or 'td'."""
    place = source_name(str(args.graph))
    plain = parse_graph(text("graph"), place, args.graph_format, args.graph_columns)
    if on_graph is not None:
        on_graph(place, plain)
    graph = graph_for(problem, plain, read_rule(args.rule))
    sets = _parse_sets(problem, graph, args, spelled_labels, text, dashes)
    td = None if args.td is None else parse_td(text("td"), source_name(args.td), plain)
    return Inputs(problem, graph, sets, td)


def _parse_sets(
    problem: Problem,
    graph: Graph,
    args: argparse.Namespace | Settings,
    spelled_labels: Mapping[str, str],
    text: Callable[[str], str],
    dashes: str,
) -> Sets:
    edge_sets = problem.syntax.edge_sets - {problem.variable}
    # The graph's file may give sets. A sets file goes before it, and options go before both.
    start, target, labels = sets_in_graph(graph, source_name(str(args.graph)), problem.labels, edge_sets)
    if args.sets is not None:
        given = parse_sets(text("sets"), source_name(args.sets), graph, edge_sets)
        start = start if given.start is None else given.start
        target = target if given.target is None else given.target
        labels |= given.labels
    if args.start is not None:
        start = parse_members(args.start, graph, f"{dashes}start")
    if args.target is not None:
        target = parse_members(args.target, graph, f"{dashes}target")
    for name, vertices in spelled_labels.items():
        labels[name] = parse_members(vertices, graph, f"{dashes}label {name}", name in edge_sets)
    return Sets(start, target, labels)


def pose(inputs: Inputs, args: argparse.Namespace | Settings, remedy: str) -> Question:
    """`remedy` says how to give the set {name} other than in a sets file."""
    problem, graph, (start, target, labels), td = inputs
    if start is None or target is None:
        name = "start" if start is None else "target"
        missing, remedy = f"there is no {name} set", remedy.format(name=name)
        if args.sets is None:
            raise InputError(f"{missing}: name a sets file, or {remedy}")
        raise InputError(f"{source_name(args.sets)}: {missing}: add a line '{name[0]} ...', or {remedy}")
    return make_question(
        problem,
        graph,
        start,
        target,
        labels,
        rule=args.rule,
        tokens=args.tokens,
        k=args.k,
        max_steps=args.max_steps,
        exactly=args.exactly,
        sigma=args.sigma,
        shortest=not args.any,
        literal=args.literal,
        td=td,
    )
