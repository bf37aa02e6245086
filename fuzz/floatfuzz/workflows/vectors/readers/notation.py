"""The radix of a column, where its first cells can be read in only one: as values, or in binary."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from floatfuzz.core.aggregates import digits_of
from floatfuzz.workflows.vectors.options import Radix
from floatfuzz.workflows.vectors.readers.fields import HEX, shown
from floatfuzz.workflows.vectors.readers.numbers import (
    FROM_SPREADSHEET,
    HEX_FLOAT,
    UNKNOWN,
    VALUE,
    fraction_of,
    plain_number,
    read_number,
)
from floatoracle.formats import Format

_BITS = re.compile(r"[01xz]+", re.IGNORECASE)
_LEAST_BITS = 4
_PRINTF_DIGITS = 6  # of %g
_PLACES = re.compile(r"[-+]?\d*\.(\d+)(e[-+]?\d+)?", re.IGNORECASE)


def evident_radices(formats: Mapping[str, Format], sample: Mapping[str, Sequence[str]]) -> dict[str, Radix]:
    """The radix of each role whose cells show it. Raises if values have too few digits to be identified."""
    known = {
        role: [
            cell for cell in map(plain_number, sample.get(role, ())) if cell and not UNKNOWN.fullmatch(cell)
        ]
        for role in formats
    }
    radices = {role: Radix.BINARY for role, cells in known.items() if _is_binary(cells, formats[role])}
    numeric = {role: cells for role, cells in known.items() if _is_mostly_values(cells, formats[role])}
    evident = [role for role, cells in numeric.items() if any(map(_is_only_a_value, cells))]
    if evident:  # whole numbers beside values are values too
        radices = dict.fromkeys(numeric, Radix.VALUE) | radices
    _require_enough_digits([(cell, formats[role]) for role in evident for cell in known[role]])
    return radices


def _is_binary(cells: Sequence[str], fmt: Format) -> bool:
    """Whether the cells have a digit for each bit. Hex that is padded so far has other digits too."""
    has_width = fmt.bits >= _LEAST_BITS and any(len(cell) == fmt.bits for cell in cells)
    return has_width and all(map(_BITS.fullmatch, cells))


def _is_mostly_values(cells: Sequence[str], fmt: Format) -> bool:
    """Whether most cells are values, and do not look like hex. A damaged one is refused at its own line."""
    width = digits_of(fmt.bits)
    values = [cell for cell in cells if _is_value(cell) and not (len(cell) == width and HEX.fullmatch(cell))]
    return 2 * len(values) > len(cells)


def _is_value(cell: str) -> bool:
    return bool(VALUE.fullmatch(cell) or (HEX_FLOAT.fullmatch(cell) and "p" in cell.lower()))


def _is_only_a_value(cell: str) -> bool:
    """Whether a value is no bit pattern in any radix, nor what a spreadsheet makes of one."""
    return not HEX.fullmatch(cell.lstrip("+-")) and not FROM_SPREADSHEET.fullmatch(cell)


def _require_enough_digits(cells: Sequence[tuple[str, Format]]) -> None:
    """Raise if the values were printed to a fixed precision at which neighbouring numbers look the same."""
    decimals = [(cell, fmt, match) for cell, fmt in cells if (match := _PLACES.fullmatch(cell))]
    places = {len(match[1]) for _, _, match in decimals}
    # The shortest text of a number has no trailing zero, but for that of 1.0.
    is_fixed = len(places) == 1 and places != {1} and any(match[1].endswith("0") for _, _, match in decimals)
    numbers = [(cell, fmt, Decimal(cell)) for cell, fmt, match in decimals if len(match[2] or "") < 7]
    most_digits = max((len(number.as_tuple().digits) for _, _, number in numbers), default=0)
    if not is_fixed and most_digits != _PRINTF_DIGITS:
        return
    for cell, fmt, number in numbers:
        digits = len(number.as_tuple().digits) if is_fixed else _PRINTF_DIGITS
        if _stands_for_several(cell, fmt, Fraction(10) ** (number.adjusted() + 1 - digits)):
            raise ValueError(
                f"values such as {shown(cell)} have too few digits to tell one {fmt} number from the next;"
                " print them in full, or give --radix value to take each for the nearest number"
            )


def _stands_for_several(cell: str, fmt: Format, unit: Fraction) -> bool:
    """Whether an inexact value's last digit is worth more than the gap to the next number of the format."""
    try:
        bits = read_number(cell, fmt, Radix.VALUE)
    except ValueError:  # it is refused when its line is read
        return False
    value, neighbour = fraction_of(bits, fmt), fraction_of(bits ^ 1, fmt)
    if value is None or neighbour is None or value == Fraction(Decimal(cell)):
        return False
    return unit > abs(value - neighbour)
