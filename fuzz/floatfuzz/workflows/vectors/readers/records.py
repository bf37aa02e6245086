"""A case as named cells: a row of CSV, or an item of a YAML list."""

import shlex
from collections.abc import Sequence

from floatfuzz.workflows.vectors import testfloat
from floatfuzz.workflows.vectors.options import column_option
from floatfuzz.workflows.vectors.readers.accumulator import NOT_SELECTED, Accumulator
from floatfuzz.workflows.vectors.readers.cases import CaseReader
from floatfuzz.workflows.vectors.readers.fields import shown
from floatfuzz.workflows.vectors.readers.headings import assign_roles, ignored_columns, listed
from floatfuzz.workflows.vectors.readers.unread import UnreadColumns
from floatfuzz.workflows.vectors.rounding_names import ROUNDING_CODES, read_rounding
from floatfuzz.workflows.vectors.spec import VectorSpec
from floatfuzz.workflows.vectors.writers import OPERAND_NAMES

_NAMING_ROLES = ("op", "format", "to", "rounding")


class RecordReader:
    """Reads the rows that stand under one set of headings."""

    def __init__(self, headings: Sequence[str], accumulator: Accumulator) -> None:
        self._accumulator, self._all_headings = accumulator, headings
        self.indices = assign_roles(headings, accumulator.options)
        self._headings = {role: headings[index] or str(index + 1) for role, index in self.indices.items()}
        self._roles = {index: role for role, index in self.indices.items()}
        self._naming = [self.indices.get(role) for role in _NAMING_ROLES]
        self._unread = UnreadColumns(headings, self.indices, accumulator.options, accumulator.delimiter)
        accumulator.unread.append(self._unread)
        self._readers: dict[tuple[str, ...], CaseReader | None] = {}
        accumulator.headings.update(headings)
        unread = [heading for index, heading in enumerate(headings) if index not in self._roles]
        if listed(unread) and (note := f"not read: {listed(unread)}") not in accumulator.notes:
            accumulator.notes.append(note)

    def take(self, line: int, row: Sequence[str]) -> None:
        self._unread.record(line, row)
        names = tuple("" if index is None else row[index] for index in self._naming)
        if names not in self._readers:
            self._readers[names] = self._reader_for(*names)
        if not (reader := self._readers[names]):
            self._accumulator.skipped[NOT_SELECTED] += 1
            return
        cells = {role: row[index] for role, index in self.indices.items()}
        for role in (*OPERAND_NAMES, "result"):
            if bool(cells.get(role)) != (role in reader.roles):
                raise ValueError(self._miscount(reader, role))
        texts = [cells[role] for role in reader.roles]
        reader.take(line, texts, cells.get("flags", ""), self._roles.get(len(row) - 1))

    def _reader_for(self, op: str, fmt: str, to: str, rounding: str) -> CaseReader | None:
        """The reader of such cases, or None if others are asked for. `op` may be TestFloat's function."""
        stated = VectorSpec(None, fmt or None, to or None, self._rounding(rounding) if rounding else None)
        stated = stated.over(testfloat.find_function(op) or VectorSpec(op or None))
        nan_bits = self._accumulator.options.records_nan_bits(self._headings)
        account = self._accumulator.account(stated, flags=True, nan_bits=nan_bits)
        return CaseReader(self._accumulator, account, self._headings, is_table=True) if account else None

    def _rounding(self, text: str) -> str:
        if rounding := read_rounding(text, self._accumulator.options.rounding_codes):
            return rounding
        heading = self._headings["rounding"]
        choices = f"--rounding-codes {shlex.quote(text)}=ROUNDING for each code"
        if text[0].isdigit():
            choices = f"--rounding-codes {'|'.join(ROUNDING_CODES)}, or {choices}"
        raise ValueError(
            f"unknown rounding {shown(text)} in column {shown(heading)}; give {choices},"
            f" or {column_option('ignore', heading)} if the column holds something else"
        )

    def _miscount(self, reader: CaseReader, role: str) -> str:
        operation = reader.account.check.operation
        takes = f"{operation} takes {len(reader.roles) - 1} operand(s) and gives a result"
        if role not in reader.roles:
            heading = self._headings[role]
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
