"""The intermediate values of the usual formulas, which can overflow where the result does not."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from floatfuzz.core.check import Case, Check
from floatoracle import arithmetic
from floatoracle.context import Context, Outcome
from floatoracle.flags import INVALID, OVERFLOW
from floatoracle.formats import Format
from floatoracle.literals import read_literal
from floatoracle.operations import COUNT, COUNT_FORMAT, OPERATIONS
from floatoracle.values import FINITE, INFINITY, ZERO, Value, compare_magnitudes, number, times_ten

_ONE, _HALF = number(False, 1), number(False, 1, -1)
_MOST_DIGITS = 100_000  # in a power of ten that is worth writing out


class Intermediate(NamedTuple):
    words: str
    # From a context whose two formats are the operands', and then the operands: values, a count or a text.
    compute: Callable[..., Outcome]


def _times(a: Value, b: Value) -> Value:
    plain = number(False, a.numerator * b.numerator, a.exponent + b.exponent, a.denominator * b.denominator)
    return times_ten(plain, a.tens + b.tens)


def _rounded(compute: Callable[..., Value]) -> Callable[..., Outcome]:
    return lambda context, *operands: arithmetic.convert(context, compute(*operands))


def _ten_to(power: int) -> Value:
    return number(False, 10 ** min(abs(power), _MOST_DIGITS))


def _sum_of_squares(context: Context, a: Value, b: Value) -> Outcome:
    return arithmetic.fma(context, a, a, _times(b, b))


def _exp(doublings: int) -> Callable[[Context, Value], Outcome]:
    return lambda context, a: OPERATIONS["exp"].definition(context, _times(a, number(False, 1, doublings)))


def _power_of_text(text: str) -> Value:
    return _ten_to(read_literal(text, 10).exponent)


def _digits_of_text(text: str) -> Value:
    return _ten_to(max(len(read_literal(text, 10).digits) - 1, 0))


_SQUARE = Intermediate("a²", _rounded(lambda a: _times(a, a)))
_QUOTIENT = Intermediate("a / b", arithmetic.div)
_POWER_OF_TEN = Intermediate("the power of ten", _rounded(_power_of_text))
_IN_FLOATS = {
    "fma": [Intermediate("a × b", _rounded(lambda a, b, c: _times(a, b)))],
    "div": [Intermediate("1 / b", lambda context, a, b: arithmetic.div(context, _ONE, b))],
    "hypot": [Intermediate("a² + b²", _sum_of_squares)],
    "asinh": [_SQUARE],
    "acosh": [_SQUARE],
    "sinh": [Intermediate("e^|a|", _exp(0))],
    "cosh": [Intermediate("e^|a|", _exp(0))],
    "tanh": [Intermediate("e^|a|", _exp(0)), Intermediate("e^|2a|", _exp(1))],
    "fmod": [_QUOTIENT],
    "remainder": [_QUOTIENT, Intermediate("2b", lambda context, a, b: arithmetic.add(context, b, b))],
    "scaleb": [Intermediate("2^n", lambda context, a, count: arithmetic.scaleb(context, _ONE, count))],
    "print-places": [Intermediate("a × 10^n", _rounded(lambda a, count: _times(a, _ten_to(count))))],
    "parse": [
        Intermediate("the integer of all the digits", _rounded(_digits_of_text)),
        _POWER_OF_TEN,
    ],
}


def _in_fixed_point(scale: int) -> dict[str, list[Intermediate]]:
    """A product of two stored integers, or a dividend, has the scale twice over until it is divided."""
    factor = number(False, scale)
    return {
        "mul": [Intermediate("the unscaled product", _rounded(lambda a, b: _times(_times(a, b), factor)))],
        "div": [Intermediate("the scaled dividend", _rounded(lambda a, b: _times(a, factor)))],
    }


def overflowing_intermediate(check: Check, cases: Sequence[Case], expected: Sequence[Outcome]) -> str:
    """In words, an intermediate that is out of range in all these cases, unlike the result; or nothing."""
    fmt = check.context.format
    if check.is_mixed:  # `mixed_models` has the intermediates of those
        return ""
    if check.operation.counts == "binades" and _exponents_wrap(check, cases, expected):
        return "the exponent plus n does not fit an integer of 32 bits"
    if fmt.unbounded or fmt.has_cohorts or any(outcome.status & (OVERFLOW | INVALID) for outcome in expected):
        return ""
    operands = [list(_read(check, case)) for case in cases]
    if any(isinstance(one, Value) and one.kind not in (FINITE, ZERO) for case in operands for one in case):
        return ""
    if check.operation.rounds_to_integer:
        return _integer_too_short(check, cases)
    is_fixed = fmt.scale > 1
    if not (is_fixed or all(_is_lost(check.result_format, case) for case in cases)):
        return ""
    usual = _in_fixed_point(fmt.scale) if is_fixed else _IN_FLOATS
    for intermediate in usual.get(check.operation.name, ()):
        if intermediate is _POWER_OF_TEN and not _singles_out_the_power(fmt, cases, expected):
            continue
        if all(intermediate.compute(Context(fmt, fmt), *case).status & OVERFLOW for case in operands):
            return f"{intermediate.words} is out of range, though the result is not"
    return ""


def _singles_out_the_power(fmt: Format, cases: Sequence[Case], expected: Sequence[Outcome]) -> bool:
    """Whether failing texts with a vast power of ten say more than that long or tiny numbers fail.

    The power is out of range in nearly any long text, and in that of any subnormal, which may be flushed.
    """
    has_short = min(len(str(case.operands[0])) for case in cases) <= fmt.precision // 2
    halves = (_times(fmt.decode(int(outcome.result)), _HALF) for outcome in expected)
    return has_short and any(half.kind is FINITE and not fmt.is_subnormal(half) for half in halves)


def _exponents_wrap(check: Check, cases: Sequence[Case], expected: Sequence[Outcome]) -> bool:
    """Whether each count is within an exponent of its limit, and the result is at the other extreme."""
    fmt = check.context.format
    if not (fmt.underflows and fmt.overflow_exponent):
        return False
    least = COUNT_FORMAT.highest - 2 * (fmt.overflow_exponent + fmt.precision)
    for case, outcome in zip(cases, expected, strict=True):
        right, given = (fmt.decode(int(bits)).kind for bits in (outcome.result, case.result or 0))
        if abs(COUNT_FORMAT.to_count(int(case.operands[1]))) < least or {right, given} != {ZERO, INFINITY}:
            return False
    return least > 0


def _read(check: Check, case: Case) -> Iterator[Value | int | str]:
    for slot, fmt, operand in zip(
        check.operation.operands, check.operand_formats, case.operands, strict=True
    ):
        if fmt is None:
            yield operand
        else:
            yield COUNT_FORMAT.to_count(int(operand)) if slot is COUNT else fmt.decode(int(operand))


def _is_lost(fmt: Format | None, case: Case) -> bool:
    """Whether the result is what an infinite intermediate leaves: an infinity, a NaN or a zero."""
    if fmt is None:
        return not any(digit in str(case.result) for digit in "123456789")
    return fmt.decode(int(case.result or 0)).kind is not FINITE


def _integer_too_short(check: Check, cases: Sequence[Case]) -> str:
    """The integer type through which the numbers seem to go: no operand fits it, and every result does."""
    operands = [check.context.format.decode(int(case.operands[0])) for case in cases]
    results = [check.context.to.decode(int(case.result or 0)) for case in cases]
    for bits in (32, 64):
        largest = number(False, (1 << (bits - 1)) - 1)
        is_beyond = all(compare_magnitudes(a, largest) > 0 for a in operands)
        if is_beyond and all(one.kind is ZERO or (one.kind is FINITE and one.top < bits) for one in results):
            return f"a does not fit an integer of {bits} bits"
    return ""
