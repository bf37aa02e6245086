"""Reading the texts of a case's numbers: the part that TestFloat lines, CSV and YAML share."""

from collections.abc import Callable, Mapping, Sequence

from floatfuzz.core.parse_operand import read_count
from floatfuzz.core.protocol import NO_FLAGS
from floatfuzz.workflows.vectors.options import Radix, column_option
from floatfuzz.workflows.vectors.readers.accumulator import Account, Accumulator, RecordedCase
from floatfuzz.workflows.vectors.readers.digits import FlagsColumn, NumberColumn
from floatfuzz.workflows.vectors.readers.fields import HEX, shown
from floatfuzz.workflows.vectors.readers.numbers import is_prefixed_hex, read_flags, read_number
from floatfuzz.workflows.vectors.rounding_names import rounding_named
from floatfuzz.workflows.vectors.writers import OPERAND_NAMES
from floatoracle.formats import Format
from floatoracle.literals import MAX_TEXT
from floatoracle.operations import COUNT_FORMAT, Operand

BY_NUMBER = "; if the fields are others, give their numbers, as in --column result=4,ignore=3"
_BOOLEANS = {"false": "0", "true": "1"}


class CaseReader:
    """Reads the cases of one check."""

    def __init__(
        self, accumulator: Accumulator, account: Account, headings: Mapping[str, str], is_table: bool
    ) -> None:
        """`headings` are by role. In a table a count is decimal, and a truth value may be a word."""
        self._accumulator, self.account, self._is_table = accumulator, account, is_table
        check = account.check
        self.roles = [*OPERAND_NAMES[: len(check.operand_formats)], "result"]
        formats = [*check.operand_formats, check.result_format]
        self.columns = [
            _number_column(accumulator, role, headings.get(role, role), fmt) if fmt else None
            for role, fmt in zip(self.roles, formats, strict=True)
        ]
        self.flags = _flags_column(accumulator, headings.get("flags", "flags"))
        self._readers = [_cell_reader(accumulator, column, is_table) for column in self.columns]
        account.columns = self.columns

    def take(self, line: int, texts: Sequence[str], flags_text: str, last_role: str | None) -> None:
        """Read one case: `texts` are its operands and result, and a `last_role` cell ends its line."""
        try:
            fields = [read(line, text) for read, text in zip(self._readers, texts, strict=True)]
        except ValueError as error:
            raise ValueError(f"{error}{self._advice(texts)}") from None
        try:
            flags = self.flags.read(line, flags_text) if flags_text else NO_FLAGS
        except ValueError as error:
            raise ValueError(f"{error}{self._advice_on_flags(flags_text)}") from None
        self._accumulator.add(self.account, line, fields[:-1], fields[-1], flags)
        recorded = RecordedCase(self.account, line, fields, flags, texts, flags_text, last_role)
        self._accumulator.latest = recorded

    def _advice(self, texts: Sequence[str]) -> str:
        """The options under which a case that is malformed could be read."""
        cells = [(column, text) for column, text in zip(self.columns, texts, strict=True) if column]
        failed = [cell for cell in cells if not _is_readable(*cell, cell[0].radix or Radix.HEX)]
        if not failed:
            return ""
        column, text = failed[0]
        if column.has_letters:  # earlier cells show that the column is hex
            return ""
        choices = {}
        for radix in Radix:
            if _is_readable(column, text, radix):
                others = [cell for cell in cells if cell in failed or _may_be(*cell, radix, column.format)]
                choices[radix] = [other for other, cell in others if _is_readable(other, cell, radix)]
        if not choices:
            return BY_NUMBER if not self._is_table and rounding_named(text) else ""
        options = [radix_option(radix, columns, len(cells)) for radix, columns in choices.items()]
        return f"; to read column {shown(column.heading)} in another way, give {' or '.join(options)}"

    def _advice_on_flags(self, text: str) -> str:
        for radix in (Radix.BINARY, Radix.DECIMAL, Radix.HEX):
            try:
                read_flags(text, radix)
            except ValueError:
                continue
            return f"; if column {shown(self.flags.heading)} is in {radix}, give --radix flags={radix}"
        if self._is_table:
            ignore = column_option("ignore", self.flags.heading)
            return f"; if column {shown(self.flags.heading)} holds something else, give {ignore}"
        return BY_NUMBER


def radix_option(radix: Radix, columns: Sequence[NumberColumn], total: int) -> str:
    """The option that gives these columns, out of so many, the radix."""
    if len(columns) == total and not any(column.radix for column in columns):
        return f"--radix {radix}"
    return "--radix " + ",".join(dict.fromkeys(f"{column.role}={radix}" for column in columns))


def _is_readable(column: NumberColumn, text: str, radix: Radix) -> bool:
    try:
        read_number(text, column.format, radix)
    except ValueError:
        return False
    return True


def _may_be(column: NumberColumn, text: str, radix: Radix, fmt: Format) -> bool:
    """Whether a cell that reads as hex may share the radix of a neighbour, of this format, that does not."""
    has_width = len(text) == column.width and HEX.fullmatch(text)
    is_hex = is_prefixed_hex(text) or (has_width and column.format != fmt)
    return not is_hex and not column.radix and not column.has_letters and radix is not Radix.HEX


def _number_column(accumulator: Accumulator, role: str, heading: str, fmt: Format) -> NumberColumn:
    radix = accumulator.options.own_radix(role, heading) or accumulator.options.radix
    return accumulator.columns.setdefault((role, fmt), NumberColumn(role, heading, fmt, radix))


def _flags_column(accumulator: Accumulator, heading: str) -> FlagsColumn:
    if not accumulator.flags_column:
        own = accumulator.options.own_radix("flags", heading)
        radix = own or accumulator.options.radix
        is_settled = bool(own) or radix is Radix.HEX
        if radix is None or radix is Radix.VALUE:
            radix = Radix.HEX
        accumulator.flags_column = FlagsColumn(heading, radix, is_settled)
    return accumulator.flags_column


def _cell_reader(
    accumulator: Accumulator, column: NumberColumn | None, is_table: bool
) -> Callable[[int, str], Operand]:
    if column is None:
        return _read_text
    if is_table and column.format.name == "boolean":
        return lambda line, text: column.read(line, _BOOLEANS.get(text.lower(), text))
    is_count = is_table and column.format is COUNT_FORMAT
    if is_count and not accumulator.options.own_radix(column.role, column.heading):
        return lambda line, text: column.read(line, text) if is_prefixed_hex(text) else read_count(text)
    return column.read


def _read_text(line: int, text: str) -> str:
    if len(text) > MAX_TEXT:
        raise ValueError(f"a text of {len(text):,} characters is over the limit of {MAX_TEXT:,}")
    return text
