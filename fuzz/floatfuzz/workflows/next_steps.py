"""What a user might try after a run."""

import shlex
from collections.abc import Iterator
from pathlib import Path

from floatfuzz.core.config import RunOptions
from floatfuzz.report.groups import groups_of
from floatfuzz.report.model import Report
from floatfuzz.report.summary import shortfall
from floatfuzz.workflows.baseline.compare import Revision
from floatfuzz.workflows.run_messages import names_no_target

_FIRST_STEPS = (
    ("floatfuzz run decfixed-textbook", "see findings, in a type with three bugs"),
    ("floatfuzz run math:sqrt --op sqrt --format f64", "test a Python function"),
    ("floatfuzz run libm.so.6 --op fmod", "test a shared library"),
    ("floatfuzz list targets", "see the libraries built in"),
    ("floatfuzz init", "start an adapter and a CI job"),
)


def next_steps(
    report: Report, path: Path, options: RunOptions, revision: Revision
) -> Iterator[tuple[str, str]]:
    """Commands, or options to add to this one, each with its purpose. `path` is the report's."""
    if groups := groups_of(report.new_findings):
        file, first = shlex.quote(str(path)), groups[0].shown.id
        yield f"floatfuzz replay {file}", "try the cases again after a fix"
        yield f"floatfuzz bug-report {file} {first}", "write a finding up"
        if not (options.compares_versions or revision.update):
            yield "add --update-baseline", "accept the findings as known"
    if report.mended and not revision.prune:
        yield "add --prune-baseline", "remove the mended findings from the baseline"
    if report.findings or report.run.interrupted or shortfall(report):
        return
    if names_no_target(options):
        yield from _FIRST_STEPS
    elif not (options.time or options.cases or all(check.exhaustive for check in report.checks)):
        yield "add --time 10m", "search for longer"
