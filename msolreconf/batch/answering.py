"""Answering one task, in a worker that need not see the user's files."""

from __future__ import annotations

import os
import time
import warnings

from msolreconf import running
from msolreconf.asking import make_limits
from msolreconf.base.errors import InputError, InputWarning, warn
from msolreconf.batch.columns import Settings
from msolreconf.batch.journal import Record
from msolreconf.batch.tasks import Task
from msolreconf.budget import Budget, Spent, stopped_by
from msolreconf.cli.inputs import parse_inputs, pose
from msolreconf.compiler.problem import parse
from msolreconf.results import Result, rule_keys, unread
from msolreconf.solvers.processes.failures import Killed, as_fault, lacks_memory
from msolreconf.solvers.processes.limits import resident_bytes
from msolreconf.solvers.question.rules import read_rule


def answer(task: Task) -> Record:
    """What `check --json` would print, with the time and the warnings. Killed gets out, for a retry."""
    began, settings = time.monotonic(), task.settings
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        try:
            outcome = _decide(task)
        except Killed:
            raise
        except InputError as error:
            outcome = unanswered(settings, "error", f"{task.place}: {error}")
        except (Exception, Spent) as error:
            if isinstance(error, Spent) or lacks_memory(error):
                outcome = unanswered(settings, "unknown", stopped_by(error))
            else:
                outcome = unanswered(settings, "fault", f"{task.place}: {as_fault(error)}")
    said = list(dict.fromkeys(str(warning.message) for warning in caught))
    return outcome | {"seconds": round(time.monotonic() - began, 3), "warnings": said}


def unanswered(settings: Settings, word: str, why: str) -> Record:
    """The outcome `unknown`, `error` or `fault`, with the keys of any other."""
    rule = read_rule(settings.rule)
    rule = read_rule(rule, settings.tokens) if rule.jumps else rule
    outcome = unread(rule, settings.engine, why) | rule_keys(rule) | {"seconds": 0, "warnings": []}
    if word == "unknown":
        return outcome
    return outcome | {"answer": word, "engine": None, "reason": None, "lower_bound": None, "error": why}


def _decide(task: Task) -> Record:
    settings = task.settings
    # What the worker holds already, from its parent or from earlier rows, is not this row's to pay for.
    memory = settings.memory and settings.memory + resident_bytes(os.getpid()) / 2**20
    budget = Budget(make_limits(settings.timeout, memory, settings.cores))
    with budget.reading():
        problem = parse(task.texts["problem"], str(settings.problem), params=settings.params)
        inputs = parse_inputs(problem, settings, settings.labels, task.texts.__getitem__)
        question = pose(inputs, settings, "fill the cell '{name}'; the empty set is written {{}}")
    if 1 < settings.tokens == len(question.start):
        warn(
            "'tokens' is the size of the start set, so all of it may move in one step; "
            "a column that only counts the tokens needs another name"
        )
    verdict = running.answer(question, settings.engine, budget.left(), settings.cross_check)
    if verdict.killed:
        raise Killed(verdict.reason)
    return Result(question, verdict).to_json()
