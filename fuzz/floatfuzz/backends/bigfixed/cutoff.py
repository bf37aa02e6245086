"""How much of a result to keep."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Cutoff:
    """Keep the bits worth 2^position and more, or the leading `bits` bits, or the fewer if both are given.

    Both count bits, not digits, so that a result does not depend on the digit width. What is cut off is
    dropped from the two's complement, which rounds toward minus infinity.
    """

    position: int | None = None
    bits: int | None = None

    def __post_init__(self) -> None:
        if self.position is None and self.bits is None:
            raise ValueError("a cutoff needs a position or a number of significant bits")
        if self.bits is not None and self.bits < 1:
            raise ValueError("a cutoff must keep at least one significant bit")

    def lowest_kept(self, top: int) -> int:
        """Return the position of the last bit kept of a value whose bits end just below position `top`."""
        floating = None if self.bits is None else top - self.bits
        return max(limit for limit in (self.position, floating) if limit is not None)
