"""Writing characters to a buffer: a `bytearray` in Python, and a pointer to bytes in compiled code.

A function that writes at an index returns the index after what it wrote. Nothing checks a buffer's size.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from floatfuzz.generators.boundaries.intmath import bit_length, compiled_as, portable

Buffer = Any
ZERO, ONE, FIVE, NINE, POINT, PLUS, MINUS = b"0159.+-"
_LETTER_A = ord("a")
_LETTER_GAP = _LETTER_A - ZERO - 10  # the characters between `9` and `a`


def _pointer_to(element: Any) -> Callable[[Any], Any]:
    """An intrinsic that makes a pointer from an address, or from a pointer to something else."""

    def emit(context: Any, builder: Any, signature: Any, operands: Any) -> Any:
        convert = builder.inttoptr if isinstance(operands[0].type, ir.IntType) else builder.bitcast
        return convert(operands[0], context.get_value_type(signature.return_type))

    return intrinsic(lambda _, address: (types.CPointer(element)(address), emit))  # type: ignore[no-any-return]


bytes_at, half_words_at, words_at = map(_pointer_to, (types.uint8, types.int32, types.int64))


@intrinsic  # type: ignore[untyped-decorator]
def _set_bytes(typing_context: Any, buffer: Any, at: Any, character: Any, count: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, operands: Any) -> None:
        pointer, index, value, size = operands
        cgutils.memset(builder, builder.gep(pointer, [index]), size, value)

    return types.void(buffer, types.int64, types.uint8, types.int64), emit


@intrinsic  # type: ignore[untyped-decorator]
def _move_bytes(typing_context: Any, buffer: Any, at: Any, source: Any, start: Any, count: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, operands: Any) -> None:
        target, origin = builder.gep(operands[0], [operands[1]]), builder.gep(operands[2], [operands[3]])
        cgutils.raw_memmove(builder, target, origin, operands[4], 1)

    return types.void(buffer, types.int64, source, types.int64, types.int64), emit


def _put_run_by_pointer(buffer: Buffer, at: int, character: int, count: int) -> int:
    if count <= 0:
        return at
    _set_bytes(buffer, at, character, count)
    return at + count


@compiled_as(_put_run_by_pointer)
def put_run(buffer: Buffer, at: int, character: int, count: int) -> int:
    """One character `count` times, which is not at all for a negative count."""
    return put_string(buffer, at, chr(character) * count)


def _put_copy_by_pointer(buffer: Buffer, at: int, source: Buffer, start: int, stop: int) -> int:
    _move_bytes(buffer, at, source, start, stop - start)
    return at + stop - start


@compiled_as(_put_copy_by_pointer)
def put_copy(buffer: Buffer, at: int, source: Buffer, start: int, stop: int) -> int:
    """`source[start:stop]`, which may be part of the same buffer."""
    buffer[at : at + stop - start] = source[start:stop]
    return at + stop - start


def put_string(buffer: Buffer, at: int, string: str) -> int:
    """Only for Python."""
    buffer[at : at + len(string)] = string.encode()
    return at + len(string)


def packed(string: str) -> int:
    """Up to eight characters in a word, for `put_packed`."""
    return int.from_bytes(string.encode(), "little")


@portable
def put_packed(buffer: Buffer, at: int, characters: int) -> int:
    while characters:
        buffer[at] = characters & 0xFF
        characters >>= 8
        at += 1
    return at


@portable
def character_of(digit: int) -> int:
    return ZERO + digit + (_LETTER_GAP if digit > 9 else 0)


@portable
def digit_of(character: int) -> int:
    return character - ZERO - (_LETTER_GAP if character >= _LETTER_A else 0)


@portable
def put_decimal(buffer: Buffer, at: int, count: int, least_digits: int) -> int:
    """A count below 10^18, with zeros in front up to `least_digits`."""
    length, limit = 0, 1
    while limit <= count:
        length, limit = length + 1, limit * 10
    end = at + max(length, least_digits)
    for index in range(end - 1, at - 1, -1):
        buffer[index] = ZERO + count % 10
        count //= 10
    return end


@portable
def put_hex(buffer: Buffer, at: int, count: int) -> int:
    length = (bit_length(count) + 3) // 4
    for index in range(length):
        buffer[at + index] = character_of(count >> 4 * (length - 1 - index) & 15)
    return at + length


@portable
def without_leading_zeros(digits: Buffer, length: int) -> int:
    """Move the digits to the front, and return their new length. A zero keeps one digit."""
    first = 0
    while first < length - 1 and digits[first] == ZERO:
        first += 1
    return put_copy(digits, 0, digits, first, length)


@portable
def add_to_digits(digits: Buffer, length: int, addend: int, base: int) -> int:
    """Add a small number of either sign, and return the new length. The sum must not be negative."""
    index = length
    while addend:
        if not index:  # the carry needs one more digit
            length = put_copy(digits, 1, digits, 0, length)
            digits[0], index = ZERO, 1
        index -= 1
        addend, digit = divmod(digit_of(digits[index]) + addend, base)
        digits[index] = character_of(digit)
    return without_leading_zeros(digits, length)
