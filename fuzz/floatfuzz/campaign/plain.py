"""The search's records as JSON, and back. Reading one builds only the types that it was said to hold."""

from __future__ import annotations

import json
from dataclasses import fields, is_dataclass
from enum import Enum
from fractions import Fraction
from functools import cache
from typing import Any, TypeVar, get_args, get_type_hints

import numpy as np

from floatoracle.operations import OPERATIONS, Operation

Record = TypeVar("Record")
_COLLECTIONS = {kind.__name__: kind for kind in (list, tuple, set, frozenset)}
_WIDEST = 1 << 64  # of integers written in decimal; Python refuses that for a very long one


def dumps(record: object) -> str:
    """A value that JSON has no form for is a list: the name of its type, and then its parts."""
    return json.dumps(_plain(record), separators=(",", ":"))


def loads(text: str, kind: type[Record]) -> Record | None:
    """None if it was written when the types were otherwise."""
    try:
        record = _built(json.loads(text), _types_within(kind))  # type: ignore[arg-type]
    except (LookupError, TypeError, ValueError):
        return None
    return record if isinstance(record, kind) else None


def _plain(value: Any) -> Any:
    name = type(value).__name__
    if isinstance(value, Enum):
        return [name, value.value]
    if isinstance(value, int) and abs(value) >= _WIDEST:
        return ["int", hex(value)]
    if value is None or isinstance(value, int | float | str):
        return value
    if isinstance(value, np.ndarray):
        return [name, value.dtype.name, _plain(value.tolist())]
    if isinstance(value, np.generic):
        return _plain(value.item())
    if isinstance(value, Operation):
        return [name, value.name]
    if isinstance(value, Fraction):
        return [name, _plain(value.numerator), _plain(value.denominator)]
    if isinstance(value, dict):
        return ["dict", *([_plain(key), _plain(each)] for key, each in value.items())]
    if name in _COLLECTIONS:
        return [name, *map(_plain, value)]
    return [name, {part: _plain(getattr(value, part)) for part in _parts(type(value))}]


def _built(data: Any, types: dict[str, Any]) -> Any:
    if not isinstance(data, list):
        return data
    name, *parts = data
    if name == "int":
        return int(parts[0], 16)
    if name == np.ndarray.__name__:
        return np.array(_built(parts[1], types), parts[0])
    if name == Operation.__name__:
        return OPERATIONS[parts[0]]
    if name == Fraction.__name__:
        return Fraction(*(_built(part, types) for part in parts))
    if name == "dict":
        return {_built(key, types): _built(each, types) for key, each in parts}
    if name in _COLLECTIONS:
        return _COLLECTIONS[name](_built(part, types) for part in parts)
    if issubclass(kind := types[name], Enum):
        return kind(parts[0])
    if tuple(parts[0]) != _parts(kind):
        raise TypeError(f"{name} has other fields now")
    return kind(**{part: _built(each, types) for part, each in parts[0].items()})


def _parts(kind: Any) -> tuple[str, ...]:
    """Of a dataclass or a named tuple."""
    return tuple(field.name for field in fields(kind) if field.init) if is_dataclass(kind) else kind._fields


@cache
def _types_within(root: type) -> dict[str, Any]:
    types: dict[str, Any] = {}
    waiting: list[Any] = [root]
    while waiting:
        kind = waiting.pop()
        waiting += get_args(kind)
        if isinstance(kind, type) and kind is not Operation and types.get(kind.__name__) is not kind:
            if issubclass(kind, Enum):
                types[kind.__name__] = kind
            elif is_dataclass(kind) or hasattr(kind, "_fields"):
                types[kind.__name__] = kind
                waiting += _hints(kind)
    return types


def _hints(kind: type) -> list[Any]:
    unknown: dict[str, Any] = {}
    while True:
        try:
            return list(get_type_hints(kind, localns=unknown).values())
        except NameError as error:  # it is imported only for the type checker
            unknown[str(error.name)] = Any
