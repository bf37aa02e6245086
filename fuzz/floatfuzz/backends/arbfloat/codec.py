"""One routine that reads the bits of any format, and one that rounds and writes them."""

from __future__ import annotations

from .format import Format
from .rounding import Flags, Result, Rounding, Tininess, round_off, rounds_away
from .value import INFINITY, NAN, REGULAR, ArbFloat

_OVERFLOWED = Flags.OVERFLOW | Flags.INEXACT
_UNDERFLOWED = Flags.UNDERFLOW | Flags.INEXACT


def from_bits(fmt: Format, bits: int) -> ArbFloat:
    """Return the exact value of a bit pattern."""
    code = fmt.magnitude(bits)
    negative = code != bits
    if code == 0:
        return ArbFloat.zero(negative)
    if code == fmt.infinity:
        return ArbFloat.infinity(negative)
    if code > fmt.infinity:
        payload = ArbFloat.of(code - fmt.infinity + (1 << fmt.fraction_bits), -fmt.fraction_bits)
        return ArbFloat(NAN, -payload.sig if negative else payload.sig, payload.exp)
    # Subnormals share the scale of the first normal binade, so count the binades above that one.
    binade = max(0, (code >> fmt.fraction_bits) - 1)
    sig = code - (binade << fmt.fraction_bits)
    return ArbFloat.of(-sig if negative else sig, fmt.min_exp + binade - fmt.fraction_bits)


def to_bits(
    fmt: Format,
    value: ArbFloat,
    rounding: Rounding = Rounding.NEAREST_EVEN,
    tininess: Tininess = Tininess.AFTER,
) -> Result:
    """Round a value into a format.

    A NaN keeps its sign and the leading bits of its payload. If signalling, it raises invalid and comes
    out quiet.
    """
    sign = fmt.sign_bit if value.sig < 0 else 0
    if value.kind is NAN:
        fraction = (abs(value.sig) << fmt.fraction_bits >> -value.exp) - (1 << fmt.fraction_bits)
        flags = Flags.INVALID if value.signalling else Flags.NONE
        return Result(sign | fmt.infinity | fmt.quiet_bit | fraction, flags)
    if value.kind is not REGULAR:
        return Result(sign | (fmt.infinity if value.kind is INFINITY else 0))

    top = value.top
    binade = max(0, top - fmt.min_exp)
    lost = fmt.min_exp + binade - fmt.fraction_bits - value.exp
    # The hidden bit adds the missing one to the exponent field, and a carry out of rounding adds another.
    code = (binade << fmt.fraction_bits) + round_off(value.sig, lost, rounding)
    if code >= fmt.infinity:
        # The largest finite number is odd, and an overflow counts as more than half a step beyond it.
        infinite = rounds_away(rounding, value.negative, odd=True, half=True, sticky=True)
        return Result(sign | (fmt.infinity if infinite else fmt.infinity - 1), _OVERFLOWED)
    if lost <= 0:
        return Result(sign | code)
    if top == fmt.min_exp - 1 and tininess is Tininess.AFTER:
        # With an unbounded exponent one more bit would be kept, and a carry would make the result normal.
        top += round_off(value.sig, lost - 1, rounding) >> fmt.precision
    return Result(sign | code, _UNDERFLOWED if top < fmt.min_exp else Flags.INEXACT)
