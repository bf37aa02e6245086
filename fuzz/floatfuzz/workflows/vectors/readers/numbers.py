"""Reading one number, or one set of flags, in a given radix."""

import re
from decimal import Context as DecimalContext
from decimal import Decimal
from fractions import Fraction

from floatfuzz.core.aggregates import digits_of
from floatfuzz.core.errors import UsageError
from floatfuzz.core.parse_operand import read_operand
from floatfuzz.workflows.vectors.options import Radix
from floatfuzz.workflows.vectors.readers.fields import HEX, read_bits, shown
from floatoracle.flags import ALL_FLAGS, DIVIDE_BY_ZERO, FLAG_NAMES, INEXACT, INVALID, OVERFLOW, UNDERFLOW
from floatoracle.formats import Format
from floatoracle.operations import NUMBER
from floatoracle.values import FINITE

VALUE = re.compile(
    r"[-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|inf|infinity|s?nan)", re.IGNORECASE | re.ASCII
)
HEX_FLOAT = re.compile(r"[-+]?0x[\da-f.]+(p[-+]?\d+)?", re.IGNORECASE)
UNKNOWN = re.compile(r"(0x)?[xz]+", re.IGNORECASE)  # a simulator's number of which no bit is known
FROM_SPREADSHEET = re.compile(r"\d[.,]\d+E\+\d{2,3}")  # what becomes of hex such as 3E10
# A number in any notation, with or without unknown digits.
NUMBER_LIKE = re.compile(r"[-+.]*\d\S*|'h\w+|[\da-fxz_]+|[-+]?(inf|infinity|[sq]?nan)", re.IGNORECASE)
FLAGS_BY_NAME = {name: bit for bit, name in FLAG_NAMES.items()} | {
    "nx": INEXACT,  # as RISC-V calls them
    "uf": UNDERFLOW,
    "of": OVERFLOW,
    "dz": DIVIDE_BY_ZERO,
    "nv": INVALID,
    "none": 0,
}
_DIGITS = {
    Radix.DECIMAL: (re.compile(r"([-+]?[0-9]{1,4000})"), 10),
    Radix.BINARY: (re.compile(r"(?:0[bB])?([01]+)"), 2),
}
_VERILOG = re.compile(r"(\d{0,5})'s?([hbdo])([\da-fxz][\da-fxz_]{0,4000})", re.IGNORECASE)
_VERILOG_DIGIT_BITS = {"b": 1, "o": 3, "h": 4}
_GROUPED = re.compile(r"(0x)?[\da-fxz]+(_[\da-fxz]+)+", re.IGNORECASE)
_PARTLY_UNKNOWN = re.compile(r"[\da-f]*[xz][\da-fxz]*", re.IGNORECASE)
_LARGEST_EXPONENT = 1 << 16  # of a value that is worked out as a fraction
_VALUE_DIGITS = 50


def plain_number(text: str) -> str:
    """A cell without `_` between digits or a spreadsheet's `="..."`; a Verilog literal as hex after 0x."""
    if text.isalnum():
        return text
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    if literal := _VERILOG.fullmatch(text):
        return _verilog_in_hex(literal) or text
    return text.replace("_", "") if _GROUPED.fullmatch(text) else text


def has_unknown_bits(text: str, bits: int) -> bool:
    """Whether the text is a simulator's number of so many bits, with an `x` or a `z` among its digits."""
    if UNKNOWN.fullmatch(text) and len(text.removeprefix("0x")) == 1:  # in decimal, or without padding
        return True
    return any(
        len(digits) in (digits_of(bits), bits) and _PARTLY_UNKNOWN.fullmatch(digits)
        for digits in (text, text.removeprefix("0x"))
        if not is_prefixed_hex(text)
    )


def read_number(text: str, fmt: Format, radix: Radix) -> int:
    """The bit pattern. Digits after 0x are a pattern in hex under any radix."""
    if radix is Radix.HEX or is_prefixed_hex(text):
        return read_bits(text, fmt)
    if radix is Radix.VALUE:
        return _read_value(text, fmt)
    number = _read_integer(text, radix)
    if number is None:
        raise ValueError(f"{shown(text)} is not a bit pattern in {radix}")
    # A pattern that was printed as a signed integer is negative if its top bit is set.
    if not -(1 << (fmt.bits - 1)) <= number < (1 << fmt.bits):
        raise ValueError(f"{shown(text)} in {radix} is too wide for {fmt}, which has {fmt.bits} bit(s)")
    return number % (1 << fmt.bits)


def read_flags(text: str, radix: Radix) -> int:
    """TestFloat's mask, or the flags' names."""
    if radix is Radix.HEX or is_prefixed_hex(text):
        match = HEX.fullmatch(text)
        mask = int(match[1], 16) if match else None
    else:
        mask = _read_integer(text, radix)
    if mask is None:
        mask = flags_named(text)
    if mask is None or not 0 <= mask <= ALL_FLAGS:
        most = written(ALL_FLAGS, radix).upper()
        raise ValueError(f"{shown(text)} is not a set of flags: 0 to {most} in {radix}, or their names")
    return mask


def flags_named(text: str) -> int | None:
    """The mask, if the text is nothing but names of flags."""
    names = set(re.findall(r"[^\s,;|+\[\]]+", text.lower().replace("_", "-")))
    if not names <= FLAGS_BY_NAME.keys():
        return None
    return sum({FLAGS_BY_NAME[name] for name in names})


def is_prefixed_hex(text: str) -> bool:
    return text[:2] in ("0x", "0X") and bool(HEX.fullmatch(text))


def written(bits: int, radix: Radix) -> str:
    """A bit pattern in hex, decimal or binary, without leading zeros."""
    return format(bits, {Radix.HEX: "x", Radix.DECIMAL: "d", Radix.BINARY: "b"}[radix])


def written_value(bits: int, fmt: Format) -> str:
    """The leading digits of a pattern's value, without an exponent. Empty unless it is finite and nonzero."""
    value = fraction_of(bits, fmt)
    if not value:
        return ""
    return format(DecimalContext(_VALUE_DIGITS).divide(value.numerator, value.denominator), "f")


def _verilog_in_hex(literal: re.Match[str]) -> str | None:
    """A literal's bits, with as many digits as it has. None if it has a wrong digit, or exceeds its size."""
    size, base, digits = int(literal[1] or 0), literal[2].lower(), literal[3].replace("_", "")
    if UNKNOWN.fullmatch(digits):
        return "x"
    if _PARTLY_UNKNOWN.fullmatch(digits):
        return f"0x{digits}" if base == "h" else digits
    digit_bits = _VERILOG_DIGIT_BITS.get(base)
    try:
        bits = int(digits, 1 << digit_bits if digit_bits else 10)
    except ValueError:
        return None
    width = digits_of(len(digits) * digit_bits if digit_bits else size)
    return None if size and bits >> size else f"0x{bits:0{width}x}"


def _read_integer(text: str, radix: Radix) -> int | None:
    pattern, base = _DIGITS[radix]
    match = pattern.fullmatch(text)
    return int(match[1], base) if match else None


def _read_value(text: str, fmt: Format) -> int:
    """The number that the text is, or that prints as the text.

    Rounding any other text would hide a result that the format cannot hold.
    """
    problem = f"{shown(text)} is not a value of {fmt}"
    is_hex_float = "0x" in text.lower() and "p" in text.lower()
    if not is_hex_float and not VALUE.fullmatch(text):
        raise ValueError(problem)
    try:
        bits, inexact = read_operand(text, NUMBER, fmt)
    except UsageError:
        raise ValueError(problem) from None
    if inexact and (is_hex_float or not _prints_as(fraction_of(int(bits), fmt), text)):
        raise ValueError(problem)
    return int(bits)


def _prints_as(value: Fraction | None, text: str) -> bool:
    """Whether the value is within one unit of the text's last nonzero digit."""
    if not value:
        return False
    printed = Decimal(text)
    digits = "".join(map(str, printed.as_tuple().digits)).rstrip("0")
    unit = Fraction(10) ** (printed.adjusted() + 1 - len(digits))
    return abs(value - Fraction(printed)) < unit


def fraction_of(bits: int, fmt: Format) -> Fraction | None:
    value = fmt.decode(bits)
    if value.kind is not FINITE or abs(value.exponent) > _LARGEST_EXPONENT:
        return None
    magnitude = Fraction(value.numerator, value.denominator) * Fraction(2) ** value.exponent
    return -magnitude if value.negative else magnitude
