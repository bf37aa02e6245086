"""Longs in arrays: two words for each, low word first, with no gap."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from floatoracle.kernels.jit import Words, inline
from floatoracle.kernels.wide.int128 import joined, one_word


def as_longs(column: NDArray[Any]) -> Words:
    """From a column of one word a case, or of the shape `(n, 2)`."""
    pairs = column if column.ndim == 2 else np.stack([column, np.zeros_like(column)], axis=1)
    return np.ascontiguousarray(pairs).view(np.int64).reshape(-1)


# An unsigned index spares the test for a negative one, which would hide the stride from the vectoriser.


@inline
def load(longs: Words, i: int) -> int:
    return joined(longs[np.uint64(2 * i)], longs[np.uint64(2 * i + 1)])


@inline
def store(longs: Words, i: int, long: int) -> None:
    longs[np.uint64(2 * i)], longs[np.uint64(2 * i + 1)] = one_word(long), one_word(long >> 64)
