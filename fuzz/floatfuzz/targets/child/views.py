"""The same elements in arrays that lie differently in memory.

Each view lies in a buffer that goes on for as many elements again, so a function that ignores the strides
gives wrong answers but reads nothing that is not ours.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from floatfuzz.core.protocol import CONTIGUOUS, OFFSET, REVERSED, STRIDED, STRIDED_WITH_COPIES, UNALIGNED

# NumPy's float types by format. A long double that is a double, or a pair of them, is left out.
FLOATS: dict[str, Any] = {"binary16": np.float16, "binary32": np.float32, "binary64": np.float64}
_LONG_DOUBLE = {63: "x87", 112: "binary128"}.get(np.finfo(np.longdouble).nmant)  # by fraction bits
if _LONG_DOUBLE and np.dtype(np.longdouble).itemsize == 16:
    FLOATS[_LONG_DOUBLE] = np.longdouble


def as_view(values: Any, view: str, holds_vectors: bool = False) -> Any:
    """A copy of an array, laid out as the view says.

    The strides of vectors are those between their elements: a strided vector is a column of a matrix.
    """
    if view == CONTIGUOUS:
        return values.copy()
    if holds_vectors and view in (STRIDED, STRIDED_WITH_COPIES):
        return as_view(values.swapaxes(0, 1), view).swapaxes(0, 1)
    if holds_vectors and view == REVERSED:
        return np.concatenate([values[:, ::-1], 0 * values], axis=1)[:, values.shape[1] - 1 :: -1]
    count = len(values)
    shift = {OFFSET: values.itemsize, UNALIGNED: 1}.get(view, 0)
    room = np.zeros(2 * values.nbytes + shift, np.uint8)[shift:].view(values.dtype)
    room = room.reshape(2 * count, *values.shape[1:])
    if view == STRIDED_WITH_COPIES:
        room[1::2] = values
    if view in (STRIDED, STRIDED_WITH_COPIES):
        laid_out = room[::2]
    else:
        laid_out = room[count - 1 :: -1] if view == REVERSED else room[:count]
    laid_out[...] = values
    return laid_out


def as_values(bits: Any, dtype: Any, holds_vectors: bool = False) -> Any:
    """A column of bit patterns as an array of a dtype, with the same strides and alignment."""
    try:
        values = bits.view(dtype)
    except ValueError:  # before 1.23, NumPy joins the words of a wide pattern only in a contiguous array
        values = np.ascontiguousarray(bits).view(dtype)
    return values if values.ndim == 1 + holds_vectors else values[..., 0]
