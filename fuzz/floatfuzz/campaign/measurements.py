"""Each night's failure rates and largest errors, by check and by target."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from floatfuzz.campaign.model import FindingSummary, Measurement, Night
from floatfuzz.campaign.store_read import Store
from floatfuzz.core.check import Key
from floatfuzz.report.model import CheckResult, Report
from floatfuzz.triage.ratchet.regions import KINDS, NAN, NO_ANSWER, VALUE, Histogram, exponent_of

_RATE = "1.0 * own.mismatches / own.cases"
_SHARED_COLUMNS = (
    "nights.number AS night, nights.started AS time, nights.state,"
    " own.cases, own.skipped, own.mismatches, own.largest_error, own.has_unsized_errors"
)


class CheckFailures(NamedTuple):
    """What a night knows of a check's failures, beyond its report."""

    # Among the search's own cases. The report also counts stored and pinned ones, on some nights only.
    mismatches: int
    histogram: Histogram


def record_measurements(
    store: Store, night: Night, report: Report, rows: Mapping[Key, int], failures: Mapping[Key, CheckFailures]
) -> None:
    """Store the night's measurements. `rows` has each check's row."""
    for check in report.checks:
        mismatches, histogram = failures.get(check.key, (check.mismatches, Histogram()))
        store.rows(
            "INSERT INTO check_measurements VALUES (?, ?, ?, ?, ?, ?, ?)",
            *(night.key, rows[check.key], check.cases, check.skipped, mismatches),
            *_errors(check, histogram),
        )
    # Each check counts alike. Pooled cases would make the rate depend on how the night shared out its time.
    store.rows(
        "INSERT INTO target_measurements SELECT own.night, target, version, sum(own.cases > 0),"
        f" sum(own.cases), sum(own.skipped), sum(own.mismatches), avg({_RATE}), max(largest_error),"
        " max(has_unsized_errors) FROM check_measurements AS own JOIN checks ON key = check_key"
        " WHERE own.night = ? GROUP BY target",
        night.key,
    )


def of_targets(
    store: Store, campaign: str, target: str | None = None, nights: int = -1, offset: int = 0
) -> list[Measurement]:
    """The measurements of each target, or of one, in so many nights, the latest first."""
    rows = store.rows(
        f"SELECT {_SHARED_COLUMNS}, target, version, checks, failure_rate FROM"
        " (SELECT * FROM nights WHERE campaign = ?1 AND ended IS NOT NULL"
        " ORDER BY number DESC LIMIT ?3 OFFSET ?4) AS nights"
        " JOIN target_measurements AS own ON own.night = nights.key"
        " WHERE target = coalesce(?2, target) ORDER BY number DESC, target",
        *(campaign, target, nights, offset),
    )
    return [Measurement(**row) for row in rows]


def of_check(store: Store, finding: FindingSummary, nights: int, offset: int = 0) -> list[Measurement]:
    """The measurements of a finding's check, the latest first."""
    rows = store.rows(
        f"SELECT {_SHARED_COLUMNS}, own.cases > 0 AS checks, {_RATE} AS failure_rate,"
        " checks.target, whole.version FROM checks CROSS JOIN nights USING (campaign)"
        " JOIN check_measurements AS own ON (own.night, check_key) = (nights.key, checks.key)"
        " JOIN target_measurements AS whole ON (whole.night, whole.target) = (nights.key, checks.target)"
        " WHERE (campaign, checks.target, op, format, to_format, rounding) = (?, ?, ?, ?, ?, ?)"
        " ORDER BY number DESC LIMIT ? OFFSET ?",
        *(finding.campaign, *(part or "" for part in finding.key), nights, offset),
    )
    return [Measurement(**row) for row in rows]


def _errors(check: CheckResult, failures: Histogram) -> tuple[float | None, bool]:
    """The check's largest error in ulps, and whether it has failures that no number of ulps describes."""
    kinds = {KINDS[cell.kind] for cell in failures}
    has_unsized = bool(kinds & {NAN, NO_ANSWER})
    size = max((cell.size for cell in failures if KINDS[cell.kind] == VALUE), default=0)
    measured = check.accuracy.max_error if check.accuracy else None
    if measured == math.inf:
        measured, has_unsized = None, True
    # The accuracy leaves out infinite results, and its ulp may be twice the one that sizes are counted in.
    if size and (measured is None or 2 * measured < 2.0 ** exponent_of(size - 1)):
        return 2.0 ** exponent_of(size), has_unsized
    if measured is None and check.ran and not has_unsized and (kinds or not check.mismatches):
        return 0.0, False
    return measured, has_unsized
