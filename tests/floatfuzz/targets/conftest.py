"""Reaching a target from the test's own process, which spares the start-up of a whole run."""

import contextlib
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from floatfuzz.core.batch import to_column, to_operands
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.search.plan import make_plan
from floatfuzz.targets.connection import open_host
from floatfuzz.targets.runner import TargetRunner


class Reached:
    """One check of a plan. Called with a list for each operand, it gives the results."""

    def __init__(self, check, host, limits):
        self.check, self.host, self.runner = check, host, TargetRunner(check, host, limits)

    def __call__(self, *operands):
        formats = self.check.operand_formats
        answers = self.runner([to_column(*pair) for pair in zip(formats, operands, strict=True)])
        self.errors, self.marks = answers.errors, answers.marks.tolist()
        results = zip(to_operands(answers.results), self.marks, strict=True)
        return [None if mark >= SKIPPED else result for result, mark in results]


@pytest.fixture
def plan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *targets, **options: make_plan(RunOptions(targets=list(targets), **options), Definitions())


@pytest.fixture
def reach(plan):
    """Gives one `Reached`, or a list if there are several checks. They share a host, as in a worker."""
    with contextlib.ExitStack() as stack:

        def reached(*targets, **options):
            made = plan(*targets, **options)
            host = stack.enter_context(contextlib.closing(open_host(made.sources[0], made.limits)))
            every = [Reached(check, host, made.limits) for check in made.checks]
            return every if every[1:] else every[0]

        yield reached


@pytest.fixture(scope="session")
def build(tmp_path_factory):
    """Compiles a C or C++ file, once, into a program or a library. Gives the path."""
    folder = tmp_path_factory.mktemp("built")

    def built(source, *flags, library=True):
        source = Path(__file__).parent / source
        compiler = "c++" if source.suffix == ".cpp" else "cc"
        if not shutil.which(compiler):
            pytest.skip(f"there is no {compiler}")
        output = folder / (f"lib{source.stem}.so" if library else source.stem)
        if not output.exists():
            kind = ["-shared", "-fPIC"] * library
            subprocess.run([compiler, "-O2", *kind, *flags, source, "-o", output, "-lm"], check=True)
        return output

    return built


@pytest.fixture(scope="session")
def old_python(tmp_path_factory):
    """A virtual environment of Python 3.8 with nothing installed."""
    for python in [shutil.which("python3.8"), *Path.home().glob(".pyenv/versions/3.8*/bin/python")]:
        folder = tmp_path_factory.mktemp("old")
        command = [python, "-m", "venv", "--without-pip", folder]
        if python and not subprocess.run(command, capture_output=True).returncode:
            return folder
    pytest.skip(f"there is no Python 3.8 beside {sys.version.split()[0]}")
