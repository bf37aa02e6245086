"""Telling the kinds of file apart by their first case, which may come after a title or a banner."""

import contextlib
import re
from collections.abc import Callable, Iterator
from itertools import chain, islice, pairwise
from pathlib import Path
from types import ModuleType

from floatfuzz.core.aggregates import digits_of, has_vectors
from floatfuzz.core.errors import UsageError
from floatfuzz.workflows.vectors.input import MAX_LINE, MAX_VECTOR_LINE, Block, Malformed, read_blocks
from floatfuzz.workflows.vectors.readers import (
    arrays,
    csv_file,
    dectest,
    fpgen,
    headers,
    named_values,
    parse_number,
    testfloat,
    yaml_file,
)
from floatfuzz.workflows.vectors.readers.accumulator import Accumulator
from floatfuzz.workflows.vectors.readers.fields import FIELD, at_line, is_blank, shown, without_comment
from floatfuzz.workflows.vectors.readers.messages import TIME_STAMP, starts_alike
from floatfuzz.workflows.vectors.readers.numbers import plain_number
from floatfuzz.workflows.vectors.spec import VectorSpec
from floatfuzz.workflows.vectors.writers import operand_roles

MOST_TITLE_LINES = 10  # of a file with no case, and above the first case, among which its header may be
MOST_IDLE_LINES, _MOST_IDLE_BYTES = 1_000_000, 64 << 20  # from one case to the next
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
# Questa, ModelSim and Riviera put this before all that a simulation prints.
_TRANSCRIPT_MARK = re.compile(r"^#(?: KERNEL:)? ?", re.MULTILINE)
_TRANSCRIPT = re.compile(rb"^# (vsim |Loading work\.|KERNEL: )", re.MULTILINE)

NumberedLine = tuple[int, str]
Blocks = Iterator[Block]


def read_input(path: Path | None, accumulator: Accumulator, paced: Callable[[Blocks], Blocks] = iter) -> None:
    """Read a file of any kind, or standard input. The blocks of a text are taken through `paced`."""
    if path and arrays.is_array_file(path):
        arrays.read(path, accumulator)
        return
    longest = MAX_LINE
    with contextlib.suppress(UsageError):  # the file may name the function itself
        check = accumulator.check_for(VectorSpec())
        if numbers := check.number_formats:
            accumulator.messages.width = digits_of(numbers[0].bits)
        if has_vectors(check.operand_formats):
            longest = MAX_VECTOR_LINE
    with contextlib.closing(read_blocks(path, longest)) as blocks:
        _read_text(_without_transcript_marks(_watched(paced(blocks), accumulator), accumulator), accumulator)


def _read_text(blocks: Blocks, accumulator: Accumulator) -> None:
    preamble: list[NumberedLine] = []  # the latest titles and comments
    first_title: NumberedLine | None = None
    for block in blocks:
        if not first_title and dectest.resembles(block):
            dectest.read(chain([block], blocks), accumulator)
            return
        for number, line in block.lines():
            if "\0" in line:
                raise Malformed(number, "this is not text")
            if not is_blank(line):
                if reader := _reader_for(line, accumulator):
                    _read_with(reader, block.from_line(number), blocks, preamble, accumulator)
                    return
                if accumulator.messages.holds_case(line, operands=1):
                    raise _unknown_kind(number, f"{shown(line)} may be a case, but is not among")
                first_title = first_title or (number, line)
            if line.strip():
                preamble.append((number, line))
                _pass_over(preamble[: -MOST_TITLE_LINES - 1], accumulator)
                del preamble[: -MOST_TITLE_LINES - 1]
    _pass_over(preamble, accumulator)
    if first_title and accumulator.messages.count > MOST_TITLE_LINES:
        raise _unknown_kind(first_title[0], f"{shown(first_title[1])} and the lines after it are not")


def _unknown_kind(number: int, start: str) -> Malformed:
    return Malformed(
        number,
        f"{start} TestFloat, FPgen, decTest or parse-number cases, a YAML list, or a table or name=value"
        " lines with a and result; for other names, give --column a=NAME,result=NAME",
    )


def _read_with(
    reader: ModuleType, start: Block, rest: Blocks, preamble: list[NumberedLine], accumulator: Accumulator
) -> None:
    first_case = next(start.lines())[1]
    for number, line in preamble:
        if not is_blank(line) and re.search(r"\d", line) and starts_alike(line, first_case):
            raise Malformed(number, f"{shown(line)} seems to be a case that is cut short")
    is_named = reader in (yaml_file, named_values)
    accumulator.delimiter = "" if is_named else csv_file.delimiter_of(first_case)
    if reader is testfloat:
        _read_lines(start, rest, preamble, accumulator)
    else:
        _pass_over(preamble, accumulator)
        reader.read(chain([start], rest), accumulator)


def _read_lines(start: Block, rest: Blocks, preamble: list[NumberedLine], accumulator: Accumulator) -> None:
    """Read an input whose first case looks like a TestFloat line."""
    blocks = chain([start], rest)
    first_case, *following = (line for _, line in islice(start.lines(), 4) if not is_blank(line))
    for number, line in reversed(preamble):
        if headers.heads(line, first_case, accumulator):
            _pass_over([above for above in preamble if above[0] != number], accumulator)
            csv_file.read(blocks, accumulator, above=(number, headers.headings_of(line)))
            return
    named = accumulator.options.named_headings
    is_numbered = bool(named) and all(name.isdecimal() for name in named)
    if TIME_STAMP.match(first_case) and not is_numbered:
        unstamped = (block.without(TIME_STAMP) for block in rest)
        _read_lines(start.without(TIME_STAMP), unstamped, preamble, accumulator)
        return
    _pass_over(preamble, accumulator)
    # A damaged first line of another kind can pass for a TestFloat line.
    readers = (_reader_for(line, accumulator) for line in following)
    if reader := next((other for other in readers if other in (fpgen, parse_number)), None):
        reader.read(blocks, accumulator)
        return
    count = len(FIELD.findall(without_comment(first_case)))
    with at_line(start.first):
        check, options = accumulator.check_for(VectorSpec()), accumulator.options
    operands = operand_roles(check.operation)
    if is_numbered:
        count = len(headers.headings_of(without_comment(first_case)))
        csv_file.read(blocks, accumulator, (start.first, headers.implied_headings(count, operands, options)))
    elif not has_vectors(check.operand_formats) and _starts_with_a_time(
        start, count, len(operands), accumulator
    ):
        implied = ["time", *headers.implied_headings(count - 1, operands, options)]
        csv_file.read(blocks, accumulator, (start.first, implied))
    else:
        testfloat.read(blocks, accumulator)


def _starts_with_a_time(start: Block, count: int, operands: int, accumulator: Accumulator) -> bool:
    """Whether the first field rises in decimal, without the width that the fields after it all have."""
    rows, width = testfloat.sample_rows(start, count), accumulator.messages.width
    if (
        count - operands not in (2, 3)
        or len(rows) < 2
        or not all(re.fullmatch(r"0|[1-9][0-9]{0,19}", row[0]) for row in rows)
    ):
        return False
    fields = (plain_number(field).removeprefix("0x") for row in rows for field in row[1 : operands + 1])
    has_widths = all(len(field) == width for field in fields) and any(len(row[0]) != width for row in rows)
    # Without flags, the last field tells a time from an operand that has lost its leading zeros.
    is_told = count - operands == 3 or all(len(row[-1]) > 2 for row in rows)
    return has_widths and is_told and all(int(one[0]) < int(next_[0]) for one, next_ in pairwise(rows))


def _reader_for(line: str, accumulator: Accumulator) -> ModuleType | None:
    """The reader of a file that starts with this line, if any. The most particular kind is tried first."""
    for reader in (yaml_file, fpgen):
        if reader.resembles(line):
            return reader
    is_annotated = without_comment(line) != line and testfloat.resembles(line)  # as by "# a=1.5 result=3"
    if named_values.resembles(line, accumulator) and not is_annotated:
        return named_values
    if headers.is_header(line, accumulator):
        return csv_file
    if parse_number.resembles(line):
        return parse_number
    is_case = testfloat.resembles(TIME_STAMP.sub("", line)) and not accumulator.messages.is_message(line)
    return testfloat if is_case else None


def _without_transcript_marks(blocks: Blocks, accumulator: Accumulator) -> Blocks:
    """The blocks, without the `#` before each line if that marks a simulator's output and not comments."""
    start = list(islice(blocks, 1))
    is_transcript = any(_TRANSCRIPT.search(block.data) for block in start)
    marked = (line for block in start for line in re.findall(rb"(?m)^#(.+)", block.data))
    if not is_transcript and any(
        accumulator.messages.holds_case(line.decode(errors="replace")) for line in marked
    ):
        start += islice(blocks, 1)  # a last line with no line ending is a block of its own
        lines = (line for block in start for _, line in block.lines() if not is_blank(line))
        is_transcript = not any(_reader_for(line, accumulator) for line in lines)
    blocks = chain(start, blocks)
    return (block.without(_TRANSCRIPT_MARK) for block in blocks) if is_transcript else blocks


def _watched(blocks: Blocks, accumulator: Accumulator) -> Blocks:
    """The blocks without colours. Notes how the input ends, and refuses one that goes on with no case."""
    cases, idle_since, idle_bytes = 0, 1, 0
    for block in blocks:
        if accumulator.cases != cases:
            cases, idle_since, idle_bytes = accumulator.cases, block.first, 0
        if block.first - idle_since > MOST_IDLE_LINES or idle_bytes > _MOST_IDLE_BYTES:
            idle = block.first - idle_since
            raise Malformed(idle_since, f"the {idle:,} lines from here hold no case; remove them")
        idle_bytes += len(block.data)
        if block.is_unterminated:
            accumulator.unterminated_line = block.first
        yield block.without(_COLOUR) if b"\x1b" in block.data else block


def _pass_over(lines: list[NumberedLine], accumulator: Accumulator) -> None:
    for number, line in lines:
        if is_blank(line):
            accumulator.messages.pass_comment(number, line)
        else:
            accumulator.messages.pass_over(number, line, "title")
