"""`floatfuzz run` from end to end: the pipeline, then the baseline, the corpus and the files to write."""

import contextlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from floatfuzz.core import storage
from floatfuzz.core.config import DEFAULT_PATH, OUTPUTS, Config, RunOptions
from floatfuzz.core.errors import CannotTest, FloatfuzzError, UsageError
from floatfuzz.report.error_plot import thin_points, write_plot
from floatfuzz.report.model import Report, write_report
from floatfuzz.report.summary import shortfall
from floatfuzz.report.terminal import Terminal, counted
from floatfuzz.search.dask import open_workers
from floatfuzz.search.loop import deferred_interrupts
from floatfuzz.search.plan import Plan
from floatfuzz.workflows import pipeline, run_messages
from floatfuzz.workflows.baseline.compare import Comparison, Revision, expected_checks, listable_checks
from floatfuzz.workflows.baseline.file import DEFAULT_BASELINE, Baseline, read_baseline
from floatfuzz.workflows.ci import github, junit
from floatfuzz.workflows.library_messages import note_doubtful_signatures
from floatfuzz.workflows.next_steps import next_steps

DEFAULT_REPORT = "floatfuzz-report.yaml"


def run(
    config: Config,
    typed: Mapping[str, Any],
    revision: Revision,
    command: str,
    terminal: Terminal,
    config_path: Path | None = None,
) -> Report:
    """Run with the config and the `typed` options. If it could not test, it writes the report and raises."""
    options = _with_defaults(config.run.overridden(**typed), revision)
    _check_outputs(options, config_path or DEFAULT_PATH)
    path, baseline_path = Path(options.report or ""), Path(options.baseline or "")
    baseline = None
    if options.baseline:
        is_new = revision.update and not baseline_path.exists()
        baseline = Baseline() if is_new else read_baseline(baseline_path, config)
        if revision.writes:
            storage.check_writable(baseline_path)
    progress = terminal.progress
    with contextlib.ExitStack() as stack:
        with _reporting_to_ci(options), progress.doing("loading the targets"):
            setup = pipeline.prepare(options, config).guarded(baseline.guards if baseline else {})
            workers = stack.enter_context(open_workers(options.scheduler, options.jobs, setup.plan))
        run_messages.announce(setup, workers.size, terminal)
        interrupted = stack.enter_context(deferred_interrupts())
        errors: list[FloatfuzzError] = []
        with progress.searching(setup.budget.seconds):
            searched = pipeline.search(setup, workers, progress, interrupted)
        known = baseline.findings if baseline else ()
        with progress.doing("shrinking"):
            run_result = pipeline.conclude(
                setup, workers, searched, command, path, interrupted, known, revision.writes, progress.begin
            )
        report, changes = run_result.report, list[str]()
        doubts = note_doubtful_signatures(report, setup.plan)
        if baseline:
            comparison = Comparison(baseline, baseline_path, run_result)
            narrowing = RunOptions().overridden(**typed)
            comparison.mark(expected_checks(baseline, baseline_path, setup.plan, narrowing, config))
            if revision.writes and not (searched.error or searched.interrupted):
                with _deferring(errors):
                    done = comparison.revise(revision, setup.plan, config)
                    changes.append(f"{baseline_path}: {', '.join(done) or 'unchanged'}")
            else:
                changes += _what_an_update_adds(comparison, setup.plan)
        # The files go first, in case the terminal is gone.
        with progress.doing("writing the report"):
            kept = run_result if revision.writes else run_result.without_known_findings()
            changes += _write_files(setup, kept, path, errors)
        for doubt in doubts:
            terminal.say(doubt, "bold yellow")
        terminal.report(report, run_messages.shows_all_errors(options))
        with _deferring(errors):
            github.publish(report, path)
        for change in changes:
            terminal.say(change)
        if errors:
            raise errors[0]
    run_messages.print_next_steps(next_steps(report, path, options, revision), terminal)
    run_messages.print_summary(report, path, terminal)
    if searched.error:
        raise searched.error
    if problem := shortfall(report):
        if report.missing or not report.new_findings:
            raise CannotTest(problem)
        terminal.say(f"{problem}.", "yellow")
    return report


def _write_files(
    setup: pipeline.RunSetup, run_result: pipeline.RunResult, path: Path, errors: list[FloatfuzzError]
) -> list[str]:
    """Write the plot, the report, the corpus and the other outputs. Returns what to tell the user."""
    report, options, changes = run_result.report, setup.options, []
    if options.plot:
        with _deferring(errors):
            changes.append(write_plot(report.checks, options.plot))
        thin_points(report)
    with _deferring(errors):
        write_report(report, path)
    with _deferring(errors):
        changes += pipeline.update_corpus(setup, run_result)
    with _deferring(errors):
        _write_extras(report, options)
    return changes


@contextlib.contextmanager
def _deferring(errors: list[FloatfuzzError]) -> Iterator[None]:
    """Put an error of writing a file into `errors`, so that it stops no other file."""
    try:
        yield
    except FloatfuzzError as error:
        errors.append(error)


def _what_an_update_adds(comparison: Comparison, plan: Plan) -> Iterator[str]:
    if unlisted := listable_checks(comparison.report, plan) - comparison.baseline.checks:
        yield f"The baseline lacks {counted(len(unlisted), 'check')}; --update-baseline adds them."
    if unguarded := comparison.unguarded_checks():
        yield (
            f"The baseline has no guard for {counted(len(unguarded), 'check')}, where a new bug can"
            " hide behind a known one; run once with --update-baseline to gain the ratchet."
        )


def _with_defaults(options: RunOptions, revision: Revision) -> RunOptions:
    if revision.reason is not None and not (revision.update and revision.reason.strip()):
        raise UsageError("--reason takes some words, and goes with --update-baseline")
    if revision.writes and options.compares_versions:
        raise UsageError("--against uses no baseline, so it cannot change one")
    baseline = options.baseline or (DEFAULT_BASELINE if revision.writes else None)
    return options.model_copy(update={"report": options.report or DEFAULT_REPORT, "baseline": baseline})


def _check_outputs(options: RunOptions, config: Path) -> None:
    taken = {config.resolve(): "the config"}
    taken |= {Path(options.baseline).resolve(): "the baseline"} if options.baseline else {}
    corpus = Path(options.corpus).resolve() if options.corpus and not options.no_corpus else None
    for name in OUTPUTS:
        if path := getattr(options, name):
            if (real := Path(path).resolve()) in taken:
                raise UsageError(f"--{name} would overwrite {taken[real]}, {path}")
            if name == "report" and corpus in real.parents:
                raise UsageError(f"the report {path} would lie in the corpus {options.corpus}; move one")
            taken[real] = f"the file of --{name}"
            storage.check_writable(Path(path))


@contextlib.contextmanager
def _reporting_to_ci(options: RunOptions) -> Iterator[None]:
    """Report a target that does not load to CI, so that no old, green JUnit file is left behind."""
    try:
        yield
    except CannotTest as error:
        if options.junit:
            junit.write_error(str(error), Path(options.junit))
        github.publish_error(str(error))
        raise


def _write_extras(report: Report, options: RunOptions) -> None:
    if options.junit:
        junit.write_junit(report, Path(options.junit))
    if options.html:
        from floatfuzz.report.html.single_file import write_html

        write_html(report, Path(options.html))
