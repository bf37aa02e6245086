"""What an operation is asked under, and what it answers."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from floatoracle.catalog import find_format
from floatoracle.errors import OracleError, unknown_name
from floatoracle.flags import ALL_FLAGS, Flags
from floatoracle.formats import Format
from floatoracle.profiles import PROFILES, Profile
from floatoracle.rounding import Rounding, find_rounding
from floatoracle.values import Value


@dataclass(frozen=True)
class Context:
    format: Format  # of the operands
    to: Format  # of a numeric result; differs from `format` only in a conversion
    rounding: Rounding = Rounding.NEAREST_EVEN
    profile: Profile = PROFILES["ieee"]

    def __post_init__(self) -> None:
        if self.rounding is Rounding.ZERO_FIVE_UP and self.to.radix != 10 and not self.to.is_integer:
            raise OracleError(f"05up goes by a last decimal digit, and {self.to} has none; did you mean odd?")

    @classmethod
    def of(
        cls, format: str, to: str | None = None, rounding: str = "nearest-even", profile: str = "ieee"
    ) -> Context:
        """A context from names."""
        if profile not in PROFILES:
            raise unknown_name("profile", profile, PROFILES)
        return cls(find_format(format), find_format(to or format), find_rounding(rounding), PROFILES[profile])

    def settled(self, **settings: Any) -> Context:
        """The same context, with these settings in its profile."""
        return replace(self, profile=replace(self.profile, **settings))


class Outcome(NamedTuple):
    """One right answer. The marks in `status` say which others are right too."""

    result: int | str  # a bit pattern, or printed text
    status: int = 0
    exact: Value | None = None  # before rounding
    also: str | None = None  # a second text that is just as right
    between: tuple[int, int] | None = None  # the lowest and the highest right result, with -0 below +0

    @property
    def flags(self) -> Flags:
        return Flags(self.status & ALL_FLAGS)

    def signalling(self, status: int) -> Outcome:
        return Outcome(self.result, self.status | status, self.exact, self.also, self.between)
