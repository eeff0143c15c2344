"""Pictures of an answer: a page that steps through the sequence, and a figure for a paper."""

from msolreconf.picture.figure import tikz
from msolreconf.picture.page import html_fragment, html_page

__all__ = ["html_fragment", "html_page", "tikz"]
