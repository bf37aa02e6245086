"""What has to stay the same for work on a check to go on from a killed process or an earlier night."""

import contextlib
import hashlib
import shutil
from pathlib import Path

from floatfuzz.campaign.records.contexts import ContextRecord
from floatfuzz.core.check import Check, Key
from floatfuzz.core.code_digest import CODE_DIGEST
from floatfuzz.report.build import environment
from floatfuzz.search.plan import Plan
from floatfuzz.targets.source_files import files_of
from floatfuzz.targets.spec import TargetSpec, command_words
from floatoracle.formulas import formula_of


def fingerprints(plan: Plan) -> dict[Key, str]:
    """For each check, a digest of floatfuzz's code, the target's version and files, and the check's terms."""
    contents = [_contents(source) for source in plan.sources]
    versions = {target.name: target.version for _, target in plan.targets}
    return {
        check.key: digest(CODE_DIGEST, versions[check.target], contents[check.entry.source], terms_of(check))
        for check in plan.checks
    }


def terms_of(check: Check) -> dict[str, object]:
    """All that decides the check's cases and verdicts, as plain values. Its index is no part of it."""
    return {
        "target": check.target,
        "operation": formula.source if (formula := formula_of(check.operation)) else check.operation.name,
        "context": ContextRecord.of(check.context).model_dump(),
        "flags": check.flags,
        "exclude": sorted(check.exclude),
        "max_ulps": check.max_ulps,
        "entry": check.entry.convention,
        "faithful": check.faithful,
        "bound_assumed": check.bound_assumed,
        "domain": [[hex(span.first), hex(span.last), span.text] for span in check.domain],
        "views": check.views,
        "threads": check.threads,
        "lengths": check.lengths,
        "max_abs": check.max_abs,
    }


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


def _contents(source: TargetSpec) -> list[object]:
    """What identifies a source's code: its files' hashes. No path is in it, so that a project can move."""
    files, more = files_of(source), list[object]()
    if source.kind == "command":
        lines = [command_words(line) for line in source.command_lines]
        words = {word for program, *rest in lines for word in (shutil.which(program) or "", *rest)}
        files += [Path(word) for word in words if word[:1] == "/"]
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
