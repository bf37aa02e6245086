"""IBM's FPgen syntax: `b32OP ROUNDING [TRAPS] OPERAND... -> RESULT [FLAGS]`."""

import re
from collections.abc import Iterable, Sequence
from functools import cache, partial

from floatfuzz.workflows.vectors.input import Block
from floatfuzz.workflows.vectors.readers.accumulator import NOT_SELECTED, Accumulator
from floatfuzz.workflows.vectors.readers.fields import FIELD, each_line, read_bits, shown, without_comment
from floatfuzz.workflows.vectors.spec import VectorSpec
from floatoracle.flags import DIVIDE_BY_ZERO, INEXACT, INVALID, OVERFLOW, UNDERFLOW
from floatoracle.formats import Format, as_float

TRAP = "trap handling: there is no result, or a trapped overflow or underflow scaled it"
MISSING_INVALID = "FPgen erratum: no invalid flag where a quiet NaN comes before a signalling one"
SPURIOUS_INVALID = "FPgen erratum: an invalid flag on copy, negate or abs of a signalling NaN"
UNKNOWN_SIGN = "the sign of a NaN is tested, and FPgen does not record it"
DECIMAL = "a decimal floating-point format"

_OPERATIONS = {
    "+": "add",
    "-": "sub",
    "*": "mul",
    "/": "div",
    "*+": "fma",
    "V": "sqrt",
    "<C": "min-num",
    ">C": "max-num",
    "<A": "min-num-mag",
    ">A": "max-num-mag",
    "cp": "copysign",  # a copy of a is a with its own sign
    "~": "neg",
    "A": "abs",
    "cff": "convert",
    "?-": "is-sign-minus",
    "?n": "is-normal",
    "?f": "is-finite",
    "?0": "is-zero",
    "?s": "is-subnormal",
    "?i": "is-infinite",
    "?N": "is-nan",
    "?sN": "is-signalling",
}
_ANY_CASE = {symbol.lower(): name for symbol, name in _OPERATIONS.items()}
_SIGN_OPERATIONS = ("copysign", "neg", "abs")
_ROUNDINGS = {"=0": "nearest-even", "=^": "nearest-away", "0": "toward-zero", ">": "up", "<": "down"}
_FLAGS = {"x": INEXACT, "u": UNDERFLOW, "o": OVERFLOW, "z": DIVIDE_BY_ZERO, "i": INVALID}
_FUNCTION = re.compile(r"b(16|32|64|128)(?:b(16|32|64|128))?(.+)", re.IGNORECASE)
_DECIMAL = re.compile(r"(b\d+)?d(32|64|128)", re.IGNORECASE)
_NUMBER = re.compile(r"([+-]?)(?:(zero)|(inf)|([01])\.([0-9a-f]+)p([+-]?[0-9]{1,9}))")
_TITLE = re.compile(r"\W*(floating point tests|copyright)", re.IGNORECASE)  # where files were joined


def resembles(line: str) -> bool:
    fields = FIELD.findall(line)
    named = bool(_FUNCTION.match(fields[0]) or _DECIMAL.match(fields[0]))
    signs = [named, len(fields) > 1 and fields[1] in _ROUNDINGS, "->" in fields]
    return sum(signs) >= 2 and any(field[0] in "+-=<>" for field in fields)


def read(blocks: Iterable[Block], accumulator: Accumulator) -> None:
    for block in blocks:
        each_line(block, partial(_take, accumulator))


def _take(accumulator: Accumulator, number: int, line: str) -> None:
    if _TITLE.match(line):
        return
    function, *fields = FIELD.findall(line)
    fields = [field.lower() for field in fields]
    if "->" not in fields[2:-1]:
        raise ValueError("expected OPERATION ROUNDING [TRAPS] OPERAND... -> RESULT [FLAGS]")
    if _DECIMAL.match(function):
        accumulator.skipped[DECIMAL] += 1
        return
    arrow = fields.index("->", 2)
    operands, (result, *after) = fields[1:arrow], fields[arrow + 1 :]
    traps = _flags(operands.pop(0)) if set(operands[0]) <= _FLAGS.keys() else 0
    flags = _flags(without_comment(" ".join(after)).strip())
    if not (account := accumulator.account(_request(function, fields[0]), flags=True, nan_bits=False)):
        accumulator.skipped[NOT_SELECTED] += 1
        return

    check = account.check
    name, fmt, to = check.operation.name, check.context.format, check.result_format
    assert to
    wanted = 1 if name == "copysign" else len(check.operand_formats)
    if len(operands) != wanted:
        raise ValueError(f"{function} takes {wanted} operand(s), not {len(operands)}")
    given = [_bits(operand, fmt) for operand in operands] * (2 if name == "copysign" else 1)
    bits = 0 if result == "#" else _bits(result, to)
    if reason := _reason_to_skip(name, operands, result, traps, flags):
        accumulator.skip(account, reason)
    else:
        # A NaN is written without a sign and read as positive, so its negation is negative.
        sign = to.sign_bit if name == "neg" and result in ("q", "s") else 0
        accumulator.add(account, number, given, bits | sign, flags)


def _reason_to_skip(name: str, operands: Sequence[str], result: str, traps: int, flags: int) -> str | None:
    """Why a line cannot be judged, if it cannot. An erratum counts only as the line's one fault."""
    nans = "".join(operand for operand in operands if operand in ("q", "s"))
    if result == "#" or traps & flags & (OVERFLOW | UNDERFLOW):
        return TRAP
    if "qs" in nans and (result, flags) == ("q", 0):
        return MISSING_INVALID
    if name in _SIGN_OPERATIONS and (nans, result, flags) == ("s", "s", INVALID):
        return SPURIOUS_INVALID
    return UNKNOWN_SIGN if name == "is-sign-minus" and nans and not flags else None


@cache
def _request(function: str, rounding: str) -> VectorSpec:
    match = _FUNCTION.fullmatch(function)
    if not match or not (name := _OPERATIONS.get(match[3]) or _ANY_CASE.get(match[3].lower())):
        symbols = " ".join(_OPERATIONS)
        raise ValueError(f"{shown(function)} is not b32 or the like, followed by one of {symbols}")
    if rounding not in _ROUNDINGS:
        raise ValueError(f"{shown(rounding)} is not one of the roundings {' '.join(_ROUNDINGS)}")
    return VectorSpec(name, f"binary{match[1]}", f"binary{match[2] or match[1]}", _ROUNDINGS[rounding])


def _flags(letters: str) -> int:
    if not set(letters) <= _FLAGS.keys():
        raise ValueError(f"{shown(letters)} is not made of the flags {' '.join(_FLAGS)}")
    return sum(_FLAGS[letter] for letter in set(letters))


def _bits(text: str, fmt: Format) -> int:
    """A value's bits. The digits after the point are the fraction field as an integer, unlike in C."""
    if fmt.is_integer:
        return read_bits(text, fmt)
    fmt = as_float(fmt)
    infinity = fmt.max_code + 1
    if text in ("q", "s"):
        return infinity | (fmt.quiet_bit if text == "q" else 1)
    if match := _NUMBER.fullmatch(text):
        negative = match[1] == "-"
        if match[2] or match[3]:
            return fmt.from_code(negative, infinity if match[3] else 0)
        normal, fraction, exponent = match[4] == "1", int(match[5], 16), int(match[6])
        if fmt.emin <= exponent <= (fmt.emax if normal else fmt.emin) and not fraction >> fmt.fraction_bits:
            field = exponent + fmt.bias if normal else 0
            return fmt.from_code(negative, (field << fmt.fraction_bits) | fraction)
    raise ValueError(f"{shown(text)} is not a {fmt} value as FPgen writes them, such as +1.7FFFFFP127")
