"""Noticing that digits which were read as hex may be decimal or binary, or may be values."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from floatfuzz.core.check import Case
from floatfuzz.workflows.vectors.input import Malformed
from floatfuzz.workflows.vectors.options import Radix
from floatfuzz.workflows.vectors.readers.accumulator import Account, Accumulator, fields_of, wrong_indices
from floatfuzz.workflows.vectors.readers.aggregate_cells import AggregateColumn
from floatfuzz.workflows.vectors.readers.cases import radix_option
from floatfuzz.workflows.vectors.readers.digits import Cell, NumberColumn
from floatfuzz.workflows.vectors.readers.fields import shown
from floatfuzz.workflows.vectors.readers.numbers import read_flags, read_number, written

_OTHER_RADICES = (Radix.DECIMAL, Radix.VALUE)


def check_widths(accumulator: Accumulator) -> None:
    """Refuse columns of digits that do not have the width of hex, and that nothing else shows to be hex."""
    columns = [column for column in accumulator.columns.values() if column.lengths]
    doubts = {column: cell for column in columns if (cell := _doubtful_cell(column, columns))}
    if not doubts:
        return
    # The option is for the other digit-only columns of these formats too.
    formats = {column.format for column in doubts}
    alike = [
        column
        for column in columns
        if column in doubts or (column.format in formats and not column.radix and _lacks_hex(column))
    ]
    column, cell = min(doubts.items(), key=lambda doubt: doubt[1].line)
    radices = [Radix.HEX, Radix.DECIMAL, Radix.VALUE]
    if all(set(cell.text) <= set("01bB") for cell in doubts.values()):
        radices.insert(2, Radix.BINARY)
    *patterns, values = (radix_option(radix, alike, len(columns)) for radix in radices)
    raise Malformed(
        cell.line,
        f"{shown(cell.text)} in column {shown(column.heading)} does not have the {column.width} digits of"
        f" {column.format} in hex, and may be in another radix;"
        f" give {' or '.join(patterns)} for bit patterns, or {values} for the numbers themselves",
    )


def _lacks_hex(column: NumberColumn) -> bool:
    return column.has_digits_only and not column.has_letters


def _doubtful_cell(column: NumberColumn, columns: Sequence[NumberColumn]) -> Cell | None:
    """A cell of the column that means something else in a radix that the input does not rule out."""
    hex_columns = [other for other in columns if other.format == column.format and other.has_letters]
    if cell := column.many_digits:
        # Hex that is padded to one width says nothing of a cell of another width.
        witnesses = [column] if column.has_letters else hex_columns
        if not any(other.padded_length in (0, len(cell.text)) for other in witnesses):
            return cell
    if column.one_digit and not hex_columns and not column.format.is_integer:
        return column.one_digit
    return None


def check_flags(accumulator: Accumulator) -> None:
    """Refuse flags whose digits suggest another radix than the one in which they were read."""
    column = accumulator.flags_column
    if not column or column.is_settled or not (likely := column.likely_radix()):
        return
    radix, cell = likely
    if radix is column.radix:
        return
    if column.radix is Radix.HEX and column.lengths.keys() == {2}:
        # Two digits throughout are TestFloat's hex, where an odd mask is more likely the device's fault.
        reread = partial(_with_flags_in, radix)
        if not any(_explains(account, account.sample, reread) for account in accumulator.accounts.values()):
            return
    raise Malformed(
        cell.line,
        f"{shown(cell.text)} in column {shown(column.heading)} may be {radix} and not {column.radix};"
        f" give --radix flags={radix} or --radix flags={column.radix}",
    )


def check_digit_columns(account: Account) -> None:
    """Refuse columns with no digit above 9, if a wrong case is right when they are read in another radix."""
    columns = [column for column in account.columns if column]
    hex_formats = {column.format for column in columns if column.has_letters}
    numbers = [column for column in columns if not isinstance(column, AggregateColumn)]
    suspects = [column for column in numbers if column.has_digits_only and column.format not in hex_formats]
    groups = {tuple(other for other in suspects if other.format == column.format) for column in suspects}
    if not (cases := account.sample):
        return
    for group in sorted({tuple(suspects), *groups} - {()}, key=lambda group: (-len(group), group[0].role)):
        # Leading zeros are usual only in hex, so decimal then has to account for every wrong case.
        is_padded = any(column.padded_length for column in group)
        better = [
            radix
            for radix in ((Radix.DECIMAL,) if is_padded else _OTHER_RADICES)
            if _explains(account, cases, partial(_with_columns_in, radix, group, account), wholly=is_padded)
        ]
        if better:
            choices = [radix_option(radix, group, len(columns)) for radix in (*better, Radix.HEX)]
            raise Malformed(
                account.lines[account.wrong_examples[0]],
                f"column {shown(group[0].heading)} has no digit above 9, and a wrong case is right if it is"
                f" not hex; give {' or '.join(choices)}",
            )


def check_short_cells(account: Account) -> None:
    """Refuse a wrong case that is right if its short cells are not hex."""
    total = sum(column is not None for column in account.columns)
    for case in account.wrong_examples:
        if not (short := account.short_cells(case)):
            continue
        columns = list(short)
        for radix in _OTHER_RADICES:
            if _explains(account, [case], partial(_with_columns_in, radix, columns, account)):
                choices = [radix_option(choice, columns, total) for choice in (radix, Radix.HEX)]
                raise Malformed(
                    account.lines[case],
                    f"{shown(short[columns[0]])} in column {shown(columns[0].heading)} is short for hex,"
                    f" and the case is right in another radix; give {' or '.join(choices)}",
                )


def note_digits_only(accumulator: Accumulator) -> None:
    columns = [column for column in accumulator.columns.values() if column.lengths]
    has_letters = any(column.has_letters for column in accumulator.columns.values())  # as joined hex may
    if columns and not has_letters and all(map(_lacks_hex, columns)):
        note = "no digit is above 9, and the numbers were read as hex; --radix can change that"
        accumulator.notes.append(note)


def _explains(
    account: Account, cases: Sequence[Case], reread: Callable[[Case], Case], wholly: bool = False
) -> bool:
    """Whether all the cases can be read again, and a wrong one is then right; if `wholly`, all of them."""
    try:
        others = [reread(case) for case in cases]
    except ValueError:
        return False
    # Under no bound nearly any reading passes, which says nothing of the radix.
    strict = replace(account.check, max_ulps=1.0) if account.check.max_ulps == math.inf else account.check
    wrong, still_wrong = wrong_indices(account.check, cases), wrong_indices(strict, others)
    return bool(wrong - still_wrong) and not (wholly and still_wrong)


def _with_columns_in(radix: Radix, columns: Sequence[NumberColumn], account: Account, case: Case) -> Case:
    fields = [
        read_number(written(int(bits), Radix.HEX), column.format, radix)
        if column and column in columns
        else bits
        for column, bits in zip(account.columns, fields_of(case), strict=True)
    ]
    return Case(tuple(fields[:-1]), fields[-1], case.flags)


def _with_flags_in(radix: Radix, case: Case) -> Case:
    if case.flags is None:
        return case
    return Case(case.operands, case.result, read_flags(written(case.flags, Radix.HEX), radix))
