"""Decimal floats to and from text, keeping the exponent as it is written (IEEE 754 clause 5.12.2)."""

from __future__ import annotations

import re

from floatoracle.context import Context, Outcome
from floatoracle.decimals.arithmetic import SPARE_DIGITS
from floatoracle.flags import ANY_FLAGS, ANY_NAN, ANY_QUANTUM, ANY_ZERO
from floatoracle.formats import as_decimal
from floatoracle.literals import from_digits, read_literal, to_digits, written_exponent
from floatoracle.nans import invalid
from floatoracle.round_pack import round_to_format
from floatoracle.values import FINITE, INFINITY, ZERO, Value

_LEAST_PLAIN = -6  # the exponent of the leading digit, below which a number is written with an exponent


def parse(context: Context, text: str) -> Outcome:
    literal, fmt = read_literal(text, 10), as_decimal(context.to)
    if literal.kind is INFINITY:
        return round_to_format(Value(INFINITY, literal.negative), context)
    if literal.kind not in (ZERO, FINITE):
        return _parse_nan(context, Value(literal.kind, literal.negative), text)
    written = written_exponent(text)
    if literal.kind is ZERO:
        return round_to_format(Value(ZERO, literal.negative, tens=written), context)
    # Beyond these many digits, zeros change nothing, and any others round like a single 1.
    enough = fmt.digits + SPARE_DIGITS
    sticky = len(literal.digits) > enough
    zeros = "0" * min(literal.exponent - written, enough)
    digits = literal.digits[:enough] + "1" if sticky else literal.digits + zeros
    exponent = literal.exponent + len(literal.digits) - len(digits)
    exact = Value(FINITE, literal.negative, from_digits(digits), sticky=sticky, tens=exponent)
    return round_to_format(exact, context)


def print_scientific(context: Context, a: Value) -> Outcome:
    """The shortest text that reads back as the same member of the cohort, in any spelling."""
    profile = context.profile
    status = ANY_NAN | ANY_FLAGS if a.is_nan else 0 if profile.cohorts else ANY_QUANTUM
    status |= ANY_ZERO if a.kind is ZERO and not profile.signed_zeros else 0
    return Outcome(write_scientific(a), status, a)


def write_scientific(datum: Value) -> str:
    """The General Decimal Arithmetic's `to-scientific-string`, which is Python's `str`."""
    sign, digits = "-" if datum.negative else "", to_digits(datum.numerator)
    if datum.kind is INFINITY:
        return f"{sign}Infinity"
    if datum.is_nan:
        return f"{sign}{'s' if datum.signals else ''}NaN{digits if datum.numerator else ''}"
    top = datum.tens + len(digits) - 1
    if datum.tens > 0 or top < _LEAST_PLAIN:
        return f"{sign}{digits[0]}{'.' if digits[1:] else ''}{digits[1:]}E{top:+}"
    digits = digits.zfill(1 - datum.tens)
    return f"{sign}{digits[: datum.tens]}.{digits[datum.tens :]}" if datum.tens else sign + digits


def _parse_nan(context: Context, nan: Value, text: str) -> Outcome:
    """`sNaN` stays signalling, and `NaN123` has a payload, which must fit."""
    fmt = as_decimal(context.to)
    payload = re.split("nan", text.strip(), flags=re.IGNORECASE)[1].lstrip("0")
    if payload.isdecimal():
        if len(payload) > fmt.payload_digits:
            return invalid(context)
        nan = nan._replace(numerator=from_digits(payload))
    status = ANY_NAN if context.profile.nan is None else 0
    return Outcome(fmt.encode(nan), status, nan)
