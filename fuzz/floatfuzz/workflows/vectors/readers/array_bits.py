"""The elements of a NumPy array as bit patterns of a format."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.aggregates import element_of, header_for
from floatfuzz.core.batch import Column, vector_column
from floatfuzz.core.protocol import words_of
from floatfuzz.judge.oracle import evaluate_batch
from floatfuzz.workflows.vectors.input import Malformed
from floatfuzz.workflows.vectors.options import Radix
from floatoracle.catalog import find_format
from floatoracle.context import Context
from floatoracle.flags import ALL_FLAGS, ANY_RESULT, INEXACT
from floatoracle.formats import Format
from floatoracle.operations import OPERATIONS

Array = NDArray[Any]
_FAMILIES = {"f": "binary", "i": "int", "u": "uint"}


def format_named_by(array: Array) -> str | None:
    """The format of a dtype. A long double's depends on the machine that saved it."""
    kind, bits = array.dtype.kind, 8 * array.itemsize
    return f"{_FAMILIES[kind]}{bits}" if kind in _FAMILIES and bits <= 64 else None


def bits_of(array: Array, fmt: Format, role: str, radix: Radix | None, rows: Array) -> Column:
    """The patterns of an array that holds the format's bits, or its values in another type."""
    kind, own = array.dtype.kind, format_named_by(array)
    if kind not in "fiubV" or array.dtype.names:
        raise ValueError(f"{role} has the dtype {array.dtype}, which holds no real numbers")
    words = _words(array)
    # Integers are patterns if they have just room for them, as a `view` gives them.
    has_width = fmt.bits <= 8 * array.itemsize < max(2 * fmt.bits, 16)
    if kind in "iu" and not fmt.is_integer and not has_width and not radix:
        raise ValueError(
            f"{role} is {array.dtype}; give --radix decimal if it holds bit patterns of {fmt},"
            " or --radix value if it holds the numbers themselves"
        )
    if (
        own
        and own != fmt.name
        and (kind == "f" or radix is Radix.VALUE or (fmt.is_integer and not has_width))
    ):
        return _converted(words[:, 0].copy(), find_format(own), fmt, array, rows)
    if kind == "f" and not own and fmt.name not in ("x87", "binary128"):
        raise ValueError(f"{role} is a long double; give --format x87 or --format binary128")
    if not has_width and (kind == "V" or 8 * array.itemsize < fmt.bits):
        raise ValueError(f"{role} has {8 * array.itemsize} bits, and {fmt} has {fmt.bits}")
    if kind == "i" and fmt.bits < 8 * array.itemsize:  # a pattern with its top bit set may be negative
        words[(array < 0) & (array >= -(1 << (fmt.bits - 1))), 0] &= np.uint64((1 << fmt.bits) - 1)
    patterns = words[:, : words_of(fmt.bits)].copy()
    if fmt.bits % 64:
        patterns[:, -1] &= np.uint64((1 << (fmt.bits % 64)) - 1)
    if kind in "iu":  # the other types are padded with whatever was in memory
        _require(patterns[:, 0] == words[:, 0], array, rows, f"is too wide for {fmt}")
    return patterns if fmt.bits > 64 else patterns[:, 0].copy()


def aggregates_of(
    array: Array, fmt: Format, role: str, radix: Radix | None, rows: Array, scales: Array | None
) -> Column:
    """The vectors or blocks of an array with a row of elements for each case.

    The scales of blocks are an array of their own, or else the first of each row.
    """
    element, headers = element_of(fmt), None
    if fmt.scale_format:
        if scales is None and array.shape[1] != (fmt.length or 0) + 1:
            raise ValueError(f"the blocks of {role} have no scales; save their codes as an array named scale")
        scales, array = (array[:, 0], array[:, 1:]) if scales is None else (scales, array)
        headers = bits_of(scales, fmt.scale_format, "scale", radix, rows)
    count, length = array.shape
    header_for(fmt, None if headers is None else 0, length)  # says so if the length does not fit
    elements = bits_of(array.reshape(-1), element, role, radix, np.repeat(rows, length))
    return vector_column(element, elements.reshape(count, length, *elements.shape[1:]), headers)


def flags_of(array: Array) -> NDArray[np.uint8]:
    if array.dtype.kind not in "fiu" or not np.isin(array, range(ALL_FLAGS + 1)).all():
        raise ValueError(
            f"the flags are not masks from 0 to {ALL_FLAGS};"
            " if that column holds something else, give --column ignore= or result= with its name or number"
        )
    return array.astype(np.uint8)


def _words(array: Array) -> NDArray[np.uint64]:
    """The bytes of each element as 64-bit words, low word first."""
    if array.dtype.kind != "V":
        array = array.astype(array.dtype.newbyteorder("<"))
    padded = np.zeros((len(array), 8 * words_of(8 * array.itemsize)), np.uint8)
    padded[:, : array.itemsize] = np.ascontiguousarray(array).view(np.uint8).reshape(len(array), -1)
    return padded.view("<u8")


def _converted(bits: Column, own: Format, fmt: Format, array: Array, rows: Array) -> Column:
    """Values in another format. Rounding one would hide a result that the format cannot hold."""
    convert = OPERATIONS["convert"]
    results, status = evaluate_batch(convert, Context(own, fmt), [bits])
    back, _ = evaluate_batch(convert, Context(fmt, own), [results])
    values = back.astype(f"u{array.itemsize}").view(array.dtype.newbyteorder("="))
    is_same = (values == array) | (np.isnan(values) & np.isnan(array))
    _require(is_same & (status & (INEXACT | ANY_RESULT) == 0), array, rows, f"is not a value of {fmt}")
    return results


def _require(is_good: Array, array: Array, rows: Array, problem: str) -> None:
    if not is_good.all():
        index = int(is_good.argmin())
        raise Malformed(int(rows[index]) + 1, f"{array[index]} {problem}")
