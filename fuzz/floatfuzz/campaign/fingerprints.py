"""What has to stay the same for work on a check to go on from a killed process or an earlier night."""

from __future__ import annotations

import contextlib
import hashlib
import shutil
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from floatfuzz.adapters.sources import Source, command_words
from floatfuzz.campaign import plain
from floatfuzz.checks import Entry, Key
from floatfuzz.cluster.files import files_of
from floatfuzz.plan import Plan
from floatfuzz.reporting.records import environment


def fingerprints(plan: Plan) -> dict[Key, str]:
    """Of floatfuzz's release, the target's version and files, and what the check holds it to."""
    release, contents = version("floatfuzz"), [_contents(source) for source in plan.sources]
    versions = {target.name: target.version for _, target in plan.targets}
    return {
        check.key: digest(
            release,
            versions[check.target],
            contents[check.entry.source],
            plain.dumps(replace(check, exclude=frozenset(), entry=Entry(0, 0, check.entry.convention))),
            sorted(check.exclude),
        )
        for check in plan.checks
    }


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


def _contents(source: Source) -> list[object]:
    """No path is part of it, so that a project can be moved."""
    files, more = files_of(source), list[object]()
    if source.kind == "command":
        words = command_words(source.location)
        files += [Path(word) for word in (shutil.which(words[0]) or "", *words[1:]) if word[:1] == "/"]
    elif source.in_process:
        more.append(environment()["processor"])
    elif source.kind == "library" and not files:
        more.append(environment()["libc"])
    hashes = []
    for file in files:
        with contextlib.suppress(OSError, ValueError):
            if file.is_file():
                with file.open("rb") as stream:
                    hashes.append(hashlib.file_digest(stream, "sha256").hexdigest())
    return [*sorted(hashes), *more]
