"""Putting texts in the memory that a worker shares with a compiled function, and taking printed ones out.

`child.texts` describes the layout. A request may have room for only the first of a batch's cases.
"""

from __future__ import annotations

import numpy as np

from floatfuzz.core import protocol
from floatfuzz.core.batch import Column
from floatfuzz.core.errors import CannotTest
from floatfuzz.core.text_column import TextColumn
from floatfuzz.targets.child.texts import BUFFER_BYTES, NULL_LENGTH, ROOM, START
from floatfuzz.targets.watchdog import Failure

_ASCII_END = 0x80


def write_texts(column: Column, memory: memoryview, offsets_at: int) -> int:
    """Write the first texts of a column, with their offsets at `offsets_at`. Returns how many fit."""
    texts = TextColumn.of(column)
    if (longest := int(texts.lengths.max())) >= BUFFER_BYTES:
        raise CannotTest(
            f"a text takes {longest:,} bytes, and a C function can be given {BUFFER_BYTES - 1:,}"
        )
    low, high = int(texts.starts.min()), int((texts.starts + texts.lengths).max()) + 1
    if high - low > ROOM:  # gaps may lie between the texts, so those that fit are packed afresh
        fitting = np.searchsorted(np.cumsum(texts.lengths + 1), ROOM, "right")
        texts = TextColumn.of(texts[:fitting].tolist())
        low, high = 0, len(texts.data)
    np.ndarray(high - low, np.uint8, memory, START)[...] = texts.data[low:high]
    np.ndarray(len(texts), np.int64, memory, offsets_at)[...] = texts.starts + (START - low)
    return len(texts)


def read_texts(memory: memoryview, count: int) -> tuple[Column, dict[int, Failure]]:
    """The texts of the first of `count` cases, as many as had room, and what is wrong with any of them."""
    lengths = np.ndarray(count, np.int64, memory, protocol.RESULTS)
    if lengths[0] >= BUFFER_BYTES:
        message = f"returned a text of {lengths[0]:,} bytes, which is longer than any number's"
        return np.array([""], object), {0: ("bad-result", "length", message)}
    ends = np.cumsum(lengths + 1)
    # An overlong text is left to be the first of the next request.
    is_left = (ends > ROOM) | (lengths >= BUFFER_BYTES)
    count = int(is_left.argmax()) if is_left.any() else count
    data = np.ndarray(ends[count - 1], np.uint8, memory, START).copy()
    texts = TextColumn(data, ends[:count] - lengths[:count] - 1, lengths[:count].copy())
    if texts.lengths.min() > NULL_LENGTH and data.max() < _ASCII_END:
        return texts.as_column(), {}
    return _decoded(texts)


def _decoded(printed: TextColumn) -> tuple[Column, dict[int, Failure]]:
    """The texts one by one, where some are null, have no zero at their end, or may not be UTF-8."""
    data, texts, errors = printed.data.tobytes(), np.full(len(printed), "", object), {}
    for index, (start, length) in enumerate(
        zip(printed.starts.tolist(), printed.lengths.tolist(), strict=True)
    ):
        if length == NULL_LENGTH:
            errors[index] = "bad-result", "type", "returned a null pointer where text is needed"
            continue
        text = data[start : start + length].decode(errors="replace")
        if data[start + length]:
            errors[index] = "bad-result", "terminator", f"wrote {text!r:.80} with no zero byte after it"
        else:
            texts[index] = text
    return texts, errors
