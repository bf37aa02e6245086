"""Finding an interval of the first operand in which a function with an error bound has a fault of its own.

A wrong branch or coefficient spoils all the arguments of an interval alike, and ends sharply. Its errors can
be as large as some that another fault gives elsewhere, so their size does not tell the two apart.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping

import numpy as np

from floatfuzz.core.classify import Mask
from floatfuzz.judge.severity import Words
from floatfuzz.triage.quantities import SIZE_OF_A, UNDEFINED, exponent_of, is_negative
from floatfuzz.triage.splits import Split

_LEAST_SIZE = 4  # errors of a few ulps come in runs by chance
_LEAST_INSIDE = 5  # distinct arguments
_CLEAR = 24  # so many arguments on each side have markedly smaller errors, or none
_MARKEDLY = 2  # sizes
_WORST_SHARE, _WORSE_RATE = 0.8, 20  # of the failures in one binade, and its failure rate over the others'
_FAR_BINADES = 2


def wrong_intervals(sample: Mapping[str, Words], sizes: Words) -> Iterator[Split]:
    """`sample` has the quantities of all the cases, and `sizes` their errors beyond the bound, or 0."""
    yield from _wholly_wrong(sample, sizes)
    yield from _worst_binade(sample, sizes > 0)


def _worst_binade(sample: Mapping[str, Words], fails: Mask) -> Iterator[Split]:
    """The binade that has nearly all the failures, if the rest are scattered far from it."""
    exponents = sample[exponent_of("a")]
    worst, count = Counter(exponents[fails].tolist()).most_common(1)[0]
    is_inside, is_far = exponents == worst, np.abs(exponents - worst) > _FAR_BINADES
    others, scattered = np.count_nonzero(fails) - count, np.count_nonzero(fails & is_far)
    if worst == UNDEFINED or count < _WORST_SHARE * (count + others) or scattered < max(_CLEAR, others / 2):
        return
    if fails[is_inside].mean() >= _WORSE_RATE * fails[is_far].mean():
        arguments = sample[SIZE_OF_A][is_inside]
        yield Split(False, SIZE_OF_A, int(arguments.min()), int(arguments.max()), True)


def _wholly_wrong(sample: Mapping[str, Words], sizes: Words) -> Iterator[Split]:
    """The intervals in which every argument has an error of nearly one size, and those beside it do not."""
    for sign in (0, 1):
        rows = np.flatnonzero((sample[is_negative("a")] == sign) & (sample[SIZE_OF_A] != UNDEFINED))
        arguments, first = np.unique(sample[SIZE_OF_A][rows], return_index=True)
        errors = sizes[rows[first]]
        # The runs of consecutive arguments whose errors are of nearly one size.
        edges = np.flatnonzero(np.abs(np.diff(errors)) >= _MARKEDLY) + 1
        starts, stops = edges[:-1], edges[1:]
        is_long = (stops - starts >= _LEAST_INSIDE) & (errors[starts] >= _LEAST_SIZE)
        for start, stop in zip(starts[is_long].tolist(), stops[is_long].tolist(), strict=True):
            least, most = errors[start:stop].min(), errors[start:stop].max()
            beside = np.concatenate([errors[max(start - _CLEAR, 0) : start], errors[stop : stop + _CLEAR]])
            if most - least > 1 or beside.max() > least - _MARKEDLY:
                continue
            split = Split(False, SIZE_OF_A, int(arguments[start - 1]) + 1, int(arguments[stop]) - 1, True)
            others = sizes[(sizes > 0) & ~split.takes(sample[SIZE_OF_A])]
            # One wrong entry of a table spoils many intervals alike.
            if 2 * np.count_nonzero((others >= least - 1) & (others <= most + 1)) < len(others):
                yield split
