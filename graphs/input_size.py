"""The largest inputs that are read. Past a limit, the refusal comes before the memory is spent."""

from ..base.errors import InputError

MAX_VERTICES = 10_000_000
MAX_BYTES = 512 * 2**20


def check_vertices(n: int, place: str) -> None:
    if n > MAX_VERTICES:
        raise InputError(f"{place}: {n:,} vertices are more than the limit of {MAX_VERTICES:,}")


def check_bytes(size: int, place: str, what: str) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{place}: {what} is larger than the limit of {MAX_BYTES // 2**20} MiB")
