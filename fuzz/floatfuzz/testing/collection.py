"""The tests that a config and its corpus become."""

from __future__ import annotations

import secrets
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import pytest

from floatfuzz.core.check import Key
from floatfuzz.core.errors import FloatfuzzError
from floatfuzz.report.model import Report
from floatfuzz.report.text import printable
from floatfuzz.testing.assertions import failure_text
from floatfuzz.testing.project import Project
from floatfuzz.workflows.baseline.file import Known, words_of
from floatoracle.errors import OracleError

_PROJECTS = pytest.StashKey[dict[Path, Project]]()
_OURS = (FloatfuzzError, OracleError)


class StillThere(Exception):
    """The only failure that a known finding is expected to have."""


def collector_for(file: Path, config: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if file == config:
        return ConfigCollector.from_parent(parent, path=file, config_path=config)
    try:
        corpus = _project(config, parent.config).corpus
    except _OURS:  # the config's own collector says so
        return None
    if corpus and corpus in file.resolve().parents and not file.name.startswith("."):
        return CorpusCollector.from_parent(parent, path=file, config_path=config)
    return None


def _project(path: Path, config: pytest.Config) -> Project:
    if path not in (projects := config.stash.setdefault(_PROJECTS, {})):
        run = getattr(config, "workerinput", {}).get("testrunuid") or secrets.token_hex(8)
        projects[path] = Project(path, zlib.crc32(run.encode()) % 1_000_000)
    return projects[path]


class _File(pytest.File):
    """A file of a project, whose errors become pytest's errors of collection."""

    def __init__(self, *, config_path: Path, **others: Any) -> None:
        super().__init__(**others)
        self._config_path = config_path

    def collect(self) -> Iterator[pytest.Item]:
        try:
            project = _project(self._config_path, self.config)
            yield from self.tests(project) if project.has_targets else ()
        except _OURS as error:
            raise self.CollectError(f"floatfuzz: {printable(str(error))}") from None

    def tests(self, project: Project) -> Iterator[pytest.Item]:
        raise NotImplementedError

    def test(self, key: Key, run: Callable[[], None], suffix: str = "") -> Test:
        words = [*printable(key[0]).replace("::", ":").split(), *words_of(key).split(), suffix]
        name = "-".join(filter(None, words))
        return Test.from_parent(self, name=name, run=run)


class ConfigCollector(_File):
    """Collects a test for each check of the config, and for each known finding."""

    def tests(self, project: Project) -> Iterator[pytest.Item]:
        for key, check in project.checks.items():
            yield self.test(key, partial(_require_clean, partial(project.search, check)))
        for key in sorted(project.vanished, key=str):
            yield self.test(key, partial(pytest.fail, "this check ran before, and has vanished", False))
        for known in project.baseline.findings:
            if known.key in project.checks:
                test = self.test(known.key, partial(_require_fixed, project, known), f"known-{known.id}")
                reason = printable(known.reason)
                test.add_marker(pytest.mark.xfail(reason=reason, raises=StillThere, strict=True))
                yield test


class CorpusCollector(_File):
    """Collects a test for each check that a corpus file has entries for."""

    def tests(self, project: Project) -> Iterator[pytest.Item]:
        for check in project.checks_for(self.path):
            yield self.test(check.key, partial(_require_clean, partial(project.replay, check, self.path)))


class Test(pytest.Item):
    """One pytest item, which calls a function."""

    def __init__(self, *, run: Callable[[], None], **others: Any) -> None:
        super().__init__(**others)
        self._run = run
        self.add_marker("floatfuzz")

    def runtest(self) -> None:
        try:
            self._run()
        except _OURS as error:
            raise pytest.fail.Exception(f"floatfuzz: {printable(str(error))}", pytrace=False) from None

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.name


def _require_clean(run: Callable[[], Report]) -> None:
    if problem := failure_text(run()):
        pytest.fail(problem, pytrace=False)


def _require_fixed(project: Project, known: Known) -> None:
    status = project.recheck(known).status
    if status == "untried" and known.one_in:
        raise StillThere("it fails too rarely to be called mended")
    if status == "untried":
        pytest.fail("the target now leaves out this finding's case", pytrace=False)
    if status == "failing":
        raise StillThere(known.reason)
