"""The parse-number data: the bits in binary16, 32, 64 and perhaps 128, and then the decimal text."""

from collections.abc import Iterable

from floatfuzz.core.protocol import NO_FLAGS
from floatfuzz.workflows.vectors.input import Block
from floatfuzz.workflows.vectors.readers.accumulator import NOT_SELECTED, Accumulator
from floatfuzz.workflows.vectors.readers.fields import (
    FIELD,
    HEX,
    each_line,
    read_bits,
    shown,
    without_comment,
)
from floatfuzz.workflows.vectors.spec import VectorSpec

_COLUMNS = {
    bits // 4: VectorSpec("parse", f"binary{bits}", None, "nearest-even") for bits in (16, 32, 64, 128)
}


def resembles(line: str) -> bool:
    fields = FIELD.findall(without_comment(line))
    return [_digits(field) for field in fields[:3]] == list(_COLUMNS)[:3]


def read(blocks: Iterable[Block], accumulator: Accumulator) -> None:
    def take(number: int, line: str) -> None:
        *results, text = FIELD.findall(without_comment(line)) or [""]
        if len(results) not in (3, 4):
            raise ValueError("expected the bits in binary16, binary32 and binary64, and then the text")
        for field, (digits, request) in zip(results, _COLUMNS.items(), strict=False):
            if _digits(field) != digits:
                raise ValueError(f"{shown(field)} is not the {digits} hex digits of {request.format}")
            if account := accumulator.account(request, flags=False):
                bits = read_bits(field, account.check.context.format)
                accumulator.add(account, number, [text], bits, NO_FLAGS)
            else:
                accumulator.skipped[NOT_SELECTED] += 1

    for block in blocks:
        each_line(block, take)


def _digits(field: str) -> int:
    return len(match[1]) if (match := HEX.fullmatch(field)) else 0
