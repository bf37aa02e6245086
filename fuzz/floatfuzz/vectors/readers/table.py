"""CSV with a header, separated by commas, semicolons, tabs or bars."""

from __future__ import annotations

import csv
from collections.abc import Iterable, Iterator
from itertools import chain

from floatfuzz.vectors.blocks import MAX_LINE, Block, Malformed
from floatfuzz.vectors.ledger import Ledger
from floatfuzz.vectors.readers import records
from floatfuzz.vectors.readers.fields import PADDING, at_line, is_blank

_DELIMITERS = ",;\t|"


def resembles(line: str) -> bool:
    try:
        return {"a", "result"} <= records.places_of(tuple(line.split(_delimiter(line)))).keys()
    except ValueError:  # a header, with a fault for `read` to name
        return True


def read(blocks: Iterable[Block], ledger: Ledger) -> None:
    rows = _rows(blocks)
    number, header = next(rows)
    with at_line(number):
        places = records.places_of(tuple(header))
    records.note_unread(tuple(header), ledger)
    for number, row in rows:
        if row != header:  # it comes again where files were joined
            with at_line(number):
                if len(row) <= max(places.values(), default=0) or any(row[len(header) :]):
                    raise ValueError(f"expected {len(header)} cells, as in the header, found {len(row)}")
                records.take(ledger, number, places, row)


def _delimiter(header: str) -> str:
    return max(_DELIMITERS, key=header.count)


def _rows(blocks: Iterable[Block]) -> Iterator[tuple[int, list[str]]]:
    """Each row, with the number of its first line: a quoted cell may hold line breaks."""
    numbers: list[int] = []  # of the row in hand

    def lines() -> Iterator[str]:
        for block in blocks:
            for number, line in block.lines():
                if numbers or not is_blank(line):
                    numbers.append(number)
                    yield line.lstrip("\ufeff") + "\n"

    source = lines()
    header = next(source)
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))
    try:
        for row in csv.reader(chain([header], source), delimiter=_delimiter(header), skipinitialspace=True):
            if row and row[-1].endswith("\n") and len(numbers) > 1:
                raise csv.Error("a quote is not closed")
            yield numbers[0], [cell.strip(PADDING) for cell in row]
            numbers.clear()
    except csv.Error as error:
        raise Malformed(numbers[0], error) from None
