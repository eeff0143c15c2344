"""Frozen nodes that `match` can take apart. As dataclasses they would take a tenth of the start-up."""

from __future__ import annotations

from typing import Any, NoReturn, dataclass_transform


@dataclass_transform(eq_default=False, frozen_default=True)
class Record:
    """A subclass's annotations are its fields, after its parent's. Records compare by identity."""

    def __init_subclass__(cls) -> None:
        fields = *getattr(cls, "__match_args__", ()), *cls.__annotations__
        type.__setattr__(cls, "__match_args__", fields)

    def __init__(self, *values: Any) -> None:
        for name, value in zip(self.__match_args__, values, strict=True):  # type: ignore[attr-defined]
            object.__setattr__(self, name, value)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} is frozen")

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, vars(self).values()))})"
