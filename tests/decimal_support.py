"""Python's `decimal` as an independent model of decimal floats, and operands that are awkward for it."""

import decimal
from decimal import Decimal

from floatoracle import Context, Flags, Rounding, evaluate

ROUNDINGS = {
    Rounding.NEAREST_EVEN: decimal.ROUND_HALF_EVEN,
    Rounding.NEAREST_AWAY: decimal.ROUND_HALF_UP,
    Rounding.NEAREST_TOWARD_ZERO: decimal.ROUND_HALF_DOWN,
    Rounding.TOWARD_ZERO: decimal.ROUND_DOWN,
    Rounding.AWAY: decimal.ROUND_UP,
    Rounding.UP: decimal.ROUND_CEILING,
    Rounding.DOWN: decimal.ROUND_FLOOR,
    Rounding.ZERO_FIVE_UP: decimal.ROUND_05UP,
}
_SIGNALS = {
    decimal.Inexact: Flags.INEXACT,
    decimal.Underflow: Flags.UNDERFLOW,
    decimal.Overflow: Flags.OVERFLOW,
    decimal.DivisionByZero: Flags.DIVIDE_BY_ZERO,
    decimal.InvalidOperation: Flags.INVALID,
}


def python_context(fmt, rounding=Rounding.NEAREST_EVEN):
    return decimal.Context(
        fmt.digits, ROUNDINGS[rounding], fmt.emin, fmt.emax, clamp=int(fmt.clamp), traps=[]
    )


def flags_of(context):
    return sum(flag for signal, flag in _SIGNALS.items() if context.flags[signal])


def bits_of(fmt, number):
    return evaluate("parse", [str(number)], Context(fmt, fmt)).result


def decimal_of(fmt, bits):
    return Decimal(evaluate("print-shortest", [bits], Context(fmt, fmt)).result)


def awkward_decimal(rng, fmt, near=None):
    """A special datum, or runs of digits at an end of the range or near another's exponent."""
    sign = rng.choice("+-")
    if rng.random() < 0.06:
        payload = str(rng.randrange(10 ** min(fmt.digits - 1, 2)))
        return Decimal(sign + rng.choice(["Inf", "Inf", f"NaN{payload}", f"sNaN{payload}"]))
    alphabet = rng.choice(["0123456789", "09", "0005", "9", "01", "0"])
    length = rng.choice([fmt.digits, rng.randint(1, fmt.digits)])
    digits = rng.choice("0123456789") + "".join(rng.choices(alphabet, k=length - 1))
    centres = [0, 0] if fmt.unbounded else [0, fmt.qmin, fmt.qmax, fmt.qmin // 2, fmt.qmax // 2]
    centres += [near.as_tuple().exponent] * 4 if near is not None and near.is_finite() else []
    exponent = rng.choice(centres) + rng.randint(-fmt.digits - 2, fmt.digits + 2) // rng.choice([1, 8])
    return Decimal(f"{sign}{digits}E{min(max(exponent, fmt.qmin), fmt.qmax, fmt.emax - length + 1)}")
