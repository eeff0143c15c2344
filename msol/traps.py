"""Text that is valid, but that a mathematician would read in another way."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .printer import term_text
from .syntax import COMPARE, Distance, Listed, Quantified, Term, VertexRelation, is_set
from .trees import Token, Tree, leaves, tokens


def unguarded(binders: Sequence[Tree], guard: Term) -> Iterator[tuple[Token, str]]:
    """In `forall u, v in X`, the guard is v's alone. The last of the binders has this guard."""
    last, _, guard_node = tokens(binders[-1])
    mentioned, bare = set(leaves(guard_node)), list[Token]()
    for binder in reversed(binders[:-1]):
        name = tokens(binder)[0]
        if len(binder.children) > 1 or is_set(name) != is_set(last) or name in mentioned:
            break
        bare.insert(0, name)
    if not bare or guard_node == "V":
        return
    word, text = " ".join(tokens(binders[-1])[1].split()), term_text(guard)
    everywhere = "subset V" if is_set(last) else "in V"
    guarded, free = (
        ", ".join([*(f"{name} {each}" for name in bare), f"{last} {word} {text}"])
        for each in (f"{word} {text}", everywhere)
    )
    names = " and ".join(bare)
    yield (
        bare[0],
        f"'{word} {text}' holds for {last} alone, and not for {names}: write '{guarded}' if it is meant "
        f"for {'both' if len(bare) == 1 else 'all'}, or '{free}' to keep this meaning",
    )


def same_vertex_twice(variable: str, guard: Term, inner: Quantified) -> Iterator[str]:
    """`forall u in X, v in X. dist(u, v) >= 3` also asks that of u = v. `inner` binds v."""
    both = {variable, inner.variable}
    match inner.body:
        case Distance(Listed([x]), Listed([y]), comparison, number):
            fails = {x, y} == both and not COMPARE[comparison](0, number)
        case VertexRelation("E", x, y):
            fails = {x, y} == both
        case _:
            fails = False
    if fails and inner.universal and inner.guard and term_text(inner.guard) == term_text(guard):
        yield (
            f"{variable} and {inner.variable} may be the same vertex, so this fails unless the set is "
            f"empty: for two different ones, write '{variable} != {inner.variable} -> ...'"
        )
