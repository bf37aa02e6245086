"""Operations on the encoding itself: signs, classes and neighbours (IEEE 754 clauses 5.3.1, 5.5.1, 5.7.2).

They take bit patterns, and no flush-to-zero setting touches them.
"""

from __future__ import annotations

from dataclasses import dataclass

from floatoracle.codec import decode, from_code, is_canonical, is_subnormal, ordinal
from floatoracle.context import Context, Outcome
from floatoracle.flags import ANY_FLAGS, ANY_NAN, ANY_RESULT, ANY_ZERO, INEXACT, OVERFLOW, UNDERFLOW
from floatoracle.formats import FixedFormat, FloatFormat, Format, follows_p3109
from floatoracle.nans import propagate
from floatoracle.round_pack import round_to_format
from floatoracle.values import INFINITY, NAN, ZERO, Value, compare

CLASSES = (
    "signalling-nan",
    "quiet-nan",
    "negative-infinity",
    "negative-normal",
    "negative-subnormal",
    "negative-zero",
    "positive-zero",
    "positive-subnormal",
    "positive-normal",
    "positive-infinity",
)


def class_of(fmt: Format, bits: int) -> int:
    """An index into CLASSES, which is in the standard's order."""
    value = decode(fmt, bits)
    if value.is_nan:
        return 0 if value.signals else 1
    rank = 3 if value.kind is INFINITY else 0 if value.kind is ZERO else 2 - is_subnormal(fmt, value)
    return 5 - rank if value.negative else 6 + rank


def class_mask(*words: str) -> int:
    """One bit for each class whose name holds one of these words."""
    return sum(1 << index for index, name in enumerate(CLASSES) if set(name.split("-")) & set(words))


def classify(context: Context, a: int) -> Outcome:
    return Outcome(class_of(context.format, a), _unless_canonical(context, a))


@dataclass(frozen=True)
class InClasses:
    mask: int

    def __call__(self, context: Context, a: int) -> Outcome:
        return Outcome(self.mask >> class_of(context.format, a) & 1, _unless_canonical(context, a))


def is_sign_minus(context: Context, a: int) -> Outcome:
    value = decode(context.format, a)
    if value.is_nan and follows_p3109(context.format):
        return Outcome(0)
    unsigned_nan = value.is_nan and not _float(context).negative_zero
    return Outcome(int(value.negative), ANY_RESULT if unsigned_nan else _unless_canonical(context, a))


def canonical(context: Context, a: int) -> Outcome:
    return Outcome(int(is_canonical(context.format, a)))


def neg(context: Context, a: int) -> Outcome:
    return _with_sign(context, a, not a & context.format.sign_bit)


def absolute(context: Context, a: int) -> Outcome:
    return _with_sign(context, a, False)


def copysign(context: Context, a: int, b: int) -> Outcome:
    fmt = context.format
    if follows_p3109(fmt) and decode(fmt, b).is_nan:
        return _with_sign(context, b, False).signalling(_unless_canonical(context, a))
    outcome = _with_sign(context, a, bool(b & fmt.sign_bit))
    unsigned_nan = isinstance(fmt, FloatFormat) and fmt.nan == "negative-zero" and b == fmt.sign_bit
    return outcome.signalling(ANY_RESULT if unsigned_nan else 0)


def next_up(context: Context, a: int) -> Outcome:
    return _neighbour(context, a, 1)


def next_down(context: Context, a: int) -> Outcome:
    return _neighbour(context, a, -1)


def nextafter(context: Context, a: int, b: int) -> Outcome:
    """C's function, with the flags of its Annex F."""
    fmt = _float(context)
    x, y = decode(fmt, a), decode(fmt, b)
    if x.is_nan or y.is_nan:
        return propagate([x, y], context).signalling(_unless_canonical(context, a, b))
    order = compare(y, x)
    if order == 0:
        return _at_place(context, ordinal(fmt, b), y.negative).signalling(_unless_canonical(context, a, b))
    outcome = _neighbour(context, a, order).signalling(_unless_canonical(context, b))
    result = decode(fmt, int(outcome.result))
    if result.kind is INFINITY:
        return outcome.signalling(OVERFLOW | INEXACT)
    return outcome.signalling(UNDERFLOW | INEXACT if result.kind is ZERO or is_subnormal(fmt, result) else 0)


def _float(context: Context) -> FloatFormat:
    assert isinstance(context.format, FloatFormat), "the operation table admits only floats here"
    return context.format


def _unless_canonical(context: Context, *operands: int) -> int:
    """The standard does not say what these operations make of an encoding that is not canonical."""
    return 0 if all(is_canonical(context.format, bits) for bits in operands) else ANY_RESULT | ANY_FLAGS


def _with_sign(context: Context, a: int, negative: bool) -> Outcome:
    fmt = context.format
    value = decode(fmt, a)
    if isinstance(fmt, FixedFormat):
        return round_to_format(value.with_sign(negative), context)
    if value.kind is INFINITY and follows_p3109(fmt):  # there these operations saturate like any other
        return round_to_format(value.with_sign(negative), context)
    status = 0 if fmt.subnormals else _unless_canonical(context, a)  # x87 just sets the bit
    status |= ANY_NAN if value.is_nan and not context.profile.signalling_nans else 0
    status |= ANY_ZERO if value.kind is ZERO and not context.profile.signed_zeros else 0
    if fmt.nan == "negative-zero" and not a & ~fmt.sign_bit:  # the one zero and the one NaN have no sign
        return Outcome(a, status)
    return Outcome(a & ~fmt.sign_bit | (fmt.sign_bit if negative else 0), status)


def _neighbour(context: Context, a: int, step: int) -> Outcome:
    fmt = _float(context)
    value = decode(fmt, a)
    if value.is_nan:
        return propagate([value], context).signalling(_unless_canonical(context, a))
    place = ordinal(fmt, a)
    if value.kind is INFINITY and (step < 0) == value.negative and not follows_p3109(fmt):
        step = 0
    elif not fmt.zero and place + step == 0:
        step *= 2
    return _at_place(context, place + step, value.negative).signalling(_unless_canonical(context, a))


def _at_place(context: Context, place: int, negative_zero: bool) -> Outcome:
    fmt = _float(context)
    if place == 0:
        return Outcome(from_code(fmt, negative_zero, 0), 0 if context.profile.signed_zeros else ANY_ZERO)
    code = abs(place) - 1 + fmt.least_code
    if code > fmt.max_code + fmt.infinity or (place < 0 and not fmt.signed):  # off the end of the format
        if follows_p3109(fmt):  # its clause 4.16
            return round_to_format(Value(NAN), context).signalling(ANY_FLAGS)
        return Outcome(
            from_code(fmt, place < 0, fmt.max_code if fmt.signed or place > 0 else 0), ANY_RESULT | ANY_FLAGS
        )
    return Outcome(from_code(fmt, place < 0, code))
