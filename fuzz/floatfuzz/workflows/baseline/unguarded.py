"""Matching a finding with an entry that no guard decides: an inconsistency, or an entry of version 1.

Version 1 kept an *extent*: how many cases of the diagnostic sample fail. That sample is the same in every
run, so if more of it fails now, cases that were right have gone wrong.
"""

import hashlib

from floatfuzz.core.batch import to_operands
from floatfuzz.core.check import Check
from floatfuzz.report.model import FindingRecord
from floatfuzz.triage.findings import id_of, version_1_causes
from floatfuzz.triage.tally import Tally
from floatfuzz.workflows.baseline.file import Extent, Known
from floatfuzz.workflows.recheck import Rechecked

_SLACK, _FEW = 1.25, 3  # a fault may differ a little between processors, or between builds
_SAMPLED = 1024


def objection(known: Known, now: Rechecked, finding: FindingRecord, check: Check, tally: Tally) -> str | None:
    """Why the entry does not cover the finding that its id or its case points to, if it does not."""
    if now.status != "failing":
        fate = "is right now" if now.status == "mended" else "could not be tried"
        return f"the baseline has this id, but the case that it keeps {fate}"
    if not now.accounts:
        return f"the case of the baseline's {known.id} fails too, but this is another fault"
    is_comparable = (
        known.extent and (known.id == finding.id or finding.id in now.offshoots) and not finding.witness
    )
    extent = _extent_of(known.id, check, tally) if is_comparable else None
    if known.extent and extent and _has_spread(known.extent, extent):
        return (
            f"the baseline has this finding, but it has spread: {extent.wrong:,} of {extent.of:,} fixed"
            f" cases fail, where {known.extent.wrong:,} of {known.extent.of:,} did"
        )
    return None


def _extent_of(identity: str, check: Check, tally: Tally) -> Extent | None:
    if not (diagnostics := tally.diagnostics) or not diagnostics.cases:
        return None
    from floatfuzz.generators.generator import Generator  # loads Numba, as the finding has done already

    causes = version_1_causes(tally)
    wrong = sum(count for key, count in diagnostics.counts if id_of(check, causes[key]) == identity)
    drawn = [to_operands(column) for column in Generator(check, 0).sample(0, _SAMPLED)]
    profile = check.context.profile
    rules = (check.flags, check.max_ulps, check.faithful, check.domain, sorted(check.exclude), profile)
    operands = [[hex(x) if isinstance(x, int) else x for x in column] for column in drawn]
    sample = hashlib.sha256(f"{operands}{rules}".encode())
    return Extent(wrong=wrong, of=diagnostics.cases, sample=sample.hexdigest()[:8])


def _has_spread(then: Extent, now: Extent) -> bool:
    """Whether clearly more of the same sample fails. It is cut short for a slow or mostly wrong target."""
    if then.sample != now.sample or now.of > _SLACK * then.of:
        return False
    return now.wrong > _SLACK * then.wrong + _FEW or now.wrong / now.of > max(0.4, 2 * then.wrong / then.of)
