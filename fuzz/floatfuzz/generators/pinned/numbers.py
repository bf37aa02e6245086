"""Random significands, exponents and bit patterns for the pinned sample. See the package: this is frozen."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from random import Random
from typing import TypeVar

from floatoracle.codec import from_code, from_count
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


class Numbers:
    """Draws numbers of one format. Fixed point counts as a float whose numbers are all subnormal."""

    def __init__(self, fmt: Format, rng: Rng, operation: Operation) -> None:
        self.fmt, self.rng, self.is_float = fmt, rng, isinstance(fmt, FloatFormat)
        self.has_ends = fmt.family != "precision"
        if isinstance(fmt, FixedFormat):
            self.precision = max(fmt.bits - fmt.signed, 1)
            self.emin = self.emax = self.precision - 1 - (fmt.scale - 1).bit_length()
        elif self.has_ends:
            self.precision, self.emin, self.emax = fmt.precision, fmt.emin, fmt.emax
        else:
            self.precision, self.emax = fmt.precision, 8 if operation.elementary else fmt.precision + 100
            self.emin = -fmt.precision - 100
        if operation.is_text and self.is_float and self.emax > _TEXT_EXPONENT:
            self.emin, self.emax, self.has_ends = max(self.emin, -1000), 1000, False
        self.lowest = self.emin - self.precision + 1  # the exponent of the least number
        self.specials = self._specials()

    def encode(self, significand: int, exponent: int) -> int:
        """The bits of `significand × 2^exponent`, truncated, or of the largest number if it is beyond."""
        fmt, negative, magnitude = self.fmt, significand < 0, abs(significand)
        if isinstance(fmt, FixedFormat):
            count = min(shifted(magnitude * fmt.scale, min(exponent, fmt.bits)), fmt.highest + negative)
            return from_count(fmt, -count if negative and fmt.signed else count)
        top = max(exponent + magnitude.bit_length() - 1, fmt.emin) if magnitude else fmt.emin
        # The leading bit of a normal number adds the one that the exponent field lacks here.
        field = (top + fmt.bias - 1) << fmt.fraction_bits
        code = field + (magnitude and shifted(magnitude, exponent - top + fmt.fraction_bits))
        return from_code(fmt, negative, min(max(code, 0), fmt.max_code))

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
        elif style == 2 and self.is_float:
            top = self.emin - 1
        elif style == 3:
            top = self.lowest - 1
        elif style < 8 or not self.is_float:
            top = rng.between(self.lowest - 2, self.emin - self.is_float)
        else:
            top = max(self.exponent(), self.emin)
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

    def _specials(self) -> list[int]:
        ones = (1 << self.precision) - 1
        finite = [(1, 0), (1, 1), (1, -1), (3, 0), (3, 1), (ones, -1)]
        if self.has_ends:
            finite += [(1, self.lowest), (1, self.emin), (ones, self.emin - 1), (ones, self.emax)]
        specials = [self.at(sign * significand, top) for significand, top in finite for sign in (1, -1)]
        if isinstance(fmt := self.fmt, FixedFormat):
            return [*specials, 0, 0, fmt.sign_bit, fmt.highest]
        codes = [0, 0]
        if fmt.infinity:
            codes += [fmt.max_code + 1] * 2
        if fmt.nan == "ieee":
            codes += [fmt.max_code + 2, fmt.max_code + 1 + fmt.quiet_bit, fmt.last_code]
        elif fmt.nan == "all-ones":
            codes.append(fmt.last_code)
        elif fmt.nan == "negative-zero":
            specials.append(fmt.sign_bit)
        return specials + [from_code(fmt, negative, code) for code in codes for negative in (False, True)]


def shifted(number: int, bits: int) -> int:
    return number << bits if bits >= 0 else number >> -bits
