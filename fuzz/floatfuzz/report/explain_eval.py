"""The oracle's answer to one case, and how it came to it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from floatfuzz.core.format_value import is_worked_out, write_bits, write_decimal, write_exact, write_value
from floatfuzz.report.elements import brief, element_rows
from floatfuzz.report.text import aligned, quoted
from floatoracle import flags
from floatoracle.accumulation import Accumulation
from floatoracle.context import Context, Outcome
from floatoracle.formats import Format
from floatoracle.literals import MAX_TEXT
from floatoracle.operations import Operand, Operation, evaluate
from floatoracle.rounding import Rounding
from floatoracle.stochastic import POSITION_ROUNDINGS, complement_mask, position
from floatoracle.values import FINITE, in_decades
from floatoracle.values import aligned as as_counts

_NOTES = {
    flags.OVERFLOW: "Once rounded, the result is beyond the format's range.",
    flags.UNDERFLOW: "The result is tiny and inexact.",
    flags.DIVIDE_BY_ZERO: "Finite operands give an exact infinity.",
    flags.INVALID: "An operand is a NaN that signals here, or the operation has no result in this format.",
    flags.SPECIAL_CASE: "This is a special case of IEEE 754 clause 9.2 and C's Annex F.",
    flags.ANY_RESULT: "The result is unspecified, so any other is right too.",
    flags.ANY_NAN: "Any quiet NaN is right.",
    flags.ANY_ZERO: "A zero of either sign is right.",
    flags.ANY_QUANTUM: "Any member of the result's cohort is right.",
    flags.ANY_FLAGS: "The flags are unspecified.",
}
_BLOCK_NOTES = {
    flags.INVALID: "No standard fixes the block for a NaN or an infinity, so others are right too.",
    flags.OVERFLOW: "A value is beyond the result's range or binary32's, so others are right too.",
}
_RULES = {
    Rounding.NEAREST_EVEN: "the nearer neighbour, and the even one on a tie",
    Rounding.NEAREST_AWAY: "the nearer neighbour, and the one further from zero on a tie",
    Rounding.TOWARD_ZERO: "the neighbour nearer to zero",
    Rounding.UP: "the neighbour above",
    Rounding.DOWN: "the neighbour below",
    Rounding.ODD: "the odd neighbour",
    Rounding.AWAY: "the neighbour further from zero",
    Rounding.NEAREST_TOWARD_ZERO: "the nearer neighbour, and the one nearer to zero on a tie",
    Rounding.ZERO_FIVE_UP: "the neighbour nearer to zero, unless its last digit is 0 or 5",
}


def reasoning(operation: Operation, operands: Sequence[Operand], context: Context) -> list[str]:
    outcome, fmt = evaluate(operation, operands, context), operation.result_format(context)
    formats = operation.operand_formats(context)
    rows, notes = [], []
    accumulation = context.accumulation if operation.reduces else None
    for name, operand_format, operand in zip(operation.operand_names, formats, operands, strict=True):
        rows += _rows(name, operand_format, operand)
    if fmt and (ends := right_range(outcome)):
        rows += _exact_rows(fmt, outcome)
        rows += [[name, *_cells(fmt, bits)] for name, bits in zip(("lowest", "highest"), ends, strict=True)]
        notes.append(f"A{range_sentence(fmt, *ends)[1:]}.")
    elif fmt and accumulation and accumulation.modes:
        rows += _exact_rows(fmt, outcome)
    elif fmt and not fmt.element and operation.rounds and outcome.exact and outcome.exact.kind is FINITE:
        if around := neighbours(operation, operands, context):
            below, above = around
            rows += _exact_rows(fmt, outcome)
            rows += [["below", "", *_cells(fmt, below)[1:]], ["above", "", *_cells(fmt, above)[1:]]]
            where = _position(fmt, outcome, below, above)
            notes.append(f"{where}{context.rounding} takes {_rule_of(context.rounding)}.")
            notes += _thresholds(operation, operands, context)
        elif not outcome.flags:
            notes.append("The result is exact.")
    rows += _rows("result", fmt, outcome.result, 3 * MAX_TEXT)
    if not outcome.block:
        rows.append(["flags", ", ".join(flags.flag_names(outcome.flags)) or "none"])
    notes += [
        note for bit, note in (_BLOCK_NOTES if outcome.block else _NOTES).items() if outcome.status & bit
    ]
    notes += [f'"{outcome.also}" is as short and as close.'] if outcome.also else []
    to = f" to {context.to}" if operation.result_name(context) else ""
    title = f"{operation} {context.format_name}{to}{f', {context.rounding}' if operation.rounds else ''}"
    title += f", accumulated {how_accumulated(accumulation)}" if accumulation else ""
    return [title, *aligned(rows), *notes, *_alternatives(operation, operands, context, outcome)]


def how_accumulated(accumulation: Accumulation) -> str:
    if accumulation.modes:
        return f"as in {accumulation}"
    return f"in any order in {accumulation}" if accumulation.format else "exactly"


def _rule_of(rounding: Rounding) -> str:
    if rounding.hides_bits:
        return "either neighbour, and the nearer one more often"
    if rounding.is_stochastic:
        return "the neighbour further from zero if adding the random bits to what is cut off gives a carry"
    return _RULES[rounding]


def _thresholds(operation: Operation, operands: Sequence[Operand], context: Context) -> list[str]:
    """Which random bits round this case away from zero, if it takes any."""
    if not (bits := context.rounding.random_bits):
        return []
    steps = position(
        operation.row, operands[:-1], context, bits, POSITION_ROUNDINGS[context.rounding.variant]
    )
    if not steps:
        return ["No random bits take it away from zero."]
    ends = sorted(end ^ complement_mask(context) for end in ((1 << bits) - steps, (1 << bits) - 1))
    return [f"The random bits from {ends[0]:#x} to {ends[1]:#x} take it away from zero."]


def neighbours(operation: Operation, operands: Sequence[Operand], context: Context) -> list[int]:
    """The two numbers that the exact result lies between; none if the format has no number on one side."""
    sides = [operation(operands, replace(context, rounding=side)) for side in (Rounding.DOWN, Rounding.UP)]
    results = [int(side.result) for side in sides]
    is_beyond = any(side.status & (flags.INVALID | flags.ANY_RESULT) for side in sides)
    has_wrapped = any(side.status & flags.OVERFLOW for side in sides) and not context.to.underflows
    return [] if is_beyond or has_wrapped or results[0] == results[1] else results


def right_range(outcome: Outcome) -> list[int]:
    """The lowest and the highest right result; none unless they differ."""
    return [*outcome.between] if outcome.between and outcome.between[0] != outcome.between[1] else []


def range_sentence(fmt: Format, lowest: int, highest: int) -> str:
    low, high = (f"{write_value(fmt, bits)} ({write_bits(fmt, bits)})" for bits in (lowest, highest))
    return f"any result from {low} to {high} is right"


def _exact_rows(fmt: Format, outcome: Outcome) -> list[list[str]]:
    exact = outcome.exact
    return [["exact", "", write_exact(fmt, exact)]] if exact and is_worked_out(exact) else []


def _rows(label: str, fmt: Format | None, operand: Operand, *longest: int) -> list[list[str]]:
    if fmt and fmt.element:
        return element_rows(label, fmt, int(operand))
    return [[label, *_cells(fmt, operand, *longest)]]


def _cells(fmt: Format | None, operand: Operand, *longest: int) -> list[str]:
    if fmt is None:
        return [quoted(str(operand), *longest)]
    if fmt.element:
        return [brief(fmt, int(operand), write_bits)]
    return [write_bits(fmt, int(operand)), write_value(fmt, int(operand)), write_decimal(fmt, int(operand))]


def _position(fmt: Format, outcome: Outcome, below: int, above: int) -> str:
    exact, low, high = outcome.exact, fmt.decode(below), fmt.decode(above)
    is_unbounded = any(side.is_nan or side.kind.value == "infinity" for side in (low, high))
    if not exact or outcome.status & flags.OVERFLOW or is_unbounded:
        return ""
    inner, outer = (high, low) if exact.negative else (low, high)
    exact, inner, outer = (in_decades(value, outer.tens) for value in (exact, inner, outer))
    if inner.kind is not FINITE:
        inner = inner._replace(exponent=outer.exponent, denominator=outer.denominator)
    if exact.top < outer.top - 2 and inner.kind is not FINITE:
        past_middle = -1
    else:
        left, right, exponent = as_counts(inner, outer)
        middle = outer._replace(
            numerator=left + right, exponent=exponent - 1, denominator=inner.denominator * outer.denominator
        )
        here, there, _ = as_counts(exact, middle)
        past_middle = (here > there) - (here < there)
    if not past_middle:
        return "The exact value is a tie, halfway between its neighbours; "
    side = "above" if (past_middle > 0) != exact.negative else "below"
    return f"The exact value is nearer to the one {side}; "


def _alternatives(
    operation: Operation, operands: Sequence[Operand], context: Context, outcome: Outcome
) -> Iterator[str]:
    fmt = operation.result_format(context)
    for choice in operation.open_choices(context):
        if outcome.between and choice.setting == "stochastic_away":  # the range has said so
            continue
        for value in choice.values:
            other = operation(operands, context.settled(**{choice.setting: value}))
            if (other.result, other.flags) != (outcome.result, outcome.flags):
                shown = " ".join(_cells(fmt, other.result)[:2])
                names = ", ".join(flags.flag_names(other.flags)) or "no flags"
                setting = f"{choice.setting.replace('_', '-')}: {str(value).lower()}"
                yield f"Also right, with {setting}, is {shown}" + ("." if other.block else f" [{names}].")
