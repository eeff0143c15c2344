"""Running a question or a replay for a user. A failed cross-check is saved."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from msolreconf.base.errors import Error, Fault, InputError
from msolreconf.base.records import replace
from msolreconf.results import Judgement, UnknownAnswer
from msolreconf.solvers.portfolio.auto import is_light
from msolreconf.solvers.portfolio.run import run
from msolreconf.solvers.portfolio.tiny import is_tiny
from msolreconf.solvers.processes.failures import Killed
from msolreconf.solvers.processes.limits import Limits
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.processes.race import Entrant, Race, Watch
from msolreconf.solvers.question import Answer, Question
from msolreconf.solvers.replay import check_ends

if TYPE_CHECKING:
    from msolreconf.answers import Claim
    from msolreconf.evidence import CertificateText


def answer(question: Question, engine: str, limits: Limits, cross_check: bool, watch: Watch = None) -> Answer:
    try:
        return run(question, engine, limits, cross_check=cross_check, watch=watch)
    except Fault as fault:
        if not cross_check:
            raise
        raise Fault(f"{fault}\n{_save(question, engine)}") from None


def tightest(
    question: Question, engine: str, left: Callable[[], Limits], cross_check: bool, watch: Watch = None
) -> tuple[Question, Answer]:
    """The answer at the tightest k, and for a yes the question with that k. `left` gives the limits."""
    from msolreconf.solvers.portfolio import tightest as search

    k, found = search.tightest(question, lambda one: answer(one, engine, left(), cross_check, watch))
    return question if k is None else replace(question, k=k), found


def _save(question: Question, engine: str) -> str:
    """Write the instance to a new folder, here or among the temporary files, and say how to repeat it."""
    import tempfile

    from msolreconf.graphs.text import write_text
    from msolreconf.oracle.files import check_command, instance_files

    for parent in os.curdir, None:
        try:
            folder = os.path.normpath(tempfile.mkdtemp(prefix="disagreement-", dir=parent))
            options = f" --engine {engine} --cross-check" + " --literal" * question.literal
            options += " --any" * (not question.shortest)
            command = check_command(question, os.path.join(folder, "problem.msol"), folder) + options
            files = {
                **instance_files(question),
                "problem.msol": question.problem.source,
                "command": command + "\n",
            }
            for name, text in files.items():
                write_text(os.path.join(folder, name), text)
        except (OSError, InputError):
            continue
        return f"The instance is saved in {folder}. To repeat:\n    {command}"
    return "The instance could not be saved."


def judge(
    question: Question,
    evidence: Claim | CertificateText,
    limits: Limits,
    checker: bool = False,
    folder: str | None = None,
    wanted: str | None = None,
) -> Judgement:
    """Check the ends and the evidence. If that may take long, in a worker, which Ctrl-C can end.

    `folder` is for the checker's obligations, and `wanted` is the claim that the evidence has to prove.
    A limit raises UnknownAnswer.
    """
    from msolreconf.answers import Claim
    from msolreconf.evidence import needs_checker

    task: Callable[[Progress], Judgement]
    if isinstance(evidence, Claim) and not needs_checker(evidence, checker, folder):
        task = partial(_replay, question, evidence, wanted)
        if limits == Limits() and (is_light(question) or is_tiny(question, limits)):
            return task(Progress())
    else:
        from msolreconf.verifying import by_checker, check_folder

        if folder is not None:
            check_folder(folder)
        task = partial(by_checker, question, evidence, checker, folder, wanted)
    with Race(limits) as race:
        for _, result in race.results([Entrant("replay", task)]):
            if isinstance(result, Error):
                raise result
            judgement: Judgement = result
            return judgement
    if race.killed or limits == Limits():
        raise Killed(race.stopped_by) if race.killed else MemoryError
    raise UnknownAnswer(race.stopped_by)


def _replay(question: Question, claim: Claim, wanted: str | None, _: Progress) -> Judgement:
    from msolreconf.evidence import unproved

    check_ends(question)
    flaw = unproved(wanted, None) or claim.flaw(question) or claim.wrong_length()
    return Judgement(len(claim.steps or ()), flaw)
