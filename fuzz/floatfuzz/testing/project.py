"""A config as pytest sees it: the plan is made once, and each test runs one check of it."""

import contextlib
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from floatfuzz.core.check import Check, Key
from floatfuzz.core.config import load_config
from floatfuzz.report.model import Report
from floatfuzz.search.scheduler import Budget
from floatfuzz.testing.assertions import run_here
from floatfuzz.workflows import pipeline
from floatfuzz.workflows.baseline.compare import Comparison
from floatfuzz.workflows.baseline.file import Baseline, Known, read_baseline
from floatfuzz.workflows.corpus.folder import Corpus
from floatfuzz.workflows.corpus.in_runs import given_cases
from floatfuzz.workflows.recheck import Rechecked

_LEAST_SECONDS = 0.05  # of search for a check, however many share the budget


class Project:
    """A config, with its plan and its baseline, each loaded when first needed."""

    def __init__(self, path: Path, seed: int) -> None:
        """`seed` serves if the config has none. All the processes of one pytest run must agree on it."""
        self.path, self._config = path, load_config(path)
        run = self._config.run
        self._options = run.model_copy(update={"seed": seed if run.seed is None else run.seed})
        self.corpus = Path(run.corpus).resolve() if run.corpus and not run.no_corpus else None

    @property
    def has_targets(self) -> bool:
        return bool(self._options.targets or self._options.command)

    @cached_property
    def baseline(self) -> Baseline:
        path = self._options.baseline
        return read_baseline(Path(path), self._config) if path else Baseline()

    @cached_property
    def checks(self) -> dict[Key, Check]:
        return {check.key: check for check in self._setup.plan.checks}

    @property
    def vanished(self) -> set[Key]:
        """The checks of the baseline, or of the old version, that the targets no longer have."""
        return {*self._setup.old.missing} if self._setup.old else self.baseline.checks - self.checks.keys()

    def checks_for(self, file: Path) -> list[Check]:
        """The checks that take the entries of a corpus file."""
        given = given_cases(self._setup.plan, [Corpus(file, self._config)])
        return [self.checks[key] for key in given.columns]

    def search(self, check: Check) -> Report:
        """Search one check, with its share of the budget."""
        budget = self._setup.budget
        if budget.seconds:
            budget = Budget(max(budget.seconds / len(self.checks), _LEAST_SECONDS))
        return self._judged(replace(self._setup.narrowed([check]), budget=budget))

    def replay(self, check: Check, file: Path) -> Report:
        setup = self._setup.narrowed([check])
        given = given_cases(setup.plan, [Corpus(file, self._config)]).columns
        options = setup.options.model_copy(update={"min_cases": None})  # which is for a search
        job = setup.job._replace(given=given)
        return self._judged(replace(setup, options=options, job=job, budget=Budget(cases=0)))

    def recheck(self, known: Known) -> Rechecked:
        keys = dict.fromkeys(case.key for case in (known, known.witness) if case)
        if not keys.keys() <= self.checks.keys():
            return Rechecked("untried")
        setup = self._setup.narrowed([self.checks[key] for key in keys])
        few = replace(setup, job=setup.job._replace(given={}), budget=Budget(cases=64))
        with contextlib.chdir(self.path.parent):
            return run_here(few, [known]).rechecked[0]

    @cached_property
    def _setup(self) -> pipeline.RunSetup:
        with contextlib.chdir(self.path.parent):  # where `floatfuzz run` would be typed
            return pipeline.prepare(self._options, self._config)

    def _judged(self, setup: pipeline.RunSetup) -> Report:
        baseline = self.baseline.narrowed({check.key for check in setup.plan.checks})
        with contextlib.chdir(self.path.parent):
            run_result = run_here(setup.guarded(baseline.guards), baseline.findings)
        if self._options.baseline:
            Comparison(baseline, self.path, run_result).mark()
        pipeline.update_corpus(setup, run_result)
        return run_result.report
