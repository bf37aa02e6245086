"""`max-ulps`, `max-abs` and `domain` as they are written: one for all operations, or one for each named."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from floatfuzz.core.target import FAITHFUL
from floatoracle.errors import OracleError
from floatoracle.literals import read_literal
from floatoracle.operations import NUMBER, Operation, find_operation
from floatoracle.values import Value

Bound = float | Literal["faithful"]
DEFAULT = "default"  # in place of an operation's name
_NAMED = re.compile(r",\s*(?=[A-Za-z][\w-]*\s*=)")


def setting_for(operation: Operation, given: object) -> Any:
    """The operation's own bound or domain, or else the one for all, or None."""
    return given.get(operation.name, given.get(DEFAULT)) if isinstance(given, dict) else given


def can_be_bounded(operation: Operation) -> bool:
    """Whether an operation can take a bound in ulps. Rounding to a whole number cannot, nor can a sum."""
    return operation.rounds_to_format and not operation.reduces


def read_bound(value: Any) -> Bound:
    if isinstance(value, str) and value.strip().lower() == FAITHFUL:
        return "faithful"
    try:
        bound = float(re.sub(r"\s*ulps?\s*$", "", value) if isinstance(value, str) else value)
    except (TypeError, ValueError, OverflowError):
        bound = math.nan
    if isinstance(value, bool) or not 0 <= bound < math.inf:
        raise ValueError(
            f"{value!r:.60} is not a bound; give a number of ulps, 0 for correct rounding, or {FAITHFUL}"
        )
    return bound


def read_distance(value: Any) -> float:
    """A bound on the absolute error: in decimal, in hex, or as a power such as 2^-20."""
    text = re.sub(r"^2\s*(\^|\*\*)\s*", "0x1p", str(value).strip().lower())
    try:
        distance = float.fromhex(text) if "0x" in text else float(text)
        is_lost = not distance and bool(read_literal(text, base_of(text)).digits)
    except (ValueError, OverflowError):
        distance, is_lost = math.nan, False
    if is_lost or not 0 <= distance < math.inf:
        raise ValueError(
            f"{value!r:.60} is not a distance; give 0 or a positive binary64 number, like 1e-6 or 2^-20"
        )
    return distance


def read_ranges(text: str) -> list[tuple[str, str]]:
    """The ends of each operand's range."""
    parts = [part.strip(" \t[]") for part in text.split(",")]
    ranges = [[end.strip() for end in re.split(r"\.\.(?!\.)|:", part)] for part in parts]
    if [len(ends) for ends in ranges] == [1, 1]:  # as an interval is written: [-1, 1]
        ranges = [parts]
    for ends in ranges:
        if len(ends) != 2 or not all(map(_is_number, ends)):
            raise ValueError(f"{text!r:.60} is not a range; write it like -1..1, 0x1p-20..inf or 0..2,-5..5")
    return [(low, high) for low, high in ranges]


def base_of(end: str) -> int:
    return 16 if "0x" in end.lower() else 10


def _is_number(end: str) -> bool:
    try:
        return not Value(read_literal(end, base_of(end)).kind).is_nan
    except OracleError:
        return False


def _read_domain(value: Any) -> str:
    if isinstance(value, list):  # the two ends, or a range for each operand
        value = ",".join(":".join(map(str, item)) if isinstance(item, list) else str(item) for item in value)
    return ",".join(f"{low}..{high}" for low, high in read_ranges(str(value)))


def _by_operation(value: Any, read: Callable[[Any], Any], suits: Callable[[Operation, Any], None]) -> Any:
    """From a mapping, from the command line's `exp=1,log=2` (which may be repeated), or from one setting."""
    texts = [value] if isinstance(value, str) else value
    if isinstance(texts, list) and any(isinstance(text, str) and "=" in text for text in texts):
        pairs = [part.rpartition("=")[::2] for text in texts for part in _NAMED.split(str(text))]
    elif isinstance(value, dict):
        pairs = [(str(name), setting) for name, setting in value.items() if setting is not None]
    else:
        return read(value[0] if isinstance(value, list) and len(value) == 1 else value)
    settings = {}
    for name, setting in pairs:
        operation = None if name.strip().lower() in ("", DEFAULT) else find_operation(name)
        key = operation.name if operation else DEFAULT
        if key in settings:
            raise ValueError(f"{key} is given twice")
        settings[key] = read(setting)
        if operation:
            suits(operation, settings[key])
    return settings


def _takes_a_bound(operation: Operation, _: Bound) -> None:
    if operation.reduces:
        raise ValueError(f"{operation} is judged by `accumulate`, so it takes no bound in ulps")
    if not can_be_bounded(operation):
        raise ValueError(f"{operation} has only one right answer, so it takes no bound")


def _takes_a_distance(operation: Operation, _: float) -> None:
    if operation.result is not NUMBER:
        raise ValueError(f"the result of {operation} is not a number of the format, so it has no error")


def require_fit(operation: Operation, domain: str) -> None:
    """Raise ValueError unless the domain has a range for each operand, or one for all."""
    if operation.reduces:
        raise ValueError(f"{operation} takes vectors, whose elements cannot be kept to a range")
    operands, ranges = operation.operands.count(NUMBER), len(read_ranges(domain))
    if not operands or ranges not in (1, operands):
        raise ValueError(f"{operation} has {operands} operand(s) that are numbers, but {ranges} range(s)")


Bounds = Annotated[
    Bound | dict[str, Bound], BeforeValidator(lambda value: _by_operation(value, read_bound, _takes_a_bound))
]
Distances = Annotated[
    float | dict[str, float],
    BeforeValidator(lambda value: _by_operation(value, read_distance, _takes_a_distance)),
]
Domains = Annotated[
    str | dict[str, str], BeforeValidator(lambda value: _by_operation(value, _read_domain, require_fit))
]
