"""`floatfuzz replay`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from floatfuzz.cli import options as shared
from floatfuzz.errors import FOUND, CannotTest


def replay(
    report: Annotated[Path, Argument(metavar="REPORT", help="A report written by `run`.")],
    identity: Annotated[str | None, Argument(metavar="[ID]", help="One finding; all if left out.")] = None,
    target: Annotated[
        str | None, Option("--target", metavar="TARGET", help="Ask this target, not the recorded one.")
    ] = None,
    python: shared.Python = None,
    profile: shared.Profile = None,
    tininess: shared.Tininess = None,
) -> None:
    """Run a report's findings again. Exits 1 if any is still wrong, and 0 if all are mended.

    This runs the adapter or command that the report names, so replay only reports that you trust.
    """
    from floatfuzz import replay as replaying
    from floatfuzz.reporting.model import read_report
    from floatfuzz.reporting.terminal import Terminal, counted

    recorded, terminal = read_report(report), Terminal()
    findings = replaying.select(recorded, identity)
    if not findings:
        raise CannotTest(f"{report} has no finding to replay")
    overrides = {"targets": target and [target], "python": python, "profile": profile, "tininess": tininess}
    wrong = 0
    for before, now in replaying.replay(recorded, report, findings, **overrides):
        wrong += bool(now)
        for finding in now:
            terminal.finding(finding, recorded.run.definitions)
        if not now:
            terminal.say(f"{before.id}  mended: the case is right now", "green")
    terminal.say()
    terminal.say(
        f"{wrong:,} of {counted(len(findings), 'finding')} still wrong.",
        "bold red" if wrong else "bold green",
    )
    raise Exit(FOUND if wrong else 0)
