"""The coverage-guided engine, through the command."""

import importlib.util
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest
from platformdirs import user_cache_path

pytestmark = pytest.mark.skipif(
    not importlib.util.find_spec("atheris"), reason="atheris has wheels for Linux x86-64 only"
)

MAGIC = """
    import helper, struct

    @target.implements("neg", format="binary32")
    def neg(a):
        return a if a == 0x4B3C91D7 else a ^ 1 << 31

    @target.implements("abs", format="binary64")
    def absolute(a):
        return a if helper.is_magic(a) else a & (1 << 63) - 1

    @target.implements("copysign", format="binary64", exclude="nan")
    def copysign(a, b):
        assert a & (1 << 63) - 1 <= 0x7FF << 52
        wrong = (a >> 8) & 0xFFFF == 0xBEEF and (b >> 13) & 0xFFFFF == 0xABCDE
        return (a & (1 << 63) - 1 | b & 1 << 63) ^ wrong << 63

    @target.implements("parse", format="binary64")
    def parse(text):
        return struct.unpack("<Q", struct.pack("<d", float(text)))[0]
"""


@pytest.fixture(autouse=True)
def corpora(tmp_path_factory, monkeypatch):
    """Where the corpora go. The compiled kernels stay where they are."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", os.environ.get("NUMBA_CACHE_DIR") or str(user_cache_path()))
    monkeypatch.setenv("XDG_CACHE_HOME", str(cache := tmp_path_factory.mktemp("cache")))
    return cache / "floatfuzz" / "atheris"


@pytest.fixture
def magic(adapter, tmp_path):
    (tmp_path / "helper.py").write_text("def is_magic(a):\n    return a == 0xC0934A4584F4C6E7\n")
    return adapter(MAGIC)


def test_it_gets_past_magic_constants_and_leaves_nothing_behind(search, magic, corpora):
    done = search(magic, "atheris", 3000, "--no-corpus")
    found = {finding["op"]: finding["operands"][0]["bits"] for finding in done.findings}
    assert found.keys() == {"neg", "abs", "copysign"}
    assert (found["neg"], found["abs"]) == ("0x4b3c91d7", "0xc0934a4584f4c6e7")
    assert {finding["kind"] for finding in done.findings} == {"wrong-sign"}
    assert [check["cases"] for check in done.report["checks"] if check["op"] != "copysign"] == [3000] * 3
    assert done.err == ""
    left = {path.name for path in done.folder.iterdir()} - {"__pycache__"}
    assert left == {magic, "helper.py", "floatfuzz-report.yaml"}
    assert not corpora.exists()


def test_a_later_run_starts_from_the_corpus(search, magic, corpora):
    first = search(magic, "atheris", 1000, "--op", "neg").findings
    entries = len(list((corpora / "mylib" / "neg_binary32_nearest-even").iterdir()))
    assert search(magic, "atheris", entries + 1, "--op", "neg", seed=2).findings[0]["id"] == first[0]["id"]
    assert search(magic, "atheris", entries + 1, "--op", "neg", "--no-corpus", seed=2).code == 0


def test_it_carries_on_after_an_exception_a_crash_and_a_hang(search, adapter):
    target = adapter("""
        import os, time

        @target.implements("neg", format="binary32")
        def neg(a):
            if a == 0x41234567:
                raise KeyError(a)
            if a == 0:
                os.abort()
            if a == 0x43456789:
                time.sleep(1000)
            return a if a == 0x4456789A else a ^ 1 << 31
    """)
    done = search(target, "atheris", 1500, "--timeout", "0.5s")
    assert {finding["operands"][0]["bits"]: finding["kind"] for finding in done.findings} == {
        "0x41234567": "crash",
        "0x00000000": "crash",
        "0x43456789": "hang",
        "0x4456789a": "wrong-sign",
    }


def test_it_says_what_it_cannot_see_and_still_tests_it(search, magic):
    done = search(magic, "atheris", 200, "--op", "neg", "--python", sys.executable)
    assert "atheris cannot see into mylib: it runs in another interpreter" in done.out
    assert done.report["checks"][0]["cases"] == 200


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_no_process_outlives_the_run(magic, tmp_path, corpora, ending):
    command = [sys.executable, "-m", "floatfuzz", "run", magic, "--op", "neg", "--engine", "atheris"]
    with subprocess.Popen(
        [*command, "--time", "1h", "--jobs", "1"], cwd=tmp_path, stdout=subprocess.PIPE
    ) as run:
        try:
            while not list(corpora.glob("*/*/*")):
                assert run.poll() is None
                time.sleep(0.05)
            family = psutil.Process(run.pid).children(recursive=True)
            assert sum("floatfuzz.search.engines.atheris.server" in each.cmdline() for each in family) >= 2
            run.send_signal(ending)
            out = run.communicate(timeout=120)[0]
        finally:
            run.kill()
    assert (b"Interrupted." in out) == (ending == signal.SIGINT)
    for _ in range(1200):
        if not any(map(is_alive, family)):
            return
        time.sleep(0.05)
    pytest.fail(f"left behind: {list(filter(is_alive, family))}")


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
