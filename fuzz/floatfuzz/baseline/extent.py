"""Noticing a second fault that looks like a known one, and so has joined its finding.

The survey of a failing check puts the same cases to the target in every run. If more of them fail than when
the finding was baselined, cases that were right have gone wrong.
"""

from __future__ import annotations

import hashlib

from floatfuzz.baseline.file import Extent
from floatfuzz.checks import Check
from floatfuzz.columns import to_operands
from floatfuzz.search.tally import Tally
from floatfuzz.triage.causes import settled_causes
from floatfuzz.triage.findings import id_of

_SLACK, _FEW = 1.25, 3  # a fault may differ a little between processors, or between builds
_SAMPLED = 1024


def extent_of(identity: str, check: Check, tally: Tally) -> Extent | None:
    if not (survey := tally.survey) or not survey.cases:
        return None
    from floatfuzz.generators.mix import Generator  # loads Numba, as the finding has done already

    found = {trouble: group.count_ for trouble, group in tally.troubles.items()}
    causes = settled_causes(dict(survey.counts), survey.cases, found, tally.cases)
    wrong = sum(count for trouble, count in survey.counts if id_of(check, causes[trouble]) == identity)
    drawn = [to_operands(column) for column in Generator(check, 0).sample(0, _SAMPLED)]
    rules = (
        check.flags,
        check.max_ulps,
        check.faithful,
        check.domain,
        sorted(check.exclude),
        check.context.profile,
    )
    sample = hashlib.sha256(
        f"{[[hex(x) if isinstance(x, int) else x for x in each] for each in drawn]}{rules}".encode()
    )
    return Extent(wrong=wrong, of=survey.cases, sample=sample.hexdigest()[:8])


def has_spread(then: Extent | None, now: Extent | None) -> bool:
    """A survey is cut short for a slow target, and for one that fails on most cases."""
    if not then or not now or then.sample != now.sample or now.of > _SLACK * then.of:
        return False
    return now.wrong > _SLACK * then.wrong + _FEW or now.wrong / now.of > max(0.4, 2 * then.wrong / then.of)
