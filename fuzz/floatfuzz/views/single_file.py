"""A report as one HTML file that needs nothing beside it."""

from __future__ import annotations

import base64
import hashlib
from pathlib import Path

from floatfuzz import storage
from floatfuzz.reporting.model import Report
from floatfuzz.reporting.terminal import cases_judged
from floatfuzz.reporting.verdicts import check_shortfall
from floatfuzz.views.errorplot import error_plots
from floatfuzz.views.finding import finding_view, status_of
from floatfuzz.views.matrix import matrices_of
from floatfuzz.views.rendering import STYLE, environment

MOST_DRAWN = 1000  # of findings, and of plots, so that a browser still opens the file


def report_html(report: Report) -> str:
    findings = sorted(report.findings, key=lambda finding: status_of(finding) == "known")
    drawn = findings[:MOST_DRAWN]
    first_of_cell = {(each.target, each.op, each.format): each.id for each in reversed(findings)}
    plots = error_plots(report.checks)
    style = STYLE.read_text(encoding="utf-8")
    return (
        environment()
        .get_template("report.html")
        .render(
            report=report,
            findings=findings,
            cases=cases_judged(report.checks),
            shortfalls=[
                (check, problem)
                for check in report.checks
                if check.ran and (problem := check_shortfall(check, report))
            ],
            drawn=[finding_view(finding, report.run.definitions) for finding in drawn],
            plots=plots[:MOST_DRAWN],
            matrices=matrices_of(report),
            cell_link=lambda *cell: f"#row-{first_of_cell[cell]}",
            style=style,
            style_hash=base64.b64encode(hashlib.sha256(style.encode()).digest()).decode(),
        )
    )


def write_html(report: Report, path: Path) -> None:
    page = report_html(report)
    with storage.saving(path) as file:
        file.write(page)
