"""A certificate as text. `checker/reading.py` reads it."""

from __future__ import annotations

import json
from typing import Any

from ...checker import FORMAT, VERSION
from ...checker.certificate import Certificate, Hint, Hints, State, States
from ...checker.reading import spelling
from ...graphs.graph import Graph


def text_of(certificate: Certificate, graph: Graph) -> str:
    argument = certificate.argument
    fields = {
        FORMAT: VERSION,
        "claim": certificate.claim,
        "elements": [spelling(name) for name in graph.names],
        "sequence": certificate.sequence,
        "sequence_hints": _hints(certificate.sequence_hints) or None,
        "argument": _states(argument, graph) if isinstance(argument, States) else argument,
        "argument_hints": _hints(certificate.argument_hints) or None,
    }
    encode = json.JSONEncoder(separators=(",", ":"), default=sorted).encode
    lines = [f"{encode(key)}:{encode(value)}" for key, value in fields.items() if value is not None]
    return "{" + ",\n".join(lines) + "}\n"


def _hints(hints: Hints) -> list[dict[str, Any]]:
    return [{"place": place, "values": [*map(_brief, values)]} for place, values in hints.items()]


def _states(argument: States, graph: Graph) -> dict[str, Any]:
    return {
        "origin": "target" if argument.backwards else "start",
        "period": argument.period,
        "layouts": [layout._asdict() for layout in argument.layouts],
        "diagram": argument.diagram,
        "heights": [[height.get(e, 0) for e in range(graph.n)] for height in argument.heights],
        "states": [*map(_brief, argument.states)],
    }


def _brief(record: Hint | State) -> dict[str, Any]:
    """Without the fields that have their default values."""
    defaults = record._field_defaults
    return {key: one for key, one in record._asdict().items() if key not in defaults or one != defaults[key]}
