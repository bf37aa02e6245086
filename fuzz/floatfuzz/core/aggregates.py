"""Vectors and blocks: taking them apart, putting them together, and their spelling as joined hex.

In a line of text a vector is its elements' hex digits, joined, element 0 first. A block is its scale's code,
a space, and its joined codes.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from floatoracle.errors import OracleError
from floatoracle.formats import Format
from floatoracle.formats.vector import HEADER_BITS, HEADER_MASK, MAX_LENGTH, packed, stride_of, unpacked

_HEX = re.compile(r"(?:0[xX])?([0-9a-fA-F]+)")


class Parts(NamedTuple):
    """The bit patterns in a vector or a block."""

    scale: int | None  # None in a vector
    elements: Sequence[int]


def digits_of(bits: int) -> int:
    return (bits + 3) // 4


def element_of(fmt: Format) -> Format:
    """The format of a vector's or a block's elements. A number is its own element."""
    return fmt.element or fmt


def has_vectors(formats: Iterable[Format | None]) -> bool:
    """Whether any of these is the format of a vector or a block."""
    return any(fmt and fmt.element for fmt in formats)


def length_of(fmt: Format, bits: int) -> int:
    return fmt.length or bits & HEADER_MASK


def parts_of(fmt: Format, bits: int) -> Parts:
    scale = bits & HEADER_MASK if fmt.scale_format else None
    return Parts(scale, unpacked(bits, length_of(fmt, bits), element_of(fmt)))


def from_parts(fmt: Format, scale: int | None, elements: Sequence[int]) -> int:
    """The inverse of `parts_of`. Raises OracleError if the parts do not fit the format."""
    return packed(header_for(fmt, scale, len(elements)), elements, element_of(fmt))


def as_argument(fmt: Format | None, operand: int | str) -> Any:
    """An operand as a Python function sees it: a vector as a list, and a block as its scale and a list."""
    if not (fmt and fmt.element):
        return operand
    scale, elements = parts_of(fmt, int(operand))
    return elements if scale is None else (scale, elements)


def from_argument(fmt: Format | None, argument: Any) -> Any:
    """The inverse of `as_argument`. Raises OracleError for what has another shape."""
    if not (fmt and fmt.element):
        return argument
    try:
        scale, elements = argument if fmt.scale_format else (None, argument)
        listed = list(elements)
    except (TypeError, ValueError):
        shape = (
            "a pair of a scale's code and a list of codes" if fmt.scale_format else "a list of bit patterns"
        )
        raise OracleError(f"an operand of {fmt} is {shape}, not {argument!r:.60}") from None
    return from_parts(fmt, scale, listed)


def header_for(fmt: Format, scale: int | None, length: int) -> int:
    """What stands before so many elements. Raises OracleError if that or the scale does not fit."""
    if fmt.length not in (None, length):
        kind = f"a block of {fmt}" if fmt.scale_format else f"this vector of {fmt.element}"
        raise OracleError(f"{kind} must have {fmt.length:,} elements, not {length:,}")
    if not 1 <= length <= MAX_LENGTH:
        raise OracleError(f"a vector has from 1 to {MAX_LENGTH:,} elements, not {length:,}")
    if not fmt.scale_format:
        if scale is not None:
            raise OracleError(f"a vector of {fmt.element} has no scale")
        return length
    if scale is None:
        raise OracleError(f"a block of {fmt} needs its scale's code before its elements")
    if scale >> fmt.scale_format.bits:
        raise OracleError(f"the scale {scale:#x} is too wide for {fmt.scale_format}")
    return scale


def write_joined(fmt: Format, bits: int) -> str:
    """A number, a vector or a block in capital hex digits, with no prefix."""
    if not fmt.element:
        return f"{bits:0{digits_of(fmt.bits)}X}"
    stride = stride_of(fmt.element)
    raw = (bits >> HEADER_BITS).to_bytes(stride * length_of(fmt, bits), "little")
    digits = joined_digits(raw, stride, fmt.element.bits).decode()
    return f"{write_joined(fmt.scale_format, bits & HEADER_MASK)} {digits}" if fmt.scale_format else digits


def joined_digits(raw: bytes, stride: int, bits: int) -> bytearray:
    """The capital hex digits of elements of so many bits, each of which takes `stride` of the bytes."""
    return _resized(_with_each_reversed(raw, stride).hex().upper().encode(), 2 * stride, digits_of(bits))


def read_joined(fmt: Format, text: str) -> int:
    """The inverse of `write_joined` for a vector or a block. Raises OracleError, with the reason."""
    element, fields = element_of(fmt), [_HEX.fullmatch(field) for field in text.split()]
    if len(fields) != (2 if fmt.scale_format else 1) or not all(fields):
        wanted = "a scale's code, a space and joined codes" if fmt.scale_format else "a vector"
        raise OracleError(f"{_quoted(text)} is not {wanted} in hex")
    *scale, digits = (field[1] for field in fields if field)
    stride, width = stride_of(element), digits_of(element.bits)
    if len(digits) % width:
        raise OracleError(
            f"{_quoted(digits)} has {len(digits):,} hex digits, and each element of {element} takes {width}"
        )
    header = header_for(fmt, int(scale[0], 16) if scale else None, len(digits) // width)
    if element.bits % 4 and int(top := max(digits[::width].lower()), 16) >> (element.bits % 4):
        index = digits[::width].lower().index(top)
        raise OracleError(f"element {index:,} is too wide for {element}, which has {element.bits} bits")
    raw = bytes.fromhex(_resized(digits.encode(), width, 2 * stride).decode())
    return header | (int.from_bytes(_with_each_reversed(raw, stride), "little") << HEADER_BITS)


def _with_each_reversed(raw: bytes | bytearray, size: int) -> bytearray:
    """Items of so many bytes, each in the other byte order."""
    swapped = bytearray(len(raw))
    for index in range(size):
        swapped[index::size] = raw[size - 1 - index :: size]
    return swapped


def _resized(digits: bytes, width: int, wanted: int) -> bytearray:
    """Joined numbers of `width` digits, with leading zeros added or dropped to make `wanted`."""
    resized = bytearray(b"0" * (len(digits) // width * wanted))
    for place in range(1, min(width, wanted) + 1):
        resized[wanted - place :: wanted] = digits[width - place :: width]
    return resized


def _quoted(text: str) -> str:
    return f'"{text}"' if len(text) <= 60 else f'"{text[:30]}...{text[-30:]}"'
