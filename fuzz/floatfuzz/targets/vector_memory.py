"""Putting vectors and blocks in the memory that a worker shares with a target's process.

`core.protocol` describes the layout.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core import protocol
from floatfuzz.core.batch import Column, vector_lengths
from floatfuzz.core.errors import CannotTest
from floatfuzz.core.protocol import ALIGNMENT, Elements
from floatoracle.kernels.jit import Words, compiled

_REQUEST_BYTES = 1 << 21  # of elements in one request, unless one case has more; about a processor's cache
_LINE_WORDS = ALIGNMENT // 8


def requests_for(
    columns: Sequence[Column], operands: Sequence[Elements | None], most_cases: int
) -> Iterator[tuple[int, int]]:
    """The start and the stop of each run of these cases that fits one request."""
    sizes = sum(_rooms(column, held) for column, held in zip(columns, operands, strict=True) if held)
    if (largest := int(np.max(sizes))) > protocol.VECTOR_BYTES:
        raise CannotTest(
            f"the vectors of one case take {largest:,} bytes, and a target can be given"
            f" {protocol.VECTOR_BYTES:,}; choose a shorter --length"
        )
    ends, start = np.cumsum(sizes), 0
    while start < len(ends):
        filled = int(np.searchsorted(ends, (ends[start - 1] if start else 0) + _REQUEST_BYTES, "right"))
        stop = min(max(filled, start + 1), start + most_cases)
        yield start, stop
        start = stop


def write_vectors(column: Column, held: Elements, memory: memoryview, start: int, offset: int) -> int:
    """Write a column's headers and offsets at `start`, and its elements from `offset`. Returns their end."""
    rooms = _rooms(column, held)
    ends = offset + np.cumsum(rooms)
    cells = np.ndarray((len(column), 2), np.int64, memory, start)
    cells[:, 0], cells[:, 1] = column[:, 0].view(np.int64), ends - rooms
    rows = np.require(column, requirements=("C", "W")).view(np.int64)
    _copy_elements(rows, _sizes(column, held), offset // 8, np.frombuffer(memory, np.int64))
    return int(ends[-1])


def _sizes(column: Column, held: Elements) -> NDArray[np.int64]:
    """The bytes of each case's elements."""
    return held.stride * (np.full(len(column), held.length) if held.length else vector_lengths(column))


def _rooms(column: Column, held: Elements) -> NDArray[np.int64]:
    """The bytes of each case's elements, with the ones that follow them."""
    return ((_sizes(column, held) - 1) // ALIGNMENT + 2) * ALIGNMENT


@compiled
def _copy_elements(rows: Words, sizes: Words, start: int, memory: Words) -> None:
    for row in range(len(sizes)):
        size = sizes[row]
        whole, room = size // 8, ((size - 1) // ALIGNMENT + 2) * _LINE_WORDS
        source, destination = rows[row, 1:], memory[start : start + room]
        for word in range(whole):
            destination[word] = source[word]
        for word in range(whole, room):
            destination[word] = -1
        if size % 8:
            destination[whole] = source[whole] | (-1 << (8 * (size % 8)))
        start += room
