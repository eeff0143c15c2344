"""Sets of vertices as integers: bit v says that v is a member."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence


def mask_of(vertices: Collection[int]) -> int:
    if len(vertices) < 24:
        mask = 0
        for v in vertices:
            mask |= 1 << v
        return mask
    # Each `|=` would copy the whole integer.
    digits = bytearray(b"0") * (max(vertices) + 1)
    for v in vertices:
        digits[v] = 49
    return int(digits[::-1], 2)


def members_of(mask: int) -> Iterator[int]:
    """The members in ascending order, one by one."""
    digits, at = f"{mask:b}"[::-1], -1
    while (at := digits.find("1", at + 1)) >= 0:
        yield at


def bits(mask: int) -> list[int]:
    """The members, highest first."""
    found = []
    if mask.bit_length() < 1024 or mask.bit_count() < 64:
        while mask:
            v = mask.bit_length() - 1
            found.append(v)
            mask ^= 1 << v
        return found
    # As above: past this size, one pass over the digits is cheaper.
    digits = f"{mask:b}"
    top, at = len(digits) - 1, 0
    while at >= 0:
        found.append(top - at)
        at = digits.find("1", at + 1)
    return found


def symmetric(rows: Sequence[int]) -> list[int]:
    """The least symmetric relation that contains the one whose rows are given."""
    n = len(rows)
    if sum(map(int.bit_count, rows)) <= n * n.bit_length():
        closed = list(rows)
        for u, row in enumerate(rows):
            bit = 1 << u
            for v in bits(row):
                closed[v] |= bit
        return closed
    # Transpose by swapping the off-diagonal quarters of ever smaller blocks, a whole row at a time.
    size = 1 << (n - 1).bit_length()
    columns = [*rows, *[0] * (size - n)]
    half = size // 2
    low = (1 << half) - 1
    while half:
        for i in range(size):
            if not i & half:
                swapped = (columns[i] >> half ^ columns[i + half]) & low
                columns[i + half] ^= swapped
                columns[i] ^= swapped << half
        half //= 2
        low ^= low << half
    return [row | column for row, column in zip(rows, columns, strict=False)]
