"""Simpler cases to try in place of a failing one that has vectors or a block.

A *term* is what all the vectors hold at one index, so a dot product loses its elements in pairs. Where the
length is fixed, a term becomes zero and stays.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain, product

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.aggregates import element_of, length_of
from floatfuzz.core.batch import (
    Column,
    Indices,
    operand_at,
    to_column,
    to_operands,
    vector_column,
    vector_elements,
)
from floatfuzz.core.check import Check
from floatoracle.formats import Format
from floatoracle.formats.base import shrinking_steps
from floatoracle.formats.vector import HEADER_BITS, HEADER_MASK, MAX_LENGTH
from floatoracle.operations import NUMBER, Operand
from floatoracle.values import FINITE, number

Operands = tuple[Operand, ...]
_MOST_TERMS = 32  # that are removed or simplified one by one
_MOST_DISTINCT = 512  # values of a vector that are all changed at once
_ELEMENTS = 1 << 16  # in the cases of one kind and size; a long vector is cut into fewer pieces
_SHORT_LENGTHS = range(1, 10)


class Terms:
    """A case, with the elements of its vectors as arrays. Its methods yield cases that may be simpler."""

    def __init__(self, check: Check, operands: Sequence[Operand]) -> None:
        self._check, self._operands = check, tuple(map(int, operands))
        self._formats = [fmt for fmt in check.operand_formats if fmt]
        aggregates = [fmt for fmt in self._formats if fmt.element]
        self._elements = list(map(element_of, aggregates))
        self.length = length_of(aggregates[0], self._operands[0])
        self._arrays = [
            vector_elements(element_of(fmt), to_column(fmt, [bits]))[0, : self.length]
            for fmt, bits in zip(aggregates, self._operands, strict=False)
        ]
        self._is_nonzero = np.any([_rows(array).any(axis=1) for array in self._arrays], axis=0)
        self._nonzero = np.flatnonzero(self._is_nonzero)
        self._pieces = min(max(_ELEMENTS // self.length, 2), _MOST_TERMS)

    def shorter(self) -> Iterator[Operands]:
        """With a few terms, or about a power of two of them. The shortest come first."""
        powers = [1 << power for power in range(self.length.bit_length())]
        lengths = {*_SHORT_LENGTHS, len(self._nonzero), *powers, *(power + 1 for power in powers)}
        for length in sorted(lengths.union(self._check.lengths[:_MOST_TERMS])):
            yield from self.trimmed(self.length - length)

    def trimmed(self, dropped: int) -> Iterator[Operands]:
        """With so many terms fewer, if the check allows that length."""
        length, allowed = self.length - dropped, self._check.lengths
        if 0 < length < self.length and not self._formats[0].length and (not allowed or length in allowed):
            for kept in self._selections(length):
                yield self._case([array[kept] for array in self._arrays])

    def sparser(self) -> Iterator[Operands]:
        """With zeros for some terms, the most first; and with the nonzero terms moved to the front."""
        nonzero, count = self._nonzero, len(self._nonzero)
        most_pieces = count if count <= _MOST_TERMS else max(self._pieces, 8)
        counts = sorted({min(1 << power, most_pieces) for power in range(1, 6)} - {0})
        cuts = [np.array_split(nonzero, pieces) for pieces in counts]
        for kept in (nonzero[-1:], nonzero[:1], *chain.from_iterable(reversed(cuts))):
            yield self._case(self._with_zeros_at(np.setdiff1d(nonzero, kept, assume_unique=True)))
        for piece in (nonzero, *chain.from_iterable(cuts)):
            yield self._case(self._with_zeros_at(piece))
        for fewer in (1 << power for power in reversed(range(count.bit_length() - 1))):
            yield from (self._case(self._with_zeros_at(end)) for end in (nonzero[:fewer], nonzero[-fewer:]))
        order = np.argsort(~self._is_nonzero, kind="stable")
        yield self._case([array[order] for array in self._arrays])

    def folded(self) -> Iterator[Operands]:
        """With the first terms replaced by their sum, as 256 ones are by 256."""
        check, to, count = self._check, self._check.result_format, len(self._nonzero)
        if not to or to.element or self._formats[0].length:
            return
        for folded in sorted({count - 1, count - 2, count - 3, count // 2, 2}, reverse=True):
            if 0 < folded < count:
                last = int(self._nonzero[folded - 1])
                head = self._case([array[: last + 1] for array in self._arrays])
                total = int(check.operation(head, check.context).result)
                arrays = self._with_zeros_at(self._nonzero[:folded])
                if len(self._operands) > len(arrays):  # the addend takes the sum
                    yield (*self._case(arrays)[: len(arrays)], total, *self._operands[len(arrays) + 1 :])
                    continue
                values = [to.decode(total), *[number(False, 1)] * (len(arrays) - 1)]
                term = [fmt.nearest(value)[0] for fmt, value in zip(self._elements, values, strict=True)]
                yield self._case(self._with_term(arrays, np.array([last]), term))

    def alike(self) -> Iterator[Operands]:
        """With all of a vector's nonzero elements changed in one way."""
        for index, fmt in enumerate(self._elements):
            one = fmt.nearest(number(False, 1))[0]
            changes: list[Callable[[int], int]] = [partial(_constant, one), fmt.magnitude]
            changes += [partial(_shortened, fmt, bits) for bits in (1, 2, 4, 8) if bits < fmt.precision]
            for change in changes:
                if (changed := _mapped(fmt, self._arrays[index], change)) is not None:
                    yield self._case([*self._arrays[:index], changed, *self._arrays[index + 1 :]])

    def simpler_term(self, rank: int) -> Iterator[Operands]:
        """With one of the distinct nonzero terms simplified, wherever it stands."""
        if not len(positions := self._positions_of_distinct(rank)):
            return
        term = [_number_at(array, int(positions[0])) for array in self._arrays]
        others = [
            (*term[:index], other, *term[index + 1 :])
            for index, fmt in enumerate(self._elements)
            for other in (0, *fmt.simpler(term[index]))
        ]
        if len(term) > 1 and len(set(self._elements)) == 1:
            others += self._elements[0].simpler_together(term)
        for other in dict.fromkeys(others):
            yield self._case(self._with_term(self._arrays, positions, other))

    def simpler_scalars(self) -> Iterator[Operands]:
        """With a simpler scale, addend or random bits."""
        operands = self._operands
        for index, (fmt, bits) in enumerate(zip(self._formats, operands, strict=True)):
            if scale := fmt.scale_format:
                others = [
                    bits >> HEADER_BITS << HEADER_BITS | code for code in scale.simpler(bits & HEADER_MASK)
                ]
            else:
                others = [] if fmt.element else [0, *fmt.simpler(bits)]
            yield from ((*operands[:index], other, *operands[index + 1 :]) for other in others)

    def rescaled(self) -> Iterator[Operands]:
        """With whole operands multiplied by one power of two, or by its reciprocal, to bring them near 1."""
        if not 0 < len(self._nonzero) <= _MOST_TERMS or self._formats[0].scale_format:
            return
        count = len(self._arrays)
        leading = [_number_at(array, int(self._nonzero[0])) for array in self._arrays]
        values = [fmt.decode(bits) for fmt, bits in zip(self._elements, leading, strict=True)]
        steps = {step for value in values if value.kind is FINITE for step in shrinking_steps(value.top)}
        has_addend = NUMBER in self._check.operation.operands
        for step, ways in product(sorted(steps, key=abs, reverse=True), product((-1, 0, 1), repeat=count)):
            triples = zip(self._elements, self._arrays, ways, strict=True)
            arrays = [_mapped(fmt, array, partial(_scaled, fmt, way * step)) for fmt, array, way in triples]
            case = list(self._case([array for array in arrays if array is not None]))
            if has_addend:
                case[count] = _scaled(self._formats[count], sum(ways) * step, int(case[count]))
            yield tuple(case)

    def _selections(self, length: int) -> Iterator[Indices]:
        """Ways to keep so many terms: a stretch, all but a stretch, or all but some zeros."""
        every, dropped = np.arange(self.length), self.length - length
        step = max(min(length, dropped), self.length // self._pieces)
        if length <= dropped:
            yield from (every[start : start + length] for start in (*range(0, dropped, step), dropped))
            yield np.delete(every, slice(1, 1 + dropped))
        else:
            yield from (np.delete(every, slice(at, at + dropped)) for at in (*range(0, length, step), length))
        if len(zeros := np.flatnonzero(~self._is_nonzero)) >= dropped:
            yield from (np.delete(every, some) for some in (zeros[:dropped], zeros[-dropped:]))

    def _positions_of_distinct(self, rank: int) -> Indices:
        positions = remaining = self._nonzero
        for _ in range(rank + 1):
            if not len(remaining):
                return remaining
            rows = (_rows(array[remaining]) for array in self._arrays)
            is_same = np.all([(row == row[0]).all(axis=1) for row in rows], axis=0)
            positions, remaining = remaining[is_same], remaining[~is_same]
        return positions

    def _with_zeros_at(self, positions: Indices) -> list[Column]:
        return self._with_term(self._arrays, positions, [0] * len(self._arrays))

    def _with_term(self, arrays: Sequence[Column], positions: Indices, term: Sequence[int]) -> list[Column]:
        changed = [array.copy() for array in arrays]
        for array, fmt, bits in zip(changed, self._elements, term, strict=True):
            array[positions] = to_column(fmt, [bits])[0]
        return changed

    def _case(self, arrays: Sequence[Column]) -> Operands:
        """This case with other elements."""
        vectors = []
        for fmt, bits, array in zip(self._formats, self._operands, arrays, strict=False):
            scales = np.array([bits & HEADER_MASK]) if fmt.scale_format else None
            vectors.append(operand_at(vector_column(element_of(fmt), array[None], scales), 0))
        return (*vectors, *self._operands[len(vectors) :])


# Each is tried until it fails to simplify the case, and then the next.
STEPS: list[Callable[[Terms], Iterator[Operands]]] = [
    Terms.shorter,
    Terms.sparser,
    Terms.folded,
    Terms.shorter,
    *(partial(Terms.trimmed, dropped=1 << power) for power in reversed(range(MAX_LENGTH.bit_length() - 1))),
    Terms.alike,
    Terms.simpler_scalars,
    Terms.rescaled,
    *(partial(Terms.simpler_term, rank=rank) for rank in range(_MOST_TERMS)),
]


def _rows(array: Column) -> NDArray[np.generic]:
    """A row of words for each element, however wide it is."""
    return array if array.ndim == 2 else array[:, None]


def _number_at(array: Column, index: int) -> int:
    return int(operand_at(array, index))


def _mapped(fmt: Format, array: Column, change: Callable[[int], int]) -> Column | None:
    """The elements with each nonzero one changed; None if they have too many distinct values."""
    distinct, inverse = np.unique(array, axis=0, return_inverse=True)
    if len(distinct) > _MOST_DISTINCT:
        return None
    changed = to_column(fmt, [bits and change(bits) for bits in to_operands(distinct)])
    return np.asarray(changed[inverse.reshape(-1)])


def _constant(constant: int, _: int) -> int:
    return constant


def _shortened(fmt: Format, kept: int, bits: int) -> int:
    """The number with only so many leading bits."""
    if (value := fmt.decode(bits)).kind is not FINITE or fmt.radix != 2:
        return bits
    cut = max(value.numerator.bit_length() - kept, 0)
    return fmt.nearest(value._replace(numerator=value.numerator >> cut << cut))[0]


def _scaled(fmt: Format, binades: int, bits: int) -> int:
    if (value := fmt.decode(bits)).kind is not FINITE:
        return bits
    return fmt.nearest(value._replace(exponent=value.exponent + binades))[0]
