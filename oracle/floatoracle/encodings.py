"""Operations on the encoding itself: signs, classes and neighbours (IEEE 754 clauses 5.3.1, 5.5.1, 5.7.2).

They take bit patterns, and no flush-to-zero setting touches them.
"""

from __future__ import annotations

from dataclasses import dataclass

from floatoracle.context import Context, Outcome
from floatoracle.flags import ANY_FLAGS, ANY_RESULT, ANY_ZERO, INEXACT, OVERFLOW, UNDERFLOW
from floatoracle.formats import Format, as_float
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
    value = fmt.decode(bits)
    if value.is_nan:
        return 0 if value.signals else 1
    rank = 3 if value.kind is INFINITY else 0 if value.kind is ZERO else 2 - fmt.is_subnormal(value)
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
    value = context.format.decode(a)
    if value.is_nan and context.format.follows_p3109:
        return Outcome(0)
    unsigned_nan = value.is_nan and not context.format.negative_zero
    return Outcome(int(value.negative), ANY_RESULT if unsigned_nan else _unless_canonical(context, a))


def canonical(context: Context, a: int) -> Outcome:
    return Outcome(int(context.format.is_canonical(a)))


def neg(context: Context, a: int) -> Outcome:
    return _with_sign(context, a, not a & context.format.sign_bit)


def absolute(context: Context, a: int) -> Outcome:
    return _with_sign(context, a, False)


def copysign(context: Context, a: int, b: int) -> Outcome:
    fmt = context.format
    if fmt.follows_p3109 and fmt.decode(b).is_nan:
        return _with_sign(context, b, False).signalling(_unless_canonical(context, a))
    outcome = _with_sign(context, a, bool(b & fmt.sign_bit))
    unsigned_nan = fmt.nan == "negative-zero" and b == fmt.sign_bit
    return outcome.signalling(ANY_RESULT if unsigned_nan else 0)


def next_up(context: Context, a: int) -> Outcome:
    return _neighbour(context, a, 1)


def next_down(context: Context, a: int) -> Outcome:
    return _neighbour(context, a, -1)


def nextafter(context: Context, a: int, b: int) -> Outcome:
    """C's function, with the flags of its Annex F."""
    fmt = as_float(context.format)
    x, y = fmt.decode(a), fmt.decode(b)
    if x.is_nan or y.is_nan:
        return propagate([x, y], context).signalling(_unless_canonical(context, a, b))
    order = compare(y, x)
    if order == 0:
        return _at_place(context, fmt.ordinal(b), y.negative).signalling(_unless_canonical(context, a, b))
    outcome = _neighbour(context, a, order).signalling(_unless_canonical(context, b))
    result = fmt.decode(int(outcome.result))
    if result.kind is INFINITY:
        return outcome.signalling(OVERFLOW | INEXACT)
    return outcome.signalling(UNDERFLOW | INEXACT if result.kind is ZERO or fmt.is_subnormal(result) else 0)


def _unless_canonical(context: Context, *operands: int) -> int:
    """The standard does not say what these operations make of a binary encoding that is not canonical."""
    fmt = context.format
    is_specified = fmt.non_canonical == "legal" or all(map(fmt.is_canonical, operands))
    return 0 if is_specified else ANY_RESULT | ANY_FLAGS


def _with_sign(context: Context, a: int, negative: bool) -> Outcome:
    if copied := context.format.copy_with_sign(a, negative, context.profile):
        return Outcome(*copied)
    return round_to_format(context.format.decode(a).with_sign(negative), context)


def _neighbour(context: Context, a: int, step: int) -> Outcome:
    fmt = as_float(context.format)
    value = fmt.decode(a)
    if value.is_nan:
        return propagate([value], context).signalling(_unless_canonical(context, a))
    place = fmt.ordinal(a)
    if value.kind is INFINITY and (step < 0) == value.negative and not fmt.follows_p3109:
        step = 0
    elif not fmt.zero and place + step == 0:
        step *= 2
    return _at_place(context, place + step, value.negative).signalling(_unless_canonical(context, a))


def _at_place(context: Context, place: int, negative_zero: bool) -> Outcome:
    fmt = as_float(context.format)
    if place == 0:
        return Outcome(fmt.from_code(negative_zero, 0), 0 if context.profile.signed_zeros else ANY_ZERO)
    code = abs(place) - 1 + fmt.least_code
    if code > fmt.max_code + fmt.infinity or (place < 0 and not fmt.signed):  # off the end of the format
        if fmt.follows_p3109:  # its clause 4.16
            return round_to_format(Value(NAN), context).signalling(ANY_FLAGS)
        return Outcome(
            fmt.from_code(place < 0, fmt.max_code if fmt.signed or place > 0 else 0), ANY_RESULT | ANY_FLAGS
        )
    return Outcome(fmt.from_code(place < 0, code))
