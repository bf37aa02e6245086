"""A table with a header, separated by commas, semicolons, tabs, bars or spaces."""

import csv
from collections.abc import Iterable, Iterator
from itertools import chain

from floatfuzz.workflows.vectors.input import MAX_LINE, Block, Malformed
from floatfuzz.workflows.vectors.readers.accumulator import Accumulator
from floatfuzz.workflows.vectors.readers.fields import PADDING, at_line, is_blank, without_comment
from floatfuzz.workflows.vectors.readers.records import RecordReader

Row = tuple[int, list[str]]  # the number of its line, and its cells
_DELIMITERS = ",;\t|"


def delimiter_of(line: str) -> str:
    commonest = max(_DELIMITERS, key=line.count)
    return commonest if commonest in line else " "


def read(blocks: Iterable[Block], accumulator: Accumulator, above: Row | None = None) -> None:
    """Read a table. Its first line is the header, unless that stood `above` these blocks."""
    rows = _rows(blocks, has_header=not above)
    number, header = above or next(rows)
    with at_line(number):
        reader = RecordReader(header, accumulator)
    least = max(reader.indices.values(), default=0) + 1
    for number, row in rows:
        if row != header:  # it comes again where files were joined
            with at_line(number):
                if len(row) < least or any(row[len(header) :]):
                    raise ValueError(f"expected {len(header)} cells, as in the header, found {len(row)}")
                reader.take(number, row)


def _rows(blocks: Iterable[Block], has_header: bool) -> Iterator[Row]:
    """Each row, with the number of its first line: a quoted cell may hold line breaks."""
    numbers: list[int] = []  # of the row in hand

    def lines() -> Iterator[str]:
        for block in blocks:
            for number, line in block.lines():
                if numbers or not is_blank(line):
                    numbers.append(number)
                    yield line.lstrip("\ufeff") + "\n"

    source = lines()
    first = next(source)
    delimiter = delimiter_of(first if has_header else without_comment(first))
    texts: Iterator[str] = chain([first], source)
    if delimiter == " ":  # as in TestFloat lines
        texts = (" ".join(without_comment(text).split()) + "\n" for text in texts)
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))
    try:
        for row in csv.reader(texts, delimiter=delimiter, skipinitialspace=True):
            if row and row[-1].endswith("\n") and len(numbers) > 1:
                raise csv.Error("a quote is not closed")
            yield numbers[0], [cell.strip(PADDING).strip() for cell in row]
            numbers.clear()
    except csv.Error as error:
        raise Malformed(numbers[0], error) from None
