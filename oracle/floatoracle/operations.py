"""The operation table. The command line, the generators, the adapters and the docs all read it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cache, cached_property
from itertools import cycle
from typing import Any, Literal

from floatoracle import arithmetic, blocks, elementary, encodings, mixed, reductions, text
from floatoracle.accumulation import can_be_summed
from floatoracle.activations import ACTIVATIONS
from floatoracle.catalog import formats_name
from floatoracle.context import Context, Outcome
from floatoracle.decimals import decimal_definition
from floatoracle.decimals.arithmetic import quantize, same_quantum
from floatoracle.encodings import InClasses, class_mask
from floatoracle.errors import OracleError
from floatoracle.formats import FixedFormat, FloatFormat, Format, VectorFormat
from floatoracle.mixed import Formats
from floatoracle.nans import propagate
from floatoracle.operation_names import what_is_meant
from floatoracle.ordering import EQUAL, GREATER, LESS, UNORDERED, Comparison, Extreme, TotalOrder
from floatoracle.profiles import CHOICES, Choice
from floatoracle.rounding import Rounding
from floatoracle.stochastic import round_stochastically
from floatoracle.values import ZERO, Value

Operand = int | str


class Slot(Enum):
    """What an operand or a result is."""

    NUMBER = "number"
    COUNT = "count"  # of binades, digits or places
    TEXT = "text"
    BOOLEAN = "boolean"
    CLASS = "class"
    VECTOR = "vector"
    RANDOM = "random"  # the bits that decide a stochastic rounding


NUMBER, COUNT, TEXT, BOOLEAN, CLASS, VECTOR, RANDOM = Slot
COUNT_FORMAT = FixedFormat("count", 32)
_SLOT_FORMATS = {
    COUNT: COUNT_FORMAT,
    BOOLEAN: FixedFormat("boolean", 1, signed=False),
    CLASS: FixedFormat("class", 4, signed=False),
}
# MPFR's exponents reach 2^30.
_ELEMENTARY_EXPONENT_BITS = 29
OPERAND_NAMES = "abcdefgh"


@dataclass(frozen=True)
class Operation:
    name: str
    summary: str
    operands: tuple[Slot, ...]
    definition: Callable[..., Outcome]
    result: Slot = NUMBER
    rounds: bool = False  # the rounding can matter
    underflows: bool = False  # tininess can matter
    # What the definition is given: values that are not NaNs (a NaN is propagated), any values, or bits.
    takes: Literal["numbers", "values", "bits"] = "numbers"
    floats_only: bool = False
    decimals_only: bool = False
    elementary: bool = False
    choices: tuple[str, ...] = ()  # open settings that concern this operation alone
    p3109_choices: tuple[str, ...] = ()  # more of them, for a result in a signed format of P3109
    decimal_choices: tuple[str, ...] = ()  # and for a decimal float
    converts: bool = False  # the result's format must be named
    rounds_to_integer: bool = False  # and not to the format's last place
    quantizes: bool = False  # it rounds to the last place of its second operand
    precision_controlled: bool = False  # x87's precision control shortens the result
    sets_sign: bool = False  # and changes nothing else
    divides: bool = False  # by its second operand
    has_pole: bool = False  # it can signal divide-by-zero
    p3109_pole_is_nan: bool = False
    reduces: bool = False  # it adds up a vector's elements, or the products of two vectors'
    on_blocks: bool = False  # it converts a vector to a block, or back
    text_base: int = 10
    counts: Literal["binades", "digits", "places"] | None = None  # what its COUNT operand counts
    plain: Operation | None = None  # in a variant that `for_context` has made: the row that it stands for
    random_format: Format | None = None  # of a RANDOM operand

    def __str__(self) -> str:
        return self.name

    @property
    def row(self) -> Operation:
        """The operation as the table has it."""
        return self.plain or self

    def for_context(self, context: Context) -> Operation:
        """The operation with the slots that it has in this context: its row, or a variant of that."""
        row, rounding = self.row, context.rounding
        if rounding.is_stochastic and row.rounds:
            _require_stochastic(row, context)
            return row.with_random_bits(rounding.random_bits)
        if row.converts and blocks.block_of(context):
            blocks.require_convertible(context.format, context.to)
            return _on_blocks(row, blocks.quantize if context.to.scale_format else blocks.dequantize)
        return row

    def with_random_bits(self, count: int) -> Operation:
        """The variant that takes so many random bits as its last operand; for none, the row."""
        return _with_random_bits(self.row, count) if count else self.row

    @property
    def is_text(self) -> bool:
        return TEXT in (*self.operands, self.result)

    @property
    def operand_names(self) -> str:
        """A letter for each operand."""
        return OPERAND_NAMES[: len(self.operands)]

    @property
    def rounds_to_format(self) -> bool:
        """Whether the result is an exact value, rounded to the last place of the result's format."""
        return self.rounds and self.result is NUMBER and not (self.rounds_to_integer or self.quantizes)

    @property
    def takes_result_format(self) -> bool:
        """Whether the result may have another format than the operands."""
        return self.converts or (self.rounds and not self.is_text)

    @property
    def format_count(self) -> int:
        """How many formats `a+b` has to name, where each operand may have its own; otherwise 1."""
        if self.takes_result_format or isinstance(self.definition, Comparison):
            return self.operands.count(VECTOR) or self.operands.count(NUMBER)
        return 1

    def fitting(self, named: Sequence[Formats]) -> list[Formats]:
        """Of these formats for the operands, those of the right count, each `collapsed`."""
        counts = (1, self.format_count)
        return list(dict.fromkeys(mixed.collapsed(formats) for formats in named if len(formats) in counts))

    def is_mixed(self, context: Context) -> bool:
        """Whether the operands and the result have several formats, in other than a conversion."""
        return not (context.is_uniform or self.converts)

    def result_name(self, context: Context) -> str | None:
        """The result's format as `--to` names it, unless that goes without saying."""
        is_implied = not self.converts and (context.is_uniform or not self.takes_result_format)
        return None if is_implied else context.to.name

    def can_underflow(self, context: Context) -> bool:
        """Whether tininess can matter. A sum that is tiny is exact only in its operands' own format."""
        return self.underflows or (self.rounds_to_format and not context.is_uniform)

    @cached_property
    def decimal_definition(self) -> Callable[..., Outcome] | None:
        return decimal_definition(self.name, self.definition)

    def accepts(self, fmt: Format) -> bool:
        if fmt.scale_format:
            return self.converts
        if self.reduces:
            return can_be_summed(fmt)
        if fmt.has_cohorts or self.decimals_only:
            return fmt.has_cohorts and self.decimal_definition is not None
        if not isinstance(fmt, FloatFormat):
            return not self.floats_only
        if self.sets_sign:
            return fmt.signed
        return not self.elementary or fmt.unbounded or fmt.exponent_bits <= _ELEMENTARY_EXPONENT_BITS

    def operand_formats(self, context: Context) -> list[Format | None]:
        """None stands for text."""
        if self.on_blocks:
            return [context.format if context.format.scale_format else blocks.vector_of(context)]
        if self.reduces:  # an addend has the result's format
            slots = enumerate(self.operands)
            return [
                VectorFormat(context.format_of(at)) if slot is VECTOR else context.to for at, slot in slots
            ]
        return [
            context.format_of(index) if slot is NUMBER else _SLOT_FORMATS.get(slot, self.random_format)
            for index, slot in enumerate(self.operands)
        ]

    def result_format(self, context: Context) -> Format | None:
        if self.on_blocks:
            return context.to if context.to.scale_format else blocks.vector_of(context)
        return context.to if self.result is NUMBER else _SLOT_FORMATS.get(self.result)

    def open_choices(self, context: Context) -> list[Choice]:
        """The choices that the profile leaves open and that can change an answer here."""
        fmt, names = context.to, list(self.choices)
        if self.on_blocks:
            names += blocks.open_settings(context)
        elif self.result is NUMBER:
            if fmt.has_cohorts:  # where clause 7.5 leaves tininess no choice
                names += self.decimal_choices
            elif self.can_underflow(context) and (fmt.underflows or fmt.unbounded):
                names.append("tininess")
            names += fmt.open_settings(context.rounding, context.profile, context.source)
            names += self.p3109_choices if fmt.follows_p3109 and fmt.signed else ()
            names += ["stochastic_away"] if context.rounding.hides_bits and self.rounds else []
        return [CHOICES[name] for name in names if getattr(context.profile, name) is None]

    def __call__(self, operands: Sequence[Operand], context: Context) -> Outcome:
        """The answer for operands that are known to fit; `evaluate` checks them."""
        if context.rounding.is_stochastic:
            if self.rounds:
                return round_stochastically(self.row, operands, context)
            context = replace(context, rounding=Rounding.NEAREST_EVEN)
        if self.plain and self.random_format:  # under another rounding the random bits decide nothing
            return self.plain(operands[:-1], context)
        is_mixed = not (context.is_uniform or self.converts)  # `is_mixed`, less a call for each case
        in_decimal = (context.to if is_mixed else context.format).has_cohorts
        definition = (in_decimal and self.decimal_definition) or self.definition
        if self.takes == "bits":
            return definition(context, *operands)
        values = [
            _read(context, fmt, int(bits))
            for bits, slot, fmt in zip(operands, self.operands, cycle(context.formats))
            if slot is NUMBER
        ]
        if self.takes == "numbers" and any(value.is_nan for value in values):
            return propagate(values, context)
        if self.operands[-1] is COUNT:
            return definition(context, *values, COUNT_FORMAT.to_count(int(operands[-1])))
        if (
            is_mixed
            and self.result is NUMBER
            and any(fmt.has_cohorts != in_decimal for fmt in context.formats)
        ):
            return mixed.in_radix_of_result(definition, context, values)
        return definition(context, *values)


@cache
def _with_random_bits(row: Operation, count: int) -> Operation:
    fmt = FixedFormat(f"uint{count}", count, signed=False)
    return replace(row, operands=(*row.operands, RANDOM), plain=row, random_format=fmt)


@cache
def _on_blocks(row: Operation, definition: Callable[..., Outcome]) -> Operation:
    return replace(
        row, operands=(VECTOR,), definition=definition, result=VECTOR, takes="bits", on_blocks=True, plain=row
    )


def _require_stochastic(row: Operation, context: Context) -> None:
    rounding = context.rounding
    if row.elementary or {*row.operands, row.result} != {NUMBER}:
        raise OracleError(f"{row} has no {rounding} rounding; that is for convert and for arithmetic")
    for fmt in (*context.formats, context.to):
        if fmt.is_decimal or fmt.element:
            raise OracleError(
                f"{rounding} rounding is for binary floats, integers and fixed point, not {fmt}"
            )


def _read(context: Context, fmt: Format, bits: int) -> Value:
    value = fmt.decode(bits)
    if context.profile.flush_inputs and fmt.is_subnormal(value):
        return Value(ZERO, value.negative and fmt.negative_zero, tens=value.tens)
    return value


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


def evaluate(operation: Operation | str, operands: Sequence[Operand], context: Context) -> Outcome:
    """The right answer. Numbers are bit patterns, a count is an integer, and text is `str`."""
    if isinstance(operation, str):
        operation = find_operation(operation)
    check_formats(operation, context.formats, context.to)
    operation = operation.for_context(context)
    formats = operation.operand_formats(context)
    if len(operands) != len(formats):
        last = "; the last is the random bits" if operation.random_format else ""
        raise OracleError(f"{operation} takes {len(formats)} operand(s), not {len(operands)}{last}")
    return operation([_checked(*pair) for pair in zip(operands, formats, strict=True)], context)


def _checked(operand: Operand, fmt: Format | None) -> Operand:
    if fmt is None:
        if not isinstance(operand, str):
            raise OracleError(f"the operand must be text, not {operand!r}")
        return operand
    if not hasattr(operand, "__index__"):
        raise OracleError(f"a {fmt} operand must be an integer bit pattern, not {operand!r}")
    bits = int(operand)
    if fmt is COUNT_FORMAT and COUNT_FORMAT.lowest <= bits < 0:
        bits += 1 << fmt.bits
    if not 0 <= bits < 1 << fmt.bits:
        raise OracleError(f"operand {bits:#x} is too wide for {fmt}, which has {fmt.bits} bits")
    return bits
