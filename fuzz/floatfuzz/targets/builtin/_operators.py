"""Declaring the operations that a number type spells as Python's operators, methods or predicates."""

from __future__ import annotations

import operator
from typing import Any, Callable, Mapping

from floatfuzz.core.target import FormatName, Target

COMPARISONS = {op: getattr(operator, op) for op in ("eq", "ne", "lt", "le", "gt", "ge")}
OPERATORS: dict[str, Callable[..., Any]] = {
    "div": operator.truediv,
    **{op: getattr(operator, op) for op in ("add", "sub", "mul", "neg", "abs", *COMPARISONS)},
}


def declare(
    target: Target,
    op: str,
    compute: Callable[..., Any],
    read: Callable[[FormatName, int], Any],
    write: Callable[[FormatName, Any], int],
    **declared: Any,
) -> None:
    """`compute` works on the library's numbers, which `read` and `write` turn from and to bits."""

    @target.implements(op, **declared)
    def function(*operands: int, format: FormatName) -> int:
        result = compute(*(read(format.operand(index), bits) for index, bits in enumerate(operands)))
        return bool(result) if op in COMPARISONS else write(format, result)


def declare_predicates(
    target: Target, predicates: Mapping[str, Callable[..., Any]], read: Callable[..., Any], **declared: Any
) -> None:
    """`declare`, for operations that answer yes or no."""
    for op, predicate in predicates.items():
        declare(target, op, predicate, read, lambda _, truth: bool(truth), **declared)
