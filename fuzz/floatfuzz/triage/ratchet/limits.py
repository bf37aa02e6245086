"""The limits of a check's known failures: for each kind, the largest size in each bin of each axis.

A later search draws other cases, and perhaps far more, so an unchanged target will fail a little beyond what
was seen. The limits allow for that, and the more so the thinner the evidence is: see `widened`.
"""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from floatfuzz.core.aggregates import has_vectors
from floatfuzz.core.check import Check
from floatfuzz.core.classify import Mask
from floatfuzz.judge.severity import ONE_ULP, Failures, Words, write_power
from floatfuzz.triage.ratchet.record import Written
from floatfuzz.triage.ratchet.regions import (
    FIRST_FLAG,
    KINDS,
    NO_ANSWER,
    VALUE,
    Axis,
    Cell,
    Histogram,
    exponent_of,
    histogram_of,
    kinds_of,
    size_of,
)

# With this many failures in a bin, or of a size or above, the next ones are taken to be like them.
_ENOUGH = 32
_ANY = "any"
_LARGEST_SIZE = 255
# Terms that cancel, or a wrong scale, make an error any number of ulps. A fault in a last rounding does not.
_LARGEST_STEADY_SIZE = 2


@dataclass
class RegionLimits:
    axes: Sequence[Axis]
    sizes: dict[int, list[Words]]  # by kind, axis and bin; 0 where there may be no failure

    def exceeded(self, failures: Failures) -> tuple[Mask, Mask]:
        """Which failures are beyond the limits of their kind, and which are beyond a graver kind's too."""
        bins = [axis.bins_of(failures) for axis in self.axes]
        allowed = {
            kind: np.min([sizes[of_axis] for sizes, of_axis in zip(table, bins, strict=True)], axis=0)
            for kind, table in self.sizes.items()
        }
        beyond, uncovered = np.zeros((2, len(failures.grades)), bool)
        for kind, chosen, sizes in kinds_of(failures):
            # Where the value is wrong, that is what counts: its flags may go either way.
            outside = (
                chosen & (sizes > allowed.get(kind, 0)) & ((kind < FIRST_FLAG) | (failures.grades < ONE_ULP))
            )
            beyond |= outside
            for graver in graver_kinds(kind):
                outside &= allowed.get(graver, 0) == 0
            uncovered |= outside
        return beyond, uncovered

    def allows(self, cell: Cell) -> bool:
        return cell.kind in self.sizes and cell.size <= self.sizes[cell.kind][cell.axis][cell.bin]

    def objection(self, failure: Failures) -> str:
        """Why this one failure is beyond the limits."""
        cells = sorted(histogram_of(self.axes, failure))
        where = next((self.describe(cell) for cell in cells if not self.allows(cell)), "")
        return f"this case is {failure.describe()}; {where}"

    def describe(self, cell: Cell) -> str:
        """What is known in the cell's bin."""
        axis, kind = self.axes[cell.axis], KINDS[cell.kind]
        limit = self.sizes[cell.kind][cell.axis][cell.bin] if cell.kind in self.sizes else 0
        where = f" where {axis.name} is {write_range(axis, cell.bin, cell.bin)}" if cell.axis else ""
        if limit:
            return f"the known errors{where} are within {write_size(limit)}"
        return f"no {'wrong ' if kind != NO_ANSWER else 'case with '}{kind} is known{where}"

    def joined(self, other: RegionLimits) -> RegionLimits:
        sizes = self.sizes | other.sizes
        for kind in self.sizes.keys() & other.sizes.keys():
            sizes[kind] = list(map(np.maximum, self.sizes[kind], other.sizes[kind]))
        return RegionLimits(self.axes, sizes)

    def written(self) -> Written:
        """An axis that limits nothing further than the first one does is left out."""
        return {
            KINDS[kind]: {
                axis.name: dict(_ranges(axis, sizes, KINDS[kind] == VALUE))
                for axis, sizes in zip(self.axes, table, strict=True)
                if axis is self.axes[0] or sizes.min() < table[0][0]
            }
            for kind, table in sorted(self.sizes.items())
        }

    @staticmethod
    def read(axes: Sequence[Axis], written: Written) -> RegionLimits:
        """Raises ValueError for what `written` would not have written."""
        sizes = {}
        for kind, by_axis in written.items():
            if kind not in KINDS:
                raise ValueError(f"{kind!r} is no kind of failure; they are {', '.join(KINDS)}")
            if unknown := by_axis.keys() - {axis.name for axis in axes}:
                raise ValueError(f"this check has no limits by {min(unknown)!r}")
            sizes[KINDS.index(kind)] = [_read_axis(axis, by_axis.get(axis.name)) for axis in axes]
        return RegionLimits(axes, sizes)


def graver_kinds(kind: int) -> range:
    """The kinds behind which a failure of this one can hide: no result hides all, and a value its flags."""
    return range(kind + 1, FIRST_FLAG) if kind < FIRST_FLAG else range(FIRST_FLAG)


def widened(check: Check, axes: Sequence[Axis], histogram: Histogram) -> RegionLimits:
    """Limits that hold these failures and, for an unchanged target, all that another search will find.

    A bin's limit is its largest size and a margin, and holds for its two neighbours too. A bin with
    only a few failures shows that they can turn up where none was seen, so its limit holds all along.
    """
    counts = defaultdict[int, dict[tuple[int, int], Counter[int]]](lambda: defaultdict(Counter))
    for cell, count in histogram.items():
        counts[cell.kind][cell.axis, cell.bin][cell.size] = count
    limits = RegionLimits(axes, {})
    for kind, bins in counts.items():
        everywhere, has_sizes = bins[0, 0], KINDS[kind] == VALUE
        ceiling = _size_limit(everywhere, 0) if has_sizes else 1
        table = limits.sizes[kind] = [np.zeros(len(axis.labels), np.int64) for axis in axes]
        for (axis, index), sizes in bins.items():
            reach = int(axes[axis].is_ordered) if sizes.total() >= _ENOUGH else len(table[axis])
            near = table[axis][max(index - reach, 0) : index + reach + 1]
            limit = _size_limit(sizes, min(everywhere)) if everywhere.total() >= _ENOUGH else ceiling
            np.maximum(near, min(limit, ceiling), out=near)
        if has_sizes and has_vectors(check.operand_formats) and max(everywhere) > _LARGEST_STEADY_SIZE:
            for sizes_of_axis in table:
                sizes_of_axis[sizes_of_axis > 0] = _LARGEST_SIZE
        if has_sizes and check.keeps_errors and _has_inexact(axes, bins):
            for sizes_of_axis in table:
                np.maximum(sizes_of_axis, _just_beyond(check), out=sizes_of_axis)
    return limits


def _size_limit(counts: Mapping[int, int], smallest: int) -> int:
    """One size above the largest seen, and two more for each size through which the counts tail off.

    Errors near the zero of a function are like 1/x: each doubling is half as common, and there is no largest.
    `smallest` is where the tail starts if there are too few failures to tell.
    """
    largest, total = max(counts), 0
    for size in sorted(counts, reverse=True):
        total += counts[size]
        if total >= _ENOUGH:
            smallest = size
            break
    return min(largest + 1 + 2 * (largest - smallest), _LARGEST_SIZE)


def _has_inexact(axes: Sequence[Axis], bins: Mapping[tuple[int, int], object]) -> bool:
    return any(axes[axis].name == "rounding" and index for axis, index in bins)


def _just_beyond(check: Check) -> int:
    """The size of the least error that fails. An inaccurate function can pass its bound, rarely, anywhere."""
    bound = 0.5 if check.max_ulps in (None, math.inf) else check.max_ulps or 0.5
    return int(size_of(np.array([(math.ceil(bound + 0.5) - 1).bit_length()]))[0])


def _ranges(axis: Axis, sizes: Words, has_sizes: bool) -> Iterator[tuple[str, str]]:
    for size, run in groupby(range(len(sizes)), lambda index: int(sizes[index])):
        if size:
            first, *rest = run
            yield (
                write_range(axis, first, rest[-1] if rest else first),
                write_size(size) if has_sizes and size < _LARGEST_SIZE else _ANY,
            )


def write_range(axis: Axis, first: int, last: int) -> str:
    low, high = axis.labels[first][0], axis.labels[last][1]
    return low if low == high else f"{low} to {high}"


def write_size(size: int) -> str:
    return f"{write_power(exponent_of(size))} ulp"


def _read_axis(axis: Axis, ranges: Mapping[str, str] | None) -> Words:
    sizes = np.full(len(axis.labels), _LARGEST_SIZE if ranges is None else 0)
    lows, highs = zip(*axis.labels, strict=True)
    for text, limit in (ranges or {}).items():
        low, _, high = text.partition(" to ")
        if low not in lows or (high or low) not in highs:
            raise ValueError(f"{text!r} is no range of {axis.name} that floatfuzz writes")
        sizes[lows.index(low) : highs.index(high or low) + 1] = _read_size(limit)
    return sizes


def _read_size(text: str) -> int:
    if text == _ANY:
        return _LARGEST_SIZE
    if not (match := re.fullmatch(r"(?:2\^(\d{1,4})|([1-9]\d{0,8})) ulps?", text)):
        raise ValueError(f"{text!r} is no limit; write it like 64 ulp, 2^20 ulp or {_ANY}")
    exponent = int(match[1]) if match[1] else (int(match[2]) - 1).bit_length()
    return min(int(size_of(np.array([exponent]))[0]), _LARGEST_SIZE)
