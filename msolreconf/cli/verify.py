"""Replay anyone's sequence, in our JSON or the CoRe Challenge's format, and name its first bad step."""

from __future__ import annotations

import argparse

from msolreconf import running
from msolreconf.answers import parse_answer
from msolreconf.base.errors import InputError, counted
from msolreconf.cli.inputs import add_format, add_inputs, add_steps, read_question
from msolreconf.cli.output import print_json, print_lines
from msolreconf.graphs.text import read_text, source_name
from msolreconf.results import Verdict

EXAMPLES = """\
msolreconf verify vertex-cover graph.col sets.dat answer.json -k 5 -l 8
msolreconf verify independent-set graph.col sets.dat answer.out --rule tj
my-solver graph.col | msolreconf verify dominating-set graph.col - --start 1,4 --target 2,5
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add_inputs(parser, graph_needed=True, ends=True)
    parser.add_argument("answer", metavar="ANSWER", help="the sequence; '-' is standard input")
    add_steps(parser)
    add_format(parser)


def run(args: argparse.Namespace) -> int:
    if args.sets is None and args.start is None and args.target is None:
        raise InputError(
            "verify takes PROBLEM GRAPH SETS ANSWER, and one is missing; --start and --target replace SETS"
        )
    question, place = read_question(args), source_name(args.answer)
    claim = parse_answer(read_text(args.answer), place, question.graph)
    if claim.steps is None:
        raise InputError(
            f"{place}: it says {claim.answer} and gives no sequence, so there is nothing to replay"
        )
    verdict = Verdict(question, len(claim.steps), running.replay(question, claim))
    if args.format == "json":
        print_json(verdict.to_json())
    else:
        print_lines(
            [f"valid: {counted(len(claim.steps), 'step')}" if verdict else f"invalid: {verdict.reason}"]
        )
    return 0 if verdict else 1
