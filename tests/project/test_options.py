"""The manual, the parsers and the Python functions agree on the options."""

import argparse
import inspect
import re
from importlib import import_module

import pytest

import msolreconf
from msolreconf.cli.dispatch import _COMMANDS, _MODULES
from support.data import TOP

PAGES = {
    str(page.relative_to(TOP)): page.read_text()
    for page in [TOP / "README.md", *TOP.glob("docs/*.md"), *TOP.glob("examples/**/*.md")]
}
# For each table of options, by its page and heading: the commands that it is about.
TABLES = {
    ("docs/commands.md", "check"): ["check"],
    ("docs/exploring.md", "Exploring"): ["explore", "list"],
    ("docs/exploring.md", "Many graphs"): ["explore", "solve", "count"],
    ("docs/batch.md", None): ["batch"],
    ("docs/testing-your-solver.md", None): ["oracle"],
    ("docs/generating.md", "Planted questions"): ["generate ktree", "generate planar", "generate grid"],
}
FUNCTIONS = {name: name for name in ("check", "verify", "solve", "count", "explore")} | {
    "list": "feasible_sets"
}
KEYWORDS = {"--label": "labels", "--param": "params", "--any": "shortest"}
# Python has objects in place of these files, loops in place of streams, and methods for the output.
NO_KEYWORD = (
    "--help --graph-format --columns --format --json --html --tikz --export --where --first --scheduler"
)


def module(command):
    return import_module(f"msolreconf.cli.{_MODULES.get(command, command)}")


def parsers():
    for command in _COMMANDS:
        module(command).configure(parser := argparse.ArgumentParser())
        yield command, parser
        for action in parser._actions:
            if action.nargs == argparse.PARSER:
                yield from ((f"{command} {name}", inner) for name, inner in action.choices.items())


OPTIONS = {command: parser._option_string_actions for command, parser in parsers()}


def flags(text):
    return set(re.findall(r"(?<![\w-])(?:--[a-z][a-z-]*|-[a-z](?![\w-]))", text))


def refused(command, text):
    """The flags in `text` that the command lacks, and the values in `--flag a|b` that it does not offer."""
    options = OPTIONS[command]
    wrong = flags(text) - options.keys()
    for flag, values in re.findall(r"(--[a-z-]+) (\w+(?:\\?\|\w+)+)", text):
        if flag in options and options[flag].choices:
            wrong |= set(re.findall(r"\w+", values)) ^ set(options[flag].choices)
    return [(command, one) for one in wrong]


def test_each_command_line_has_only_its_command_s_options():
    """Those in blocks, in spans such as `explore --html FILE`, and under --help."""
    names = "|".join(sorted(OPTIONS, key=len, reverse=True))
    text = "\n".join([*PAGES.values(), *(module(command).EXAMPLES for command in _COMMANDS)])
    lines = re.findall(rf"(?:msolreconf |`)({names}) ((?:[^`\n]|\n +(?=\[))*)", text)
    # Not what is in quotes, as a solver's own command is, or what follows a pipe.
    own = [(command, re.sub(r"'[^']*'| \| .*", "", rest)) for command, rest in lines]
    assert len(own) > 100 and not [one for pair in own for one in refused(*pair)]


def test_each_table_of_options_holds_for_its_commands():
    """A row is for all of them, unless its meaning begins with one: "`list`: stop after N sets"."""
    wrong, seen = [], set()
    for page, text in PAGES.items():
        for heading, body in re.findall(r"(?ms)^#+ (.*?)\n(.*?)(?=^#+ |\Z)", text):
            for table in re.findall(r"(?m)^\| option \|.*\n((?:\|.*\n)+)", body):
                key = (page, heading) if (page, heading) in TABLES else (page, None)
                if key in TABLES:
                    seen.add(key)
                    for first, rest in re.findall(r"(?m)^\| (.*?) \| (.*)", table):
                        only = re.match(r"`(\w+)`: ", rest)
                        for command in [only[1]] if only else TABLES[key]:
                            wrong += refused(command, first)
    assert seen == TABLES.keys() and not wrong


def test_each_family_takes_the_options_in_its_row():
    rows = re.findall(r"(?m)^\| `([a-z-]+)` \|.*\|.*\| (.*) \|$", PAGES["docs/generating.md"])
    assert {f"generate {family}" for family, _ in rows} == {name for name in OPTIONS if " " in name}
    assert not [one for family, cell in rows for one in refused(f"generate {family}", cell)]


def test_the_manual_names_every_option_and_no_other():
    text = "\n".join(text for page, text in PAGES.items() if page != "docs/benchmarks.md")
    spans = re.findall(r"`(-[^`\n]*)`", text)
    known = {flag for options in OPTIONS.values() for flag in options}
    assert flags(" ".join(spans)) - known == {"--all-vertices"}  # That one is the example solver's.
    named = flags(text)
    actions = [action for options in OPTIONS.values() for action in options.values()]
    assert not [action.option_strings for action in actions if named.isdisjoint(action.option_strings)]


@pytest.mark.parametrize(("command", "name"), FUNCTIONS.items())
def test_a_function_takes_its_command_s_options_and_the_manual_lists_them(command, name):
    parameters = inspect.signature(getattr(msolreconf, name)).parameters
    spellings = {max(action.option_strings, key=len) for action in OPTIONS[command].values()}
    wanted = {
        KEYWORDS.get(flag, flag.lstrip("-").replace("-", "_")) for flag in spellings - flags(NO_KEYWORD)
    }
    assert wanted == parameters.keys() - {"problem", "graph", "sequence"}
    (row,) = re.findall(rf"(?m)^\| `{name}\((.*?)\)` \|(.*?)\|", PAGES["docs/python.md"])
    assert {*re.findall(r"\w+", " ".join(row)), "params"} == parameters.keys()
