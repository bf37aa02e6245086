"""Judging a batch in which each case has a range of right results, as `Outcome.between` gives it."""

from __future__ import annotations

import numpy as np

from floatfuzz.core.batch import Column
from floatoracle.formats import Format
from floatoracle.kernels.jit import Words


def accept_in_ranges(fmt: Format, low: Words, high: Words, results: Column, expected: Column) -> None:
    """Make each result that lies in its range the expected one. The format's patterns are all canonical."""
    first, given, last = (fmt.to_index(bits.view(np.uint64)) for bits in (low, results, high))
    np.copyto(expected, results, where=(first <= given) & (given <= last) & ~fmt.classify(results).nan)
