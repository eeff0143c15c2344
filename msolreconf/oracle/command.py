"""A solver that is a program, in any language. No shell stands between."""

from __future__ import annotations

import os
import re
import shlex
import signal
import subprocess
import tempfile
import time
import warnings
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from msolreconf.answers import Claim, parse_answer
from msolreconf.base.errors import InputError, InputWarning
from msolreconf.oracle.files import GRAPH, SETS, TD, instance_files, path_in
from msolreconf.oracle.judge import Misbehaved, gist, hung, raised_at
from msolreconf.solvers.question import Question

_NAMES = "graph", "sets", "td", "k", "l", "sigma", "rule", "tokens"
PLACEHOLDERS = " ".join(f"{{{name}}}" for name in _NAMES)
_PLACEHOLDER = re.compile(rf"\{{({'|'.join(_NAMES)})\}}")
_MAX_OUTPUT = 16 * 2**20
# Besides 0: the exit codes of `msolreconf check`, and those of SAT solvers.
_EXITS = {"yes": (0, 10), "no": (0, 1, 20), "unknown": (0, 3)}


@dataclass(frozen=True)
class Command:
    words: tuple[str, ...]
    seconds: float

    @classmethod
    def parse(cls, text: str, seconds: float) -> Command:
        """Split a command line at spaces and quotes, as a shell would, and expand nothing."""
        try:
            words = shlex.split(text)
        except ValueError as error:
            raise InputError(f"--solver: {str(error).lower()} in {text!r}") from None
        if not words:
            raise InputError("--solver: the command is empty")
        for word in words:
            if word in ("|", "<", ">", ">>", "2>", "2>&1", "&&", "||", ";"):
                _warn(f"no shell runs the command, so {word} is a plain argument; a script can hold it")
            elif re.fullmatch(r"\{\w+\}", word) and not _PLACEHOLDER.fullmatch(word):
                _warn(f"{word} is not replaced, as {PLACEHOLDERS} are")
        command = cls(tuple(words), seconds)
        if not command.reads_question:
            _warn("the command needs both {graph} and {sets} to learn what it is asked")
        return command

    def takes(self, placeholder: str) -> bool:
        return any(placeholder in _PLACEHOLDER.findall(word) for word in self.words)

    @property
    def reads_question(self) -> bool:
        return self.takes("graph") and self.takes("sets")

    def filled(self, question: Question, folder: str) -> list[str]:
        """The words for a question whose files are in the folder."""
        values = {
            "graph": path_in(folder, GRAPH),
            "sets": path_in(folder, SETS),
            "td": path_in(folder, TD),
            "k": question.k,
            "l": question.max_steps,
            "sigma": question.sigma,
            "rule": question.rule,
            "tokens": question.rule.tokens,
        }
        return [_PLACEHOLDER.sub(lambda match: str(values[match[1]]), word) for word in self.words]

    def __call__(self, question: Question) -> Claim:
        with tempfile.TemporaryDirectory(prefix="msolreconf-", ignore_cleanup_errors=True) as folder:
            for name, text in instance_files(question).items():
                Path(folder, name).write_text(text, encoding="utf-8")
            status, output, errors = self._run(self.filled(question, folder))
        errors = errors.replace(folder + os.sep, "")
        said = _excerpt("its error output ends", errors) or _excerpt("its output ends", output)
        place = f"{status} {_place(errors)}"
        if status < 0:
            raise Misbehaved("crash", f"the solver crashed: {signal.strsignal(-status)}{said}", place)
        crash = Misbehaved("crash", f"the solver crashed with exit code {status}{said}", place)
        try:
            claim = parse_answer(output, "output", question.graph)
        except InputError as error:
            if status:
                raise crash from None
            cause = f"nonsense: {error}{_excerpt('its output ends', output)}" if output.strip() else "nothing"
            raise Misbehaved("nonsense", f"the solver printed {cause}") from None
        if status not in _EXITS[claim.answer] or (status and "Traceback (most recent call last)" in errors):
            raise crash
        return claim

    def _run(self, words: list[str]) -> tuple[int, str, str]:
        """The exit code and both outputs. They go to files: a pipe would wait for the solver's children."""
        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
            try:
                process = subprocess.Popen(
                    words, stdin=subprocess.DEVNULL, stdout=output, stderr=errors, start_new_session=True
                )
            except (OSError, ValueError) as error:
                reason = (getattr(error, "strerror", None) or str(error)).lower()
                raise InputError(f"--solver: cannot run {words[0]}: {reason}") from None
            try:
                began = time.monotonic()
                while process.poll() is None and max(_size(output), _size(errors) // 16) <= _MAX_OUTPUT:
                    elapsed = time.monotonic() - began
                    if elapsed > self.seconds:
                        raise hung(self.seconds)
                    time.sleep(min(0.0005 + elapsed / 20, 0.02))
                if process.returncode is None or _size(output) > _MAX_OUTPUT:
                    raise Misbehaved("nonsense", "the solver printed nonsense: megabytes of it")
            finally:
                with suppress(ProcessLookupError, PermissionError):
                    os.killpg(process.pid, signal.SIGKILL)
                process.kill()
                process.wait()
            return process.returncode, _tail(output, _MAX_OUTPUT), _tail(errors, 2**16)


def _place(errors: str) -> str:
    """Where a program crashed: by a Python traceback, the first source line named, or its last words."""
    if frames := re.findall(
        r'^  File ".*", line (\d+), in (.*)\n(?:  .*\n)*(\w[\w.]*)', errors, re.MULTILINE
    ):
        line, function, error = frames[-1]
        return raised_at(error, function, line)
    ending = "\n".join(line[:300] for line in errors.strip().splitlines()[-20:])
    source = re.search(r"\w+\.(c|cc|cpp|cxx|h|hpp|rs|go|java|kt|scala|jl|hs|ml|js|rb):\d+", ending)
    return source[0] if source else gist(ending.rpartition("\n")[2].replace(":", " "))


def _size(file: IO[bytes]) -> int:
    return os.fstat(file.fileno()).st_size


def _tail(file: IO[bytes], length: int) -> str:
    file.seek(max(0, _size(file) - length))
    return file.read(length).decode("utf-8-sig", errors="replace").replace("\r\n", "\n")


def _excerpt(title: str, text: str) -> str:
    """The last few lines, with nothing in them that a terminal would act on."""
    lines = text[-2000:].strip().splitlines()[-6:]
    shown = ("".join(c if c.isprintable() else "?" for c in line.expandtabs()[:200]) for line in lines)
    return f"; {title}:" + "".join(f"\n    {line}" for line in shown) if lines else ""


def _warn(message: str) -> None:
    warnings.warn(f"--solver: {message}", InputWarning, stacklevel=3)
