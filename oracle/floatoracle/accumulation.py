"""How a sum or a dot product is accumulated: exactly, in any order, or by a matrix unit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from floatoracle.catalog import ALIASES, FORMATS, find_format
from floatoracle.errors import OracleError, unknown_name
from floatoracle.formats import Format, as_float
from floatoracle.rounding import Rounding

# An exact sum is written out over the whole range of its terms. This is binary256's exponent.
_MOST_EXPONENT_BITS = 19


@dataclass(frozen=True)
class Adder:
    """A matrix unit's adder of many terms. `reductions.matrix_unit` says what it computes."""

    block_length: int  # the products that are added at once
    alignment_bits: int  # that each term keeps below the largest exponent of its block
    rounding: Rounding = Rounding.TOWARD_ZERO  # of a block's sum
    exponent_floor: int | None = None  # the least exponent that terms are aligned to
    result_fraction_bits: int | None = None  # that a block's sum keeps, if fewer than its format has
    alignment_rounding: Rounding = Rounding.TOWARD_ZERO
    normalises_products: bool = False  # a product of 2 or more times its operands' binades counts as the next
    addend_last: bool = False  # c is not in the block, but added to its sum to nearest
    split: bool = False  # the inputs become binary16, and two blocks take alternate pairs; c is added last


@dataclass(frozen=True)
class UnitMode:
    """The adder that a unit uses for some formats. No names stand for any format."""

    inputs: tuple[str, ...]
    to: tuple[str, ...]
    adder: Adder

    def takes(self, inputs: Sequence[Format], to: Format) -> bool:
        takes_inputs = not self.inputs or all(fmt.name in self.inputs for fmt in inputs)
        return takes_inputs and (not self.to or to.name in self.to)

    def __str__(self) -> str:
        return f"{'/'.join(self.inputs) or 'any format'} to {'/'.join(self.to) or 'any format'}"


@dataclass(frozen=True)
class Accumulation:
    """What `--accumulate` names. With neither a format nor modes, the sum is exact."""

    name: str
    format: Format | None = None  # any order, in this format or a wider one
    modes: tuple[UnitMode, ...] = ()  # of a matrix unit

    def __str__(self) -> str:
        return self.name

    def adder_for(self, inputs: Sequence[Format], to: Format) -> Adder:
        for mode in self.modes:
            if mode.takes(inputs, to):
                return mode.adder
        asked = "+".join(fmt.name for fmt in inputs)
        raise OracleError(
            f"the unit {self} has no model for {asked} to {to}; it has {', '.join(map(str, self.modes))}."
            " The config's `units` can describe another"
        )


EXACT = Accumulation("exact")


def can_be_summed(fmt: Format) -> bool:
    """Whether a format can hold the terms, the partial sums or the result of a sum."""
    has_binades = fmt.radix == 2 and fmt.underflows
    return has_binades and fmt.signed and fmt.zero and as_float(fmt).exponent_bits <= _MOST_EXPONENT_BITS


def any_order(fmt: Format) -> Accumulation:
    if not can_be_summed(fmt):
        raise OracleError(
            f"cannot accumulate in {fmt}: it takes a binary float with a sign, a zero and a range"
        )
    return Accumulation(fmt.name, fmt)


_FP16, _BF16, _FP32 = ("binary16",), ("bfloat16",), ("binary32",)
_TF32, _FP8 = ("tf32", "binary32"), ("float8_e4m3fn", "float8_e5m2")


def _both_results(inputs: tuple[str, ...], adder: Adder, binary16_floor: int) -> tuple[UnitMode, ...]:
    """NVIDIA's units cut a binary32 result, and round a binary16 one to nearest."""
    narrow = replace(
        adder, rounding=Rounding.NEAREST_EVEN, exponent_floor=binary16_floor, result_fraction_bits=None
    )
    return UnitMode(inputs, _FP32, adder), UnitMode(inputs, _FP16, narrow)


def _wide_modes(adder: Adder, binary16_floor: int) -> tuple[UnitMode, ...]:
    """The modes for inputs of 16 bits and for tf32, of which a block holds half as many."""
    tf32 = replace(adder, block_length=adder.block_length // 2)
    return (
        *_both_results(_FP16, adder, binary16_floor),
        UnitMode(_BF16, _FP32, adder),
        UnitMode(_TF32, _FP32, tf32),
    )


_AMPERE, _HOPPER = Adder(8, 24, exponent_floor=-132), Adder(16, 25, exponent_floor=-133)
_A100, _H100 = _wide_modes(_AMPERE, -20), _wide_modes(_HOPPER, -21)
_MODES = {
    "v100": _both_results(_FP16, Adder(4, 23), -19),
    "a100 a2": _A100,
    "ada l40s": _A100 + _both_results(_FP8, Adder(16, 13, exponent_floor=-132, result_fraction_bits=13), -20),
    "h100 h200": _H100
    + _both_results(_FP8, Adder(32, 13, exponent_floor=-133, result_fraction_bits=13), -21),
    "b200": _H100,
    "h100-mma h200-mma b200-mma": _H100 + _both_results(_FP8, replace(_HOPPER, split=True), -21),
}
UNITS = {name: Accumulation(name, modes=modes) for names, modes in _MODES.items() for name in names.split()}


def find_accumulation(
    name: str, formats: Mapping[str, Format] | None = None, units: Mapping[str, Accumulation] | None = None
) -> Accumulation:
    """`exact`, a unit or a format, by name. The two mappings hold a user's own, in lower case."""
    key, known = name.strip().lower(), {EXACT.name: EXACT, **UNITS, **(units or {})}
    if key in known:
        return known[key]
    try:
        fmt = find_format(name, formats)
    except OracleError:
        advice = f"give exact, a format such as binary32, or one of the units {', '.join([*known][1:])}"
        error = unknown_name("unit or format to accumulate in,", name, [*known, *FORMATS, *ALIASES], advice)
        raise error from None
    return any_order(fmt)
