"""`floatfuzz replay`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from floatfuzz.cli import options as shared
from floatfuzz.core.errors import FOUND, CannotTest


def replay(
    report: Annotated[
        Path, Argument(metavar="REPORT|CORPUS", help="A report, or a corpus's folder or file.")
    ],
    identity: Annotated[
        str | None, Argument(metavar="[ID]", help="One finding or entry; all if left out.")
    ] = None,
    target: Annotated[
        str | None,
        Option("--target", metavar="TARGET", help="Ask this target, not the report's or the config's."),
    ] = None,
    python: shared.Python = None,
    profile: shared.Profile = None,
    tininess: shared.Tininess = None,
    config: shared.ConfigFile = None,
) -> None:
    """Run a report's findings again, or a corpus's entries. Exits 1 if any is wrong.

    This runs the adapter or command that the report names, so replay only reports that you trust.
    """
    from floatfuzz.report.model import read_report
    from floatfuzz.report.terminal import Terminal, counted
    from floatfuzz.workflows import replay as replaying
    from floatfuzz.workflows.corpus.import_cases import is_report
    from floatfuzz.workflows.replay_corpus import replay_corpus

    overrides = {"targets": target and [target], "python": python, "profile": profile, "tininess": tininess}
    if not is_report(report):
        settings = shared.config_at(config)
        outcome = replay_corpus(report, identity, settings.run.overridden(**overrides), settings, Terminal())
        raise Exit(FOUND if outcome.findings else 0)
    recorded, terminal = read_report(report), Terminal()
    findings = replaying.select(recorded, identity)
    if not findings:
        raise CannotTest(f"{report} has no finding to replay")
    wrong = 0
    for before, now in replaying.replay(recorded, report, findings, **overrides):
        wrong += bool(now)
        for finding in now:
            terminal.finding(finding, recorded.run.definitions)
        if not now:
            terminal.say(f"{before.id}  mended: the case is right now", "green")
    terminal.say()
    style = "bold red" if wrong else "bold green"
    terminal.say(f"{wrong:,} of {counted(len(findings), 'finding')} still wrong.", style)
    raise Exit(FOUND if wrong else 0)
