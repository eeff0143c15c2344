"""What the API returns, in the user's own vertex names. `to_json` gives what `--json` prints."""

from __future__ import annotations

import json
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING, Any, NamedTuple

from msolreconf.base.errors import Error
from msolreconf.base.records import replace
from msolreconf.graphs.formats.names import EdgeName
from msolreconf.solvers.portfolio.findings import Finding
from msolreconf.solvers.question import Answer, Question
from msolreconf.solvers.question import steps as internal
from msolreconf.solvers.question.rules import Rule, read_rule
from msolreconf.solvers.question.steps import sets_along
from msolreconf.solvers.replay import Flaw

if TYPE_CHECKING:
    from msolreconf.reports import Certification

FORMAT_VERSION = 1


class UnknownAnswer(Error, TypeError):
    """An answer that is `unknown` was used as if it were true, false or a number."""


class Step(NamedTuple):
    """One step. Under tar one of the two is None. Where several tokens may move at once, both are lists."""

    remove: Any = None
    add: Any = None


class Outcome:
    answer: str
    """'yes', 'no' or 'unknown'."""
    engine: str
    reason: str
    """The proof of a no, or what stopped an unknown, in words."""

    def __bool__(self) -> bool:
        if self.answer == "unknown":
            raise UnknownAnswer(f"the answer is unknown ({self.reason}), which is neither true nor false")
        return self.answer == "yes"

    def _json(self, **keys: Any) -> dict[str, Any]:
        rest = {"engine": self.engine, "reason": self.reason or None, "version": FORMAT_VERSION}
        return {"answer": self.answer, **keys, **rest}


class Result(Outcome):
    """The answer of `check`. True for yes, false for no; an unknown raises UnknownAnswer."""

    _tightest = False
    k: int | None = None
    """With `tightest`, for a yes: the tightest bound."""
    certified = False
    """Whether a certificate was asked for, and the checker accepted it, and it was written."""
    why_not_certified: str | None = None
    """If one was asked for in vain."""
    _certification: Certification | None = None

    def __init__(
        self,
        question: Question,
        answer: Answer,
        tightest: bool = False,
        certification: Certification | None = None,
    ) -> None:
        self._certification = certification
        self.certified = certification is not None and certification.why_not is None
        self.why_not_certified = certification and certification.why_not
        self._question, self._answer, self._tightest = question, answer, tightest
        self.k = question.k if tightest and answer.verdict == "yes" else None
        self._names = question.graph.names  # A pickled or copied graph keeps only their text.
        self.answer, self.engine, self.reason = answer.verdict, answer.engine, answer.reason
        self.length = None if answer.steps is None else len(answer.steps)
        self.shortest = answer.shortest
        """Whether it is proved that no sequence has fewer steps."""
        self.lower_bound = answer.bound if answer.verdict == "unknown" and not question.exactly else None
        """For an unknown: proved, no sequence has fewer steps than this."""
        self.confirmed_by = answer.confirmed_by or None
        """The engine that gave the same answer in a cross-check."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        """In the first release's pickles, the rule is a plain string."""
        rule = state["_question"].rule
        known = read_rule(rule, getattr(rule, "tokens", 1))
        vars(self).update(state, _question=replace(state["_question"], rule=known))

    @cached_property
    def steps(self) -> list[Step] | None:
        steps = self._answer.steps
        named = {step: Step(**self._named(step, lambda name: name)) for step in set(steps or ())}
        return None if steps is None else [named[step] for step in steps]

    def sets(self) -> Iterator[frozenset[Hashable]]:
        """The start, and the set after each step. Nothing unless the answer is yes."""
        names = self._names
        if self._answer.steps is not None:
            for members in sets_along(self._question.start, self._answer.steps):
                yield frozenset(names[v] for v in members)

    def to_json(self) -> dict[str, Any]:
        spelled, steps = self._spelled(), self._answer.steps
        return self._with_steps(None if steps is None else [dict(spelled[step]) for step in steps])

    def _json_text(self) -> str:
        """`to_json` as text. A million steps are a few distinct ones, so each of those is encoded once."""
        text = json.dumps(self._with_steps(None))
        if self._answer.steps is None:
            return text
        encoded = {step: json.dumps(spelled) for step, spelled in self._spelled().items()}
        listed = ", ".join(map(encoded.__getitem__, self._answer.steps))
        return text.replace('"steps": null', f'"steps": [{listed}]', 1)

    def _spelled(self) -> dict[internal.AnyStep, dict[str, object]]:
        return {step: self._named(step, plain_name) for step in set(self._answer.steps or ())}

    def _named(self, step: internal.AnyStep, spell: Callable[[Hashable], object]) -> dict[str, object]:
        sides = {"remove": step.removed, "add": step.added}
        named = {key: [spell(self._names[v]) for v in side] for key, side in sides.items() if side}
        return {key: names if self._question.rule.tokens > 1 else names[0] for key, names in named.items()}

    def _with_steps(self, steps: object) -> dict[str, Any]:
        return self._json(
            length=self.length,
            shortest=self.shortest,
            steps=steps,
            **rule_keys(self._question.rule),
            lower_bound=self.lower_bound,
            cross_checked=self.confirmed_by is not None,
            confirmed_by=self.confirmed_by,
            **({"k": self.k} if self._tightest else {}),
            **({} if self._certification is None else self._certification.json_keys()),
        )

    def to_html(self) -> str:
        """One self-contained page that steps through the sequence."""
        from msolreconf.picture import html_page

        return html_page(self._question, self._answer)

    def to_tikz(self) -> str:
        from msolreconf.picture import tikz

        return tikz(self._question, self._answer)

    def _repr_html_(self) -> str:
        from msolreconf.picture import html_fragment

        return html_fragment(self._question, self._answer)

    def __str__(self) -> str:
        from msolreconf.reports import text_lines

        return "\n".join(text_lines(self._question, self._answer, False, self._tightest, self._certification))

    def __repr__(self) -> str:
        length = "" if self.length is None else f", {self.length} steps"
        return f"<Result {self.answer}{length}, by {self.engine}>"


class Optimum(Outcome):
    """The answer of `solve`: yes if some feasible set is within k, and then `set` is one.

    It is a best one if `optimal`, as it always is without k. Whatever the answer, `best_set` is the best
    feasible set that was found, if any was, and no feasible set has a better size than `bound`.
    """

    def __init__(self, names: Sequence[Hashable], finding: Finding) -> None:
        members, self.engine, self.reason = finding.value, finding.engine, finding.reason
        self.answer = "yes" if members is not None else "no" if finding.known else "unknown"
        self._names = None if members is None else [names[v] for v in sorted(members)]
        self.size = None if members is None else len(members)
        self.set = None if self._names is None else frozenset(self._names)
        self._best_names = None if finding.best is None else [names[v] for v in sorted(finding.best)]
        self.best_size = None if finding.best is None else len(finding.best)
        self.best_set = None if self._best_names is None else frozenset(self._best_names)
        self.bound = finding.bound

    def __setstate__(self, state: dict[str, Any]) -> None:
        """The first release pickled only best sets, and had no attributes for what is known short of one."""
        size, members, names = state["size"], state["set"], state["_names"]
        vars(self).update(
            {"best_size": size, "bound": size, "best_set": members, "_best_names": names} | state
        )

    @property
    def optimal(self) -> bool:
        return self.size is not None and self.size == self.bound

    def to_json(self) -> dict[str, Any]:
        members, best = (names and list(map(plain_name, names)) for names in (self._names, self._best_names))
        return self._json(
            size=self.size,
            set=members,
            optimal=self.optimal,
            best_size=self.best_size,
            best_set=best,
            bound=self.bound,
        )

    def __repr__(self) -> str:
        return (
            f"<Optimum {self.answer}{'' if self.size is None else f', size {self.size}'}, by {self.engine}>"
        )


class Count(Outcome):
    """The answer of `count`: yes if there is a feasible set. `int()` gives their number."""

    def __init__(self, finding: Finding) -> None:
        self.count: int | None = finding.value
        self.engine, self.reason = finding.engine, finding.reason
        self.answer = "unknown" if self.count is None else "yes" if self.count else "no"

    def __int__(self) -> int:
        if self.count is None:
            raise UnknownAnswer(f"the count is unknown ({self.reason})")
        return self.count

    def __eq__(self, other: object) -> bool:
        return int(self) == int(other) if isinstance(other, int | Count) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.count)

    def to_json(self) -> dict[str, Any]:
        return self._json(count=self.count)

    def __repr__(self) -> str:
        if self.count is not None and self.count.bit_length() > 200:
            return f"<Count of {self.count.bit_length()} bits>"
        return f"<Count {'unknown' if self.count is None else self.count}>"


class Judgement(NamedTuple):
    """What a Verdict is made of."""

    length: int | None
    flaw: Flaw | None
    claim: str | None = None


class Verdict:
    """The answer of `verify`. True if the sequence holds, or the certificate proves its claim."""

    claim: str | None = None
    """For a certificate: 'no', 'yes' or 'shortest'."""

    def __init__(self, question: Question, length: int | None, flaw: Flaw | None, claim: str | None = None):
        self.claim = claim
        self.valid = flaw is None
        self.length = length if flaw is None else None
        self.step = None if flaw is None else flaw.step
        """The first bad step, counted from 1."""
        self.reason = "" if flaw is None else flaw.message
        self.vertices = [] if flaw is None else [question.graph.names[v] for v in flaw.vertices]
        """Where φ fails, if that is the reason."""

    def __bool__(self) -> bool:
        return self.valid

    def to_json(self) -> dict[str, Any]:
        flaw = {
            "step": self.step,
            "reason": self.reason or None,
            "vertices": list(map(plain_name, self.vertices)),
        }
        claim = {} if self.claim is None else {"claim": self.claim}
        return {"valid": self.valid, "length": self.length, **flaw, **claim, "version": FORMAT_VERSION}

    def __repr__(self) -> str:
        proved = "no sequence" if self.length is None else f"{self.length} steps"
        return f"<Verdict valid, {proved}>" if self.valid else f"<Verdict invalid: {self.reason}>"


def unread(rule: str, engine: str, reason: str) -> dict[str, Any]:
    """`Result.to_json` for a question that a limit kept from being read."""
    sequence = {"answer": "unknown", "length": None, "shortest": False, "steps": None, "rule": rule}
    checks = {"lower_bound": 0, "cross_checked": False, "confirmed_by": None}
    return {**sequence, **checks, "engine": engine, "reason": reason, "version": FORMAT_VERSION}


def unverified(reason: str) -> dict[str, Any]:
    """`Verdict.to_json` if a limit was reached first."""
    flaw = {"step": None, "reason": reason, "vertices": list[object]()}
    return {"valid": None, "length": None, **flaw, "version": FORMAT_VERSION}


def rule_keys(rule: Rule) -> dict[str, object]:
    return {"rule": str(rule), **({"tokens": rule.tokens} if rule.tokens > 1 else {})}


def plain_name(name: Hashable) -> object:
    """A vertex's name for JSON: a number if it is one, else its text. An edge is a list of two of those."""
    if isinstance(name, EdgeName):
        return list(map(plain_name, name))
    return int(name) if isinstance(name, int | Integral) and not isinstance(name, bool) else str(name)
