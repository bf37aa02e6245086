"""A report as JUnit XML: a suite for each target, and a test for each check and each known finding."""

from collections import defaultdict
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from floatfuzz.core import storage
from floatfuzz.core.check import Key
from floatfuzz.report.model import FindingRecord, Report
from floatfuzz.report.summary import check_shortfall
from floatfuzz.report.terminal import cases_judged, finding_text
from floatfuzz.report.text import printable
from floatfuzz.workflows.baseline.file import words_of

_OUTCOMES = {"failures": "failure", "errors": "error", "skipped": "skipped"}


def write_junit(report: Report, path: Path) -> None:
    tests: dict[str, list[Element]] = defaultdict(list)
    new: dict[Key, list[FindingRecord]] = defaultdict(list)

    def test(key: Key, suffix: str = "", seconds: float = 0.0) -> Element:
        tests[key[0]].append(_test(key[0], words_of(key) + suffix, seconds))
        return tests[key[0]][-1]

    for finding in report.new_findings:
        new[finding.key].append(finding)
    for check in report.checks:
        element = test(check.key, seconds=check.seconds)
        if found := new[check.key]:
            message = "; ".join(
                f"{new_one.id} {new_one.kind}: {new_one.diagnosis or ''}" for new_one in found
            )
            failure = SubElement(element, "failure", type=found[0].kind, message=printable(message))
            failure.text = "\n\n".join(finding_text(new_one, report.run.definitions) for new_one in found)
        elif not check.ran:
            _add_error(element, f"it got no case. {check.given_up or ''}".strip())
        elif problem := check_shortfall(check, report):
            _add_error(element, problem)
        SubElement(element, "system-out").text = cases_judged([check])
    for finding in report.findings:
        if finding.known is not None:
            element = test(finding.key, f" (known {finding.id})")
            skipped = SubElement(element, "skipped", message=printable(finding.known))
            skipped.text = finding_text(finding, report.run.definitions)
    for mended in report.mended or ():
        test(mended.key, f" (mended {mended.id})")
    planned = {check.key for check in report.checks}
    for missing in report.missing or ():
        if missing.key not in planned:
            _add_error(test(missing.key), "it ran before, and has vanished")
    if problem := report.run.error or ("the run was interrupted" if report.run.interrupted else None):
        tests["floatfuzz"].append(_failed_run(problem))
    _write(tests, path)


def write_error(problem: str, path: Path) -> None:
    _write({"floatfuzz": [_failed_run(problem)]}, path)


def _failed_run(problem: str) -> Element:
    _add_error(element := _test("floatfuzz", "run", 0.0), problem)
    return element


def _add_error(test: Element, problem: str) -> None:
    """Mark a test as not run. Some readers show an error's `message`, and GitLab shows its text."""
    SubElement(test, "error", message=printable(problem)).text = printable(problem)


def _test(suite: str, name: str, seconds: float) -> Element:
    return Element("testcase", classname=printable(suite), name=name, time=f"{seconds:.3f}")


def _totals(tests: list[Element]) -> dict[str, str]:
    counts = {name: sum(test.find(tag) is not None for test in tests) for name, tag in _OUTCOMES.items()}
    seconds = sum(float(test.attrib["time"]) for test in tests)
    totals = {name: str(count) for name, count in counts.items()}
    return {"tests": str(len(tests)), **totals, "time": f"{seconds:.3f}"}


def _write(suites: dict[str, list[Element]], path: Path) -> None:
    all_tests = [test for tests in suites.values() for test in tests]
    root = Element("testsuites", _totals(all_tests), name="floatfuzz")
    for name, tests in suites.items():
        SubElement(root, "testsuite", _totals(tests), name=printable(name)).extend(tests)
    indent(root)
    with storage.saving(path) as file:
        file.write(f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, "unicode")}\n')
