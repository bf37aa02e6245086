"""Running the real `floatfuzz` command from a test."""

import json
import subprocess
import sys
import textwrap
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import NamedTuple

import pytest
import yaml

# The slow tier: these files and folders, and any test that starts the real command, unless it is `quick`.
SLOW = (
    "test_doc_commands.py",
    "test_lifecycle.py",
    "floatoracle/test_compile_cache.py",
    "floatoracle/test_testfloat_vectors.py",
    "floatoracle/test_vectorising.py",
    "floatfuzz/campaign/test_crashes.py",
    "floatfuzz/campaign/test_upgrades.py",
    "floatfuzz/cli/test_claims.py",
    "floatfuzz/judge/ulp/test_runs.py",
    "floatfuzz/search/dask/test_cluster.py",
    "floatfuzz/search/dask/test_other_code.py",
    "floatfuzz/search/engines/",
    "floatfuzz/search/test_fast_path.py",
    "floatfuzz/service/test_browser.py",
    "floatfuzz/service/test_serve.py",
    "floatfuzz/targets/test_examples.py",
    "floatfuzz/targets/test_isolation.py",
    "floatfuzz/triage/ratchet/test_against.py",
    "floatfuzz/triage/ratchet/test_chance.py",
    "floatfuzz/triage/ratchet/test_guards.py",
    "floatfuzz/triage/ratchet/test_nights_with_guards.py",
    "floatfuzz/workflows/baseline/",
    "floatfuzz/workflows/ci/test_outputs.py",
    "floatfuzz/workflows/vectors/test_public_files.py",
    "floatfuzz/workflows/vectors/test_writing.py",
    "floatfuzz/workflows/ci/test_bug_report.py",
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    tests = Path(__file__).parent
    for item in items:
        starts_command = "floatfuzz" in getattr(item, "fixturenames", ())
        is_listed = item.path.is_relative_to(tests) and item.path.relative_to(tests).as_posix().startswith(
            SLOW
        )
        if (starts_command or is_listed) and not item.get_closest_marker("quick"):
            item.add_marker("slow")
    # The tests in two folders are long. Last in line, they would leave a core idle.
    items.sort(key=lambda item: item.path.parent not in (tests, tests / "floatfuzz" / "targets" / "builtin"))


class Finished(NamedTuple):
    code: int
    out: str
    err: str
    folder: Path

    @property
    def report(self):
        return yaml.load((self.folder / "floatfuzz-report.yaml").read_text(), yaml.CSafeLoader)

    @property
    def findings(self):
        return self.report["findings"]


@pytest.fixture
def floatfuzz(tmp_path):
    """Runs the command in the test's own folder. No run may end in a traceback."""

    def run(*arguments, stdin=None, timeout=240):
        command = [sys.executable, "-m", "floatfuzz", *map(str, arguments)]
        done = subprocess.run(
            command, cwd=tmp_path, input=stdin, capture_output=True, text=True, timeout=timeout
        )
        assert "Traceback" not in done.stderr, done.stderr
        return Finished(done.returncode, done.stdout, done.stderr, tmp_path)

    return run


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """The same command, in this process, which spares a test with many steps the imports of each."""
    from floatfuzz.cli.main import main

    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["floatfuzz", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        out, err = capsys.readouterr()
        assert "Traceback" not in err, err
        return Finished(ended.value.code or 0, out, err, tmp_path)

    return run


@pytest.fixture(autouse=True)
def _not_under_github_actions(monkeypatch):
    for name in ("GITHUB_ACTIONS", "GITHUB_STEP_SUMMARY"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def forgets_functions():
    """Takes the functions that a test defines in this process out of the table of operations again."""
    from floatoracle.operations import OPERATIONS

    before = set(OPERATIONS)
    yield
    for name in OPERATIONS.keys() - before:
        del OPERATIONS[name]


@pytest.fixture
def adapter(tmp_path):
    """Writes an adapter file, in which `target`, `Flags`, `Skip` and `Target` are already defined."""

    def write(body, name="adapter.py"):
        head = 'from floatfuzz import Flags, Skip, Target\ntarget = Target("mylib")\n'
        (tmp_path / name).write_text(head + textwrap.dedent(body))
        return name

    return write


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.messages.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
        self.send_response(self.server.answers.pop(0) if self.server.answers else 200)
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    def log_message(self, *_):
        """Quiet."""


@pytest.fixture
def webhook_receiver(monkeypatch):
    """A server at `address` that keeps its `messages`, and answers with `answers` and then with 200."""
    monkeypatch.setattr("floatfuzz.campaign.webhook._PAUSES", (0, 0, 0))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.messages, server.answers = [], []
        server.address = f"http://127.0.0.1:{server.server_port}/s3cret"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()
