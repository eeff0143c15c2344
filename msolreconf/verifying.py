"""`verify` by the checker: of a certificate, or of a sequence on request."""

from __future__ import annotations

import os
from collections.abc import Iterable

from msolreconf.answers import Claim
from msolreconf.base.errors import InputError
from msolreconf.base.records import replace
from msolreconf.checker import reading
from msolreconf.checker.certificate import Certificate
from msolreconf.checker.circuit import TooLarge
from msolreconf.checker.claims import OR_HINTS_LACK, obligations
from msolreconf.checker.obligations import dimacs, discharge
from msolreconf.checker.question import Rejected
from msolreconf.evidence import CertificateText, unproved
from msolreconf.graphs.text import write_text
from msolreconf.results import Judgement, UnknownAnswer
from msolreconf.solvers.certifying import posed, with_hints
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Question
from msolreconf.solvers.question.steps import Step
from msolreconf.solvers.replay import Flaw, check_ends


def by_checker(
    question: Question,
    evidence: Claim | CertificateText,
    own_ends: bool,
    folder: str | None,
    wanted: str | None,
    _: Progress,
) -> Judgement:
    """With `own_ends`, the checker's reading of φ also says whether the start and the target are feasible."""
    asked, claim = posed(question), None
    try:
        if isinstance(evidence, CertificateText):
            certificate = reading.read(evidence.text, evidence.place, asked)
            claim = certificate.claim
            (_check_ends if own_ends else check_ends)(question)
            if (flaw := unproved(wanted, claim)) is not None:
                return Judgement(None, flaw, claim)
        else:
            _check_ends(question)
            flaw = unproved(wanted, None) or evidence.wrong_beginning(question) or evidence.wrong_length()
            if flaw is not None:
                return Judgement(None, flaw)
            certificate = _replayed(question, evidence)
        if folder is not None:
            _write(dimacs(obligations(asked, certificate)), folder)
        discharge(obligations(asked, certificate))
    except Rejected as rejection:
        reason = str(rejection) if claim else str(rejection).removesuffix(OR_HINTS_LACK)
        return Judgement(None, Flaw(rejection.step, reason), claim)
    except TooLarge as limit:
        raise UnknownAnswer(str(limit)) from None
    return Judgement(None if certificate.sequence is None else len(certificate.sequence), None, claim)


def _replayed(question: Question, claim: Claim) -> Certificate:
    """Two equal sets in a row are a step that changes nothing, which the checker then finds."""
    steps = [*(claim.steps or ()), *[Step(None, None)] * (claim.leap is not None)]
    return with_hints(question, steps, lambda: None)


def _check_ends(question: Question) -> None:
    for name, end in ("start", question.start), ("target", question.target):
        alone = replace(question, start=end, target=end, max_steps=None, exactly=False, sigma=None)
        try:
            discharge(obligations(posed(alone), with_hints(alone, [], lambda: None)))
        except Rejected as rejection:
            raise InputError(str(rejection).removesuffix(OR_HINTS_LACK).replace("start", name)) from None


def check_folder(folder: str) -> None:
    """The files of an earlier run would pass for obligations of this one."""
    try:
        is_free = not os.listdir(folder)
    except (OSError, ValueError) as error:
        is_free = isinstance(error, FileNotFoundError) and folder != ""
    if not is_free:
        raise InputError(f"{folder or repr(folder)}: the obligations need a new or empty folder")


def _write(texts: Iterable[str], folder: str) -> None:
    """Each name says how many there are, as a folder that lacked one would seem to prove the claim."""
    texts = list(texts)
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot make it: {str(error.strerror).lower()}") from None
    for number, text in enumerate(texts, 1):
        write_text(os.path.join(folder, f"{number}-of-{len(texts)}.cnf"), text)
