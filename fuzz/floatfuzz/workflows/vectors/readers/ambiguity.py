"""Refusing an input that could mean two things, once all of it has been read.

An answer of the oracle is used only to refuse an input, and never to choose between two readings.
"""

from floatfuzz.core.errors import UsageError
from floatfuzz.workflows.vectors.input import Malformed
from floatfuzz.workflows.vectors.options import NUMERIC_ROLES, plain
from floatfuzz.workflows.vectors.readers import radix, spreadsheets, truncation
from floatfuzz.workflows.vectors.readers.accumulator import Accumulator
from floatfuzz.workflows.vectors.readers.fields import shown


def refuse_ambiguous(accumulator: Accumulator) -> None:
    """Raise if what was read from the input may not be what its writer meant."""
    _check_options_were_used(accumulator)
    _check_lines_passed_over(accumulator)
    for columns in accumulator.unread:
        columns.check()
    spreadsheets.check_exponents(accumulator)
    truncation.check_last_line(accumulator)
    radix.check_widths(accumulator)
    radix.check_flags(accumulator)
    for account in accumulator.accounts.values():
        radix.check_digit_columns(account)
        radix.check_short_cells(account)
    radix.note_digits_only(accumulator)


def _check_lines_passed_over(accumulator: Accumulator) -> None:
    messages = accumulator.messages
    if messages.crash and not accumulator.wrong:
        number, line = messages.crash
        raise Malformed(
            number, f"{shown(line)} tells of a crash, so cases may be missing; if none is, remove the line"
        )
    if messages.commented_cases > accumulator.cases:
        raise Malformed(
            messages.first_commented_case,
            "most cases are in comments, like this one; remove the comment marks, or those lines",
        )
    accumulator.notes[:0] = messages.notes()


def _check_options_were_used(accumulator: Accumulator) -> None:
    options, headings = accumulator.options, accumulator.headings
    if not accumulator.accounts:
        return
    for name in options.named_headings:
        is_found = name.isdecimal() or plain(name) in map(plain, headings)
        if not headings or not is_found:
            raise UsageError(f"--column names {name}, and {accumulator.target} has no such heading")
    columns_read = (*accumulator.columns.values(), accumulator.flags_column)
    read = {plain(column.heading) for column in columns_read if column}
    if unknown := sorted(options.radices.keys() - read - set(NUMERIC_ROLES)):
        raise UsageError(
            f"--radix names {unknown[0]}, and {accumulator.target} has no such column of numbers"
        )
    if (options.radix or options.radices) and not accumulator.flags_column and accumulator.unit == "line":
        accumulator.notes.append("--radix does not apply to this kind of file")
