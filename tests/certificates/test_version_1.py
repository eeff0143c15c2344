"""Certificates that format version 1 wrote keep verifying. The files in `version-1/` never change."""

from pathlib import Path

import pytest

FOLDER = Path(__file__).with_name("version-1")
QUESTIONS = dict(line.split(": ") for line in (FOLDER / "questions.txt").read_text().splitlines())


@pytest.mark.parametrize("name", QUESTIONS)
def test_it_verifies(name, cli, monkeypatch):
    monkeypatch.chdir(FOLDER)
    assert cli(f"verify {QUESTIONS[name]} {name}").status == 0
