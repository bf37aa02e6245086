"""The settings of a profile, each as a question to put to the evidence."""

from collections.abc import Callable
from typing import Any, NamedTuple, get_args

from floatfuzz.core.check import Check
from floatoracle.blocks import open_settings
from floatoracle.formats import Format
from floatoracle.operations import NUMBER
from floatoracle.profiles import CHOICES, IntegerRule, NanRule, StandIn


class Setting(NamedTuple):
    """One setting of a profile, its possible values, and the checks that it bears on."""

    setting: str
    meaning: str
    values: tuple[Any, ...]
    concerns: Callable[[Check], bool]  # false where the setting cannot change an answer
    departs: bool = False  # the first value is the standard's, and another is a departure from it


def _is_float(fmt: Format) -> bool:
    return fmt.underflows or fmt.unbounded


def _gives(holds: Callable[[Format], bool]) -> Callable[[Check], bool]:
    """Whether a check's result is a float of which this holds."""
    return lambda check: check.operation.result is NUMBER and _is_float(to := check.context.to) and holds(to)


def _takes_floats(check: Check) -> bool:
    return any(map(_is_float, check.number_formats))


def _reads_floats(check: Check) -> bool:
    return _takes_floats(check) and check.operation.takes != "bits"


def _quantizes(check: Check) -> bool:
    return check.context.to.scale_format is not None


def _gives_fixed(check: Check) -> bool:
    return check.operation.result is NUMBER and check.context.to.decimal_places is not None


def _is_controlled(check: Check) -> bool:
    on_x87 = _gives(lambda to: to.stored_leading_bit)(check)
    return on_x87 and check.operation.precision_controlled


def _with_flags(concerns: Callable[[Check], bool]) -> Callable[[Check], bool]:
    return lambda check: check.flags and concerns(check)


def _sets_scale_by(setting: str) -> Callable[[Check], bool]:
    return lambda check: setting in open_settings(check.context)


def _is_min_num(check: Check) -> bool:
    return "min_num_nan" in check.operation.choices


_NO_YES, _STAND_INS = (False, True), get_args(StandIn)
_GDA_LIMITED = ("remainder", "fmod", "scaleb")
_BOUNDED = _gives(lambda to: not to.unbounded)
_BOUNDED_BINARY = _gives(lambda to: not (to.unbounded or to.has_cohorts))
_WITH_IEEE_NANS = _gives(lambda to: to.nan == "ieee")

# In the order in which they are settled: a later one may show only once an earlier one is right.
# fmt: off
SETTINGS = (
    Setting("cohorts", "gives a decimal result its preferred exponent", (True, False),
             _gives(lambda to: to.has_cohorts), True),
    Setting("flush_inputs", "reads subnormal operands as zero", _NO_YES,
             lambda check: _reads_floats(check) or _quantizes(check), True),
    Setting("approximate_division", "multiplies by a rounded reciprocal", _NO_YES,
             _sets_scale_by("least_scale"), True),
    Setting("flush_results", "flushes tiny results to zero", _NO_YES, _BOUNDED, True),
    Setting("saturate", "gives the largest number on overflow", _NO_YES,
             lambda check: _BOUNDED(check) or _gives_fixed(check), True),
    Setting("saturate_infinity", "gives the largest number for an infinite result", _NO_YES, _BOUNDED, True),
    Setting("x87_precision", "the x87 unit's precision control", (64, 53, 24), _is_controlled, True),
    Setting("signed_zeros", "has two zeros", (True, False), _gives(lambda to: to.negative_zero), True),
    Setting("signalling_nans", "has two kinds of NaN", (True, False), _takes_floats, True),
    Setting("gda_rules", "a remainder with a long quotient, or a vast scaleb, is invalid", _NO_YES,
             lambda check: check.context.to.has_cohorts and check.operation.name in _GDA_LIMITED, True),
    Setting("flush_when", "when a result counts as tiny",
             CHOICES["flush_when"].values, _BOUNDED),
    Setting("flush_inexact", "a flushed result raises inexact", _NO_YES, _with_flags(_BOUNDED)),
    Setting("tininess", "detects underflow before or after rounding", CHOICES["tininess"].values,
             _with_flags(lambda check: check.operation.can_underflow(check.context)
                         and _BOUNDED_BINARY(check))),
    Setting("fma_nan_invalid", "fma(0, inf, quiet NaN) raises invalid", _NO_YES,
             _with_flags(lambda check: "fma_nan_invalid" in check.operation.choices)),
    Setting("min_num_nan", "minNum of a number and a signalling NaN is a NaN", _NO_YES, _is_min_num),
    Setting("ordered_zeros", "minNum holds -0 to be less than +0", _NO_YES, _is_min_num),
    Setting("equal_operands", "which of two equal decimals is the result", CHOICES["equal_operands"].values,
             lambda check: check.context.format.has_cohorts and bool(check.operation.decimal_choices)),
    Setting("default_nan_negative", "a new NaN has its sign bit set", _NO_YES,
             lambda check: _reads_floats(check) and _WITH_IEEE_NANS(check)),
    Setting("nan", "which NaN operand becomes the result", get_args(NanRule), _WITH_IEEE_NANS),
    Setting("invalid_integer", "what NaN and values out of range convert to", get_args(IntegerRule),
             _gives_fixed),
    Setting("integer_inexact", "converting to an integer raises inexact", _NO_YES,
             _with_flags(lambda check: _takes_floats(check) and check.context.to.is_integer)),
    Setting("scale_rule", "the rule for an MX block's scale", CHOICES["scale_rule"].values,
             _sets_scale_by("scale_rule")),
    Setting("least_scale", "where NVFP4's scale is clamped", CHOICES["least_scale"].values,
             _sets_scale_by("least_scale")),
    Setting("ties_away", "ties between powers of two go away from zero", _NO_YES,
             _gives(lambda to: to.precision == 1 and not to.zero)),
    Setting("missing_nan", "stands in for a NaN", _STAND_INS[1:], _gives(lambda to: to.nan == "none")),
    Setting("missing_zero", "stands in for zero", ("nan", "least", "largest"),
             _gives(lambda to: not to.zero)),
    Setting("missing_negative", "stands in for a negative result", ("nan", "zero", "least", "largest"),
             _gives(lambda to: not to.signed)),
)
# fmt: on
