"""A run's findings and totals, as lines of text."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from rich.console import Console
from rich.text import Text

from floatfuzz.core.config import Definitions
from floatfuzz.core.format_value import write_decimal
from floatfuzz.report.accuracy_table import error_table
from floatfuzz.report.bias import bias_notes
from floatfuzz.report.elements import differences, element_rows
from floatfuzz.report.explain_eval import range_sentence
from floatfuzz.report.groups import Group, groups_of
from floatfuzz.report.model import CheckResult, Datum, FindingRecord, Named, Report
from floatfuzz.report.paths import brief_bits, dependence, path_notes
from floatfuzz.report.progress_display import ProgressDisplay
from floatfuzz.report.text import aligned, inert, printable, quoted
from floatoracle.formats import Format
from floatoracle.operations import OPERAND_NAMES, find_operation

_MOST_FUNCTION_ROWS = 12


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


class Terminal:
    """Prints a run's progress and findings."""

    def __init__(self) -> None:
        self._console = Console(highlight=False, soft_wrap=True, markup=False, emoji=False)
        self.progress = ProgressDisplay(self._console, self.say)

    def say(self, line: str = "", style: str = "") -> None:
        encoding = self._console.encoding
        text = inert(printable(line)).encode(encoding, "backslashreplace").decode(encoding)
        self._console.print(Text(text, style))

    def finding(self, finding: FindingRecord, definitions: Definitions) -> None:
        self.say()
        for line, style in finding_lines(finding, definitions):
            self.say(line, style)

    def table(self, rows: Sequence[tuple[str, Sequence[str]]]) -> None:
        for line in aligned([[label, *cells] for label, cells in rows]):
            self.say(line)

    def report(self, report: Report, shows_all_errors: bool = True) -> None:
        """Without `shows_all_errors`, errors and code paths are shown only for the checks that fail."""
        for group in groups_of(report.new_findings):
            self.say()
            for line, style in group_lines(group, report.run.definitions):
                self.say(line, style)
        self.say()
        for group in groups_of(report.findings):
            if (finding := group.shown).known is not None:
                self.say(f"{finding.id}  known, {finding.kind}: {group_title(group)}: {finding.known}", "dim")
        for mended in report.mended or ():
            self.say(f"{mended.id}  mended, {mended.kind}: {title_of(mended)}: {mended.reason}", "green")
        rows = _row_names({check.target for check in report.checks})
        by_target: dict[str, list[CheckResult]] = defaultdict(list)
        for check in report.checks:
            by_target[rows[check.target]].append(check)
            if check.given_up and check.cases:
                self.say(f"Gave up on {title_of(check)}: {check.given_up}.", "yellow")
        detailed = [check for check in report.checks if shows_all_errors or check.mismatches]
        for line in (*error_table(detailed), *path_notes(detailed), *bias_notes(report.checks)):
            self.say(line)
        counts = Counter(rows.get(finding.target) for finding in report.findings)
        self.table([(name, _totals(checks, counts[name])) for name, checks in by_target.items()])


def finding_lines(finding: FindingRecord, definitions: Definitions) -> Iterator[tuple[str, str]]:
    """A finding as lines, each with its style."""
    check = finding.as_check(definitions)
    rows = []
    for name, operand, fmt in zip(OPERAND_NAMES, finding.operands, check.operand_formats, strict=False):
        rows += _rows(name, operand, fmt)
    if finding.exact:
        neighbours = [["", *_cells(datum, check.result_format)[1:]] for datum in finding.between or []]
        below, above = [*neighbours, [], []][:2]
        around = (("below", below), ("exact", ["", finding.exact]), ("above", above))
        rows += [[label, *cells] for label, cells in around if cells]
    answers = [
        ("expected", finding.expected),
        *([("before", finding.before)] if finding.before else []),
        ("actual", finding.actual),
        *(finding.others or {}).items(),
    ]
    for name, answer in answers:
        rows += _rows(name, answer, check.result_format)
    yield f"{finding.id}  {finding.kind}: {title_of(finding)} ({counted(finding.count, 'case')})", "bold red"
    for line in aligned(rows):
        yield line, ""
    for remark in remarks(finding, check.result_format):
        yield f"  {remark}", ""
    if finding.diagnosis and not finding.actual.error:
        yield f"  {finding.diagnosis}", "yellow"
    if witness := finding.witness:
        operands = " ".join(brief_bits(datum) for datum in witness.operands)
        given = " ".join(_cells(witness.actual, witness.as_check(definitions).result_format))
        yield f"  the other way: {title_of(witness)} of {operands} gives {given}", ""
    if finding.depends_on:
        yield f"  {dependence(finding)}", "yellow"
    if finding.note:
        yield f"  {finding.note}", "yellow"
    if finding.replay:
        yield f"  {finding.replay}", "dim"


def remarks(finding: FindingRecord, fmt: Format | None) -> Iterator[str]:
    """Which results are right, by which terms, and where a wrong block differs. `fmt` is the result's."""
    if fmt and finding.right_range:
        yield range_sentence(fmt, *(int(end.operand(fmt)) for end in finding.right_range))
    if finding.sum_options:
        yield f"judged with {finding.sum_options}"
    if fmt and fmt.element and finding.actual.bits:
        yield from differences(fmt, int(finding.expected.operand(fmt)), int(finding.actual.operand(fmt)))


def group_lines(group: Group, definitions: Definitions) -> Iterator[tuple[str, str]]:
    """The lines of its simplest finding, and then the checks that it covers, with each finding's id."""
    yield from finding_lines(group.shown, definitions)
    if len(group.members) == 1:
        return
    yield (
        f"  the same cause shows in {counted(group.checks, 'check')}, {counted(group.cases, 'case')}:",
        "yellow",
    )
    rows = defaultdict(list)
    for member in group.members:
        name, _, rounding = title_of(member).removeprefix(f"{member.target} ").partition(", ")
        rows[name].append(" ".join(filter(None, [*group.labels(member, rounding), member.id])))
    for line in aligned([[name, ", ".join(cells)] for name, cells in rows.items()], "    "):
        yield line, ""


def group_title(group: Group) -> str:
    return title_of(group.shown) + other_checks(group)


def other_checks(group: Group) -> str:
    return f" and {counted(group.checks - 1, 'other check')}" if group.checks > 1 else ""


def cases_judged(checks: Sequence[CheckResult]) -> str:
    skipped = sum(check.skipped for check in checks)
    cases = counted(sum(check.judged for check in checks), "case")
    return f"{cases} ({skipped:,} more skipped)" if skipped else cases


def finding_text(finding: FindingRecord, definitions: Definitions) -> str:
    return "\n".join(printable(line) for line, _ in finding_lines(finding, definitions))


def _row_names(targets: set[str]) -> dict[str, str]:
    """The row of the totals that each target counts in. Many functions of one library share a row."""
    files = {target: target.partition(":")[0] for target in targets}
    sizes = Counter(files.values())
    return {
        target: f"{file}, {sizes[file]:,} functions" if sizes[file] > _MOST_FUNCTION_ROWS else target
        for target, file in files.items()
    }


def group_text(group: Group, definitions: Definitions) -> str:
    return "\n".join(printable(line) for line, _ in group_lines(group, definitions))


def _totals(checks: Sequence[CheckResult], findings: int) -> list[str]:
    exhaustive = sum(check.exhaustive for check in checks)
    return [
        counted(len(checks), "check") + (f" ({exhaustive:,} exhaustive)" if exhaustive else ""),
        cases_judged(checks),
        counted(findings, "finding"),
    ]


def title_of(named: Named) -> str:
    to = f" to {named.to}" if named.to else ""
    rounding = f", {named.rounding}" if find_operation(named.op).rounds else ""
    return f"{named.target} {named.op} {named.format}{to}{rounding}"


def _rows(label: str, datum: Datum, fmt: Format | None) -> list[list[str]]:
    if datum.bits and fmt and fmt.element:
        return element_rows(label, fmt, int(datum.operand(fmt)))
    return [[label, *_cells(datum, fmt)]]


def _cells(datum: Datum, fmt: Format | None) -> list[str]:
    flags = [] if datum.flags is None else [f"[{', '.join(datum.flags) or 'no flags'}]"]
    if datum.bits and fmt:
        decimal = "" if datum.number is None else write_decimal(fmt, datum.number)
        return [brief_bits(datum), datum.value or "", decimal, *flags]
    return [datum.error or " ".join([quoted(datum.text or ""), *flags])]
