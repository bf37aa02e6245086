"""`floatfuzz campaign`."""

from __future__ import annotations

import json
import shlex
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option, Typer

from floatfuzz.cli import options as shared
from floatfuzz.core.errors import FOUND, CannotTest, UsageError

if TYPE_CHECKING:
    from floatfuzz.campaign.commands import CampaignRunner
    from floatfuzz.campaign.model import Triage
    from floatfuzz.campaign.settings import Settings

campaign = Typer(
    no_args_is_help=True, rich_markup_mode=None, help="Search the config's campaigns night after night."
)

Name = Annotated[
    str | None,
    Argument(
        metavar="[NAME]", help="A campaign of the config; not needed if it has one.", show_default=False
    ),
]
Jobs = Annotated[int | None, Option(metavar="N", help="How many shards run at once.")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run the shards on this Dask cluster.")]
Findings = Annotated[list[str], Argument(metavar="FINDING...", help="Each by its id or its number.")]
OfCampaign = Annotated[
    str | None, Option("--campaign", metavar="NAME", help="Needed only if several campaigns have the id.")
]
Note = Annotated[str | None, Option(metavar="TEXT", help="Why.")]
Link = Annotated[str | None, Option(metavar="URL", help="An http or https address, such as a ticket's.")]


@campaign.command()
def run(
    name: Name = None,
    time: Annotated[
        str | None, Option(metavar="1h", help="This night's budget, instead of the config's.")
    ] = None,
    cases: Annotated[str | None, Option(metavar="N", help="The same, as cases for each check.")] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    config: shared.ConfigFile = None,
) -> None:
    """Run a new night. It exits 1 if a finding is new or has returned."""
    from floatfuzz.core.config import RunOptions

    budget = RunOptions().overridden(time=time, cases=cases)
    _drive(lambda runner: runner.run(budget.time, budget.cases), name, jobs, scheduler, config)


@campaign.command()
def resume(
    name: Name = None, jobs: Jobs = None, scheduler: Scheduler = None, config: shared.ConfigFile = None
) -> None:
    """Go on with a night that was interrupted, from its last checkpoint."""
    _drive(lambda runner: runner.resume(), name, jobs, scheduler, config)


@campaign.command()
def cancel(name: Name = None, config: shared.ConfigFile = None) -> None:
    """End the unfinished night, and keep what it has found."""
    from floatfuzz.campaign.queue import cancel_night
    from floatfuzz.campaign.store_read import open_store

    settings, name = _chosen(name, config)
    with open_store(settings.state) as store:
        if not (night := cancel_night(store, name)):
            raise UsageError(f"{name} has no unfinished night")
    if night.state == "interrupted":
        resume(name, config=config)
    print(f"Night {night.number} of {name} {'is cancelled' if night.ended else 'has been asked to end'}.")


@campaign.command()
def status(
    name: Annotated[
        str | None, Argument(metavar="[NAME]", help="All if left out.", show_default=False)
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
    config: shared.ConfigFile = None,
) -> None:
    """Show each campaign's latest nights, findings, schedule and sweeps."""
    from floatfuzz.campaign.display import print_status
    from floatfuzz.campaign.settings import load_settings
    from floatfuzz.campaign.store_read import open_store
    from floatfuzz.report.terminal import Terminal

    settings = load_settings(config)
    with open_store(settings.state, creates=False) as store:
        names = list(dict.fromkeys([*settings.campaigns, *store.names()]))
        if name or not names:
            names = [name if name in names else settings.choose(name)]
        if as_json:
            print(json.dumps([store.campaign(shown).model_dump(mode="json") for shown in names], indent=2))
            return
        for shown in names:
            print_status(store, shown, settings.campaigns.get(shown), Terminal())


@campaign.command()
def report(
    name: Name = None,
    night: Annotated[int | None, Option(metavar="N", help="The latest with a report if left out.")] = None,
    config: shared.ConfigFile = None,
) -> None:
    """Show a night's findings, by status, and how far its sweeps have come."""
    from floatfuzz.campaign.display import print_night
    from floatfuzz.campaign.store_read import open_store
    from floatfuzz.report.model import read_report
    from floatfuzz.report.terminal import Terminal

    settings, name = _chosen(name, config)
    with open_store(settings.state, creates=False) as store:
        chosen = store.last_reported(name) if night is None else store.night(name, night)
        if not (path := chosen and store.report_path(chosen)):
            which = "no night" if night is None else f"no night {night}"
            raise UsageError(f"{name} has {which} with a report; see `floatfuzz campaign status`")
    print_night(read_report(path), path, Terminal())


@campaign.command()
def findings(
    name: Name = None,
    only_open: Annotated[bool, Option("--open", help="Only those that no one has acknowledged.")] = False,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
    config: shared.ConfigFile = None,
) -> None:
    """List the findings that are not mended, with their triage and notes."""
    from floatfuzz.campaign.display import print_finding
    from floatfuzz.campaign.store_read import open_store
    from floatfuzz.report.terminal import Terminal, counted

    settings, name = _chosen(name, config)
    with open_store(settings.state, creates=False) as store:
        listed = store.findings(name, status="open", triage="open" if only_open else None, limit=-1).findings
    if as_json:
        print(json.dumps([finding.model_dump(mode="json") for finding in listed], indent=2))
        return
    terminal = Terminal()
    for finding in listed:
        print_finding(finding, terminal)
    terminal.say(f"{name} has {counted(len(listed), 'open finding' if only_open else 'finding')}.")


def _triage_command(triage: Triage) -> Callable[..., None]:
    def decide(
        names: Findings,
        note: Note = None,
        link: Link = None,
        of_campaign: OfCampaign = None,
        config: shared.ConfigFile = None,
    ) -> None:
        from floatfuzz.campaign import decisions
        from floatfuzz.campaign.display import print_finding
        from floatfuzz.campaign.settings import load_settings
        from floatfuzz.campaign.store_read import open_store
        from floatfuzz.report.terminal import Terminal

        choice = decisions.Choice.from_options(triage, note, link)
        with open_store(load_settings(config).state, creates=False) as store:
            numbers = [decisions.find_finding(store, name, of_campaign).number for name in names]
            for number in dict.fromkeys(numbers):
                decisions.decide(store, number, choice)
                if finding := store.finding(number):
                    print_finding(finding, Terminal())

    return decide


campaign.command("acknowledge", help="Mark findings as seen. One that worsens opens again.")(
    _triage_command("acknowledged")
)
campaign.command("wont-fix", help="Mark findings as not to be fixed. One that worsens opens again.")(
    _triage_command("wont-fix")
)
campaign.command("reopen", help="Mark findings as open again.")(_triage_command("open"))


@campaign.command()
def history(
    name: Name = None,
    nights: Annotated[int, Option(metavar="N", min=1, help="How many of the latest nights.")] = 14,
    config: shared.ConfigFile = None,
) -> None:
    """Show each target's version, failure rate and largest error, night by night."""
    from floatfuzz.campaign import measurements
    from floatfuzz.campaign.display import print_history
    from floatfuzz.campaign.store_read import open_store
    from floatfuzz.report.terminal import Terminal

    settings, name = _chosen(name, config)
    with open_store(settings.state, creates=False) as store:
        print_history(measurements.of_targets(store, name, nights=nights), Terminal())


@campaign.command()
def baseline(
    name: Name = None,
    includes_open: Annotated[bool, Option("--all", help="Include the open findings too.")] = False,
    config: shared.ConfigFile = None,
) -> None:
    """Print the acknowledged and won't-fix findings as a baseline for `floatfuzz run`."""
    from floatfuzz.campaign.exports import export_baseline
    from floatfuzz.campaign.store_read import open_store

    settings, name = _chosen(name, config)
    with open_store(settings.state, creates=False) as store:
        text, omission = export_baseline(store, name, includes_open)
    print(text, end="")
    if omission:
        print(f"floatfuzz: {omission} --all includes them.", file=sys.stderr)


@campaign.command()
def bug_report(
    name: Annotated[str, Argument(metavar="FINDING", help="Its id or its number.")],
    of_campaign: OfCampaign = None,
    config: shared.ConfigFile = None,
) -> None:
    """Print a finding as Markdown, with a reproducer. This loads its target."""
    from floatfuzz.campaign.decisions import find_finding
    from floatfuzz.campaign.exports import export_bug_report
    from floatfuzz.campaign.settings import load_settings
    from floatfuzz.campaign.store_read import open_store

    settings = load_settings(config)
    with open_store(settings.state, creates=False) as store:
        finding = store.finding(find_finding(store, name, of_campaign).number)
        assert finding
        print(export_bug_report(store, settings.campaign(finding.campaign), finding), end="")


def _chosen(name: str | None, config: Path | None) -> tuple[Settings, str]:
    from floatfuzz.campaign.settings import load_settings

    settings = load_settings(config)
    return settings, settings.choose(name)


def _drive(
    act: Callable[[CampaignRunner], bool],
    name: str | None,
    jobs: int | None,
    scheduler: str | None,
    config: Path | None,
) -> None:
    try:
        from floatfuzz.campaign.commands import CampaignRunner
        from floatfuzz.report.terminal import Terminal

        settings, name = _chosen(name, config)
        overrides = {"jobs": jobs, "scheduler": scheduler}
        settings.campaign(name).run_options(**overrides)  # a slip on the command line must not cost a night
        typed = shlex.join(["floatfuzz", *sys.argv[1:]])
        found = act(CampaignRunner(settings, name, overrides, typed, Terminal()))
    except KeyboardInterrupt:
        raise CannotTest("interrupted; `floatfuzz campaign status` says how the night stands") from None
    raise Exit(FOUND if found else 0)
