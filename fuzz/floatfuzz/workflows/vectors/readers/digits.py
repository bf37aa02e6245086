"""Columns of numbers and of flags. Each reads its cells, and records what their digits say of the radix.

A column whose radix was not given is read as hex. `radix` decides from the record whether that stands.
"""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from floatfuzz.core.aggregates import digits_of
from floatfuzz.core.batch import Column
from floatfuzz.core.hex_io import FLAG_BITS
from floatfuzz.workflows.vectors.options import Radix
from floatfuzz.workflows.vectors.readers.numbers import has_unknown_bits, read_flags, read_number, written
from floatoracle.formats import Format

_HEX_OR_OTHER = re.compile(r"\d+[eE]\d+|0[bB][01]+")  # hex, but also a value or a binary literal
_LOW_BIT_OF_EACH_DIGIT = 0x1111_1111_1111_1111
_INVALID_IN_DECIMAL = {"16", "17"}  # alone, and with inexact


class Cell(NamedTuple):
    """The text of a cell, and its line."""

    line: int
    text: str


@dataclass(eq=False)
class NumberColumn:
    """The column of an operand or of the result, in one format."""

    role: str
    heading: str
    format: Format
    radix: Radix | None  # if it was given, or is evident
    lengths: Counter[int] = field(default_factory=Counter)  # how many cells have each length
    has_letters: bool = False  # without 0x before them
    has_digits_only: bool = False
    padded_length: int = 0  # of a cell with a leading zero, if there is one
    # The first cell that lacks the format's width and may be in another radix: of one digit, and of more.
    one_digit: Cell | None = None
    many_digits: Cell | None = None

    def __post_init__(self) -> None:
        self.width = digits_of(self.format.bits)

    def read(self, line: int, text: str) -> int:
        is_nan = not text and self.radix is Radix.VALUE  # as pandas writes it
        bits = read_number("nan" if is_nan else text, self.format, self.radix or Radix.HEX)
        self.lengths[len(text)] += 1
        is_nothing_new = len(text) == self.width == self.padded_length and self.has_letters
        if not is_nothing_new:
            self._record(line, text)
        return bits

    def record_batch(self, column: Column, prefixed: bool) -> None:
        """Record cells that were read as arrays, and so have the format's width in hex."""
        length = self.width + len("0x") if prefixed else self.width
        self.lengths[length] += len(column)
        if not self.padded_length and self.width > 1:
            top_words = column if column.ndim == 1 else column[:, -1]
            top_digit_shift = 4 * (self.width - 1) % 64
            if not int(top_words.min()) >> top_digit_shift:
                self.padded_length = length
        if not prefixed and not self.radix and not self.has_letters:
            # A digit is above 9 if it has the bit 8, and the bit 4 or 2.
            above_nine = (column >> 3) & ((column >> 2) | (column >> 1)) & _LOW_BIT_OF_EACH_DIGIT
            self.has_letters = bool(above_nine.any())
            self.has_digits_only |= not self.has_letters

    def has_unknown_bits(self, text: str) -> bool:
        return has_unknown_bits(text, self.format.bits)

    def short_text(self, bits: int) -> str | None:
        """The cell of this pattern, if it was read as hex and may have been a few decimal digits."""
        text = written(bits, Radix.HEX)
        is_short = len(text) < self.width and len(text) in self.lengths
        return text if is_short and text.isdigit() and self.has_digits_only else None

    def _record(self, line: int, text: str) -> None:
        is_prefixed = text[:2] in ("0x", "0X")
        digits = text[2:] if is_prefixed else text
        if len(digits) > 1 and digits[0] == "0" and digits[1] != ".":
            self.padded_length = len(text)
        if is_prefixed or self.radix:
            return
        has_width = len(text) == self.width
        if not text.isdigit() and (has_width or not _HEX_OR_OTHER.fullmatch(text)):
            self.has_letters = True
            return
        self.has_digits_only = True
        significant = len(text.lstrip("0"))
        if not has_width and significant == 1:
            self.one_digit = self.one_digit or Cell(line, text)
        elif not has_width and significant > 1:
            self.many_digits = self.many_digits or Cell(line, text)


@dataclass(eq=False)
class FlagsColumn:
    """The column of the flags."""

    heading: str
    radix: Radix
    is_settled: bool  # the radix was given for this column, or as hex for all
    role: str = "flags"
    lengths: Counter[int] = field(default_factory=Counter)
    first_lines: dict[str, int] = field(default_factory=dict)  # of each spelling of a mask

    @property
    def padded_length(self) -> int:
        return max((len(text) for text in self.first_lines if len(text) > 1 and text[0] == "0"), default=0)

    def read(self, line: int, text: str) -> int:
        mask = read_flags(text, self.radix)
        self.lengths[len(text)] += 1
        if text not in self.first_lines and text[0].isdigit():
            self.first_lines[text] = line
        return mask

    def record_batch(self, first_line: int, masks: Column, prefixed: bool) -> None:
        """Record cells that were read as arrays, and so have two hex digits."""
        self.lengths[len("0x00" if prefixed else "00")] += len(masks)
        if prefixed or self.is_settled or {"00", "10"} <= self.first_lines.keys():
            return
        for mask in np.flatnonzero(np.bincount(masks)).tolist():
            if (text := f"{mask:02X}") not in self.first_lines:
                self.first_lines[text] = first_line + int((masks == mask).argmax())

    def likely_radix(self) -> tuple[Radix, Cell] | None:
        """The radix that the cells suggest, and the first cell that does. None if it makes no difference.

        An operation raises only a few of the 32 masks. Invalid is 10 in hex, 16 in decimal and 10000 in
        binary, and underflow with inexact is 11 in binary. In another radix none of these is ever raised.
        """
        cells = [Cell(line, text) for text, line in self.first_lines.items() if text.isdigit()]
        long = sorted(cell for cell in cells if len(cell.text.lstrip("0")) > 1)
        if not long:
            return None
        if any(re.fullmatch(r"\d+[a-fA-F]", text) for text in self.first_lines):
            return Radix.HEX, long[0]
        padded = self.padded_length
        tens = [cell for cell in long if cell.text.lstrip("0") == "10"]
        others = [cell for cell in long if cell not in tens]
        if all(set(cell.text) <= {"0", "1"} for cell in cells):
            if wide := [cell for cell in long if len(cell.text) > 2]:
                # Hex may be padded to the width of the other fields, but five digits are one for each flag.
                is_padded_hex = self.radix is Radix.HEX and not others and FLAG_BITS not in self.lengths
                return (Radix.HEX if is_padded_hex else Radix.BINARY), wide[0]
            if others and not padded:
                return Radix.BINARY, others[0]
        sixteens = [cell for cell in others if cell.text.lstrip("0") in _INVALID_IN_DECIMAL]
        if sixteens and not (padded and tens):
            return Radix.DECIMAL, sixteens[0]
        if not padded and not tens:
            return Radix.DECIMAL, others[0]
        return Radix.HEX, long[0]
