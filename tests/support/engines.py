"""Engines as a run calls them: behind their declarations and the lowering, but with no replay."""

from functools import partial

from msolreconf.solvers.lowering import decide_lowered
from msolreconf.solvers.portfolio import attempts
from msolreconf.solvers.portfolio.registry import ENGINES


def refusal(name, question):
    return attempts.refusal(ENGINES[name], question)


class Lowered:
    def __init__(self, name):
        self.decide = partial(attempts.decide, ENGINES[name])
        self.decline = partial(refusal, name)


automaton, planar, sat, search, signature, symbolic = map(
    Lowered, ["automaton", "planar", "sat", "search", "signature", "symbolic"]
)


def lowered(decide):
    """The same for one method of an engine that takes parity and σ."""
    return partial(decide_lowered, decide, ["parity", "sigma"])
