"""A case as named cells: a row of CSV, or an item of a YAML list."""

import shlex
from collections.abc import Collection, Sequence

from floatfuzz.core.check import Check
from floatfuzz.workflows.vectors import testfloat
from floatfuzz.workflows.vectors.options import Radix, column_option
from floatfuzz.workflows.vectors.readers.accumulator import NOT_SELECTED, Accumulator
from floatfuzz.workflows.vectors.readers.cases import UNDRIVEN, CaseReader
from floatfuzz.workflows.vectors.readers.fields import shown
from floatfuzz.workflows.vectors.readers.headings import assign_roles, ignored_columns, listed
from floatfuzz.workflows.vectors.readers.numbers import UNKNOWN
from floatfuzz.workflows.vectors.readers.unread import UnreadColumns
from floatfuzz.workflows.vectors.rounding_names import ROUNDING_CODES, read_rounding
from floatfuzz.workflows.vectors.spec import VectorSpec
from floatfuzz.workflows.vectors.writers import OPERAND_NAMES, RANDOM_BITS, operand_roles

NAMING_ROLES = ("op", "format", "to", "rounding")
_EMPTY = "the operands and the result are all empty"


class RecordReader:
    """Reads the rows that stand under one set of headings."""

    def __init__(
        self, headings: Sequence[str], accumulator: Accumulator, sample: Sequence[Sequence[str]] = ()
    ) -> None:
        """`sample` holds the first rows, if they are known."""
        self._accumulator, self._all_headings, self._sample = accumulator, headings, sample
        self.indices = assign_roles(headings, accumulator.options)
        self.headings = {role: headings[index] or str(index + 1) for role, index in self.indices.items()}
        self._roles = {index: role for role, index in self.indices.items()}
        self._naming = [self.indices.get(role) for role in NAMING_ROLES]
        self._unread = UnreadColumns(headings, self.indices, accumulator.options, accumulator.delimiter)
        accumulator.unread.append(self._unread)
        self._readers: dict[tuple[str, ...], CaseReader | None] = {}
        accumulator.headings.update(headings)
        unread = [heading for index, heading in enumerate(headings) if index not in self._roles]
        if listed(unread) and (note := f"not read: {listed(unread)}") not in accumulator.notes:
            accumulator.notes.append(note)

    def take(self, line: int, row: Sequence[str]) -> None:
        cells = {role: row[index] for role, index in self.indices.items()}
        names = self._names(row)
        if UNKNOWN.fullmatch(cells.get("a", "")) and any(map(UNKNOWN.fullmatch, names)):
            self._accumulator.skipped[UNDRIVEN] += 1
            return
        self.record_unread(line, row)
        if names not in self._readers:
            self._readers[names] = self._reader_for(names, row)
        if not (reader := self._readers[names]):
            self._accumulator.skipped[NOT_SELECTED] += 1
            return
        # Among values, an empty cell is a NaN.
        values = [column.role for column in reader.columns if column and column.radix is Radix.VALUE]
        self.require_roles(reader.account.check, [role for role in cells if cells[role] or role in values])
        texts = [cells[role] for role in reader.roles]
        if not any(texts):
            self._accumulator.skip(reader.account, _EMPTY)
            return
        reader.take(line, texts, cells.get("flags", ""), self._roles.get(len(row) - 1))

    def record_unread(self, line: int, row: Sequence[str]) -> None:
        self._unread.record(line, row)

    def stated(self, op: str, fmt: str, to: str, rounding: str) -> VectorSpec:
        """What a row's cells of the naming roles say. `op` may be TestFloat's function."""
        stated = VectorSpec(None, fmt or None, to or None, self._rounding(rounding) if rounding else None)
        return stated.over(testfloat.find_function(op) or VectorSpec(op or None))

    def _names(self, row: Sequence[str]) -> tuple[str, ...]:
        return tuple("" if index is None else row[index] for index in self._naming)

    def _reader_for(self, names: tuple[str, ...], row: Sequence[str]) -> CaseReader | None:
        """The reader of cases like this row, or None if others are asked for."""
        if not (account := self._accumulator.account(self.stated(*names), flags=True)):
            return None
        rows = [
            row,
            *(other for other in self._sample if len(other) >= len(row) and self._names(other) == names),
        ]
        sample = {role: [other[index] for other in rows] for role, index in self.indices.items()}
        return CaseReader(self._accumulator, account, self.headings, sample, is_table=True)

    def require_roles(self, check: Check, present: Collection[str]) -> None:
        """Raise unless just the check's operands and its result are present."""
        wanted = (*operand_roles(check.operation), "result")
        for role in (*OPERAND_NAMES, RANDOM_BITS, "result"):
            if (role in present) != (role in wanted):
                raise ValueError(self._miscount(check, role, is_extra=role in present))

    def _rounding(self, text: str) -> str:
        if rounding := read_rounding(text, self._accumulator.options.rounding_codes):
            return rounding
        heading = self.headings["rounding"]
        choices = f"--rounding-codes {shlex.quote(text)}=ROUNDING for each code"
        if text[0].isdigit():
            choices = f"--rounding-codes {'|'.join(ROUNDING_CODES)}, or {choices}"
        raise ValueError(
            f"unknown rounding {shown(text)} in column {shown(heading)}; give {choices},"
            f" or {column_option('ignore', heading)} if the column holds something else"
        )

    def _miscount(self, check: Check, role: str, is_extra: bool) -> str:
        takes = f"{check.operation} takes {len(check.operand_formats)} operand(s) and gives a result"
        if is_extra:
            heading = self.headings[role]
            return (
                f"{takes}: {role} is one too many; give {column_option('result', heading)}"
                f" if column {shown(heading)} is the result, or else {column_option('ignore', heading)}"
            )
        taken = self._roles.keys() | ignored_columns(self._all_headings, self._accumulator.options)
        numbered = enumerate(self._all_headings)
        free = listed([heading or str(index + 1) for index, heading in numbered if index not in taken])
        if role in self.indices or not free:
            return f"{takes}: {role} is missing"
        return f"{takes}: {role} is missing; give --column {role}=HEADING, with one of {free}"
