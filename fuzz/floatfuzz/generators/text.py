"""Cases for the text operations, made from generated numbers.

To parse: a number's own digits, or from the `boundaries` engine those of the midpoint above it; whole, cut
short, nudged in a late digit, or padded with zeros. `text_limits` has the texts that aim at a parser's
storage. To print: a count that cuts the number's digits at or near a tie.
"""

from __future__ import annotations

import math
from random import Random

from floatfuzz.generators.boundaries.decimals import decade_of, decimal_near_boundary, number_near_decimal
from floatfuzz.generators.format_layout import COSTLY_PLACES, COSTLY_POWER, MOST_PRINTED
from floatfuzz.generators.text_limits import accumulator_limit, any_exponent, padded, run_of_zeros
from floatoracle.context import Context
from floatoracle.formats import FloatFormat, Format, as_float
from floatoracle.literals import from_digits, read_literal, to_digits
from floatoracle.operations import TEXT, Operand, Operation
from floatoracle.rounding import Rounding
from floatoracle.text import parse, print_digits
from floatoracle.values import FINITE, INFINITY, MAX_DECIMAL_EXPONENT, ZERO, Value

# More than any midpoint of binary64 has, and fewer than Python's `int` refuses.
_MOST_DIGITS = 1100
_MOST_ZEROS = 400  # in one run of padding: more than binary64's exponent can make up for
_EXPONENT_STYLES = ("", "", "", "", "+", "+", "+03", "05", "012", "+024")


def text_case(operation: Operation, fmt: Format, bits: int, engine: str, rng: Random) -> tuple[Operand, ...]:
    """The operands of one case, in the manner of the engine that made these bits."""
    places = operation.counts == "places"
    bits = _affordable(rng, fmt, bits, COSTLY_PLACES if places else COSTLY_POWER)
    value = fmt.decode(bits)
    solvable = engine == "boundaries" and value.kind is FINITE and (fmt.underflows or fmt.unbounded)
    if operation.operands[0] is TEXT:
        return (_to_parse(rng, fmt, value, operation.text_base, engine, solvable),)
    if solvable and rng.random() < 0.6:
        if not operation.counts:
            return _hard_to_shorten(rng, as_float(fmt), value), 0
        return _hard_to_round(rng, as_float(fmt), value, places)
    return _to_print(rng, fmt, bits, places, engine)


def _affordable(rng: Random, fmt: Format, bits: int, costly: int) -> int:
    """Most numbers with a vast exponent get a smaller one. Some stay, the more seldom the more they cost."""
    value = fmt.decode(bits)
    if value.kind is not FINITE or abs(value.top) <= costly:
        return bits
    if abs(value.top) < 3 * MAX_DECIMAL_EXPONENT and rng.random() < max((costly / value.top) ** 2, 0.002):
        return bits
    moved = value._replace(exponent=value.exponent - value.top + rng.randint(-costly, costly))
    return fmt.nearest(moved)[0]


def _to_parse(rng: Random, fmt: Format, value: Value, base: int, engine: str, solvable: bool) -> str:
    """Only spellings that both C's `strtod` and Python's `float` (or `float.fromhex`) accept."""
    sign = "-" if value.negative else rng.choice(["", "", "", "+"])
    if value.is_nan:
        return sign + rng.choice(["nan", "NaN", "NAN"])
    if value.kind is INFINITY:
        return sign + rng.choice(["inf", "Inf", "infinity", "INFINITY"])
    untouched, step = False, 1 if base == 10 else 4
    if engine == "patterns" and value.kind is FINITE and rng.random() < 0.25:
        return sign + at_a_limit(rng, fmt, value, base)
    if engine == "boundaries":
        if base == 10 and solvable and rng.random() < 0.3:
            count, power = decimal_near_boundary(rng, fmt, value, _short_length(rng, fmt))
            return sign + spelled(rng, to_digits(count), power, base)
        value = _boundary_beside(rng, fmt, value)
        if rng.random() < 0.12:
            digits, exponent = _hex_digits(rng, value, fmt) if base == 16 else _decimal_digits(value, fmt)
            longer = padded(rng, digits)
            return sign + spelled(rng, longer, exponent - step * (len(longer) - len(digits)), base)
        if untouched := rng.random() < 0.3:  # one bit to either side, at any depth
            depth = rng.randint(1, rng.choice([12, 40, fmt.precision + 30]))
            numerator = (value.numerator << depth) + rng.choice([1, 1, -1])
            value = value._replace(numerator=numerator, exponent=value.exponent - depth)
    elif value.kind is ZERO:
        return sign + spelled(rng, "0", rng.choice([0, 0, any_exponent(rng, fmt)]), base)
    digits, exponent = _hex_digits(rng, value, fmt) if base == 16 else _decimal_digits(value, fmt)
    if engine == "random":
        length = rng.randint(1, 2 * _usual_digits(fmt, base))
        exponent += (len(digits) - length) * step
        digits = "".join(rng.choices("0123456789abcdef"[:base], k=length))
    elif not untouched and rng.random() < (0.6 if engine == "patterns" else 0.15):
        digits, exponent = _shortened(rng, digits, exponent, base, fmt)
    elif not untouched and rng.random() < 0.75:
        digits, exponent = _nudged(rng, digits, exponent, base, fmt)
    if engine == "patterns" and not fmt.unbounded and rng.random() < 0.05:  # perhaps far out of range
        exponent += rng.randint(-400, 400)
    return sign + spelled(rng, digits, exponent, base)


def at_a_limit(rng: Random, fmt: Format, value: Value, base: int) -> str:
    """Digits that fill an accumulator; or a zero or a short number, with an exponent of any length."""
    step, marker = (1, "e") if base == 10 else (4, "p")
    if rng.random() < 0.7:
        digits = accumulator_limit(rng, base)
        size = decade_of(value) if base == 10 else value.top  # of the leading digit
        exponent = rng.choice([size - step * (len(digits) - 1), -step * rng.randint(0, len(digits))])
        return spelled(rng, digits, exponent, base)
    digits = run_of_zeros(rng) + rng.choice(["0", "0", "1", str(rng.randint(1, 999))]) + run_of_zeros(rng)
    point = rng.choice([1, len(digits), rng.randint(1, len(digits))])
    exponent = any_exponent(rng, fmt)
    written = ("-" if exponent < 0 else rng.choice(["", "+"])) + rng.choice(["", "", run_of_zeros(rng)])
    mantissa = f"{digits[:point]}.{digits[point:]}".rstrip(".")
    return f"{'' if base == 10 else '0x'}{mantissa}{marker}{written}{abs(exponent)}"


def _boundary_beside(rng: Random, fmt: Format, value: Value) -> Value:
    """Mostly the midpoint above. A quarter point decides tininess; the number itself, directed rounding."""
    if value.kind is ZERO:
        value = Value(FINITE, False, 0, 1) if fmt.unbounded else fmt.ulp(value)._replace(numerator=0)
    quarters = rng.choice([2, 2, 2, 2, 2, 0 if value.numerator else 2, 1, 3])
    return Value(FINITE, False, 4 * value.numerator + quarters, value.exponent - 2, value.denominator)


def _short_length(rng: Random, fmt: Format) -> int:
    """Few digits, about as many as tell numbers apart, or about as many as fill a word or two."""
    usual = _usual_digits(fmt, 10)
    lengths = [rng.randint(1, usual), rng.randint(usual - 2, usual), rng.randint(usual, usual + 4)]
    return max(rng.choice([*lengths, rng.randint(1, 2 * usual + 6)]), 1)


def _hard_to_round(rng: Random, fmt: FloatFormat, value: Value, places: bool) -> tuple[int, int]:
    """A number that is a hair from a tie, or from being exact, at the count of digits or places with it."""
    length = min(_short_length(rng, fmt), MOST_PRINTED)
    if not places:
        power = decade_of(value) - length + 1
        value = number_near_decimal(rng, fmt, value, power)
        leading = read_literal(
            str(print_digits(Context(fmt, fmt, Rounding.TOWARD_ZERO), value, 1).result), 10
        )
        return fmt.nearest(value)[0], min(max(leading.exponent - power + 1, 1), MOST_PRINTED)
    count = length - 1 - decade_of(value)
    if not 0 <= count <= MOST_PRINTED:  # move the number to where a usual count cuts it
        count = rng.randint(0, rng.choice([6, 25, MOST_PRINTED]))
        top = min(max(round((length - 1 - count) / math.log10(2)), fmt.emin), fmt.emax)
        value = value._replace(exponent=value.exponent - value.top + top)
    return fmt.nearest(number_near_decimal(rng, fmt, value, -count))[0], count


def _hard_to_shorten(rng: Random, fmt: FloatFormat, value: Value) -> int:
    """A short decimal is at an end of the number's interval, or two are about equally near to it."""
    length = max(
        _usual_digits(fmt, 10) - rng.choice([0, 1, 1, 2, 2, 3, rng.randint(0, fmt.precision // 3)]), 1
    )
    if rng.random() < 0.4:
        return fmt.nearest(number_near_decimal(rng, fmt, value, decade_of(value) - length + 1))[0]
    count, power = decimal_near_boundary(rng, fmt, value, length)
    side = Context(fmt, fmt, rng.choice([Rounding.UP, Rounding.DOWN]))
    return int(parse(side, f"{'-' * value.negative}{to_digits(count)}e{power}").result)


def _to_print(rng: Random, fmt: Format, bits: int, places: bool, engine: str) -> tuple[int, int]:
    """An operand, and a count of significant digits or of places."""
    value, usual = fmt.decode(bits), _usual_digits(fmt, 10)
    count = rng.choice([rng.randint(1, usual + 1), rng.randint(1, 3 * usual)]) - places
    if value.kind is FINITE and engine != "random" and (engine == "boundaries" or rng.random() < 0.3):
        digits, exponent = _decimal_digits(value, fmt)
        if engine == "boundaries" and rng.random() < 0.8:  # the number nearest to a decimal tie, or beside it
            kept = min(rng.randint(0, usual), len(digits))
            head = rng.choice([digits[:kept], digits[:kept], digits[:kept], "9" * kept])
            digits, exponent = head + rng.choice("5550" if head else "5"), exponent + len(digits) - kept - 1
            side = rng.choice([Rounding.NEAREST_EVEN, Rounding.UP, Rounding.DOWN])
            bits = int(parse(Context(fmt, fmt, side), f"{'-' * value.negative}{digits}e{exponent}").result)
        at_last_digit = -exponent - 1 if places else len(digits) - 1
        count = at_last_digit if 1 - places <= at_last_digit <= MOST_PRINTED else count
    return bits, min(count, MOST_PRINTED)


def _usual_digits(fmt: Format, base: int) -> int:
    return fmt.precision * 3 // 10 + 2 if base == 10 else fmt.precision // 4 + 1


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
    """A hair to either side, by a digit soon after the last, or hundreds of digits on."""
    step, usual = (1 if base == 10 else 4), _usual_digits(fmt, base)
    length = rng.randint(
        1, rng.choice([1, usual + 2, usual + 2, 40, 400, max(_MOST_DIGITS - len(digits), 1)])
    )
    if rng.random() < 0.35 and digits[-1] != "0":
        return (
            f"{digits[:-1]}{int(digits[-1], base) - 1:x}" + f"{base - 1:x}" * length,
            exponent - step * length,
        )
    last = rng.choice([1, 2, 4, 8, rng.randrange(1, base)])  # in hex, mostly a lone sticky bit
    return digits + f"{last:x}".zfill(length), exponent - step * length


def _shortened(rng: Random, digits: str, exponent: int, base: int, fmt: Format) -> tuple[str, int]:
    """Cut off, or rounded up, at about as many digits as people and programs write."""
    usual = _usual_digits(fmt, base)
    lengths = [rng.randint(1, usual), rng.randint(usual - 2, usual + 6), rng.randint(1, len(digits))]
    kept = min(max(rng.choice(lengths), 1), len(digits))
    count = (from_digits(digits[:kept]) if base == 10 else int(digits[:kept], 16)) + rng.getrandbits(1)
    return to_digits(count) if base == 10 else f"{count:x}", exponent + (len(digits) - kept) * (
        1 if base == 10 else 4
    )


def spelled(rng: Random, digits: str, exponent: int, base: int) -> str:
    """`digits × 10^exponent`, or `× 2^exponent`, with its point, zeros and letters in some legal way."""
    step, zeros = 1 if base == 10 else 4, rng.choice([30, 30, 30, _MOST_ZEROS])
    point = rng.choice(
        [
            1,
            1,
            len(digits),
            rng.randint(0, len(digits)),
            -rng.randint(0, zeros),
            len(digits) + rng.randint(0, zeros),
        ]
    )
    if base == 10 and abs(exponent + len(digits)) < 350 and rng.random() < 0.3:
        point = len(digits) + exponent  # needs no exponent
    exponent += step * (len(digits) - point)
    whole = digits[: max(point, 0)].ljust(point, "0")
    fraction = "0" * -point + digits[max(point, 0) :]
    if rng.random() < 0.15:
        whole, fraction = "0" * rng.randint(0, zeros) + whole, fraction + "0" * rng.randint(0, zeros)
    text = whole or rng.choice(["0", "0", ""])
    text += f".{fraction}" if fraction or rng.random() < 0.1 else ""
    if exponent or rng.random() < (0.1 if base == 10 else 0.9):
        text += ("e" if base == 10 else "p") + format(exponent, rng.choice(_EXPONENT_STYLES))
    text = text if base == 10 else f"0x{text}"
    return text.upper() if rng.random() < 0.1 else text
