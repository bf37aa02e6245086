"""Declaring the comparisons and other yes-or-no operations of a library's number type."""

from __future__ import annotations

import operator
from typing import Any, Callable, Mapping

from floatfuzz.core.target import FormatName, Target

COMPARISONS = {op: getattr(operator, op) for op in ("eq", "ne", "lt", "le", "gt", "ge")}


def declare_predicates(
    target: Target,
    predicates: Mapping[str, Callable[..., Any]],
    read: Callable[[FormatName, int], Any],
    **terms: Any,
) -> None:
    """`read` makes the library's number from a bit pattern; `terms` are those of `Target.implements`."""

    def on_bits(predicate: Callable[..., Any]) -> Callable[..., bool]:
        return lambda *operands, format: bool(predicate(*(read(format, bits) for bits in operands)))

    for op, predicate in predicates.items():
        target.implements(op, **terms)(on_bits(predicate))
