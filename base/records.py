"""Frozen records for all that a small question loads. Dataclasses would take a sixth of the start-up."""

from __future__ import annotations

from typing import Any, NoReturn, TypeVar, dataclass_transform

_Keyworded = TypeVar("_Keyworded", bound="KeywordRecord")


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


@dataclass_transform(eq_default=False, frozen_default=True, kw_only_default=True)
class KeywordRecord(Record):
    """Fields are given by name, and those with a value in the class may be left out."""

    def __init__(self, **values: Any) -> None:
        kind = type(self)
        wrong = [
            name for name in values.keys() ^ kind.__match_args__ if name in values or not hasattr(kind, name)
        ]
        if wrong:
            raise TypeError(f"unknown or missing fields of a {kind.__name__}: {', '.join(sorted(wrong))}")
        vars(self).update(values)


def replace(record: _Keyworded, /, **changes: Any) -> _Keyworded:
    """A copy with some fields changed, and without cached properties."""
    kept = {name: value for name, value in vars(record).items() if name in record.__match_args__}
    return type(record)(**kept | changes)
