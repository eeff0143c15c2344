"""The one way to walk formulas, and that no reader passes over a node that it does not know."""

import pytest

from msolreconf import load, parse
from msolreconf.compiler.automaton import Compiled
from msolreconf.compiler.builder import Builder
from msolreconf.compiler.clauses import satisfy
from msolreconf.compiler.evaluate import Evaluator
from msolreconf.compiler.formula import Const, Member, Node, show
from msolreconf.compiler.masks import compile_masks
from msolreconf.compiler.passes import tiny
from msolreconf.compiler.passes.context import settle_atoms
from msolreconf.compiler.passes.narrow import narrow_scopes
from msolreconf.compiler.passes.recognise import recognise_shapes
from msolreconf.compiler.passes.rename import Renamer
from msolreconf.compiler.tables import feasible_sets
from msolreconf.compiler.walker import fold, rewrite, subformulas
from msolreconf.graphs.graph import Graph
from msolreconf.msol import printer, semantics
from msolreconf.solvers.common.signatures.recognition import recognise
from msolreconf.solvers.engines import symbolic
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Instance

CASES = ["true", "exists w. E(v, w)", "forall w. E(v, w) or w in X"]
EDGE = Graph.from_edges(2, [(0, 1)])


class Stranger(Node):
    def __repr__(self):
        return "a stranger"


READERS = {
    "show": show,
    "negate": Builder().negate,
    "rename": lambda node: Renamer(Builder()).substitute(node, "X", "Y"),
    "settle_atoms": lambda node: settle_atoms(node, Builder()),
    "narrow_scopes": lambda node: narrow_scopes(node, Builder()),
    "recognise_shapes": lambda node: recognise_shapes(node, Builder()),
    "tiny.holds": lambda node: tiny.holds(node, [], (), {}),
    "tiny.prefix_length": lambda node: tiny.prefix_length(node, None),
    "automaton": lambda node: Compiled(node, 2),
    "clauses": lambda node: satisfy(node, EDGE, {}, ["X"]),
    "masks": lambda node: compile_masks(node, EDGE, "X", {}, 1 << 20, lambda: None),
    "evaluator": lambda node: Evaluator(node, EDGE, "X", {}).holds(set()),
    "diagrams": lambda node: symbolic.count_sets(
        Instance(problem=load("clique"), graph=EDGE, rewritten=node), Progress()
    ),
    "signature": lambda node: recognise(node, "X"),
    "truth tables": lambda node: feasible_sets(node, "X", EDGE, {}),
    "semantics": lambda node: semantics.Structure(EDGE, {}).truth(node, {}),
    "printer": printer.statement_text,
}


@pytest.mark.parametrize("reader", READERS)
def test_an_unknown_node_is_an_error(reader):
    with pytest.raises(AssertionError, match=r"unreachable.*a stranger"):
        READERS[reader](Stranger(frozenset({"X"})))


def test_a_fold_meets_a_shared_node_once_and_children_first():
    formula, met = (
        parse("minimize X: " + " <-> ".join(f"(exists v. v in X and {c})" for c in CASES)).formula,
        [],
    )
    sizes = fold(formula, lambda node, below: met.append(node) or 1 + sum(below))
    assert met == list(subformulas(formula)) and met[-1] is formula
    assert len(set(met)) == len(met) < sizes[formula]


def test_a_rewrite_folds_what_its_change_settles():
    formula = parse("label T minimize X: forall v. v in X or v in T").formula

    def label_is(value):
        return lambda node: (
            Const(frozenset(), value) if isinstance(node, Member) and node.set == "T" else node
        )

    assert [show(rewrite(formula, Builder(), label_is(value))) for value in (True, False)] == [
        "true",
        "forall x1. x1 in X",
    ]


def test_renaming_reaches_into_a_derived_node():
    renamed = Renamer(Builder()).substitute(parse("minimize X: connected(X)").formula, "X", "Z")
    assert (show(renamed), renamed.free, renamed.definition.free) == ("connected(Z)", {"Z"}, {"Z"})
