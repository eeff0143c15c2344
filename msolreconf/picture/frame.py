"""What the HTML pictures share. They load nothing, and every piece of the user's text in them is escaped."""

from __future__ import annotations

import json
from collections.abc import Iterable
from html import escape
from importlib.resources import files

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
_ICONS = {
    "first": ("Start (Home)", "M3 3h2v10H3zM13 3v10L6 8z"),
    "back": ("Step back (←)", "M11 3v10L4 8z"),
    "forward": ("Step forward (→)", "M5 3v10l7-5z"),
    "last": ("Target (End)", "M11 3h2v10h-2zM3 3v10l7-5z"),
    "previous": ("Previous set (←)", "M11 3v10L4 8z"),
    "next": ("Next set (→)", "M5 3v10l7-5z"),
    "out": ("Zoom out (−)", "M3 7h10v2H3z"),
    "in": ("Zoom in (+)", "M3 7h4V3h2v4h4v2H9v4H7V9H3z"),
}


def document(title: str, body: str) -> str:
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n"
        "<style>body { margin: 0; padding: 12px; background: #f1f3f6; }</style>\n"
        f"</head>\n<body>\n{body}</body>\n</html>\n"
    )


def picture(kind: str, data: object, content: str, *, alone: bool) -> str:
    """One element, with the style sheet and the script that are named `kind`. The script is given `data`."""

    def assets(ending: str) -> str:
        return "".join(
            files(__package__).joinpath(name + ending).read_text("utf-8") for name in ("frame", kind)
        )

    # Notebooks would typeset a name between dollar signs, but for the two classes that end in _ignore.
    return f"""<div class="msolreconf {kind}{" alone" * alone} tex2jax_ignore mathjax_ignore" tabindex="0"
 data-lm-suppress-shortcuts="true" data-json="{escape(json.dumps(data, separators=(",", ":")))}">
<style>{assets(".css")}</style>
{content}
<script>(() => {{
{assets(".js")}}})();</script>
</div>
"""


def head(verdict: str, title: str, outcome: str, terms: Iterable[str]) -> str:
    badge = f'<span class="verdict {verdict}">{verdict}</span>' * bool(verdict)
    return f"""<div class="head">{badge}
<b>{escape(title)}</b> <span>{escape(outcome)}</span>
<div class="terms">{escape(" · ".join(terms))}</div></div>"""


def stage(svg: str) -> str:
    return f'<div class="stage">{svg}<div class="zoom">{buttons("out", "in")}</div></div>'


def buttons(*actions: str) -> str:
    return "".join(
        f'<button type="button" data-do="{action}" title="{words}" aria-label="{words}">'
        f'<svg viewBox="0 0 16 16"><path d="{shape}"/></svg></button>'
        for action, (words, shape) in _ICONS.items()
        if action in actions
    )


def legend(entries: Iterable[tuple[str, str]]) -> str:
    spans = "".join(f"<span>{explained(mark, words)}</span>" for mark, words in entries)
    return f'<div class="legend">{spans}</div>'


def explained(mark: str, words: str) -> str:
    return f'<svg viewBox="-21 -21 42 42">{mark}</svg>{escape(words)}'
