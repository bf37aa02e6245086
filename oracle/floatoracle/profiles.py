"""Profiles: a target's choices where IEEE 754 leaves one, and its declared departures."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal, get_args

Tininess = Literal["after", "before"]
# Which NaN operand becomes the result. `softfloat` is `first`, but for fma(0, inf, NaN).
NanRule = Literal["first", "signalling-first", "default", "softfloat"]
IntegerRule = Literal["x86", "aarch64", "riscv"]
FlushRule = Literal["after", "before", "delivered"]
StandIn = Literal["nan", "zero", "negative-zero", "least", "largest"]
EqualRule = Literal["total-order", "first", "second"]
ScaleRule = Literal["floor", "ceil", "rceil", "even"]
LeastScale = Literal["zero", "subnormal", "normal"]


@dataclass(frozen=True)
class Profile:
    """A setting of None is open: every behaviour that it could name is right."""

    tininess: Tininess | None = None
    nan: NanRule | None = None
    default_nan_negative: bool = False
    fma_nan_invalid: bool | None = None  # fma(0, inf, quiet NaN) signals invalid
    invalid_integer: IntegerRule | None = None  # what NaN and out-of-range values convert to
    integer_inexact: bool | None = None  # converting a float to an integer signals inexact
    min_num_nan: bool | None = None  # minNum of a number and a signalling NaN is a NaN
    pow_hypot_nan: bool | None = None  # so are pow(1, sNaN), pow(sNaN, 0) and hypot(inf, sNaN)
    ordered_zeros: bool = False  # minNum holds -0 to be less than +0
    flush_inputs: bool = False
    flush_results: bool = False
    flush_when: FlushRule | None = None  # tiny after or before rounding, or subnormal as delivered
    flush_inexact: bool | None = None  # a flushed result signals inexact as well as underflow
    saturate: bool | None = None  # open only in formats that allow both; otherwise None is False
    saturate_infinity: bool | None = None
    ties_away: bool | None = None  # nearest-even in a format of bare powers of two (E8M0)
    missing_nan: StandIn | None = None  # the result for a NaN, where the format has none
    missing_zero: StandIn | None = None
    missing_negative: StandIn | None = None
    signed_zeros: bool = True  # False: the library has one zero
    signalling_nans: bool = True  # False: the library has one kind of NaN
    x87_precision: Literal[24, 53, 64] = 64  # x87's precision control, for add, sub, mul, div and sqrt
    atan2_minus_pi: bool | None = None  # in P3109's formats, atan2(a, -inf) is -π and not π for a < 0
    cohorts: bool = True  # False: only the value of a decimal result is judged, and not its exponent
    equal_operands: EqualRule | None = None  # which of two equal decimals min, max and nextafter give
    # The General Decimal Arithmetic's departures from IEEE 754: a remainder whose integer quotient is longer
    # than the precision is invalid, and so is a scaleb by more than twice the range.
    gda_rules: bool = False
    complement_random_bits: bool = False  # small random bits, and not large ones, round away from zero
    hidden_bits: Literal[1, 2, 3, 4, 5, 6, 7, 8] = 8  # that stochastic rounding draws, at the least
    stochastic_away: bool | None = None  # the hidden bits take this result away from zero
    scale_rule: ScaleRule | None = None  # how an MX block's scale follows from its largest magnitude
    least_scale: LeastScale | None = None  # at which NVFP4's scale is clamped
    approximate_division: bool = False  # a block's quantizer multiplies by rounded reciprocals

    def for_library(self, declared: Profile) -> Profile:
        """This profile in place of a library's own. None can give it a second zero or NaN, or cohorts."""
        return replace(
            self,
            signed_zeros=self.signed_zeros and declared.signed_zeros,
            signalling_nans=self.signalling_nans and declared.signalling_nans,
            cohorts=self.cohorts and declared.cohorts,
        )


@dataclass(frozen=True)
class Choice:
    """An open setting with a few possible values. The oracle takes the first, and marks the answer CHOSEN.

    `scope` is how widely a target must keep to one value.
    """

    setting: str
    values: tuple[object, ...]
    scope: Literal["target", "check", "case"]
    flags_only: bool = False


CHOICES = {
    choice.setting: choice
    for choice in (
        # Clause 7.5: tininess is detected the same way for all binary operations.
        Choice("tininess", ("after", "before"), "target", flags_only=True),
        Choice("fma_nan_invalid", (False, True), "case", flags_only=True),
        Choice("integer_inexact", (True, False), "check", flags_only=True),
        Choice("min_num_nan", (True, False), "case"),
        Choice("pow_hypot_nan", (True, False), "case"),
        Choice("flush_when", ("after", "before", "delivered"), "check"),
        Choice("flush_inexact", (True, False), "case", flags_only=True),
        Choice("saturate", (False, True), "check"),
        Choice("saturate_infinity", (False, True), "check"),
        Choice("ties_away", (False, True), "check"),
        # P3109's interim report 4.0 and its later formal model differ on these two.
        Choice("missing_negative", ("nan", "zero"), "check"),
        Choice("atan2_minus_pi", (True, False), "case"),
        Choice("equal_operands", ("total-order", "first", "second"), "case"),
        Choice("scale_rule", get_args(ScaleRule), "check"),
        Choice("least_scale", get_args(LeastScale), "check"),
        Choice("stochastic_away", (False, True), "case"),
    )
}

PROFILES = {
    "ieee": Profile(),
    "x86": Profile(
        tininess="after",
        nan="first",
        default_nan_negative=True,
        fma_nan_invalid=False,
        invalid_integer="x86",
        integer_inexact=True,
        flush_when="after",
        flush_inexact=True,
    ),
    "aarch64": Profile(
        tininess="before",
        nan="signalling-first",
        fma_nan_invalid=True,
        invalid_integer="aarch64",
        integer_inexact=True,
        min_num_nan=True,
        ordered_zeros=True,
        flush_when="before",
        flush_inexact=False,
    ),
    "riscv": Profile(
        tininess="after",
        nan="default",
        fma_nan_invalid=True,
        invalid_integer="riscv",
        integer_inexact=True,
        ordered_zeros=True,
    ),
    "softfloat": Profile(
        tininess="after",
        nan="softfloat",
        default_nan_negative=True,
        fma_nan_invalid=True,
        invalid_integer="x86",
        integer_inexact=False,
        min_num_nan=True,
    ),
    "gda": Profile(
        nan="signalling-first",
        fma_nan_invalid=True,
        min_num_nan=True,
        ordered_zeros=True,
        equal_operands="total-order",
        gda_rules=True,
    ),
}
