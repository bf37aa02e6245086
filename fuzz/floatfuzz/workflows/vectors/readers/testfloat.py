"""TestFloat lines: the operands, the result and, in all of a file's lines or none, the flags."""

import re
from collections.abc import Iterable

import numpy as np

from floatfuzz.core.aggregates import digits_of, has_vectors
from floatfuzz.core.batch import Column
from floatfuzz.core.hex_io import FLAG_BITS, HexTemplate
from floatfuzz.core.protocol import NO_FLAGS
from floatfuzz.workflows.vectors.input import Block
from floatfuzz.workflows.vectors.options import Radix
from floatfuzz.workflows.vectors.readers.accumulator import Accumulator
from floatfuzz.workflows.vectors.readers.cases import BY_NUMBER, CaseReader, formats_by_role
from floatfuzz.workflows.vectors.readers.fields import (
    FIELD,
    HEX,
    SAMPLE_LINES,
    at_line,
    has_bare_cell,
    is_blank,
    without_comment,
)
from floatfuzz.workflows.vectors.readers.numbers import (
    HEX_FLOAT,
    NUMBER_LIKE,
    VALUE,
    is_prefixed_hex,
    plain_number,
)
from floatfuzz.workflows.vectors.spec import VectorSpec

_WORD = re.compile(r"[a-f]{1,3}|f16|f32|f64", re.IGNORECASE)  # hex digits all, but more likely a title's
_UNKNOWN_DIGITS = re.compile(r"(?=.*\d|..+$)[\da-f]*[xz][\da-fxz]*", re.IGNORECASE)


def resembles(line: str) -> bool:
    """Whether a line looks like a case. It is loose, so that a damaged case is not taken for a title."""
    fields = [plain_number(field) for field in FIELD.findall(without_comment(line))]
    fields = ["00" if _UNKNOWN_DIGITS.fullmatch(field) else field for field in fields]
    if not fields:  # a spreadsheet's error stands in the first cell
        return True
    if len(fields) > 1 and all(VALUE.fullmatch(field) or HEX_FLOAT.fullmatch(field) for field in fields):
        return True
    numbers = sum(bool(HEX.fullmatch(field)) and not _WORD.fullmatch(field) for field in fields)
    numbers += sum("." in field and bool(VALUE.fullmatch(field)) for field in fields)
    return 2 * numbers >= len(fields) and (numbers > 1 or bool(HEX.fullmatch(fields[0])))


def sample_rows(start: Block, count: int) -> list[list[str]]:
    """The fields of those of the first lines that have so many, and start with numbers."""
    lines = start.data.split(b"\n", SAMPLE_LINES)[:-1]
    rows = (FIELD.findall(without_comment(line.decode(errors="replace"))) for line in lines)
    return [row for row in rows if len(row) == count and all(map(NUMBER_LIKE.fullmatch, row[:2]))]


def read(blocks: Iterable[Block], accumulator: Accumulator) -> None:
    reader = None
    for block in blocks:
        if not reader:
            with at_line(block.first):
                reader = _Reader(block, accumulator)
        reader.read(block)


class _Reader:
    """Reads TestFloat lines: a block laid out like the first line as arrays, any other line by line."""

    def __init__(self, start: Block, accumulator: Accumulator) -> None:
        first = start.data[: start.data.index(b"\n") + 1]
        check = accumulator.check_for(VectorSpec())
        if check.operation.is_text:
            raise ValueError(f"{check.operation} needs CSV with a header, such as a,result,flags")
        formats = [fmt for fmt in (*check.operand_formats, check.result_format) if fmt]
        line = without_comment(first.decode(errors="replace"))
        fields = list(FIELD.finditer(line))
        self._blocks = [index for index, fmt in enumerate(formats) if fmt.scale_format]
        self._has_flags = len(fields) > len(formats) + len(self._blocks)
        self._widths = [fmt.bits for fmt in formats] + ([FLAG_BITS] if self._has_flags else [])
        account = accumulator.account(VectorSpec(), self._has_flags)
        assert account
        self._accumulator, self._account = accumulator, account
        self._case = line  # the latest
        roles = [*formats_by_role(check), "flags"]
        rows = map(self._cells, sample_rows(start, len(fields)))
        sample = dict(zip(roles, zip(*rows, strict=True), strict=False))
        self._cases = CaseReader(accumulator, account, {}, sample, is_table=False)
        self._columns = [column for column in self._cases.columns if column]

        matches = [HEX.fullmatch(line, *field.span()) for field in fields]
        spans = [match.span(1) for match in matches if match]
        regular = [stop - start for start, stop in spans] == list(map(digits_of, self._widths))
        self._prefixed = [is_prefixed_hex(field[0]) for field in fields]
        radices = [*(column.radix for column in self._columns), self._cases.flags.radix]
        pairs = zip(self._prefixed, radices, strict=False)
        is_hex = all(prefixed or radix in (None, Radix.HEX) for prefixed, radix in pairs)
        is_bulk = regular and is_hex and all(matches) and first.isascii() and not has_vectors(formats)
        self._template = HexTemplate(first, spans) if is_bulk else None

    def read(self, block: Block) -> None:
        if self._template and (arrays := self._template.read(block.data, self._widths)):
            self._take_batch(block.first, arrays)
        else:
            for number, line in block.lines():
                with at_line(number):
                    self._take(number, line)

    def _cells(self, fields: list[str]) -> list[str]:
        """The fields, with a block's scale and codes as one."""
        cells = list(fields)
        for index in self._blocks:
            cells[index : index + 2] = [" ".join(cells[index : index + 2])]
        return cells

    def _take_batch(self, first_line: int, arrays: list[Column]) -> None:
        count = len(arrays[0])
        if self._has_flags:
            flags = arrays.pop().astype(np.uint8)
            self._cases.flags.record_batch(first_line, flags, self._prefixed[-1])
        else:
            flags = np.full(count, NO_FLAGS, np.uint8)
        for column, array, prefixed in zip(self._columns, arrays, self._prefixed, strict=False):
            column.record_batch(array, prefixed)
        self._accumulator.latest = None
        self._accumulator.add_batch(self._account, np.arange(first_line, first_line + count), arrays, flags)

    def _take(self, number: int, line: str) -> None:
        messages = self._accumulator.messages
        if is_blank(line):
            messages.pass_comment(number, line)
            return
        fields = FIELD.findall(without_comment(line))
        count = len(self._widths) + len(self._blocks)
        is_regular = len(fields) == count and all(map(HEX.fullmatch, fields))
        is_row = is_regular or (
            self._accumulator.delimiter != " " and has_bare_cell(line, self._accumulator.delimiter)
        )
        if not is_row and messages.is_message(line, self._case):
            messages.pass_over(number, line)
            return
        self._case = line
        if len(fields) != count:
            given = f"{len(self._columns) - 1} operand(s) of {self._account.check.operation}"
            rest = ", the result and the flags" if self._has_flags else " and the result"
            advice = BY_NUMBER if len(fields) > count else ""
            rest += "; a block is its scale and its joined codes" if self._blocks else ""
            expected = f"expected {count} fields ({given}{rest})"
            raise ValueError(f"{expected}, found {len(fields)}{advice}")
        cells = self._cells(fields)
        if self._has_flags:
            self._cases.take(number, cells[:-1], cells[-1], last_role="flags")
        else:
            self._cases.take(number, cells, "", last_role="result")
