"""What an operation is asked under, and what it answers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from floatoracle.accumulation import Accumulation
from floatoracle.catalog import find_format, find_formats, formats_name
from floatoracle.errors import OracleError, unknown_name
from floatoracle.flags import ALL_FLAGS, Flags
from floatoracle.formats import Format
from floatoracle.profiles import PROFILES, Profile
from floatoracle.rounding import Rounding, find_rounding
from floatoracle.values import Value


@dataclass(frozen=True)
class Context:
    format: Format  # of the first operand, and of all unless there are `others`
    to: Format  # of a numeric result
    rounding: Rounding = Rounding.NEAREST_EVEN
    profile: Profile = PROFILES["ieee"]
    others: tuple[Format, ...] = field(default=(), kw_only=True)  # of the later operands, if any differs
    # Of a sum or a dot product. None is any order, in the result's format.
    accumulation: Accumulation | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        if self.others and all(fmt == self.format for fmt in self.others):
            object.__setattr__(self, "others", ())
        if self.rounding is Rounding.ZERO_FIVE_UP and self.to.radix != 10 and not self.to.is_integer:
            raise OracleError(f"05up goes by a last decimal digit, and {self.to} has none; did you mean odd?")

    @classmethod
    def of(
        cls, format: str, to: str | None = None, rounding: str = "nearest-even", profile: str = "ieee"
    ) -> Context:
        """A context from names. `format` may name one for each operand, as `binary16+binary32` does."""
        if profile not in PROFILES:
            raise unknown_name("profile", profile, PROFILES)
        formats = find_formats(format)
        result = find_format(to) if to else formats[0]
        return cls.across(formats, result, find_rounding(rounding), PROFILES[profile])

    @classmethod
    def across(
        cls,
        formats: Sequence[Format],
        to: Format,
        rounding: Rounding = Rounding.NEAREST_EVEN,
        profile: Profile = PROFILES["ieee"],
    ) -> Context:
        """A context from one format for all operands, or one for each."""
        return cls(formats[0], to, rounding, profile, others=tuple(formats[1:]))

    @cached_property
    def formats(self) -> tuple[Format, ...]:
        """The one format of all operands, or that of each if they differ."""
        return (self.format, *self.others)

    @property
    def format_name(self) -> str:
        """The operands' formats as `--format` names them."""
        return formats_name(self.formats)

    def format_of(self, operand: int) -> Format:
        """The format of the operand at this index."""
        return self.others[operand - 1] if operand and self.others else self.format

    @cached_property
    def is_uniform(self) -> bool:
        """Whether the operands and the result all have one format."""
        return not self.others and (self.to is self.format or self.to == self.format)

    @cached_property
    def source(self) -> Format:
        """The operands' format that decides special cases: P3109's before a float, and that before others."""
        return max(
            self.formats, key=lambda fmt: (fmt.follows_p3109, fmt.decimal_places is None, fmt != self.to)
        )

    def settled(self, **settings: Any) -> Context:
        """The same context, with these settings in its profile."""
        return replace(self, profile=replace(self.profile, **settings))


class BlockTerms(NamedTuple):
    """What `blocks.nearest_right` judges another answer by."""

    values: tuple[Value, ...]  # of the vector's elements, exactly
    scales: range  # the codes of the finite scales that are right


class Outcome(NamedTuple):
    """One right answer. The marks in `status` say which others are right too."""

    result: int | str  # a bit pattern, or printed text
    status: int = 0
    exact: Value | None = None  # before rounding
    also: str | None = None  # a second text that is just as right
    between: tuple[int, int] | None = None  # the lowest and the highest right result, with -0 below +0
    block: BlockTerms | None = None

    @property
    def flags(self) -> Flags:
        return Flags(self.status & ALL_FLAGS)

    def signalling(self, status: int) -> Outcome:
        return Outcome(self.result, self.status | status, *self[2:])
