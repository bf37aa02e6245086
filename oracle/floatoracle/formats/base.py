"""What the reference, the generators, the judge and the shrinker ask of a format of any family."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from functools import cached_property
from itertools import combinations, product
from typing import Any, Literal, NamedTuple, TypeVar, cast

from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding
from floatoracle.values import Value, number

MAX_PRECISION = 16384
_MOST_SINGLE_BITS = 64  # that are cleared one at a time in a round of shrinking

# Where a format keeps its NaNs: under the top exponent, in the last code, in place of -0, or nowhere.
NanCode = Literal["ieee", "all-ones", "negative-zero", "none"]
Overflow = Literal["saturate", "wrap"]
# What an operand that is not canonical means: nothing certain, the same as another, or no number at all.
NonCanonical = Literal["unspecified", "legal", "illegal"]
Array = Any  # of NumPy, which the reference does not import: uint64, or Python integers above 64 bits
Elementwise = Any  # an integer, or an `Array` of them
Derived = TypeVar("Derived")


def derived(compute: Callable[[Any], Derived]) -> Derived:
    """`cached_property`, typed as a plain attribute, so that it can stand for one of `Format`."""
    return cast(Derived, cached_property(compute))


class Classes(NamedTuple):
    """An array of bit patterns, their magnitudes, and a mask for each class."""

    bits: Array
    magnitude: Array  # in the order of the values, and one apart for neighbours in a binade
    negative: Array
    zero: Array
    subnormal: Array
    infinite: Array
    nan: Array  # or an encoding that x87 does not support


class Format(ABC):
    """A format of any family. A family is a frozen dataclass that defines `decode`, `round` and `ulp`.

    The other methods suit a sign bit above a magnitude that counts finite numbers upward from zero.
    """

    name: str
    family: str
    bits: int
    signed: bool  # the top bit is then set in every negative number
    precision: int  # the most significant bits that a number has

    radix: int = 2
    scale: int = 1  # any number times this is whole; 1 in a binary float, which has its own `rounding_depth`
    decimal_places: int | None = None  # that show any number exactly; None shows it in hex
    is_integer: bool = False
    zero: bool = True
    negative_zero: bool = False
    infinity: bool = False
    nan: NanCode = "none"
    quiet_bit: int = 0  # tells a quiet NaN from a signalling one; 0 where all NaNs are quiet
    subnormals: bool = False
    underflows: bool = False  # it has a least normal number, and a profile may flush what is below
    unbounded: bool = False  # it has no exponent limit
    all_canonical: bool = True
    non_canonical: NonCanonical = "unspecified"
    has_cohorts: bool = False  # it is a decimal float, in which 1.0 and 1.00 differ
    stored_leading_bit: bool = False  # as x87 has, whose rules then apply
    follows_p3109: bool = False
    element: Format | None = None  # of a vector or a block
    length: int | None = None  # how many elements it has, if that is fixed
    scale_format: Format | None = None  # of a block
    # Limits that spare `parse` the digits that cannot matter.
    finest_decimal: int | None = None  # every rounding boundary is a multiple of 10^this
    overflow_exponent: int | None = None  # all numbers from 2^this up round alike
    wrap_exponent: int | None = None  # all multiples of 10^this round alike

    def __str__(self) -> str:
        return self.name

    @property
    def is_decimal(self) -> bool:
        """Whether its numbers have decimal fractions."""
        return self.radix == 10 and not self.is_integer

    @abstractmethod
    def decode(self, bits: int) -> Value:
        """The exact value of a bit pattern."""

    @abstractmethod
    def round(self, value: Value, rounding: Rounding, profile: Profile, source: Format) -> tuple[int, int]:
        """The bits and the status for any exact value, by `round_to_units`. `source` is the operands'."""

    @abstractmethod
    def ulp(self, value: Value) -> Value:
        """The gap between the numbers around a finite value, or above it in magnitude if it is one."""

    def nearest(self, value: Value) -> tuple[int, int]:
        return self.round(value, Rounding.NEAREST_EVEN, Profile(), self)

    def rounding_depth(self, top: int) -> int:
        """About how many bits below 2^top a value times `scale` has to be known, to be rounded."""
        return self.precision + abs(top)

    def open_settings(self, rounding: Rounding, profile: Profile, source: Format) -> list[str]:
        """The settings of a profile that can change what `round` gives, tininess aside."""
        return []

    def under_precision_control(self, precision: int) -> Format:
        return self

    def with_suffix(self, suffix: str) -> Format | None:
        """The variant that a name such as `binary32-nosub` stands for, if there is one."""
        return None

    def parameters(self) -> dict[str, Any]:
        return asdict(cast(Any, self))

    def derived_fields(self) -> list[str]:
        """The attributes that an adapter is told, beside the parameters."""
        return ["bits", "precision", "sign_bit", "family"]

    def bit_fields(self) -> list[tuple[str, int]]:
        """The name and the width of each field, from the top bit down."""
        return [("sign", self.signed), ("magnitude", self.bits - self.signed)]

    # Signs, order and classes

    @cached_property
    def sign_bit(self) -> int:
        return 1 << self.bits - 1 if self.signed else 0

    def sign_of(self, bits: Elementwise) -> Elementwise:
        return (bits & self.sign_bit) >> (self.bits - 1)

    def magnitude(self, bits: Elementwise) -> Elementwise:
        return bits & ((1 << (self.bits - self.signed)) - 1)

    def negate(self, bits: int) -> int:
        return bits ^ self.sign_bit

    def copy_with_sign(self, bits: int, negative: bool, profile: Profile) -> tuple[int, int] | None:
        """The bits and the status, where a change of sign needs no rounding."""
        return None

    def ordinal(self, bits: int) -> int:
        """A signed count of steps from zero, so that neighbours differ by one. Both zeros are 0."""
        return int(self.magnitude(bits) * (1 - 2 * self.sign_of(bits)))

    @cached_property
    def index_bits(self) -> int:
        return self.bits - self.stored_leading_bit

    @cached_property
    def zero_index(self) -> int:
        """The index of +0, or of the least number where there is no sign."""
        return 1 << (self.index_bits - 1) if self.signed else 0

    def to_index(self, bits: Elementwise, /) -> Elementwise:
        """A pattern's position among all, in the order of the values: -0 before +0, and NaNs outermost."""
        # A positive code gains the top bit. A negative one is complemented, which reverses the order.
        return self.to_code(bits) ^ (self.zero_index - self.sign_of(bits))

    def from_index(self, index: Elementwise, /) -> Elementwise:
        negative = ((index & self.zero_index) ^ self.zero_index) >> (self.index_bits - 1)
        return self.stored_code(index ^ (self.zero_index - negative)) | negative * self.sign_bit

    def to_code(self, bits: Elementwise) -> Elementwise:
        """A pattern's *code*, which counts the magnitudes upward with no gap."""
        return self.magnitude(bits)

    def stored_code(self, code: Elementwise) -> Elementwise:
        return code

    def extremes(self) -> tuple[int, int]:
        """The lowest and the highest value, which may be infinite."""
        return self.from_index(0), self.from_index((1 << self.index_bits) - 1)

    def is_canonical(self, bits: int) -> bool:
        return True

    def is_subnormal(self, value: Value) -> bool:
        return False

    def classify(self, bits: Array) -> Classes:
        magnitude, never = self.magnitude(bits), bits != bits
        return Classes(bits, magnitude, bits & self.sign_bit != 0, magnitude == 0, never, never, never)

    # Special values

    def core_values(self) -> list[int]:
        """The few values of which every combination is tried."""
        least, one, (lowest, highest) = self.decode(1), number(False, 1), self.extremes()
        rounded = [self.nearest(value.with_sign(sign)) for value in (least, one) for sign in (False, True)]
        return distinct([0, *(bits for bits, status in rounded if not status), highest, lowest])

    def special_values(self, to: Format) -> list[int]:
        """The core, and the neighbours of what is special in this format or in the result's."""
        marks = [number(False, numerator, -1) for numerator in (1, 2, 3, 4, 5, 6, 20)]
        marks += [number(False, 1, sign * self.precision + offset) for sign in (1, -1) for offset in (-1, 0)]
        return distinct(self.core_values() + self._values_near(marks + self.thresholds() + to.thresholds()))

    def _values_near(self, marks: list[Value]) -> list[int]:
        nearest = (self.nearest(mark)[0] for mark in marks)
        both_signs = (signed for bits in nearest for signed in (bits, self.negate(bits)))
        return [(bits + step) % (1 << self.bits) for bits in both_signs for step in range(-2, 3)]

    def thresholds(self) -> list[Value]:
        """The extremes, and any midpoints beside them at which overflow and underflow begin."""
        return [self.decode(1), self.decode(self.extremes()[1])]

    # Simplicity: a number is simpler with fewer ones in its significand, and then with a smaller exponent.

    def significands(self, bits: Array) -> Array:
        """A one for each nonzero digit of a significand, in its radix."""
        return self.magnitude(bits)

    def exponent_sizes(self, bits: Array) -> Sequence[int]:
        return [int(magnitude).bit_length() for magnitude in self.magnitude(bits)]

    def simpler(self, bits: int) -> Iterator[int]:
        """Bit patterns a step away, most of which are simpler."""
        size = self.magnitude(bits)
        for smaller in (
            *with_fewer_ones(size, self.bits),
            size >> 1,
            size >> 2,
            size >> 8,
            size % self.scale,
        ):
            yield self.negate(smaller) if bits & self.sign_bit else smaller
        yield size

    def simpler_together(self, operands: Sequence[int]) -> Iterator[tuple[int, ...]]:
        """Changes to several operands at once that keep their relation."""
        yield tuple(map(self.negate, operands))


def distinct(values: list[int]) -> list[int]:
    return list(dict.fromkeys(values))


def with_fewer_ones(bits: int, width: int) -> Iterator[int]:
    ones = [place for place in range(width) if bits >> place & 1]
    for place in ones[:: len(ones) // _MOST_SINGLE_BITS + 1]:
        below = (2 << place) - 1
        yield from (bits ^ 1 << place, bits & ~below, bits & ~((1 << width) - 1 ^ below >> 1))
        yield bits & ~below | 1 << place  # one sticky bit for all that follows
        yield (
            bits & ~((1 << width) - 1) | (bits & (1 << width) - 1) + (1 << place) & (1 << width) - 1
        )  # a run carries


def nonzero_digits(counts: Array, digits: int) -> Array:
    """A one bit for each nonzero decimal digit of a count."""
    mask = counts & 0
    for _ in range(digits):
        mask, counts = mask << 1 | (counts % 10 != 0), counts // 10
    return mask


def with_fewer_digits(count: int) -> Iterator[int]:
    """`with_fewer_ones`, in decimal. A digit may also become a 1 or a 5."""
    units = [10**place for place in range(count.bit_length() // 3 + 1)]
    units = [unit for unit in units if count // unit % 10]
    for unit in units[:: len(units) // _MOST_SINGLE_BITS + 1]:
        without, head = count - count // unit % 10 * unit, count - count % (10 * unit)
        yield from (without, without + unit, without + 5 * unit, count % unit)
        yield from (head, head + unit, head + 10 * unit)  # cut off, with a sticky digit, and rounded up


def changes_in_step(
    operands: Sequence[int],
    sign_bit: int,
    exponent_of: Callable[[int], int],
    scaled: Callable[[int, int], int | None],
) -> Iterator[tuple[int, ...]]:
    """A float's operands with several signs changed at once, or with exponents moved in step or opposed."""
    for size in range(2, len(operands) + 1):
        for places in combinations(range(len(operands)), size):
            yield tuple(bits ^ sign_bit * (place in places) for place, bits in enumerate(operands))
    steps = {step for bits in operands for step in shrinking_steps(exponent_of(bits))}
    for step, ways in product(sorted(steps), product((-1, 0, 1), repeat=len(operands))):
        if sum(map(abs, ways)) > 1:
            pairs = zip(operands, ways, strict=True)
            moved = [scaled(bits, way * step) if way else bits for bits, way in pairs]
            if None not in moved:
                yield tuple(bits for bits in moved if bits is not None)


def shrinking_steps(distance: int) -> list[int]:
    """All the way, half of it, a quarter, ... and a step or two, each also with its parity changed."""
    sizes = {abs(distance) >> shift for shift in range(abs(distance).bit_length())} | {min(abs(distance), 2)}
    return [
        each if distance > 0 else -each for size in sorted(sizes) for each in (size, size - 1) if each > 0
    ]
