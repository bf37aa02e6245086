"""The pinned cases of sums and dot products. See the package: this is frozen."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from floatfuzz.core.aggregates import element_of, from_parts
from floatfuzz.generators.pinned.numbers import Numbers, Rng, numbers_of
from floatoracle.formats import Format
from floatoracle.operations import Operation

_MOST_CASES, _FEWEST_CASES, _ELEMENTS = 4096, 32, 1 << 19
_LONG = (100, 127, 128, 129, 255, 256, 257, 300, 511, 513, 1000, 1025)
_VERY_LONG = (2049, 3000, 4096, 4097)
_PERIOD = 37  # a longer vector repeats its elements; no vector width divides it

Terms = list[list[int]]  # the elements of each vector


def vector_sample_size(lengths: Sequence[int]) -> int:
    """Long vectors take long, so there are fewer of them."""
    if not lengths:
        return _MOST_CASES
    return min(max(_ELEMENTS * len(lengths) // sum(lengths), _FEWEST_CASES), _MOST_CASES)


class VectorSample:
    """The cases of an operation with a vector among its operands."""

    def __init__(self, operation: Operation, formats: Sequence[Format], lengths: Sequence[int]) -> None:
        self._rng = rng = Rng(operation.name)
        self._aggregates = [fmt for fmt in formats if fmt.element]
        self._elements = [numbers_of(element_of(fmt), rng, operation) for fmt in self._aggregates]
        self._scalars = [numbers_of(fmt, rng, operation) for fmt in formats if not fmt.element]
        self._lengths = sorted(lengths)
        self._cases: list[tuple[int, ...]] = []

    def cases(self, start: int, stop: int) -> list[tuple[int, ...]]:
        self._cases += [self._draw() for _ in range(len(self._cases), stop)]
        return self._cases[start:stop]

    def _draw(self) -> tuple[int, ...]:
        rng, length = self._rng, self._length()
        terms = rng.pick(self._sum_styles())(length)
        vectors = [from_parts(fmt, None, own) for fmt, own in zip(self._aggregates, terms, strict=True)]
        return (*vectors, *map(self._addend, self._scalars))

    def _sum_styles(self) -> list[Callable[[int], Terms]]:
        styles = [self._one_hot, self._ones, self._integers, self._ordinary, self._ordinary]
        return [*styles, self._cancelling, self._one_binade, self._with_special]

    def _length(self) -> int:
        rng = self._rng
        if self._lengths:
            return rng.pick(self._lengths)
        if rng.one_in(12):
            return rng.pick(_VERY_LONG if rng.one_in(12) else _LONG)
        return rng.between(1, rng.pick((4, 9, 18, 34, 70)))

    def _addend(self, numbers: Numbers) -> int:
        style = self._rng.below(8)
        if style < 3:
            return numbers.encode(self._rng.between(-8, 8) if style else 0, 0)
        return numbers.any() if style == 3 else self._near(numbers, 0, 3)

    def _near(self, numbers: Numbers, top: int, spread: int) -> int:
        """A number up to `spread` binades below 2^top."""
        rng, bits = self._rng, numbers.precision
        return numbers.at(rng.sign() * rng.significand(bits), top - rng.below(spread + 1))

    def _each(self, length: int, draw: Callable[[Numbers], int]) -> Terms:
        periods = ([draw(numbers) for _ in range(min(length, _PERIOD))] for numbers in self._elements)
        return [(period * (length // _PERIOD + 1))[:length] for period in periods]

    def _position(self, length: int) -> int:
        """Mostly near the end, which vector code handles apart."""
        rng = self._rng
        return rng.below(length) if rng.one_in(2) else length - 1 - rng.below(min(length, 1 << rng.bits(2)))

    def _one_hot(self, length: int) -> Terms:
        terms, position = self._each(length, lambda numbers: numbers.encode(0, 0)), self._position(length)
        for elements, numbers in zip(terms, self._elements, strict=True):
            elements[position] = numbers.finite() if self._rng.one_in(2) else numbers.encode(1, 0)
        return terms

    def _ones(self, length: int) -> Terms:
        """Ones, perhaps after a term beside which a narrow accumulator loses them."""
        terms, first = self._each(length, lambda numbers: numbers.encode(1, 0)), self._elements[0]
        if not self._rng.one_in(3):
            terms[0][0] = first.at(1, self._rng.between(1, min(first.emax, 26)))
        return terms

    def _integers(self, length: int) -> Terms:
        return self._each(length, lambda numbers: numbers.encode(self._rng.between(-4, 4), 0))

    def _ordinary(self, length: int) -> Terms:
        return self._each(length, lambda numbers: self._near(numbers, 1, 4))

    def _cancelling(self, length: int) -> Terms:
        """Two large terms that cancel, among ordinary ones."""
        terms, one, other = self._ordinary(length), self._position(length), self._position(length)
        for index, (elements, numbers) in enumerate(zip(terms, self._elements, strict=True)):
            significand = self._rng.significand(numbers.precision)
            top = self._rng.between(0, min(numbers.emax, 14))
            elements[one] = numbers.at(significand, top)
            elements[other] = numbers.at(significand if index else -significand, top)
        return terms

    def _one_binade(self, length: int) -> Terms:
        """Elements of about one size, which may be at either end of the range."""
        tops = {numbers: numbers.exponent() for numbers in self._elements}
        return self._each(length, lambda numbers: self._near(numbers, tops[numbers], 3))

    def _with_special(self, length: int) -> Terms:
        terms = self._integers(length)
        for _ in range(self._rng.between(1, 2)):
            index = self._rng.below(len(terms))
            terms[index][self._position(length)] = self._rng.pick(self._elements[index].specials)
        return terms
