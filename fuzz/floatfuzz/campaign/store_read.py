"""Reading the state of campaigns. Any number of processes may, while a night writes."""

import contextlib
import json
import sqlite3
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from floatfuzz.campaign import locks
from floatfuzz.campaign.database import connected
from floatfuzz.campaign.model import (
    TRIAGE_WORDS,
    CampaignState,
    CheckState,
    Counts,
    Decision,
    FindingDetail,
    FindingPage,
    FindingSummary,
    Night,
    Sighting,
    Status,
    Triage,
)

_LARGEST = (1 << 63) - 1  # of SQLite's integers
_HISTORY = 400
_FINDING = "findings.*, " + ", ".join(
    f"(SELECT {name} FROM decisions WHERE finding = findings.key AND {name} IS NOT NULL"
    f" ORDER BY decisions.key DESC LIMIT 1) AS {name}"
    for name in ("note", "link")
)


class Store:
    """The campaigns' state file, for one thread at a time. Opening one costs about a millisecond."""

    def __init__(self, path: Path, database: sqlite3.Connection) -> None:
        self.path, self.database = path, database

    def rows(self, query: str, *values: object) -> list[sqlite3.Row]:
        return self.database.execute(query, [_bindable(value) for value in values]).fetchall()

    def names(self) -> list[str]:
        """The campaigns that have a state, which may no longer be in the config."""
        return [name for (name,) in self.rows("SELECT name FROM campaigns ORDER BY name")]

    def campaign(self, name: str) -> CampaignState:
        """A campaign's totals, which are all zero for one that has never run."""
        nights, cases = self.rows("SELECT count(*), sum(cases) FROM nights WHERE campaign = ?", name)[0]
        pruned = self.rows("SELECT pruned_nights, pruned_cases FROM campaigns WHERE name = ?", name)
        pruned_nights, pruned_cases = pruned[0] if pruned else (0, 0)
        by_status, by_triage = Counter[str](), dict.fromkeys(TRIAGE_WORDS, 0)
        query = "SELECT triage, status, count(*) FROM findings WHERE campaign = ? GROUP BY triage, status"
        for triage, status, count in self.rows(query, name):
            by_status[status] += count
            if status != "mended":
                by_triage[triage] += count
        return CampaignState(
            name=name,
            nights=nights + pruned_nights,
            pruned_nights=pruned_nights,
            cases=(cases or 0) + pruned_cases,
            findings=Counts(**by_status),
            triage=by_triage,
            latest=self.night(name),
        )

    def nights(self, campaign: str, limit: int = 100, offset: int = 0) -> list[Night]:
        """A campaign's nights, the latest first."""
        return self._nights("campaign = ? ORDER BY number DESC LIMIT ? OFFSET ?", campaign, limit, offset)

    def night(self, campaign: str, number: int | None = None) -> Night | None:
        """The one of this number, or the latest."""
        if number is None:
            return next(iter(self.nights(campaign, 1)), None)
        return next(iter(self._nights("campaign = ? AND number = ?", campaign, number)), None)

    def last_reported(self, campaign: str) -> Night | None:
        found = self._nights("campaign = ? AND report IS NOT NULL ORDER BY number DESC LIMIT 1", campaign)
        return next(iter(found), None)

    def unfinished(self) -> list[Night]:
        """Queued, running and interrupted nights, the oldest first. A campaign has at most one."""
        return self._nights("ended IS NULL ORDER BY key")

    def report_path(self, night: Night) -> Path | None:
        return self.path.parent / night.report if night.report else None

    def targets(self, campaign: str) -> list[str]:
        query = "SELECT DISTINCT target FROM checks WHERE campaign = ? ORDER BY target"
        return [target for (target,) in self.rows(query, campaign)]

    def checks(
        self, campaign: str, target: str | None = None, limit: int = -1, offset: int = 0
    ) -> list[CheckState]:
        where, values = _where({"campaign = ?": campaign, "target = ?": target})
        query = f"SELECT * FROM checks WHERE {where} ORDER BY key LIMIT ? OFFSET ?"
        rows = self.rows(query, *values, limit, offset)
        return [CheckState(**_named(row)) for row in rows]

    def findings(
        self,
        campaign: str | None = None,
        *,
        status: Status | str | None = None,
        triage: Triage | None = None,
        target: str | None = None,
        op: str | None = None,
        format: str | None = None,
        to: str | None = None,
        rounding: str | None = None,
        kind: str | None = None,
        id: str | None = None,
        night: int | None = None,
        limit: int = 50,
        offset: int = 0,
    ) -> FindingPage:
        """A page of findings, the latest first. `open` is any status but mended; `night`, those it saw."""
        sighted = "SELECT finding FROM sightings JOIN nights ON nights.key = night WHERE number = ?"
        where, values = _where(
            {
                "campaign = ?": campaign,
                "status != ?" if status == "open" else "status = ?": "mended" if status == "open" else status,
                "triage = ?": triage,
                "target = ?": target,
                "op = ?": op,
                "format = ?": format,
                "to_format = ?": to,
                "rounding = ?": rounding,
                "kind = ?": kind,
                "id = ?": id,
                f"key IN ({sighted})": night,
            }
        )
        (total,) = self.rows(f"SELECT count(*) FROM findings WHERE {where}", *values)[0]
        page = f"SELECT key FROM findings WHERE {where} ORDER BY key DESC LIMIT ? OFFSET ?"
        query = f"SELECT {_FINDING} FROM findings WHERE key IN ({page}) ORDER BY key DESC"
        rows = self.rows(query, *values, limit, offset)
        return FindingPage(total=total, findings=[FindingSummary(**_named(row)) for row in rows])

    def finding(self, number: int) -> FindingDetail | None:
        rows = self.rows(
            f"SELECT {_FINDING}, record, run FROM findings JOIN records ON finding = findings.key"
            " JOIN nights ON (nights.campaign, number) = (findings.campaign, last_night)"
            " WHERE findings.key = ?",
            number,
        )
        if not rows:
            return None
        history = self.rows(
            "SELECT number AS night, started AS time, sightings.status, sightings.count, whole.version,"
            " 1.0 * own.mismatches / own.cases AS failure_rate"
            " FROM findings JOIN sightings ON finding = findings.key"
            " LEFT JOIN checks USING (campaign, target, op, format, to_format, rounding)"
            " JOIN nights ON nights.key = sightings.night"
            " LEFT JOIN check_measurements AS own ON (own.night, check_key) = (nights.key, checks.key)"
            " LEFT JOIN target_measurements AS whole"
            " ON (whole.night, whole.target) = (nights.key, findings.target)"
            " WHERE findings.key = ? ORDER BY sightings.night DESC LIMIT ?",
            number,
            _HISTORY,
        )
        parsed = {name: json.loads(rows[0][name]) for name in ("record", "run")}
        decisions = self.rows("SELECT * FROM decisions WHERE finding = ? ORDER BY key DESC", number)
        return FindingDetail(
            **_named(rows[0]) | parsed,
            history=[Sighting(**row) for row in history],
            decisions=[Decision(**row) for row in decisions],
        )

    def _nights(self, where: str, *values: object) -> list[Night]:
        nights = [Night(**row) for row in self.rows(f"SELECT * FROM nights WHERE {where}", *values)]
        for index, night in enumerate(nights):
            if night.state == "running" and not locks.is_held(self.path, night.campaign):
                # It may have ended since it was read.
                nights[index] = night = Night(**self.rows("SELECT * FROM nights WHERE key = ?", night.key)[0])
                night.state = "interrupted" if night.state == "running" else night.state
        return nights


@contextlib.contextmanager
def open_store(path: Path | str, creates: bool = True) -> Iterator[Store]:
    """The store at this path. Unless it `creates` one, a missing file reads as empty."""
    with connected(Path(path if creates or Path(path).exists() else ":memory:")) as database:
        yield Store(Path(path), database)


def _bindable(value: object) -> object:
    """The value as SQLite can take it: an integer within 64 bits, and text with no lone surrogate."""
    if isinstance(value, str):
        return value.encode(errors="backslashreplace").decode()
    return max(-_LARGEST, min(value, _LARGEST)) if isinstance(value, int) else value


def _where(conditions: dict[str, object]) -> tuple[str, list[object]]:
    given = {condition: value for condition, value in conditions.items() if value is not None}
    return " AND ".join(given) or "1", list(given.values())


def _named(row: sqlite3.Row) -> dict[str, Any]:
    return {**row, "number": row["key"], "to": row["to_format"] or None}
