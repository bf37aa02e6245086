"""Under GitHub Actions: an annotation for each new finding, and the step's summary."""

import os
from collections.abc import Iterator
from pathlib import Path

from floatfuzz.core.errors import CannotTest
from floatfuzz.report.model import Report
from floatfuzz.report.summary import headline, shortfall
from floatfuzz.report.terminal import counted, finding_text, title_of
from floatfuzz.report.text import inert, printable
from floatfuzz.workflows.ci.markdown import fenced, plain

_MOST_ANNOTATIONS = 10  # of each level; GitHub shows no more for a step
_MOST_SHOWN, _MOST_ROWS = 50, 200  # keep the summary well under GitHub's limit of 1 MiB


def publish(report: Report, path: Path) -> None:
    problem = shortfall(report)
    if problem:
        _annotate("error", "floatfuzz could not test", printable(problem))
    for finding in report.new_findings[: _MOST_ANNOTATIONS - bool(problem)]:
        text = finding_text(finding, report.run.definitions)
        file = _file_of(finding.target, report, path)
        _annotate("error", f"{finding.kind}: {title_of(finding)}", text, file)
    for mended in (report.mended or [])[:_MOST_ANNOTATIONS]:
        _annotate("notice", f"mended: {title_of(mended)}", printable(f"{mended.id}: {mended.reason}"))
    _summarise("\n\n".join(_summary(report, problem)))


def publish_error(problem: str) -> None:
    _annotate("error", "floatfuzz could not test", printable(problem))
    _summarise(f"## floatfuzz could not test\n\n{plain(problem)}")


def _summary(report: Report, problem: str | None) -> Iterator[str]:
    yield f"## floatfuzz: {headline(report)}"
    yield f"{counted(len(report.checks), 'check')}, seed {report.run.seed}, {report.run.seconds:.1f} s."
    if problem:
        yield f"**Could not test:** {plain(problem)}"
    for finding in report.new_findings[:_MOST_SHOWN]:
        yield f"### {finding.id}: {finding.kind} in {plain(title_of(finding))}"
        yield fenced(finding_text(finding, report.run.definitions))
    rows = [(new.id, "new", title_of(new), new.diagnosis or "") for new in report.new_findings[_MOST_SHOWN:]]
    rows += [(old.id, "mended", title_of(old), old.reason) for old in report.mended or ()]
    rows += [(old.id, "known", title_of(old), old.known) for old in report.findings if old.known]
    if rows:
        lines = ["| " + " | ".join(plain(cell[:300]) for cell in row) + " |" for row in rows[:_MOST_ROWS]]
        yield "\n".join(["| Finding | Status | Check | Why |", "|---|---|---|---|", *lines])
    if len(rows) > _MOST_ROWS:
        yield f"The report has {len(rows) - _MOST_ROWS:,} more."


def _file_of(target: str, report: Report, path: Path) -> str | None:
    """The target's adapter, as a path in the repository."""
    source = next((record.source for record in report.run.targets if record.name == target), "")
    file, root = (path.parent / source).resolve(), Path(os.environ.get("GITHUB_WORKSPACE", ".")).resolve()
    return str(file.relative_to(root)) if source.endswith(".py") and root in file.parents else None


def _annotate(level: str, title: str, message: str, file: str | None = None) -> None:
    if os.environ.get("GITHUB_ACTIONS") != "true":
        return
    properties = {"file": file, "title": printable(title)}
    written = ",".join(
        f"{name}={_escaped(value).replace(':', '%3A').replace(',', '%2C')}"
        for name, value in properties.items()
        if value
    )
    print(f"::{level} {written}::{_escaped(inert(message))}", flush=True)


def _escaped(text: str) -> str:
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")


def _summarise(text: str) -> None:
    if summary := os.environ.get("GITHUB_STEP_SUMMARY"):
        try:
            with Path(summary).open("a", encoding="utf-8") as file:
                file.write(f"{text}\n\n")
        except OSError as error:
            raise CannotTest(f"cannot write the step summary {summary}: {error.strerror}") from None
