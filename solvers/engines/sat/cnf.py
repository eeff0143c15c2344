"""A question as one DIMACS CNF file, for any outside SAT solver."""

from __future__ import annotations

from itertools import pairwise

from ....base.errors import InputError
from ....compiler.clauses.cnf import Cnf, idle
from ....compiler.clauses.solver import Copy
from ....graphs.formats import quote_name
from ...question import Question
from .encoding import Detours, Encoding, Room

FORMAT_VERSION = 1
MAX_CLAUSES = 50_000_000


def to_cnf(question: Question) -> str:
    """Clauses that are satisfiable just if the answer is yes, after comments that map the variables."""
    graph, length = question.graph, question.max_steps
    if length is None:
        raise InputError("a CNF file is for a bounded number of steps: give -l or --sigma")
    encoding = Encoding(question, range(graph.n), idle)
    if encoding.circuit.lazy:
        subject = min(constraint.subject for constraint in encoding.circuit.lazy)
        raise InputError(
            f"this formula has no single CNF file: {subject} needs refinement, which adds clauses in answer "
            "to the solver's models; `check --engine sat` does that"
        )
    if (length + 1) * (len(encoding.circuit.clauses) + 11 * graph.n + 3 * min(length, graph.n)) > MAX_CLAUSES:
        raise InputError(f"the CNF file would have more than {MAX_CLAUSES:,} clauses: give a smaller -l")

    cnf = Cnf()
    frames = [cnf.block(graph.n) for _ in range(length + 1)]
    for frame, end in (frames[0], encoding.start), (frames[-1], encoding.target):
        cnf.clauses += [(sign * variable,) for variable, sign in zip(frame, end, strict=True)]
    for frame in frames:
        Copy(encoding.circuit, cnf, encoding.inputs(frame))
    room, detours = Room(cnf, question, len(question.start)), Detours(cnf, encoding)
    moves = [encoding.move(cnf, *pair, optional=not question.exactly) for pair in pairwise(frames)]
    for move in moves:
        room.step(move.plus, move.minus)
        detours.watch(move)
    for earlier, later in pairwise(moves):  # Idle steps come last.
        cnf.add((earlier.plus, earlier.minus, -later.plus))
        cnf.add((earlier.plus, earlier.minus, -later.minus))
    for move, sign in zip(moves, question.sigma or "", strict=False):
        cnf.add((move.plus if sign == "+" else move.minus,))
    for bound in detours.bounds(length, exactly=False):
        cnf.add((bound,))

    names = [quote_name(name) for name in graph.names[: graph.universe]]
    lines = [
        f"c msolreconf cnf {FORMAT_VERSION}",
        f"c satisfiable just if there is a {question.rule} sequence of "
        f"{'exactly' if question.exactly else 'at most'} {length} steps",
        "c 'c var N STEP VERTEX' says: variable N is true if VERTEX is in the set after STEP steps",
    ]
    for step, frame in enumerate(frames):
        lines += [f"c var {variable} {step} {name}" for variable, name in zip(frame, names, strict=False)]
    lines.append(f"p cnf {cnf.top} {len(cnf.clauses)}")
    lines += [" ".join(map(str, clause)) + " 0" for clause in cnf.clauses]
    return "\n".join(lines) + "\n"
