"""The calls to the targets after the search: for larger errors, simpler cases and other targets' answers."""

import contextlib
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from threading import Event

from floatfuzz.core.check import Case, Check, Dependence
from floatfuzz.core.errors import CannotTest
from floatfuzz.report import build
from floatfuzz.report.model import FindingRecord
from floatfuzz.search.executor import CaseRunner
from floatfuzz.search.layouts import RACE
from floatfuzz.search.maximize_error import is_worth_climbing
from floatfuzz.search.shards import Job
from floatfuzz.triage.findings import Finding
from floatfuzz.triage.tally import Diagnostics, Tally
from floatoracle.operations import Operand

# Only a slow target meets these limits. Its examples are then less simple than they could be.
_CHECK_SECONDS, _RUN_SECONDS = 10.0, 60.0


class PostSearch:
    """Retries, grades and shrinks cases, through a runner that is opened only when first needed."""

    def __init__(self, job: Job, open_shard_runner: Callable[[Job], CaseRunner]) -> None:
        self._job, self._open = job, open_shard_runner

    @cached_property
    def runner(self) -> CaseRunner:
        job = self._job  # the old version's checks follow the run's own
        return self._open(job._replace(checks=[*job.checks, *job.old_checks.values()], given={}))

    def close(self) -> None:
        if "runner" in vars(self):
            self.runner.close()

    def retry_old(self, check: Check, operands: Sequence[Operand], calls: int) -> Tally:
        return self.runner.retry(self._old_index(check), operands, Diagnostics(), calls)

    def old_answer(self, check: Check, operands: Sequence[Operand]) -> Case | None:
        if check.key not in self._job.old_checks:
            return None
        return self.runner.answer(self._old_index(check), operands)

    def _old_index(self, check: Check) -> int:
        return len(self._job.checks) + [*self._job.old_checks].index(check.key)

    def with_dependence(self, findings: Sequence[Finding], interrupted: Event) -> Iterator[Finding]:
        """The findings, each with what its answer depends on. Hangs are too costly to repeat."""
        indices = {check.key: index for index, check in enumerate(self._job.checks)}
        deadline = time.monotonic() + _RUN_SECONDS
        for finding in findings:
            if finding.diagnosis == RACE.cause:
                finding = finding._replace(dependence=Dependence("threads"))
            elif finding.kind != "hang" and time.monotonic() < deadline and not interrupted.is_set():
                with contextlib.suppress(CannotTest):
                    dependence = self.runner.depends_on(indices[finding.check.key], finding.case)
                    finding = finding._replace(dependence=dependence)
            yield finding

    def shrink(self, tallies: Sequence[Tally], interrupted: Event) -> None:
        deadline = time.monotonic() + _RUN_SECONDS
        for index, tally in sorted(enumerate(tallies), key=lambda pair: not pair[1].buckets):
            climbs = is_worth_climbing(self._job.checks[index], tally.errors, tally.sampled)
            if (tally.buckets or climbs) and time.monotonic() < deadline and not interrupted.is_set():
                with contextlib.suppress(CannotTest):  # a target that no longer loads keeps its examples
                    self.runner.shrink(index, tally, min(time.monotonic() + _CHECK_SECONDS, deadline))

    def add_other_answers(
        self, findings: Sequence[Finding], listed: Sequence[FindingRecord], interrupted: Event
    ) -> None:
        """Put beside each finding what the other targets with the same check answer."""
        checks = self._job.checks
        alike = defaultdict(list)
        for index, check in enumerate(checks):
            alike[check.key[1:]].append(index)
        deadline = time.monotonic() + _RUN_SECONDS
        for finding, record in zip(findings, listed, strict=True):
            for index in alike[finding.check.key[1:]]:
                if time.monotonic() > deadline or interrupted.is_set():
                    return
                other, operands = checks[index], finding.case.operands
                source = other.entry.source
                # A library may have dozens of builds of one function, and each has its own findings.
                is_sibling = (
                    source == finding.check.entry.source and self._job.sources[source].is_whole_library
                )
                if is_sibling or other.target == finding.check.target:
                    continue
                with contextlib.suppress(CannotTest):
                    if case := self.runner.answer(index, operands):
                        answer = build.answer_datum(other, case)
                        record.others = {**(record.others or {}), other.target: answer}
