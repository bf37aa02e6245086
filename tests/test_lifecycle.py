"""A library's life with floatfuzz as its CI job, from an installed wheel."""

import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
import yaml

from support import FLUSHES, ROOT, faulty_adder

HEAD = 'from floatfuzz import Target\ntarget = Target("mylib")\n'
# Too narrow for a search of a few cases, and beside a second fault in the same check.
NAN_FOR_INFINITIES = "r[(a == 0x7F800000) & (b == 0x7F800000)] = 0x7FC00000"


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    """The folder of programs in an environment that has the wheel, and borrows only its dependencies."""
    folder = tmp_path_factory.mktemp("installed")
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, check=True
    )
    venv.create(folder / "env")
    install = ["install", "-q", "--no-deps", "--no-index", "--no-compile", *folder.glob("*.whl")]
    subprocess.run([sys.executable, "-m", "pip", "--python", folder / "env/bin/python", *install], check=True)
    (packages,) = folder.glob("env/lib/*/site-packages")
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return folder / "env/bin"


def test_from_init_to_a_bug_that_comes_back(programs, tmp_path):
    def run(program, *words, code=0):
        done = subprocess.run(
            [programs / program, *map(str, words)], cwd=tmp_path, capture_output=True, text=True
        )
        assert done.returncode == code, done.stdout + done.stderr
        return done.stdout

    def job(*words, code=0):
        out = run("floatfuzz", "run", "--cases", 20_000, "--seed", 1, "--jobs", 1, *words, code=code)
        report = yaml.safe_load((tmp_path / "floatfuzz-report.yaml").read_text())
        return out, [each["id"] for each in report["findings"] if "known" not in each], report

    def release(*faults):
        (tmp_path / "floatfuzz_adapter.py").write_text(HEAD + faulty_adder(*faults))

    def under_pytest(*words, code):
        return run("python", "-m", "pytest", "-rA", "-p", "no:cacheprovider", *words, code=code)

    assert programs.parent in Path(run("python", "-c", "import floatfuzz; print(floatfuzz.__file__)")).parents
    run("floatfuzz", "init")
    assert len(job("--cases", 300)[2]["checks"]) == 4

    release(FLUSHES)
    _, (first,), report = job(code=1)
    assert report["checks"][0]["corpus"] > 0  # the shipped one
    job("--update-baseline", "--reason", "no subnormals yet")
    assert "1 known" in job("--seed", 2)[0]

    config = tmp_path / "floatfuzz.yaml"
    config.write_text(config.read_text().replace("time: 20s", "cases: 20000"))
    out = under_pytest("-n", "2", code=0)
    assert "PASSED floatfuzz.yaml::mylib-add-binary32-nearest-even" in out
    assert "PASSED floatfuzz-corpus/add-binary32.yaml::mylib-add-binary32-nearest-even" in out
    assert f"XFAIL floatfuzz.yaml::mylib-add-binary32-nearest-even-known-{first} - no subnormals yet" in out

    release(FLUSHES, NAN_FOR_INFINITIES)
    _, (second,), _ = job(code=1)
    assert second != first

    release(NAN_FOR_INFINITIES)
    out = under_pytest(code=1)
    assert "XPASS(strict)" in out
    assert "3 failed" in out
    release()
    out, _, report = job()
    assert [each["id"] for each in report["mended"]] == [first]
    assert f"{first}  mended" in out
    job("--prune-baseline")

    release(FLUSHES)
    assert job("--cases", 1, "--no-corpus")[1] == []
    assert job("--cases", 1, code=1)[1] == [first]
    run("floatfuzz", "replay", "floatfuzz-corpus", code=1)


def test_an_unrelated_pytest_run_loads_next_to_nothing(programs, tmp_path):
    (tmp_path / "data.yaml").write_text("x: 1")
    (tmp_path / "test_other.py").write_text(
        "import atexit, sys\n"
        "atexit.register(lambda: print('Hypothesis loaded:', 'hypothesis' in sys.modules))\n"
        "def test_it():\n"
        "    assert 'floatfuzz.testing.plugin' in sys.modules\n"
        "    assert not {'numpy', 'numba', 'pydantic', 'yaml', 'floatfuzz.core.config'} & set(sys.modules)\n"
    )
    done = subprocess.run([programs / "python", "-m", "pytest"], cwd=tmp_path, capture_output=True, text=True)
    assert "1 passed" in done.stdout, done.stdout
    assert done.stdout.endswith("Hypothesis loaded: False\n")
