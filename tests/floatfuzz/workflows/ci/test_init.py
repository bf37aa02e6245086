"""`floatfuzz init` sets up a job, and leaves the project's build and pipeline working."""

import json
import subprocess
import sys
from importlib.metadata import PathDistribution

import pytest
import yaml

from floatfuzz.workflows.ci import install_source
from support import FLUSHES, faulty_adder

GITHUB, GITLAB = ".github/workflows/floatfuzz.yml", ".gitlab/floatfuzz.yml"
QUICK = ("--cases", 300, "--jobs", 1)


def git(folder, *words):
    command = [
        "git",
        "-c",
        "user.name=A",
        "-c",
        "user.email=a@example.org",
        "-c",
        "core.excludesFile=",
        *words,
    ]
    return subprocess.check_output(command, cwd=folder, text=True).strip()


def commit_all(folder):
    git(folder, "init", "-q")
    git(folder, "add", ".")
    git(folder, "commit", "-qm", "All")


def github_job(folder):
    return yaml.safe_load((folder / GITHUB).read_text())["jobs"]["floatfuzz"]


def github_commands(folder):
    return [step["run"] for step in github_job(folder)["steps"] if "run" in step]


@pytest.mark.parametrize(
    ("there", "job"), [(None, ".github/workflows/floatfuzz.yml"), (".gitlab-ci.yml", ".gitlab/floatfuzz.yml")]
)
def test_init_writes_a_job_and_replaces_nothing(cli, tmp_path, there, job):
    (tmp_path / "floatfuzz_adapter.py").write_text("mine")
    if there:
        (tmp_path / there).write_text("build: {script: [make]}")
    assert "Kept floatfuzz_adapter.py" in cli("init", "--source", "git+https://example.org/floatfuzz").out
    written = yaml.safe_load((tmp_path / job).read_text())
    steps = (
        written["floatfuzz"]["script"]
        if there
        else [each.get("run", "") for each in written["jobs"]["floatfuzz"]["steps"]]
    )
    assert sum(step.startswith(("pip install", "floatfuzz run")) for step in steps) == 2
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    assert "Wrote" not in cli("init").out
    assert {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()} == before
    assert before[tmp_path / "floatfuzz_adapter.py"] == b"mine"


@pytest.mark.slow
def test_a_project_of_one_module_builds_as_before(cli, tmp_path):
    (tmp_path / "pyproject.toml").write_text('[project]\nname = "halves"\nversion = "1"\n')
    (tmp_path / "halves.py").write_text("")
    assert cli("init").code == 0
    assert "pip install ." in github_commands(tmp_path)
    assert cli("run", *QUICK).code == 0
    build = [sys.executable, "-c", "import setuptools; setuptools.setup()", "build"]
    subprocess.run(build, cwd=tmp_path, check=True, capture_output=True)
    assert [path.name for path in tmp_path.glob("build/lib/**/*")] == ["halves.py"]


def test_a_pyproject_of_settings_alone_is_not_installed(cli, tmp_path):
    (tmp_path / "pyproject.toml").write_text("[tool.ruff]\nline-length = 100\n")
    cli("init")
    assert "pip install ." not in github_commands(tmp_path)


@pytest.mark.parametrize(
    ("pipeline", "stage", "advice"),
    [
        ("# nothing yet", "test", "include: [{local"),
        ("a: {script: make}", "test", "include: [{local"),
        ("stages: [build, test]\na: {script: !reference [.b, script]}", "test", "include: [{local"),
        ("spec: {inputs: {}}\n---\nstages: [compile, deploy]", ".post", "include: [{local"),
        ("include: [{local: stages.yml}]", ".post", "to the list under `include`"),
        ("stages: [test", ".post", "include: [{local"),
    ],
)
def test_the_gitlab_job_is_in_a_stage_that_the_pipeline_has(cli, tmp_path, pipeline, stage, advice):
    (tmp_path / ".gitlab-ci.yml").write_text(pipeline)
    assert advice in cli("init").out
    assert yaml.safe_load((tmp_path / GITLAB).read_text())["floatfuzz"]["stage"] == stage


@pytest.fixture
def installed(tmp_path_factory, monkeypatch):
    """Sets what pip recorded of floatfuzz's origin."""

    def record(origin):
        folder = tmp_path_factory.mktemp("dist-info")
        (folder / "direct_url.json").write_text(json.dumps(origin))
        monkeypatch.setattr(install_source, "distribution", lambda _: PathDistribution(folder))

    return record


GIT = {"vcs_info": {"vcs": "git", "commit_id": "c0ffee"}}


@pytest.mark.parametrize(
    ("origin", "source", "warning"),
    [
        ({"url": "https://example.org/f.whl", "archive_info": {}}, "https://example.org/f.whl", None),
        (
            {"url": "https://example.org/a/f", "subdirectory": "tools/f", **GIT},
            "git+https://example.org/a/f@c0ffee#subdirectory=tools/f",
            None,
        ),
        ({"url": "ssh://git@example.org:22/a/f", **GIT}, "git+https://example.org/a/f@c0ffee", "no SSH key"),
        ({"url": "file:///wheels/f.whl", "archive_info": {}}, "", "Also write"),
        ({"url": "file:///gone", "dir_info": {}}, "", "Also write"),
    ],
)
def test_the_job_holds_an_address_that_a_fork_can_use(cli, tmp_path, installed, origin, source, warning):
    installed(origin)
    last_line = cli("init").out.splitlines()[-1]
    assert github_job(tmp_path)["env"] == {"FLOATFUZZ_SOURCE": source}
    assert not any(context in (tmp_path / GITHUB).read_text() for context in ("vars.", "secrets."))
    assert warning in last_line if warning else GITHUB not in last_line


@pytest.mark.parametrize("remote", ["git@example.org:a/f.git", "https://me:token@example.org/a/f.git"])
def test_a_copy_from_a_clone_is_installed_from_its_origin(tmp_path, installed, remote):
    (clone := tmp_path / "my clone").mkdir()
    (clone / "pyproject.toml").touch()
    commit_all(clone)
    git(clone, "remote", "add", "origin", remote)
    installed({"url": clone.as_uri(), "dir_info": {}})
    assert install_source.installed_from().address == ""  # the commit has not been pushed
    git(clone, "update-ref", "refs/remotes/origin/main", "HEAD")
    commit = git(clone, "rev-parse", "HEAD")
    assert install_source.installed_from().address == f"git+https://example.org/a/f.git@{commit}"


@pytest.mark.parametrize("source", ["git+ssh://git@example.org/f", "/home/me/floatfuzz"])
def test_a_source_that_a_runner_cannot_reach_gets_a_warning(cli, source):
    assert cli("init", "--source", source).out.splitlines()[-1].startswith("A runner has")


def test_the_actions_are_majors_that_run_on_node_24(cli, tmp_path):
    first = {"checkout": 5, "setup-python": 6, "cache": 5, "upload-artifact": 6}
    cli("init")
    for step in github_job(tmp_path)["steps"]:
        if "uses" in step:
            name, major = step["uses"].removeprefix("actions/").split("@v")
            assert int(major) >= first[name]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (b"*.o", b"*.o\nfloatfuzz-report.*\nfloatfuzz-junit.xml\n__pycache__/\n"),
        (b"\xe9\r\n__pycache__\r\n", b"\xe9\r\n__pycache__\r\nfloatfuzz-report.*\r\nfloatfuzz-junit.xml\r\n"),
    ],
)
def test_a_gitignore_only_gains_lines(cli, tmp_path, before, after):
    (tmp_path / ".gitignore").write_bytes(before)
    cli("init")
    assert (tmp_path / ".gitignore").read_bytes() == after


@pytest.mark.slow
def test_a_green_run_leaves_the_tree_clean_though_it_meets_known_failures(cli, adapter, tmp_path):
    cli("init")
    adapter(faulty_adder(FLUSHES), "floatfuzz_adapter.py")
    assert cli("run", "--cases", 5000, "--jobs", 1, "--update-baseline", "--reason", "by design").code == 0
    for file in tmp_path.glob("floatfuzz-corpus/*.yaml"):  # so that a run has a case that it could add
        file.unlink()
    commit_all(tmp_path)
    done = cli(*github_commands(tmp_path)[-1].split()[1:], "--cases", 5000, "--jobs", 1)
    assert (done.code, bool(done.findings)) == (0, True)
    assert git(tmp_path, "status", "--porcelain") == ""


LIBRARY = "float sqrtf(float a) { return __builtin_sqrtf(a) * FACTOR; }"
PROGRAM = r"""
#include <stdio.h>
int main(int count, char **words) {
    union { unsigned bits; float value; } a, b;
    while (scanf("%x %x", &a.bits, &b.bits) == 2) {
        a.value = (words[1][0] == 'a' ? a.value + b.value : a.value * b.value) * FACTOR;
        printf("%08x\n", a.bits);
        fflush(stdout);
    }
}
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "code", "flags", "operations"),
    [
        (("--library", "libmine.so"), LIBRARY, "-shared -fPIC -fno-math-errno -o libmine.so", {"sqrt"}),
        (("--command", "./sim {op}"), PROGRAM, "-o sim", {"add", "mul"}),
    ],
    ids=["library", "program"],
)
def test_the_job_builds_and_tests_a_c_library_or_a_program(cli, tmp_path, options, code, flags, operations):
    (tmp_path / "mine.c").write_text(code)
    (tmp_path / "Makefile").write_text(f"FACTOR = 1\nall:\n\tcc -O2 -DFACTOR=$(FACTOR) mine.c {flags}\n")
    assert cli("init", *options).code == 0
    assert not list(tmp_path.rglob("*.py"))
    _, build, run = github_commands(tmp_path)
    for variable, status in (("", 0), ("FACTOR=2", 1)):
        subprocess.run(f"{build} {variable}", shell=True, cwd=tmp_path, check=True, capture_output=True)
        done = cli(*run.split()[1:], *QUICK)
        assert done.code == status, done.out + done.err
        assert {check["op"] for check in done.report["checks"]} == operations


def test_a_library_and_a_program_at_once_are_refused(cli, tmp_path):
    done = cli("init", "--library", "a.so", "--command", "b")
    assert (done.code, "--library or --command" in done.err, list(tmp_path.iterdir())) == (2, True, [])
