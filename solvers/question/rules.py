"""The reconfiguration rules. Other code asks a rule what it does, and never compares its name."""

from __future__ import annotations

from collections.abc import Sequence, Set
from itertools import accumulate
from typing import Any

from ...base.errors import InputError
from ...graphs.graph import Graph


class Rule(str):
    """What one step may do. As a string, a rule is its name."""

    full_name: str
    swaps: bool
    """A step removes one vertex and adds another, so the size stays. If not, it does one of the two."""
    slides: bool
    """An edge joins the two vertices of a step."""
    jumps: bool
    """A step's two vertices may be anywhere."""
    stride: int
    """The steps that a detour costs. A detour changes a vertex, and changes it back."""
    tokens: int = 1
    """A step moves up to so many at once, if the rule jumps."""

    def __new__(cls, name: str, full_name: str, *, swaps: bool = False, slides: bool = False) -> Rule:
        rule = super().__new__(cls, name)
        rule.full_name, rule.swaps, rule.slides = full_name, swaps, slides
        rule.jumps, rule.stride = swaps and not slides, 1 if swaps else 2
        return rule

    def __reduce__(self) -> tuple[Any, ...]:
        return read_rule, (str(self), self.tokens)

    def least_steps(self, start: Set[int], target: Set[int]) -> int:
        """The steps that the difference alone takes."""
        return -(-len(start - target) // self.tokens) if self.swaps else len(start ^ target)

    def destinations(self, graph: Graph, vertex: int) -> Sequence[int]:
        """Where a token on this vertex may go, if the rule swaps."""
        return graph.slides[vertex] if self.slides else range(graph.universe)

    def read_sigma(self, sigma: str) -> str:
        """σ as a string of '+' and '-'. A swap is '-+'."""
        signs = "".join(sigma.replace("−", "-").replace(",", " ").split()) if isinstance(sigma, str) else "?"
        if signs.strip("+-"):
            raise InputError(f"σ is a string of '+' (add) and '-' (remove), such as +-+-, not {sigma!r}")
        if not self.swaps:
            return signs
        if len(signs) % 2 or any(signs[i] == signs[i + 1] for i in range(0, len(signs), 2)):
            raise InputError(
                f"under {self} each step removes and adds, so σ is '-+' for each; or give -l and --exactly"
            )
        return "-+" * (len(signs) // 2)

    def steps_in(self, sigma: str) -> int:
        return len(sigma) // 2 if self.swaps else len(sigma)


TAR = Rule("tar", "token addition and removal")
TJ = Rule("tj", "token jumping", swaps=True)
TS = Rule("ts", "token sliding", swaps=True, slides=True)
RULES = TAR, TJ, TS


def read_rule(name: str, tokens: Any = 1) -> Rule:
    rule = next((rule for rule in RULES if isinstance(name, str) and name.lower() == rule), None)
    if rule is None:
        raise InputError(f"there is no rule {name!r}; the rules are {', '.join(RULES)}")
    if isinstance(tokens, bool) or not hasattr(tokens, "__index__") or tokens < 1:
        raise InputError(f"the number of tokens must be a whole number, 1 or more, not {tokens!r}")
    if tokens == 1:
        return rule
    if not rule.jumps:
        raise InputError(f"several tokens move at once only under rule {TJ}, and the rule is {rule}")
    several = Rule(rule, f"{rule.full_name}, up to {tokens} at once", swaps=True)
    several.tokens = int(tokens)
    return several


def sigma_fits(sigma: str, first: int, last: int, allowed: range) -> bool:
    """Whether these signs lead from the first size to the last, through allowed sizes."""
    sizes = list(accumulate((1 if sign == "+" else -1 for sign in sigma), initial=first))
    return sizes[-1] == last and min(sizes) in allowed and max(sizes) in allowed
