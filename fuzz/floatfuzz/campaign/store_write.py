"""Writing a night's outcome into the store."""

from __future__ import annotations

import contextlib
import json
import os
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

from floatfuzz.campaign.database import transaction
from floatfuzz.campaign.finding_status import Classed, Classing, StoredFinding, classify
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
    return [
        StoredFinding(
            row["key"],
            FindingRecord.model_validate(
                json.loads(row["record"])
                | {name: row[name] for name in ("status", "first_seen", "last_seen")}
            ),
        )
        for row in rows
    ]


def stored_guards(store: Store, campaign: str, checks: Iterable[Check]) -> dict[Key, Guard]:
    """Those of these checks, unless the config has since described a check's format otherwise."""
    rows = store.rows(
        f"SELECT guard, {_CHECK} FROM checks WHERE campaign = ? AND guard IS NOT NULL", campaign
    )
    texts, guards = {tuple(names): text for text, *names in rows}, {}
    for check in checks:
        if text := texts.get(tuple(_columns(check.key))):
            with contextlib.suppress(ValueError):
                require_readable(check, guard := Guard.model_validate_json(text))
                guards[check.key] = guard
    return guards


def record_guards(store: Store, night: Night, guards: Mapping[Key, RecordedGuards]) -> None:
    """After `record_night`. What a night has reported is known from then on."""
    for key, recorded in guards.items():
        store.rows(
            "UPDATE checks SET guard = iif(findings, ?, NULL)"
            f" WHERE (campaign, {_CHECK}) = (?, ?, ?, ?, ?, ?)",
            *(recorded.renewed.model_dump_json(exclude_none=True), night.campaign, *_columns(key)),
        )


def enrol(store: Store, night: Night, checks: Iterable[tuple[Key, str | None]]) -> dict[Key, int]:
    """Make these checks, each with its target's version, the night's. Returns their rows."""
    with transaction(store.database):
        return {
            key: store.rows(
                f"INSERT INTO checks (campaign, night, version, {_CHECK})"
                " VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)"
                " ON CONFLICT DO UPDATE SET version = ?3, night = ?2, cases = iif(night = ?2, cases, 0),"
                " mismatches = iif(night = ?2, mismatches, 0), given_up = NULL RETURNING key",
                *(night.campaign, night.number, version, *_columns(key)),
            )[0]["key"]
            for key, version in checks
        }


def annotate(report: Report, night: Night, stored: Iterable[StoredFinding], classing: Classing) -> None:
    """Give each finding its status and dates, and the report its part on the campaign."""
    now, first_seen = stamp(night.started), {old.number: old.record.first_seen for old in stored}
    for number, status, record, _ in classing.classed:
        record.status, record.first_seen = status, first_seen[number] if number else now
        record.last_seen = record.last_seen if status == "mended" else now
        record.known = f"first seen {record.first_seen}" if status == "known" else None
    listed = {id(record) for record in report.findings}
    report.findings += [
        each.record for each in classing.classed if each.is_found and id(each.record) not in listed
    ]
    report.campaign = NightRecord(
        name=night.campaign,
        night=night.number,
        mended=[each.record for each in classing.classed if each.status == "mended"],
        not_retried=[old.record.id for old in classing.untried],
    )


def record_night(
    store: Store,
    night: Night,
    report: Report,
    classing: Classing | None = None,
    state: State = "finished",
    path: Path | None = None,
) -> None:
    """End the night, in one transaction. Without a `classing`, findings go by id, and none is mended."""
    with transaction(store.database):
        if classing is None:
            stored = stored_findings(store, night.campaign)
            classing = classify(stored, [Rechecked("untried")] * len(stored), report.findings)
            annotate(report, night, stored, classing)
        for old in classing.untried:
            store.rows("UPDATE findings SET status = 'known' WHERE key = ?", old.number)
        for each in classing.classed:
            _record_finding(store, night, each)
        _record_checks(store, night, report)
        counts = Counter(each.status for each in classing.classed)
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
        for table in ("checkpoints", "clocks"):
            nights = "SELECT key FROM nights WHERE campaign = ?"
            store.rows(f"DELETE FROM {table} WHERE night IN ({nights})", night.campaign)


def _record_finding(store: Store, night: Night, each: Classed) -> None:
    number, status, record, is_found = each
    if is_found:
        (row,) = store.rows(
            "INSERT INTO findings"
            " VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?13, ?14)"
            " ON CONFLICT DO UPDATE"
            f" SET (id, {_CHECK}, kind, status, count, diagnosis, last_night, last_seen)"
            " = (?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14) RETURNING key",
            *(number, night.campaign, record.id, *_columns(record.key), record.kind, status, record.count),
            *(record.diagnosis, night.number, record.last_seen),
        )
        number = row["key"]
        store.rows(
            "REPLACE INTO records VALUES (?, ?)", number, json.dumps(record.model_dump(exclude_none=True))
        )
    elif status == "mended":
        store.rows("UPDATE findings SET status = ? WHERE key = ?", status, number)
    else:
        query = "UPDATE findings SET status = ?, last_night = ?, last_seen = ? WHERE key = ?"
        store.rows(query, status, night.number, record.last_seen, number)
    count = record.count if is_found else int(status != "mended")
    store.rows("INSERT INTO sightings VALUES (?, ?, ?, ?)", number, night.key, status, count)


def _record_checks(store: Store, night: Night, report: Report) -> None:
    versions = {target.name: target.version for target in report.run.targets}
    rows = enrol(store, night, [(check.key, versions.get(check.target)) for check in report.checks])
    for check in report.checks:
        store.rows(
            "UPDATE checks SET cases = ?1, total_cases = total_cases + ?1, mismatches = ?2, seconds = ?3,"
            " exhaustive = ?4, given_up = ?5, result = ?6, skipped = ?8, shortfall = ?9 WHERE key = ?7",
            *(
                check.cases,
                check.mismatches,
                check.seconds,
                check.exhaustive,
                check.given_up,
                json.dumps(check.model_dump(exclude_none=True, exclude={"guard"})),
                rows[check.key],
                check.skipped,
                check_shortfall(check, report) if check.ran else None,
            ),
        )
    same = " AND ".join(f"{name} = checks.{name}" for name in ("campaign", *_CHECK.split(", ")))
    store.rows(
        f"UPDATE checks SET findings = (SELECT count(*) FROM findings WHERE {same} AND status != 'mended')"
        " WHERE campaign = ?",
        night.campaign,
    )


def _columns(key: Key) -> list[str]:
    return [name or "" for name in key]
