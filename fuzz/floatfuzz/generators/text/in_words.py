"""Many cases at a time, for the binary floats within binary64, from the recipes compiled."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Column
from floatfuzz.core.text_column import TextColumn
from floatfuzz.generators.rng import random_word
from floatfuzz.generators.text.buffers import bytes_at, words_at
from floatfuzz.generators.text.numbers import TextFormat, text_format
from floatfuzz.generators.text.parsing import LONGEST_TEXT, put_text
from floatfuzz.generators.text.printing import number_to_print, what_it_prints
from floatoracle.formats import Format
from floatoracle.kernels.jit import Words, compiled
from floatoracle.operations import TEXT, Operation

_USUAL_TEXT = 400  # bytes, which is more than the average


class Origins(NamedTuple):
    """What each case is made of: a number, the code of the engine that made it, and a seed for its dice."""

    bits: Words
    engines: Words
    seeds: Words


@compiled
def _fill_texts(
    fmt: TextFormat, origins: Origins, scratch: Words, data: NDArray[np.uint8], starts: Words, first: int
) -> int:
    """Write the texts from `first` on, while there is room. `starts` also gets the start of the next."""
    dice, digits = words_at(scratch.ctypes.data), bytes_at(scratch[1:].ctypes.data)
    for index in range(first, len(origins.bits)):
        if starts[index] + LONGEST_TEXT >= len(data):
            return index
        dice[0], text = random_word(0, origins.seeds[index]), bytes_at(data[starts[index] :].ctypes.data)
        length = put_text(dice, fmt, text, digits, origins.bits[index], origins.engines[index])
        text[length] = 0
        starts[index + 1] = starts[index] + length + 1
    return len(origins.bits)


@compiled
def _fill_numbers(fmt: TextFormat, origins: Origins, scratch: Words, prints: int, out: Words) -> None:
    dice, digits = words_at(scratch.ctypes.data), bytes_at(scratch[1:].ctypes.data)
    for index in range(len(origins.bits)):
        dice[0] = random_word(0, origins.seeds[index])
        bits, engine = origins.bits[index], origins.engines[index]
        out[0, index], out[1, index] = number_to_print(dice, fmt, digits, bits, engine, prints)


def text_cases(operation: Operation, fmt: Format, origins: Origins) -> list[Column]:
    """A column for each operand."""
    count, scratch = len(origins.bits), np.empty(2 + LONGEST_TEXT // 8, np.int64)  # the dice and the digits
    if operation.operands[0] is TEXT:
        return [_texts(text_format(fmt, operation.text_base, True), origins, scratch).as_column()]
    out = np.empty((2, count), np.int64)
    _fill_numbers(text_format(fmt, 10, True), origins, scratch, what_it_prints(operation), out)
    return list(out.view(np.uint64)[: len(operation.operands)])


def _texts(fmt: TextFormat, origins: Origins, scratch: Words) -> TextColumn:
    count, done = len(origins.bits), 0
    data, starts = np.empty(count * _USUAL_TEXT + 2 * LONGEST_TEXT, np.uint8), np.zeros(count + 1, np.int64)
    while (done := _fill_texts(fmt, origins, scratch, data, starts, done)) < count:
        data = np.concatenate([data, np.empty_like(data)])
    return TextColumn(data[: starts[-1]], starts[:-1], np.diff(starts) - 1)
