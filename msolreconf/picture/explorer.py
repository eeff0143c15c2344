"""The page of a reconfiguration graph."""

from __future__ import annotations

from collections.abc import Callable

from msolreconf.solvers.exploration.listed import Listed
from msolreconf.solvers.question import Instance
from msolreconf.solvers.question.survey import Survey, Surveyed


def explorer_html(
    instance: Instance, survey: Survey, surveyed: Surveyed, listed: Callable[[], Listed], *, alone: bool
) -> str:
    raise NotImplementedError
