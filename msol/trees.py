"""Parse trees, in a form that can be saved and read without loading lark."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, cast

Flat = list[tuple[str, str | None, int]]
"""A tree in post-order: (type, text, offset) for a token, and (rule, None, number of children) for a node."""


class Token(str):
    type: str
    start_pos: int


class Tree(NamedTuple):
    data: str
    children: list[Tree | Token]


Node = Tree | Token


def tokens(tree: Tree) -> list[Token]:
    """The children, for a caller that knows from the grammar which of them are tokens."""
    return cast(list[Token], tree.children)


def subtrees(tree: Tree, kind: str) -> list[Tree]:
    return [child for child in tree.children if isinstance(child, Tree) and child.data == kind]


def leaves(node: Node) -> Iterator[Token]:
    """Its tokens, from left to right."""
    stack = [node]
    while stack:
        if isinstance(node := stack.pop(), Tree):
            stack += node.children[::-1]
        else:
            yield node


def kind_of(node: Node) -> str:
    """The grammar's name for the rule or the token."""
    return node.data if isinstance(node, Tree) else node.type


def offset(node: Node) -> int:
    return next(leaves(node)).start_pos


def build(flat: Flat) -> Tree:
    stack: list[Tree | Token] = []
    for kind, text, number in flat:
        if text is None:
            first = len(stack) - number
            stack[first:] = [root := Tree(kind, stack[first:])]
        else:
            token = Token(text)
            token.type, token.start_pos = kind, number
            stack.append(token)
    return root
