"""Running `vectors` and `verify` inside the test's own process, which saves a second on each call."""

import io
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
import yaml

from floatfuzz.cli.main import main


class Done(NamedTuple):
    code: int
    out: str
    err: str


class Verdict(NamedTuple):
    code: int
    out: str
    err: str
    report: dict

    @property
    def cases(self):
        return sum(check["cases"] for check in self.report["checks"])

    @property
    def found(self):
        return sorted((finding["line"], finding["kind"]) for finding in self.report["findings"])

    def skipped(self, word):
        return sum(each["count"] for each in self.report["skipped"] if word in each["reason"])


@pytest.fixture
def command(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "argv", ["floatfuzz", *map(str, arguments)])
        given = io.BytesIO(stdin.encode() if isinstance(stdin, str) else stdin)
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(given))
        with pytest.raises(SystemExit) as ended:
            main()
        done = Done(ended.value.code, *capfd.readouterr())
        assert "Traceback" not in done.err, done.err
        return done

    return run


@pytest.fixture
def vectors(command):
    """The lines that a successful `vectors` writes."""

    def run(arguments):
        done = command("vectors", *arguments.split())
        assert (done.code, done.err) == (0, "")
        return done.out.splitlines()

    return run


@pytest.fixture
def verify(command):
    def run(*arguments, stdin=b""):
        report = Path("report.yaml")
        report.unlink(missing_ok=True)
        done = command("verify", *arguments, "--report", report, stdin=stdin)
        return Verdict(*done, yaml.load(report.read_text(), yaml.CSafeLoader) if report.exists() else {})

    return run
