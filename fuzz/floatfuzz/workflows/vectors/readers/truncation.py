"""Noticing that an input was cut short in the middle of its last number."""

from floatfuzz.core.check import Case
from floatfuzz.core.protocol import NO_FLAGS
from floatfuzz.workflows.vectors.input import Malformed
from floatfuzz.workflows.vectors.options import Radix
from floatfuzz.workflows.vectors.readers.accumulator import Accumulator, RecordedCase, wrong_indices
from floatfuzz.workflows.vectors.readers.aggregate_cells import AggregateColumn
from floatfuzz.workflows.vectors.readers.digits import FlagsColumn, NumberColumn
from floatfuzz.workflows.vectors.readers.fields import shown
from floatfuzz.workflows.vectors.readers.numbers import is_prefixed_hex, written, written_value
from floatoracle.errors import OracleError
from floatoracle.flags import ALL_FLAGS


def check_last_line(accumulator: Accumulator) -> None:
    """Raise if the last cell of the input seems to have lost its end.

    A line without a line ending is common, and so is hex without leading zeros. So it takes two signs of
    these: no line ending, a cell shorter than all above it, and a wrong cell that starts like the right one.
    """
    if not (last := accumulator.latest) or not (cell := _last_cell(last, accumulator)):
        return
    column, text = cell
    is_unterminated = accumulator.unterminated_line == last.line
    others = column.lengths.keys() - {len(text)}
    is_shorter = column.lengths[len(text)] == 1 and len(others) == 1 and len(text) < min(others)
    if not is_unterminated and not is_shorter:
        return
    flags = None if last.flags == NO_FLAGS else last.flags
    case = Case(tuple(last.fields[:-1]), last.fields[-1], flags)
    is_wrong = bool(wrong_indices(last.account.check, [case]))
    starts_right = is_wrong and _starts_the_right_answer(last, column, text)
    problem = f"{shown(text)} in column {shown(column.heading)} seems to be cut short"
    problem += "; remove this truncated line"
    if is_unterminated and (starts_right or (is_shorter and (is_wrong or column.padded_length in others))):
        raise Malformed(last.line, f"{problem}, or end it with a newline if it is whole")
    if is_shorter and starts_right and not column.radix:
        raise Malformed(last.line, f"{problem}, or give --radix {column.role}=hex if it is whole")


def _last_cell(last: RecordedCase, accumulator: Accumulator) -> tuple[NumberColumn | FlagsColumn, str] | None:
    if last.last_role == "flags" and last.flags_text[:1].isdigit() and accumulator.flags_column:
        return accumulator.flags_column, last.flags_text
    for column, text in zip(last.account.columns, last.texts, strict=True):
        if column and column.role == last.last_role and not isinstance(column, AggregateColumn):
            return column, text
    return None


def _starts_the_right_answer(last: RecordedCase, column: NumberColumn | FlagsColumn, text: str) -> bool:
    if column.role not in ("result", "flags"):
        return False
    check = last.account.check
    try:
        right = check.operation(last.fields[:-1], check.context)
    except OracleError:
        return False
    radix = column.radix or Radix.HEX
    if is_prefixed_hex(text):
        text, radix = text[2:], Radix.HEX
    if isinstance(column, FlagsColumn):
        whole = written(right.status & ALL_FLAGS, radix)
    elif radix is Radix.VALUE:
        whole = written_value(int(right.result), column.format)
    else:
        whole = written(int(right.result), radix)
    return len(text) < len(whole) and whole.startswith(text.lower())
