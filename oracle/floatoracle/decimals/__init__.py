"""The operations on decimal floats, where they differ from the general definitions.

A decimal operand is a `Value` whose `numerator` is its coefficient and whose `tens` is its exponent. An exact
result carries its *preferred exponent* (IEEE 754 clause 5.2) in `tens`, which chooses within its cohort.
"""

from __future__ import annotations

from collections.abc import Callable

from floatoracle.context import Outcome
from floatoracle.decimals import arithmetic, ordering, text
from floatoracle.encodings import InClasses
from floatoracle.ordering import Comparison, Extreme

Definition = Callable[..., Outcome]

_OWN: dict[str, Definition] = {
    "add": arithmetic.add,
    "sub": arithmetic.sub,
    "mul": arithmetic.mul,
    "div": arithmetic.div,
    "sqrt": arithmetic.sqrt,
    "fma": arithmetic.fma,
    "convert": arithmetic.convert,
    "remainder": arithmetic.remainder,
    "fmod": arithmetic.fmod,
    "floor-div": arithmetic.floor_div,
    "floor-mod": arithmetic.floor_mod,
    "round-to-integral": arithmetic.round_to_integral,
    "round-to-integral-exact": arithmetic.round_to_integral_exact,
    "scaleb": arithmetic.scaleb,
    "logb": arithmetic.logb,
    "ilogb": arithmetic.ilogb,
    "frexp": arithmetic.frexp,
    "frexp-exponent": arithmetic.frexp_exponent,
    "modf": arithmetic.modf,
    "modf-integral": arithmetic.modf_integral,
    "total-order": ordering.total_order,
    "total-order-mag": ordering.total_order_mag,
    "next-up": ordering.next_up,
    "next-down": ordering.next_down,
    "nextafter": ordering.nextafter,
    "parse": text.parse,
    "print-shortest": text.print_scientific,
}
# The definitions in the table of operations that serve decimals as they stand.
_SHARED = {
    *("quantize", "same-quantum", "neg", "abs", "copysign"),
    *("class", "is-sign-minus", "is-canonical", "print-digits", "print-places"),
}


def decimal_definition(name: str, general: Definition) -> Definition | None:
    """How an operation of the table is defined for decimal floats, if it is."""
    if isinstance(general, Extreme):
        return ordering.DecimalExtreme(general)
    if name in _SHARED or isinstance(general, Comparison | InClasses):
        return general
    return _OWN.get(name)
