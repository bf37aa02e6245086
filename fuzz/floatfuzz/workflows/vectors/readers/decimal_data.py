"""Decimal floats as decTest and FPgen write them: as text in which the exponent counts."""

import re
from collections.abc import Sequence

from floatfuzz.workflows.vectors.readers.accumulator import Account, Accumulator
from floatfuzz.workflows.vectors.readers.fields import shown
from floatoracle.formats import Format, as_decimal
from floatoracle.literals import from_digits, read_literal, written_exponent
from floatoracle.operations import Operand
from floatoracle.values import INFINITY, NAN, SIGNALLING_NAN, Value, decimal_number

# A number in the syntax of the General Decimal Arithmetic.
NUMBER = re.compile(
    r"[-+]?(?:(?P<digits>\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|inf|infinity|s?nan(?P<payload>\d*))",
    re.IGNORECASE | re.ASCII,
)


def datum_bits(text: str, fmt: Format) -> int | None:
    """The encoding of exactly this coefficient and exponent, or payload; None if the format has none."""
    if not (match := NUMBER.fullmatch(text)):
        raise ValueError(f"{shown(text)} is not a decimal number")
    fmt, literal = as_decimal(fmt), read_literal(text, 10)
    digits = (match["digits"] or match["payload"] or "").replace(".", "").lstrip("0")
    is_nan = literal.kind in (NAN, SIGNALLING_NAN)
    if len(digits) > (fmt.payload_digits if is_nan else fmt.digits):
        return None
    coefficient, exponent = from_digits(digits or "0"), written_exponent(text)
    if is_nan or literal.kind is INFINITY:
        return fmt.encode(Value(literal.kind, literal.negative, coefficient))
    if not fmt.holds(coefficient, exponent):
        return None
    return fmt.encode(decimal_number(literal.negative, coefficient, exponent))


def add_beyond_format(
    accumulator: Accumulator, account: Account, line: int, operands: Sequence[Operand], result: str
) -> None:
    """Add a case whose result is no datum of its format, and so is wrong."""
    to = account.check.context.to
    message = f"the result is {shown(result)}, whose coefficient or exponent {to} does not hold"
    accumulator.add_unknown(account, line, operands, message, "width")
