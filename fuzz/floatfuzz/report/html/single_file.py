"""A report as one HTML file that needs nothing beside it."""

import base64
import hashlib
from pathlib import Path

from floatfuzz.core import storage
from floatfuzz.report.groups import groups_of
from floatfuzz.report.html.errorplot import error_plots
from floatfuzz.report.html.finding import finding_view, status_of
from floatfuzz.report.html.matrix import matrices_of
from floatfuzz.report.html.render import STYLE, environment
from floatfuzz.report.model import Report
from floatfuzz.report.paths import path_notes
from floatfuzz.report.summary import check_shortfall
from floatfuzz.report.terminal import cases_judged, other_checks

MOST_DRAWN = 1000  # of findings, and of plots, so that a browser still opens the file


def report_html(report: Report) -> str:
    findings = sorted(report.findings, key=lambda finding: status_of(finding) == "known")
    groups = groups_of(findings)
    first_of_cell = {
        (found.target, found.op, found.format): group.shown.id
        for group in reversed(groups)
        for found in group.members
    }
    plots = error_plots(report.checks)
    style = STYLE.read_text(encoding="utf-8")
    problems = ((check, check_shortfall(check, report)) for check in report.checks if check.ran)
    template = environment().get_template("report.html")
    return template.render(
        report=report,
        findings=findings,
        cases=cases_judged(report.checks),
        path_notes=list(path_notes(report.checks)),
        shortfalls=[(check, problem) for check, problem in problems if problem],
        groups=[(group, other_checks(group)) for group in groups],
        drawn=[(finding_view(one.shown, report.run.definitions), one.members) for one in groups[:MOST_DRAWN]],
        plots=plots[:MOST_DRAWN],
        matrices=matrices_of(report),
        cell_link=lambda *cell: f"#row-{first_of_cell[cell]}",
        style=style,
        style_hash=base64.b64encode(hashlib.sha256(style.encode()).digest()).decode(),
    )


def write_html(report: Report, path: Path) -> None:
    page = report_html(report)
    with storage.saving(path) as file:
        file.write(page)
