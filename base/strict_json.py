"""JSON from a stranger, who may want it to read one way to a person and another way to us."""

from __future__ import annotations

import json
from collections import Counter
from typing import Any

from .errors import InputError


def parse_json(text: str, place: str) -> Any:
    """As `json.loads`, which would keep the last value of a repeated key. Here that is bad input."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            [(repeated, _)] = Counter(key for key, _ in pairs).most_common(1)
            raise InputError(f"{place}: an object has the key {json.dumps(repeated[:50])} more than once")
        return found

    try:
        return json.loads(text, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        here = f"{place}:{error.lineno}:{error.colno}"
        raise InputError(f"{here}: this is not valid JSON; it is damaged or cut short: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{place}: this JSON is nested too deep, or holds too long a number") from None
