"""What a corpus holds. An entry has no expected result: the oracle gives that, in each rounding."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from floatfuzz.core.aggregates import length_of, read_joined, write_joined
from floatfuzz.core.check import Check
from floatfuzz.core.format_value import write_bits
from floatfuzz.core.parse_operand import read_count
from floatfuzz.core.storage import quoted
from floatfuzz.report.elements import brief
from floatoracle.context import Context
from floatoracle.errors import OracleError
from floatoracle.formats import Format
from floatoracle.literals import MAX_TEXT
from floatoracle.operations import COUNT_FORMAT, Operand, Operation, check_formats, evaluate
from floatoracle.rounding import Rounding, find_rounding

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

    operation: Operation  # with its slots, so that cases with random bits are kept apart
    formats: tuple[Format, ...]  # one for all operands, or one for each
    to: Format

    @classmethod
    def of(cls, check: Check) -> CorpusKey:
        return cls(check.operation, check.context.formats, check.context.to)

    @classmethod
    def named(
        cls, operation: Operation, formats: Sequence[Format], to: Format | None, random_bits: int = 0
    ) -> CorpusKey:
        if operation.converts and not to:
            raise OracleError("convert needs `to`, the result's format")
        if random_bits and not operation.rounds:
            raise OracleError(f"{operation} does not round, so it takes no random bits")
        context = Context.across(formats, check_formats(operation, formats, to), _rounding_with(random_bits))
        return cls.of(Check("", operation, context))

    def __str__(self) -> str:
        to = f" to {self.to}" if self.result_name else ""
        random = f" with {self.random_bits} random bits" if self.random_bits else ""
        return f"{self.operation} {self.format_name}{to}{random}"

    @property
    def random_bits(self) -> int:
        return self.operation.random_format.bits if self.operation.random_format else 0

    @property
    def format_name(self) -> str:
        return self.context.format_name

    @property
    def result_name(self) -> str | None:
        return self.operation.result_name(self.context)

    @property
    def context(self) -> Context:
        return Context.across(self.formats, self.to, _rounding_with(self.random_bits))

    @property
    def operand_formats(self) -> list[Format | None]:
        return self.operation.operand_formats(self.context)

    def id_of(self, operands: Operands) -> str:
        return hashlib.sha256(f"{self} {' '.join(self.spelled(operands))}".encode()).hexdigest()[:8]

    def spelled(self, operands: Operands) -> list[str]:
        return [write(operand) for write, operand in zip(self.writers(), operands, strict=True)]

    def shown(self, operands: Operands) -> str:
        """The operands for a terminal, with any vector in brief."""
        triples = zip(self.operand_formats, operands, self.spelled(operands), strict=True)
        return " ".join(
            brief(fmt, int(operand), write_bits) if fmt and fmt.element else text.strip('"')
            for fmt, operand, text in triples
        )

    def writers(self) -> list[Callable[[Operand], str]]:
        """For each operand, its spelling in YAML."""
        return [_writer(fmt) for fmt in self.operand_formats]

    def reader(self) -> Callable[[Sequence[str]], Operands]:
        """The inverse of `writers`, for a whole case. It raises ValueError or OracleError with the reason."""
        readers = [_reader(fmt, self.operation) for fmt in self.operand_formats]
        prints = self.operation.is_text and len(readers) > 1
        vectors = [fmt for fmt in self.operand_formats if fmt and fmt.element]

        def read(texts: Sequence[str]) -> Operands:
            if len(texts) != len(readers):
                raise ValueError(f"{self.operation} takes {len(readers)} operand(s), not {len(texts)}")
            operands = tuple([reader(text) for reader, text in zip(readers, texts, strict=False)])
            if prints:  # only the oracle knows which counts it refuses
                evaluate(self.operation, operands, self.context)
            if len(lengths := {*map(length_of, vectors, map(int, operands))}) > 1:
                raise ValueError(
                    f"the vectors differ in length: {min(lengths):,} and {max(lengths):,} elements"
                )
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


def _rounding_with(random_bits: int) -> Rounding:
    """A rounding under which a case has so many random bits."""
    return find_rounding(f"stochastic-a{random_bits}") if random_bits else Rounding.NEAREST_EVEN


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
    if fmt.element:
        return lambda bits: f'"0x{write_joined(fmt, int(bits)).lower().replace(" ", " 0x")}"'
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

    if fmt and fmt.element:
        return partial(_read_aggregate, fmt)
    width = fmt.bits if fmt else 0
    return text if fmt is None else read_count if fmt is COUNT_FORMAT else bits


def _read_aggregate(fmt: Format, typed: str) -> int:
    if not typed.lower().startswith("0x"):
        raise ValueError(
            f"{typed!r:.60} is not joined hex such as 0x3c004000; `floatfuzz corpus add` takes values too"
        )
    return read_joined(fmt, typed)
