"""CORE-MATH's `.wc` files: the inputs on which a function is hardest to round, one case a line.

A line is the operands as C hex floats or special values, parted by commas or spaces. It may end with the
`errno` that C should set, and with a comment. The file names neither its function nor its format.
"""

import contextlib
import re
from collections.abc import Iterator
from pathlib import Path

from floatfuzz.core.errors import UsageError
from floatfuzz.workflows.vectors.input import Malformed, read_blocks
from floatfuzz.workflows.vectors.readers.fields import FIELD, at_line, is_blank, shown, without_comment
from floatoracle.catalog import find_format
from floatoracle.context import Context
from floatoracle.flags import ANY_RESULT, INEXACT
from floatoracle.formats import FloatFormat, Format
from floatoracle.operations import NUMBER, OPERATIONS, Operation, check_formats

# By the ending of the C name. CORE-MATH's long double is x87's.
_FORMATS = {
    "": "binary64",
    "f": "binary32",
    "l": "x87",
    "q": "binary128",
    "f128": "binary128",
    "f16": "binary16",
    "_bf16": "bfloat16",
}
_ERRNO = ("ERANGE", "EDOM")
_SIGNALLING = re.compile(r"([-+]?)snan", re.IGNORECASE)
_C_SUFFIX = re.compile(r"(?<=[pP])([-+]?\d+)[flqFLQ]$")


def is_hard_cases(path: Path) -> bool:
    return path.name.lower().removesuffix(".gz").endswith(".wc")


def named_by(path: Path) -> tuple[Operation, Format] | None:
    """The function and format of a file that has a C function's name: `sin.wc`, `powf.wc`."""
    stem = path.name.lower().partition(".")[0]
    for ending, name in _FORMATS.items():
        operation = OPERATIONS.get(stem.removesuffix(ending)) if stem.endswith(ending) else None
        if operation and operation.elementary:
            return operation, find_format(name)
    return None


def read_hard_cases(path: Path, operation: Operation, fmt: Format) -> Iterator[tuple[int, ...]]:
    """Each case's operands as bits, as they are read. A fault in the file is a UsageError with its line."""
    check_formats(operation, fmt, fmt)
    if set(operation.operands) != {NUMBER} or not isinstance(fmt, FloatFormat):
        raise UsageError(f"{path} holds floats, which are not what {operation} takes in {fmt}")
    context, count = Context(fmt, fmt), len(operation.operands)
    try:
        with contextlib.closing(read_blocks(path)) as blocks:
            for number, line in (pair for block in blocks for pair in block.lines()):
                if is_blank(line):
                    continue
                with at_line(number):
                    fields = [field for field in FIELD.findall(without_comment(line)) if field not in _ERRNO]
                    if len(fields) != count:
                        raise ValueError(
                            f"expected the {count} operand(s) of {operation}, found {len(fields)}"
                        )
                    case = tuple(_operand(field, fmt, context) for field in fields)
                yield case
    except Malformed as error:
        raise UsageError(f"{path}, {error}") from None


def _operand(field: str, fmt: FloatFormat, context: Context) -> int:
    """An operand's bits. A decimal is rounded to nearest, as by `scanf`; a hex float must be exact."""
    if match := _SIGNALLING.fullmatch(field):
        if fmt.quiet_bit < 2:
            raise ValueError(f"{fmt} has no signalling NaN")
        return _operand(f"{match[1]}inf", fmt, context) | 1
    is_hex = "0x" in field.lower()
    read = OPERATIONS["parse-hex" if is_hex else "parse"]([_C_SUFFIX.sub(r"\1", field)], context)
    if read.status & (ANY_RESULT | (INEXACT if is_hex else 0)):
        raise ValueError(f"{shown(field)} is not a {fmt} number; is the file for another format?")
    return int(read.result)
