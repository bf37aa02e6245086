"""What the readers share: telling a line's fields apart, and reading one."""

import contextlib
import re
from collections.abc import Callable, Iterator

from floatfuzz.core.errors import UsageError
from floatfuzz.report.text import quoted
from floatfuzz.workflows.vectors.input import Block, Malformed
from floatoracle.formats import Format

# With the byte-order marks of files that were joined, zero-width spaces, and DOS's end-of-file mark.
PADDING = " \t\f\v\xa0\ufeff\u200b\x1a"
FIELD = re.compile(rf"""[^\s,;|"'{PADDING}]+""")
HEX = re.compile(r"(?:0[xX])?([0-9a-fA-F]+)")
_COMMENT = ("#", "//", "--")
_SPREADSHEET_ERRORS = ("#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!")


def is_blank(line: str) -> bool:
    """Whether a line is empty, a comment, or a spreadsheet's empty row."""
    first = FIELD.search(line)
    return not first or (first[0].startswith(_COMMENT) and first[0] not in _SPREADSHEET_ERRORS)


def without_comment(line: str) -> str:
    return line.partition("#")[0].partition("//")[0]


def shown(text: str) -> str:
    return quoted(text, 60)


@contextlib.contextmanager
def at_line(number: int) -> Iterator[None]:
    try:
        yield
    except (ValueError, UsageError) as error:
        raise Malformed(number, error) from None


def each_line(block: Block, take: Callable[[int, str], None]) -> None:
    """Hand over the lines that are not blank, and put a line's number on whatever is wrong with it."""
    for number, line in block.lines():
        if not is_blank(line):
            with at_line(number):
                take(number, line)


def read_bits(text: str, fmt: Format) -> int:
    if not (match := HEX.fullmatch(text)):
        raise ValueError(f"{shown(text)} is not a bit pattern in hex")
    if (bits := int(match[1], 16)) >> fmt.bits:
        raise ValueError(f"{shown(text)} is too wide for {fmt}, which has {fmt.bits} bit(s)")
    return bits
