"""Telling the kinds of file apart by their first case, which may come after a title."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice
from types import ModuleType

from floatfuzz.vectors.blocks import Block, Malformed
from floatfuzz.vectors.ledger import Ledger
from floatfuzz.vectors.readers import fpgen, lines, listing, parse_number, table
from floatfuzz.vectors.readers.fields import is_blank, shown

MOST_TITLE_LINES = 10
_READERS = (listing, fpgen, table, parse_number, lines)  # the most particular first


def read_any(blocks: Iterator[Block], ledger: Ledger) -> None:
    titles: list[tuple[int, str]] = []
    for block in blocks:
        for number, line in block.lines():
            if "\0" in line:
                raise Malformed(number, "this is not text")
            if is_blank(line):
                continue
            if reader := _reader_for(line):
                start = block.from_line(number)
                if reader is lines:
                    # A damaged first line of another kind can pass for a TestFloat line.
                    following = (text for _, text in islice(start.lines(), 1, 4) if not is_blank(text))
                    reader = next(
                        (r for r in map(_reader_for, following) if r in (fpgen, parse_number)), reader
                    )
                    _note(titles, ledger)
                reader.read(chain([start], blocks), ledger)
                return
            titles.append((number, shown(line)))
            if len(titles) > MOST_TITLE_LINES:
                raise Malformed(
                    titles[0][0],
                    f"{titles[0][1]} and the lines after it are not TestFloat, FPgen or parse-number cases,"
                    " a YAML list, or a CSV header with the columns a and result",
                )
    _note(titles, ledger)


def _reader_for(line: str) -> ModuleType | None:
    return next((reader for reader in _READERS if reader.resembles(line)), None)


def _note(titles: list[tuple[int, str]], ledger: Ledger) -> None:
    ledger.notes += [f"line {number} is taken for a title: {text}" for number, text in titles]
