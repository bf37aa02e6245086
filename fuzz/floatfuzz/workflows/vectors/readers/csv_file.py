"""A table with a header, separated by commas, semicolons, tabs, bars or spaces."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from floatfuzz.workflows.vectors.input import MAX_VECTOR_LINE, Block, Malformed
from floatfuzz.workflows.vectors.readers.accumulator import Accumulator
from floatfuzz.workflows.vectors.readers.fields import (
    PADDING,
    at_line,
    has_bare_cell,
    is_blank,
    with_sample,
    without_comment,
)
from floatfuzz.workflows.vectors.readers.messages import Messages
from floatfuzz.workflows.vectors.readers.numbers import NUMBER_LIKE
from floatfuzz.workflows.vectors.readers.records import RecordReader

Row = tuple[int, list[str]]  # the number of its line, and its cells
_DELIMITERS = ",;\t|"


def delimiter_of(line: str) -> str:
    commonest = max(_DELIMITERS, key=line.count)
    return commonest if commonest in line else " "


def read(blocks: Iterable[Block], accumulator: Accumulator, above: Row | None = None) -> None:
    """Read a table. Its first line is the header, unless that stood `above` these blocks."""
    rows = _rows(blocks, accumulator.messages, above[1] if above else None)
    number, header = above or next(rows)
    # The header comes again where files were joined.
    sample, rows = with_sample((number, row) for number, row in rows if row != header)
    with at_line(number):
        reader = RecordReader(header, accumulator, sample)
    least = max(reader.indices.values(), default=0) + 1
    for number, row in rows:
        with at_line(number):
            if len(row) < least or any(row[len(header) :]):
                raise ValueError(f"expected {len(header)} cells, as in the header, found {len(row)}")
            reader.take(number, row)


def _is_message(line: str, case: str, header: Sequence[str], delimiter: str, messages: Messages) -> bool:
    if delimiter == " ":
        cells = line.split()
        is_row = cells == header or (len(cells) == len(header) and all(map(NUMBER_LIKE.fullmatch, cells)))
    else:
        is_row = has_bare_cell(line, delimiter)
    return not is_row and messages.is_message(line, case)


def _rows(blocks: Iterable[Block], messages: Messages, above: Sequence[str] | None) -> Iterator[Row]:
    """Each row, with the number of its first line: a quoted cell may hold line breaks."""
    numbers: list[int] = []  # of the row in hand
    header, delimiter = above, ""

    def lines() -> Iterator[str]:
        case = ""
        for block in blocks:
            for number, line in block.lines():
                if not numbers and is_blank(line):
                    messages.pass_comment(number, line)
                elif (
                    not numbers
                    and header
                    and delimiter
                    and _is_message(line, case, header, delimiter, messages)
                ):
                    messages.pass_over(number, line)
                else:
                    numbers.append(number)
                    case = line
                    yield line.lstrip("\ufeff") + "\n"

    source = lines()
    first = next(source)
    delimiter = delimiter_of(without_comment(first) if above else first)
    texts: Iterator[str] = chain([first], source)
    if delimiter == " ":  # as in TestFloat lines
        texts = (" ".join(without_comment(text).split()) + "\n" for text in texts)
    csv.field_size_limit(max(csv.field_size_limit(), MAX_VECTOR_LINE))
    try:
        for row in csv.reader(texts, delimiter=delimiter, skipinitialspace=True):
            if row and row[-1].endswith("\n") and len(numbers) > 1:
                raise csv.Error("a quote is not closed")
            cells = [cell.strip(PADDING).strip() for cell in row]
            header = header or cells
            yield numbers[0], cells
            numbers.clear()
    except csv.Error as error:
        raise Malformed(numbers[0], error) from None
