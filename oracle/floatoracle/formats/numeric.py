"""The family of SQL's DECIMAL(p, s): decimal fixed point whose range is a number of digits."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from floatoracle.errors import OracleError
from floatoracle.flags import INEXACT, OVERFLOW
from floatoracle.formats.base import Array, Format, derived, nonzero_digits, with_fewer_digits
from floatoracle.formats.fixed_point import FixedFormat
from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding
from floatoracle.values import Value

_WIDTHS = {32: 9, 64: 18, 128: 38, 256: 76}  # and the most digits that each holds


@dataclass(frozen=True)
class NumericFormat(FixedFormat):
    """A two's-complement count of at most `digits` digits. A longer count is never an operand."""

    digits: int = 0

    family = "numeric"
    all_canonical = False
    non_canonical = "illegal"

    @derived
    def highest(self) -> int:
        return int(10**self.digits) - 1

    @derived
    def lowest(self) -> int:
        return -self.highest

    def extremes(self) -> tuple[int, int]:
        return self.from_count(self.lowest), self.highest

    def is_canonical(self, bits: int) -> bool:
        return bool(self.magnitude(bits) <= self.highest)

    def with_suffix(self, suffix: str) -> Format | None:
        return None

    def open_settings(self, rounding: Rounding, profile: Profile, source: Format) -> list[str]:
        return [name for name in super().open_settings(rounding, profile, source) if name != "saturate"]

    def overflow_result(self, profile: Profile, source: Format, negative: bool) -> tuple[int | None, int]:
        """SQL raises an error, which the judge takes for the flag. Or else the result saturates."""
        return self.extremes()[not negative], OVERFLOW | INEXACT

    def _values_near(self, marks: list[Value]) -> list[int]:
        powers = [self.decode(10**power) for power in range(self.digits)]
        return list(filter(self.is_canonical, super()._values_near(marks + powers)))

    def significands(self, bits: Array) -> Array:
        return nonzero_digits(self.magnitude(bits), self.digits)

    def simpler(self, bits: int) -> Iterator[int]:
        size = self.magnitude(bits)
        for smaller in (*with_fewer_digits(size), size // 10, size // 1000):
            if smaller <= self.highest:
                yield self.negate(smaller) if bits & self.sign_bit else smaller
        yield size


def numeric_format(digits: int, places: int, name: str = "") -> NumericFormat:
    name = name or f"numeric{digits}.{places}"
    if not (1 <= digits <= max(_WIDTHS.values()) and 0 <= places <= digits):
        raise OracleError(f"format {name}: it must have 1 to 76 digits, and no more places than digits")
    bits = min(width for width, most in _WIDTHS.items() if digits <= most)
    return NumericFormat(name, bits, radix=10, places=places, digits=digits)
