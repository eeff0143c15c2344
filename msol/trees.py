"""Parse trees, in a form that can be saved and read without loading lark."""

from __future__ import annotations

from typing import NamedTuple

Flat = list[tuple[str, str | None, int]]
"""A tree in post-order: (type, text, offset) for a token, and (rule, None, number of children) for a node."""


class Token(str):
    type: str
    start_pos: int


class Tree(NamedTuple):
    data: str
    children: list[Tree | Token]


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
