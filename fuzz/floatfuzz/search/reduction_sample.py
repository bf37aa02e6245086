"""Putting a fixed set of vectors to the target of a sum or a dot product, to learn how it adds."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable, Sequence

from floatfuzz.core.batch import Column
from floatfuzz.core.check import Check
from floatfuzz.generators.generator import Generator
from floatfuzz.judge.batch import Judge, JudgedBatch
from floatfuzz.triage.bucket_key import BucketKey
from floatfuzz.triage.reductions.buckets import reduction_buckets
from floatfuzz.triage.reductions.diagnose import reduction_faults
from floatfuzz.triage.reductions.measure import Accumulator, Asker
from floatfuzz.triage.tally import Diagnostics

_SEED = -1  # no run's own
_CASES, _PIECE = 2048, 256
_SECONDS = 5.0  # a slower target gets fewer cases

Filter = Callable[[Sequence[Column]], Sequence[Column]]


def answered_sample(check: Check, ask: Asker, keep: Filter, cases: int = _CASES) -> list[JudgedBatch]:
    """The sample in batches, since one long vector would make all the rows of a column as long."""
    generator, judge, deadline = Generator(check, _SEED), Judge(check), time.monotonic() + _SECONDS
    evidence, start = [], 0
    while start < cases and time.monotonic() < deadline:
        stop = generator.batch_stop(start, min(start + _PIECE, cases), _PIECE)
        columns, start = keep(generator.sample(start, stop)), stop
        if len(columns[0]):
            evidence.append(judge.review(columns, ask(columns).copied()))
    return evidence


def diagnose_reduction(check: Check, ask: Asker, keep: Filter) -> Diagnostics:
    evidence = answered_sample(check, ask, keep)
    models, counts = reduction_faults(check, evidence, Accumulator(check, ask)), Counter[BucketKey]()
    for judged in evidence:
        counts.update({key: len(indices) for key, indices in reduction_buckets(judged, models)})
    return Diagnostics(
        sum(len(judged.answers.marks) for judged in evidence), tuple(counts.items()), tuple(models)
    )
