"""The dashboard. Every page is whole as the server sends it; the one script only refreshes and asks."""

from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import urlencode

from fastapi import APIRouter, HTTPException, Query, Request
from fastapi.responses import HTMLResponse

from floatfuzz.campaign import measurements
from floatfuzz.campaign.display import write_error, write_rate
from floatfuzz.campaign.model import STATUSES, TRIAGE_WORDS, Measurement
from floatfuzz.report.html.finding import finding_view
from floatfuzz.report.html.render import environment
from floatfuzz.service import queries
from floatfuzz.service.history_chart import history_chart
from floatfuzz.service.openapi_page import reference
from floatfuzz.service.queries import FindingFilter, Paging, TheSite, TheStore
from floatfuzz.service.trend_chart import trend_chart

router = APIRouter(include_in_schema=False)
_CHARTED_NIGHTS = 60
_MOST_PLOTS = 24
_MOST_TRENDS = 4


def link(path: str, **query: object) -> str:
    given = urlencode({name: value for name, value in query.items() if value not in (None, "", 0)})
    return f"{path}?{given}" if given else path


_templates = environment(Path(__file__).parent / "templates")
_templates.globals |= {"link": link, "statuses": STATUSES, "triage_words": TRIAGE_WORDS}
_templates.filters |= {"rate": write_rate, "error": write_error}


def compile_templates() -> None:
    for name in _templates.list_templates():
        _templates.get_template(name)


def render(
    template: str, code: int = 200, headers: Mapping[str, str] | None = None, /, **values: Any
) -> HTMLResponse:
    return HTMLResponse(_templates.get_template(template).render(values), code, headers)


@router.get("/")
def campaigns(request: Request, site: TheSite, store: TheStore) -> HTMLResponse:
    problems = request.app.state.scheduler.problems
    return render("campaigns.html", campaigns=queries.overviews(site, store), problems=problems)


@router.get("/campaigns/{name}")
def campaign(
    name: str, paging: Annotated[Paging, Query()], request: Request, site: TheSite, store: TheStore
) -> HTMLResponse:
    by_target = defaultdict[str, list[Measurement]](list)
    for measured in measurements.of_targets(store, name, nights=_CHARTED_NIGHTS):
        by_target[measured.target].append(measured)
    worst = sorted(by_target, key=lambda target: -(by_target[target][0].failure_rate or 0))[:_MOST_TRENDS]
    return render(
        "campaign.html",
        trends={target: trend_chart(by_target[target]) for target in worst},
        latest={target: measured[0] for target, measured in by_target.items()},
        campaign=queries.overview(store, name, queries.configured(site, name)),
        problems=request.app.state.scheduler.problems,
        chart=history_chart([night for night in store.nights(name, _CHARTED_NIGHTS) if night.ended]),
        targets=queries.target_totals(store, name),
        nights=store.nights(name, paging.limit, paging.offset),
        paging=paging,
    )


@router.get("/campaigns/{name}/matrix")
def target(
    name: str, site: TheSite, store: TheStore, target: str | None = None, op: str | None = None
) -> HTMLResponse:
    queries.configured(site, name)
    targets = store.targets(name)
    if target is not None and target not in targets:
        raise HTTPException(404, f"{name} has tested no target {target!r:.80}")
    target = target or next(iter(targets), "")
    measured = queries.measured(store, name, target)
    return render(
        "target.html",
        name=name,
        targets=targets,
        matrix=queries.target_matrix(store, name, target),
        trend=trend_chart(measurements.of_targets(store, name, target, _CHARTED_NIGHTS)),
        measured=measured,
        op=op,
        most_plots=_MOST_PLOTS,
        plots=queries.plots(store, [row["key"] for row in measured if op in (None, row["op"])][:_MOST_PLOTS]),
        remarks=queries.remarks(store, name, target),
        cell_link=lambda target, op, fmt: link(
            "/findings", campaign=name, status="open", target=target, op=op, format=fmt
        ),
    )


@router.get("/findings")
def findings(only: Annotated[FindingFilter, Query()], site: TheSite, store: TheStore) -> HTMLResponse:
    filters = only.model_dump(exclude=set(Paging.model_fields))
    names = dict.fromkeys([*site.settings.campaigns, *store.names(), *filter(None, [only.campaign])])
    page = store.findings(**dict(only))
    return render("findings.html", page=page, paging=only, filters=filters, names=names)


@router.get("/findings/{number}")
def finding(number: int, store: TheStore) -> HTMLResponse:
    found = queries.stored_finding(store, number)
    return render(
        "one_finding.html",
        finding=found,
        view=finding_view(found.record, found.run.definitions),
        plots=queries.plot_of(store, found),
        trend=trend_chart(measurements.of_check(store, found, _CHARTED_NIGHTS)),
    )


@router.get("/docs")
def openapi_page(request: Request) -> HTMLResponse:
    return render("openapi.html", api=reference(request.app.openapi()))
