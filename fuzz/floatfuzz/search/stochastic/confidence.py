"""A lower confidence bound on a probability, from samples that each lie from 0 to 1.

Suppose that each sample X has a mean of at most m, whatever came before it. For a stake c below 1, the
product of 1 + c (X / m − 1) over the samples is then a nonnegative supermartingale that starts at 1. By
Ville's inequality it ever reaches W with a probability of at most 1 / W, whenever the sampling stops.
The product falls as m rises, so a bound is too high only if the product reaches W at the true mean.
With 16 stakes and W = 2^69, that has a probability of at most 2^-65.
"""

from __future__ import annotations

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_STAKES = np.array([0.98, 0.9, 0.75, *(0.5 * 0.6**power for power in range(13))])
_LOG_LIMIT = 69 * math.log(2)
_MEANS = np.arange(1, 2048) / 2048


def least_probabilities(counts: NDArray[np.int64]) -> Floats:
    """A bound for each row. `counts[row, k]` samples were k / n, where n is the last column's index."""
    products = np.tensordot(counts.astype(np.float64), _log_factors(counts.shape[1] - 1), 1)
    refuted = (products >= _LOG_LIMIT).any(axis=2)
    return np.asarray((refuted * _MEANS).max(axis=1))


@cache
def _log_factors(parts: int) -> Floats:
    """By sample, mean and stake."""
    samples = np.arange(parts + 1) / parts
    return np.asarray(np.log1p(_STAKES * (samples[:, None, None] / _MEANS[:, None] - 1)))
