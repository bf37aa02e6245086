"""Random significands, exponents and bit patterns for the pinned sample. See the package: this is frozen."""

from __future__ import annotations

import zlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from random import Random
from typing import Any, TypeVar

from floatoracle.formats import FixedFormat, FloatFormat, Format
from floatoracle.operations import Operation

Item = TypeVar("Item")
_TEXT_EXPONENT = 1100  # beyond it a number has too many digits for a quick case


class Rng:
    """Only the Mersenne Twister's raw bits are used: Python may change how its other methods consume them."""

    def __init__(self, name: str) -> None:
        self.bits = Random(zlib.crc32(name.encode())).getrandbits

    def below(self, limit: int) -> int:
        return self.bits(limit.bit_length() + 16) % limit

    def between(self, low: int, high: int) -> int:
        """Both ends are included. An empty range gives `low`."""
        return low + self.bits(48) % (high - low + 1) if high > low else low

    def one_in(self, count: int) -> bool:
        return self.bits(24) % count == 0

    def pick(self, items: Sequence[Item]) -> Item:
        return items[self.bits(24) % len(items)]

    def sign(self) -> int:
        return 1 - 2 * self.bits(1)

    def dense(self, width: int) -> int:
        """A random number of exactly this many bits, or of one."""
        return 1 << (width - 1) | self.bits(width - 1) if width > 1 else 1

    def significand(self, width: int) -> int:
        """A number of exactly this many bits: random, runs of ones, a few ones, or random and then a run."""
        style = self.bits(3)
        if style < 4 or width < 2:
            return self.dense(width)
        top, first, second = 1 << (width - 1), 1 << self.below(width), 1 << self.below(width)
        if style == 4:
            return top | (first - 1) ^ (second - 1)
        if style == 5:
            return top | (first | second) >> self.bits(1)
        return self.dense(width) & -first if style == 6 else self.dense(width) | (first - 1)

    def offset(self, width: int) -> int:
        """A signed number below 2^width: zero, a single bit, a few low bits, or any number of them."""
        style = self.bits(3)
        if style == 0 or width < 1:
            return 0
        if style < 4:
            return self.sign() << self.below(width)
        return self.sign() * self.dense(1 + self.below(min(width, 6) if style < 6 else width))

    def tail(self, width: int) -> int:
        """The `width` bits that a rounding cuts off: on or beside a midpoint, or else a number."""
        if width < 1:
            return 0
        middle = 0 if self.one_in(3) else 1 << (width - 1)
        return (middle + self.offset(width - 1)) % (1 << width)


class Numbers(ABC):
    """Draws numbers of one format. A family says how it encodes them, and where a result may lie."""

    has_solvers = False  # cases are solved for, in arithmetic and in text

    def __init__(self, fmt: Format, rng: Rng, precision: int, emin: int, emax: int, has_ends: bool) -> None:
        self.fmt, self.rng, self.has_ends = fmt, rng, has_ends
        self.precision, self.emin, self.emax = precision, emin, emax
        self.lowest = emin - precision + 1  # the exponent of the least number
        ones = (1 << precision) - 1
        finite = [(1, 0), (1, 1), (1, -1), (3, 0), (3, 1), (ones, -1)]
        if has_ends:
            finite += [(1, self.lowest), (1, emin), (ones, emin - 1), (ones, emax)]
        self.specials = [self.at(sign * significand, top) for significand, top in finite for sign in (1, -1)]

    @abstractmethod
    def encode(self, significand: int, exponent: int) -> int:
        """The bits of `significand × 2^exponent`, truncated, or of the largest number if it is beyond."""

    @abstractmethod
    def _target_top(self, style: int) -> int:
        """The exponent of a result that is at neither end of the range."""

    @abstractmethod
    def bits_at(self, top: int) -> int:
        """How many bits a number with this leading bit has at most."""

    @abstractmethod
    def in_source(self, source: Numbers, significand: int, unit: int, cut: int) -> int:
        """The source's bits for a count of this format's ulps, with `cut` bits after its point."""

    def conversion_target(self, source: Numbers) -> tuple[int, int]:
        """A `rounding_target` for a conversion from the source."""
        return self.rounding_target()

    def at(self, significand: int, top: int) -> int:
        """The bits of the number with this signed significand whose leading bit is 2^top."""
        return self.encode(significand, top + 1 - significand.bit_length())

    def exponent(self) -> int:
        """Of a leading bit: near 1, near an end of the range, or anywhere."""
        rng, style = self.rng, self.rng.bits(3)
        if style < 3:
            reach = (4, 16, 70)[style]
            return rng.between(max(-reach, self.lowest), min(reach, self.emax))
        if style == 3:
            return rng.between(self.lowest, min(self.emin + 2, self.emax))
        if style == 4:
            return max(self.emax - rng.below(1 << rng.bits(2)), self.lowest)
        return rng.between(self.lowest, self.emax)

    def rounding_target(self) -> tuple[int, int]:
        """A result to aim at: its significand, which is short if it is subnormal, and its ulp's exponent.

        Each subnormal precision comes up, and so do the carries into the least normal and into overflow.
        """
        rng, width = self.rng, self.precision
        style = rng.bits(4) if self.has_ends else 15
        if style < 2:
            top = self.emax
        elif style == 3:
            top = self.lowest - 1
        else:
            top = self._target_top(style)
        unit = max(top, self.emin) - width + 1
        if (kept := top + 1 - unit) < 1:
            return 0, unit
        is_all_ones = rng.one_in(2 if style < 3 else 10)
        return (1 << kept) - 1 if is_all_ones else rng.significand(kept), unit

    def finite(self) -> int:
        return self.at(self.rng.sign() * self.rng.significand(self.precision), self.exponent())

    def any(self) -> int:
        """A special value, any bit pattern, or a finite number."""
        style = self.rng.bits(3)
        if style < 2:
            return self.rng.pick(self.specials)
        return self.rng.bits(self.fmt.bits) if style == 2 and self.has_ends else self.finite()

    def related(self, count: int) -> tuple[int, ...]:
        """Operands that are equal, opposite, neighbours, or alike in their high bits; or all special."""
        rng, fmt, style = self.rng, self.fmt, self.rng.bits(3)
        if style < 2:
            return tuple([rng.pick(self.specials) for _ in range(count)])
        operands = [self.any()]
        width = fmt.bits if self.has_ends else self.precision - 1
        while len(operands) < count:
            other = operands[0] ^ (fmt.sign_bit if rng.one_in(3) else 0)
            if style < 4 and self.has_ends:
                other = (other + rng.between(-1, 1)) % (1 << width)
            elif style < 7 and width:
                other ^= 1 << rng.below(width) if style < 6 else rng.bits(rng.below(width))
            operands.insert(rng.bits(1), other)
        return tuple(operands)


class FloatNumbers(Numbers):
    fmt: FloatFormat
    has_solvers = True

    def __init__(self, fmt: FloatFormat, rng: Rng, operation: Operation) -> None:
        emin, emax, has_ends = fmt.emin, fmt.emax, not fmt.unbounded
        if fmt.unbounded:
            emin, emax = -fmt.precision - 100, 8 if operation.elementary else fmt.precision + 100
        if operation.is_text and emax > _TEXT_EXPONENT:
            emin, emax, has_ends = max(emin, -1000), 1000, False
        super().__init__(fmt, rng, fmt.precision, emin, emax, has_ends)
        codes = [0, 0]
        if fmt.infinity:
            codes += [fmt.max_code + 1] * 2
        if fmt.nan == "ieee":
            codes += [fmt.max_code + 2, fmt.max_code + 1 + fmt.quiet_bit, fmt.last_code]
        elif fmt.nan == "all-ones":
            codes.append(fmt.last_code)
        elif fmt.nan == "negative-zero":
            self.specials.append(fmt.sign_bit)
        self.specials += [fmt.from_code(negative, code) for code in codes for negative in (False, True)]

    def encode(self, significand: int, exponent: int) -> int:
        fmt, negative, magnitude = self.fmt, significand < 0, abs(significand)
        top = max(exponent + magnitude.bit_length() - 1, fmt.emin) if magnitude else fmt.emin
        # The leading bit of a normal number adds the one that the exponent field lacks here.
        field = (top + fmt.bias - 1) << fmt.fraction_bits
        code = field + (magnitude and shifted(magnitude, exponent - top + fmt.fraction_bits))
        return fmt.from_code(negative, min(max(code, 0), fmt.max_code))

    def _target_top(self, style: int) -> int:
        if style == 2:
            return self.emin - 1
        return (
            self.rng.between(self.lowest - 2, self.emin - 1) if style < 8 else max(self.exponent(), self.emin)
        )

    def bits_at(self, top: int) -> int:
        return self.precision

    def conversion_target(self, source: Numbers) -> tuple[int, int]:
        kept, unit = self.rounding_target()
        if source.lowest <= unit + kept.bit_length() <= source.emax + 1:
            return kept, unit
        return self.rng.significand(self.precision), source.exponent() + 1 - self.precision

    def in_source(self, source: Numbers, significand: int, unit: int, cut: int) -> int:
        return source.encode(significand, unit - cut)


class FixedNumbers(Numbers):
    """Fixed point counts as a float whose numbers are all subnormal."""

    fmt: FixedFormat

    def __init__(self, fmt: FixedFormat, rng: Rng, _: Operation) -> None:
        precision = max(fmt.bits - fmt.signed, 1)
        top = precision - 1 - (fmt.scale - 1).bit_length()
        super().__init__(fmt, rng, precision, top, top, True)
        self.specials += [0, 0, fmt.sign_bit, fmt.highest]

    def encode(self, significand: int, exponent: int) -> int:
        fmt, negative = self.fmt, significand < 0
        count = min(shifted(abs(significand) * fmt.scale, min(exponent, fmt.bits)), fmt.highest + negative)
        return fmt.from_count(-count if negative and fmt.signed else count)

    def _target_top(self, style: int) -> int:
        return self.rng.between(self.lowest - 2, self.emin)

    def bits_at(self, top: int) -> int:
        return top + 1 - self.lowest

    def in_source(self, source: Numbers, significand: int, unit: int, cut: int) -> int:
        guard = source.precision + self.fmt.scale.bit_length()  # the unit need not be a power of two
        return source.encode((significand << guard) // self.fmt.scale, -cut - guard)


_FAMILIES: dict[type[Format], Callable[[Any, Rng, Operation], Numbers]] = {
    FloatFormat: FloatNumbers,
    FixedFormat: FixedNumbers,
}


def numbers_of(fmt: Format, rng: Rng, operation: Operation) -> Numbers:
    """A family with no numbers of its own is drawn as bit patterns, which depend on its width alone."""
    if family := _FAMILIES.get(type(fmt)):
        return family(fmt, rng, operation)
    return FixedNumbers(FixedFormat(fmt.name, fmt.bits, signed=False), rng, operation)


def shifted(number: int, bits: int) -> int:
    return number << bits if bits >= 0 else number >> -bits
