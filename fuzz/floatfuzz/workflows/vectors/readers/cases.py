"""Reading the texts of a case's numbers: the part that TestFloat lines, CSV and YAML share."""

from collections.abc import Callable, Mapping, Sequence

from floatfuzz.core.aggregates import element_of, length_of
from floatfuzz.core.check import Check
from floatfuzz.core.config.reductions import write_lengths
from floatfuzz.core.hex_io import FLAG_BITS
from floatfuzz.core.parse_operand import read_count
from floatfuzz.core.protocol import NO_FLAGS
from floatfuzz.workflows.vectors.options import Radix, column_option
from floatfuzz.workflows.vectors.readers.accumulator import Account, Accumulator, RecordedCase
from floatfuzz.workflows.vectors.readers.aggregate_cells import (
    AggregateColumn,
    container_of,
    separate_elements,
)
from floatfuzz.workflows.vectors.readers.digits import FlagsColumn, NumberColumn
from floatfuzz.workflows.vectors.readers.fields import HEX, shown
from floatfuzz.workflows.vectors.readers.notation import evident_radices
from floatfuzz.workflows.vectors.readers.numbers import (
    FROM_SPREADSHEET,
    UNKNOWN,
    has_unknown_bits,
    is_prefixed_hex,
    plain_number,
    read_flags,
    read_number,
)
from floatfuzz.workflows.vectors.rounding_names import rounding_named
from floatfuzz.workflows.vectors.writers import operand_roles
from floatoracle.formats import Format
from floatoracle.literals import MAX_TEXT
from floatoracle.operations import COUNT_FORMAT, Operand

BY_NUMBER = "; if the fields are others, give their numbers, as in --column result=4,ignore=3"
UNDRIVEN = "the operands are unknown (x or z), as before a reset"
_BOOLEANS = {"false": "0", "true": "1"}


class CaseReader:
    """Reads the cases of one check."""

    def __init__(
        self,
        accumulator: Accumulator,
        account: Account,
        headings: Mapping[str, str],
        sample: Mapping[str, Sequence[str]],
        is_table: bool,
    ) -> None:
        """`headings` and the first cells are by role. In a table a count is decimal, and "true" is read."""
        self._accumulator, self.account, self._is_table = accumulator, account, is_table
        formats = formats_by_role(account.check)
        self.roles = list(formats)
        numbers = {role: fmt for role, fmt in formats.items() if fmt}
        by_role = _number_columns(accumulator, numbers, headings, sample)
        self.columns = [by_role.get(role) for role in self.roles]
        radices = {column.radix for column in by_role.values()}
        if Radix.VALUE in radices:
            account.forget_nan_bits()
        is_binary = Radix.BINARY in radices and all(
            len(cell) == FLAG_BITS for cell in sample.get("flags", ())
        )
        self.flags = _flags_column(accumulator, headings.get("flags", "flags"), is_binary)
        self._readers = [_cell_reader(accumulator, column, is_table) for column in self.columns]
        self._vectors = [fmt for fmt in account.check.operand_formats if fmt and fmt.element]
        account.columns = self.columns

    def take(self, line: int, texts: Sequence[str], flags_text: str, last_role: str | None) -> None:
        """Read one case: `texts` are its operands and result, and a `last_role` cell ends its line."""
        texts = [
            plain_number(text) if column else text for column, text in zip(self.columns, texts, strict=True)
        ]
        flags_text = plain_number(flags_text)
        try:
            fields = [read(line, text) for read, text in zip(self._readers, texts, strict=True)]
        except ValueError as error:
            if self._takes_unknown(line, texts):
                return
            raise ValueError(f"{error}{self._advice(texts)}") from None
        if self._vectors:
            require_lengths(self.account.check, [*map(length_of, self._vectors, map(int, fields))])
        try:
            flags = self.flags.read(line, flags_text) if flags_text else NO_FLAGS
        except ValueError as error:
            if not has_unknown_bits(flags_text, FLAG_BITS):
                raise ValueError(f"{error}{self._advice_on_flags(flags_text)}") from None
            self._add_unknown(line, fields[:-1], f"gave the flags {flags_text}")
            return
        self._accumulator.add(self.account, line, fields[:-1], fields[-1], flags)
        recorded = RecordedCase(self.account, line, fields, flags, texts, flags_text, last_role)
        self._accumulator.latest = recorded

    def _takes_unknown(self, line: int, texts: Sequence[str]) -> bool:
        """Whether a simulator's unknown bits explain the case, which is then skipped or counted as wrong."""
        *operands, result = (
            bool(column and column.has_unknown_bits(text))
            for column, text in zip(self.columns, texts, strict=True)
        )
        undriven = [
            is_unknown and UNKNOWN.fullmatch(text) for is_unknown, text in zip(operands, texts, strict=False)
        ]
        if all(undriven) or (any(undriven) and result):
            self._accumulator.skip(self.account, UNDRIVEN)
            self._accumulator.latest = None
            return True
        if any(operands):
            raise ValueError(f"the operand {shown(texts[operands.index(True)])} has unknown bits")
        if result:
            fields = [read(line, text) for read, text in zip(self._readers, texts[:-1], strict=False)]
            self._add_unknown(line, fields, f"gave {texts[-1]}")
        return result

    def _add_unknown(self, line: int, operands: Sequence[Operand], what: str) -> None:
        self._accumulator.add_unknown(self.account, line, operands, f"{what}, with unknown (x or z) bits")
        self._accumulator.latest = None

    def _advice(self, texts: Sequence[str]) -> str:
        """The options under which a case that is malformed could be read."""
        pairs = zip(self.columns, texts, strict=True)
        cells = [
            (column, text) for column, text in pairs if column and not isinstance(column, AggregateColumn)
        ]
        failed = [cell for cell in cells if not _is_readable(*cell, cell[0].radix or Radix.HEX)]
        if not failed:
            return ""
        column, text = failed[0]
        if FROM_SPREADSHEET.fullmatch(text) and column.radix in (None, Radix.HEX):
            advice = (
                "; it may be hex that a spreadsheet took for a number with an exponent, so save it as text"
            )
            return advice + ("" if column.has_letters else ", or give --radix value if it is a value")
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


def formats_by_role(check: Check) -> dict[str, Format | None]:
    """The formats of the operands and of the result. That of a text is None."""
    roles = operand_roles(check.operation)
    return dict(zip(roles, check.operand_formats, strict=True)) | {"result": check.result_format}


def require_lengths(check: Check, lengths: Sequence[int]) -> None:
    """Raise unless the vectors of a case have one length, and one that the check allows."""
    if len(set(lengths)) > 1:
        raise ValueError(f"a has {lengths[0]:,} elements and b has {lengths[1]:,}; they must have one length")
    if check.lengths and lengths[0] not in check.lengths:
        raise ValueError(f"a has {lengths[0]:,} elements, and --length is {write_lengths(check.lengths)}")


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


def _number_columns(
    accumulator: Accumulator,
    formats: Mapping[str, Format],
    headings: Mapping[str, str],
    sample: Mapping[str, Sequence[str]],
) -> dict[str, NumberColumn]:
    options = accumulator.options
    given = {role: options.own_radix(role, headings.get(role, role)) or options.radix for role in formats}
    apart = {
        role: separate_elements(fmt, sample.get(role, ())) for role, fmt in formats.items() if fmt.element
    }
    unsettled = {role: element_of(fmt) for role, fmt in formats.items() if not given[role]}
    evident, columns = evident_radices(unsettled, {**sample, **apart}), {}
    for role, fmt in formats.items():
        fields = role, headings.get(role, role), element_of(fmt), given[role] or evident.get(role)
        column = NumberColumn(*fields)
        if fmt.element:
            column = AggregateColumn(*fields, whole=fmt, container=container_of(fmt, sample.get(role, ())))
        columns[role] = accumulator.columns.setdefault((role, fmt), column)
    return columns


def _flags_column(accumulator: Accumulator, heading: str, is_binary: bool) -> FlagsColumn:
    if not accumulator.flags_column:
        own = accumulator.options.own_radix("flags", heading) or (Radix.BINARY if is_binary else None)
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
