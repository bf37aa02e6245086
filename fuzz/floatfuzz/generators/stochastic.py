"""The cases of stochastic rounding: the usual numbers, and random bits aimed at the threshold."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np

from floatfuzz.core.batch import Column, select_rows, to_column, to_operands
from floatfuzz.core.check import Check
from floatfuzz.generators.rng import key_of
from floatoracle.formats import Format, as_float
from floatoracle.kernels.stochastic import StochasticKernel, has_stochastic_kernel
from floatoracle.rounding import Rounding
from floatoracle.stochastic import POSITION_ROUNDINGS, complement_mask, position

# Cases are made in blocks, so that each is a function of its number. Blocks double from the first size on.
_FIRST_BLOCK, _SLOW_BLOCK, _FAST_BLOCK = 64, 1 << 10, 1 << 15
_NAN_SHARE = 16  # one case in so many gets a NaN or an infinity as an operand
_WIDEST_SOLVED = 53  # bits of precision, for the compiled solvers
# How far random bits lie from the least that round away. The other turns go to the ends and to any bits.
_OFFSETS = np.array([-1, -1, -1, -1, 0, 0, 0, 0, -2, 1]).astype(np.uint64)
_ALL_ZEROS, _ALL_ONES, _TURNS = 10, 11, 16


class PlainCases(Protocol):
    """The generator of a check that does not round stochastically."""

    def sample(self, start: int, stop: int) -> list[Column]: ...

    def enumerate(self, start: int, stop: int) -> list[Column]: ...

    def in_domain(self, columns: list[Column]) -> list[Column]: ...

    def warm_up(self) -> None: ...


class StochasticCases:
    """Half are solved for the result's format, and half for that format with the random bits appended.

    The second half puts the exact value on and beside the ties that tell the three variants apart.
    """

    def __init__(self, check: Check, key: int, generator: Callable[[Check], PlainCases]) -> None:
        self._check, self._key = check, key
        plain = replace(check, context=replace(check.context, rounding=Rounding.NEAREST_EVEN))
        self._sources = [generator(plain)]
        if finer := _finer_format(check):
            self._sources.append(generator(replace(plain, context=replace(plain.context, to=finer))))
        is_fast = has_stochastic_kernel(check.operation, check.context)
        self._largest_block = _FAST_BLOCK if is_fast else _SLOW_BLOCK
        self._nans = [_nans_and_infinities(fmt) for fmt in check.number_formats]
        self._latest: tuple[int, list[Column]] = -1, []

    def sample(self, start: int, stop: int) -> list[Column]:
        pieces: list[list[Column]] = []
        while start < stop or not pieces:
            size = min(max((1 << start.bit_length()) >> 1, _FIRST_BLOCK), self._largest_block)
            first = start - start % size
            if self._latest[0] != first:
                self._latest = first, self._block(first, size)
            pieces.append(select_rows(self._latest[1], slice(start - first, stop - first)))
            start = first + size
        return [np.concatenate(parts) for parts in zip(*pieces, strict=True)]

    def enumerate(self, start: int, stop: int) -> list[Column]:
        """Every case in turn, with the random bits changing fastest."""
        bits = self._check.context.rounding.random_bits
        numbers = self._sources[0].enumerate(start >> bits, ((stop - 1) >> bits) + 1)
        cases = np.arange(start, stop, dtype=np.uint64)
        return [*select_rows(numbers, (cases >> bits) - (start >> bits)), cases & ((1 << bits) - 1)]

    def warm_up(self) -> None:
        for source in self._sources:
            source.warm_up()

    def _block(self, first: int, size: int) -> list[Column]:
        dice, parts = np.random.default_rng(key_of(self._key, first) % (1 << 64)), len(self._sources)
        drawn = [source.sample(first // parts, (first + size) // parts) for source in self._sources]
        numbers = [np.concatenate(pieces) for pieces in zip(*drawn, strict=True)]
        numbers = select_rows(numbers, dice.permutation(size))
        for column, nans in zip(numbers, self._nans, strict=True):
            if len(nans):
                count = size // (_NAN_SHARE * len(numbers))
                column[dice.integers(size, size=count)] = nans[dice.integers(len(nans), size=count)]
        return with_random_bits(self._check, self._sources[0].in_domain(numbers), dice)


def with_random_bits(check: Check, numbers: Sequence[Column], dice: np.random.Generator) -> list[Column]:
    """The numbers, and random bits for them if the check takes any."""
    if not (bits := check.context.rounding.random_bits):
        return list(numbers)
    count, ones = len(numbers[0]), np.uint64((1 << bits) - 1)
    turns = dice.integers(_TURNS, size=count)
    aimed = _OFFSETS[turns % len(_OFFSETS)] - positions(check, numbers)  # modulo 2^64, and so modulo 2^bits
    random = np.select(
        [turns < len(_OFFSETS), turns == _ALL_ZEROS, turns == _ALL_ONES],
        [aimed, np.uint64(0), ones],
        dice.integers(1 << 64, size=count, dtype=np.uint64),
    )
    return [*numbers, (random & ones) ^ np.uint64(complement_mask(check.context))]


def positions(check: Check, numbers: Sequence[Column]) -> Column:
    """Where each exact result lies between its neighbours, in the units and by the rule of the variant."""
    operation, context, rounding = check.operation, check.context, check.context.rounding
    if has_stochastic_kernel(operation, context):
        return StochasticKernel(operation, context).positions(numbers).view(np.uint64)
    terms = context, rounding.random_bits, POSITION_ROUNDINGS[rounding.variant]
    cases = zip(*map(to_operands, numbers), strict=True)
    return np.array([position(operation.row, case, *terms) % (1 << 64) for case in cases], np.uint64)


def _finer_format(check: Check) -> Format | None:
    """The result's format with a bit more for each random bit, where solving for that is worth while."""
    context, bits = check.context, check.context.rounding.random_bits
    if not (bits and check.operation.rounds_to_format and context.to.underflows):
        return None
    precision = context.to.precision + bits
    if precision > max(_WIDEST_SOLVED, context.format.precision):
        return None
    return replace(as_float(context.to), name=f"{context.to} with {bits} more bits", precision=precision)


def _nans_and_infinities(fmt: Format) -> Column:
    """Under the top exponent, with each sign: no fraction, and every run of ones, up to 64 bits from an end.

    Adding random bits to a NaN's pattern carries along just such a run.
    """
    if fmt.nan != "ieee":
        return to_column(fmt, [])
    fields = as_float(fmt)
    width = fields.fraction_bits
    edges = [edge for edge in range(width + 1) if min(edge, width - edge) <= 64]
    runs = {(1 << high) - (1 << low) for high in edges for low in edges if low <= high}
    codes = [fields.max_code + 1 + run for run in sorted(runs)]
    return to_column(fmt, [fields.from_code(negative, code) for code in codes for negative in (False, True)])
