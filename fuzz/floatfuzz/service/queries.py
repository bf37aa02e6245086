"""What the API, the dashboard and the metrics ask of the store and the config."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import Annotated, Any, Literal

from fastapi import Depends, HTTPException, Request
from pydantic import BaseModel, ConfigDict, Field, model_validator

from floatfuzz.campaign.model import CampaignState, FindingDetail, Night, Status, Triage
from floatfuzz.campaign.queue import next_due
from floatfuzz.campaign.settings import Campaign
from floatfuzz.campaign.store_read import Store, open_store
from floatfuzz.report.html.errorplot import ErrorPlot, error_plots, worst_first
from floatfuzz.report.html.matrix import Cell, Matrix, matrix
from floatfuzz.report.model import CheckResult, Named
from floatfuzz.service.config import Site

LARGEST_PAGE = 500
_MOST_REMARKS = 200
_IS_MEASURED = """instr(result, '"max_error"')"""  # much quicker than reading the JSON


class CampaignOverview(CampaignState):
    """A campaign's state, and what the config says of it but for its targets' paths and its webhook."""

    schedule: str | None = Field(description="In cron's notation.")
    time_zone: str
    next_due: datetime | None = Field(description="In the past while a night is owed.")
    budget_seconds: float | None
    budget_cases: int | None = Field(description="For each check.")
    exhaustive: bool


class Paging(BaseModel):
    """A misspelt filter is refused, so that it cannot pass for one that matched everything."""

    model_config = ConfigDict(extra="forbid")

    limit: int = Field(default=50, ge=1, le=LARGEST_PAGE)
    offset: int = Field(default=0, ge=0)

    @model_validator(mode="before")
    @classmethod
    def _without_blanks(cls, given: dict[str, object]) -> dict[str, object]:
        """A form sends its empty fields too."""
        stripped = {name: value.strip() if isinstance(value, str) else value for name, value in given.items()}
        return {name: value for name, value in stripped.items() if value != ""}


class CheckFilter(Paging):
    target: str | None = None


class FindingFilter(CheckFilter):
    campaign: str | None = None
    status: Literal["open"] | Status | None = Field(default=None, description="`open` is any but mended.")
    triage: Triage | None = None
    op: str | None = None
    format: str | None = None
    to: str | None = None
    rounding: str | None = None
    kind: str | None = None
    id: str | None = None
    night: int | None = Field(default=None, description="Those that the night of this number classed.")


def _site(request: Request) -> Site:
    site: Site = request.app.state.site
    return site


TheSite = Annotated[Site, Depends(_site)]


def _store(site: TheSite) -> Iterator[Store]:
    with open_store(site.state) as store:
        yield store


TheStore = Annotated[Store, Depends(_store)]


def configured(site: Site, name: str) -> Campaign:
    if campaign := site.settings.campaigns.get(name):
        return campaign
    raise HTTPException(404, f"the config has no campaign {name!r:.80}")


def overview(store: Store, name: str, campaign: Campaign) -> CampaignOverview:
    return CampaignOverview(
        **dict(store.campaign(name)),
        schedule=campaign.schedule,
        time_zone=campaign.time_zone,
        next_due=next_due(store, name, campaign, datetime.now(UTC)),
        budget_seconds=campaign.time,
        budget_cases=campaign.cases,
        exhaustive=campaign.exhaustive,
    )


def overviews(site: Site, store: Store) -> list[CampaignOverview]:
    return [overview(store, name, campaign) for name, campaign in site.settings.campaigns.items()]


def queue(site: Site, store: Store) -> list[Night]:
    """The unfinished nights that this server will see to."""
    return [night for night in store.unfinished() if night.campaign in site.settings.campaigns]


def stored_night(store: Store, name: str, number: int) -> Night:
    if night := store.night(name, number):
        return night
    raise HTTPException(404, f"{name!r:.80} has no night {number}")


def stored_finding(store: Store, number: int) -> FindingDetail:
    if finding := store.finding(number):
        return finding
    raise HTTPException(404, f"there is no finding with the number {number}")


def target_matrix(store: Store, name: str, target: str) -> Matrix:
    by_cell = "WHERE campaign = ? AND target = ? GROUP BY op, format"
    checks = store.rows(
        "SELECT op, format, count(*), total(max(total_cases, cases)), total(skipped),"
        " sum((total_cases OR cases) AND shortfall IS NULL),"
        f" sum(exhaustive), sum(mismatches) FROM checks {by_cell}",
        *(name, target),
    )
    cells = {(op, fmt): Cell(*map(int, sums)) for op, fmt, *sums in checks}
    for op, fmt, findings, fresh in store.rows(
        "SELECT op, format, sum(status != 'mended'), sum(status IN ('new', 'returned'))"
        f" FROM findings {by_cell}",
        *(name, target),
    ):
        cell = cells.setdefault((op, fmt), Cell())
        cell.findings, cell.fresh = findings, fresh
    return matrix(target, cells)


def target_totals(store: Store, name: str) -> list[dict[str, Any]]:
    totals = store.rows(
        "SELECT target, version, max(night), count(*) AS checks, sum(exhaustive) AS exhaustive,"
        " total(max(total_cases, cases)) AS cases, sum(findings) AS findings"
        " FROM checks WHERE campaign = ? GROUP BY target",  # with max(night), the version is that night's
        name,
    )
    return [{**row, "cases": int(row["cases"])} for row in totals]


def remarks(store: Store, name: str, target: str) -> list[dict[str, Any]]:
    """The checks that were given up on or fell short, and then those with a sweep, unfinished first."""
    rows = store.rows(
        "SELECT target, op, format, nullif(to_format, '') AS 'to', rounding, swept, proof, given_up,"
        " earlier_proof, shortfall, count(*) OVER () AS total FROM checks"
        " WHERE campaign = ? AND target = ?"
        " AND (swept IS NOT NULL OR proof != '' OR given_up != '' OR shortfall != '')"
        " ORDER BY coalesce(given_up, shortfall) IS NULL, proof IS NOT NULL, key LIMIT ?",
        *(name, target, _MOST_REMARKS),
    )
    return [{**row, "check": Named(**row)} for row in rows]


def measured(store: Store, name: str, target: str) -> list[sqlite3.Row]:
    """The key and operation of each check whose last night measured its error, the worst first."""
    rows = store.rows(
        "SELECT key, op, json_extract(result, '$.accuracy.verdict', '$.accuracy.max_error') AS worst"
        f" FROM checks WHERE campaign = ? AND target = ? AND {_IS_MEASURED}",
        *(name, target),
    )
    return sorted(rows, key=lambda row: worst_first(*json.loads(row["worst"])))


def plots(store: Store, keys: Sequence[int]) -> list[ErrorPlot]:
    return _plots(store, "key IN (SELECT value FROM json_each(?))", json.dumps(keys))


def plot_of(store: Store, finding: FindingDetail) -> list[ErrorPlot]:
    where = "(campaign, target, op, format, to_format, rounding) = (?, ?, ?, ?, ?, ?)"
    return _plots(store, where, finding.campaign, *(part or "" for part in finding.key))


def _plots(store: Store, where: str, *values: object) -> list[ErrorPlot]:
    rows = store.rows(f"SELECT result FROM checks WHERE {where} AND {_IS_MEASURED}", *values)
    return error_plots(CheckResult.model_validate(json.loads(result)) for (result,) in rows)
