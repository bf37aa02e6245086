"""Whole numbers that say where a case lies, such as an operand's exponent, and their ranges over many cases.

A condition is a quantity too: it is named by its words, and is 1 where it holds.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal, InvalidOperation
from typing import Any, NamedTuple

import numpy as np

from floatfuzz.core.batch import Column, Indices
from floatfuzz.core.check import Check
from floatfuzz.core.classify import Mask, classes_of, decimal_parts, is_non_canonical
from floatfuzz.judge.oracle import evaluate_batch
from floatfuzz.judge.severity import Failures, Words, bit_lengths
from floatoracle.flags import DIVIDE_BY_ZERO, INVALID, OVERFLOW, UNDERFLOW
from floatoracle.formats import FixedFormat, FloatFormat, Format, as_decimal
from floatoracle.formats.base import Classes
from floatoracle.operations import NUMBER

UNDEFINED = -(1 << 62)  # as the exponent of a zero is
RESULT = "the result"  # the right one
GAP, CANCELLED, LENGTH = "the exponent gap", "the bits cancelled", "the length of the text"
DIGITS, EXPONENT_DIGITS = "the significant digits of the text", "the digits of the text's exponent"
LEADING_ZEROS = "the needless zeros that the text's digits begin with"
TOO_LARGE, TOO_HIGH = "the given result is too large in size", "the given result is above the right one"
SIZE_OF_A = "the size of a"  # the leading bits of its code
NAN_OPERAND, INFINITE_OPERAND = "an operand is a NaN", "an operand is infinite"
ZERO_OPERAND, SUBNORMAL_OPERAND = "an operand is zero", "an operand is subnormal"
NO_RESULT, OVERFLOWS = "the operation is invalid or divides by zero", "the result overflows"
SUBNORMAL_RESULT, TINY_RESULT = "the result is subnormal", "the result is subnormal or underflows"
NON_CANONICAL_OPERAND = "an operand's encoding is not canonical"
ANY_TINY = "an operand is subnormal or the result is tiny"
_SUMS = ("add", "sub", "fma")

# The least and the greatest value of each quantity that all of some cases have.
Extent = Mapping[str, tuple[int, int]]


def exponent_of(name: str) -> str:
    return f"the exponent of {name}"


def is_negative(name: str) -> str:
    return f"{name} is negative"


class Binary(NamedTuple):
    """Finite numbers, each as `significand × 2^unit`."""

    significand: Column
    unit: Words


def _float_parts(fmt: FloatFormat, numbers: Classes) -> Binary:
    field = (fmt.to_code(numbers.bits) >> fmt.fraction_bits).astype(np.int64)
    fraction, is_normal = fmt.significands(numbers.bits), ~(numbers.subnormal | numbers.zero)
    unit = np.maximum(field - fmt.bias, fmt.emin) - fmt.fraction_bits
    return Binary(np.where(is_normal, fraction | (1 << fmt.fraction_bits), fraction), unit)


def _fixed_parts(fmt: FixedFormat, numbers: Classes) -> Binary | None:
    return None if fmt.is_decimal else Binary(numbers.magnitude, np.full(len(numbers.bits), -fmt.places))


_PARTS: dict[type[Format], Callable[[Any, Classes], Binary | None]] = {
    FloatFormat: _float_parts,
    FixedFormat: _fixed_parts,
}


def binary_parts(fmt: Format, numbers: Classes) -> Binary | None:
    """None for a format whose numbers are not binary."""
    parts = _PARTS.get(type(fmt))
    return parts(fmt, numbers) if parts else None


def is_finite_nonzero(numbers: Classes) -> Mask:
    return np.asarray(~(numbers.zero | numbers.infinite | numbers.nan))


def exponents_of(fmt: Format, numbers: Classes) -> Words:
    """The exponent of each number's leading bit, or of a decimal float's leading digit."""
    if fmt.has_cohorts:
        return np.where(is_finite_nonzero(numbers), decimal_parts(as_decimal(fmt), numbers)[1], UNDEFINED)
    if not (parts := binary_parts(fmt, numbers)):
        return np.full(len(numbers.bits), UNDEFINED)
    # Without the bit after the leading one, a conversion to binary64 cannot round up to a power of two.
    lengths = bit_lengths(parts.significand ^ (parts.significand & (parts.significand >> 1)))
    return np.where(is_finite_nonzero(numbers), parts.unit + lengths - 1, UNDEFINED)


def size_shift(fmt: Format) -> int:
    """How many low bits of a code `SIZE_OF_A` leaves out."""
    return max(fmt.bits - 62, 0)


def _spelling(text: str, base: int) -> tuple[int, int, int, int]:
    """A text's length, its significant digits, its needless leading zeros and the digits of its exponent."""
    mantissa, _, exponent = text.lower().lstrip("+-").removeprefix("0x").partition("p" if base == 16 else "e")
    whole, _, fraction = mantissa.partition(".")
    digits = whole + fraction
    leading = digits if exponent else whole  # without an exponent, the zeros after the point are needed
    zeros = len(leading) - len(leading.lstrip("0"))
    return len(text), len(digits.strip("0")), zeros, len(exponent.lstrip("+-"))


def measure(check: Check, columns: Sequence[Column], expected: Column, status: Words) -> dict[str, Words]:
    """Each quantity for each case. `expected` and `status` are the oracle's."""
    operation, never = check.operation, np.zeros(len(status), bool)
    found: dict[str, Any] = {}
    operands = list(map(classes_of, check.number_formats, columns))
    named = list(zip(operation.operand_names, check.number_formats, operands, strict=False))
    is_subnormal = never
    if operation.result is NUMBER:
        named.append((RESULT, check.context.to, result := classes_of(check.context.to, expected)))
        is_subnormal = result.subnormal
    for name, fmt, numbers in named:
        found[exponent_of(name)] = exponents_of(fmt, numbers)
        found[is_negative(name)] = np.where(numbers.nan, UNDEFINED, numbers.negative)
    if operation.name in _SUMS:
        *factors, last, top = (found[exponent_of(name)] for name, _, _ in named)
        has_terms, first = np.min([*factors, last], axis=0) > UNDEFINED, np.sum(factors, axis=0)
        found[GAP] = np.where(has_terms, np.abs(first - last), UNDEFINED)
        found[CANCELLED] = np.where(has_terms & (top > UNDEFINED), np.maximum(first, last) - top, UNDEFINED)
    if check.operand_formats[0] is None:
        counts = np.array([_spelling(text, operation.text_base) for text in columns[0]]).reshape(-1, 4)
        found.update(zip((LENGTH, DIGITS, LEADING_ZEROS, EXPONENT_DIGITS), counts.T, strict=True))
    elif check.max_ulps is not None and binary_parts(check.number_formats[0], operands[0]):
        fmt, a = check.number_formats[0], operands[0]
        found[SIZE_OF_A] = np.where(a.nan, UNDEFINED, (a.magnitude >> size_shift(fmt)).astype(np.int64))
    for words, kind in (
        (NAN_OPERAND, "nan"),
        (INFINITE_OPERAND, "infinite"),
        (ZERO_OPERAND, "zero"),
        (SUBNORMAL_OPERAND, "subnormal"),
    ):
        found[words] = np.any([never, *(getattr(operand, kind) for operand in operands)], axis=0)
    found[NON_CANONICAL_OPERAND] = np.any(
        [never, *map(is_non_canonical, check.number_formats, operands)], axis=0
    )
    found[NO_RESULT], found[OVERFLOWS] = status & (INVALID | DIVIDE_BY_ZERO) != 0, status & OVERFLOW != 0
    found[SUBNORMAL_RESULT], found[TINY_RESULT] = is_subnormal, is_subnormal | (status & UNDERFLOW != 0)
    found[ANY_TINY] = found[TINY_RESULT] | found[SUBNORMAL_OPERAND]
    return {name: np.asarray(values, np.int64) for name, values in found.items()}


def measure_failures(check: Check, failures: Failures) -> dict[str, Words]:
    """`measure`, with the side on which each wrong value lies."""
    found = measure(check, failures.columns, failures.expected, failures.status)
    if check.result_format is None:
        sides = np.array([*map(_side_of_text, failures.expected, failures.results)], np.int64).reshape(-1, 2)
        found[TOO_LARGE], found[TOO_HIGH] = sides.T
    elif check.operation.result is NUMBER:
        right, given = (classes_of(check.context.to, side) for side in (failures.expected, failures.results))
        is_larger, has_no_side = np.asarray(given.magnitude > right.magnitude, bool), right.nan | given.nan
        found[TOO_LARGE] = np.where(has_no_side, UNDEFINED, is_larger)
        found[TOO_HIGH] = np.where(has_no_side, UNDEFINED, is_larger != (right.negative | given.negative))
    return found


def _side_of_text(expected: str, text: str) -> tuple[int, int]:
    try:
        right, given = Decimal(expected), Decimal(text)
        return given.copy_abs() > right.copy_abs(), given > right
    except InvalidOperation:
        return UNDEFINED, UNDEFINED


def quantities_of(check: Check, columns: Sequence[Column]) -> dict[str, Words]:
    return measure(check, columns, *evaluate_batch(check.operation, check.context, columns))


def extent_of(quantities: Mapping[str, Words], rows: Indices) -> Extent:
    table = np.array([values[rows] for values in quantities.values()])
    spans = zip(quantities, table.min(axis=1).tolist(), table.max(axis=1).tolist(), strict=True)
    return {name: (low, high) for name, low, high in spans if low > UNDEFINED}


def joined(extents: Iterable[Extent]) -> Extent:
    """The extent of all their cases together."""
    whole, *others = extents
    for other in others:
        whole = {
            name: (min(low, other[name][0]), max(high, other[name][1]))
            for name, (low, high) in whole.items()
            if name in other
        }
    return whole


def is_within(quantities: Mapping[str, Words], extent: Extent) -> Mask:
    within = np.ones(len(quantities[ANY_TINY]), bool)
    for name, (low, high) in extent.items():
        within &= (quantities[name] >= low) & (quantities[name] <= high)
    return within
