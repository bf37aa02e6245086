"""Every case in turn: the bits of the case's number are its operands, the last operand lowest."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from floatoracle.kernels.jit import Words, compiled


@compiled
def _fill(out: Words, widths: Words, start: int, stop: int) -> None:
    shift = 0
    for operand in range(len(widths) - 1, -1, -1):
        bits, target = widths[operand], out[operand, 0]
        for i in range(stop - start):
            target[i] = start + i >> shift & (1 << bits) - 1
        shift += bits


def fill_exhaustive(out: Words, widths: Sequence[int], start: int, stop: int) -> None:
    _fill(out, np.array(widths, np.int64), start, stop)
