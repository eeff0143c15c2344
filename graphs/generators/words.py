"""The two word problems in the middle of the hardness chain, with direct search and random instances.

Symbols are the numbers 0..size-1.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from random import Random
from typing import NamedTuple, TypeVar

from ...base.errors import InputError

Word = tuple[int, ...]
Pair = tuple[int, int]
Neighbours = Callable[[Word], Iterable[Word]]

MAX_WORDS = 500_000
MAX_SYMBOLS, MAX_LENGTH = 100, 1000
# How many symbols, in all the words that it meets, the search spends on one random instance and on all.
_EACH_DRAW, _ALL_DRAWS = 200_000, 10_000_000


class Thue(NamedTuple):
    """The word problem of a 2-balanced Thue system: each rule swaps two adjacent symbols for two others."""

    size: int
    rules: Sequence[tuple[Pair, Pair]]
    start: Word
    target: Word

    def neighbours(self) -> Neighbours:
        partners: dict[Word, list[Pair]] = {}
        for left, right in self.rules:
            partners.setdefault(left, []).append(right)
            partners.setdefault(right, []).append(left)

        def rewrite(word: Word) -> Iterator[Word]:
            for i in range(len(word) - 1):
                for pair in partners.get(word[i : i + 2], ()):
                    yield word[:i] + pair + word[i + 2 :]

        return rewrite


class HWords(NamedTuple):
    """H-word reconfiguration: in an H-word, the symbol after a is always one of `follows[a]`.

    Position i may hold only the symbols in `allowed[i]`. The paper allows every symbol everywhere.
    """

    follows: Sequence[frozenset[int]]
    allowed: Sequence[Sequence[int]]
    start: Word
    target: Word

    def neighbours(self) -> Neighbours:
        follows = self.follows
        allowed = [frozenset(symbols) for symbols in self.allowed]

        @cache
        def between(i: int, before: Word, after: Word) -> list[int]:
            fitting = allowed[i] & follows[before[0]] if before else allowed[i]
            return sorted(b for b in fitting if not after or after[0] in follows[b])

        def change(word: Word) -> Iterator[Word]:
            for i, a in enumerate(word):
                before, after = word[:i], word[i + 1 :]
                for b in between(i, before[-1:], after[:1]):
                    if b != a:
                        yield (*before, b, *after)

        return change


Problem = TypeVar("Problem", Thue, HWords)


def explore(start: Word, neighbours: Neighbours, most: int, until: Word | None = None) -> dict[Word, Word]:
    """Breadth-first search: each word met, in order of distance, with the word it was reached from.

    It stops once it has met more than `most` words, so with no more than that it was complete.
    """
    parents = {start: start}
    queue = deque([start])
    while queue and until not in parents and len(parents) <= most:
        word = queue.popleft()
        for other in neighbours(word):
            if other not in parents:
                parents[other] = word
                queue.append(other)
    return parents


def shortest_path(problem: Thue | HWords) -> list[Word] | None:
    """The words of a shortest transformation, start and target included, if there is one."""
    most = min(MAX_WORDS, 2 * _ALL_DRAWS // len(problem.start))
    parents = explore(problem.start, problem.neighbours(), most, problem.target)
    if problem.target not in parents:
        if len(parents) > most:
            raise InputError(
                f"the answer is out of reach: more than {most:,} words would have to be searched;"
                " choose a shorter word"
            )
        return None
    path = [problem.target]
    while path[-1] != problem.start:
        path.append(parents[path[-1]])
    return path[::-1]


def trimmed(problem: HWords) -> HWords:
    """A problem with the same answer and distance but far fewer symbols at each position.

    The alphabet that the reductions make of even a toy machine has tens of thousands of symbols, and each
    position becomes a clique on them. Forbidding symbols cannot shorten or create a transformation, so it is
    enough to keep those of a shortest one. Where there is none, we keep what lies near either end.
    """
    words = shortest_path(problem)
    if words is None:
        neighbours = problem.neighbours()
        words = [*explore(problem.start, neighbours, 100), *explore(problem.target, neighbours, 100)]
    return problem._replace(allowed=[sorted(set(column)) for column in zip(*words, strict=True)])


def random_thue(size: int, length: int, rng: Random, *, reachable: bool) -> Thue:
    """A random system and two words that are far apart in it, or not connected at all."""
    _check(size, length, least_length=2)

    def word(length: int) -> Word:
        return tuple(rng.randrange(size) for _ in range(length))

    def pair() -> Pair:
        return rng.randrange(size), rng.randrange(size)

    def draw() -> Thue:
        rules = [(pair(), pair()) for _ in range(size)]
        return Thue(size, [rule for rule in rules if rule[0] != rule[1]], word(length), word(length))

    return _with_answer(draw, reachable)


def random_h_words(size: int, length: int, rng: Random, *, reachable: bool) -> HWords:
    """A random digraph H and two H-words that are far apart, or not connected at all."""
    _check(size, length, least_length=1 if reachable else 2)

    def draw() -> HWords:
        follows = [rng.sample(range(size), rng.randint(1, min(size, 3))) for _ in range(size)]

        def walk() -> Word:
            word = [rng.randrange(size)]
            while len(word) < length:
                word.append(rng.choice(follows[word[-1]]))
            return tuple(word)

        return HWords([frozenset(after) for after in follows], [range(size)] * length, walk(), walk())

    return _with_answer(draw, reachable)


def _with_answer(draw: Callable[[], Problem], reachable: bool) -> Problem:
    """Draw until the start can move and the answer is as wished. A reachable target is the last word met."""
    spent = 0
    for attempt in range(2000):
        problem = draw()
        most = _EACH_DRAW // len(problem.start)
        met = explore(problem.start, problem.neighbours(), most)
        if reachable and len(met) > 1:
            return problem._replace(target=next(reversed(met)))
        missed = problem.target not in met and len(met) <= most
        # Tiny alphabets may have no instance at all in which the start moves and yet misses the target.
        if not reachable and missed and (len(met) > 1 or attempt > 1000):
            return problem
        spent += len(met) * len(problem.start)
        if spent > _ALL_DRAWS:
            break
    raise InputError("found no instance with that answer; choose more symbols or a shorter word")


def _check(size: int, length: int, least_length: int) -> None:
    if not 2 <= size <= MAX_SYMBOLS:
        raise InputError(f"the alphabet needs 2 to {MAX_SYMBOLS} symbols, not {size}")
    if not least_length <= length <= MAX_LENGTH:
        raise InputError(f"the words need a length of {least_length} to {MAX_LENGTH}, not {length}")
