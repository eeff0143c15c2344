"""The README, the docs and the examples do what they show.

In a `console` block each `$ ` line is run, and the lines after it are its output; `...` matches anything.
A page's `python` blocks are run as one script, and its `msol` blocks have to parse without a warning.
"""

import os
import re
import shutil
import subprocess
import sys

import pytest

import msolreconf
from support.data import TOP

PAGES = [TOP / "README.md", *sorted(TOP.glob("docs/*.md")), *sorted(TOP.glob("examples/**/*.md"))]


def blocks(page, kind):
    return re.findall(rf"^```{kind}\n(.*?)^```$", page.read_text(), re.M | re.S)


def pages_with(kind):
    return [pytest.param(page, id=str(page.relative_to(TOP))) for page in PAGES if blocks(page, kind)]


@pytest.fixture
def shell(tmp_path):
    """A shell in a folder that holds the examples, with this Python's commands on its path."""
    shutil.copytree(TOP / "examples", tmp_path / "examples")
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])

    def run(command, folder):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True, "timeout": 600}
        return subprocess.run(
            ["bash", "-c", command], cwd=folder, env={**os.environ, "PATH": path}, **options
        )

    return run


@pytest.mark.parametrize("page", pages_with("console"))
def test_commands_print_what_is_shown(page, shell, tmp_path):
    for block in blocks(page, "console"):
        folder = tmp_path
        for command, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            if re.fullmatch(r"cd \S+", command):
                folder /= command[3:]
                continue
            printed = shell(command, folder).stdout.strip()
            pattern = ".*".join(re.escape(piece.strip()) for piece in shown.split("..."))
            assert re.fullmatch(pattern, printed, re.S), f"$ {command}\n{printed}"


@pytest.mark.parametrize("page", pages_with("python"))
def test_python_blocks_run(page, shell, tmp_path):
    (tmp_path / "page.py").write_text("\n".join(blocks(page, "python")))
    done = shell("python page.py", tmp_path)
    assert done.returncode == 0, done.stdout


@pytest.mark.filterwarnings("error::msolreconf.InputWarning")
@pytest.mark.parametrize("page", pages_with("msol"))
def test_msol_blocks_parse(page):
    assert all(msolreconf.parse(block).variable for block in blocks(page, "msol"))


def test_every_example_is_run_and_every_page_is_listed():
    commands = "".join(block for page in PAGES for block in blocks(page, "console"))
    assert not [
        one for one in (TOP / "examples").iterdir() if one.is_dir() and f"examples/{one.name}" not in commands
    ]
    assert not [page for page in TOP.glob("docs/*.md") if f"(docs/{page.name})" not in PAGES[0].read_text()]


def test_links_lead_somewhere():
    links = [
        (page, link)
        for page in PAGES
        for link in re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", page.read_text())
    ]
    assert links and not [(page.name, link) for page, link in links if not (page.parent / link).exists()]
