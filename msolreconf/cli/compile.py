"""Print the meta-theorem's formula as .msol text, or a question as DIMACS CNF.

With --sigma, that is ω_σ. With a graph, its sets and -l, it is ω, the disjunction over the σ in L.
"""

from __future__ import annotations

import argparse
from itertools import islice

from msolreconf import running
from msolreconf.answers import Claim
from msolreconf.asking import sigma_length, whole
from msolreconf.base.errors import InputError
from msolreconf.cli.inputs import add_inputs, add_steps, read_problem, read_question
from msolreconf.cli.output import print_lines
from msolreconf.compiler.omega import Omega, language
from msolreconf.compiler.problem import Problem
from msolreconf.graphs.text import check_writable, write_text
from msolreconf.msol.formula_size import MAX_NESTING
from msolreconf.msol.printer import unparse
from msolreconf.solvers.processes.limits import Limits
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.rules import read_rule

EXAMPLES = """\
msolreconf compile vertex-cover --sigma=+-
msolreconf compile independent-set --rule ts -l 3
msolreconf compile vertex-cover graph.col sets.dat -k 5 -l 4 --exactly
msolreconf compile vertex-cover graph.col sets.dat -k 5 -l 8 --to cnf -o question.cnf
"""

_MAX_DISJUNCTS = 4096


def configure(parser: argparse.ArgumentParser) -> None:
    add_inputs(parser, graph_needed=False, ends=True)
    add_steps(parser)
    parser.add_argument(
        "--to", type=str.lower, choices=("msol", "cnf"), default="msol", help="cnf needs a graph and its sets"
    )
    parser.add_argument("-o", "--output", metavar="FILE", help="in place of standard output")


def run(args: argparse.Namespace) -> int:
    if args.sigma is None and args.max_steps is None:
        raise InputError("compile needs the steps: --sigma=+- or -l 2")
    to_file = args.output not in (None, "-")
    if to_file:
        check_writable(args.output, [args.problem, args.graph, args.sets])
    text = _cnf(args) if args.to == "cnf" else _msol(args)
    if to_file:
        write_text(args.output, text)
    else:
        print_lines([text.removesuffix("\n")])
    return 0


def _question(args: argparse.Namespace) -> Question:
    question = read_question(args)
    running.judge(question, Claim("yes", []), Limits())  # An infeasible end is an error here as in check.
    return question


def _cnf(args: argparse.Namespace) -> str:
    from msolreconf.solvers.engines.sat.cnf import to_cnf

    if args.graph is None:
        raise InputError("--to cnf needs a graph and its sets: msolreconf compile PROBLEM GRAPH SETS ...")
    return to_cnf(_question(args))


def _msol(args: argparse.Namespace) -> str:
    rule, sigma, size = read_rule(args.rule, args.tokens), args.sigma, 0
    if args.graph is not None:
        question = _question(args)
        problem, size = question.problem, len(question.start)
    elif args.k is not None:
        raise InputError("k limits L through the start set's size, so -k needs a graph and its sets")
    elif args.start is not None or args.target is not None or args.label:
        raise InputError("--start, --target and --label name vertices, so they need a graph")
    else:
        problem = read_problem(args)
    sigmas = [] if sigma is None else [rule.read_sigma(sigma)]
    longest = whole(args.max_steps, "the number of steps")
    longest = sigma_length(sigmas[0], rule, longest) if sigmas else longest or 0
    if longest >= MAX_NESTING:
        raise InputError(f"ω_σ for {longest} steps is nested deeper than the limit of {MAX_NESTING} levels")
    for length in range(longest if args.exactly else 0, longest + 1) if sigma is None else ():
        some = ["-+" * length] if rule.swaps else language(length, size, args.k, problem.maximize)
        sigmas += islice(some, _MAX_DISJUNCTS + 1)
        if len(sigmas) > _MAX_DISJUNCTS:
            raise InputError(f"L has more than {_MAX_DISJUNCTS:,} members; choose one with --sigma")
    title = "omega_sigma for sigma = " if sigma is not None else "omega, for sigma among "
    title += " ".join(one or "()" for one in sigmas)
    text = (
        f"# {title}, under {rule}{f', with up to {rule.tokens} tokens a step' * (rule.tokens > 1)}.\n"
        + unparse(Omega(problem.syntax, rule).omega(sigmas))
    )
    Problem(text, "ω")  # Refuses, with the reason, what would be past the limits when read back.
    return text
