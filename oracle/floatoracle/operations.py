"""The operation table. The command line, the generators, the adapters and the docs all read it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal, cast

from floatoracle import arithmetic, elementary, encodings, mixed, reductions, text
from floatoracle.activations import ACTIVATIONS
from floatoracle.catalog import formats_name
from floatoracle.context import Context, Outcome
from floatoracle.decimals.arithmetic import quantize, same_quantum
from floatoracle.encodings import InClasses, class_mask
from floatoracle.errors import OracleError
from floatoracle.formats import Format, VectorFormat
from floatoracle.operation_names import what_is_meant
from floatoracle.operation_row import (
    BOOLEAN,
    CLASS,
    COUNT,
    COUNT_FORMAT,
    NUMBER,
    OPERAND_NAMES,
    RANDOM,
    TEXT,
    VECTOR,
    Operand,
    Operation,
    Slot,
)
from floatoracle.ordering import EQUAL, GREATER, LESS, UNORDERED, Comparison, Extreme, TotalOrder

__all__ = [
    "BOOLEAN",
    "CLASS",
    "COUNT",
    "COUNT_FORMAT",
    "NUMBER",
    "OPERAND_NAMES",
    "OPERATIONS",
    "RANDOM",
    "TEXT",
    "VECTOR",
    "Operand",
    "Operation",
    "Slot",
    "add_operation",
    "check_count",
    "check_formats",
    "evaluate",
    "find_operation",
    "operation_spelled",
]

_ONE, _TWO, _THREE = (NUMBER,), (NUMBER, NUMBER), (NUMBER, NUMBER, NUMBER)
_COUNTED = (NUMBER, COUNT)


def _comparisons() -> Iterator[Operation]:
    """A plain name means what the C operator does: `==` and `!=` are quiet, and the others signal."""
    relations = {
        "eq": ("=", EQUAL),
        "ne": ("≠", LESS | GREATER | UNORDERED),
        "lt": ("<", LESS),
        "le": ("≤", LESS | EQUAL),
        "gt": (">", GREATER),
        "ge": ("≥", GREATER | EQUAL),
    }
    for stem, (symbol, mask) in relations.items():
        usual = stem not in ("eq", "ne")
        for signalling in (usual, not usual):
            manner = "signalling" if signalling else "quiet"
            name = stem if signalling == usual else f"{stem}-{manner}"
            yield Operation(
                name, f"a {symbol} b, {manner}", _TWO, Comparison(mask, signalling), BOOLEAN, takes="values"
            )
    yield Operation(
        "unordered", "a or b is a NaN", _TWO, Comparison(UNORDERED, False), BOOLEAN, takes="values"
    )


def _extremes() -> Iterator[Operation]:
    families: dict[Literal["num", "plain", "number"], tuple[str, str, str]] = {
        "num": ("-num", "-num-mag", "a quiet NaN loses (2008; C's fmin and fmax)"),
        "plain": ("imum", "imum-magnitude", "a NaN wins"),
        "number": ("imum-number", "imum-magnitude-number", "any NaN loses"),
    }
    for family, (plain, by_magnitude, nans) in families.items():
        for ending in (plain, by_magnitude):
            for stem, word in (("min", "lesser"), ("max", "greater")):
                yield Operation(
                    stem + ending,
                    f"the {word}{' in magnitude' * (ending == by_magnitude)}; {nans}",
                    _TWO,
                    Extreme(family, stem == "max", ending == by_magnitude),
                    takes="values",
                    choices=("min_num_nan",) * (family == "num"),
                    decimal_choices=("equal_operands",),
                )


def _on_bits(
    name: str, summary: str, operands: tuple[Slot, ...], definition: Callable[..., Outcome], result: Slot
) -> Operation:
    return Operation(name, summary, operands, definition, result, takes="bits", floats_only=True)


def _predicate(name: str, summary: str, *classes: str) -> Operation:
    return _on_bits(name, summary, _ONE, InClasses(class_mask(*classes)), BOOLEAN)


def _elementary(
    name: str, summary: str, operands: tuple[Slot, ...], definition: Callable[..., Outcome], **facts: Any
) -> Operation:
    return Operation(
        name, summary, operands, definition, NUMBER, True, True, floats_only=True, elementary=True, **facts
    )


def _reduction(name: str, summary: str, *operands: Slot) -> Operation:
    facts: dict[str, Any] = {"rounds": True, "takes": "bits", "floats_only": True, "reduces": True}
    return Operation(name, summary, operands, reductions.reduce, **facts)


def _function(row: elementary.Function) -> Operation:
    over_zero = row.at_zero is elementary.Special.OVER_ZERO
    return _elementary(
        row.name, row.summary, _ONE, row, has_pole=row.name in _POLES, p3109_pole_is_nan=over_zero
    )


_POLES = ("log", "log2", "log10", "log1p", "rsqrt", "atanh", "tgamma", "lgamma")

# fmt: off
_TABLE = (
    Operation("add", "a + b", _TWO, arithmetic.add, rounds=True, precision_controlled=True),
    Operation("sub", "a − b", _TWO, arithmetic.sub, rounds=True, precision_controlled=True),
    Operation("mul", "a × b", _TWO, arithmetic.mul, rounds=True, underflows=True,
              precision_controlled=True),
    Operation("div", "a / b", _TWO, arithmetic.div, rounds=True, underflows=True, precision_controlled=True,
              divides=True, has_pole=True, p3109_pole_is_nan=True),
    Operation("sqrt", "√a", _ONE, arithmetic.sqrt, rounds=True, underflows=True,
              precision_controlled=True),
    Operation("fma", "a × b + c, rounded once", _THREE, arithmetic.fma, rounds=True, underflows=True,
              takes="values", choices=("fma_nan_invalid",)),
    Operation("convert", "a, in another format", _ONE, arithmetic.convert, rounds=True, underflows=True,
              converts=True),
    Operation("remainder", "a − n × b, for the n nearest to a / b", _TWO, arithmetic.remainder, divides=True),
    Operation("fmod", "a − n × b, for n = a / b toward zero", _TWO, arithmetic.fmod, divides=True),
    Operation("floor-div", "⌊a / b⌋, as Python's //", _TWO, arithmetic.floor_div, rounds=True, divides=True,
              has_pole=True, p3109_pole_is_nan=True),
    Operation("floor-mod", "a − ⌊a / b⌋ × b, as Python's %", _TWO, arithmetic.floor_mod, rounds=True,
              divides=True),
    Operation("round-to-integral", "a whole number; never inexact", _ONE, arithmetic.round_to_integral,
              rounds=True, rounds_to_integer=True),
    Operation("round-to-integral-exact", "a whole number; inexact if it differs from a", _ONE,
              arithmetic.round_to_integral_exact, rounds=True, rounds_to_integer=True),
    Operation("quantize", "a, rounded to the exponent of b", _TWO, quantize, rounds=True, quantizes=True,
              decimals_only=True),
    Operation("same-quantum", "a and b have the same exponent", _TWO, same_quantum, BOOLEAN, takes="values",
              decimals_only=True),
    Operation("scaleb", "a × radix^n", _COUNTED, arithmetic.scaleb, rounds=True, underflows=True,
              floats_only=True, counts="binades"),
    Operation("logb", "the exponent of a, in a's format", _ONE, arithmetic.logb, floats_only=True,
              has_pole=True),
    Operation("ilogb", "the exponent of a, as an int", _ONE, arithmetic.ilogb, COUNT, takes="values",
              floats_only=True),
    Operation("frexp", "a, scaled into [1/radix, 1)", _ONE, arithmetic.frexp, floats_only=True),
    Operation("frexp-exponent", "the exponent that frexp stores", _ONE, arithmetic.frexp_exponent, COUNT,
              takes="values", floats_only=True),
    Operation("modf", "the fractional part of a, with its sign", _ONE, arithmetic.modf),
    Operation("modf-integral", "the integral part that modf stores", _ONE, arithmetic.modf_integral),
    _reduction("sum", "Σa, over a vector", VECTOR),
    _reduction("dot", "Σab, over two vectors", VECTOR, VECTOR),
    _reduction("dot-add", "Σab + c, with c in the result's format", VECTOR, VECTOR, NUMBER),
    *_comparisons(),
    _on_bits("total-order", "a is not after b in the total order", _TWO, TotalOrder(False), BOOLEAN),
    _on_bits("total-order-mag", "the same, of |a| and |b|", _TWO, TotalOrder(True), BOOLEAN),
    *_extremes(),
    _on_bits("next-up", "the least number above a", _ONE, encodings.next_up, NUMBER),
    _on_bits("next-down", "the greatest number below a", _ONE, encodings.next_down, NUMBER),
    Operation("nextafter", "the neighbour of a toward b, as in C", _TWO, encodings.nextafter, takes="bits",
              floats_only=True, decimal_choices=("equal_operands",)),
    Operation("neg", "−a", _ONE, encodings.neg, takes="bits", sets_sign=True),
    Operation("abs", "|a|", _ONE, encodings.absolute, takes="bits", sets_sign=True),
    Operation("copysign", "|a| with the sign of b", _TWO, encodings.copysign, takes="bits", sets_sign=True),
    _on_bits("class", "0 to 9, in the standard's order", _ONE, encodings.classify, CLASS),
    _predicate("is-nan", "a is a NaN", "nan"),
    _predicate("is-signalling", "a is a signalling NaN", "signalling"),
    _predicate("is-infinite", "a is an infinity", "infinity"),
    _predicate("is-finite", "a is zero, subnormal or normal", "zero", "subnormal", "normal"),
    _predicate("is-normal", "a is normal", "normal"),
    _predicate("is-subnormal", "a is subnormal", "subnormal"),
    _predicate("is-zero", "a is +0 or −0", "zero"),
    _on_bits("is-sign-minus", "the sign bit of a is set", _ONE, encodings.is_sign_minus, BOOLEAN),
    _on_bits("is-canonical", "a is a canonical encoding", _ONE, encodings.canonical, BOOLEAN),
    Operation("parse", "decimal text to a number", (TEXT,), text.parse, rounds=True, underflows=True,
              takes="bits"),
    Operation("parse-hex", "hexadecimal text to a number", (TEXT,), text.parse_hex, rounds=True,
              underflows=True, takes="bits", text_base=16),
    Operation("print-shortest", "the shortest decimal that reads back, and the closest such", _ONE,
              text.print_shortest, TEXT, takes="values"),
    Operation("print-digits", "a to n significant digits", _COUNTED, text.print_digits, TEXT, rounds=True,
              takes="values", counts="digits"),
    Operation("print-places", "a to n decimal places", _COUNTED, text.print_places, TEXT, rounds=True,
              takes="values", counts="places"),
    *map(_function, elementary.FUNCTIONS.values()),
    _elementary("pow", "a^b", _TWO, elementary.power, takes="values", choices=("pow_hypot_nan",),
                has_pole=True),
    _elementary("hypot", "√(a² + b²)", _TWO, elementary.hypot, takes="values", choices=("pow_hypot_nan",)),
    _elementary("atan2", "the angle of the point (b, a)", _TWO, elementary.atan2,
                p3109_choices=("atan2_minus_pi",)),
    *(_elementary(row.name, row.summary, _ONE, row) for row in ACTIVATIONS.values()),
)
# fmt: on
OPERATIONS = {operation.name: operation for operation in _TABLE}

_ALIASES = {
    "subtract": "sub",
    "multiply": "mul",
    "divide": "div",
    "muladd": "fma",
    "cast": "convert",
    "rem": "remainder",
    "floordivide": "floor-div",
    "floordivision": "floor-div",
    "floormodulo": "floor-mod",
    "roundtoint": "round-to-integral",
    "nearbyint": "round-to-integral",
    "rint": "round-to-integral-exact",
    "ldexp": "scaleb",
    "scalbn": "scaleb",
    "fmin": "min-num",
    "fmax": "max-num",
    "negate": "neg",
    "fabs": "abs",
    "isinf": "is-infinite",
    "signbit": "is-sign-minus",
    "gamma": "tgamma",
    "power": "pow",
    "expit": "sigmoid",
    "swish": "silu",
    **{f"arc{stem}": f"a{stem}" for stem in ("sin", "cos", "tan", "tan2", "sinh", "cosh", "tanh")},
    "eqquiet": "eq",
    "nequiet": "ne",
    **{f"{stem}signalling": stem for stem in ("lt", "le", "gt", "ge")},
}


def _squeezed(name: str) -> str:
    return name.strip().lower().replace("-", "").replace("_", "").replace("signaling", "signalling")


_BY_SPELLING = {_squeezed(name): name for name in OPERATIONS} | _ALIASES


def add_operation(operation: Operation) -> None:
    """Put a user's function into the table."""
    OPERATIONS[operation.name], _BY_SPELLING[_squeezed(operation.name)] = operation, operation.name


def operation_spelled(name: str) -> Operation | None:
    return OPERATIONS.get(_BY_SPELLING.get(_squeezed(name), ""))


def find_operation(name: str) -> Operation:
    """The operation with this name; `totalOrder`, `total_order` and `total-order` are all the same."""
    if known := operation_spelled(name):
        return known
    meant = what_is_meant(_squeezed(name), _BY_SPELLING)
    advice = f"did you mean {meant}?" if meant else "see `floatfuzz list ops`"
    raise OracleError(f"unknown operation {name!r}; {advice}")


def check_formats(operation: Operation, fmt: Format | Sequence[Format], to: Format | None) -> Format:
    """The result's format, if the operation can have `to`, and `fmt` for all operands or for each."""
    formats = [fmt] if isinstance(fmt, Format) else fmt
    if len(formats) > 1:
        check_count(operation, formats_name(formats))
    for one in formats:
        if not operation.accepts(one):
            raise OracleError(f"{operation} is not defined for {one}")
    are_alike = all(one == formats[0] for one in formats[1:])
    if not operation.takes_result_format:
        if to and to != formats[0]:
            raise OracleError(f"{operation} takes no --to: {_why_no_result_format(operation)}")
        if not are_alike:
            mixed.require_comparable(formats)
    elif not (to or are_alike):
        raise OracleError(f"{operation} of {formats_name(formats)} needs --to, the result's format")
    elif to and not operation.converts and not (are_alike and to == formats[0]):
        if not operation.accepts(to):
            raise OracleError(f"{operation} is not defined for a result in {to}")
        if operation.counts and to.radix != formats[0].radix:
            raise OracleError(f"{operation} needs one radix, and {formats[0]} and {to} have two")
        mixed.require_roundable(formats, to)
    return to or formats[0]


def check_count(operation: Operation, name: str) -> None:
    """Refuse a name such as `a+b+c` that has neither one format nor one for each operand."""
    count, named = operation.format_count, name.count("+") + 1
    if named not in (1, count):
        allowed = "one format" if count == 1 else f"one format, or one for each of {count} operands"
        raise OracleError(f"{operation} takes {allowed}, but {name} names {named}")


def _why_no_result_format(operation: Operation) -> str:
    if operation.result is not NUMBER:
        return "its result is not a number of any format"
    if operation.is_text:
        return "--format names its result's format"
    return "it does not round, so its result has its operands' format"


def evaluate(
    operation: Operation | str, operands: Sequence[Operand | Sequence[int]], context: Context
) -> Outcome:
    """The right answer. Numbers are bit patterns, vectors lists of them, counts `int` and text `str`."""
    if isinstance(operation, str):
        operation = find_operation(operation)
    check_formats(operation, context.formats, context.to)
    operation = operation.for_context(context)
    formats = operation.operand_formats(context)
    if len(operands) != len(formats):
        last = "; the last is the random bits" if operation.random_format else ""
        raise OracleError(f"{operation} takes {len(formats)} operand(s), not {len(operands)}{last}")
    return operation([_checked(*pair) for pair in zip(operands, formats, strict=True)], context)


def _checked(operand: Any, fmt: Format | None) -> Operand:
    if fmt is None:
        if not isinstance(operand, str):
            raise OracleError(f"the operand must be text, not {operand!r}")
        return operand
    if fmt.element and not fmt.scale_format and hasattr(operand, "__len__"):
        return cast(VectorFormat, fmt).pack(operand)
    if not hasattr(operand, "__index__"):
        raise OracleError(f"a {fmt} operand must be an integer bit pattern, not {operand!r}")
    bits = int(operand)
    if fmt is COUNT_FORMAT and COUNT_FORMAT.lowest <= bits < 0:
        bits += 1 << fmt.bits
    if not 0 <= bits < 1 << fmt.bits:
        raise OracleError(f"operand {bits:#x} is too wide for {fmt}, which has {fmt.bits} bits")
    return bits
