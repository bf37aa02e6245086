"""What the readers share: telling a line's fields apart, and reading one."""

import contextlib
import re
from collections.abc import Callable, Iterator
from itertools import chain
from typing import TypeVar

from floatfuzz.core.errors import UsageError
from floatfuzz.report.text import quoted
from floatfuzz.workflows.vectors.input import Block, Malformed
from floatoracle.formats import Format

Row = TypeVar("Row")

# With the byte-order marks of files that were joined, zero-width spaces, and DOS's end-of-file mark.
PADDING = " \t\f\v\xa0\ufeff\u200b\x1a"
# An apostrophe is a quote, but in a Verilog literal. `=` is dropped from a spreadsheet's `="3E10"`.
FIELD = re.compile(rf"""(?!=")(?:\d+'(?=[sS]?[hHbBdDoO])|'(?=[hH]))?[^\s,;|"'{PADDING}]+""")
SAMPLE_LINES = 2000  # at the start of an input, from which the radices are told
HEX = re.compile(r"(?:0[xX])?([0-9a-fA-F]+)")
_COMMENT = ("#", "//", "--")
_SPREADSHEET_ERRORS = ("#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!")


def is_blank(line: str) -> bool:
    """Whether a line is empty, a comment, or a spreadsheet's empty row."""
    first = FIELD.search(line)
    return not first or (first[0].startswith(_COMMENT) and first[0] not in _SPREADSHEET_ERRORS)


def without_comment(line: str) -> str:
    return line.partition("#")[0].partition("//")[0]


def has_bare_cell(line: str, delimiter: str) -> bool:
    """Whether a line has a cell of at most one word, as a row has and a sentence with a comma has not."""
    return delimiter in line and any(len(cell.split()) <= 1 for cell in line.split(delimiter))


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


def with_sample(rows: Iterator[tuple[int, Row]]) -> tuple[list[Row], Iterator[tuple[int, Row]]]:
    """The rows of the first lines, and then all the rows, each with the number of its line."""
    start: list[tuple[int, Row]] = []
    for number, row in rows:
        start.append((number, row))
        if number - start[0][0] >= SAMPLE_LINES:
            break
    return [row for _, row in start], chain(start, rows)


def read_bits(text: str, fmt: Format) -> int:
    if not (match := HEX.fullmatch(text)):
        raise ValueError(f"{shown(text)} is not a bit pattern in hex")
    if (bits := int(match[1], 16)) >> fmt.bits:
        raise ValueError(f"{shown(text)} is too wide for {fmt}, which has {fmt.bits} bit(s)")
    return bits
