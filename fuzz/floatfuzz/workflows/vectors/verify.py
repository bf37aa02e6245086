"""`floatfuzz verify` from end to end: read each input into an accumulator, triage, and report."""

import contextlib
import sys
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from pathlib import Path

from floatfuzz.core import storage
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.errors import CannotTest, UsageError
from floatfuzz.report.accuracy_table import announcements
from floatfuzz.report.build import run_record
from floatfuzz.report.error_plot import thin_points
from floatfuzz.report.model import Report, write_report
from floatfuzz.report.terminal import Terminal, counted
from floatfuzz.workflows.vectors import testfloat
from floatfuzz.workflows.vectors.input import Block, Malformed
from floatfuzz.workflows.vectors.options import ReadOptions
from floatfuzz.workflows.vectors.readers.accumulator import Accumulator
from floatfuzz.workflows.vectors.readers.ambiguity import refuse_ambiguous
from floatfuzz.workflows.vectors.readers.detection import read_input
from floatfuzz.workflows.vectors.report import make_report
from floatfuzz.workflows.vectors.spec import VectorSpec

STANDARD_INPUT = "stdin"
_TESTFLOAT_ERRORS = 20  # where testfloat_ver stops; a script may count on that to end an endless pipe


class _Enough(Exception):
    """There is more to read, but as many wrong cases were found as `-errors` allows."""


def verify_inputs(
    request: VectorSpec,
    words: Sequence[str],
    report_path: Path | None,
    definitions: Definitions,
    command: str,
    terminal: Terminal,
    bounds: RunOptions,
    options: ReadOptions,
) -> Report:
    """Verify the files among `words`, which are TestFloat's arguments. Raises if an input had no case."""
    started, began = datetime.now(UTC), time.monotonic()
    typed = testfloat.read_words(words, ("errors",), ("errorstop",))
    request = request.over(typed.request)
    inputs, most_wrong = _inputs(typed.rest), typed.number("errors")
    request.validate(definitions)
    if most_wrong is None:
        most_wrong = _TESTFLOAT_ERRORS if typed.request.op and not typed.rest else 0
    if report_path:
        if any(path and path.resolve() == report_path.resolve() for path in inputs.values()):
            raise UsageError(f"--report would overwrite the input {report_path}")
        storage.check_writable(report_path)

    by_file: dict[str, Accumulator] = {}
    interrupted = False
    try:
        for target, path in inputs.items():
            named = testfloat.read_file_name(path.name if path else "")
            accumulator = Accumulator(target, request, named, definitions, bounds, options)
            by_file[str(path or STANDARD_INPUT)] = accumulator
            _read(path, accumulator, most_wrong)
            if accumulator.wrong and "errorstop" in typed.options and len(by_file) < len(inputs):
                accumulator.notes.append("-errorstop: the files after this one were not read")
                break
    except KeyboardInterrupt:
        interrupted = True

    run = run_record(started, time.monotonic() - began, definitions, command=command, interrupted=interrupted)
    report = make_report(by_file, run)
    thin_points(report)
    accounts = [account for accumulator in by_file.values() for account in accumulator.accounts.values()]
    for line in announcements([account.check for account in accounts]):
        terminal.say(line)
    try:
        if report_path:
            write_report(report, report_path)
    finally:
        terminal.report(report)
    _conclude(report, by_file, report_path, terminal)
    return report


def _inputs(names: Sequence[str]) -> dict[str, Path | None]:
    """The inputs, by their target's name: the file's, with its folder only where two share a name."""
    if not names and sys.stdin.isatty():
        raise UsageError("name a file to verify, or pipe the results in")
    paths = list(dict.fromkeys(None if name == "-" else Path(name) for name in names or ["-"]))
    for path in paths:
        if path and not path.exists():
            raise UsageError(f"cannot read {path}: there is no such file, and no such TestFloat function")
    short = [path.name if path else STANDARD_INPUT for path in paths]
    uses = Counter(short)
    return {
        name if uses[name] == 1 or not path else f"{path.parent}/{name}": path
        for name, path in zip(short, paths, strict=True)
    }


def _read(path: Path | None, accumulator: Accumulator, most_wrong: int) -> None:
    def paced(blocks: Iterator[Block]) -> Iterator[Block]:
        """The blocks, each judged before the next is read, so that memory stays bounded."""
        for block in blocks:
            if 0 < most_wrong <= accumulator.wrong:
                raise _Enough
            yield block
            accumulator.settle()

    try:
        try:
            with contextlib.closing(accumulator):
                read_input(path, accumulator, paced)
                accumulator.settle()
        except _Enough:
            wrong = counted(accumulator.wrong, "wrong case")
            accumulator.notes.append(f"stopped after {wrong}; -errors 0 reads to the end")
        except KeyboardInterrupt:
            refuse_ambiguous(accumulator)  # the findings so far are reported, so they must be true too
            raise
        refuse_ambiguous(accumulator)
    except Malformed as error:
        raise error.in_file(path or STANDARD_INPUT, accumulator.unit) from None


def _conclude(report: Report, by_file: dict[str, Accumulator], path: Path | None, terminal: Terminal) -> None:
    for name, accumulator in by_file.items():
        for note in accumulator.notes:
            terminal.say(f"{name}: {note}", "yellow")
    skipped = sum((accumulator.skipped for accumulator in by_file.values()), Counter[str]())
    for reason, count in skipped.most_common():
        terminal.say(f"Skipped {count:,}: {reason}.")
    if flagless := sum(accumulator.flagless for accumulator in by_file.values()):
        terminal.say(f"No flags were recorded in {counted(flagless, 'case')}; only the values were judged.")

    empty = [
        f"every case of {name} was skipped" if accumulator.skipped else f"{name} holds no case"
        for name, accumulator in by_file.items()
        if not any(account.tally.cases for account in accumulator.accounts.values())
    ]
    problems = ["interrupted before the end of the input"] if report.run.interrupted else empty
    cases, findings = sum(check.cases for check in report.checks), len(report.findings)
    if cases:
        summary = f"{counted(findings, 'finding') if findings else 'No findings'} in {counted(cases, 'case')}"
        summary += f", {skipped.total():,} skipped" if skipped else ""
        summary += f" ({report.run.seconds:.1f} s)."
        summary += f" Report: {path}" if path else ""
        terminal.say(summary, "bold red" if findings else "bold yellow" if problems else "bold green")
    if problems and not findings:
        raise CannotTest("; ".join(problems))
    for problem in problems:
        terminal.say(f"Also, {problem}.", "yellow")
