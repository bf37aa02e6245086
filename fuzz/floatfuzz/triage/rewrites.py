"""Faults that amount to a right operation on other operands, such as text with its last digits dropped."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from floatfuzz.core.batch import Column, to_column
from floatfuzz.core.classify import Mask, classes_of
from floatfuzz.judge.oracle import evaluate_batch
from floatfuzz.triage.quantities import UNDEFINED, exponents_of
from floatoracle.context import Context
from floatoracle.formats import Format
from floatoracle.operations import COUNT_FORMAT, OPERATIONS, Operation
from floatoracle.rounding import Rounding
from floatoracle.values import number

Columns = Sequence[Column]
WRAPPED_GAP, PLUS_HALF, SIGNED_HALF = "wrapped gap", "plus half", "signed half"
HIGH_RANDOM_BITS, LOW_RANDOM_BITS = "high random bits", "low random bits"
# The ways of counting a text's first digits, each in words, with the pattern of what comes before them.
DIGIT_COUNTS = {
    "significant digits": r"[+-]?(?:0x)?[0.]*",
    "digits, counting leading zeros": r"[+-]?(?:0x)?",
    "digits after the point": r"[+-]?(?:0x)?[\da-f]*\.",
}


def _chosen(where: Mask, one: Column, other: Column) -> Column:
    return np.where(where.reshape(-1, *[1] * (one.ndim - 1)), one, other)


def _wrapped_gap(operation: Operation, context: Context, columns: Columns, modulus: int) -> list[Column]:
    """The addends as an adder lines them up if it takes their exponent gap modulo this."""
    fmt = context.format
    tops = [exponents_of(fmt, classes_of(fmt, column)) for column in columns]
    # A subnormal number is stored, and so shifted, as if it had the least normal exponent.
    least = fmt.ulp(fmt.decode(0)).top + fmt.precision - 1
    fields = [np.maximum(top, least) for top in tops]
    shifted = []
    for column, own, other in zip(columns, fields, reversed(fields), strict=True):
        gap = np.where(np.minimum(*tops) > UNDEFINED, np.clip(other - own, 0, COUNT_FORMAT.highest), 0)
        counts = (gap - gap % modulus).astype(np.uint64)
        scaled, _ = evaluate_batch(OPERATIONS["scaleb"], Context(fmt, fmt), [column, counts])
        shifted.append(_chosen(counts > 0, scaled, column))
    return shifted


def _constant(fmt: Format, negative: bool, exponent: int, count: int) -> Column:
    return np.repeat(to_column(fmt, [fmt.nearest(number(negative, 1, exponent))[0]]), count, axis=0)


def _with_half(
    is_signed: bool, operation: Operation, context: Context, columns: Columns, places: int
) -> list[Column]:
    """The operand plus half of 2^-places, rounded to its own format."""
    fmt, (a,) = context.format, columns
    halves = [_constant(fmt, negative, -1 - places, len(a)) for negative in (True, False)]
    half = _chosen(classes_of(fmt, a).negative & is_signed, *halves)
    adding = replace(context, to=fmt, rounding=Rounding.NEAREST_EVEN)
    return [evaluate_batch(OPERATIONS["add"], adding, [a, half])[0]]


def _first_digits(
    before: str, operation: Operation, context: Context, columns: Columns, count: int
) -> list[Column]:
    """The texts with all their later digits made zeros."""
    digit = r"[\da-f]" if operation.text_base == 16 else r"\d"
    # The first group is atomic, so that no leading zero is given back to count as a digit.
    pattern = re.compile(rf"(?>{before})(?:\.?{digit}){{{count}}}((?:\.?{digit}+)+)", re.IGNORECASE)

    def shortened(text: str) -> str:
        if not (match := pattern.match(text)):
            return text
        zeros = ".".join("0" * len(digits) for digits in match[1].split("."))
        return text[: match.start(1)] + zeros + text[match.end() :]

    return [np.array([shortened(text) for text in columns[0]], object)]


# By name, since a campaign stores them. Each takes an operation, its context, the operands and a parameter.
REWRITES: dict[str, Callable[[Operation, Context, Columns, int], list[Column]]] = {
    WRAPPED_GAP: _wrapped_gap,
    HIGH_RANDOM_BITS: lambda _, __, columns, dropped: [*columns[:-1], columns[-1] >> dropped],
    LOW_RANDOM_BITS: lambda _, __, columns, kept: [*columns[:-1], columns[-1] & ((1 << kept) - 1)],
    PLUS_HALF: partial(_with_half, False),
    SIGNED_HALF: partial(_with_half, True),
    **{words: partial(_first_digits, before) for words, before in DIGIT_COUNTS.items()},
}
