"""The judge's rules, for one case. `compare_batch` is the same over arrays; this is the definition."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from floatfuzz.core.check import Check
from floatfuzz.core.protocol import FAILED, NO_FLAGS, RAISED, SKIPPED
from floatfuzz.judge import mismatch
from floatfuzz.judge.compare_block import block_symptom
from floatfuzz.judge.mismatch import MISROUNDED, RIGHT, WRONG_NAN, WRONG_QUANTUM, WRONG_SIGN, WRONG_VALUE
from floatfuzz.judge.ulp.absolute import WITHIN_MAX_ABS, is_within_max_abs
from floatfuzz.judge.ulp.error import UlpError, error_of, is_allowed, is_wrong_zero
from floatoracle.catalog import FORMATS
from floatoracle.context import Context, Outcome
from floatoracle.errors import OracleError
from floatoracle.flags import (
    ALL_FLAGS,
    ANY_FLAGS,
    ANY_NAN,
    ANY_QUANTUM,
    ANY_RESULT,
    ANY_ZERO,
    DIVIDE_BY_ZERO,
    INEXACT,
    INVALID,
    OVERFLOW,
)
from floatoracle.formats import Format
from floatoracle.literals import Literal, read_literal, written_exponent
from floatoracle.operations import NUMBER, Operand
from floatoracle.profiles import Choice
from floatoracle.reductions.terms import read_operands
from floatoracle.rounding import Rounding
from floatoracle.values import INFINITY, NAN, ZERO, Value, compare_magnitudes

# Python raises an exception in place of these flags.
RAISABLE = INVALID | OVERFLOW | DIVIDE_BY_ZERO
# It has IEEE's layout, but OCP's OFP8 (clause 5.1) does not say that any of its NaNs is signalling.
_E5M2 = FORMATS["float8_e5m2"]


def choices_of(check: Check) -> list[Choice]:
    """The open choices that show in this check's answers."""
    return [
        choice
        for choice in check.operation.open_choices(check.context)
        if check.judged_flags == ALL_FLAGS or not choice.flags_only
    ]


def allowed_contexts(check: Check) -> list[Context]:
    """The check's context under each way of settling those choices; the first is the oracle's own."""
    choices = choices_of(check)
    settings = [choice.setting for choice in choices]
    every = product(*(choice.values for choice in choices))
    return [check.context.settled(**dict(zip(settings, values, strict=True))) for values in every]


def needs_quiet_nan(check: Check) -> bool:
    """Whether a result with a signalling NaN's bits is wrong where any NaN would be right."""
    return check.context.profile.signalling_nans and check.result_format != _E5M2


def symptom_of(
    check: Check, expected: Outcome, result: Operand, mark: int, operands: Sequence[Operand] = ()
) -> int:
    """How an answer is wrong, or RIGHT. `mark` is the target's flags, or a mark of `core.protocol`.

    With `operands`, a result at the very limit of `max_abs` is decided by a longer exact value.
    """
    return compare_case(check, expected, result, mark, operands)[0]


def compare_case(
    check: Check, expected: Outcome, result: Operand, mark: int, operands: Sequence[Operand] = ()
) -> tuple[int, UlpError | None]:
    """The symptom, and the error if the check keeps it and there is one to speak of."""
    if mark == RAISED:
        excused = expected.status & RAISABLE or _may_overflow(check, expected)
        return RIGHT if excused else mismatch.NEEDLESS_ERROR, None
    if mark in (SKIPPED, FAILED):
        return RIGHT, None
    fmt, ulp_error = check.result_format, None
    if expected.status & ANY_RESULT or result == expected.result:
        symptom = RIGHT
    elif expected.block:
        symptom = block_symptom(check, expected, int(result))
    elif fmt is None:
        symptom = _of_text(check, expected, str(result))
    elif check.operation.result is not NUMBER:
        symptom = WRONG_VALUE
    else:
        symptom = _of_number(check, fmt, expected, int(result))
    if symptom and check.max_abs and is_within_max_abs(check, expected, int(result), operands):
        symptom, ulp_error = RIGHT, WITHIN_MAX_ABS if check.keeps_errors else None
    elif check.keeps_errors and (
        ulp_error := error_of(check.context, expected, int(result), symptom == RIGHT)
    ):
        if is_allowed(check, ulp_error):
            symptom = RIGHT
        elif ulp_error.is_gross:
            ulp_error = None
        elif check.max_ulps is not None:
            symptom = mismatch.INACCURATE
    symptom = symptom or _of_flags(check, expected, mark)
    return symptom, ulp_error if ulp_error and ulp_error.is_telling else None


def _of_flags(check: Check, expected: Outcome, mark: int) -> int:
    if mark == NO_FLAGS or expected.status & ANY_FLAGS:
        return RIGHT
    return int(mismatch.flags_symptom(expected.status, (expected.status ^ mark) & check.judged_flags))


def _may_overflow(check: Check, expected: Outcome) -> bool:
    """Whether the bound allows an infinity, and so Python's OverflowError in its place."""
    fmt, exact = check.context.to, expected.exact
    if check.max_ulps is None or not exact:
        return False
    infinity, status = fmt.nearest(Value(INFINITY, exact.negative))
    ulp_error = None if status & INVALID else error_of(check.context, expected, infinity, False)
    return ulp_error is not None and is_allowed(check, ulp_error)


def divides_by_zero(check: Check, operands: Sequence[Operand]) -> bool:
    """Python raises for any zero divisor, even in inf / 0 and NaN / 0, where IEEE 754 signals nothing."""
    divisor_format = check.operand_formats[1] if check.operation.divides else None
    return divisor_format is not None and divisor_format.decode(int(operands[1])).kind is ZERO


def sum_may_signal(check: Check, operands: Sequence[Operand]) -> bool:
    """Whether a step of a sum may overflow or be invalid. The oracle leaves the flags of a sum open."""
    if not check.operation.reduces:
        return False
    expected, to = check.operation(operands, check.context), check.context.to
    if expected.status & ANY_RESULT or any(to.decode(end).kind is INFINITY for end in expected.between or ()):
        return True
    given = read_operands(check.context, *map(int, operands))
    values = (value for numbers in (*given.factors, given.addend) for value in numbers.values())
    return to.decode(int(expected.result)).is_nan and any(
        value.kind is INFINITY or value.signals for value in values
    )


def _of_number(check: Check, fmt: Format, expected: Outcome, result: int) -> int:
    right = int(expected.result)
    wanted, given = fmt.decode(right), fmt.decode(result)
    if fmt.has_cohorts and wanted == given and not fmt.is_canonical(right):
        return RIGHT  # an operation on the sign may or may not make its operand canonical
    if expected.between and not given.is_nan and _is_between(fmt, result, *expected.between):
        return RIGHT
    if wanted.is_nan or given.is_nan:
        is_nan = given.kind is NAN or (given.is_nan and not needs_quiet_nan(check))
        return RIGHT if expected.status & ANY_NAN and is_nan and wanted.is_nan else WRONG_NAN
    if fmt.has_cohorts and not compare_magnitudes(wanted, given):
        is_legal = fmt.is_canonical(result) or not fmt.is_canonical(right)
        same_sign, same_quantum = wanted.negative == given.negative, wanted.tens == given.tens
        return _of_equal_magnitude(expected, same_sign, same_quantum) if is_legal else WRONG_VALUE
    if fmt.signed and result == fmt.negate(right):
        return RIGHT if expected.status & ANY_ZERO else WRONG_SIGN
    if check.max_ulps is not None and is_wrong_zero(check.context, expected, result):
        return WRONG_SIGN  # the bound may well allow its size
    adjacent = abs(fmt.ordinal(result) - fmt.ordinal(right)) == 1 and fmt.is_canonical(result)
    return MISROUNDED if adjacent and expected.status & INEXACT else WRONG_VALUE


def _is_between(fmt: Format, result: int, lowest: int, highest: int) -> bool:
    low, given, high = ((fmt.ordinal(bits), -fmt.sign_of(bits)) for bits in (lowest, result, highest))
    return low <= given <= high and fmt.is_canonical(result)


def _of_equal_magnitude(expected: Outcome, same_sign: bool, same_quantum: bool) -> int:
    """The cohort comes last, so that a wrong quantum hides nothing about the value."""
    if not (same_sign or expected.status & ANY_ZERO):
        return WRONG_SIGN
    return RIGHT if same_quantum or expected.status & ANY_QUANTUM else WRONG_QUANTUM


def _of_text(check: Check, expected: Outcome, text: str) -> int:
    """Printed text is judged by its value, which fixes its significant digits too, not by its spelling.

    Where no count says how many digits to print, a decimal float's text must also keep its exponent.
    """
    wanted = read_literal(str(expected.result), 10)
    try:
        given = read_literal(text, 10)
    except OracleError:
        return WRONG_VALUE
    if Value(wanted.kind).is_nan or Value(given.kind).is_nan:
        return RIGHT if Value(wanted.kind).is_nan and Value(given.kind).is_nan else WRONG_NAN
    if expected.also and given == read_literal(expected.also, 10):
        return RIGHT
    if given._replace(negative=wanted.negative) == wanted:
        keeps_quantum = check.context.format.has_cohorts and not check.operation.counts
        same_quantum = not keeps_quantum or written_exponent(text) == written_exponent(str(expected.result))
        return _of_equal_magnitude(expected, given.negative == wanted.negative, same_quantum)
    return (
        MISROUNDED
        if expected.status & INEXACT and _is_other_rounding(check, expected, given)
        else WRONG_VALUE
    )


def _is_other_rounding(check: Check, expected: Outcome, given: Literal) -> bool:
    mantissa = str(expected.result).partition("e")[0]
    count = len(mantissa.partition(".")[2]) + (check.operation.counts == "digits")
    sides = (replace(check.context, rounding=rounding) for rounding in (Rounding.UP, Rounding.DOWN))
    return any(
        read_literal(str(check.operation.definition(side, expected.exact, count).result), 10) == given
        for side in sides
    )
