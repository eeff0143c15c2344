"""Decide whether the start set turns into the target step by step, and print a shortest sequence.

With no graph, check the .msol file alone.
"""

from __future__ import annotations

import argparse

from msolreconf import running
from msolreconf.base.errors import InputError
from msolreconf.budget import stopped_by
from msolreconf.cli import INTERRUPTED, STATUS, complain, inputs
from msolreconf.cli.output import check_outputs, print_json, print_lines
from msolreconf.cli.terminal import progress_line
from msolreconf.graphs.text import write_text
from msolreconf.reports import Certification, core_lines, text_lines
from msolreconf.results import Result, unread
from msolreconf.solvers.portfolio.registry import engine_names
from msolreconf.solvers.portfolio.run import Interrupted
from msolreconf.solvers.question import Answer, Question
from msolreconf.solvers.question.rules import read_rule

EXAMPLES = """\
msolreconf check my-problem.msol
msolreconf check vertex-cover graph.col sets.dat -k 5 -l 8 --cross-check
msolreconf check independent-set graph.col sets.dat --rule tj --timeout 60 --format core
msolreconf check dominating-set graph.col sets.dat --tightest
msolreconf check zero-forcing graph.col sets.dat --rule tj --certificate proof.json
msolreconf check steiner-set edges.csv --label Terminals=a,d --start a,b,d --target a,c,d --html steps.html
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add, engines = parser.add_argument, engine_names("check")
    inputs.add_inputs(parser, graph_needed=False, ends=True)
    inputs.add_steps(parser)
    add("--any", action="store_true", help="any sequence will do, not just a shortest")
    add("--tightest", action="store_true", help="find the tightest k at which the answer is yes")
    add("--engine", type=str.lower, default="auto", choices=engines, metavar="NAME", help=", ".join(engines))
    add("--literal", action="store_true", help="evaluate ω_σ just as the paper builds it, for each σ in L")
    add("--cross-check", action="store_true", help="answer with two independent engines, and compare")
    inputs.add_td(parser)
    inputs.add_limits(parser)
    inputs.add_format(parser, "core")
    add("--certificate", metavar="FILE", help="write a proof of the answer, which 'verify' checks")
    add("--html", metavar="FILE", help="write a page that draws the graph and steps through the sequence")
    add("--tikz", metavar="FILE", help="write the steps as a TikZ figure")


def run(args: argparse.Namespace) -> int:
    budget = inputs.read_budget(args)
    try:
        with budget.reading():
            if args.graph is None:
                return _validate(args)
            outputs = {"--html": args.html, "--tikz": args.tikz, "--certificate": args.certificate}
            check_outputs(outputs, [args.problem, args.graph, args.sets, args.td])
            question = inputs.read_question(args, cached=args.certificate is None)
        with progress_line() as watch:
            if args.tightest:
                question, answer = running.tightest(
                    question, args.engine, budget.left, args.cross_check, watch
                )
            else:
                answer = running.answer(question, args.engine, budget.left(), args.cross_check, watch)
    except Interrupted as interruption:
        _report(question, interruption.answer, args, _uncertified(args, "the run was interrupted"))
        return INTERRUPTED
    except BaseException as stop:
        reason = stopped_by(stop)
        if args.format == "json":
            certification = _uncertified(args, "there is no answer")
            keys = {} if certification is None else certification.json_keys()
            print_json(unread(args.rule, args.engine, reason) | ({"k": None} if args.tightest else {}) | keys)
        else:
            print_lines([f"{'c ' * (args.format == 'core')}unknown: {reason}"])
        return INTERRUPTED if isinstance(stop, KeyboardInterrupt) else STATUS["unknown"]
    certification = None
    if args.certificate is not None:
        from msolreconf.certificates import write_certificate

        try:
            with progress_line() as watch:
                certification = write_certificate(
                    question, answer, args.certificate, args.engine, budget.left(), watch
                )
        except KeyboardInterrupt:
            _report(question, answer, args, _uncertified(args, "the run was interrupted"))
            return INTERRUPTED
    _report(question, answer, args, certification)
    if args.html is not None:
        write_text(args.html, Result(question, answer).to_html())
    if args.tikz is not None:
        write_text(args.tikz, Result(question, answer).to_tikz())
    return STATUS[answer.verdict]


def _validate(args: argparse.Namespace) -> int:
    if args.start is not None or args.target is not None:
        raise InputError(
            "--start and --target need a graph: msolreconf check PROBLEM GRAPH --start ... --target ..."
        )
    read_rule(args.rule, args.tokens)
    problem = inputs.read_problem(args)
    options = args.k, args.max_steps, args.sigma, args.td, args.html, args.tikz, args.certificate
    if args.tightest or any(option is not None for option in options):
        complain("warning: with no graph only the problem is checked, and the options are not used")
    sense = "maximize" if problem.maximize else "minimize"
    if args.format == "json":
        facts = {"problem": problem.name, "sense": sense, "labels": problem.labels, "params": problem.params}
        print_json({"valid": True, **facts, "edge_sets": sorted(problem.syntax.edge_sets)})
    else:
        labels = f", with the label{'s' * (len(problem.labels) > 1)} {', '.join(problem.labels)}"
        params = "".join(f"; {name} = {value}" for name, value in problem.params.items())
        statement = f"{sense} {problem.variable}{' subset E' * problem.of_edges}"
        print_lines([f"{problem.name} is valid: {statement}{labels * bool(problem.labels)}{params}"])
    return 0


def _uncertified(args: argparse.Namespace, why_not: str) -> Certification | None:
    return None if args.certificate is None else Certification(args.certificate, why_not)


def _report(
    question: Question, answer: Answer, args: argparse.Namespace, certification: Certification | None
) -> None:
    if args.format == "text":
        print_lines(text_lines(question, answer, args.cross_check, args.tightest, certification))
        return
    if args.cross_check and not answer.confirmed_by:
        complain("warning: the answer was not cross-checked, as no independent engine finished")
    if args.format == "json":
        print_lines([Result(question, answer, args.tightest, certification)._json_text()])
    else:
        print_lines(core_lines(question, answer, args.tightest))
        print_lines([f"c {certification}"] * (certification is not None))
