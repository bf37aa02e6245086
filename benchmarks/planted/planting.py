"""Declaring a target that is the small soft-float library with one thing changed."""

import soft
import soft_text
from soft import EVEN, Fixed, Number, count_of, layout

from floatfuzz import Target

_COUNT = Fixed(32, True, 1)
_COUNTED = ("scaleb", "print-digits", "print-places")
_WITHOUT_FLAGS = ("nextafter", "print-shortest", "print-digits", "print-places")


def operation_named(op):
    name = op.replace("-", "_")
    return getattr(soft, name, None) or getattr(soft_text, name)


def arguments_of(op, fmt, operands):
    """The operands as the soft-float library takes them."""
    if op.startswith("parse"):
        return [soft_text.Text(operands[0])]
    if op in _COUNTED:
        return [Number(fmt, operands[0]), count_of(_COUNT, operands[1] & 0xFFFF_FFFF)]
    return [(count_of if isinstance(fmt, Fixed) else Number)(fmt, bits) for bits in operands]


def plant(name, check, answer, promise=None, profile=None):
    """`check` is "op format [to format] [rounding]". `answer` gets the operation, then its arguments."""
    op, source, *rest = check.split()
    result, rest = (rest[1], rest[2:]) if rest[:1] == ["to"] else ((), rest)
    right, flags = operation_named(op), op not in _WITHOUT_FLAGS
    target = Target(name, promise=promise, profile=profile)

    def call(operands, format, to, rounding):
        fmt = layout(format)
        work = answer(right, fmt, layout(to), rounding, *arguments_of(op, fmt, operands))
        return (work.result, work.flags) if flags else work.result

    declare = target.implements(
        op, format=source, to=result, rounding=rest or EVEN, flags=flags, exclude="non-canonical"
    )
    if result:
        declare(lambda *operands, format, to, rounding: call(operands, format, to, rounding))
    else:
        declare(lambda *operands, format, rounding: call(operands, format, format, rounding))
    return target
