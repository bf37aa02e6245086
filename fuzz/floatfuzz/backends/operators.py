"""Python's operators, derived from the few named methods that each number type writes itself."""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from typing import Any, Callable, TypeVar

N = TypeVar("N", bound="Number")
D = TypeVar("D", bound="Divisible")
Key = TypeVar("Key", int, bytes, "tuple[Any, ...]")


def hash_scaled(integer: int, base: int, exponent: int) -> int:
    """Hash integer × base^exponent as Python hashes its own numbers, so that an equal int hashes alike."""
    modulus = sys.hash_info.modulus
    residue = abs(integer) * pow(base, exponent, modulus) % modulus
    return hash(-residue if integer < 0 else residue)


def three_way(a: Key, b: Key) -> int:
    """Return −1, 0 or 1 as sort key `a` is less than, equal to or greater than sort key `b`."""
    return (a > b) - (a < b)


class Number(ABC):
    """A type with `+`, `-`, `*` and comparisons, whose other operand is of the same type or an int."""

    __slots__ = ()

    @abstractmethod
    def add(self: N, other: N) -> N:
        """Return the sum."""

    @abstractmethod
    def __neg__(self: N) -> N:
        """Return the value with the other sign."""

    def sub(self: N, other: N) -> N:
        """Return the difference, exact or rounded as the sum is."""
        return self.add(-other)

    @abstractmethod
    def mul(self: N, other: N) -> N:
        """Return the product."""

    @abstractmethod
    def compare(self: N, other: N) -> int | None:
        """Return −1, 0 or 1 as this is less than, equal to or greater than `other`; None if unordered."""

    @abstractmethod
    def _like(self: N, integer: int) -> N:
        """Convert an int so that it can be this value's partner in arithmetic."""

    def _exactly(self: N, integer: int) -> N:
        """Convert an int for a comparison, which must neither round nor overflow."""
        return self._like(integer)

    def _apply(self: N, method: Callable[[N], N], other: object) -> N:
        if isinstance(other, type(self)):
            return method(other)
        return method(self._like(other)) if isinstance(other, int) else NotImplemented

    def _is(self, other: object, *outcomes: int) -> bool:
        if isinstance(other, type(self)):
            return self.compare(other) in outcomes
        if isinstance(other, int):
            return self.compare(self._exactly(other)) in outcomes
        return NotImplemented  # type: ignore[no-any-return]

    def __eq__(self, other: object) -> bool:
        return self._is(other, 0)

    def __lt__(self: N, other: N | int) -> bool:
        return self._is(other, -1)

    def __le__(self: N, other: N | int) -> bool:
        return self._is(other, -1, 0)

    def __gt__(self: N, other: N | int) -> bool:
        return self._is(other, 1)

    def __ge__(self: N, other: N | int) -> bool:
        return self._is(other, 0, 1)

    def __pos__(self: N) -> N:
        return self

    def __add__(self: N, other: N | int) -> N:
        return self._apply(self.add, other)

    def __sub__(self: N, other: N | int) -> N:
        return self._apply(self.sub, other)

    def __mul__(self: N, other: N | int) -> N:
        return self._apply(self.mul, other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __rsub__(self: N, other: int) -> N:
        return self._apply(lambda a: a.sub(self), other)


class Divisible(Number):
    """A number type that knows how far to carry a quotient, and so has `/` too."""

    __slots__ = ()

    @abstractmethod
    def div(self: D, other: D) -> D:
        """Return the quotient."""

    def __truediv__(self: D, other: D | int) -> D:
        return self._apply(self.div, other)

    def __rtruediv__(self: D, other: int) -> D:
        return self._apply(lambda a: a.div(self), other)
