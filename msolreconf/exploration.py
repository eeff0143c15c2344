"""What `explore` returns, in the user's own vertex names."""

from __future__ import annotations

from collections.abc import Hashable
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

from msolreconf.base.bits import members_of
from msolreconf.base.errors import Fault, InputError
from msolreconf.results import FORMAT_VERSION, Outcome, UnknownAnswer, plain_name, rule_keys
from msolreconf.solvers.exploration.listed import Listed
from msolreconf.solvers.portfolio.listing import Stopped, batches_of
from msolreconf.solvers.processes.limits import Limits
from msolreconf.solvers.processes.progress import Progress
from msolreconf.solvers.question import Instance
from msolreconf.solvers.question.survey import COUNTS, Survey, Surveyed, numbers

if TYPE_CHECKING:
    import networkx as nx

MAX_LISTED = 5_000_000
"""Sets and moves together, in a graph that is handed over whole."""


class Farthest(NamedTuple):
    """A set that no other of the start's component exceeds in its distance from the start."""

    distance: int
    set: frozenset[Hashable]


class Exploration(Outcome):
    """The answer of `explore`: yes if all that was asked is known. What is unknown or not asked is None."""

    def __init__(self, instance: Instance, survey: Survey, surveyed: Surveyed, limits: Limits) -> None:
        self._instance, self._survey, self._surveyed, self._limits = instance, survey, surveyed, limits
        self._names = instance.graph.names  # A pickled or copied graph keeps only their text.
        facts, self.engine, self.reason = surveyed
        self.answer = "unknown" if self.reason else "yes"
        known = numbers(facts).get
        self.best, self.sets, self.moves = known("best"), known("sets"), known("moves")
        self.components, self.largest, self.frozen = known("components"), known("largest"), known("frozen")
        self.diameter, self.threshold = known("diameter"), known("threshold")

    @property
    def component_sizes(self) -> dict[int, int] | None:
        """For each number of sets, the largest first, how many components have that many."""
        components = self._surveyed.facts.get("components")
        if components is None:
            return None
        return {size: components[size].number for size in sorted(components, reverse=True)}

    @property
    def diameter_sets(self) -> tuple[frozenset[Hashable], frozenset[Hashable]] | None:
        """Two sets that are `diameter` steps apart."""
        far = self._surveyed.facts.get("diameter")
        return far and (frozenset(self._named(far.one)), frozenset(self._named(far.other)))

    @property
    def farthest(self) -> Farthest | None:
        far = self._surveyed.facts.get("farthest")
        return far and Farthest(far.distance, frozenset(self._named(far.other)))

    def _named(self, mask: int) -> list[Hashable]:
        return [self._names[v] for v in members_of(mask)]

    def _spelled(self, mask: int) -> list[object]:
        return list(map(plain_name, self._named(mask)))

    def to_json(self) -> dict[str, Any]:
        survey, graph, facts = self._survey, self._instance.graph.plain, self._surveyed.facts
        data: dict[str, Any] = {
            "answer": self.answer,
            "n": graph.n,
            "m": graph.m,
            "best": self.best,
            "sets": self.sets,
            "moves": self.moves,
            "components": self.components,
            "largest": self.largest,
            "frozen": self.frozen,
        }
        if survey.diameter:
            far = facts.get("diameter")
            data["diameter"] = self.diameter
            data["diameter_sets"] = far and [self._spelled(far.one), self._spelled(far.other)]
        if survey.threshold:
            data["threshold"] = self.threshold
        if survey.start is not None:
            far = facts.get("farthest")
            data["farthest"] = far and {"distance": far.distance, "set": self._spelled(far.other)}
        data.update(
            rule_keys(survey.rule), engine=self.engine, reason=self.reason or None, version=FORMAT_VERSION
        )
        return data

    def to_networkx(self) -> nx.Graph[frozenset[Hashable]]:
        """The reconfiguration graph. Its nodes are frozensets, with a `size` and a `component`.

        Components are numbered from 0, the largest first. With a start, nodes also have their `distance`.
        """
        from msolreconf.export import as_networkx

        return as_networkx(self._listed(), self._survey, lambda mask: frozenset(self._named(mask)))

    def _exported(self, path: str) -> str:
        from msolreconf.export import export_format, exported

        return exported(self._listed(), self._survey, self._names, export_format(path))

    def _listed(self) -> Listed:
        """The sets are listed anew, by the engine that answered and under the same limits."""
        if self.sets is None or self.moves is None:
            raise UnknownAnswer(f"the reconfiguration graph is unknown ({self.reason})")
        if self.sets + self.moves > MAX_LISTED:
            raise InputError(
                f"the reconfiguration graph has more than {MAX_LISTED:,} sets and moves together, "
                "which is the limit for handing it over whole; bound the size of its sets, or list them"
            )
        instance, survey = self._instance, self._survey
        try:
            masks = chain.from_iterable(batches_of(instance, survey, self.engine, self._limits))
            ordered = sorted(masks, key=lambda mask: (mask.bit_count(), *members_of(mask)))
        except Stopped as stop:
            raise UnknownAnswer(f"the sets could not be listed ({stop})") from None
        listed = Listed(ordered, instance.graph, survey.rule, Progress())
        if (len(listed.masks), listed.moves) != (self.sets, self.moves):
            raise Fault(f"{len(listed.masks)} sets and {listed.moves} moves were listed, against {self!r}")
        return listed

    def to_html(self) -> str:
        """One self-contained page that draws the reconfiguration graph, or summarises a large one."""
        return self._html(alone=True)

    def _repr_html_(self) -> str:
        return self._html(alone=False)

    def _html(self, alone: bool) -> str:
        from msolreconf.picture.explorer import explorer_html

        return explorer_html(self._instance, self._survey, self._surveyed, self._listed, alone=alone)

    def __str__(self) -> str:
        from msolreconf.survey_reports import survey_lines

        return "\n".join(survey_lines(self._instance, self._survey, self._surveyed))

    def __repr__(self) -> str:
        from msolreconf.survey_reports import figure

        counts = [f"{key} {figure(getattr(self, key))}" for key in ("sets", "moves", "components")]
        return f"<Exploration {self.answer}, {', '.join(counts)}, by {self.engine}>"


def unexplored(survey: Survey, has_start: bool, engine: str, reason: str) -> dict[str, Any]:
    """`Exploration.to_json` for an instance that a limit kept from being read."""
    extras = [*survey.extras, *["diameter_sets"] * survey.diameter, *["farthest"] * has_start]
    rest = {**rule_keys(survey.rule), "engine": engine, "reason": reason, "version": FORMAT_VERSION}
    return {"answer": "unknown", **dict.fromkeys(["n", "m", *COUNTS, *extras]), **rest}
