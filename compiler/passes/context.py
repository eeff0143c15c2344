"""Atoms that their context settles: in `a and ψ` an `a` within ψ is true, and in `a or ψ` it is false.

Defs tend to repeat their callers' guards, which would keep quantifiers from moving and shapes from showing.
"""

from __future__ import annotations

from ..builder import Builder
from ..formula import FALSE, TRUE, Formula, Or
from ..walker import children, fold, subformulas


def settle_atoms(formula: Formula, builder: Builder) -> Formula:
    """The formula binds no name twice on a path, so an atom means the same wherever it stands."""
    done: dict[tuple[Formula, frozenset[Formula]], Formula] = {}

    def atoms_within(node: Formula, below: list[frozenset[Formula]]) -> frozenset[Formula]:
        return frozenset().union(*below) if below else frozenset([node, builder.negate(node)])

    relevant = fold(formula, atoms_within)

    def visit(node: Formula, facts: frozenset[Formula]) -> Formula:
        """`facts` are atoms that are true wherever the node matters."""
        if not children(node):
            return TRUE if node in facts else FALSE if builder.negate(node) in facts else node
        key = node, facts & relevant[node]
        if key not in done:
            done[key] = rebuilt(*key)
        return done[key]

    def rebuilt(node: Formula, facts: frozenset[Formula]) -> Formula:
        atoms = [part for part in children(node) if not children(part)]
        more = facts.union(map(builder.negate, atoms) if isinstance(node, Or) else atoms)
        return builder.rebuilt(
            node, [visit(part, more if children(part) else facts) for part in children(node)]
        )

    settled = visit(formula, frozenset())
    # A shared subformula can become a different one in each context, which is no gain.
    return settled if settled is formula or sum(1 for _ in subformulas(settled)) <= len(relevant) else formula
