"""What a user can say about sums and dot products: the lengths of their vectors, and matrix units."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from floatfuzz.core.config.base import Strict, listed
from floatoracle.accumulation import Accumulation, Adder, UnitMode
from floatoracle.catalog import find_format
from floatoracle.errors import OracleError
from floatoracle.formats import Format
from floatoracle.formats.vector import MAX_LENGTH
from floatoracle.rounding import Rounding, find_rounding


def read_lengths(texts: Iterable[str]) -> tuple[int, ...]:
    """The lengths that texts such as `4,8` and `1..64` name, in rising order."""
    lengths = set[int]()
    for part in (part.strip() for text in texts for part in text.split(",")):
        match = re.fullmatch(r"([0-9]{1,9})(?:\.\.([0-9]{1,9}))?", part)
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not 1 <= first <= last <= MAX_LENGTH:
            raise OracleError(f"{part!r} is not a length from 1 to {MAX_LENGTH}, or a range such as 1..64")
        lengths.update(range(first, last + 1))
    return tuple(sorted(lengths))


def write_lengths(lengths: Sequence[int]) -> str:
    """The inverse of `read_lengths`."""
    runs = ([length for _, length in run] for _, run in groupby(enumerate(lengths), lambda at: at[1] - at[0]))
    return ",".join(f"{run[0]}..{run[-1]}" if len(run) > 2 else ",".join(map(str, run)) for run in runs)


def _lengths(value: Any) -> list[str]:
    lengths = read_lengths(map(str, value if isinstance(value, list | tuple) else [value]))
    return write_lengths(lengths).split(",") if lengths else []


def _rounding_name(name: str) -> str:
    if (rounding := find_rounding(name)).is_stochastic or rounding is Rounding.ZERO_FIVE_UP:
        raise OracleError(f"a matrix unit cannot round {rounding}")
    return str(rounding)


Lengths = Annotated[list[str], BeforeValidator(_lengths)]
_Names = Annotated[list[str], BeforeValidator(listed)]
_RoundingName = Annotated[str, AfterValidator(_rounding_name)]


class ModeDescription(Strict):
    """The fields of a matrix unit's `Adder`, and the formats that it is for."""

    format: _Names = []
    to: _Names = []
    block_length: Annotated[int, Field(ge=1, le=1024)]
    alignment_bits: Annotated[int, Field(ge=0, le=1024)]
    rounding: _RoundingName = "toward-zero"
    exponent_floor: Annotated[int, Field(ge=-(1 << 20), le=1 << 20)] | None = None
    result_fraction_bits: Annotated[int, Field(ge=1)] | None = None
    alignment_rounding: _RoundingName = "toward-zero"
    normalises_products: bool = False
    addend_last: bool = False
    split: bool = False

    def build(self, custom: Mapping[str, Format]) -> UnitMode:
        inputs, to = (
            tuple(find_format(name, custom).name for name in side) for side in (self.format, self.to)
        )
        roundings = {name: find_rounding(getattr(self, name)) for name in ("rounding", "alignment_rounding")}
        if self.split and self.block_length % 2:
            raise OracleError("a split unit takes pairs of products, so its block-length must be even")
        fields: dict[str, Any] = self.model_dump(exclude={"format", "to"}) | roundings
        return UnitMode(inputs, to, Adder(**fields))


UnitDescription = Annotated[
    list[ModeDescription],
    Field(min_length=1),
    BeforeValidator(lambda value: [value] if isinstance(value, dict) else value),
]


def build_unit(name: str, modes: Sequence[ModeDescription], custom: Mapping[str, Format]) -> Accumulation:
    return Accumulation(name, modes=tuple(mode.build(custom) for mode in modes))
