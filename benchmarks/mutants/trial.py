"""One mutant's trial: what it does on the reference questions, and how soon the oracle catches it."""

from __future__ import annotations

import signal
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from random import Random
from types import ModuleType
from typing import NamedTuple

from benchmarks.mutants.mutation import Mutant, Program, Statement
from benchmarks.mutants.questions import oracle_case
from msolreconf.answers import Claim
from msolreconf.oracle.judge import judge
from msolreconf.oracle.truth import Solved
from msolreconf.solvers.lowering import decide_lowered
from msolreconf.solvers.portfolio.registry import ENGINES
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Question

WRONG, CRASH, SLOW, SAME = "wrong", "crash", "slow", "same"
"""What a mutant does on a question. Over several questions, the first of these that occurs counts."""
CASES = 50, 200

_SECONDS = 0.5
_ENOUGH = {WRONG: 1, SLOW: 3}
"""After so many questions with one effect, a mutant is asked no more."""

Engine = Callable[[Question], Claim]


@cache
def signature_program() -> Program:
    """`recognition` reads only the formula, which the oracle does not vary. It is copied, but not mutated."""
    names = "properties", "recognition", "operations", "sigmas", "tables"
    common = [f"msolreconf.solvers.common.signatures.{name}" for name in names]
    return Program([*common, "msolreconf.solvers.engines.signature"], spared=[common[1]])


def engine_of(load: Callable[[], ModuleType]) -> Engine:
    """The module is loaded at the first question, since a mutant may crash on import."""

    @cache
    def module() -> ModuleType:
        loaded = load()
        vars(loaded)["recognise"] = cache(loaded.recognise)  # It takes longer than most questions.
        return loaded

    def reply(question: Question) -> Claim:
        if refusal := module().decline(question):
            raise ValueError(refusal)
        answer = decide_lowered(module().decide, ENGINES["signature"].options, question, Progress())
        if answer.verdict not in ("yes", "no"):
            raise ValueError(f"the verdict is {answer.verdict!r}")
        return Claim(answer.verdict, answer.steps, shortest=answer.shortest)

    return reply


class _Overdue(BaseException):
    pass


@contextmanager
def _time_limit() -> Iterator[None]:
    """On processor time, which a busy machine changes little."""

    def ring(*_: object) -> None:
        raise _Overdue

    handler = signal.signal(signal.SIGVTALRM, ring)
    signal.setitimer(signal.ITIMER_VIRTUAL, _SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, handler)


def effect_on(engine: Engine, case: Solved, right: Claim | None = None) -> str:
    """A reply that is known to be `right` is not judged again."""
    try:
        with _time_limit():
            reply = engine(case.question)
    except _Overdue:
        return SLOW
    except Exception:
        return CRASH
    return WRONG if reply != right and judge(lambda _: reply, case) else SAME


class _Probed(NamedTuple):
    """A question, with the unchanged engine's reply and the statements that it ran."""

    case: Solved
    reply: Claim
    reached: frozenset[Statement]


class Finding(NamedTuple):
    effect: str
    problem: str = ""
    place: int = 0
    """That of the first of the problem's questions with this effect."""


class Reference:
    """Some questions for each problem."""

    def __init__(self, program: Program, cases: Mapping[str, Iterable[Solved]]) -> None:
        reached: set[Statement] = set()
        engine = engine_of(lambda: program.probed(reached))

        def probe(case: Solved) -> _Probed:
            reached.clear()
            reply = engine(case.question)
            if failure := judge(lambda _: reply, case):
                raise ValueError(f"the unchanged engine fails a reference question: {failure.detail}")
            return _Probed(case, reply, frozenset(reached))

        self._probed = {problem: list(map(probe, own)) for problem, own in cases.items()}

    def finding(self, mutant: Mutant, engine: Engine) -> Finding:
        """The problems come in a random order, so that the first to show a fault need not be the easiest.

        A question on which the changed statement never runs cannot show a change, and is skipped.
        """
        seen: Counter[str] = Counter()
        first: dict[str, Finding] = {}
        problems = Random(mutant.description).sample(list(self._probed), len(self._probed))
        for problem, place, one in ((p, i, one) for p in problems for i, one in enumerate(self._probed[p])):
            if mutant.statement is None or mutant.statement in one.reached:
                effect = effect_on(engine, one.case, one.reply)
                first.setdefault(effect, Finding(effect, problem, place))
                seen[effect] += 1
                if seen[effect] == _ENOUGH.get(effect):
                    break
        return next((first[effect] for effect in (WRONG, CRASH, SLOW) if effect in first), Finding(SAME))


def cases_to_catch(engine: Engine, problem: str, seed: int) -> int | None:
    """A time-out catches nothing, since the oracle's own limit is far longer than the one here."""
    late = 0
    for number in range(CASES[-1]):
        effect = effect_on(engine, oracle_case(problem, seed, number))
        if effect in (WRONG, CRASH):
            return number + 1
        late += effect == SLOW
        if late == _ENOUGH[SLOW]:
            break
    return None
