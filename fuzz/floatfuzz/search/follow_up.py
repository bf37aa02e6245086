"""Going back to the targets after the search: for larger errors, simpler cases, and the others' answers."""

from __future__ import annotations

import contextlib
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from threading import Event

from floatfuzz.accuracy.climb import is_worth_climbing
from floatfuzz.errors import CannotTest
from floatfuzz.reporting import records
from floatfuzz.reporting.model import FindingRecord
from floatfuzz.search.shards import Job
from floatfuzz.search.tally import Survey, Tally
from floatfuzz.search.workers import Helper
from floatfuzz.triage.findings import Finding
from floatoracle.operations import Operand

# Only a slow target meets these limits. Its examples are then less simple than they could be.
_CHECK_SECONDS, _RUN_SECONDS = 10.0, 60.0


class FollowUp:
    def __init__(self, job: Job, open_bench: Callable[[Job], Helper]) -> None:
        self._job, self._open = job, open_bench

    @cached_property
    def _bench(self) -> Helper:
        return self._open(self._job)

    def close(self) -> None:
        if "_bench" in vars(self):
            self._bench.close()

    def retry(self, index: int, operands: Sequence[Operand], survey: Survey | None) -> Tally:
        return self._bench.retry(index, operands, survey)

    def shrink(self, tallies: Sequence[Tally], interrupted: Event) -> None:
        deadline = time.monotonic() + _RUN_SECONDS
        for index, tally in sorted(enumerate(tallies), key=lambda pair: not pair[1].troubles):
            climbs = is_worth_climbing(self._job.checks[index], tally.errors, tally.sampled)
            if (tally.troubles or climbs) and time.monotonic() < deadline and not interrupted.is_set():
                with contextlib.suppress(
                    CannotTest
                ):  # a target that no longer loads keeps the examples it has
                    self._bench.shrink(index, tally, min(time.monotonic() + _CHECK_SECONDS, deadline))

    def ask_the_others(
        self, findings: Sequence[Finding], listed: Sequence[FindingRecord], interrupted: Event
    ) -> None:
        """Put beside each finding what the other targets with the same check answer."""
        checks, alike = self._job.checks, defaultdict(list)
        for index, check in enumerate(checks):
            alike[check.key[1:]].append(index)
        deadline = time.monotonic() + _RUN_SECONDS
        for finding, record in zip(findings, listed, strict=True):
            for index in alike[finding.check.key[1:]]:
                if time.monotonic() > deadline or interrupted.is_set():
                    return
                with contextlib.suppress(CannotTest):
                    other = checks[index]
                    if other.target != finding.check.target and (
                        case := self._bench.answer(index, finding.case.operands)
                    ):
                        record.others = {
                            **(record.others or {}),
                            other.target: records.answer_datum(other, case),
                        }
