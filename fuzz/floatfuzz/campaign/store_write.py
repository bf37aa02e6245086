"""Writing a night's outcome into the store."""

import contextlib
import json
import os
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

from floatfuzz.campaign import decisions
from floatfuzz.campaign.database import transaction
from floatfuzz.campaign.finding_status import Classification, ClassifiedFinding, StoredFinding, classify
from floatfuzz.campaign.measurements import CheckFailures, record_measurements
from floatfuzz.campaign.model import STATUSES, Night, State
from floatfuzz.campaign.queue import stamp
from floatfuzz.campaign.store_read import Store
from floatfuzz.core.check import Check, Key
from floatfuzz.report.model import FindingRecord, NightRecord, Report
from floatfuzz.report.summary import check_shortfall
from floatfuzz.triage.ratchet.guard import require_readable
from floatfuzz.triage.ratchet.record import Guard
from floatfuzz.workflows.guards import RecordedGuards
from floatfuzz.workflows.recheck import Rechecked

_CHECK = "target, op, format, to_format, rounding"


def stored_findings(store: Store, campaign: str) -> list[StoredFinding]:
    rows = store.rows(
        "SELECT key, status, first_seen, last_seen, record FROM findings JOIN records ON finding = key"
        " WHERE campaign = ? ORDER BY key",
        campaign,
    )
    findings = []
    for row in rows:
        current = {name: row[name] for name in ("status", "first_seen", "last_seen")}
        record = FindingRecord.model_validate(json.loads(row["record"]) | current)
        findings.append(StoredFinding(row["key"], record))
    return findings


def stored_guards(store: Store, campaign: str, checks: Iterable[Check]) -> dict[Key, Guard]:
    """The guards of these checks, except where the config has since redefined a check's format."""
    query = f"SELECT guard, {_CHECK} FROM checks WHERE campaign = ? AND guard IS NOT NULL"
    rows = store.rows(query, campaign)
    texts, guards = {tuple(names): text for text, *names in rows}, {}
    for check in checks:
        if text := texts.get(tuple(_columns(check.key))):
            with contextlib.suppress(ValueError):
                require_readable(check, guard := Guard.model_validate_json(text))
                guards[check.key] = guard
    return guards


def record_guards(store: Store, night: Night, guards: Mapping[Key, RecordedGuards]) -> None:
    """Store the guards, after `record_night`. What a night has reported is known from then on."""
    for key, recorded in guards.items():
        store.rows(
            "UPDATE checks SET guard = iif(findings, ?, NULL)"
            f" WHERE (campaign, {_CHECK}) = (?, ?, ?, ?, ?, ?)",
            *(recorded.renewed.model_dump_json(exclude_none=True), night.campaign, *_columns(key)),
        )


def register_checks(store: Store, night: Night, checks: Iterable[tuple[Key, str | None]]) -> dict[Key, int]:
    """Make these checks, each with its target's version, the night's. Returns their rows."""
    rows = {}
    with transaction(store.database):
        for key, version in checks:
            store.rows(
                f"INSERT INTO checks (campaign, night, version, {_CHECK})"
                " VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)"
                f" ON CONFLICT (campaign, {_CHECK}) DO UPDATE"
                " SET version = ?3, night = ?2, cases = iif(night = ?2, cases, 0),"
                " mismatches = iif(night = ?2, mismatches, 0), given_up = NULL",
                *(night.campaign, night.number, version, *_columns(key)),
            )
            query = f"SELECT key FROM checks WHERE (campaign, {_CHECK}) = (?, ?, ?, ?, ?, ?)"
            rows[key] = store.rows(query, night.campaign, *_columns(key))[0]["key"]
    return rows


def annotate(
    report: Report, night: Night, stored: Iterable[StoredFinding], classification: Classification
) -> None:
    """Give each finding its status and dates, and the report its part on the campaign."""
    now, first_seen = stamp(night.started), {old.number: old.record.first_seen for old in stored}
    for number, status, record, _ in classification.findings:
        record.status, record.first_seen = status, first_seen[number] if number else now
        record.last_seen = record.last_seen if status == "mended" else now
        record.known = f"first seen {record.first_seen}" if status == "known" else None
    listed = {id(record) for record in report.findings}
    found = [one.record for one in classification.findings if one.is_found]
    report.findings += [record for record in found if id(record) not in listed]
    report.campaign = NightRecord(
        name=night.campaign,
        night=night.number,
        mended=[finding.record for finding in classification.findings if finding.status == "mended"],
        not_retried=[old.record.id for old in classification.untried],
    )


def record_night(
    store: Store,
    night: Night,
    report: Report,
    classification: Classification | None = None,
    state: State = "finished",
    path: Path | None = None,
    failures: Mapping[Key, CheckFailures] = {},
) -> None:
    """End the night, in one transaction. With no `classification`, findings go by id, and none is fixed."""
    with transaction(store.database):
        if classification is None:
            stored = stored_findings(store, night.campaign)
            classification = classify(stored, [Rechecked("untried")] * len(stored), report.findings)
            annotate(report, night, stored, classification)
        for old in classification.untried:
            store.rows("UPDATE findings SET status = 'known' WHERE key = ?", old.number)
        numbers = [_record_finding(store, night, finding) for finding in classification.findings]
        record_measurements(store, night, report, _record_checks(store, night, report), failures)
        counts = Counter(finding.status for finding in classification.findings)
        store.rows(
            f"UPDATE nights SET ({', '.join(STATUSES)}) = (?, ?, ?, ?), state = ?,"
            " started = coalesce(started, ?), ended = ?, fraction = max(fraction, ?), cases = ?,"
            " mismatches = ?, report = ?, error = ?, run = ? WHERE key = ?",
            *(counts[status] for status in STATUSES),
            *(state, stamp(), stamp(), float(state == "finished")),
            sum(check.cases for check in report.checks),
            sum(check.mismatches for check in report.checks),
            path and os.path.relpath(path, store.path.parent),
            *(report.run.error, json.dumps(report.run.model_dump(exclude_defaults=True)), night.key),
        )
        decisions.update_after(store, night, classification, numbers)
        for table in ("checkpoints", "clocks"):
            nights = "SELECT key FROM nights WHERE campaign = ?"
            store.rows(f"DELETE FROM {table} WHERE night IN ({nights})", night.campaign)


def _record_finding(store: Store, night: Night, finding: ClassifiedFinding) -> int:
    """Store what the night says of a finding. Returns its number."""
    number, status, record, is_found = finding
    if is_found:
        store.rows(
            "INSERT INTO findings"
            " VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?13, ?14, 'open', ?13)"
            " ON CONFLICT (key) DO UPDATE"
            f" SET (id, {_CHECK}, kind, status, count, diagnosis, last_night, last_seen, record_night)"
            " = (?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?13)",
            *(number, night.campaign, record.id, *_columns(record.key), record.kind, status, record.count),
            *(record.diagnosis, night.number, record.last_seen),
        )
        number = number or store.rows("SELECT last_insert_rowid()")[0][0]
        text = json.dumps(record.model_dump(exclude_none=True))
        store.rows("REPLACE INTO records VALUES (?, ?)", number, text)
    elif status == "mended":
        store.rows("UPDATE findings SET status = ? WHERE key = ?", status, number)
    else:
        query = "UPDATE findings SET status = ?, last_night = ?, last_seen = ? WHERE key = ?"
        store.rows(query, status, night.number, record.last_seen, number)
    count = record.count if is_found else int(status != "mended")
    store.rows("INSERT INTO sightings VALUES (?, ?, ?, ?)", number, night.key, status, count)
    assert number
    return number


def _record_checks(store: Store, night: Night, report: Report) -> dict[Key, int]:
    """Store the checks' results. Returns their rows."""
    versions = {target.name: target.version for target in report.run.targets}
    rows = register_checks(store, night, [(check.key, versions.get(check.target)) for check in report.checks])
    for check in report.checks:
        store.rows(
            "UPDATE checks SET cases = ?1, total_cases = total_cases + ?1, mismatches = ?2, seconds = ?3,"
            " exhaustive = ?4, given_up = ?5, result = ?6, skipped = ?8, shortfall = ?9 WHERE key = ?7",
            *(check.cases, check.mismatches, check.seconds, check.exhaustive, check.given_up),
            json.dumps(check.model_dump(exclude_none=True, exclude={"guard"})),
            *(rows[check.key], check.skipped, check_shortfall(check, report) if check.ran else None),
        )
    same = " AND ".join(f"{name} = checks.{name}" for name in ("campaign", *_CHECK.split(", ")))
    store.rows(
        f"UPDATE checks SET findings = (SELECT count(*) FROM findings WHERE {same} AND status != 'mended')"
        " WHERE campaign = ?",
        night.campaign,
    )
    return rows


def _columns(key: Key) -> list[str]:
    return [name or "" for name in key]
