"""Under GitHub Actions: an annotation for each group of new findings, and the step's summary."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from floatfuzz.core.errors import CannotTest
from floatfuzz.report.groups import groups_of
from floatfuzz.report.model import Report
from floatfuzz.report.summary import headline, shortfall
from floatfuzz.report.terminal import counted, group_text, group_title, title_of
from floatfuzz.report.text import inert, printable
from floatfuzz.workflows.ci.markdown import fenced, plain

_MOST_ANNOTATIONS = 10  # of each level; GitHub shows no more for a step
_MOST_SHOWN, _MOST_ROWS = 50, 200
# GitHub cuts an annotation at 4,096 characters, and refuses a step's whole summary if it is over 1 MiB.
_TEXT_BYTES, _CELL_BYTES, _SUMMARY_BYTES = 4000, 300, 1_000_000


def publish(report: Report, path: Path) -> None:
    problem = shortfall(report)
    if problem:
        _annotate("error", "floatfuzz could not test", printable(problem))
    for group in groups_of(report.new_findings)[: _MOST_ANNOTATIONS - bool(problem)]:
        text = group_text(group, report.run.definitions)
        file = _file_of(group.shown.target, report, path)
        _annotate("error", f"{group.shown.kind}: {group_title(group)}", text, file)
    for mended in (report.mended or [])[:_MOST_ANNOTATIONS]:
        _annotate("notice", f"mended: {title_of(mended)}", printable(f"{mended.id}: {mended.reason}"))
    _summarise(_summary(report, problem))


def publish_error(problem: str) -> None:
    _annotate("error", "floatfuzz could not test", printable(problem))
    _summarise(["## floatfuzz could not test", plain(_shortened(problem))])


def _summary(report: Report, problem: str | None) -> Iterator[str]:
    yield f"## floatfuzz: {headline(report)}"
    yield f"{counted(len(report.checks), 'check')}, seed {report.run.seed}, {report.run.seconds:.1f} s."
    if problem:
        yield f"**Could not test:** {plain(_shortened(problem))}"
    new, known = groups_of(report.new_findings), groups_of(old for old in report.findings if old.known)
    for group in new[:_MOST_SHOWN]:
        yield f"### {group.shown.id}: {group.shown.kind} in {plain(group_title(group))}"
        yield fenced(_shortened(group_text(group, report.run.definitions)))
    rows = [(one.shown.id, "new", group_title(one), one.shown.diagnosis or "") for one in new[_MOST_SHOWN:]]
    rows += [(old.id, "mended", title_of(old), old.reason) for old in report.mended or ()]
    rows += [(old.shown.id, "known", group_title(old), old.shown.known or "") for old in known]
    if rows:
        cells = ([plain(_cut(cell, _CELL_BYTES)) for cell in row] for row in rows[:_MOST_ROWS])
        lines = [f"| {' | '.join(row)} |" for row in cells]
        yield "\n".join(["| Finding | Status | Check | Why |", "|---|---|---|---|", *lines])
    if len(rows) > _MOST_ROWS:
        yield f"The report has {len(rows) - _MOST_ROWS:,} more."


def _shortened(text: str) -> str:
    """The text within GitHub's limit. Long numbers lose their middles first, so that every line is kept."""
    if len(text.encode(errors="replace")) <= _TEXT_BYTES:
        return text
    text = re.sub(r"\S{120,}", lambda number: _cut(number[0], 120), re.sub(r" {20,}", "  ", text))
    if len(text.encode(errors="replace")) <= _TEXT_BYTES:
        return text
    lines = text.split("\n")
    return _cut("\n".join(_cut(line, max(_TEXT_BYTES // len(lines) - 1, 80)) for line in lines), _TEXT_BYTES)


def _cut(text: str, most_bytes: int) -> str:
    """The text, without its middle if it has more bytes than this."""
    encoded, kept = text.encode(errors="replace"), (most_bytes - 3) // 2
    if len(encoded) <= most_bytes:
        return text
    return (encoded[:kept] + b"..." + encoded[-kept:]).decode(errors="ignore")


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
    print(f"::{level} {written}::{_escaped(_shortened(inert(message)))}", flush=True)


def _escaped(text: str) -> str:
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")


def _summarise(parts: Iterable[str]) -> None:
    """Add to the step's summary as many of these paragraphs as it has room for."""
    if not (summary := os.environ.get("GITHUB_STEP_SUMMARY")):
        return
    try:
        with Path(summary).open("ab") as file:
            for part in parts:
                encoded = f"{part}\n\n".encode()
                if Path(summary).stat().st_size + len(encoded) > _SUMMARY_BYTES:
                    file.write(b"The report has the rest.\n\n")
                    break
                file.write(encoded)
                file.flush()
    except OSError as error:
        raise CannotTest(f"cannot write the step summary {summary}: {error.strerror}") from None
