"""Which exponents the operands of an elementary function are drawn with."""

from __future__ import annotations

from floatfuzz.generators.exponent_ranges import Recipe, Row
from floatfuzz.generators.format_layout import shape_of
from floatoracle.formats import Format
from floatoracle.operations import Operation

_GROWING = ("exp", "exp2", "exp10", "expm1", "sinh", "cosh", "tgamma", "sigmoid", "silu", "softplus")
_POSITIVE = ("log", "log2", "log10", "rsqrt", "acosh")
# The exponent from which a function is undefined, or as good as constant.
_LAST_EXPONENT = {
    "asin": -1,
    "acos": -1,
    "atanh": -1,
    "tanh": 4,
    "erf": 2,
    "erfc": 4,
    "gelu": 3,
    "gelu-tanh": 3,
}


def rows_for_function(operation: Operation, fmt: Format) -> list[Row]:
    """Most rows are where the function does its work; the rest go everywhere, or to the ends of the range."""
    name, shape, precision = operation.name, shape_of(fmt), fmt.precision
    anywhere, tiny = Recipe(shape.lowest, shape.highest), Recipe(-precision - 3, -3)
    ends = [
        Recipe(shape.lowest, min(shape.emin + 1, shape.highest)),
        Recipe(shape.highest - 1, shape.highest),
    ]
    ends = [] if fmt.unbounded else ends
    top = shape.highest.bit_length()
    if name == "pow":
        bases = [Recipe(-1, 0), Recipe(-1, 0), Recipe(-4, 4), anywhere, *ends]
        rows: list[Row] = [(base._replace(negatives=0), Recipe(-4, 3)) for base in bases]
        rows += [(base._replace(negatives=0), Recipe(top - 2, top + 3)) for base in bases[:2]]
        rows += [(bases[2]._replace(negatives=0), Recipe(0, top)), (anywhere._replace(negatives=0), tiny)]
        return [*rows, (Recipe(-2, 2), Recipe(0, 6)), (anywhere, anywhere if ends else tiny)]
    if len(operation.operands) == 2:
        gaps = [Recipe(-1, 1, 1), Recipe(-5, 5, 1), Recipe(-precision - 3, precision + 3, 1)]
        related = [(first, gap) for gap in gaps for first in (anywhere, Recipe(-2, 2), *ends)]
        return [*related, (anywhere, anywhere)]
    if name in _GROWING or name in _LAST_EXPONENT:
        last = _LAST_EXPONENT.get(name, top - 3 * (name == "tgamma"))
        working = [
            Recipe(min(-3, last), last),
            Recipe(last - 2, last),
            Recipe(-2, min(last, 2)),
            Recipe(-9, -1),
            tiny,
        ]
        far = [anywhere] if ends or name not in _GROWING else []
        return [(recipe,) for recipe in (*working, *working[:2], *far, *ends[:1])]
    working = [Recipe(-1, 0), Recipe(-3, 3), Recipe(0, 12), Recipe(-1, precision + 12), anywhere, tiny]
    if name in _POSITIVE:
        working = [
            recipe._replace(negatives=0) for recipe in (*working[: 5 if name == "acosh" else 6], *ends)
        ]
        return [(recipe,) for recipe in (*working, *working[:1], anywhere)]
    return [(recipe,) for recipe in (*working, *working[1:2], anywhere, *ends)]
