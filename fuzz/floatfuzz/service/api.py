"""The JSON API. A target is code, so all that a request can say of a night is its campaign and its budget."""

import json
import subprocess
import threading
from pathlib import Path
from typing import Annotated, Any, Self

from fastapi import APIRouter, HTTPException, Query, Request, Response, Security
from fastapi.responses import FileResponse, HTMLResponse
from fastapi.security import HTTPBearer
from pydantic import BaseModel, ConfigDict, Field, model_validator

from floatfuzz.campaign import decisions, exports, measurements, queue
from floatfuzz.campaign.database import transaction
from floatfuzz.campaign.locks import Busy
from floatfuzz.campaign.model import (
    CheckState,
    FindingDetail,
    FindingPage,
    FindingSummary,
    Measurement,
    Night,
)
from floatfuzz.campaign.settings import Campaign
from floatfuzz.campaign.store_read import Store
from floatfuzz.core.process import ProcessGroup
from floatfuzz.report.html.single_file import report_html
from floatfuzz.report.model import read_report
from floatfuzz.service import queries
from floatfuzz.service.auth import SESSION_SECONDS
from floatfuzz.service.middleware import cookie_name
from floatfuzz.service.queries import CampaignOverview, CheckFilter, FindingFilter, Paging, TheSite, TheStore
from floatfuzz.workflows.baseline.file import DEFAULT_BASELINE

LONGEST_QUEUE = 16
MOST_SECONDS_UNTIMED = 3600.0  # what a request may ask for a campaign that has no `time`
LARGEST_DRAWN_REPORT = 20_000_000
_BUG_REPORT_SECONDS = 120.0


class Refusal(BaseModel):
    detail: str = Field(description="What was wrong.")


class Budget(BaseModel):
    """One night's budget, in place of the config's."""

    model_config = ConfigDict(extra="forbid", strict=True)

    seconds: float | None = Field(
        default=None,
        gt=0,
        allow_inf_nan=False,
        description=f"At most the campaign's `time`, or {MOST_SECONDS_UNTIMED:g} if it has none.",
    )
    cases: int | None = Field(
        default=None, gt=0, description="For each check; at most the campaign's `cases`."
    )

    @model_validator(mode="after")
    def _is_one(self) -> Self:
        if self.seconds and self.cases:
            raise ValueError("give one budget, not both seconds and cases")
        return self


def _refusals(reasons: dict[int | str, str]) -> dict[int | str, dict[str, Any]]:
    return {status: {"model": Refusal, "description": reason} for status, reason in reasons.items()}


router = APIRouter(prefix="/api", responses=_refusals({"4XX": "Refused; `detail` says why."}))
# The middleware checks the token. This only tells the OpenAPI document so.
_NEEDS_TOKEN = [Security(HTTPBearer(auto_error=False, scheme_name="token"))]
_drawing = threading.Lock()
_loading = threading.Lock()  # one target at a time


@router.get("/campaigns")
def list_campaigns(site: TheSite, store: TheStore) -> list[CampaignOverview]:
    """The campaigns in the config."""
    return queries.overviews(site, store)


@router.get("/campaigns/{name}")
def get_campaign(name: str, site: TheSite, store: TheStore) -> CampaignOverview:
    """One campaign. `latest` has the live progress of a night under way."""
    return queries.overview(store, name, queries.configured(site, name))


@router.post(
    "/campaigns/{name}/start",
    status_code=202,
    dependencies=_NEEDS_TOKEN,
    response_description="The night is queued.",
    responses=_refusals({409: "It has an unfinished night.", 429: f"{LONGEST_QUEUE} nights are unfinished."}),
)
def start_night(name: str, site: TheSite, store: TheStore, budget: Budget | None = None) -> Night:
    """Queue a night. With no body it has the config's budget."""
    budget = budget or Budget()
    _check_budget(budget, name, queries.configured(site, name))
    with transaction(store.database):
        try:
            night = queue.queue_night(store, name, "api", budget.seconds, budget.cases)
        except Busy as busy:
            raise HTTPException(409, str(busy)) from None
        if len(queries.queue(site, store)) > LONGEST_QUEUE:  # and the transaction takes the night back
            raise HTTPException(429, f"the queue is full: {LONGEST_QUEUE} nights are unfinished")
    return night


def _check_budget(budget: Budget, name: str, campaign: Campaign) -> None:
    if budget.seconds and budget.seconds > (most := campaign.time or MOST_SECONDS_UNTIMED):
        raise HTTPException(422, f"seconds: a night of {name} may have at most {most:g}")
    if budget.cases and not campaign.cases:
        raise HTTPException(422, f"cases: the budget of {name} is not in cases; give seconds")
    if budget.cases and campaign.cases and budget.cases > campaign.cases:
        raise HTTPException(422, f"cases: a night of {name} may have at most {campaign.cases:,}")


@router.post(
    "/campaigns/{name}/cancel",
    status_code=202,
    dependencies=_NEEDS_TOKEN,
    response_description="The night has ended, or will.",
    responses=_refusals({409: "It has no unfinished night."}),
)
def cancel_night(name: str, site: TheSite, store: TheStore) -> Night:
    """End the unfinished night. What it has found is kept."""
    queries.configured(site, name)
    if night := queue.cancel_night(store, name):
        return night
    raise HTTPException(409, f"{name} has no night to cancel")


@router.get("/campaigns/{name}/nights")
def list_nights(name: str, paging: Annotated[Paging, Query()], site: TheSite, store: TheStore) -> list[Night]:
    """A campaign's nights, the latest first."""
    queries.configured(site, name)
    return store.nights(name, paging.limit, paging.offset)


@router.get("/campaigns/{name}/nights/{number}")
def get_night(name: str, number: int, store: TheStore) -> Night:
    """One night. It is over once it has `ended`."""
    return queries.stored_night(store, name, number)


@router.get(
    "/campaigns/{name}/nights/{number}/report.yaml",
    response_class=FileResponse,
    responses={200: {"content": {"application/yaml": {}}}},
)
def download_report(name: str, number: int, store: TheStore) -> FileResponse:
    """The report that the night wrote."""
    path = _report(store, name, number)
    return FileResponse(path, 200, _saved_as(name, number, "yaml"), "application/yaml")


@router.get("/campaigns/{name}/nights/{number}/report.html", response_class=HTMLResponse)
def download_report_as_html(name: str, number: int, store: TheStore) -> HTMLResponse:
    """The night's report as one HTML file."""
    path = _report(store, name, number)
    if path.stat().st_size > LARGEST_DRAWN_REPORT:
        raise HTTPException(409, f"a report over {LARGEST_DRAWN_REPORT // 10**6} MB comes only as YAML")
    with _drawing:  # one report in memory at a time
        return HTMLResponse(report_html(read_report(path)), 200, _saved_as(name, number, "html"))


def _report(store: Store, name: str, number: int) -> Path:
    path = store.report_path(queries.stored_night(store, name, number))
    if not (path and path.is_file()):
        problem = "lost its" if path else "written no"
        raise HTTPException(404, f"night {number} of {name} has {problem} report")
    return path


def _saved_as(name: str, number: int, suffix: str) -> dict[str, str]:
    return {"Content-Disposition": f'attachment; filename="{name}-night-{number}.{suffix}"'}


@router.get("/campaigns/{name}/checks")
def list_checks(
    name: str, only: Annotated[CheckFilter, Query()], site: TheSite, store: TheStore
) -> list[CheckState]:
    """A campaign's checks, each with its cases and the state of its sweep."""
    queries.configured(site, name)
    return store.checks(name, only.target, only.limit, only.offset)


@router.get("/campaigns/{name}/history")
def get_history(
    name: str, only: Annotated[CheckFilter, Query()], site: TheSite, store: TheStore
) -> list[Measurement]:
    """Each target's failure rate and largest error by night, the latest first. `limit` counts nights."""
    queries.configured(site, name)
    return measurements.of_targets(store, name, only.target, only.limit, only.offset)


@router.get(
    "/campaigns/{name}/baseline.yaml",
    response_class=Response,
    responses={200: {"content": {"application/yaml": {}}}},
)
def download_baseline(name: str, site: TheSite, store: TheStore, all: bool = False) -> Response:
    """The acknowledged and won't-fix findings as a baseline. With `all`, the open ones too."""
    queries.configured(site, name)
    headers = {"Content-Disposition": f'attachment; filename="{DEFAULT_BASELINE}"'}
    return Response(exports.export_baseline(store, name, all).text, 200, headers, "application/yaml")


@router.get("/findings")
def list_findings(only: Annotated[FindingFilter, Query()], store: TheStore) -> FindingPage:
    """The findings that match every filter, the latest found first."""
    return store.findings(**dict(only))


@router.get("/findings/{number}", response_model=FindingDetail)
def get_finding(number: int, store: TheStore) -> Response:
    """One finding, with its simplest case and the nights that saw it."""
    # In ASCII, because a target's text may hold a lone surrogate, which UTF-8 cannot.
    text = json.dumps(queries.stored_finding(store, number).model_dump(mode="json", by_alias=True))
    return Response(text, media_type="application/json")


@router.get("/findings/{number}/history")
def get_history_of_check(
    number: int, paging: Annotated[Paging, Query()], store: TheStore
) -> list[Measurement]:
    """The failure rate and largest error of the finding's check by night, the latest first."""
    return measurements.of_check(store, queries.stored_finding(store, number), paging.limit, paging.offset)


@router.post("/findings/{number}/triage", dependencies=_NEEDS_TOKEN)
def triage_finding(number: int, choice: decisions.Choice, store: TheStore) -> FindingSummary:
    """Acknowledge a finding, mark it won't-fix, or open it again."""
    decisions.decide(store, queries.stored_finding(store, number).number, choice)
    return queries.stored_finding(store, number)


@router.post(
    "/findings/{number}/bug-report",
    dependencies=_NEEDS_TOKEN,
    response_class=Response,
    responses={200: {"content": {"text/markdown": {}}}, **_refusals({409: "The target does not load."})},
)
def write_bug_report(number: int, site: TheSite, store: TheStore) -> Response:
    """The finding as Markdown, with a reproducer. That loads the target, and may hold its adapter's text."""
    finding = queries.stored_finding(store, number)
    arguments = ("bug-report", str(number), "--campaign", finding.campaign)
    command = queue.campaign_command(Path(site.config.name), *arguments)
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with _loading:
        process = ProcessGroup(command, cwd=site.config.parent, **pipes)
        try:
            text, complaint = process.popen.communicate(timeout=_BUG_REPORT_SECONDS)
        except subprocess.TimeoutExpired:
            raise HTTPException(409, f"the target did not load in {_BUG_REPORT_SECONDS:g} s") from None
        finally:
            status = process.end()
    if status:
        raise HTTPException(409, complaint.decode(errors="replace").strip().removeprefix("floatfuzz: "))
    return Response(text, media_type="text/markdown")


@router.post(
    "/session", status_code=204, dependencies=_NEEDS_TOKEN, response_description="The token is right."
)
def sign_in(request: Request, response: Response) -> None:
    """Give a browser a cookie with which it can read, but change nothing."""
    if (access := request.app.state.access).private:
        is_secure = request.headers.get("origin", request.scope["scheme"]).startswith("https")
        response.set_cookie(
            cookie_name(request),
            access.new_session(),
            SESSION_SECONDS,
            secure=is_secure,
            httponly=True,
            samesite="strict",
        )
