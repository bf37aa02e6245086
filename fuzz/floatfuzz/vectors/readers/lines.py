"""TestFloat lines: the operands, the result and, in all of a file's lines or none, the flags."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np

from floatfuzz.hexlines import FLAG_BITS, Stencil, digits_of
from floatfuzz.host.layout import NO_FLAGS
from floatfuzz.vectors.blocks import Block
from floatfuzz.vectors.ledger import Ledger
from floatfuzz.vectors.readers.fields import (
    FIELD,
    HEX,
    at_line,
    each_line,
    read_bits,
    read_flags,
    without_comment,
)
from floatfuzz.vectors.request import Request

_WORD = re.compile(r"[a-f]{1,3}|f16|f32|f64", re.IGNORECASE)  # hex digits all, but more likely a title's


def resembles(line: str) -> bool:
    """Loosely, so that a damaged first case is not passed over as a title."""
    fields = FIELD.findall(without_comment(line))
    numbers = sum(bool(HEX.fullmatch(field)) and not _WORD.fullmatch(field) for field in fields)
    return 2 * numbers >= len(fields) and (numbers > 1 or bool(HEX.fullmatch(fields[0])))


def read(blocks: Iterable[Block], ledger: Ledger) -> None:
    reader = None
    for block in blocks:
        if not reader:
            with at_line(block.first):
                reader = _Reader(block.data[: block.data.index(b"\n") + 1], ledger)
        reader.read(block)


class _Reader:
    """A block whose lines are all laid out like the file's first is read as arrays, any other by line."""

    def __init__(self, first: bytes, ledger: Ledger) -> None:
        check = ledger.check_for(Request())
        if check.operation.is_text:
            raise ValueError(f"{check.operation} needs CSV with a header, such as a,result,flags")
        self._formats = [fmt for fmt in (*check.operand_formats, check.result_format) if fmt]
        line = without_comment(first.decode(errors="replace"))
        fields = list(FIELD.finditer(line))
        self._has_flags = len(fields) > len(self._formats)
        self._widths = [fmt.bits for fmt in self._formats] + [FLAG_BITS] * self._has_flags
        account = ledger.account(Request(), self._has_flags)
        assert account
        self._ledger, self._account = ledger, account

        matches = [HEX.fullmatch(line, *field.span()) for field in fields]
        spans = [match.span(1) for match in matches if match]
        regular = [stop - start for start, stop in spans] == list(map(digits_of, self._widths))
        self._stencil = Stencil(first, spans) if regular and all(matches) and first.isascii() else None

    def read(self, block: Block) -> None:
        if self._stencil and (columns := self._stencil.read(block.data, self._widths)):
            count = len(columns[0])
            flags = columns.pop().astype(np.uint8) if self._has_flags else np.full(count, NO_FLAGS, np.uint8)
            self._ledger.add_batch(self._account, np.arange(block.first, block.first + count), columns, flags)
        else:
            each_line(block, self._take)

    def _take(self, number: int, line: str) -> None:
        fields = FIELD.findall(without_comment(line))
        if len(fields) != len(self._widths):
            given = f"{len(self._formats) - 1} operand(s) of {self._account.check.operation}"
            rest = ", the result and the flags" if self._has_flags else " and the result"
            raise ValueError(f"expected {len(self._widths)} fields ({given}{rest}), found {len(fields)}")
        *operands, result = map(read_bits, fields, self._formats)
        flags = read_flags(fields[-1]) if self._has_flags else NO_FLAGS
        self._ledger.add(self._account, number, operands, result, flags)
