"""What a row of the operation table holds: the slots, the facts, and how its definition is applied."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cache, cached_property
from itertools import cycle
from typing import Literal

from floatoracle import blocks, mixed
from floatoracle.accumulation import can_be_summed
from floatoracle.context import Context, Outcome
from floatoracle.decimals import decimal_definition
from floatoracle.errors import OracleError
from floatoracle.formats import FixedFormat, FloatFormat, Format, VectorFormat
from floatoracle.mixed import Formats
from floatoracle.nans import propagate
from floatoracle.ordering import Comparison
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
