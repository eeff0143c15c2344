"""From a question to its answer, through five stations. See docs/architecture.md."""

from ..base import errors  # noqa: F401 (fails outside msolreconf, so no module here loads under two names)
