"""Telling the kinds of file apart by their first case, which may come after a title."""

from collections.abc import Iterator
from itertools import chain, islice
from types import ModuleType

from floatfuzz.workflows.vectors.input import Block, Malformed
from floatfuzz.workflows.vectors.readers import csv_file, fpgen, headers, parse_number, testfloat, yaml_file
from floatfuzz.workflows.vectors.readers.accumulator import Accumulator
from floatfuzz.workflows.vectors.readers.fields import at_line, is_blank, shown

MOST_TITLE_LINES = 10

NumberedLine = tuple[int, str]


def read_any(blocks: Iterator[Block], accumulator: Accumulator) -> None:
    blocks = _noting_the_end(blocks, accumulator)
    titles: list[NumberedLine] = []
    preamble: list[NumberedLine] = []  # the latest titles and comments
    for block in blocks:
        for number, line in block.lines():
            if "\0" in line:
                raise Malformed(number, "this is not text")
            if is_blank(line):
                if line.strip():
                    preamble = [*preamble[-MOST_TITLE_LINES:], (number, line)]
                continue
            if reader := _reader_for(line, accumulator):
                start = block.from_line(number)
                accumulator.delimiter = "" if reader is yaml_file else csv_file.delimiter_of(line)
                if reader is testfloat:
                    _read_lines(start, blocks, titles, preamble, accumulator)
                else:
                    reader.read(chain([start], blocks), accumulator)
                return
            titles.append((number, line))
            preamble.append((number, line))
            if len(titles) > MOST_TITLE_LINES:
                raise Malformed(
                    titles[0][0],
                    f"{shown(titles[0][1])} and the lines after it are not TestFloat, FPgen or parse-number"
                    " cases, a YAML list, or a CSV header with the columns a and result;"
                    " for other headings, give --column a=HEADING,result=HEADING",
                )
    _note(titles, accumulator)


def _read_lines(
    start: Block,
    rest: Iterator[Block],
    titles: list[NumberedLine],
    preamble: list[NumberedLine],
    accumulator: Accumulator,
) -> None:
    """Read an input whose first case looks like a TestFloat line."""
    blocks = chain([start], rest)
    first_case, *following = (line for _, line in islice(start.lines(), 4) if not is_blank(line))
    for number, line in reversed(preamble):
        if headers.heads(line, first_case, accumulator):
            _note([title for title in titles if title[0] != number], accumulator)
            csv_file.read(blocks, accumulator, above=(number, headers.headings_of(line)))
            return
    _note(titles, accumulator)
    if (named := accumulator.options.named_headings) and all(name.isdecimal() for name in named):
        with at_line(start.first):
            implied = headers.implied_headings(first_case, accumulator)
        csv_file.read(blocks, accumulator, above=(start.first, implied))
        return
    # A damaged first line of another kind can pass for a TestFloat line.
    readers = (_reader_for(line, accumulator) for line in following)
    reader = next((other for other in readers if other in (fpgen, parse_number)), None) or testfloat
    reader.read(blocks, accumulator)


def _reader_for(line: str, accumulator: Accumulator) -> ModuleType | None:
    """The reader of a file that starts with this line, if any. The most particular kind is tried first."""
    for reader in (yaml_file, fpgen):
        if reader.resembles(line):
            return reader
    if headers.is_header(line, accumulator):
        return csv_file
    return next((reader for reader in (parse_number, testfloat) if reader.resembles(line)), None)


def _noting_the_end(blocks: Iterator[Block], accumulator: Accumulator) -> Iterator[Block]:
    for block in blocks:
        is_open = block.is_unterminated
        accumulator.is_unterminated = is_open and not is_blank(block.data.decode(errors="replace"))
        yield block


def _note(titles: list[NumberedLine], accumulator: Accumulator) -> None:
    accumulator.notes += [f"line {number} is taken for a title: {shown(line)}" for number, line in titles]
