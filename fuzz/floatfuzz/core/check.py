"""A check: one target, operation, format (pair) and rounding."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from floatfuzz.core.errors import UsageError
from floatoracle.context import Context
from floatoracle.encodings import CLASSES, class_mask
from floatoracle.flags import ALL_FLAGS, DIVIDE_BY_ZERO, INVALID, OVERFLOW
from floatoracle.formats import Format
from floatoracle.operations import NUMBER, Operand, Operation

NON_JSON, VAST_EXPONENT = "non-json", "vast-exponent"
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
    NON_JSON: 0,  # these two are classes of spellings, and of no number
    VAST_EXPONENT: 0,
}

Key = tuple[str, str, str, str | None, str]
DependsOn = Literal["position", "threads", "chance"]


class Placement(NamedTuple):
    """Where a case is in the arrays of one call."""

    length: int
    position: int
    view: str
    neighbour: tuple[Operand, ...] | None  # the operands in every other position; None for the case's own


class Dependence(NamedTuple):
    """Why the same operands get different answers."""

    on: DependsOn
    wrong_at: Placement | None = None  # the shortest call that gives the finding's answer
    other_at: Placement | None = None  # and the shortest that gives another


class Entry(NamedTuple):
    """Where a check's function is: in which of the run's sources, and at which index in its list."""

    source: int
    index_: int
    convention: str
    builds: int = 1  # the source's functions for this operation and format, as for several instruction sets


class Range(NamedTuple):
    """The values of one operand that a check keeps to, by their first and last ordinals."""

    first: int
    last: int
    text: str  # as the user wrote it

    @property
    def size(self) -> int:
        return self.last - self.first + 1


@dataclass(frozen=True)
class Check:
    """One operation of one target, in one context, and the rules by which its answers are judged."""

    target: str
    operation: Operation
    context: Context
    flags: bool = False  # the flags are judged
    exclude: frozenset[str] = frozenset()
    max_ulps: float | None = None  # None is correct rounding, and infinity is no bound
    entry: Entry = Entry(0, 0, "scalar")  # noqa: RUF009 (a tuple)
    faithful: bool = False  # within its 1 ulp, the result must be a neighbour of the exact value
    bound_assumed: bool = False  # neither the user nor the target stated one
    domain: tuple[Range, ...] = ()  # for each operand that is a number, or empty
    views: bool | None = None  # a batch function takes views of arrays; None if it does not say
    threads: int = 1  # that also call the function at once
    lengths: tuple[int, ...] = ()  # of the vectors of a sum or a dot product; empty if they vary
    # A result within this of the exact value is right too. Beside it, a `max_ulps` of 0 is correct rounding.
    max_abs: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "operation", self.operation.for_context(self.context))

    def __str__(self) -> str:
        to = f" to {self.to}" if self.to else ""
        rounding = f" {self.context.rounding}" if self.operation.rounds else ""
        return f"{self.target} {self.operation} {self.context.format_name}{to}{rounding}"

    @cached_property
    def to(self) -> str | None:
        return self.operation.result_name(self.context)

    @cached_property
    def is_mixed(self) -> bool:
        return self.operation.is_mixed(self.context)

    @cached_property
    def is_stochastic(self) -> bool:
        return self.operation.rounds and self.context.rounding.is_stochastic

    @cached_property
    def hides_bits(self) -> bool:
        """Whether the target draws random bits of its own, so that right answers to one case differ."""
        return self.is_stochastic and self.context.rounding.hides_bits

    @cached_property
    def key(self) -> Key:
        """The names that tell this check from every other, in the order of a report's fields."""
        context = self.context
        return self.target, self.operation.name, context.format_name, self.to, context.rounding.value

    @cached_property
    def operand_formats(self) -> list[Format | None]:
        return self.operation.operand_formats(self.context)

    @cached_property
    def number_formats(self) -> list[Format]:
        """The formats of the operands that are numbers, which come first."""
        slots = zip(self.operation.operands, self.operand_formats, strict=True)
        return [fmt for slot, fmt in slots if fmt and slot is NUMBER]

    @cached_property
    def result_format(self) -> Format | None:
        return self.operation.result_format(self.context)

    @cached_property
    def keeps_errors(self) -> bool:
        """Whether the error of every result is measured, for the report."""
        return self.operation.elementary or self.max_ulps is not None

    @property
    def usual_path(self) -> str | None:
        """How the function is called for the cases that are counted, if it is also called in other ways."""
        ways = ["long contiguous arrays"] if self.entry.convention == "batch" else []
        return " in ".join([*(ways or ["calls"]), "one thread"] if self.threads > 1 else ways) or None

    @cached_property
    def judged_flags(self) -> int:
        """The flags to judge. Annex F leaves a function's inexact and underflow open; a bound, overflow."""
        if not (self.flags and self.operation.elementary):
            return ALL_FLAGS if self.flags else 0
        return INVALID | DIVIDE_BY_ZERO | (OVERFLOW if self.max_ulps is None else 0)

    @cached_property
    def space(self) -> int | None:
        """How many cases there are, if they can be enumerated. Hidden random bits cannot."""
        formats = self.number_formats
        if len(formats) < len(self.operation.row.operands) or any(fmt.unbounded for fmt in formats):
            return None
        if self.hides_bits:
            return None
        sizes = [limits.size for limits in self.domain] or [1 << fmt.bits for fmt in formats]
        random = self.operation.random_format
        return math.prod(sizes) << (random.bits if random else 0)

    def enumerable_space(self, most_bits: int, advice: str) -> int:
        """`space`, for `--exhaustive`, which is refused above 2^`most_bits` cases."""
        if not self.space or self.space > 1 << most_bits:
            size = f"2^{self.space.bit_length() - 1} cases" if self.space else "no end of cases"
            raise UsageError(f"--exhaustive: {self} has {size}, and the limit is 2^{most_bits}; {advice}")
        return self.space


class Case(NamedTuple):
    """Operands, and what the target made of them."""

    operands: tuple[Operand, ...]
    result: Operand | None  # None where it gave none
    flags: int | None = None
    error: str | None = None

    @property
    def is_exception(self) -> bool:
        """Whether the target raised an exception, which unlike a crash leaves its process running."""
        return (self.error or "").startswith("raised")
