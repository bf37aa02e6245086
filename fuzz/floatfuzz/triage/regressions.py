"""Sorting a check's findings into known and new, by which of their cases got worse."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import count

from floatfuzz.core.check import Check
from floatfuzz.triage.bucket_key import BucketKey
from floatfuzz.triage.findings import Finding, buckets_by_cause, finding_id, finding_of
from floatfuzz.triage.ratchet.bases import Basis
from floatfuzz.triage.tally import Bucket, Tally, record


def worse_keys(tally: Tally, parts: Sequence[BucketKey]) -> list[tuple[Basis, BucketKey]]:
    """Where the tally has the worse cases of these buckets, the most telling first."""
    return [(basis, part) for basis in Basis for part in parts if (basis, part) in tally.worse]


def ids_of_worse(identity: str) -> Iterator[str]:
    """The ids, in turn, of the findings that show how the finding with this id has spread or got worse."""
    return (finding_id(identity, "worse", number) for number in count())


def compared_findings(
    check: Check, tally: Tally, stored: Mapping[str, tuple[BucketKey, Bucket]], taken_ids: Collection[str]
) -> Iterator[Finding]:
    """The findings of a check that was compared with a guard or an old version.

    `stored` has, by the id of today's finding, the case of an earlier one that still gets the same answer.
    Such a finding keeps that case and stays known, and what got worse in it becomes a finding of its own.
    """
    for cause, parts in buckets_by_cause(tally).items():
        buckets = {part: tally.buckets[part] for part in parts}
        whole = finding_of(check, tally, cause, buckets)
        if is_stored := whole.id in stored:
            bucket_key, alone = stored[whole.id]
            first = {bucket_key: buckets.pop(bucket_key)._replace(example=alone.example)}
            whole = finding_of(check, tally, cause, first | buckets)
        keys = [key for key in worse_keys(tally, parts) if key[0] is not Basis.UNCOMPARED]
        if not keys:
            yield whole._replace(is_known=True)
            continue
        worse, best = dict[BucketKey, Bucket](), tally.worse[keys[0]]
        for key in keys:
            record(worse, key[1], tally.worse[key])
        worse[keys[0][1]] = worse[keys[0][1]]._replace(example=best.example)
        new = finding_of(check, tally, cause, worse)._replace(note=best.note, before=best.before)
        if not is_stored:
            yield new._replace(count_=whole.count_, is_known=False)
            continue
        ids = ids_of_worse(whole.id)
        yield whole._replace(count_=max(whole.count_ - new.count_, 1), is_known=True)
        yield new._replace(id=next(unused for unused in ids if unused not in taken_ids), is_known=False)
