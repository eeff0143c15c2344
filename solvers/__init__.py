"""From a question to its answer, through five stations. See docs/architecture.md."""

from .. import base  # noqa: F401 (fails outside msolreconf, so no module here loads under a second name)
