"""Conversions to and from character sequences (IEEE 754 clause 5.12), correctly rounded."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import replace

from floatoracle.context import Context, Outcome
from floatoracle.errors import OracleError
from floatoracle.flags import ANY_FLAGS, ANY_NAN, ANY_ZERO, INEXACT, OVERFLOW
from floatoracle.formats import Format
from floatoracle.literals import MAX_TEXT, Literal, from_digits, read_literal, to_digits, write_special
from floatoracle.profiles import Profile
from floatoracle.round_pack import round_to_format
from floatoracle.rounding import Rounding, round_to_decimal_units, round_to_units
from floatoracle.values import (
    FINITE,
    MAX_DECIMAL_EXPONENT,
    NAN,
    ZERO,
    Value,
    compare,
    decade,
    decimal_number,
    expanded,
    number,
    times_ten,
)


def parse(context: Context, text: str) -> Outcome:
    literal = read_literal(text, 10)
    if literal.kind is not FINITE:
        return _parse_special(literal, context)
    return round_to_format(decimal_value(literal, context.to), context)


def parse_hex(context: Context, text: str) -> Outcome:
    literal = read_literal(text, 16)
    if literal.kind is not FINITE:
        return _parse_special(literal, context)
    return round_to_format(number(literal.negative, int(literal.digits, 16), literal.exponent), context)


def print_digits(context: Context, a: Value, digits: int) -> Outcome:
    """To a count of significant digits, like C's `%.{digits - 1}e`."""
    _check_count("digits", digits, 1)
    if a.kind is not FINITE:
        return _print_special(a, context, _scientific(a.negative, "0" * digits, 0))
    exponent = decade(a) - digits + 1
    count, inexact = round_to_decimal_units(a, exponent, context.rounding)
    figures = to_digits(count)
    text = _scientific(a.negative, figures[:digits], exponent + len(figures) - 1)
    return Outcome(text, INEXACT if inexact else 0, a)


def print_places(context: Context, a: Value, places: int) -> Outcome:
    """To a count of places after the point, like C's `%.{places}f`."""
    _check_count("places", places, 0)
    if a.kind is FINITE and a.top > 4 * MAX_DECIMAL_EXPONENT:
        raise OracleError(f"2^{a.top:,} has more than {MAX_DECIMAL_EXPONENT:,} decimal digits, the limit")
    count, inexact = round_to_decimal_units(a, -places, context.rounding) if a.kind is FINITE else (0, False)
    figures = to_digits(count).zfill(places + 1)
    point = len(figures) - places
    text = f"{'-' if a.negative else ''}{figures[:point]}{'.' if places else ''}{figures[point:]}"
    if a.kind is not FINITE:
        return _print_special(a, context, text)
    return Outcome(text, (INEXACT if inexact else 0) | (0 if count else _zero_status(context)), a)


def print_shortest(context: Context, a: Value) -> Outcome:
    """The fewest digits that read back as `a` under nearest-even, and of those the closest."""
    if a.kind is not FINITE:
        return _print_special(a, context, _scientific(a.negative, "0", 0))
    reader = replace(context, rounding=Rounding.NEAREST_EVEN, profile=Profile())
    top = decade(a)

    def candidates(digits: int, *roundings: Rounding) -> list[int]:
        exponent = top - digits + 1
        counts = (round_to_decimal_units(a, exponent, rounding)[0] for rounding in roundings)
        return [
            count
            for count in counts
            if _reads_as(expanded(decimal_number(a.negative, count, exponent)), a, reader)
        ]

    # If a decimal of some length reads back, so does the one next to `a` on that side, at any greater length.
    sides = (Rounding.TOWARD_ZERO, Rounding.AWAY)
    enough = context.format.precision * 31 // 100 + 3
    digits = bisect_left(range(enough), True, lo=1, key=lambda digits: bool(candidates(digits, *sides)))
    counts = candidates(digits, *sides)
    exponent = top - digits + 1
    twice, inexact = round_to_units(times_ten(a, -exponent), -1, Rounding.TOWARD_ZERO)
    if not (twice % 2 and not inexact):  # on a tie, either will do
        counts = candidates(digits, Rounding.NEAREST_EVEN) or counts
    figures = [to_digits(count) for count in sorted(counts, key=lambda count: count % 2)]
    first, *others = (_scientific(a.negative, f.rstrip("0"), exponent + len(f) - 1) for f in figures)
    return Outcome(first, ANY_FLAGS, a, others[0] if others else None)


def _reads_as(decimal: Value, a: Value, reader: Context) -> bool:
    read = round_to_format(decimal, reader)
    value = reader.to.decode(int(read.result))
    return not read.status & OVERFLOW and value.kind is FINITE and compare(value, a) == 0


def _parse_special(literal: Literal, context: Context) -> Outcome:
    if literal.kind is ZERO or not Value(literal.kind).is_nan:
        return round_to_format(Value(literal.kind, literal.negative), context)
    return round_to_format(Value(NAN, literal.negative), context).signalling(ANY_NAN)


def decimal_value(literal: Literal, fmt: Format) -> Value:
    """The literal's value, or a sticky one that rounds alike and takes less work."""
    digits, exponent = literal.digits, literal.exponent
    if fmt.wrap_exponent is not None:
        exponent = min(exponent, fmt.wrap_exponent)
    if fmt.overflow_exponent is not None and 3 * (exponent + len(digits) - 1) > fmt.overflow_exponent:
        return Value(FINITE, literal.negative, 1, fmt.overflow_exponent, sticky=True)
    if (finest := fmt.finest_decimal) is not None:
        if 3 * (exponent + len(digits)) < finest * (4 if fmt.is_decimal else 1):
            return Value(FINITE, literal.negative, 1, 4 * finest - 2, sticky=True)
        if exponent < finest - 1:
            digits, exponent = digits[: max(len(digits) + exponent - finest, 0)] + "1", finest - 1
    value = expanded(decimal_number(literal.negative, from_digits(digits), exponent))
    return value._replace(sticky=exponent != literal.exponent)


def _scientific(negative: bool, figures: str, top: int) -> str:
    return f"{'-' if negative else ''}{figures[0]}{'.' if figures[1:] else ''}{figures[1:]}e{top:+03}"


def _print_special(a: Value, context: Context, zero: str) -> Outcome:
    if a.kind is ZERO:
        return Outcome(zero, _zero_status(context), a)
    return Outcome(write_special(a), ANY_NAN | ANY_FLAGS if a.is_nan else 0, a)


def _zero_status(context: Context) -> int:
    fmt = context.format
    signed = fmt.negative_zero and context.profile.signed_zeros
    return 0 if signed else ANY_ZERO


def _check_count(what: str, count: int, least: int) -> None:
    if not least <= count <= MAX_TEXT:
        raise OracleError(f"the count of {what} must be {least} to {MAX_TEXT:,}, not {count}")
