"""What a corpus holds. An entry has no expected result: the oracle gives that, in each rounding."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from floatfuzz.core.check import Check
from floatfuzz.core.format_value import write_bits
from floatfuzz.core.parse_operand import read_count
from floatfuzz.core.storage import quoted
from floatoracle.context import Context
from floatoracle.errors import OracleError
from floatoracle.formats import Format
from floatoracle.literals import MAX_TEXT
from floatoracle.operations import COUNT_FORMAT, Operand, Operation, check_formats, evaluate

Operands = tuple[Operand, ...]

# What both C's `strtod` and Python's `float` or `float.fromhex` accept: all that a target is promised.
_SPELLINGS = {
    name: re.compile(rf"[+-]?(?:{number}|inf|infinity|nan)", re.ASCII | re.IGNORECASE)
    for name, number in (
        ("parse", r"(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?"),
        ("parse-hex", r"0x(?:[\da-f]+(?:\.[\da-f]*)?|\.[\da-f]+)(?:p[+-]?\d+)?"),
    )
}
_BITS = re.compile(r"0[xX][0-9a-fA-F]+(_[0-9a-fA-F]+)*")


class CorpusKey(NamedTuple):
    """What the entries of one file have in common."""

    operation: Operation
    format: Format
    to: Format

    @classmethod
    def of(cls, check: Check) -> CorpusKey:
        return cls(check.operation, check.context.format, check.context.to)

    @classmethod
    def named(cls, operation: Operation, fmt: Format, to: Format | None) -> CorpusKey:
        if operation.converts and not to:
            raise OracleError("convert needs `to`, the result's format")
        check_formats(operation, fmt, to or fmt)
        return cls(operation, fmt, to or fmt)

    def __str__(self) -> str:
        return f"{self.operation} {self.format}" + f" to {self.to}" * (self.operation.converts)

    @property
    def context(self) -> Context:
        return Context(self.format, self.to)

    @property
    def operand_formats(self) -> list[Format | None]:
        return self.operation.operand_formats(self.context)

    def id_of(self, operands: Operands) -> str:
        return hashlib.sha256(f"{self} {' '.join(self.spelled(operands))}".encode()).hexdigest()[:8]

    def spelled(self, operands: Operands) -> list[str]:
        return [write(operand) for write, operand in zip(self.writers(), operands, strict=True)]

    def writers(self) -> list[Callable[[Operand], str]]:
        """For each operand, its spelling in YAML."""
        return [_writer(fmt) for fmt in self.operand_formats]

    def reader(self) -> Callable[[Sequence[str]], Operands]:
        """The inverse of `writers`, for a whole case. It raises ValueError or OracleError with the reason."""
        readers = [_reader(fmt, self.operation) for fmt in self.operand_formats]
        prints = self.operation.is_text and len(readers) > 1

        def read(texts: Sequence[str]) -> Operands:
            if len(texts) != len(readers):
                raise ValueError(f"{self.operation} takes {len(readers)} operand(s), not {len(texts)}")
            operands = tuple([reader(text) for reader, text in zip(readers, texts, strict=False)])
            if prints:  # only the oracle knows which counts it refuses
                evaluate(self.operation, operands, self.context)
            return operands

        return read


class Entry(NamedTuple):
    """What a corpus says of one case."""

    why: str
    origin: str
    caught: tuple[str, ...] = ()  # the bugs: ids of findings, or a person's words
    comments: tuple[str, ...] = ()

    def joined(self, other: Entry) -> Entry:
        """One entry that says all that the two say."""
        return Entry(
            _both(self.why, other.why),
            _both(self.origin, other.origin),
            tuple(sorted({*self.caught, *other.caught})),
            tuple(dict.fromkeys(self.comments + other.comments)),
        )


def _both(mine: str, theirs: str) -> str:
    parts = dict.fromkeys(part for text in (mine, theirs) for part in text.split(" | ") if part)
    return " | ".join(sorted(parts))


def is_common_spelling(operation: Operation, text: str) -> bool:
    return len(text) <= MAX_TEXT and bool(_SPELLINGS[operation.name].fullmatch(text))


def _writer(fmt: Format | None) -> Callable[[Operand], str]:
    if fmt is None:
        return lambda text: quoted(str(text))
    if fmt is COUNT_FORMAT:
        return lambda bits: str(COUNT_FORMAT.to_count(int(bits)))
    return lambda bits: f'"{write_bits(fmt, int(bits))}"'


def _reader(fmt: Format | None, operation: Operation) -> Callable[[str], Operand]:
    def text(typed: str) -> str:
        if not is_common_spelling(operation, typed):
            raise ValueError(f"{typed!r:.60} is not a text for {operation} that both C and Python accept")
        return typed

    def bits(typed: str) -> int:
        if not _BITS.fullmatch(typed):
            raise ValueError(
                f"{typed!r:.60} is not a bit pattern such as 0x3c00; `floatfuzz corpus add` takes values too"
            )
        if (pattern := int(typed, 16)) >> width:
            raise ValueError(f"{typed:.60} is too wide for {fmt}, which has {width} bits")
        return pattern

    width = fmt.bits if fmt else 0
    return text if fmt is None else read_count if fmt is COUNT_FORMAT else bits
