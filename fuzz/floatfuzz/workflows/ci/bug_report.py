"""A finding as Markdown, for the tracker of the library that has the bug."""

from collections.abc import Iterator
from pathlib import Path

from floatfuzz.report.model import FindingRecord, Report
from floatfuzz.report.terminal import finding_text, title_of
from floatfuzz.triage.bucket_key import BIASED
from floatfuzz.workflows.ci.markdown import fenced, plain
from floatfuzz.workflows.ci.reproducers import reproducer


def bug_report(finding: FindingRecord, report: Report, path: Path) -> str:
    return "\n\n".join(_parts(finding, report, path)) + "\n"


def _parts(finding: FindingRecord, report: Report, path: Path) -> Iterator[str]:
    run = report.run
    target = next((target for target in run.targets if target.name == finding.target), None)
    yield f"# {plain(title_of(finding))}: {plain(finding.kind)}"
    if finding.diagnosis:
        yield f"**Diagnosis:** {plain(finding.diagnosis)}"
    shown = finding.model_copy(update={"replay": None, "note": None, "diagnosis": None})
    yield fenced(finding_text(shown, run.definitions).partition("\n")[2])
    check = next((check for check in report.checks if check.key == finding.key), None)
    bound = f"to within {check.max_ulps:g} ulp" if check and check.max_ulps else "once"
    bound += f"; a result within {check.max_abs!r} of it is right too" if check and check.max_abs else ""
    share = f" {finding.count:,} of {check.judged:,} cases failed so." if check else ""
    if finding.kind == BIASED:
        yield "Either neighbour is right, but the nearer the exact value is to one, the more often it is due."
    elif finding.right_range:
        yield f"Any result in the range above is right.{share}"
    elif any(isinstance(operand.bits, list) for operand in finding.operands):
        yield f"The expected result is the one that floatfuzz's exact reference gives.{share}"
    else:
        yield f"The expected result is the exact one, rounded {bound}.{share}"
    if target and target.promise:
        yield f"The behaviour is promised in: {plain(target.promise)}."
    yield "## To reproduce"
    if finding.file:
        yield f"The result was recorded on line {finding.line} of {plain(Path(finding.file).name)}."
    elif finding.kind == BIASED:
        yield "Run this operation on the operands above some thousands of times, and count each result."
    elif made := reproducer(finding, report, path):
        yield made.usage
        yield fenced(made.code, made.language)
    else:
        yield "Run this operation on the operands above."
    yield "## Environment"
    seen = finding.seen_on or run
    facts = {
        finding.target: target.version if target else None,
        "processor": seen.processor,
        "C library": seen.libc,
        "Python": None if run.options.python else seen.versions.get("python"),
        "found by": f"floatfuzz {run.versions.get('floatfuzz', '')}, as finding {finding.id}",
    }
    yield "\n".join(f"- {plain(name)}: {plain(fact)}" for name, fact in facts.items() if fact)
