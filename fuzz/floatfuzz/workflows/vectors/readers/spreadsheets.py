"""Noticing hex that a spreadsheet took for a number with an exponent, as 3E00 becomes 3."""

from collections.abc import Iterator
from itertools import islice, product

from floatfuzz.core.check import Case
from floatfuzz.workflows.vectors.input import Malformed
from floatfuzz.workflows.vectors.options import Radix
from floatfuzz.workflows.vectors.readers.accumulator import Account, Accumulator, fields_of, wrong_indices
from floatfuzz.workflows.vectors.readers.cases import radix_option
from floatfuzz.workflows.vectors.readers.digits import NumberColumn
from floatfuzz.workflows.vectors.readers.fields import shown

_DELIMITERS = (",", ";", "\t")  # that spreadsheets save with
_MOST_READINGS = 500  # of one case
_LARGEST_EXPONENT = 99


def check_exponents(accumulator: Accumulator) -> None:
    """Raise if a wrong case is right once a short cell is written with an exponent again."""
    columns = accumulator.columns.values()
    if accumulator.delimiter not in _DELIMITERS or not any(column.has_letters for column in columns):
        return
    for account in accumulator.accounts.values():
        for case in account.wrong_examples:
            if not (short := account.short_cells(case)) or not (restored := _restored(case, account, short)):
                continue
            cells = zip(account.columns, fields_of(case), fields_of(restored), strict=True)
            column, bits = next((column, int(new)) for column, old, new in cells if column and old != new)
            raise Malformed(
                account.lines[case],
                f"{shown(short[column])} in column {shown(column.heading)} may be {bits:0{column.width}X},"
                " which a spreadsheet takes for a number with an exponent; save the column as text,"
                f" or give {radix_option(Radix.HEX, list(short), len(columns))} to read it as it stands",
            )


def _restored(case: Case, account: Account, short: dict[NumberColumn, str]) -> Case | None:
    """A right case that a spreadsheet turns into this one."""
    choices = [
        [bits, *_with_exponents(int(short[column]), column)] if column in short else [bits]
        for column, bits in zip(account.columns, fields_of(case), strict=True)
    ]
    readings = islice(product(*choices), 1, _MOST_READINGS)
    cases = [Case(tuple(fields[:-1]), fields[-1], case.flags) for fields in readings]
    wrong = wrong_indices(account.check, cases)
    return next((case for index, case in enumerate(cases) if index not in wrong), None)


def _with_exponents(number: int, column: NumberColumn) -> Iterator[int]:
    """The patterns of the column's width that spell this number with an exponent."""
    for exponent_digits in range(1, min(column.width - 1, 4)):
        for exponent in range(min(10**exponent_digits, _LARGEST_EXPONENT + 1)):
            significand, rest = divmod(number, 10**exponent)
            text = f"{significand:0{column.width - 1 - exponent_digits}}E{exponent:0{exponent_digits}}"
            if not rest and len(text) == column.width and not int(text, 16) >> column.format.bits:
                yield int(text, 16)
