"""A solver that is a Python function, and the question as it sees it."""

from __future__ import annotations

import inspect
import json
import operator
import pickle
import re
import sys
import traceback
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Set
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from types import ModuleType
from typing import TYPE_CHECKING, Any, cast

from msolreconf.answers import Claim, claim_from_sets, parse_answer
from msolreconf.arguments import set_from
from msolreconf.base.errors import InputError
from msolreconf.graphs.convert import is_truth, to_networkx
from msolreconf.graphs.graph import Graph
from msolreconf.oracle.hosts import numbered, users_labels
from msolreconf.oracle.judge import Misbehaved, hung, raised_at
from msolreconf.oracle.timeout import Overdue, within
from msolreconf.oracle.truth import decomposition
from msolreconf.results import Result, Step
from msolreconf.solvers.processes.failures import Unportable
from msolreconf.solvers.question import Question

if TYPE_CHECKING:
    import networkx as nx


class Case:
    """One question, on the vertices 1..n. The attributes are named as `msolreconf.check` names them.

    An edge in a set is a pair (u, v) with u < v.
    """

    def __init__(self, question: Question) -> None:
        self._question = question
        self.problem = question.problem
        self.params = dict(question.problem.params)
        self.start = self._named(question.start)
        self.target = self._named(question.target)
        self.labels = {name: self._named(members) for name, members in users_labels(question).items()}
        self.rule = str(question.rule)
        self.tokens = question.rule.tokens
        self.k = question.k
        self.max_steps = question.max_steps
        self.exactly = question.exactly
        self.sigma = question.sigma

    @cached_property
    def graph(self) -> nx.Graph[Hashable]:
        """A networkx graph, which the solver is free to change."""
        return to_networkx(self._question.graph.plain)

    @cached_property
    def td(self) -> nx.Graph[frozenset[int]]:
        """A tree decomposition: a networkx tree whose nodes are the bags."""
        import networkx as nx

        td = decomposition(self._question)
        bags = [frozenset(v + 1 for v in bag) for bag in td.bags]
        tree: nx.Graph[frozenset[int]] = nx.Graph()
        tree.add_nodes_from(bags)
        tree.add_edges_from((bags[a], bags[b]) for a, b in td.edges)
        return tree

    def _named(self, members: Iterable[int]) -> frozenset[Any]:
        return frozenset(numbered(self._question.graph, member) for member in members)

    def __repr__(self) -> str:
        graph = self._question.graph.plain
        facts = {
            "vertices": graph.n,
            "edges": [(u + 1, v + 1) for u, v in graph.edges()],
            "start": sorted(self.start),
            "target": sorted(self.target),
            **{name: sorted(members) for name, members in self.labels.items()},
            **({"params": self.params} if self.params else {}),
            **({"tokens": self.tokens} if self.tokens > 1 else {}),
            "k": self.k,
            **({"max_steps": self.max_steps} if self.sigma is None else {"sigma": self.sigma}),
        }
        return "Case(" + ", ".join(f"{name}={value!r}" for name, value in facts.items()) + ")"


@dataclass(frozen=True)
class Function:
    function: Callable[[Case], object]
    seconds: float | None
    packed: bytes | None = None
    """The function as it was before the first case, pickled, unless it cannot be."""
    file: str | None = None

    @classmethod
    def of(cls, function: Callable[[Case], object], seconds: float | None) -> Function:
        return cls(function, seconds, _pack(function), getattr(_module_of(function), "__file__", None))

    def unpacked(self) -> Function:
        """For sending to a new interpreter, and for nothing else."""
        return replace(self, function=cast("Callable[[Case], object]", _Unpacking(self.packed)), packed=None)

    def __call__(self, question: Question) -> Claim:
        case = Case(question)
        case.graph  # noqa: B018 (the time to import networkx is not the solver's)
        try:
            return read_reply(within(self.seconds, partial(self._value, case)), question)
        except Overdue:
            raise hung(self.seconds) from None

    def _value(self, case: Case) -> object:
        try:
            with _whole_stack():
                value = self.function(case)
                return list(value) if isinstance(value, Iterator) else value
        except (Exception, SystemExit) as error:
            raise self._crash(error) from None

    def _crash(self, error: BaseException) -> Misbehaved:
        below_us = error.__traceback__ and error.__traceback__.tb_next
        trace = traceback.TracebackException(type(error), error, below_us, limit=-4)
        for i, frame in enumerate(trace.stack):
            if frame.filename == "<dynamic-code>" and self.file:  # So cloudpickle calls what it has carried.
                trace.stack[i] = traceback.FrameSummary(self.file, frame.lineno, frame.name)
        own = [frame for frame in trace.stack if not frame.filename.startswith("<frozen")]
        place = raised_at(type(error).__name__, *((own[-1].name, own[-1].lineno) if own else ("", 0)))
        lines = "".join(trace.format()).splitlines()
        return Misbehaved("crash", "\n    ".join(["the solver crashed:", *lines]), place)


@contextmanager
def _whole_stack() -> Iterator[None]:
    """Our own frames do not count towards the recursion limit, so a solver meets it wherever it is called."""
    limit = raised = sys.getrecursionlimit()
    try:
        sys.setrecursionlimit(1)
    except RecursionError as refusal:  # Only its message tells the depth, calls within C included.
        raised += int(depth[1]) if (depth := re.search(r"depth (\d+)", str(refusal))) else 0
    sys.setrecursionlimit(raised := min(raised, 2**31 - 1))
    try:
        yield
    finally:
        if sys.getrecursionlimit() == raised:  # The solver may have set its own.
            sys.setrecursionlimit(limit)


def _pack(function: Callable[[Case], object]) -> bytes | None:
    """For a new interpreter, which imports the function's module anew where it can."""
    import cloudpickle

    if _Unpacking.is_under_way:  # Otherwise each import would start the next.
        raise Unportable("the solver's module runs the oracle as it is imported")
    with suppress(Exception):
        return bytes(cloudpickle.dumps(function))
    return None


class _Unpacking:
    """Pickled, it loads as the function that was packed."""

    is_under_way = False

    def __init__(self, packed: bytes | None) -> None:
        self._packed = packed

    def __reduce__(self) -> tuple[object, ...]:
        if self._packed is None:
            raise Unportable("the solver cannot be pickled")
        return _unpack, (self._packed,)


def _unpack(packed: bytes) -> object:
    _Unpacking.is_under_way = True
    try:
        return pickle.loads(packed)
    finally:
        _Unpacking.is_under_way = False


def _module_of(solver: object) -> ModuleType | None:
    module = inspect.getmodule(solver.func if isinstance(solver, partial) else solver)
    return module if module and sys.modules.get(module.__name__) is module else None


@contextmanager
def pickled_by_value(solver: object) -> Iterator[None]:
    """In this block a fresh interpreter gets the globals of the solver's module as they are now."""
    import cloudpickle

    module = _module_of(solver)
    ours = module is not None and module.__name__ not in cloudpickle.list_registry_pickle_by_value()
    if ours:
        cloudpickle.register_pickle_by_value(module)
    try:
        yield
    finally:
        if ours:
            cloudpickle.unregister_pickle_by_value(module)


def read_reply(value: object, question: Question) -> Claim:
    """Whatever a function might return for an answer."""
    graph = question.graph
    if value is None or is_truth(value):
        return Claim("yes" if value else "no")
    data = value.to_json() if isinstance(value, Result) else value
    try:
        if isinstance(data, list | tuple):
            data = [item._asdict() if isinstance(item, Step) else item for item in data]
            if data and not isinstance(data[0], Mapping):
                return claim_from_sets([_members(members, graph) for members in data])
        if isinstance(data, list | dict):
            data = json.dumps(data, default=_as_json)
        if isinstance(data, str):
            return parse_answer(data, "answer", graph)
        cause = "expected True, False, None, 'yes', 'no', a list of sets or of steps, or a Result"
    except (InputError, TypeError, ValueError) as error:
        cause = str(error)
    raise Misbehaved("nonsense", f"the solver returned nonsense, {value!r:.200}: {cause}")


def _as_json(value: Any) -> object:
    """The tokens of a step, or the ends of an edge, may come as a set."""
    return list(value) if isinstance(value, Set) else operator.index(value)


def _members(names: Iterable[Hashable], graph: Graph) -> frozenset[int]:
    if graph.of_edges:
        return set_from(names, graph, "a set")
    found = {name: graph.plain.find(name) for name in names}
    for name, v in found.items():
        if v is None or is_truth(name):
            raise InputError(f"{name!r:.50} is no vertex")
    return frozenset(v for v in found.values() if v is not None)
