"""Questions, answers and the engines that lead from one to the other."""

from .. import base  # noqa: F401 (fails outside msolreconf, so no module here loads under a second name)
