"""Between a decimal format's bit patterns and Python's `Decimal`. Nothing here rounds or reads a context.

A format is a decimal float or SQL's DECIMAL(p, s), as a `FormatName` or the oracle describes it.
"""

from __future__ import annotations

import decimal
from decimal import Decimal
from typing import Any, Callable

from floatfuzz.targets.child.errors import BadResult
from floatoracle import decimal_encoding as encoding
from floatoracle.flags import DIVIDE_BY_ZERO, INEXACT, INVALID, OVERFLOW, UNDERFLOW

# Python's UP and DOWN are about the magnitude, and floatfuzz's are toward the infinities.
ROUNDINGS = {
    "nearest-even": decimal.ROUND_HALF_EVEN,
    "nearest-away": decimal.ROUND_HALF_UP,
    "nearest-toward-zero": decimal.ROUND_HALF_DOWN,
    "toward-zero": decimal.ROUND_DOWN,
    "away": decimal.ROUND_UP,
    "up": decimal.ROUND_CEILING,
    "down": decimal.ROUND_FLOOR,
    "05up": decimal.ROUND_05UP,
}
_SIGNALS = {
    decimal.Inexact: INEXACT,
    decimal.Underflow: UNDERFLOW,
    decimal.Overflow: OVERFLOW,
    decimal.DivisionByZero: DIVIDE_BY_ZERO,
    decimal.InvalidOperation: INVALID,
}
_NANS = {encoding.QUIET_HEAD: "NaN", encoding.SIGNALLING_HEAD: "sNaN"}


def to_decimal(fmt: Any, bits: int) -> Decimal:
    """The datum of a bit pattern, with its exponent or its payload."""
    negative = bits >= fmt.sign_bit
    if fmt.family == "numeric":
        return _number(negative, 2 * fmt.sign_bit - bits if negative else bits, -fmt.places)
    sign, head = "-" if negative else "", encoding.head_of(fmt, bits)
    if head in _NANS:
        return Decimal(f"{sign}{_NANS[head]}{Decimal(encoding.payload_of(fmt, bits))}")
    if head >= encoding.INFINITY_HEAD:
        return Decimal(f"{sign}Infinity")
    biased, coefficient = encoding.unpack(fmt, bits)
    # A context's format has spare patterns beyond its range, which read as the oracle reads them.
    exponent = min(biased - fmt.bias, fmt.qmax)
    room = fmt.emax - exponent + 1
    return _number(negative, 0 if room < fmt.digits and coefficient >= 10**room else coefficient, exponent)


def from_decimal(fmt: Any, number: Decimal | int) -> int:
    """The bit pattern of a value that the format holds, in the nearest member of its cohort that it has.

    Any other value is refused, since rounding it would do the target's work.
    """
    if isinstance(number, bool) or not isinstance(number, (Decimal, int)):
        raise BadResult("type", f"returned {type(number).__name__} where a Decimal is needed")
    number = Decimal(number)
    if fmt.family == "numeric":
        return _numeric_bits(fmt, number)
    sign, digits, exponent = number.as_tuple()
    if isinstance(exponent, int):
        top = number.adjusted() if number else fmt.qmin
        exponent = min(max(exponent, top - fmt.digits + 1, fmt.qmin), fmt.qmax)
        if top > fmt.emax:
            raise _not_held(fmt, number)
        magnitude = encoding.pack(fmt, exponent + fmt.bias, _count(fmt, number, exponent))
    elif number.is_infinite():
        magnitude = encoding.pack_special(fmt, encoding.INFINITY_HEAD)
    elif len(digits) > fmt.payload_digits:
        raise _not_held(fmt, number)
    else:
        head = encoding.SIGNALLING_HEAD if number.is_snan() else encoding.QUIET_HEAD
        magnitude = encoding.pack_special(fmt, head, int(Decimal((0, digits, 0))))
    return int(magnitude | sign * fmt.sign_bit)


def context_for(fmt: Any, rounding: str) -> decimal.Context:
    """The context in which Python computes as a decimal float does. It traps nothing."""
    return decimal.Context(fmt.digits, ROUNDINGS[rounding], fmt.emin, fmt.emax, 1, int(fmt.clamp), [], [])


def flags_of(context: decimal.Context) -> int:
    """A context's flags as TestFloat's mask. Clamped, Rounded and Subnormal are not IEEE 754's."""
    return sum(flag for signal, flag in _SIGNALS.items() if context.flags[signal])


def call_in_context(
    function: Callable[..., Any], operands: list[Any], fmt: Any, rounding: str
) -> tuple[Any, int]:
    """A function's result and flags, with the format's context as the thread's own."""
    with decimal.localcontext(context_for(fmt, rounding)) as context:
        return function(*operands), flags_of(context)


def _number(negative: bool, coefficient: int, exponent: int) -> Decimal:
    return Decimal((negative, Decimal(coefficient).as_tuple().digits, exponent))


def _numeric_bits(fmt: Any, number: Decimal) -> int:
    """What the type cannot hold raises as it would in SQL, and is right where the oracle signals."""
    if number.is_nan():
        raise ValueError(f"the result is a NaN, which {fmt.name} does not have")
    if number.is_infinite() or (number and number.adjusted() >= fmt.digits - fmt.places):
        raise OverflowError(f"the result does not fit {fmt.name}")
    count = _count(fmt, number, -fmt.places)
    return int((-count if number.is_signed() else count) % (1 << fmt.bits))


def _count(fmt: Any, number: Decimal, exponent: int) -> int:
    """A finite magnitude in units of 10^exponent. It must be whole, and is known to be short."""
    _, digits, own_exponent = number.as_tuple()
    shift = int(own_exponent) - exponent
    if shift < 0 and any(digits[shift:]):
        raise _not_held(fmt, number)
    return int(Decimal((0, digits, shift))) if number else 0


def _not_held(fmt: Any, number: Decimal) -> BadResult:
    problem = f"returned {number!s:.80}, which {fmt.name} does not hold"
    return BadResult("width", f"{problem}; the function must round its own result")
