"""An operand or result cut into pieces to colour: its bit fields, and where it differs from another."""

from itertools import groupby
from typing import NamedTuple

from floatoracle.formats import Format


class Run(NamedTuple):
    """Consecutive characters that all differ from the other value's, or all agree."""

    text: str
    differs: bool = False


class BitField(NamedTuple):
    """A named field of a bit pattern, such as the exponent."""

    name: str
    runs: list[Run]


def bit_fields(fmt: Format, bits: int, other: int | None = None) -> list[BitField]:
    """The fields from the top bit down, with the bits that differ from `other` in runs of their own."""
    different = 0 if other is None else bits ^ other
    fields, end = [], fmt.bits
    for name, width in fmt.bit_fields():
        positions = range(end - 1, end - width - 1, -1)
        runs = [
            Run("".join(str((bits >> bit) & 1) for bit in run), bool(differs))
            for differs, run in groupby(positions, lambda bit: (different >> bit) & 1)
        ]
        fields += [BitField(name, runs)] if runs else []
        end -= width
    return fields


def text_runs(text: str, other: str | None = None) -> list[Run]:
    """The text, with what lies between its common start and its common end with `other` in a run."""
    if other is None:
        return [Run(text)]
    start = _common_start(text, other)
    end = len(text) - _common_start(text[start:][::-1], other[start:][::-1])
    return [run for run in (Run(text[:start]), Run(text[start:end], True), Run(text[end:])) if run.text]


def _common_start(one: str, other: str) -> int:
    unlike = (index for index, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(unlike, min(len(one), len(other)))
