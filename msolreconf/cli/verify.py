"""Replay anyone's sequence, in our JSON or the CoRe Challenge's format, or check a certificate."""

from __future__ import annotations

import argparse

from msolreconf import running
from msolreconf.answers import Claim
from msolreconf.base.errors import InputError, counted
from msolreconf.budget import Spent
from msolreconf.cli import STATUS, inputs
from msolreconf.cli.output import print_json, print_lines
from msolreconf.evidence import CLAIMS, CertificateText, certificate_in_text, needs_checker, parse_sequence
from msolreconf.graphs.text import read_text, source_name
from msolreconf.reports import denial
from msolreconf.results import UnknownAnswer, Verdict, unverified
from msolreconf.solvers.question import Question

EXAMPLES = """\
msolreconf verify vertex-cover graph.col sets.dat answer.json -k 5 -l 8
msolreconf verify independent-set graph.col sets.dat answer.out --rule tj --checker
msolreconf verify zero-forcing graph.col sets.dat proof.json --rule tj --claim no --obligations cnf/
my-solver graph.col | msolreconf verify dominating-set graph.col - --start 1,4 --target 2,5
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    inputs.add_inputs(parser, graph_needed=True, ends=True)
    add("answer", metavar="ANSWER", help="the sequence or the certificate; '-' is standard input")
    inputs.add_steps(parser)
    add("--claim", type=str.lower, choices=CLAIMS, help="exit 0 only if the file proves this")
    add("--checker", action="store_true", help="judge every set by the checker's own reading of the formula")
    add("--obligations", metavar="FOLDER", help="write the CNFs that must be unsatisfiable, as DIMACS files")
    inputs.add_limits(parser, jobs=False)
    inputs.add_format(parser)


def run(args: argparse.Namespace) -> int:
    budget = inputs.read_budget(args)
    try:
        with budget.reading():
            question, evidence = _read(args)
        judgement = running.judge(
            question, evidence, budget.left(), args.checker, args.obligations, args.claim
        )
    except (Spent, UnknownAnswer) as limit:
        if args.format == "json":
            print_json(unverified(str(limit)))
        else:
            print_lines([f"unknown: {limit}"])
        return STATUS["unknown"]
    verdict = Verdict(question, *judgement)
    if args.format == "json":
        print_json(verdict.to_json())
    else:
        print_lines([f"valid: {_proved(question, verdict)}" if verdict else f"invalid: {verdict.reason}"])
    return 0 if verdict else 1


def _read(args: argparse.Namespace) -> tuple[Question, Claim | CertificateText]:
    """The evidence is looked at first, since the checker's problem is read without the parse cache."""
    inputs.check_standard_input(args)
    text, place = read_text(args.answer), source_name(args.answer)
    certificate = certificate_in_text(text, place)
    by_checker = needs_checker(certificate, args.checker, args.obligations)
    given = inputs.read_inputs(args, inputs.read_problem(args, cached=not by_checker))
    if args.sets is None and given.sets.start is None and given.sets.target is None:
        raise InputError(
            "verify takes PROBLEM GRAPH SETS ANSWER, and one is missing; --start and --target replace SETS"
        )
    question = inputs.pose(given, args, "give --{name}")
    return question, certificate or parse_sequence(text, place, question.graph)


def _proved(question: Question, verdict: Verdict) -> str:
    if verdict.length is None:
        return denial(question)
    return counted(verdict.length, "step") + ", shortest" * (verdict.claim == "shortest")
