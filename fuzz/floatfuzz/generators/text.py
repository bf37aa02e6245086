"""Cases for the text operations, made from generated numbers.

To parse: a number's own digits, or the midpoint above it, whole, cut short, or nudged in a late digit. To
print: a count that cuts the number's digits at or near a tie.
"""

from __future__ import annotations

from random import Random

from floatoracle.codec import decode
from floatoracle.context import Context
from floatoracle.formats import FixedFormat, Format
from floatoracle.literals import read_literal, to_digits
from floatoracle.rounding import Rounding
from floatoracle.text import parse, print_digits
from floatoracle.values import FINITE, INFINITY, ZERO, Value

# More than any midpoint of binary64 has, and fewer than Python's `int` refuses.
_MOST_DIGITS = 1100
_MOST_PRINTED = 100  # the most that JavaScript's `toFixed` and `toPrecision` take


def text_to_parse(rng: Random, fmt: Format, bits: int, base: int) -> str:
    """Only spellings that both C's `strtod` and Python's `float` (or `float.fromhex`) accept."""
    value = decode(fmt, bits)
    sign = "-" if value.negative else rng.choice(["", "", "", "+"])
    if value.is_nan:
        return sign + rng.choice(["nan", "NaN", "NAN"])
    if value.kind is INFINITY:
        return sign + rng.choice(["inf", "Inf", "infinity", "INFINITY"])
    if value.kind is ZERO:
        if rng.random() < 0.5:
            return sign + _spelled(rng, "0", rng.choice([0, 0, rng.randint(-400, 400)]), base)
        value = _half_least(fmt)
    elif rng.random() < 0.75:  # the midpoint above it
        unit = value.denominator if isinstance(fmt, FixedFormat) else 1
        value = Value(
            FINITE, False, 2 * value.numerator + 1, value.exponent - 1, max(unit, value.denominator)
        )
    if base == 16:
        return sign + _spelled(rng, *_nudged(rng, *_hex_digits(rng, value, fmt), 16, fmt), 16)
    digits, exponent = _decimal_digits(value, fmt)
    if fmt.family != "precision" and rng.random() < 0.02:  # perhaps far out of range
        exponent += rng.randint(-400, 400)
    return sign + _spelled(rng, *_nudged(rng, digits, exponent, 10, fmt), 10)


def case_to_print(rng: Random, fmt: Format, bits: int, places: bool) -> tuple[int, int]:
    """An operand, and a count of significant digits or of places."""
    value, usual = decode(fmt, bits), fmt.precision * 3 // 10 + 2
    count = rng.choice([rng.randint(1, usual + 1), rng.randint(1, 3 * usual)]) - places
    if value.kind is FINITE and rng.random() < 0.6:
        digits, exponent = _decimal_digits(value, fmt)
        if rng.random() < 0.6:  # the number nearest to a decimal tie
            kept = min(rng.randint(0, usual), len(digits))
            head = rng.choice([digits[:kept], digits[:kept], "9" * kept])
            digits, exponent = head + "5", exponent + len(digits) - kept - 1
            bits = int(parse(Context(fmt, fmt), f"{'-' * value.negative}{digits}e{exponent}").result)
        at_last_digit = -exponent - 1 if places else len(digits) - 1
        count = at_last_digit if 1 - places <= at_last_digit <= _MOST_PRINTED else count
    return bits, min(count, _MOST_PRINTED)


def _half_least(fmt: Format) -> Value:
    if isinstance(fmt, FixedFormat):
        return Value(FINITE, False, 1, -fmt.places - 1, fmt.scale >> fmt.places)
    return Value(FINITE, False, 1, 0 if fmt.unbounded else fmt.emin - fmt.precision)


def _decimal_digits(value: Value, fmt: Format) -> tuple[str, int]:
    """All the digits, up to a limit, and the exponent of the last."""
    enough = (value.numerator.bit_length() + abs(value.exponent)) + 2
    text = print_digits(Context(fmt, fmt, Rounding.TOWARD_ZERO), value, min(enough, _MOST_DIGITS)).result
    literal = read_literal(str(text), 10)
    return literal.digits, literal.exponent


def _hex_digits(rng: Random, value: Value, fmt: Format) -> tuple[str, int]:
    shift = rng.randrange(4) + (0 if value.denominator == 1 else 2 * fmt.precision)  # any leading digit
    return f"{(value.numerator << shift) // value.denominator:x}", value.exponent - shift


def _nudged(rng: Random, digits: str, exponent: int, base: int, fmt: Format) -> tuple[str, int]:
    """The same number, one a hair to either side, or a shorter one near it."""
    step, style = (1 if base == 10 else 4), rng.randrange(8)
    if style < 2:
        return digits, exponent
    if style < 5:
        length = rng.choice([1, rng.randint(1, 25), rng.randint(1, 25), rng.randint(1, 400)])
        if style == 2:
            tail = digits[:-1] + f"{int(digits[-1], base) - 1:x}" if digits[-1] != "0" else digits
            return tail + f"{base - 1:x}" * length, exponent - step * length
        return digits + f"{rng.randrange(1, base):x}".zfill(length), exponent - step * length
    usual = fmt.precision * 3 // 10 + 2 if base == 10 else fmt.precision // 4 + 1
    kept = min(
        rng.choice([rng.randint(1, usual), rng.randint(usual, usual + 6), rng.randint(1, len(digits))]),
        len(digits),
    )
    count = int(digits[:kept], base) + rng.getrandbits(1) if base == 16 or kept < 600 else None
    shorter = digits[:kept] if count is None else to_digits(count) if base == 10 else f"{count:x}"
    return shorter, exponent + step * (len(digits) - kept)


def _spelled(rng: Random, digits: str, exponent: int, base: int) -> str:
    """`digits × 10^exponent`, or `× 2^exponent`, with its point, zeros and letters in some legal way."""
    step = 1 if base == 10 else 4
    point = rng.choice(
        [
            1,
            1,
            len(digits),
            rng.randint(0, len(digits)),
            -rng.randint(0, 30),
            len(digits) + rng.randint(0, 30),
        ]
    )
    if base == 10 and abs(exponent + len(digits)) < 350 and rng.random() < 0.3:
        point = len(digits) + exponent  # needs no exponent
    exponent += step * (len(digits) - point)
    whole = digits[: max(point, 0)].ljust(point, "0")
    fraction = "0" * -point + digits[max(point, 0) :]
    if rng.random() < 0.15:
        whole, fraction = "0" * rng.randint(0, 25) + whole, fraction + "0" * rng.randint(0, 25)
    text = whole or rng.choice(["0", "0", ""])
    text += f".{fraction}" if fraction or rng.random() < 0.1 else ""
    if exponent or rng.random() < (0.1 if base == 10 else 0.9):
        text += ("e" if base == 10 else "p") + format(exponent, rng.choice(["", "", "+", "+03", "05"]))
    text = text if base == 10 else f"0x{text}"
    return text.upper() if rng.random() < 0.1 else text
