"""Writing an answer's certificate for a user."""

from __future__ import annotations

import os

from msolreconf.base.errors import InputError
from msolreconf.graphs.text import write_text
from msolreconf.reports import Certification
from msolreconf.solvers.portfolio.certify import certify
from msolreconf.solvers.processes.limits import Limits
from msolreconf.solvers.processes.race import Watch
from msolreconf.solvers.question import Answer, Question


def write_certificate(
    question: Question, answer: Answer, path: str, engine: str, limits: Limits, watch: Watch = None
) -> Certification:
    """The file is written only once the checker has accepted it."""
    why_not = "there is no answer"
    if answer.verdict != "unknown":
        text, why_not, by = certify(question, answer, engine, limits, watch)
        if text is not None:
            try:
                write_text(path, text)
                return Certification(path, engine=by)
            except InputError as error:  # As on a full disk. The answer is not to be lost with it.
                why_not = str(error)
    return Certification(path, why_not + f"; {path} is as it was before this run" * os.path.isfile(path))
