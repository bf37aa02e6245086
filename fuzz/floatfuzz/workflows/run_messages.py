"""The lines that a run prints before its search and after it."""

from collections.abc import Iterable
from pathlib import Path

from floatfuzz.core.config import RunOptions
from floatfuzz.report.accuracy_table import announcements
from floatfuzz.report.model import Report
from floatfuzz.report.summary import headline, shortfall, unsettled_notes
from floatfuzz.report.terminal import Terminal, counted
from floatfuzz.targets.builtin import BUILT_IN
from floatfuzz.workflows.library_messages import describe_libraries, titles
from floatfuzz.workflows.pipeline import RunSetup


def names_no_target(options: RunOptions) -> bool:
    return not (options.targets or options.command)


def shows_all_errors(options: RunOptions) -> bool:
    """Whether the user chose a target, an operation or a bound, and so may want the errors that passed."""
    asks_for_errors = options.measure or options.plot or (options.max_ulps, options.max_abs) != (None, None)
    return bool(asks_for_errors or options.op or not names_no_target(options))


def announce(setup: RunSetup, workers: int, terminal: Terminal) -> None:
    plan, budget, seed = setup.plan, setup.budget, setup.job.seed
    tested = {check.target for check in plan.checks}
    names = ", ".join(titles(pair for pair in plan.targets if pair[1].name in tested))
    if budget.cases:
        extent = f"{counted(budget.cases, 'case')} each"
    elif budget.seconds:
        extent = f"{budget.seconds:g} s"
    else:
        extent = "every case" if budget.cases is None else "the corpus alone"
    size = f"{counted(len(plan.checks), 'check')}, {extent}, {counted(workers, 'job')}"
    terminal.say(f"Testing {names}: {size}, seed {seed}")
    if names_no_target(setup.options):
        terminal.say("A check compares one operation, format and rounding mode with an exact oracle.")
        terminal.say("No target was named, so these are the default ones:")
        terminal.table([(name, [one.summary]) for name, one in BUILT_IN.items() if name in tested])
    for line in describe_libraries(plan):
        terminal.say(line)
    if setup.old:
        old_names = ", ".join(setup.old.names)
        terminal.say(f"Only what is worse than in the old version, {old_names}, fails the run.")
    if plan.unmatched:
        terminal.say(f"No check matches {', '.join(plan.unmatched)}.", "yellow")
    for line in announcements(plan.checks):
        terminal.say(line)
    if corpus := setup.corpus:
        terminal.say(f"Corpus {corpus.path}: {corpus.size:,} {'entry' if corpus.size == 1 else 'entries'}")
    for warning in setup.warnings:
        terminal.say(warning, "yellow")


def print_next_steps(steps: Iterable[tuple[str, str]], terminal: Terminal) -> None:
    if rows := [(command, [purpose]) for command, purpose in steps]:
        terminal.say()
        terminal.say("To try next:", "bold")
        terminal.table(rows)
        terminal.say()


def print_summary(report: Report, path: Path | None, terminal: Terminal) -> None:
    for note in unsettled_notes(report):
        terminal.say(note, "yellow")
    summary = f"{headline(report)} ({report.run.seconds:.1f} s, seed {report.run.seed})."
    style = "bold red" if report.new_findings else "bold yellow" if shortfall(report) else "bold green"
    terminal.say(f"{summary} Report: {path}" if path else summary, style)
