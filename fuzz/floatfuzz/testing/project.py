"""A config as pytest sees it: the plan is made once, and one search serves all the selected tests."""

import hashlib
import json
import os
import sys
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from floatfuzz.core import storage
from floatfuzz.core.batch import Column
from floatfuzz.core.check import Check, Key
from floatfuzz.core.config import Config, load_config
from floatfuzz.report.text import printable
from floatfuzz.search.executor import LocalWorkers
from floatfuzz.search.scheduler import Budget
from floatfuzz.search.worker_start import usable_cores
from floatfuzz.testing.assertions import run_silently
from floatfuzz.testing.messages import ListedTest, Verdict
from floatfuzz.testing.verdicts import RunVerdicts
from floatfuzz.workflows import pipeline
from floatfuzz.workflows.baseline.compare import Comparison
from floatfuzz.workflows.baseline.file import Baseline, Known, read_baseline, words_of
from floatfuzz.workflows.corpus.folder import Corpus, files_in
from floatfuzz.workflows.corpus.in_runs import given_cases
from floatfuzz.workflows.library_messages import note_doubtful_signatures

_LEAST_SECONDS = 0.05  # of a search, however few of the checks are selected


class _Subject(NamedTuple):
    """What a test is about: a check, and perhaps a known finding of it or a corpus file's cases for it."""

    key: Key
    known: Known | None = None
    file: Path | None = None

    @property
    def name(self) -> str:
        words = [*printable(self.key[0]).replace("::", ":").split(), *words_of(self.key).split()]
        return "-".join([*words, "known", self.known.id] if self.known else words)

    @property
    def known_reason(self) -> str | None:
        return printable(self.known.reason) if self.known else None

    @property
    def searched(self) -> set[Key]:
        """The checks that must be searched for its verdict."""
        if self.known and self.known.witness:
            return {self.key, self.known.witness.key}
        return set() if self.file else {self.key}


class Project:
    """A config, with its plan and its baseline, each loaded when first needed."""

    def __init__(self, path: Path, seed: int) -> None:
        """`seed` serves if the config has none. All the processes of one pytest run must agree on it."""
        self._path, self._seed = path, seed
        self._subjects = cache(self._find_subjects)
        self._cases = cache(self._read_cases)

    def is_corpus_file(self, file: Path) -> bool:
        run = self._config.run
        return bool(run.corpus and not run.no_corpus) and file.resolve() in self._corpus_files

    def tests_of(self, file: Path) -> list[ListedTest]:
        return [
            ListedTest(file, subject.name, position, subject.known_reason)
            for position, subject in enumerate(self._subjects(file))
        ]

    def run(self, tests: Sequence[ListedTest], shared_folder: Path | None) -> list[Verdict]:
        """The tests' verdicts. Of the processes that share a folder, the first runs them for all."""
        if not shared_folder:
            return self._run(tests)
        environment = sorted(pair for pair in os.environ.items() if not pair[0].startswith("PYTEST_"))
        request = repr((self._seed, sys.executable, environment, tests))
        folder = shared_folder / f"floatfuzz-{hashlib.sha256(request.encode()).hexdigest()[:16]}"
        folder.mkdir(parents=True, exist_ok=True)
        with storage.locked(folder):
            if not (path := folder / "verdicts.json").exists():
                verdicts = self._run(tests)
                with storage.saving(path) as file:
                    json.dump(verdicts, file)
        return [Verdict(*fields) for fields in json.loads(path.read_text())]

    @cached_property
    def _config(self) -> Config:
        return load_config(self._path)

    @cached_property
    def _corpus_files(self) -> set[Path]:
        return {file.resolve() for file in files_in(Path(self._config.run.corpus or ""))}

    @cached_property
    def _baseline(self) -> Baseline:
        path = self._config.run.baseline
        return read_baseline(Path(path), self._config) if path else Baseline()

    @cached_property
    def _setup(self) -> pipeline.RunSetup:
        run = self._config.run
        options = run.model_copy(update={"seed": self._seed if run.seed is None else run.seed})
        return pipeline.prepare(options, self._config)

    @cached_property
    def _checks(self) -> dict[Key, Check]:
        return {check.key: check for check in self._setup.plan.checks}

    def _find_subjects(self, file: Path) -> list[_Subject]:
        if not (self._config.run.targets or self._config.run.command):
            return []
        if file != self._path:
            return [_Subject(key, file=file) for key in self._cases(file)]
        old = self._setup.old
        vanished = {*old.missing} if old else self._baseline.checks - self._checks.keys()
        known = [_Subject(one.key, one) for one in self._baseline.findings if one.key in self._checks]
        return [*map(_Subject, [*self._checks, *sorted(vanished, key=str)]), *known]

    def _read_cases(self, file: Path) -> dict[Key, list[Column]]:
        """The entries of a corpus file, for each check that takes them."""
        return given_cases(self._setup.plan, [Corpus(file, self._config)]).columns

    def _run(self, tests: Sequence[ListedTest]) -> list[Verdict]:
        subjects = [self._subjects(test.file)[test.position] for test in tests]
        searched = self._search({key for subject in subjects for key in subject.searched})
        verdicts = [self._verdict(subject, searched) for subject in subjects]
        # A check can be in a replay once, so a second file with entries for it waits for the next.
        while waiting := {subjects[index].key: index for index, one in enumerate(verdicts) if one is None}:
            replayed = self._replay([subjects[index] for index in waiting.values()])
            for key, index in waiting.items():
                verdicts[index] = replayed.of_check(key)
        return [verdict for verdict in verdicts if verdict is not None]

    def _verdict(self, subject: _Subject, searched: RunVerdicts | None) -> Verdict | None:
        """None for a corpus file whose entries must be replayed apart from the search."""
        if subject.key not in self._checks:
            return Verdict("this check ran before, and has vanished")
        if not searched:
            return None
        if subject.file:
            return searched.of_entries(subject.key, self._cases(subject.file)[subject.key])
        return searched.of_known(subject.known) if subject.known else searched.of_check(subject.key)

    def _search(self, keys: Collection[Key]) -> RunVerdicts | None:
        """Search these checks together, each with its share of the budget."""
        if not (checks := [check for key, check in self._checks.items() if key in keys]):
            return None
        budget = self._setup.budget
        if budget.seconds and len(checks) < len(self._checks):
            budget = Budget(max(budget.seconds * len(checks) / len(self._checks), _LEAST_SECONDS))
        return self._judged(replace(self._setup.narrowed(checks), budget=budget))

    def _replay(self, subjects: Sequence[_Subject]) -> RunVerdicts:
        given = {one.key: self._cases(one.file)[one.key] for one in subjects if one.file}
        setup = self._setup.narrowed([self._checks[key] for key in given])
        options = setup.options.model_copy(update={"min_cases": None})  # which is for a search
        job = setup.job._replace(given=given)
        return self._judged(replace(setup, options=options, job=job, budget=Budget(cases=0)))

    def _judged(self, setup: pipeline.RunSetup) -> RunVerdicts:
        baseline = self._baseline.narrowed({check.key for check in setup.plan.checks})
        workers = LocalWorkers(setup.options.jobs or usable_cores())
        run_result = run_silently(setup.guarded(baseline.guards), workers, baseline.findings)
        note_doubtful_signatures(run_result.report, setup.plan)
        if setup.options.baseline:
            Comparison(baseline, self._path, run_result).mark()
        pipeline.update_corpus(setup, run_result.without_known_findings())
        return RunVerdicts(run_result, baseline.findings)
