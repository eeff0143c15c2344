"""Atoms that their context settles: in `a and ψ` an `a` within ψ is true, and in `a or ψ` it is false.

Defs tend to repeat their callers' guards, which would keep quantifiers from moving and shapes from showing.
"""

from __future__ import annotations

from ..formula import (
    FALSE,
    TRUE,
    And,
    Builder,
    Exists,
    Forall,
    Formula,
    Or,
    children,
    subformulas,
)


def settle_atoms(formula: Formula, builder: Builder) -> Formula:
    """The formula binds no name twice on a path, so an atom means the same wherever it stands."""
    done: dict[tuple[Formula, frozenset[Formula]], Formula] = {}
    relevant: dict[Formula, frozenset[Formula]] = {}
    """The atoms within a node, and their negations."""
    for node in subformulas(formula):
        within = [relevant[child] for child in children(node)] or [frozenset([node, builder.negate(node)])]
        relevant[node] = within[0].union(*within[1:])

    def visit(node: Formula, facts: frozenset[Formula]) -> Formula:
        """`facts` are atoms that are true wherever the node matters."""
        if not children(node):
            return TRUE if node in facts else FALSE if builder.negate(node) in facts else node
        key = node, facts & relevant[node]
        if key not in done:
            done[key] = rebuilt(*key)
        return done[key]

    def rebuilt(node: Formula, facts: frozenset[Formula]) -> Formula:
        if isinstance(node, Exists | Forall):
            return builder.quantifier(type(node), node.variable, visit(node.body, facts))
        assert isinstance(node, And | Or)
        atoms = [part for part in node.parts if not children(part)]
        more = facts.union(atoms if isinstance(node, And) else map(builder.negate, atoms))
        parts = [visit(part, more if children(part) else facts) for part in node.parts]
        return builder.junction(type(node), parts)

    settled = visit(formula, frozenset())
    # A shared subformula can become a different one in each context, which is no gain.
    return settled if settled is formula or sum(1 for _ in subformulas(settled)) <= len(relevant) else formula
