"""One case at a time, for any format, from the recipes run in Python."""

from __future__ import annotations

from random import Random

from floatfuzz.generators.format_layout import COSTLY_PLACES, COSTLY_POWER
from floatfuzz.generators.text.buffers import put_string
from floatfuzz.generators.text.dice import ENGINE_NAMES
from floatfuzz.generators.text.limits import put_at_a_limit
from floatfuzz.generators.text.numbers import text_format
from floatfuzz.generators.text.parsing import LONGEST_TEXT, put_text
from floatfuzz.generators.text.printing import number_to_print, what_it_prints
from floatfuzz.generators.text.spelling import put_spelled
from floatoracle.formats import Format
from floatoracle.operations import TEXT, Operand, Operation
from floatoracle.values import FINITE, MAX_DECIMAL_EXPONENT


def text_case(operation: Operation, fmt: Format, bits: int, engine: str, rng: Random) -> tuple[Operand, ...]:
    """The operands of one case, in the manner of the engine that made these bits."""
    bits = _affordable(rng, fmt, bits, COSTLY_PLACES if operation.counts == "places" else COSTLY_POWER)
    (text, digits), code = _buffers(fmt.precision), ENGINE_NAMES.index(engine)
    if operation.operands[0] is not TEXT:
        return number_to_print(rng, text_format(fmt, 10), digits, bits, code, what_it_prints(operation))
    length = put_text(rng, text_format(fmt, operation.text_base), text, digits, bits, code)
    return (text[:length].decode(),)


def spelled(rng: Random, figures: str, exponent: int) -> str:
    """`figures × 10^exponent` in some legal way."""
    text, digits = _buffers(len(figures))
    return text[: put_spelled(rng, 10, text, 0, digits, put_string(digits, 0, figures), exponent)].decode()


def at_a_limit(rng: Random, fmt: Format, top: int) -> str:
    """Decimal text without a sign that aims at a parser's storage, and is often near 2^top."""
    text, digits = _buffers(0)
    return text[: put_at_a_limit(rng, text_format(fmt, 10), text, 0, digits, top)].decode()


def _buffers(most_digits: int) -> tuple[bytearray, bytearray]:
    """Room for a text and for its digits. A wide format has no more digits than its precision."""
    return bytearray(LONGEST_TEXT + most_digits), bytearray(LONGEST_TEXT + most_digits)


def _affordable(rng: Random, fmt: Format, bits: int, costly: int) -> int:
    """Most numbers with a vast exponent get a smaller one. Some stay, the more seldom the more they cost."""
    value = fmt.decode(bits)
    if value.kind is not FINITE or abs(value.top) <= costly:
        return bits
    if abs(value.top) < 3 * MAX_DECIMAL_EXPONENT and rng.random() < max((costly / value.top) ** 2, 0.002):
        return bits
    moved = value._replace(exponent=value.exponent - value.top + rng.randint(-costly, costly))
    return fmt.nearest(moved)[0]
