"""Trying the cases of earlier findings again, to learn which of today's findings they belong to.

An id is no proof: grouping improves from release to release, and two faults can share an id. So a stored case
goes to the target again, and is bucketed as in the search.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, Protocol

from floatfuzz.core.check import Check, Key
from floatfuzz.core.errors import CannotTest
from floatfuzz.report import build
from floatfuzz.report.model import Datum, WitnessCase
from floatfuzz.triage.bucket_key import BucketKey
from floatfuzz.triage.consistency import inconsistencies_of
from floatfuzz.triage.findings import buckets_by_cause, id_of, version_1_ids
from floatfuzz.triage.merge_buckets import causes_of
from floatfuzz.triage.tally import Bucket, Tally
from floatfuzz.workflows.post_search import PostSearch
from floatoracle.operations import Operand


class EarlierFinding(Protocol):
    """A finding of a report, a baseline or a campaign."""

    id: str
    kind: str
    operands: list[Datum]
    actual: Datum
    witness: WitnessCase | None
    one_in: int | None

    @property
    def key(self) -> Key: ...

    @property
    def is_mended(self) -> bool:
        """Whether it was fixed, and is stored only to notice if it returns."""


class Rechecked(NamedTuple):
    """What became of a stored finding when its case was run again."""

    status: Literal["untried", "mended", "failing"]
    finding: str | None = None  # the id of the finding that the case falls under now
    accounts: bool = False  # that finding is the stored fault, and not a wider or another one
    actual: Datum | None = None  # what the case gets now
    unchanged: tuple[BucketKey, Bucket] | None = None  # the case's bucket, if it gets the stored answer
    offshoots: frozenset[str] = (
        frozenset()
    )  # the ids of the findings that version 1 counted as the stored one


def calls_for(one_in: int | None) -> int:
    """How many right answers show that an intermittent failure is fixed, but for a chance of e^-20."""
    return 20 * one_in if one_in else 1


class Recheck:
    """Retries stored findings. Make it before shrinking: it adds failures that the search did not meet."""

    def __init__(
        self,
        stored: Sequence[EarlierFinding],
        tallies: Sequence[tuple[Check, Tally]],
        post_search: PostSearch,
    ) -> None:
        self._tallies, self._post_search = tallies, post_search
        self._stored_ids = {finding.id for finding in stored if not finding.is_mended}
        self._indices = {check.key: index for index, (check, _) in enumerate(tallies)}
        self.cases: dict[Key, list[tuple[Operand, ...]]] = {}  # those that were tried, and cost no process
        self._retried = [(finding, self._retry(finding)) for finding in stored]

    def __iter__(self) -> Iterator[Rechecked]:
        for stored, retried in self._retried:
            yield self._outcome(stored, retried) if retried else Rechecked("untried")

    def _retry(self, stored: EarlierFinding) -> list[tuple[Check, Tally]]:
        """The case and its witness, if both can be tried."""
        retried = []
        for case in (stored, stored.witness) if stored.witness else (stored,):
            if case.key not in self._indices:
                return []
            index = self._indices[case.key]
            check, whole = self._tallies[index]
            if not whole.cases or (stored.kind == "wrong-flags" and not check.flags):
                return []
            operands, calls = build.recorded_operands(check, case.operands), calls_for(stored.one_in)
            try:
                alone = self._post_search.runner.retry(index, operands, whole.diagnostics, calls)
            except CannotTest:  # the target no longer loads, or the cluster is gone
                return []
            if not alone.cases:
                return []
            if not alone.lost_seconds:
                self.cases.setdefault(case.key, []).append(tuple(operands))
            whole.add_uncounted(alone)
            whole.evidence = alone.evidence | whole.evidence
            retried.append((check, alone))
        return retried

    def _outcome(self, stored: EarlierFinding, retried: list[tuple[Check, Tally]]) -> Rechecked:
        if conflict := next(inconsistencies_of(retried), None):
            return Rechecked("failing", conflict.id, True)
        check, alone = retried[0]
        if not alone.buckets:
            is_only_unjudged = check.max_ulps == math.inf and alone.errors and alone.errors.misrounded
            return Rechecked("untried" if is_only_unjudged else "mended")
        bucket_key, bucket = next(iter(alone.buckets.items()))
        whole = self._tallies[self._indices[check.key]][1]
        causes = buckets_by_cause(whole)
        cause, parts = next((cause, parts) for cause, parts in causes.items() if bucket_key in parts)
        # A fault at an edge is grouped under a wider one in ordinary cases, which its case does not excuse.
        typical = bucket_key == parts[0] or causes_of({bucket_key: 1}, 1 << 20)[bucket_key] == cause
        actual = build.answer_datum(check, bucket.example)
        alike, identity = _same_answer(actual, stored.actual), id_of(check, cause)
        former = version_1_ids(check, whole)
        accounts = stored.id in (identity, *former[identity]) or (typical and alike)
        offshoots = frozenset(found for found, ids in former.items() if stored.id in ids <= self._stored_ids)
        unchanged = (bucket_key, bucket) if alike else None
        return Rechecked("failing", identity, accounts, actual, unchanged, offshoots)


def _same_answer(now: Datum, then: Datum) -> bool:
    """Whether two answers agree, apart from an error's details, such as a line number."""
    if now.error or then.error:
        return (now.error or "").partition(":")[0] == (then.error or "").partition(":")[0]
    same_flags = now.flags is None or then.flags is None or set(now.flags) == set(then.flags)
    return same_flags and now.content == then.content
