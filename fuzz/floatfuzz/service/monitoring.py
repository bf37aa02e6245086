"""Health and Prometheus metrics. Both are read from the store, so a restart resets no counter."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, get_args

from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector
from pydantic import BaseModel, Field

from floatfuzz.campaign.model import STATUSES, State
from floatfuzz.campaign.store_read import Store, open_store
from floatfuzz.core.errors import FloatfuzzError
from floatfuzz.service import queries
from floatfuzz.service.config import Site
from floatfuzz.service.queries import TheSite, TheStore

router = APIRouter()


class Health(BaseModel):
    status: Literal["ok", "failing"]
    problems: list[str] = Field(description="Why nights are not being run.")


@router.get("/health", responses={503: {"model": Health, "description": "Nights are not being run."}})
def health(request: Request, response: Response, site: TheSite) -> Health:
    """Whether the config and the state can be read, and the scheduler is at work."""
    problems = request.app.state.scheduler.problems
    try:
        with open_store(site.state) as store:
            store.names()
    except FloatfuzzError as error:
        problems = [*problems, str(error)]
    response.status_code = 503 if problems else 200
    return Health(status="failing" if problems else "ok", problems=problems)


@router.get("/metrics", response_class=PlainTextResponse)
def metrics(request: Request, site: TheSite, store: TheStore) -> Response:
    """Metrics in Prometheus's text format."""
    figures = _Metrics(site, store, not request.app.state.scheduler.problems)
    return Response(generate_latest(figures), media_type="text/plain; version=0.0.4; charset=utf-8")


@dataclass
class _Metrics(Collector):
    """Collects the Prometheus metrics from the store."""

    site: Site
    store: Store
    is_healthy: bool

    def collect(self) -> Iterator[Metric]:
        def gauge(name: str, meaning: str, *labels: str) -> GaugeMetricFamily:
            return GaugeMetricFamily(f"floatfuzz_{name}", meaning, labels=["campaign", *labels])

        findings = gauge("findings", "Findings, by their status now.", "status")
        triage = gauge("triaged_findings", "Findings that are not mended, by their triage.", "triage")
        nights = gauge("nights", "Nights, by their state.", "state")
        progress = gauge("progress_ratio", "How far the unfinished night has come.")
        finished = gauge("last_finished_timestamp_seconds", "When a night last finished; 0 if none has.")
        due = gauge("next_due_timestamp_seconds", "When the schedule next asks for a night.")
        cases = CounterMetricFamily("floatfuzz_cases", "Cases of all nights.", labels=["campaign"])
        for campaign in queries.overviews(self.site, self.store):
            name, latest = campaign.name, campaign.latest
            for status in STATUSES:
                findings.add_metric([name, status], getattr(campaign.findings, status))
            for word, count in campaign.triage.items():
                triage.add_metric([name, word], count)
            ended = self.store.rows(
                "SELECT state, count(*), max(strftime('%s', ended) + 0) FROM nights"
                " WHERE campaign = ? AND ended IS NOT NULL GROUP BY state",
                name,
            )
            counts = {state: count for state, count, _ in ended}
            if latest and not latest.ended:
                counts[latest.state] = 1
                progress.add_metric([name], latest.fraction)
            for state in get_args(State):
                nights.add_metric([name, state], counts.get(state, 0))
            finished.add_metric([name], next((last for state, _, last in ended if state == "finished"), 0))
            cases.add_metric([name], campaign.cases)
            if campaign.next_due:
                due.add_metric([name], campaign.next_due.timestamp())
        yield GaugeMetricFamily("floatfuzz_healthy", "1 while nights are being run.", self.is_healthy)
        yield from (findings, triage, nights, progress, finished, due, cases)
