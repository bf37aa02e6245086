"""The pinned cases of conversions to and from block formats. See the package: this is frozen."""

from __future__ import annotations

from floatfuzz.core.aggregates import from_parts
from floatfuzz.generators.pinned.numbers import Rng, numbers_of
from floatoracle.formats import BlockFormat, Format, VectorFormat, as_block, as_float
from floatoracle.operations import Operation

_FILLED = (0, 0, 1, 1, 2, 3, 6, 24)  # how many elements are drawn beside the first; the rest are zeros


class BlockSample:
    """Blocks to decode, or vectors with their largest magnitude at a step of the scale and others at ties."""

    def __init__(self, operation: Operation, fmt: Format, to: Format) -> None:
        self._rng = Rng(operation.name)
        self._block: BlockFormat = as_block(to if to.scale_format else fmt)
        self._numbers = numbers_of(fmt if to.scale_format else to, self._rng, operation)
        self._draw = self._vector if to.scale_format else self._codes
        self._cases: list[tuple[int]] = []

    def cases(self, start: int, stop: int) -> list[tuple[int]]:
        self._cases += [(self._draw(),) for _ in range(len(self._cases), stop)]
        return self._cases[start:stop]

    def _scale_code(self, last: int) -> int:
        """One time in four it is at an end of the range."""
        rng = self._rng
        return rng.pick((0, 0, 1, 2, last - 2, last - 1, last)) if rng.one_in(4) else rng.below(last + 1)

    def _codes(self) -> int:
        rng, block = self._rng, self._block
        codes = [0] * block.length
        for _ in range(1 + rng.pick(_FILLED)):
            codes[rng.below(block.length)] = rng.bits(block.element.bits)
        return from_parts(block, self._scale_code(block.scale_format.last_code), codes)

    def _vector(self) -> int:
        rng, block, fmt = self._rng, self._block, self._numbers.fmt
        scale, elements = self._scale(), [0] * block.length
        top = self._top(*scale)
        for _ in range(rng.pick(_FILLED)):
            elements[rng.below(block.length)] = self._signed(min(self._beside_tie(*scale), top))
        elements[rng.below(block.length)] = self._signed(top)
        if rng.one_in(12):
            elements = elements if rng.bits(2) else [0] * block.length
            elements[rng.below(block.length)] = rng.pick(self._numbers.specials)
        return from_parts(VectorFormat(fmt, block.length), None, elements)

    def _scale(self) -> tuple[int, int]:
        """A significand and an exponent: mostly of a scale that the vector's format reaches."""
        rng, numbers, fmt = self._rng, self._numbers, self._block.scale_format
        scale, emax = fmt.decode(max(self._scale_code(fmt.max_code), fmt.least_code)), self._block.largest.top
        if rng.one_in(8) or not numbers.lowest <= scale.top + emax <= numbers.emax:
            return 1, numbers.exponent() - emax
        return scale.numerator, scale.exponent

    def _top(self, significand: int, exponent: int) -> int:
        rng, largest = self._rng, self._block.largest
        width = self._block.fraction_bits + 2
        style = rng.below(6)
        if style == 0:
            factor, unit = 1, largest.top
        elif style < 3:
            factor, unit = largest.numerator, largest.exponent
        elif style == 3:  # the midpoint below a power of two
            factor, unit = (1 << width) - 1, largest.top + 1 - width
        elif style == 4:  # the largest element, under the midpoint of two scales with significands
            factor, unit = largest.numerator * (2 * significand + 1), largest.exponent - 1
            significand = 1
        else:
            factor, unit = rng.dense(24), largest.top - 23
        return self._stepped(self._numbers.encode(significand * factor, exponent + unit))

    def _beside_tie(self, significand: int, exponent: int) -> int:
        rng, element = self._rng, self._block.element
        below = element.decode(rng.below(self._block.largest_code + 1))
        unit = element.ulp(below).top
        halves = 2 * below.numerator + (rng.bits(2) != 0)  # a numerator counts ulps
        return self._stepped(self._numbers.encode(significand * halves, exponent + unit - 1 + rng.one_in(4)))

    def _stepped(self, bits: int) -> int:
        rng, fmt = self._rng, as_float(self._numbers.fmt)
        step = rng.pick((0, 0, 0, 0, 1, -1, 1, -1)) if rng.bits(2) else rng.offset(fmt.fraction_bits)
        return min(max(bits + step, 0), fmt.max_code)

    def _signed(self, bits: int) -> int:
        return as_float(self._numbers.fmt).from_code(self._rng.one_in(3), bits)
