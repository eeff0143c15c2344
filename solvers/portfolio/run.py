"""From a question to its answer: the ends checked, engines run under the limits, the sequence replayed."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from functools import partial

from ...base.errors import Crash, Error, Fault, InputError
from ...base.records import replace
from ..processes.failures import lacks_memory
from ..processes.limits import Limits
from ..processes.progress import OutOfTime, Progress
from ..processes.race import Entrant, Race, Watch
from ..question import Answer, Question
from ..replay import check_ends
from . import attempts, auto, crosscheck
from .engine import TRY_AUTO
from .registry import AT_ONCE, ENGINES, TINY, engine_names
from .tiny import is_tiny

NO_LIMITS = Limits()
_SHORT = 10_000
"""A prescribed length up to which padding and replaying a sequence need no limit to watch them."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with what was known by then."""

    def __init__(self, answer: Answer) -> None:
        super().__init__()
        self.answer = answer


def run(
    question: Question,
    engine: str = "auto",
    limits: Limits = NO_LIMITS,
    *,
    cross_check: bool = False,
    watch: Watch = None,
) -> Answer:
    if engine not in (names := engine_names("check")):
        raise InputError(f"there is no engine {engine!r}; the engines are {', '.join(names)}")
    with Race(limits, watch) as race:
        contest = _Contest(question, engine, race)
        try:
            return contest.decide(cross_check)
        except KeyboardInterrupt:
            raise Interrupted(contest.so_far("the run was interrupted")) from None
        except Exception as error:
            if not lacks_memory(error):
                raise
            return contest.so_far("the memory limit was reached")


def decide_here(question: Question, engine: str, seconds: float | None = None) -> Answer:
    """One named engine in this process, for many small questions. `seconds` cannot stop native code."""
    check_ends(question)
    progress = Progress(seconds)
    try:
        return attempts.run(ENGINES[engine], question, progress)
    except OutOfTime:
        return Answer("unknown", reason="the time limit was reached", bound=progress.bound, engine=engine)


class _Contest:
    def __init__(self, question: Question, engine: str, race: Race) -> None:
        self._question = replace(question, deciders={})
        self._ends_are_checked = False
        self._engine = engine
        self._race = race
        self._answers: list[Answer] = []
        self._given_up: dict[str, Answer] = {}

    def decide(self, cross_check: bool) -> Answer:
        question, engine = self._question, self._engine
        light = auto.is_light(question)
        if light:
            check_ends(question)
            self._ends_are_checked = True
        if cross_check:
            self._gather(crosscheck.pairing(question, ENGINES.get(engine)), cross_check=True)
        elif engine == "auto":
            long = question.exactly and (question.max_steps or 0) > _SHORT
            if light:
                self._note(AT_ONCE.name, auto.at_once(question, self._race.seconds_left, not long))
            elif not long and is_tiny(question, self._race.limits):
                self._note(TINY.name, auto.by_table(question))
            if not self._answers:
                self._gather(auto.portfolio(question))
        else:
            self._gather([Entrant(engine, partial(attempts.run, ENGINES[engine], question))])
        checking = "" if self._ends_are_checked else " while the start and target were being checked"
        return self.so_far(self._race.stopped_by + checking)

    def _gather(self, entrants: Sequence[Entrant], cross_check: bool = False) -> None:
        """Race until there is an answer, or two independent ones. Only a plain `auto` outlasts a crash."""
        crashes: list[Error] = []
        named = self._engine != "auto"
        first, gated = entrants[0], not self._ends_are_checked
        if gated:
            first = first._replace(task=partial(attempts.after_ends, self._question, first.task))
        for name, result in self._race.results([first, *entrants[1:]], gated):
            if isinstance(result, Error):
                if named or cross_check or not isinstance(result, Crash):
                    raise result
                crashes.append(result)
                continue
            self._note(name, result)
            if named and name == self._engine and result.verdict == "unknown":
                break
            # The engine that the user named has to be one of those that answer.
            pair = crosscheck.independent_pair(self._question, self._answers)
            enough = pair if cross_check else self._answers
            if enough and (not named or enough[0].engine == self._engine):
                break
        self._ends_are_checked |= self._race.stage(first.name) != ""
        if crashes and not self._answers:
            raise crashes[0]
        for crash in crashes:
            warnings.warn(f"another engine answered, but one failed: {crash}", RuntimeWarning, stacklevel=1)

    def _note(self, name: str, answer: Answer) -> None:
        """Each answer is compared with all before it, so that no disagreement is missed."""
        if answer.verdict == "unknown":
            self._given_up[name] = answer
            return
        earlier = self._answers
        self._answers = sorted([*earlier, answer], key=self._rank)
        for other in earlier:
            crosscheck.compare(*sorted([other, answer], key=self._rank))

    def _rank(self, answer: Answer) -> tuple[bool, str]:
        return answer.engine != self._engine, answer.engine

    def so_far(self, stopped_by: str) -> Answer:
        """The answer if there is one, checked against every engine's proved bound; otherwise an unknown."""
        question = self._question
        bound = max([question.least_steps, self._race.bound, *(one.bound for one in self._given_up.values())])
        if self._answers:
            pair = crosscheck.independent_pair(question, self._answers)
            answer = self._answers[0] if pair is None else crosscheck.confirmed(question, *pair)
            if answer.steps is not None and len(answer.steps) < bound:
                raise Fault(
                    f"the {answer.engine} engine found {len(answer.steps)} steps, below the proved {bound}"
                )
            return answer
        if not question.exactly:
            bound = question.rounded_up(bound)
        notes = {name: progress.note for name, progress in self._race.progress.items()}
        notes.update({name: answer.reason for name, answer in self._given_up.items()})
        causes = [stopped_by, *(note for note in notes.values() if note not in stopped_by)]
        reason = "; ".join(dict.fromkeys(filter(None, causes))) or "every engine gave up"
        if (
            self._engine != "auto"
            and self._ends_are_checked
            and self._race.stopped_by
            and not self._race.killed
        ):
            reason += f"; {TRY_AUTO}"
        return Answer("unknown", reason=reason, bound=bound, engine=self._engine, killed=self._race.killed)
