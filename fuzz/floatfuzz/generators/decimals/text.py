"""Cases for the text operations on decimals, made from generated numbers.

To parse: a number's own digits, then zeros or a tail that is on or beside a tie. To print: a count that cuts
such a tail off.
"""

from __future__ import annotations

from random import Random

from floatfuzz.generators.decimals.arithmetic import any_sign
from floatfuzz.generators.decimals.digits import dense_digits, digit_count, pattern, tail
from floatfuzz.generators.decimals.grid import DecimalGrid, aimed_result, bits_of, fitted, grid_of, has_digits
from floatfuzz.generators.decimals.solvers import with_tail
from floatfuzz.generators.format_layout import COSTLY_DECADES, MOST_PRINTED
from floatfuzz.generators.text.in_python import at_a_limit, spelled, text_case
from floatoracle.decimals.text import write_scientific
from floatoracle.formats import Format
from floatoracle.literals import to_digits
from floatoracle.operations import TEXT, Operand, Operation
from floatoracle.values import FINITE, ZERO, decimal_number


def text_case_of(
    operation: Operation, fmt: Format, bits: int, engine: str, rng: Random
) -> tuple[Operand, ...]:
    """One case, in the manner of the engine that made these bits. It serves any format."""
    value = fmt.decode(bits)
    if not has_digits(fmt) or value.kind not in (ZERO, FINITE) or operation.text_base == 16:
        return text_case(operation, fmt, bits, engine, rng)
    g = grid_of(fmt)
    exponent = value.tens if fmt.has_cohorts else g.qmin
    if operation.operands[0] is TEXT:
        sign = "-" if value.negative else rng.choice(["", "", "", "+"])
        if engine == "patterns" and value.kind is FINITE and rng.random() < 0.15:
            return (sign + at_a_limit(rng, fmt, value.top),)
        return (sign + _to_parse(rng, g, value.numerator, exponent, engine),)
    places = operation.counts == "places"
    count = rng.randint(not places, rng.choice([3, g.digits + 1, 3 * g.digits]))
    if engine == "boundaries" and operation.counts:
        coefficient, cut = with_tail(rng, g)
        count = count if fmt.has_cohorts else max(-g.qmin - cut, 0)
        exponent = -count - cut if places else exponent
        count = count if places else max(digit_count(coefficient) - cut, 1)
        bits = bits_of(fmt, fitted(g, (any_sign(rng), coefficient, exponent)))
    elif places and abs(exponent) > COSTLY_DECADES:
        exponent = rng.randint(-COSTLY_DECADES, COSTLY_DECADES)
        bits = bits_of(fmt, fitted(g, (value.negative, value.numerator, exponent)))
    return bits, min(count, MOST_PRINTED)


def _to_parse(rng: Random, g: DecimalGrid, coefficient: int, exponent: int, engine: str) -> str:
    more = rng.randint(1, rng.choice([1, 3, g.digits + 4, 40, 40, 300]))
    if engine == "boundaries":
        kept, exponent = aimed_result(rng, g)
        cut_off = tail(rng, more) if rng.random() < 0.8 else pattern(rng, more)
        coefficient, exponent = pattern(rng, kept) * 10**more + cut_off, exponent - more
    elif engine == "random":
        coefficient, exponent = coefficient * 10**more + dense_digits(rng, more), exponent - more
    elif rng.random() < 0.3:  # the same value, but perhaps too long for the precision
        coefficient, exponent = coefficient * 10**more, exponent - more
    elif g.has_ends and rng.random() < 0.2:  # perhaps far out of range
        exponent += rng.choice([1, -1]) * rng.randint(0, rng.choice([3, 40, 400, 10 ** rng.randint(3, 6)]))
    while coefficient and coefficient % 10 == 0 and rng.random() < 0.3:
        coefficient, exponent = coefficient // 10, exponent + 1
    if rng.random() < 0.3:
        return write_scientific(decimal_number(False, coefficient, exponent))
    return spelled(rng, to_digits(coefficient), exponent)
