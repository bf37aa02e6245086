"""Text to parse and numbers to print for the pinned sample. See the package: this is frozen."""

from __future__ import annotations

from collections.abc import Callable

from gmpy2 import mpz

from floatfuzz.generators.pinned.numbers import Numbers, Rng
from floatoracle.operations import Operand

_MOST_DIGITS = 1200
MOST_PRINTED = 100
WORDS = ("0", "-0", "0.0", "-0.0e0", "inf", "-inf", "infinity", "nan")


def decimal_text(numbers: Numbers) -> tuple[str]:
    """A midpoint or a number in full, cut short, or with a last digit far behind it; or a short numeral."""
    rng, fmt, style = numbers.rng, numbers.fmt, numbers.rng.bits(3)
    if rng.one_in(128):
        return (rng.pick(WORDS),)
    if numbers.has_solvers and rng.one_in(5):
        _, _, whole, power = _close_pair(
            numbers, numbers.precision + 1, 1 + rng.below(numbers.precision + 24)
        )
        return (spelled(rng, "", mpz(whole).digits(), power, "e", 1),)
    kept, unit = numbers.rounding_target()
    halves = 2 * kept + (not rng.one_in(4))
    if fmt.radix == 10 and fmt.decimal_places is not None:
        digits, power = mpz(5 * halves).digits(), -fmt.decimal_places - 1
    elif unit > 0:
        digits, power = mpz(halves << (unit - 1)).digits(), 0
    else:
        digits, power = (halves * mpz(5) ** (1 - unit)).digits(), unit - 1
    length = len(digits)
    if style < 3:
        length = 1 + rng.below(numbers.precision * 3 // 10 + (6 if style else 40))
    length = min(length, len(digits), _MOST_DIGITS)
    digits, power = digits[:length], power + len(digits) - length
    padding = min(rng.below(1 << rng.below(12)), _MOST_DIGITS - length) if style > 4 else 0
    nudged = max(mpz(digits + "0" * padding) + rng.between(-1, 1) * (style != 3), mpz(0))
    return (spelled(rng, "", nudged.digits(), power - padding, "e", 1),)


def hex_text(numbers: Numbers) -> tuple[str]:
    rng = numbers.rng
    if rng.one_in(128):
        return (rng.pick(("0x0p0", "-0x0p+0", "inf", "nan")),)
    kept, unit = numbers.rounding_target()
    cut = rng.below(4 << rng.below(7))
    digits = f"{(kept << cut) + rng.tail(cut):x}"[:_MOST_DIGITS]
    return (spelled(rng, "0x", digits, unit - cut, "p", 4),)


def shortest(numbers: Numbers) -> tuple[int]:
    """Any number, a power of two, or one of the two beside a short decimal."""
    rng, style = numbers.rng, numbers.rng.bits(3)
    if style < 3:
        return (numbers.any() if numbers.has_ends else numbers.finite(),)
    if style == 3:
        return (numbers.at(rng.sign(), numbers.exponent()),)
    if style == 4 and numbers.has_solvers:
        return (_near_decimal_tie(numbers, numbers.precision + rng.between(-2, 4))[0],)
    digits = rng.dense(1 + rng.below(numbers.precision + 4))
    power = (numbers.exponent() - digits.bit_length()) * 3 // 10
    guard = numbers.precision + 4 * abs(power)
    scaled = (digits << guard) * 10**power if power >= 0 else (digits << guard) // 10**-power
    ulp = 1 << max(scaled.bit_length() - numbers.precision, 0)
    return (numbers.encode(rng.sign() * (scaled + ulp * rng.bits(1)), -guard),)


def with_digits(numbers: Numbers) -> tuple[int, int]:
    return _printed(numbers, is_places=False)


def with_places(numbers: Numbers) -> tuple[int, int]:
    return _printed(numbers, is_places=True)


DRAWERS: dict[str, Callable[[Numbers], tuple[Operand, ...]]] = {
    "parse": decimal_text,
    "parse-hex": hex_text,
    "print-shortest": shortest,
    "print-digits": with_digits,
    "print-places": with_places,
}


def _printed(numbers: Numbers, is_places: bool) -> tuple[int, int]:
    """A number and a count: unrelated, or such that the number is a decimal tie or the nearest to one."""
    rng, least = numbers.rng, 0 if is_places else 1
    places = rng.below(1 << rng.below(6))
    if rng.one_in(3):
        return shortest(numbers)[0], rng.between(least, rng.pick((8, 24, MOST_PRINTED)))
    if numbers.has_solvers and rng.one_in(3):
        width = numbers.precision + rng.between(-2, 6) if rng.bits(1) else 2 + rng.below(numbers.precision)
        bits, digits, power = _near_decimal_tie(numbers, width, -places if is_places else None)
        return bits, min(max(-power if is_places else digits, least), MOST_PRINTED)
    whole = rng.dense(1 + rng.below(numbers.precision))
    if not is_places and rng.one_in(8):  # a tie in a whole number
        tie = (2 * (whole >> 3 * places) + 1) * 10 ** (places + 1) // 2
        return numbers.encode(rng.sign() * tie, 0), min(len(mpz(whole >> 3 * places).digits()), MOST_PRINTED)
    if rng.one_in(8):
        whole = 10 ** rng.below(numbers.precision // 3 + 1) - 1
    # The tie is (2·whole + 1) / (2·10^places), which is a binary number if 5^places divides out.
    halves = (2 * whole + 1) * (5**places if rng.one_in(3) else 1)
    guard = numbers.precision + 4 * places + 4
    scaled = (halves << guard) // (2 * 10**places)
    ulp = 1 << max(scaled.bit_length() - numbers.precision, 0)
    count = places if is_places else len(mpz(halves // 2).digits())
    return numbers.encode(rng.sign() * (scaled + ulp * rng.one_in(3)), -guard), min(count, MOST_PRINTED)


def _near_decimal_tie(numbers: Numbers, width: int, power: int | None = None) -> tuple[int, int, int]:
    """A number very near k·10^power / 2, for a k of about `width` bits; its digits; and the power."""
    significand, unit, halves, power = _close_pair(numbers, numbers.precision, width + 1, power)
    bits = numbers.encode(numbers.rng.sign() * significand, unit - 1)
    return bits, len(mpz(halves // 2).digits()), power


def _close_pair(
    numbers: Numbers, binary_width: int, decimal_width: int, power: int | None = None
) -> tuple[int, int, int, int]:
    """`m, unit, n, power`, with m·2^unit very near n·10^power, and m and n of about these many bits.

    The convergents of a continued fraction are its best approximations, so m/n is one of 10^power / 2^unit.
    """
    if power is None:
        power = (max(numbers.exponent(), numbers.emin) - decimal_width) * 30_103 // 100_000
    unit = power * 33_219 // 10_000 + decimal_width - binary_width + numbers.rng.bits(1)
    top, bottom = 10 ** max(power, 0) << max(-unit, 0), 10 ** max(-power, 0) << max(unit, 0)
    m, n, earlier_m, earlier_n = 1, 0, 0, 1
    while bottom and not (top // bottom * m + earlier_m) >> binary_width:
        (term, bottom), top = divmod(top, bottom), bottom
        m, n, earlier_m, earlier_n = term * m + earlier_m, term * n + earlier_n, m, n
    # An odd multiple is as near in proportion, and is a midpoint if m is one.
    factor = ((1 << (binary_width - 1)) // max(m, 1) + 1) | 1 if m.bit_length() < binary_width else 1
    return m * factor, unit, n * factor, power


def spelled(rng: Rng, prefix: str, digits: str, exponent: int, marker: str, step: int) -> str:
    """`digits` times the base to `exponent`, with the point anywhere. A digit is worth `step` of exponent."""
    style, zeros = rng.bits(3), "0" * rng.below(48)
    point = 1 if style < 3 else len(digits) if style < 5 else rng.below(len(digits) + 1)
    whole, fraction = digits[:point], digits[point:]
    if style == 6:
        whole, fraction = "0", zeros + digits
    elif style == 7:
        whole = zeros + whole
    exponent += step * len(fraction)
    body = f"{prefix}{whole}.{fraction}" if fraction else f"{prefix}{whole}"
    if exponent or prefix:
        body += f"{marker}{exponent:+0{rng.pick((4, 8, 24))}}" if rng.one_in(4) else f"{marker}{exponent}"
    return rng.pick(("", "", "-", "-", "+")) + (body.upper() if rng.one_in(8) else body)
