"""`floatfuzz init`, `diff` and `bug-report`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from floatfuzz.core.errors import FOUND, CannotTest, UsageError

_MOST_LISTED = 10  # checks


def init(
    folder: Annotated[Path, Argument(metavar="[DIR]", help="The project's top folder.")] = Path(),
    ci: Annotated[
        str | None,
        Option(
            "--ci", metavar="github|gitlab|none", help="GitHub if left out, unless there is a .gitlab-ci.yml."
        ),
    ] = None,
    source: Annotated[
        str | None, Option(metavar="URL", help="The git URL or wheel from which the job installs floatfuzz.")
    ] = None,
    library: Annotated[
        str | None,
        Option(metavar="FILE", help="Test this C library, such as build/libfoo.so, with no adapter."),
    ] = None,
    command: Annotated[
        str | None,
        Option(metavar="TEXT", help="Test this program, such as './sim {op} {format}', with no adapter."),
    ] = None,
) -> None:
    """Write a config, an empty baseline and a CI job, for a Python adapter, a C library or a program."""
    from floatfuzz.workflows.ci.init import scaffold

    for line in scaffold(folder, ci, source, library, command):
        print(line)


def diff(
    old: Annotated[Path, Argument(metavar="OLD", help="The earlier report.")],
    new: Annotated[Path, Argument(metavar="NEW", help="The later report.")],
) -> None:
    """Compare two reports. Exits 1 if NEW has a new finding or is worse, and 3 if it lacks a check of OLD."""
    from floatfuzz.report.model import read_report
    from floatfuzz.report.summary import too_few_cases
    from floatfuzz.report.terminal import Terminal, counted, title_of
    from floatfuzz.workflows.ci.diff import difference

    before, after, terminal = read_report(old), read_report(new), Terminal()
    changed = difference(before, after)
    for finding in changed.new:
        terminal.finding(finding, after.run.definitions)
    terminal.say()
    for check, change in changed.worse:
        terminal.say(f"worse: {title_of(check)}: {change}", "bold red")
    groups = {"new": changed.new, "unchanged": changed.same, "gone": changed.gone}
    groups["not tested"] = changed.untested
    for label, findings in groups.items():
        for finding in findings:
            terminal.say(f"{finding.id}  {label}, {finding.kind}: {title_of(finding)}")
    for label, checks in {"only in OLD": changed.lost_checks, "only in NEW": changed.added_checks}.items():
        if checks:
            listed = "; ".join(map(title_of, checks[:_MOST_LISTED]))
            listed += "; ..." if len(checks) > _MOST_LISTED else ""
            terminal.say(f"{counted(len(checks), 'check')} ran {label}: {listed}")
    if changed.unguarded:
        terminal.say(
            f"A report has no guard for {counted(len(changed.unguarded), 'check')}, the first being"
            f" {title_of(changed.unguarded[0])}. There only the findings were compared, and a new bug"
            " can hide in an old finding.",
            "yellow",
        )
    if changed.gone:
        terminal.say(f"To be sure that what is gone is mended: floatfuzz replay {old}", "dim")
    counts = ", ".join(f"{len(findings):,} {label}" for label, findings in groups.items())
    worse = len({check.key for check, _ in changed.worse})
    is_red = bool(changed.new or worse)
    summary = f"Findings: {counts}." + (f" {counted(worse, 'check')} got worse." if worse else "")
    terminal.say(summary, "bold red" if is_red else "bold")
    if changed.lost_checks and not is_red:
        raise CannotTest(f"{counted(len(changed.lost_checks), 'check')} of {old} did not run in {new}")
    if not is_red and (problem := too_few_cases(after)):
        raise CannotTest(f"{new}: {problem}")
    raise Exit(FOUND if is_red else 0)


def bug_report(
    report: Annotated[Path, Argument(metavar="REPORT", help="A report written by `run`.")],
    identity: Annotated[
        str | None, Argument(metavar="[ID]", help="The finding, if there are several.")
    ] = None,
    output: Annotated[Path | None, Option(metavar="FILE", help="Write here, not to the terminal.")] = None,
) -> None:
    """Write a finding as Markdown, with a reproducer that needs no floatfuzz.

    This loads the adapter that the report names, and copies its text into the reproducer.
    """
    from floatfuzz.core import storage
    from floatfuzz.report.model import read_report
    from floatfuzz.workflows import replay
    from floatfuzz.workflows.ci.bug_report import bug_report as as_markdown

    recorded = read_report(report)
    if len(findings := replay.select(recorded, identity)) != 1:
        ids = ", ".join(finding.id for finding in findings[:20])
        raise UsageError(f"name one finding of {report}: {ids}" if findings else f"{report} has no finding")
    if output and output.resolve() == report.resolve():
        raise UsageError(f"--output would overwrite the report {report}")
    text = as_markdown(findings[0], recorded, report)
    if not output:
        print(text, end="")
        return
    storage.check_writable(output)
    with storage.saving(output) as file:
        file.write(text)
    print(f"Wrote {output}.")
