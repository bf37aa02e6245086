"""IBM's FPgen syntax: `b32OP ROUNDING [TRAPS] OPERAND... -> RESULT [FLAGS]`."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache, partial

from floatfuzz.core.check import Check
from floatfuzz.workflows.vectors.input import Block
from floatfuzz.workflows.vectors.options import Radix
from floatfuzz.workflows.vectors.readers.accumulator import NOT_SELECTED, Accumulator
from floatfuzz.workflows.vectors.readers.decimal_data import add_beyond_format, datum_bits
from floatfuzz.workflows.vectors.readers.fields import FIELD, each_line, shown, without_comment
from floatfuzz.workflows.vectors.readers.numbers import read_number
from floatfuzz.workflows.vectors.spec import VectorSpec
from floatoracle.flags import DIVIDE_BY_ZERO, INEXACT, INVALID, OVERFLOW, UNDERFLOW
from floatoracle.formats import Format, as_float
from floatoracle.operations import Operand

TRAP = "trap handling: there is no result, or a trapped overflow or underflow scaled it"
MISSING_INVALID = "FPgen erratum: no invalid flag where a quiet NaN comes before a signalling one"
SPURIOUS_INVALID = "FPgen erratum: an invalid flag on copy, negate or abs of a signalling NaN"
UNKNOWN_SIGN = "the sign of a NaN is tested, and FPgen does not record it"
UNKNOWN_WIDTH = "an invalid conversion to an integer, whose width FPgen does not record"
UNDEFINED_RESULT = "a comparison, for whose result FPgen defines no notation"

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
    "@": "copysign",
    "%": "remainder",
    "rfi": "round-to-integral",
    "cff": "convert",
    "cfi": "convert",
    "cif": "convert",
    "cfd": "print-digits",
    "cdf": "parse",
    "S": "scaleb",
    "L": "logb",
    "quant": "quantize",
    "=quant": "same-quantum",
    "Na": "nextafter",
    "Nu": "next-up",
    "Nd": "next-down",
    "?": "class",
    "?-": "is-sign-minus",
    "?n": "is-normal",
    "?f": "is-finite",
    "?0": "is-zero",
    "?s": "is-subnormal",
    "?i": "is-infinite",
    "?N": "is-nan",
    "?sN": "is-signalling",
}
_COMPARISONS = ("qC", "sC", "eq")
_SYMBOLS = {symbol: symbol for symbol in (*_OPERATIONS, *_COMPARISONS)}
_ANY_CASE = {symbol.lower(): symbol for symbol in _SYMBOLS}  # the exact spelling goes first: ?n is not ?N
_SIGN_OPERATIONS = ("cp", "~", "A")
_ROUNDINGS = {"=0": "nearest-even", "=^": "nearest-away", "0": "toward-zero", ">": "up", "<": "down"}
# There is a letter for each of the three definitions of underflow in IEEE 754-1985.
_FLAGS = {"x": INEXACT, **dict.fromkeys("uvw", UNDERFLOW), "o": OVERFLOW, "z": DIVIDE_BY_ZERO, "i": INVALID}
# In the order of IEEE 754, and so of the oracle's numbers for them.
_CLASSES = ("snan", "qnan", "-inf", "-normal", "-subnormal", "-0", "+0", "+subnormal", "+normal", "+inf")
_INTEGER = re.compile(r"[+-]?[0-9]{1,40}")
_FORMATS = {
    **{f"b{bits}": f"binary{bits}" for bits in (16, 32, 64, 128)},
    **{f"d{bits}": f"decimal{bits}" for bits in (32, 64, 128)},
}
_FUNCTION = re.compile("({0})({0})?(.+)".format("|".join(_FORMATS)), re.IGNORECASE)
_DECIMAL_SPECIALS = {"q": "nan", "s": "snan"}
_NUMBER = re.compile(r"([+-]?)(?:(zero)|(inf)|([01])\.([0-9a-f]+)p([+-]?[0-9]{1,9}))")
_TITLE = re.compile(r"\W*(floating point tests|copyright)", re.IGNORECASE)  # where files were joined


def resembles(line: str) -> bool:
    fields = FIELD.findall(line)
    named = bool(_FUNCTION.match(fields[0]))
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
    arrow = fields.index("->", 2)
    operands, (result, *after) = fields[1:arrow], fields[arrow + 1 :]
    traps = _flags(operands.pop(0)) if set(operands[0]) <= _FLAGS.keys() else 0
    flags = _flags(without_comment(" ".join(after)).strip())
    symbol, request = _request(function, fields[0])
    if symbol in _COMPARISONS:
        accumulator.skipped[UNDEFINED_RESULT] += 1
        return
    request = _with_variant(request, symbol, operands, result, flags)
    if not (account := accumulator.account(request, flags=True, nan_bits=False)):
        accumulator.skipped[NOT_SELECTED] += 1
        return

    check = account.check
    wanted = 1 if symbol in ("cp", "cfd") else len(check.operand_formats)
    if len(operands) != wanted:
        raise ValueError(f"{function} takes {wanted} operand(s), not {len(operands)}")
    if symbol == "cp":
        operands *= 2
    elif symbol == "cfd":
        operands.append(str(_significant_digits(result)))
    given = [_operand(*pair) for pair in zip(operands, check.operand_formats, strict=True)]
    to = check.result_format
    is_beyond = to and to.has_cohorts and result != "#" and _decimal_bits(result, to) is None
    answer = 0 if result == "#" or is_beyond else _result(result, symbol, check, given)
    if reason := _reason_to_skip(symbol, operands[:wanted], result, traps, flags, check):
        accumulator.skip(account, reason)
    elif is_beyond:
        add_beyond_format(accumulator, account, number, given, result)
    else:
        accumulator.add(account, number, given, answer, flags)


def _with_variant(
    request: VectorSpec, symbol: str, operands: Sequence[str], result: str, flags: int
) -> VectorSpec:
    """The request, with what FPgen leaves open: an integer's format, and whether `rfi` signals inexact."""
    if symbol == "rfi" and flags & INEXACT:
        return replace(request, op="round-to-integral-exact")
    if symbol in ("cfi", "cif"):
        text = result if symbol == "cfi" else "".join(operands[:1])
        integer = "uint64" if _INTEGER.fullmatch(text) and int(text) >= 1 << 63 else "int64"
        return replace(request, to=integer) if symbol == "cfi" else replace(request, format=integer)
    return request


def _significant_digits(text: str) -> int:
    return max(len(re.sub(r"\D", "", text.partition("e")[0]).lstrip("0")), 1)


def _operand(text: str, fmt: Format | None) -> Operand:
    if fmt is None:
        return {"q": "nan", "s": "nan"}.get(text, text.replace("zero", "0"))
    return _bits(text, fmt)


def _result(text: str, symbol: str, check: Check, operands: Sequence[Operand]) -> Operand:
    fmt = check.result_format
    if symbol == "?" and text in _CLASSES:
        return _CLASSES.index(text)
    if symbol == "L" and fmt and _INTEGER.fullmatch(text):
        return read_number(text, fmt, Radix.VALUE)
    result = _operand(text, fmt)
    if fmt and text in ("q", "s") and symbol in ("~", "@"):
        # A NaN is written without a sign and read as positive, so these give it one.
        return int(result) | (fmt.sign_bit if symbol == "~" else int(operands[1]) & fmt.sign_bit)
    return result


def _reason_to_skip(
    symbol: str, operands: Sequence[str], result: str, traps: int, flags: int, check: Check
) -> str | None:
    """Why a line cannot be judged, if it cannot. An erratum counts only as the line's one fault."""
    nans = "".join(operand for operand in operands if operand in ("q", "s"))
    if result == "#" or traps & flags & (OVERFLOW | UNDERFLOW):
        return TRAP
    if symbol == "cfi" and flags & INVALID:
        return UNKNOWN_WIDTH
    if symbol == "@" and operands[1] in ("q", "s"):
        return UNKNOWN_SIGN
    has_errata = not check.context.format.has_cohorts  # only the binary files have them
    if has_errata and "qs" in nans and (result, flags) == ("q", 0):
        return MISSING_INVALID
    if has_errata and symbol in _SIGN_OPERATIONS and (nans, result, flags) == ("s", "s", INVALID):
        return SPURIOUS_INVALID
    return UNKNOWN_SIGN if symbol == "?-" and nans and not flags else None


@cache
def _request(function: str, rounding: str) -> tuple[str, VectorSpec]:
    """The operation's symbol, and what a line's first two fields say."""
    match = _FUNCTION.fullmatch(function)
    if not match or not (symbol := _SYMBOLS.get(match[3]) or _ANY_CASE.get(match[3].lower())):
        symbols = " ".join(_SYMBOLS)
        raise ValueError(f"{shown(function)} is not b32, d64 or the like, followed by one of {symbols}")
    if rounding not in _ROUNDINGS:
        raise ValueError(f"{shown(rounding)} is not one of the roundings {' '.join(_ROUNDINGS)}")
    fmt, to = _FORMATS[match[1].lower()], _FORMATS[(match[2] or match[1]).lower()]
    return symbol, VectorSpec(_OPERATIONS.get(symbol), fmt, to, _ROUNDINGS[rounding])


def _flags(letters: str) -> int:
    if not set(letters) <= _FLAGS.keys():
        raise ValueError(f"{shown(letters)} is not made of the flags {' '.join(_FLAGS)}")
    return sum({_FLAGS[letter] for letter in letters})


def _decimal_bits(text: str, fmt: Format) -> int | None:
    return datum_bits(_DECIMAL_SPECIALS.get(text, text), fmt)


def _bits(text: str, fmt: Format) -> int:
    """A value's bits. The digits after the point are the fraction field as an integer, unlike in C."""
    if fmt.is_integer:
        return read_number(text, fmt, Radix.DECIMAL)
    if fmt.has_cohorts:
        if (bits := _decimal_bits(text, fmt)) is None:
            raise ValueError(f"{fmt} does not hold the coefficient and the exponent of {shown(text)}")
        return bits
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
