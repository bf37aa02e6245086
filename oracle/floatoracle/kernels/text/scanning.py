"""Reading the usual spellings of a number. `floatoracle.literals.read_literal` is the model.

What it does not know, such as a space or a NaN's payload, it leaves unread for the reference.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from floatoracle.kernels.jit import Words, inline
from floatoracle.kernels.text.digits import (
    ZEROS_AFTER,
    Bytes,
    Digits,
    first_nonzero_byte,
    load_word,
    store_word,
    trimmed,
)
from floatoracle.kernels.text.expansion import EXPANSION_BYTES
from floatoracle.kernels.words import as_word, shift_out_right, wrapping_add
from floatoracle.literals import MAX_TEXT

UNREAD, NUMBER, INFINITY, NAN = range(4)

_EACH = 0x0101_0101_0101_0101  # times a byte, a word of eight such bytes
_HIGH_BITS = as_word(0x80 * _EACH)
_LOWER_CASE = 0x20
_RUN_WORDS = 4
_PLUS, _MINUS, _POINT, _ZERO, _E, _P, _X = b"+-.0epx"
_INF, _INFINITY, _NAN = (int.from_bytes(name, "little") for name in (b"inf", b"infinity", b"nan"))
_VAST_EXPONENT = 10**15  # no text has enough digits to bring this back into range


class Texts(NamedTuple):
    """A column of text: UTF-8 bytes, and where each text lies in them. A zero byte follows each."""

    data: Bytes
    starts: Words
    lengths: Words


class Scanned(NamedTuple):
    """A text's value. That of a number is its digits times 10^exponent, or in hex times 2^exponent."""

    kind: int
    negative: bool
    digits: Digits
    exponent: int


def for_scanning(texts: Texts) -> tuple[Bytes, Words, Words, Bytes]:
    """The three arrays, with at least a word of data, and a work buffer that holds the longest text."""
    data, starts, lengths = texts
    data = np.ascontiguousarray(data) if len(data) >= 8 else np.pad(data, (0, 8))
    longest = min(int(lengths.max(initial=0)), MAX_TEXT)
    return data, starts, lengths, np.empty(EXPANSION_BYTES + longest + ZEROS_AFTER, np.uint8)


@inline
def _word_at(data: Bytes, index: int) -> int:
    """Eight bytes, with zeros for those beyond the end of the data."""
    inside = min(index, len(data) - 8)
    return shift_out_right(load_word(data, inside), 8 * (index - inside))


@inline
def _digit_values(word: int, is_hex: bool) -> tuple[int, int]:
    """The values of eight characters as digits, and a mask whose first nonzero byte marks no digit."""
    # A sum sets the high bit of each byte that is over a limit. Only a byte that is no digit carries.
    values = word ^ (_ZERO * _EACH)
    others = values | wrapping_add(values, (0x80 - 10) * _EACH)
    if is_hex:
        letters = (word | (_LOWER_CASE * _EACH)) ^ (0x60 * _EACH)  # a to f are 1 to 6
        others &= letters | wrapping_add(letters, (0x80 - 7) * _EACH) | ~wrapping_add(letters, 0x7F * _EACH)
        values = (word & (0x0F * _EACH)) + 9 * ((word >> 6) & _EACH)
    return values, others & _HIGH_BITS


@inline
def _copy_digits(data: Bytes, start: int, stop: int, is_hex: bool, buffer: Bytes, to: int) -> int:
    """Copy the values of a run of digits, and return how many there are."""
    count = 0
    while start + count + 8 * _RUN_WORDS <= stop:  # most digits are in long runs, which need fewer tests
        others = 0
        for offset in range(0, 8 * _RUN_WORDS, 8):
            values, marks = _digit_values(load_word(data, start + count + offset), is_hex)
            store_word(buffer, to + count + offset, values)
            others |= marks
        if others:
            break
        count += 8 * _RUN_WORDS
    while start + count < stop:
        values, others = _digit_values(_word_at(data, start + count), is_hex)
        store_word(buffer, to + count, values)
        if others:
            count += first_nonzero_byte(others)
            break
        count += 8
    return min(count, stop - start)


@inline
def _special_kind(data: Bytes, start: int, stop: int) -> int:
    name = _word_at(data, start) | (_LOWER_CASE * _EACH)
    if stop - start == 3:
        name &= 0xFF_FFFF
        return INFINITY if name == _INF else NAN if name == _NAN else UNREAD
    return INFINITY if stop - start == 8 and name == _INFINITY else UNREAD


@inline
def _exponent(data: Bytes, index: int, stop: int) -> tuple[int, bool]:
    """The signed integer that ends a text, and whether there is one."""
    negative = data[index] == _MINUS
    index += negative | (data[index] == _PLUS)
    size, is_integer = 0, index < stop
    while index < stop and is_integer:
        digit = data[index] - _ZERO
        size, is_integer = min(10 * size + digit, _VAST_EXPONENT), 0 <= digit <= 9
        index += 1
    return -size if negative else size, is_integer


@inline
def scan(data: Bytes, index: int, length: int, is_hex: bool, buffer: Bytes) -> Scanned:
    """Read one text. Its digits go into the buffer, after the room for an expansion."""
    stop, negative = index + length, data[index] == _MINUS
    if length > MAX_TEXT:
        return Scanned(UNREAD, negative, Digits(0, 0, 0), 0)
    index += negative | (data[index] == _PLUS)
    unsigned = index
    if is_hex and data[index] == _ZERO and data[index + 1] | _LOWER_CASE == _X:
        index += 2
    whole = count = _copy_digits(data, index, stop, is_hex, buffer, EXPANSION_BYTES)
    index += whole
    if data[index] == _POINT:
        places = _copy_digits(data, index + 1, stop, is_hex, buffer, EXPANSION_BYTES + whole)
        index, count = index + 1 + places, whole + places
    if not count:
        return Scanned(_special_kind(data, unsigned, stop), negative, Digits(0, 0, 0), 0)
    exponent, is_number = 0, index == stop
    if data[index] | _LOWER_CASE == (_P if is_hex else _E):
        exponent, is_number = _exponent(data, index + 1, stop)
    digits = trimmed(buffer, EXPANSION_BYTES, EXPANSION_BYTES + count, whole - 1)
    return Scanned(NUMBER if is_number else UNREAD, negative, digits, exponent)


@inline
def decimal_digits(text: Scanned) -> Digits:
    """The magnitude of a decimal text."""
    return Digits(text.digits.start, text.digits.stop, text.digits.top + text.exponent)
