"""Hill climbing: from the cases with the largest errors so far, toward larger ones.

An error is a smooth part, which is the algorithm's, and the noise of the last rounding. So steps of every
size are tried from several starts, and round by round the starts narrow to the best. The climb depends only
on the seed and on what the search found.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from floatfuzz.core.batch import Column
from floatfuzz.core.check import Check
from floatfuzz.core.ordinal import from_ordinals, stepped, to_ordinals
from floatfuzz.judge.ulp.stats import UlpStats
from floatoracle.operations import NUMBER

_STARTS = (16, 16, 8, 8, 4, 4, 2, 1)  # in each round
_FEWEST_CASES = 2000  # a shorter search gets no climb
_SHARE, _MOST_CASES = 1 / 8, 1 << 18  # of the search's cases
_LONG_STEPS = 12  # half of all steps have one of so many largest sizes


def is_worth_climbing(check: Check, errors: UlpStats | None, sampled: int) -> bool:
    numeric = set(check.operation.operands) == {NUMBER}
    return numeric and errors is not None and check.max_ulps is not None and sampled >= _FEWEST_CASES


def climb(
    check: Check,
    errors: UlpStats,
    sampled: int,
    seed: int,
    measure: Callable[[Sequence[Column]], UlpStats | None],
) -> UlpStats:
    """`errors`, with the larger ones found. The search drew `sampled` cases; `measure` tries more."""
    rng = np.random.default_rng(abs(seed))
    count = min(int(sampled * _SHARE), _MOST_CASES) // len(_STARTS)
    for starts in _STARTS:
        origins, columns = rng.choice(errors.worst_first()[:starts], count), []
        for fmt, column in zip(check.number_formats, errors.columns[:-1], strict=True):
            choices = rng.choice([min(_LONG_STEPS, fmt.precision), fmt.precision], count)
            sizes, noise = fmt.precision - rng.integers(choices), rng.integers(0, 1 << 64, count, np.uint64)
            columns.append(from_ordinals(fmt, stepped(fmt, to_ordinals(fmt, column[origins]), sizes, noise)))
        if found := measure(columns):
            errors += found.uncounted()
    return errors
