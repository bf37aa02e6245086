"""The tests that a config and its corpus become."""

from __future__ import annotations

import secrets
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from floatfuzz.core.errors import FloatfuzzError
from floatfuzz.report.text import printable
from floatfuzz.testing.messages import ListedTest, Verdict
from floatfuzz.testing.project_process import ProjectProcess

_PROJECTS = pytest.StashKey[dict[Path, "_ProjectTests"]]()


class StillThere(Exception):
    """The only failure that a known finding is expected to have."""


def collector_for(file: Path, config: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if config not in (projects := parent.config.stash.setdefault(_PROJECTS, {})):
        projects[config] = _ProjectTests(config, parent.config)
    try:
        is_ours = file == config or projects[config].process.call("is_corpus_file", file)
    except FloatfuzzError:  # the config's own collector says so
        return None
    return ProjectFile.from_parent(parent, path=file, project=projects[config]) if is_ours else None


class _ProjectTests:
    """The tests of one config. The first that runs has all the selected ones run together."""

    def __init__(self, path: Path, config: pytest.Config) -> None:
        xdist_run = getattr(config, "workerinput", {}).get("testrunuid")
        seed = zlib.crc32((xdist_run or secrets.token_hex(8)).encode()) % 1_000_000
        self.process = ProjectProcess(path, seed)
        config.add_cleanup(self._close)
        # xdist gives each worker a temporary folder inside that of the run.
        own_folder = xdist_run and config.getoption("basetemp", None)
        self._shared_folder = Path(own_folder).parent if own_folder else None
        self._verdicts: dict[ListedTest, Verdict] = {}
        self._has_begun = False

    def verdict(self, test: Test) -> Verdict:
        if test.listed not in self._verdicts:
            tests = [test.listed]
            if not (self._has_begun or test.may_skip):  # if a time limit ends this, the rest go one by one
                self._has_begun = True
                selected = (item for item in test.session.items if isinstance(item, Test))
                tests = [other.listed for other in selected if other.project is self and not other.may_skip]
            try:
                verdicts = self.process.call("run", tests, self._shared_folder)
            except FloatfuzzError as error:
                verdicts = [Verdict(_message(error))] * len(tests)
            self._verdicts.update(zip(tests, verdicts, strict=True))
        return self._verdicts[test.listed]

    def _close(self) -> None:
        self.process.close()


class ProjectFile(pytest.File):
    """The config or a corpus file. Its errors become pytest's errors of collection."""

    def __init__(self, *, project: _ProjectTests, **others: Any) -> None:
        super().__init__(**others)
        self._project = project

    def collect(self) -> Iterator[pytest.Item]:
        try:
            tests = self._project.process.call("tests_of", self.path)
        except FloatfuzzError as error:
            raise self.CollectError(_message(error)) from None
        for listed in tests:
            yield Test.from_parent(self, name=listed.name, project=self._project, listed=listed)


class Test(pytest.Item):
    """One pytest item: a check, a known finding, or a corpus file's entries for a check."""

    def __init__(self, *, project: _ProjectTests, listed: ListedTest, **others: Any) -> None:
        super().__init__(**others)
        self.project, self.listed = project, listed
        self.add_marker("floatfuzz")
        if listed.known_reason:
            self.add_marker(pytest.mark.xfail(reason=listed.known_reason, raises=StillThere, strict=True))

    @property
    def may_skip(self) -> bool:
        return any(marker.name in ("skip", "skipif") for marker in self.iter_markers())

    def runtest(self) -> None:
        verdict = self.project.verdict(self)
        if verdict.is_expected:
            raise StillThere(verdict.problem)
        if verdict.problem:
            pytest.fail(verdict.problem, pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.name


def _message(error: FloatfuzzError) -> str:
    return f"floatfuzz: {printable(str(error))}"
