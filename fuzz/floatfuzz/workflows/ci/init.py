"""The files that `floatfuzz init` writes. It never replaces one."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from floatfuzz.core import storage
from floatfuzz.core.config import DEFAULT_PATH
from floatfuzz.core.errors import UsageError
from floatfuzz.workflows.baseline.file import DEFAULT_BASELINE, Baseline, write_baseline
from floatfuzz.workflows.ci import project
from floatfuzz.workflows.ci.install_source import InstallSource, installed_from
from floatfuzz.workflows.ci.project import ADAPTER, GITLAB_PIPELINE
from floatfuzz.workflows.ci.templating import rendered
from floatfuzz.workflows.corpus.folder import DEFAULT_CORPUS, create
from floatoracle.errors import unknown_name

_JOBS = {"github": ".github/workflows/floatfuzz.yml", "gitlab": GITLAB_PIPELINE, "none": None}
_GITLAB_INCLUDE = ".gitlab/floatfuzz.yml"
_IGNORED = ("floatfuzz-report.*", "floatfuzz-junit.xml", "__pycache__/")  # what a run leaves behind


def scaffold(
    folder: Path,
    service: str | None,
    source: str | None,
    library: str | None = None,
    command: str | None = None,
) -> Iterator[str]:
    """Write the files, and yield a line for each. `source` is where the job's pip gets floatfuzz.

    The config tests the C `library`, or the program that `command` starts, or with neither a new adapter.
    """
    service = (service or ("gitlab" if (folder / GITLAB_PIPELINE).exists() else "github")).lower()
    if service not in _JOBS:
        raise unknown_name("CI service", service, _JOBS)
    if folder.exists() and not folder.is_dir():
        raise UsageError(f"{folder} is not a folder")
    if library is not None and command is not None:
        raise UsageError("give --library or --command; the config's `targets` can list both afterwards")
    if not all(given.strip() for given in (library, command) if given is not None):
        raise UsageError("--library takes the library's path, and --command the program's command line")
    adapter = None if library or command else project.adapter_path(folder)
    install = InstallSource(source) if source else installed_from()
    job, pipeline = _job_file(folder, service), project.gitlab_settings(folder) if service == "gitlab" else {}
    facts = {
        "adapter": adapter,
        # Without a folder in its name, a library is looked for among the system's.
        "library": library and (library if "/" in library else f"./{library}"),
        "command": command,
        "corpus": DEFAULT_CORPUS,
        "baseline": DEFAULT_BASELINE,
        "source": install.address,
        "build": project.build_command(folder, is_python=adapter is not None),
        "has_test_stage": project.has_test_stage(pipeline),
    }
    files = {DEFAULT_PATH.name: DEFAULT_PATH.name}
    if not (folder / DEFAULT_PATH).exists():  # the others are of use only to a config that names them
        files |= ({adapter: ADAPTER} if adapter else {}) | {DEFAULT_BASELINE: ""}
    is_new_job = job is not None and not (folder / job).exists()
    for name, template in (files | ({job: f"{service}.yml"} if job else {})).items():
        yield _write(folder / name, template, facts)
    yield from _ignore_outputs(folder / ".gitignore")
    yield ""
    yield f"1. {_first_step(adapter, library)}, and try `floatfuzz run`."
    yield '2. Record its checks and known faults: `floatfuzz run --update-baseline --reason "..."`.'
    yield f"3. Commit these files and {DEFAULT_CORPUS}/."
    if adapter:
        yield "A C library or a program needs no adapter: see `targets` in the config, or `init --help`."
    if job == _GITLAB_INCLUDE and pipeline and "include" in pipeline:  # a second key would replace the first
        yield f"Also add `local: {job}` to the list under `include` in {GITLAB_PIPELINE}."
    elif job == _GITLAB_INCLUDE:
        yield f"Also add `include: [{{local: {job}}}]` to {GITLAB_PIPELINE}."
    if job and is_new_job:
        yield from install.warnings(job)


def _job_file(folder: Path, service: str) -> str | None:
    """The job's file. A GitLab project with a pipeline of its own gets one to include."""
    pipeline = folder / GITLAB_PIPELINE
    if service == "gitlab" and pipeline.exists() and "floatfuzz run" not in storage.read_text(pipeline):
        return _GITLAB_INCLUDE
    return _JOBS[service]


def _write(path: Path, template: str, facts: Mapping[str, object]) -> str:
    """Write a file from its template, or with none the baseline and the corpus. Returns what was done."""
    if path.exists() or path.is_symlink():
        return f"Kept {path}, which is there already."
    storage.check_writable(path)
    if template:
        with storage.saving(path) as file:
            file.write(rendered(template, **facts))
    else:
        write_baseline(Baseline(), path)
        create(path.parent / DEFAULT_CORPUS)
    return f"Wrote {path}."


def _ignore_outputs(path: Path) -> Iterator[str]:
    """Add to the end of a `.gitignore` those of a run's outputs that it lacks."""
    try:
        before = path.read_bytes() if path.exists() else b""
        listed = {line.strip().strip(b"/") for line in before.splitlines()}
        missing = [pattern for pattern in _IGNORED if pattern.strip("/").encode() not in listed]
        if missing:
            newline = "\r\n" if b"\r\n" in before else "\n"
            lines = ["", *missing] if before and not before.endswith(b"\n") else missing
            with path.open("a", newline=newline) as file:
                file.writelines(f"{line}\n" for line in lines)
            yield f"Added {', '.join(missing)} to {path}."
    except OSError as error:
        raise UsageError(f"cannot add to {path}: {error.strerror}") from None


def _first_step(adapter: str | None, library: str | None) -> str:
    if adapter:
        return f"Put your library's calls into {adapter}"
    if library:
        return f"Build {library}"
    return f"Build the program, list its operations and formats in {DEFAULT_PATH}"
