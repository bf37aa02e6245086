"""A campaign on the terminal."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from pathlib import Path

from floatfuzz.campaign import queue, webhook
from floatfuzz.campaign.model import (
    STATUSES,
    TRIAGE_WORDS,
    CheckState,
    Counts,
    FindingSummary,
    Measurement,
    Night,
)
from floatfuzz.campaign.settings import Campaign
from floatfuzz.campaign.store_read import Store
from floatfuzz.report.model import Report, SweepRecord
from floatfuzz.report.terminal import Terminal, counted, title_of
from floatfuzz.workflows import run_messages

_NIGHTS = 5
_MOST_LINES = 20  # of notes, and of sweeps


def print_night(report: Report, path: Path, terminal: Terminal, notes: Sequence[str] = ()) -> None:
    terminal.report(report)
    if night := report.campaign:
        for finding in report.findings:
            if finding.status == "returned":
                terminal.say(f"{finding.id}  returned: it was first seen {finding.first_seen}", "red")
        for finding in night.mended:
            terminal.say(f"{finding.id}  mended, {finding.kind}: {title_of(finding)}", "green")
        if night.not_retried:
            terminal.say(f"Not tried again: {counted(len(night.not_retried), 'earlier finding')}.", "yellow")
        for line in (*_truncated([_sweep_line(sweep) for sweep in night.sweeps]), *_truncated(notes)):
            terminal.say(line)
        statuses = Counter(finding.status for finding in (*report.findings, *night.mended))
        counts = Counts(**{status: statuses[status] for status in STATUSES})
        terminal.say(f"Night {night.night} of {night.name}: {_counts(counts)}.")
    run_messages.print_summary(report, path, terminal)


def print_status(store: Store, name: str, campaign: Campaign | None, terminal: Terminal) -> None:
    state = store.campaign(name)
    terminal.say(f"{name}: {counted(state.nights, 'night')}, {counted(state.cases, 'case')}", "bold")
    terminal.say(f"  findings: {_counts(state.findings)}")
    triage = ", ".join(f"{count:,} {TRIAGE_WORDS[word]}" for word, count in state.triage.items())
    terminal.say(f"  triage: {triage}", "yellow" if state.triage["open"] else "")
    if not campaign:
        terminal.say("  it is no longer in the config", "yellow")
    elif due := queue.next_due(store, name, campaign, datetime.now(UTC)):
        terminal.say(f"  schedule: {campaign.schedule} ({campaign.time_zone}), next due {_time(due)}")
    terminal.table([_night_row(night) for night in store.nights(name, _NIGHTS)])
    if state.latest and state.latest.error:
        terminal.say(f"  night {state.latest.number}: {state.latest.error}", "yellow")
    if state.latest and state.latest.state == "interrupted":
        terminal.say(f"  floatfuzz campaign resume {name}", "dim")
    for line in _truncated([_check_line(check) for check in store.checks(name) if check.swept is not None]):
        terminal.say(f"  {line}")
    for number, error in webhook.undelivered(store, name)[-_NIGHTS:]:
        cause = f": {error}" if error else ""
        terminal.say(f"  the webhook has not been told of night {number}{cause}", "yellow")


def print_finding(finding: FindingSummary, terminal: Terminal) -> None:
    standing = f"{TRIAGE_WORDS[finding.triage]}, {finding.status}"
    terminal.say(f"{finding.id}  {standing}, {finding.kind}: {title_of(finding)} (number {finding.number})")
    for line in (*(finding.note or "").splitlines(), *filter(None, [finding.link])):
        terminal.say(f"  {line}", "dim")


def print_history(measured: Sequence[Measurement], terminal: Terminal) -> None:
    rows = [("night", ["target", "version", "checks", "failure rate", "largest error"])]
    for one in measured:
        night = f"{one.night}" if one.state == "finished" else f"{one.night} ({one.state})"
        figures = [f"{one.checks:,}", write_rate(one.failure_rate), write_error(one)]
        rows.append((night, [one.target, one.version or "-", *figures]))
    terminal.table(rows)


def write_rate(rate: float | None) -> str:
    return "-" if rate is None else f"{100 * rate:.3g}%"


def write_error(measured: Measurement) -> str:
    parts = [] if measured.largest_error is None else [f"{measured.largest_error:.4g} ulp"]
    if measured.has_unsized_errors:
        parts.append("a wrong NaN or no result")
    return ", and ".join(parts) or "-"


def _night_row(night: Night) -> tuple[str, list[str]]:
    state = night.state if night.ended else f"{night.state} {night.fraction:.0%}"
    so_far = "" if night.ended else f"{night.mismatches:,} mismatched so far"
    found = _counts(night) if night.report else so_far
    began = _time(night.started or night.queued)
    return f"night {night.number}", [state, began, counted(night.cases, "case"), found]


def _counts(counts: Counts) -> str:
    return ", ".join(f"{getattr(counts, status):,} {status}" for status in STATUSES)


def _time(moment: datetime) -> str:
    return f"{moment:%Y-%m-%d %H:%M} UTC"


def _sweep_line(sweep: SweepRecord) -> str:
    return sweep.statement or f"Swept {sweep.swept:,} of {sweep.space:,} cases of {title_of(sweep)}."


def _check_line(check: CheckState) -> str:
    if check.proof:
        return check.proof
    line = f"Swept {int(1000 * (check.swept or 0)) / 10}% of {title_of(check)}."
    if check.earlier_proof:
        line += f' An earlier sweep, which no longer counts, ended in "{check.earlier_proof}"'
    return line


def _truncated(lines: Sequence[str]) -> Iterator[str]:
    yield from lines[:_MOST_LINES]
    if len(lines) > _MOST_LINES:
        yield f"... and {len(lines) - _MOST_LINES:,} more."
