"""Formulas on a graph as clauses, for a SAT solver.

`grounding` turns a formula into a `circuit`, which becomes clauses. What has no small clauses (a universal
set quantifier, connectivity, acyclicity) is a lazy constraint: `solver` adds lemmas until a model meets it.
"""

from .feasibility import Feasibility, satisfy

__all__ = ["Feasibility", "satisfy"]
