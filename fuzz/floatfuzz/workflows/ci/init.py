"""The files that `floatfuzz init` writes. It never replaces one."""

import json
from collections.abc import Iterator
from importlib.metadata import distribution
from pathlib import Path

from floatfuzz.core import storage
from floatfuzz.core.config import DEFAULT_PATH
from floatfuzz.core.errors import UsageError
from floatfuzz.workflows.baseline.file import DEFAULT_BASELINE, Baseline, write_baseline
from floatfuzz.workflows.ci.templating import rendered
from floatfuzz.workflows.corpus.folder import DEFAULT_CORPUS, create
from floatoracle.errors import unknown_name

ADAPTER = "floatfuzz_adapter.py"
_JOBS = {"github": ".github/workflows/floatfuzz.yml", "gitlab": ".gitlab-ci.yml", "none": None}
_GITLAB_INCLUDE = ".gitlab/floatfuzz.yml"


def scaffold(folder: Path, service: str | None, source: str | None) -> Iterator[str]:
    """Write the files, and yield a line for each. `source` is where the job's pip gets floatfuzz."""
    service = (service or ("gitlab" if (folder / ".gitlab-ci.yml").exists() else "github")).lower()
    if service not in _JOBS:
        raise unknown_name("CI service", service, _JOBS)
    if folder.exists() and not folder.is_dir():
        raise UsageError(f"{folder} is not a folder")
    source, job = source or _installed_from(), _JOBS[service]
    has_gitlab_job = service == "gitlab" and job and (folder / job).exists()
    if job and has_gitlab_job and "floatfuzz run" not in storage.read_text(folder / job):
        job = _GITLAB_INCLUDE
    facts = {
        "adapter": ADAPTER,
        "corpus": DEFAULT_CORPUS,
        "baseline": DEFAULT_BASELINE,
        "source": source,
        "is_package": any((folder / name).exists() for name in ("pyproject.toml", "setup.py")),
    }
    files = {DEFAULT_PATH.name: DEFAULT_PATH.name, ADAPTER: ADAPTER, DEFAULT_BASELINE: ""}
    if (folder / DEFAULT_PATH).exists():  # the other two are of use only to a config that names them
        files = {DEFAULT_PATH.name: ""}
    for name, template in (files | ({job: f"{service}.yml"} if job else {})).items():
        if (path := folder / name).exists() or path.is_symlink():
            yield f"Kept {path}, which is there already."
            continue
        storage.check_writable(path)
        if template:
            with storage.saving(path) as file:
                file.write(rendered(template, **facts))
        else:
            write_baseline(Baseline(), path)
            create(folder / DEFAULT_CORPUS)
        yield f"Wrote {path}."
    yield ""
    yield f"1. Put your library's calls into {ADAPTER}, and try `floatfuzz run`."
    yield '2. Record its checks and known faults: `floatfuzz run --update-baseline --reason "..."`.'
    yield f"3. Commit these files and {DEFAULT_CORPUS}/."
    if job == _GITLAB_INCLUDE:
        yield f"Also add `include: [{{local: {job}}}]` to .gitlab-ci.yml."
    if job and not source:
        yield "Also set the CI variable FLOATFUZZ_SOURCE to the git URL or wheel that floatfuzz comes from."


def _installed_from() -> str | None:
    """The address that pip recorded, if another machine could use it (PEP 610)."""
    origin = json.loads(distribution("floatfuzz").read_text("direct_url.json") or "{}")
    if not (url := origin.get("url", "")).startswith(("https:", "ssh:")):
        return None
    return f"{vcs['vcs']}+{url}@{vcs['commit_id']}" if (vcs := origin.get("vcs_info")) else str(url)
