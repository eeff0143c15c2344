"""From the words of a command line to the command that they name, with its arguments."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Iterator
from importlib import import_module
from typing import Any, NoReturn

from msolreconf import __version__
from msolreconf.base.collector import collector_paused
from msolreconf.base.errors import InputError

_COMMANDS = {
    "check": "does one solution turn into another, and in how few steps?",
    "verify": "replay anyone's sequence, or check a certificate",
    "solve": "find a smallest or largest feasible set",
    "count": "count the feasible sets",
    "explore": "describe the graph of all feasible sets: components, diameter, ...",
    "list": "list the feasible sets",
    "compile": "print the formula ω_σ, or a CNF for any SAT solver",
    "oracle": "test your own solver against ours",
    "generate": "make random instances, and hard ones",
    "batch": "answer a table of questions, in parallel",
}
_MODULES = {"list": "listing"}
"""A module of the command's own name would hide the built-in in this package."""
_EXAMPLES = """\
msolreconf check vertex-cover graph.col sets.dat -k 5 -l 8
msolreconf check my-problem.msol edges.csv --start Ann,Bob --target Cy,Dee --rule tj
msolreconf solve dominating-set graph.gr
geng -c 7 | msolreconf explore dominating-set - --slack 2 --where 'components > 1'
msolreconf check --help
"""
_EXITS = "exit status: 0 yes, 1 no, 2 bad input, 3 unknown, 4 a fault of ours, 130 interrupted"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        if message.startswith("unrecognized arguments: --"):
            option = message.split()[2].partition("=")[0]
            message += _suggestion(option, self._option_string_actions)
        raise InputError(f"{message} (see '{self.prog} --help')")

    def _get_values(self, action: argparse.Action, arg_strings: list[str]) -> Any:
        """Older Pythons take the value of `--sigma=--` for argparse's own separator, and drop it."""
        if action.option_strings and action.nargs is None and arg_strings == ["--"]:
            value = self._get_value(action, "--")
            self._check_value(action, value)
            return value
        return super()._get_values(action, arg_strings)

    def attach_values(self, words: list[str]) -> Iterator[str]:
        """Join `--start -1,3` or `--sigma -+` with '=', where argparse would see two options."""
        words = words[::-1]
        while words and words[-1] != "--":
            word = words.pop()
            action = self._option_string_actions.get(word)
            takes_value = action is not None and action.nargs is None
            if (
                takes_value
                and words
                and words[-1].startswith("-")
                and not words[-1].lstrip("-")[:1].isalpha()
            ):
                word += "=" + words.pop()
            yield word
        yield from reversed(words)


def dispatch(words: list[str]) -> int:
    if words[:1] == ["help"]:
        words = [*words[1:], "--help"]
    if words and words[0] in _COMMANDS:
        with collector_paused():
            command = import_module(f"{__package__}.{_MODULES.get(words[0], words[0])}")
        parser = _parser(f"msolreconf {words[0]}", command.__doc__ or "", command.EXAMPLES, words)
        command.configure(parser)
        # Options may stand between the files, except where a command has commands of its own.
        nested = any(action.nargs == argparse.PARSER for action in parser._actions)
        parse = parser.parse_args if nested else parser.parse_intermixed_args
        status: int = command.run(parse(list(parser.attach_values(words[1:]))))
        return status
    listing = "".join(f"\n  {name:<10}{text}" for name, text in _COMMANDS.items())
    about = f"Reconfiguration of any vertex-subset problem written in MSOL.\n\ncommands:{listing}"
    parser = _parser("msolreconf", about, _EXAMPLES, words or ["-h"])
    parser.usage = "msolreconf COMMAND [ARGUMENTS]"
    parser.epilog = f"{parser.epilog}\n{_EXITS}"
    parser.add_argument("--version", action="version", version=f"msolreconf {__version__}")
    if not words:
        parser.exit(2, parser.format_help())
    if not words[0].startswith("-"):
        hint = _suggestion(words[0], _COMMANDS) or f"; the commands are {', '.join(_COMMANDS)}"
        raise InputError(f"there is no command {words[0]!r}{hint}")
    parser.parse_known_args(words[:1])
    raise InputError("the command comes first, and then its options (see 'msolreconf --help')")


def _parser(name: str, description: str, examples: str, words: list[str]) -> _Parser:
    # Where no help can be shown, argparse is spared 3 ms on the terminal's size and on a usage line.
    helps = any(word.startswith("-") and "h" in word for word in words)
    return _Parser(
        prog=name,
        description=description,
        epilog="examples:\n" + "".join(f"  {line}\n" for line in examples.splitlines()),
        usage=None if helps else "",
        formatter_class=lambda prog: argparse.RawDescriptionHelpFormatter(prog, width=None if helps else 80),
        allow_abbrev=False,  # An abbreviation would break on the day that a like option is added.
    )


def _suggestion(word: str, known: Iterable[str]) -> str:
    import difflib

    close = difflib.get_close_matches(word, list(known), 1, 0.7)
    return f"; did you mean {close[0]}?" if close else ""
