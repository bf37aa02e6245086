"""What a wrong value looks like beside the right one: a zero, twice as large, text that is too long."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from floatfuzz.core.batch import Column, as_numbers, select_rows, to_operands
from floatfuzz.core.check import Check
from floatfuzz.core.classify import Mask, classes_of, decimal_parts
from floatfuzz.judge.oracle import evaluate_batch
from floatfuzz.judge.severity import Failures, Words
from floatfuzz.triage.boundary import offset_of
from floatfuzz.triage.bucket_key import (
    FARTHER,
    INFINITY,
    LONGER,
    LOST_CARRY,
    NAN,
    OPEN_ENDS,
    OTHER_END,
    PASSED_ON,
    SCALED,
    SIGN,
    SIGNALLING,
    SYMPTOMS,
    UNREADABLE,
    ZERO,
)
from floatfuzz.triage.quantities import binary_parts, is_finite_nonzero
from floatoracle.context import Context
from floatoracle.errors import OracleError
from floatoracle.flags import OVERFLOW, UNDERFLOW
from floatoracle.formats import Format, as_decimal
from floatoracle.formats.base import Classes
from floatoracle.literals import Literal, read_literal
from floatoracle.operations import NUMBER, OPERATIONS, Operand
from floatoracle.rounding import Rounding
from floatoracle.values import FINITE, Kind


def symptoms_of(check: Check, failures: Failures) -> Words:
    """For each wrong value, the index of its symptom in `SYMPTOMS`."""
    if check.result_format is None:
        cases = zip(*map(to_operands, failures.columns), strict=True)
        texts = zip(cases, failures.expected, failures.results, strict=True)
        return np.array([SYMPTOMS.index(_of_text(check, *case)) for case in texts], np.int64)
    if check.operation.result is not NUMBER:
        return np.zeros(len(failures.status), np.int64)
    fmt = check.context.to
    right, given = classes_of(fmt, failures.expected), classes_of(fmt, failures.results)
    signals = _signals(fmt, given) & right.nan & ~_signals(fmt, right)  # `abs` rightly passes one on
    operands = zip(check.number_formats, failures.columns, strict=False)
    was_given = [_signals(source, classes_of(source, column)) for source, column in operands]
    is_number = ~(right.nan | given.nan)
    same_sign, same_size = right.negative == given.negative, right.magnitude == given.magnitude
    is_at_an_end = (failures.status & (OVERFLOW | UNDERFLOW) != 0) & (check.max_ulps is None)
    masks = {
        PASSED_ON: signals & np.any(was_given, axis=0),
        SIGNALLING: signals,
        NAN: given.nan & ~right.nan,
        SIGN: (is_number | check.operation.sets_sign) & same_size & ~same_sign & ~right.zero,
        LOST_CARRY: _has_lost_carry(check, failures, right, given) & same_sign,
        OTHER_END: is_at_an_end & ((given.zero & right.infinite) | (given.infinite & right.zero)),
        ZERO: is_number & given.zero & ~right.zero,
        INFINITY: is_number & given.infinite & ~right.infinite,
        SCALED: _is_scaled(fmt, right, given) & same_sign & ~same_size,
    }
    return np.select(list(masks.values()), list(map(SYMPTOMS.index, masks)), 0)


def _signals(fmt: Format, numbers: Classes) -> Mask:
    signals = np.zeros(len(numbers.bits), bool)
    signals[numbers.nan] = [
        fmt.decode(int(bits)).kind is Kind.SIGNALLING_NAN for bits in numbers.bits[numbers.nan]
    ]
    return signals


def _is_scaled(fmt: Format, right: Classes, given: Classes) -> Mask:
    """Whether their ratio is a power of the radix."""
    one, other = (_without_last_zeros(fmt, numbers) for numbers in (right, given))
    if one is None:
        return np.zeros(len(right.bits), bool)
    return np.asarray((one == other) & is_finite_nonzero(right) & is_finite_nonzero(given))


def _without_last_zeros(fmt: Format, numbers: Classes) -> Column | None:
    """The significands, in the format's radix. Decimal fixed point has none."""
    if fmt.has_cohorts:
        whole = decimal_parts(as_decimal(fmt), numbers)[0]
        for _ in range(as_decimal(fmt).digits):
            whole = np.where(whole % 10 == 0, whole // 10, whole)
        return whole
    if not (parts := binary_parts(fmt, numbers)):
        return None
    whole = np.maximum(parts.significand, 1)
    return np.asarray(whole // (whole ^ (whole & (whole - 1))))


def _has_lost_carry(check: Check, failures: Failures, right: Classes, given: Classes) -> Mask:
    """Whether the right result is rounded up to a power of two, and the given one is half of it or zero."""
    fmt, operation = check.context.to, check.operation
    if not (operation.rounds and fmt.radix == 2 and fmt.underflows and fmt.precision > 2):
        return np.zeros(len(right.bits), bool)
    binade, right_code, given_code = (
        1 << (fmt.precision - 1),
        fmt.to_code(right.bits),
        fmt.to_code(given.bits),
    )
    is_power = (right_code % binade == 0) & ~(right.zero | right.nan)
    lost = np.asarray(is_power & ((given_code + binade == right_code) | (given.zero & ~right.infinite)))
    if len(rows := np.flatnonzero(lost)):
        truncating = replace(check.context, rounding=Rounding.TOWARD_ZERO)
        below, status = evaluate_batch(operation, truncating, select_rows(failures.columns, rows))
        # Among small integers, the half can be the neighbour below, which any misrounding gives.
        is_neither = (as_numbers(below) != right.bits[rows]) & (as_numbers(below) != given.bits[rows])
        lost[rows] = is_neither & (status & OVERFLOW == 0)
    return lost


def _of_text(check: Check, operands: Sequence[Operand], expected: str, text: str) -> str:
    right = read_literal(expected, 10)
    try:
        given = read_literal(text, 10)
    except OracleError:
        return UNREADABLE if not check.operation.rounds else ""
    if right.kind is not FINITE:
        return ""
    if not check.operation.rounds:  # it prints the shortest text that reads back
        fmt = check.context.format
        try:
            wanted, read = (OPERATIONS["parse"]((one,), Context(fmt, fmt)) for one in (expected, text))
        except OracleError:
            return UNREADABLE
        if fmt.to_index(read.result) != fmt.to_index(wanted.result) or read.status & OVERFLOW:
            return UNREADABLE
        if len(given.digits) <= len(right.digits):
            return FARTHER
        offset = offset_of(Check("", OPERATIONS["parse"], Context(fmt, fmt)), (expected,))
        return OPEN_ENDS if offset and offset.is_tie else LONGER
    if given._replace(negative=not given.negative) == right:
        return SIGN
    if _text_has_lost_carry(check, operands, right, given):
        return LOST_CARRY
    return {Kind.ZERO: ZERO, Kind.INFINITY: INFINITY, Kind.NAN: NAN}.get(given.kind, "")


def _text_has_lost_carry(check: Check, operands: Sequence[Operand], right: Literal, given: Literal) -> bool:
    """Whether the digits below are all nines, and were raised by one with no carry: 0.95 is 0.0 or 0.10."""
    if given.kind not in (FINITE, Kind.ZERO) or max(abs(given.exponent), abs(right.exponent)) > 1 << 16:
        return False
    truncating = replace(check.context, rounding=Rounding.TOWARD_ZERO)
    below = check.operation(operands, truncating)
    mantissa, _, exponent = str(below.result).lstrip("-").partition("e")
    whole, _, fraction = mantissa.partition(".")
    if not below.flags or set(whole + fraction if exponent else fraction) != {"9"}:
        return False
    uncarried = [f"1e{exponent}"] if exponent else [whole, f"{whole}.1"]
    return Decimal(f"{given.digits or 0}e{given.exponent}") in map(Decimal, uncarried)
