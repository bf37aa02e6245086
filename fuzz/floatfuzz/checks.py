"""A check: one target, operation, format (pair) and rounding."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from floatoracle.context import Context
from floatoracle.encodings import CLASSES, class_mask
from floatoracle.formats import Format
from floatoracle.operations import NUMBER, Operand, Operation

# The classes of operand that a target can ask to be spared, as masks over the oracle's classes.
OPERAND_CLASSES = {
    "nan": class_mask("nan"),
    "signalling-nan": class_mask("signalling"),
    "infinity": class_mask("infinity"),
    "subnormal": class_mask("subnormal"),
    "zero": class_mask("zero"),
    "negative-zero": class_mask("zero") & class_mask("negative"),
    "negative": class_mask("negative"),
    "non-canonical": 1 << len(CLASSES),
}

Key = tuple[str, str, str, str | None, str]


class Entry(NamedTuple):
    """Where a check's function is: in which of the run's sources, and at which place in its list."""

    source: int
    index_: int
    convention: str


@dataclass(frozen=True)
class Check:
    target: str
    operation: Operation
    context: Context
    flags: bool = False  # the flags are judged
    exclude: frozenset[str] = frozenset()
    max_ulps: float | None = None
    entry: Entry = Entry(0, 0, "scalar")  # noqa: RUF009 (a tuple)

    def __str__(self) -> str:
        to = f" to {self.to}" if self.to else ""
        rounding = f" {self.context.rounding}" if self.operation.rounds else ""
        return f"{self.target} {self.operation} {self.context.format}{to}{rounding}"

    @cached_property
    def to(self) -> str | None:
        return self.context.to.name if self.operation.name == "convert" else None

    @cached_property
    def key(self) -> Key:
        """The names that tell this check from every other, in the order of a report's fields."""
        return (
            self.target,
            self.operation.name,
            self.context.format.name,
            self.to,
            self.context.rounding.value,
        )

    @cached_property
    def operand_formats(self) -> list[Format | None]:
        return self.operation.operand_formats(self.context)

    @cached_property
    def result_format(self) -> Format | None:
        return self.operation.result_format(self.context)

    @cached_property
    def space(self) -> int | None:
        """How many cases there are, if they can be enumerated."""
        if (
            any(slot is not NUMBER for slot in self.operation.operands)
            or self.context.format.family == "precision"
        ):
            return None
        return 1 << self.context.format.bits * len(self.operation.operands)


class Case(NamedTuple):
    """Operands, and what the target made of them."""

    operands: tuple[Operand, ...]
    result: Operand | None  # None where it gave none
    flags: int | None = None
    error: str | None = None
