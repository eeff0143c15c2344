"""Write a question with a known answer: on a random graph, or by the paper's hardness reductions."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable
from random import Random

from msolreconf.base.errors import InputError, counted
from msolreconf.base.records import replace
from msolreconf.cli.inputs import add_params, add_rule, integer, read_params
from msolreconf.cli.output import print_json, print_lines
from msolreconf.compiler.problem import Problem, load
from msolreconf.graphs.generators import hardness, turing, words
from msolreconf.graphs.generators.hardness import reduce_h_words
from msolreconf.graphs.generators.random_graphs import grid, partial_k_tree, planar_graph
from msolreconf.graphs.generators.words import HWords, shortest_path
from msolreconf.graphs.text import read_text
from msolreconf.oracle.cases import FULL_SIZE_FROM, make_case
from msolreconf.oracle.files import check_folder, record, save
from msolreconf.oracle.hosts import users_td
from msolreconf.oracle.plan import Plan
from msolreconf.oracle.planting import plant
from msolreconf.oracle.truth import KINDS
from msolreconf.solvers.common.signatures.properties import Edgeless
from msolreconf.solvers.common.signatures.recognition import recognise
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.rules import read_rule

Known = tuple[Question, int | None]
"""A question, and the fewest steps that lead to its target within k."""

EXAMPLES = """\
msolreconf generate ktree independent-set -n 100000 --width 3 --difference 6 --slack 2 --out big
msolreconf generate planar dominating-set -n 500 --rule ts --seed 7
msolreconf generate grid independent-set --rule tj --detour --slack -1
msolreconf generate grid perfect-matching --rule tj --tokens 2
msolreconf generate small mine.msol --kind forced-detour
msolreconf generate h-words feedback-vertex-set --symbols 4 --length 6 --answer no
msolreconf generate machine independent-set --machine counter --word 000
"""

_SMALL_TRIES = 300


def configure(parser: argparse.ArgumentParser) -> None:
    families = parser.add_subparsers(dest="family", metavar="FAMILY", required=True)

    def family(name: str, build: Callable[..., Known], what: str) -> argparse.ArgumentParser:
        sub = families.add_parser(name, help=what, description=f"Write {what}.", allow_abbrev=False)
        sub.set_defaults(build=build)
        add = sub.add_argument
        add(
            "problem",
            metavar="PROBLEM",
            nargs="?",
            default="vertex-cover",
            help="a .msol file, or the name of a built-in problem (default: vertex-cover)",
        )
        add("-o", "--out", default="instance", metavar="DIR", help="the folder to write (default: instance)")
        add("--seed", type=integer, default=0, metavar="S", help="decides everything random (default: 0)")
        add("--json", action="store_true", help="print the content of question.json")
        add_params(sub)
        if build is not _reduced:
            add_rule(sub)
        return sub

    ktree = family("ktree", _planted, "a partial k-tree, its decomposition, and a question")
    ktree.add_argument("--width", type=integer, default=3, metavar="W", help="the k of k-tree (default: 3)")
    planar = family("planar", _planted, "a random planar graph and a question")
    for sub in ktree, planar:
        add = sub.add_argument
        add("-n", "--vertices", type=integer, default=100, metavar="N", help="default: 100")
        add("--keep", type=float, default=0.7, metavar="P", help="the share of edges kept (default: 0.7)")
        add("--disconnected", action="store_true", help="keep no edges for the sake of connectivity")
    grid = family("grid", _planted, "a grid and a question")
    grid.add_argument("--rows", type=integer, default=10, metavar="R", help="default: 10")
    grid.add_argument("--columns", type=integer, default=10, metavar="C", help="default: 10")
    for sub in ktree, planar, grid:
        add = sub.add_argument
        add(
            "--difference",
            type=integer,
            metavar="D",
            help="vertices or edges in just one set (default: 6 for each token of a step, if possible)",
        )
        add("--detour", action="store_true", help="the shortest sequence is longer than the difference takes")
        add("--slack", type=integer, default=0, metavar="S", help="ℓ less the distance (default: 0)")
        add("--label-size", type=integer, default=5, metavar="N", help="members of each label (default: 5)")

    add = family(
        "small", _small, "one of the oracle's questions: detours, noes and tight bounds"
    ).add_argument
    add(
        "--kind",
        type=str.lower,
        default="forced-detour",
        help="a kind that the oracle counts (default: forced-detour)",
    )
    add("-n", "--vertices", type=integer, metavar="N", help="at most this many (default: as for the oracle)")

    for name, source in ("h-words", "two random H-words"), ("thue", "a random 2-balanced Thue system"):
        add = family(name, _reduced, f"the question reduced from {source}").add_argument
        add("--symbols", type=integer, default=3, metavar="N", help="the size of the alphabet (default: 3)")
        add("--length", type=integer, default=4, metavar="N", help="the length of the words (default: 4)")
        add(
            "--answer",
            type=str.lower,
            choices=("yes", "no"),
            default="yes",
            help="the answer wanted (default: yes)",
        )
    add = family("machine", _reduced, "the question reduced from a space-bounded Turing machine").add_argument
    add("--machine", default="even", metavar="M", help="even, counter, or a file (default: even)")
    add("--word", default="11", help="the input, which also bounds the tape (default: 11)")
    for name in "thue", "machine":
        families.choices[name].add_argument(
            "--full", action="store_true", help="allow every symbol at every position; the graph is then huge"
        )


def run(args: argparse.Namespace) -> int:
    problem = load(args.problem, params=read_params(args.param))
    check_folder(args.out)
    question, distance = args.build(problem, args)
    bound = question.max_steps
    yes = distance is not None and (bound is None or distance <= bound)
    facts = record(question, args.problem, args.out, distance, yes=yes)
    save(args.out, question, facts)
    if args.json:
        print_json(facts)
        return 0
    graph, td = question.graph.plain, users_td(question)
    width = "" if td is None else f", width {td.width}"
    size = f"{counted(graph.n, 'vertex', 'vertices')}, {counted(graph.m, 'edge')}{width}"
    shortest = "no sequence exists" if distance is None else f"the shortest has {counted(distance, 'step')}"
    answer = f"The answer is {facts['answer']}: {shortest}. To ask:"
    print_lines([f"Wrote {args.out}: {size}", answer, f"  {facts['check']}"])
    return 0


def _planted(problem: Problem, args: argparse.Namespace) -> Known:
    rng, td = Random(args.seed), None
    if args.family == "grid":
        graph = grid(args.rows, args.columns)
    elif args.family == "planar":
        graph = planar_graph(args.vertices, rng, args.keep, connected=not args.disconnected)
    else:
        graph, td = partial_k_tree(args.vertices, args.width, rng, args.keep, connected=not args.disconnected)
    question, steps = plant(
        problem,
        graph,
        rng,
        difference=args.difference,
        rule=read_rule(args.rule, args.tokens),
        label_size=args.label_size,
        detour=args.detour,
        td=td,
    )
    if len(steps) + args.slack < 0:
        raise InputError(f"--slack {args.slack} makes ℓ negative: the distance is {len(steps)}")
    return replace(question, max_steps=len(steps) + args.slack), len(steps)


def _small(problem: Problem, args: argparse.Namespace) -> Known:
    kinds = {kind.replace(" ", "-"): kind for kind in KINDS}
    kind = kinds.get(args.kind.replace(" ", "-"))
    if kind is None:
        raise InputError(f"unknown kind {args.kind!r}; the kinds are {', '.join(kinds)}")
    rule = read_rule(args.rule, args.tokens)
    plan = Plan(problem=problem, rule=rule, seed=args.seed, max_vertices=args.vertices)
    for number in range(_SMALL_TRIES):
        case = make_case(plan, FULL_SIZE_FROM + number)
        if kind in case.kinds:
            return case.question, case.distance
    raise InputError(
        f"none of {_SMALL_TRIES} questions on up to {plan.vertices} vertices was of the kind {args.kind}; "
        f"under rule {args.rule} this problem may have none"
    )


def _reduced(problem: Problem, args: argparse.Namespace) -> Known:
    meaning = None if problem.syntax.uses_edges else recognise(problem.formula, problem.variable)
    if meaning is None or meaning.dual != problem.maximize or problem.labels:
        raise InputError(
            f"{args.problem}: the reductions lead only to vertex cover, feedback vertex set, odd cycle "
            "transversal, independent set, induced forest and induced bipartite subgraph"
        )
    words = _h_words(args)
    graph, td, start, target, k = reduce_h_words(
        words, cycles=meaning.pi is not Edgeless, maximize=meaning.dual
    )
    path = shortest_path(words)
    question = Question(problem=problem, graph=graph, td=td, start=start, target=target, k=k)
    return question, None if path is None else 2 * (len(path) - 1)


def _h_words(args: argparse.Namespace) -> HWords:
    rng = Random(args.seed)
    if args.family == "h-words":
        return words.random_h_words(args.symbols, args.length, rng, reachable=args.answer == "yes")
    if args.family == "thue":
        system = words.random_thue(args.symbols, args.length, rng, reachable=args.answer == "yes")
    else:
        if args.machine not in (*turing.MACHINES, "-") and not os.path.exists(args.machine):
            raise InputError(
                f"{args.machine}: no such file, nor one of the machines {', '.join(turing.MACHINES)}"
            )
        text = turing.MACHINES.get(args.machine) or read_text(args.machine)
        system = hardness.thue_from_machine(turing.parse_machine(text, args.machine), args.word)
    full = hardness.h_words_from_thue(hardness.one_symbol_rules(system))
    return full if args.full else words.trimmed(full)
