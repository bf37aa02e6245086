"""A job as it travels to another machine, with its targets' files."""

from __future__ import annotations

import io
import os
import pickle
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from floatfuzz.core.errors import UsageError
from floatfuzz.search.engines.atheris.client import GuidedJob
from floatfuzz.search.plan import Plan
from floatfuzz.search.shards import Job
from floatfuzz.targets.loader import TargetInfo
from floatfuzz.targets.source_files import files_of, normal
from floatfuzz.targets.spec import TargetSpec

_MOST_BYTES = 64 << 20


class _Pickler(pickle.Pickler):
    """Pickles a path as its text. Python 3.13 would name a module of `pathlib` that earlier ones lack."""

    def reducer_override(self, value: object) -> Any:
        return (_path, (str(value),)) if isinstance(value, Path) else NotImplemented


def _path(text: str) -> Path:
    return Path(text)


class JobBundle(NamedTuple):
    """A job, the files of its targets, and what they declared when it was planned."""

    job: Job
    folder: Path  # the working folder
    files: dict[Path, tuple[int, bytes]]  # the mode and the content of each
    described: list[list[TargetInfo]]  # for each source, what it held where the run was planned

    @staticmethod
    def of(plan: Plan) -> JobBundle:
        paths = {path for source in plan.sources for path in files_of(source)}
        try:
            sizes = {path: path.stat().st_size for path in paths}
            if sum(sizes.values()) > _MOST_BYTES:
                raise UsageError(
                    f"the targets' files come to more than {_MOST_BYTES >> 20} MiB, too much to send to each"
                    f" worker; install the largest there, such as {max(sizes, key=sizes.__getitem__)}"
                )
            files = {path: (path.stat().st_mode & 0o700, path.read_bytes()) for path in paths}
        except OSError as error:
            raise UsageError(f"cannot read {error.filename}: {error.strerror}") from None
        described = [[target for owner, target in plan.targets if owner == spec] for spec in plan.sources]
        return JobBundle(Job(plan.sources, [], 0, (), plan.limits), Path.cwd(), files, described)

    def pickled(self) -> bytes:
        """The bundle as bytes that any supported Python can load."""
        _Pickler(buffer := io.BytesIO()).dump(self)
        return buffer.getvalue()

    def unpack(self, root: Path) -> Job:
        """Write the files under `root`, keeping their paths, and return the job, which then runs there."""

        def moved(path: Path | str) -> Path:
            return root.joinpath(*normal(self.folder / path).parts[1:])

        def arrived(source: TargetSpec) -> TargetSpec:
            is_sent = source.kind != "command" and normal(source.location) in self.files
            return replace(
                source,
                location=str(moved(source.location)) if is_sent else source.location,
                root=source.root and str(moved(source.root)),
                folder=source.folder and str(moved(source.folder)),
            )

        for path, (mode, content) in self.files.items():
            moved(path).parent.mkdir(parents=True, exist_ok=True)
            moved(path).write_bytes(content)
            moved(path).chmod(mode | 0o600)
        for folder in (".", *(source.folder for source in self.job.sources if source.folder)):
            moved(folder).mkdir(parents=True, exist_ok=True)
        os.chdir(moved("."))
        job = self.job
        job.sources[:] = map(arrived, job.sources)
        if isinstance(job, GuidedJob):
            job.corpus = root / ".atheris"
        return job
