"""A pair of cutoffs for a whole calculation."""

from __future__ import annotations

from dataclasses import dataclass

from .cutoff import Cutoff
from .number import BigFixed


@dataclass(frozen=True)
class Scheme:
    """A finer cutoff for intermediate values, so that their errors stay below the one for results."""

    working: Cutoff
    result: Cutoff

    def add(self, a: BigFixed, b: BigFixed) -> BigFixed:
        """Return a + b as an intermediate value."""
        return a.add(b, self.working)

    def sub(self, a: BigFixed, b: BigFixed) -> BigFixed:
        """Return a − b as an intermediate value."""
        return a.sub(b, self.working)

    def mul(self, a: BigFixed, b: BigFixed) -> BigFixed:
        """Return a × b as an intermediate value."""
        return a.mul(b, self.working)

    def div(self, a: BigFixed, b: BigFixed) -> BigFixed:
        """Return a / b as an intermediate value."""
        return a.div(b, self.working)

    def finish(self, value: BigFixed) -> BigFixed:
        """Cut an intermediate value down to a result."""
        return value.cut(self.result)
