"""Running a corpus, and nothing else, against some targets."""

from dataclasses import replace
from pathlib import Path

from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.errors import CannotTest, UsageError
from floatfuzz.report.model import Report
from floatfuzz.report.terminal import Terminal, counted
from floatfuzz.search.executor import LocalWorkers
from floatfuzz.search.loop import deferred_interrupts
from floatfuzz.search.plan import make_plan
from floatfuzz.search.scheduler import Budget
from floatfuzz.search.selection import Selection, options_selecting
from floatfuzz.search.worker_start import usable_cores
from floatfuzz.workflows import pipeline, run_messages
from floatfuzz.workflows.corpus.entries import CorpusKey
from floatfuzz.workflows.corpus.folder import Corpus


def replay_corpus(
    path: Path, identity: str | None, options: RunOptions, definitions: Definitions, terminal: Terminal
) -> Report:
    """Run the entries, or those whose id starts with `identity` or that caught that finding. Saves none."""
    corpus = Corpus(path, definitions)
    if identity is not None:
        _narrow(corpus, identity.lower())
    corpus_keys = [corpus_file.key for corpus_file in corpus if corpus_file.entries]
    if not corpus_keys:
        raise CannotTest(f"{path} holds no entry")
    own = {name: fmt for corpus_file in corpus for name, fmt in corpus_file.formats.items()}
    fields = {name: getattr(definitions, name) for name in Definitions.model_fields}
    fields["formats"] = own | definitions.formats
    definitions = Definitions(**fields)
    # By name, for a target that takes any format, and for a bare function, which has only the options.
    asked = Selection(options, definitions).operations
    named = [
        (key.operation.name, key.format_name, key.result_name)
        for key in corpus_keys
        if key.operation.row in asked or not asked
    ]
    options = options.model_copy(
        update={
            **{
                name: getattr(options, name) or sorted(names)
                for name, names in options_selecting(named).items()
            },
            "no_corpus": True,
            "engine": [],
            "exhaustive": False,
            "against": [],
            "against_python": None,
            "min_cases": 0,
        }
    )
    plan = make_plan(options, definitions)
    checks = [check for check in plan.checks if CorpusKey.of(check) in corpus.files]
    setup = pipeline.prepare(options, definitions, replace(plan, checks=checks, unmatched=[]), corpus)
    checks = [check for check in checks if check.key in setup.job.given]
    setup = replace(setup.narrowed(checks), budget=Budget(cases=0))
    if not checks:
        raise CannotTest(f"no entry of {path} is for {', '.join(target.name for _, target in plan.targets)}")
    workers = LocalWorkers(options.jobs or usable_cores())
    run_messages.announce(setup, workers.size, terminal)
    if unused := sorted({str(key) for key in corpus_keys} - {str(CorpusKey.of(check)) for check in checks}):
        files = counted(len(unused), "file")
        terminal.say(f"No target takes {files}, the first being {unused[0]}.", "yellow")
    with deferred_interrupts() as interrupted:
        with terminal.progress.searching():
            searched = pipeline.search(setup, workers, terminal.progress, interrupted)
        with terminal.progress.doing("diagnosing"):
            report = pipeline.conclude(setup, workers, searched, "", None, interrupted).report
    terminal.report(report)
    run_messages.print_summary(report, None, terminal)
    if searched.error:
        raise searched.error
    if not report.findings and (searched.interrupted or not any(check.ran for check in report.checks)):
        raise CannotTest("interrupted" if searched.interrupted else "the targets left out every entry")
    return report


def _narrow(corpus: Corpus, identity: str) -> None:
    for corpus_file in corpus:
        corpus_file.entries = {
            operands: entry
            for operands, entry in corpus_file.entries.items()
            if identity in entry.caught or corpus_file.key.id_of(operands).startswith(identity)
        }
    if not corpus.size or not identity:
        raise UsageError(f"{corpus.path} has no entry {identity}; `floatfuzz corpus list` shows the ids")
