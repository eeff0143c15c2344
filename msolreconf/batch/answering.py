"""Answering one task, in a worker that need not see the user's files."""

from __future__ import annotations

import os
import time
import warnings

from msolreconf import running
from msolreconf.asking import make_limits, make_question
from msolreconf.batch.columns import Settings
from msolreconf.batch.journal import Record
from msolreconf.batch.tasks import Task
from msolreconf.budget import Budget, Spent, stopped_by
from msolreconf.compiler.problem import parse
from msolreconf.graphs.errors import InputError, InputWarning
from msolreconf.graphs.formats import Sets, parse_graph, parse_vertices
from msolreconf.graphs.formats.sets import parse_sets
from msolreconf.graphs.formats.td import parse_td
from msolreconf.results import Result, unread
from msolreconf.solvers.limits import resident_bytes
from msolreconf.solvers.question import Question
from msolreconf.solvers.worker import as_error


def answer(task: Task) -> Record:
    """What `check --json` would print, with the time and the warnings. No exception gets out."""
    began, settings = time.monotonic(), task.settings
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        try:
            outcome = _decide(task)
        except (Spent, MemoryError) as stop:
            outcome = unanswered(settings, "unknown", stopped_by(stop))
        except InputError as error:
            outcome = unanswered(settings, "error", f"{task.place}: {error}")
        except Exception as error:
            outcome = unanswered(settings, "fault", f"{task.place}: {as_error(error)}")
    said = [str(warning.message) for warning in caught]
    return outcome | {"seconds": round(time.monotonic() - began, 3), "warnings": said}


def unanswered(settings: Settings, word: str, why: str) -> Record:
    """The outcome `unknown`, `error` or `fault`, with the keys of any other."""
    outcome = unread(settings.rule, settings.engine, why) | {"seconds": 0, "warnings": []}
    if word == "unknown":
        return outcome
    return outcome | {"answer": word, "engine": None, "reason": None, "lower_bound": None, "error": why}


def _decide(task: Task) -> Record:
    settings = task.settings
    # What the worker holds already, from its parent or from earlier rows, is not this row's to pay for.
    memory = settings.memory and settings.memory + resident_bytes(os.getpid()) / 2**20
    budget = Budget(make_limits(settings.timeout, memory, settings.cores))
    with budget.reading():
        question = _question(settings, task.texts)
    verdict = running.answer(question, settings.engine, budget.left(), settings.cross_check)
    return Result(question, verdict).to_json()


def _question(settings: Settings, texts: dict[str, str]) -> Question:
    problem = parse(texts["problem"], str(settings.problem))
    graph = parse_graph(texts["graph"], str(settings.graph), settings.graph_format)
    start, target, labels = (
        parse_sets(texts["sets"], settings.sets, graph) if settings.sets else Sets(None, None, {})
    )
    if settings.start is not None:
        start = parse_vertices(settings.start, graph, "start")
    if settings.target is not None:
        target = parse_vertices(settings.target, graph, "target")
    if start is None or target is None:
        name = "start" if start is None else "target"
        raise InputError(
            f"there is no {name} set in a sets file or a cell {name!r}; the empty set is written {{}}"
        )
    labels |= {name: parse_vertices(cell, graph, f"label {name}") for name, cell in settings.labels.items()}
    return make_question(
        problem,
        graph,
        start,
        target,
        labels,
        rule=settings.rule,
        k=settings.k,
        max_steps=settings.max_steps,
        exactly=settings.exactly,
        sigma=settings.sigma,
        shortest=not settings.any,
        literal=settings.literal,
        td=parse_td(texts["td"], settings.td, graph) if settings.td else None,
    )
