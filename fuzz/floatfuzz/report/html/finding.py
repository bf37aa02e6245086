"""One finding, laid out: a row for each operand and answer, and the number line."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from floatfuzz.core.config import Definitions
from floatfuzz.core.format_value import write_decimal
from floatfuzz.report import build
from floatfuzz.report.elements import stretches
from floatfuzz.report.html.bit_diff import BitField, Run, bit_fields, text_runs
from floatfuzz.report.html.numberline import NumberLine, number_line
from floatfuzz.report.model import Datum, FindingRecord, Named, WitnessCase
from floatfuzz.report.paths import dependence
from floatfuzz.report.terminal import remarks, title_of
from floatoracle.errors import OracleError
from floatoracle.formats import Format
from floatoracle.operations import OPERAND_NAMES

_MOST_ELEMENT_ROWS = 32  # so a block is always shown whole
_ROWS_AT_EACH_END = 6


class Row(NamedTuple):
    """One operand or answer of a finding."""

    label: str
    datum: Datum
    fields: list[BitField]
    text: list[Run]
    decimal: str
    flags: list[Run] | None
    elements: Sequence["Row | None"] = ()  # of a vector or a block; None stands for those left out

    @property
    def number_rows(self) -> list["Row"]:
        """Itself, and the rows of its elements."""
        return [self, *filter(None, self.elements)]


class FindingView(NamedTuple):
    """All that the page of a finding shows."""

    record: FindingRecord
    operands: list[Row]
    answers: list[Row]
    others: list[Row]
    witness: list[Row]
    line: NumberLine | None
    remarks: list[str]

    @property
    def field_names(self) -> list[str]:
        rows = (part for row in self.operands + self.answers for part in row.number_rows)
        return list(dict.fromkeys(field.name for row in rows for field in row.fields))

    @property
    def dependence(self) -> str | None:
        return dependence(self.record) if self.record.depends_on else None

    @property
    def has_marks(self) -> bool:
        rows = [part for row in self.answers + self.others for part in row.number_rows]
        parts = [*(field.runs for row in rows for field in row.fields), *(row.text for row in rows)]
        return any(run.differs for runs in [*parts, *(row.flags or [] for row in rows)] for run in runs)


def finding_view(record: FindingRecord, definitions: Definitions) -> FindingView:
    fmt, expected, actual = _formats(record, definitions)[1], record.expected, record.actual
    witness, before = [], [("before", record.before)] if record.before else []
    if case := record.witness:
        witness = [*_operands(case, definitions), _row("actual", case.actual, _formats(case, definitions)[1])]
    return FindingView(
        record,
        list(_operands(record, definitions)),
        [_row("expected", expected, fmt, actual), _row("actual", actual, fmt, expected)],
        [_row(name, answer, fmt, expected) for name, answer in (*before, *(record.others or {}).items())],
        witness,
        number_line(record, fmt) if fmt else None,
        list(remarks(record, fmt)),
    )


def status_of(record: FindingRecord) -> str:
    """A finding's status: as a campaign classed it, or else as the baseline did."""
    return record.status or ("new" if record.known is None else "known")


def title(named: Named) -> str:
    try:
        return title_of(named)
    except OracleError:  # stored by a release with other operations
        return " ".join(filter(None, named.key))


def _formats(named: Named, definitions: Definitions) -> tuple[list[Format | None], Format | None]:
    """The operands' and result's formats, or none if a stored finding has outlived their definition."""
    try:
        check = named.as_check(definitions)
        return check.operand_formats, check.result_format
    except OracleError:
        return [], None


def _operands(case: FindingRecord | WitnessCase, definitions: Definitions) -> Iterator[Row]:
    formats = iter(_formats(case, definitions)[0])
    for label, operand in zip(OPERAND_NAMES, case.operands, strict=False):
        yield _row(label, operand, next(formats, None))


def _row(label: str, datum: Datum, fmt: Format | None, other: Datum | None = None) -> Row:
    fields, decimal = [], ""
    if fmt and (bits := datum.number) is not None:
        fields = bit_fields(fmt, bits, other.number if other else None)
        decimal = write_decimal(fmt, bits)
    text = [] if datum.text is None else text_runs(datum.text, other.text if other else None)
    flags = None
    if datum.flags is not None:
        theirs = datum.flags if other is None or other.flags is None else other.flags
        flags = [Run(name, name not in theirs) for name in datum.flags]
    return Row(label, datum, fields, text, decimal, flags, list(_elements(datum, fmt, other)))


def _elements(datum: Datum, fmt: Format | None, other: Datum | None) -> Iterator[Row | None]:
    """A row for a block's scale, and one for each stretch of equal elements."""
    if not isinstance(datum.bits, list):
        return

    def row(label: str, part: Format | None, bits: str, theirs: str | None) -> Row:
        own = build.datum(part, int(bits, 16)) if part else Datum(bits=bits)
        return _row(label, own, part, Datum(bits=theirs or bits))

    if datum.scale:
        yield row("scale", fmt.scale_format if fmt else None, datum.scale, other.scale if other else None)
    others = other.bits if other and isinstance(other.bits, list) else datum.bits
    runs = stretches(list(zip(datum.bits, others, strict=False)))
    is_long = len(runs) > _MOST_ELEMENT_ROWS
    for run in [*runs[:_ROWS_AT_EACH_END], None, *runs[-_ROWS_AT_EACH_END:]] if is_long else runs:
        if run is None:
            yield None
        else:
            label = f"{run.first:,}" + (f" to {run.first + run.length - 1:,}" if run.length > 1 else "")
            yield row(f"[{label}]", fmt.element if fmt else None, *run.item)
