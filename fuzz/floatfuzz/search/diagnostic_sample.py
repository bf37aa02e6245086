"""Putting a fixed set of cases to a target that has been seen to fail, to learn why it does."""

from __future__ import annotations

import hashlib
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from floatfuzz.core.batch import Answers, Column, select_rows
from floatfuzz.core.check import Check
from floatfuzz.core.protocol import COLUMN_WORDS, SKIPPED
from floatfuzz.generators.generator import Generator
from floatfuzz.judge.batch import Judge, JudgedBatch, Verdicts
from floatfuzz.judge.oracle import is_compiled
from floatfuzz.judge.severity import failures_of
from floatfuzz.judge.text import has_text_parser
from floatfuzz.search.reduction_sample import diagnose_reduction
from floatfuzz.search.wide_formats import slowdown
from floatfuzz.targets.runner import batch_limit
from floatfuzz.triage.bucket_key import EXPLAINED, NEAR, VALUE
from floatfuzz.triage.counterexamples import challenges
from floatfuzz.triage.diagnosis import ONLY_WHEN
from floatfuzz.triage.fault_models import ROUNDING, STICKY, TWICE, FaultModel
from floatfuzz.triage.fit_models import diagnose, is_confined
from floatfuzz.triage.quantities import (
    RESULT,
    TINY_RESULT,
    Extent,
    is_negative,
    is_within,
    measure,
    quantities_of,
)
from floatfuzz.triage.refine_buckets import find_splits, fine_buckets
from floatfuzz.triage.simulate import predicts
from floatfuzz.triage.splits import TIE, depths_of
from floatfuzz.triage.tally import Diagnostics

_SEED = -1  # no run's own
_SLOW_CASES = 4096  # where the reference has to answer
_ENOUGH_CASES, _ENOUGH_SHARE = 2048, 0.5  # a target that fails this often has soon shown how
_MOST_TEXTS, _RARE_SHARE = 16_384, 0.03  # a parser that fails more seldom than this gets so many cases
_FEW_BUILDS = 4
_KEPT_PIECES = 16
_SECONDS = 10.0  # a slower target gets fewer cases
_MOST_CHALLENGES = 3  # rounds; what is still being refuted after these is not named
_REGIONS = (TINY_RESULT, is_negative("a"), is_negative(RESULT))  # which often have rounding code of their own
_LEAST_IN_REGION, _LEAST_SHARE_OF_REGION = 24, 0.75  # misroundings, and the part that a model must give
_ONE_SIDED = 0.9  # of the misroundings, the share that has one sign
_FEW_TIES = 3  # misrounded ones of the other sign, which show that the sign does not matter
_MOST_RIVALS = 2
_SHARED: dict[tuple[Check, bytes], Diagnostics] = {}  # by a check without its target, and its answers

Asker = Callable[[Sequence[Column]], Answers]
Filter = Callable[[Sequence[Column]], Sequence[Column]]


def diagnostic_cases(check: Check, count: int) -> Sequence[Column]:
    """The first cases of the diagnostic sample."""
    return _sample(check, 0, count)


@lru_cache(_KEPT_PIECES)
def _sample(check: Check, start: int, stop: int) -> Sequence[Column]:
    """Each unexplained finding of a check needs these cases again, and some are slow to generate."""
    return Generator(check, _SEED).sample(start, stop)


def _gather_evidence(check: Check, runner: Asker, keep: Filter, judge: Judge) -> JudgedBatch:
    count = COLUMN_WORDS if is_compiled(check.operation, check.context) else _SLOW_CASES
    if check.entry.builds > _FEW_BUILDS:  # one fault would be diagnosed at full length in each
        count = _ENOUGH_CASES
    deadline = time.monotonic() + _SECONDS
    pieces: list[list[Column]] = []
    start, wrong = 0, 0
    while start < count and (not pieces or (start < count / slowdown(check) and time.monotonic() < deadline)):
        stop = min(max(2 * start, 64), start + batch_limit(check), count)
        columns = list(keep(_sample(check, start, stop)))
        if len(columns[0]):
            answers = runner(columns)
            pieces.append(select_rows([*columns, answers.results, answers.marks], answers.marks < SKIPPED))
            if stop <= _ENOUGH_CASES:
                wrong += sum(map(len, judge(columns, answers).wrong.values()))
        start = stop
        if start == _ENOUGH_CASES and wrong > _ENOUGH_SHARE * start:
            break
        is_rare = start == _ENOUGH_CASES < count and wrong < _RARE_SHARE * start
        if is_rare and has_text_parser(check.operation, check.context):
            count = _MOST_TEXTS
    *columns, results, marks = (np.concatenate(parts) for parts in zip(*pieces, strict=True))
    # Any bin of the evidence should be a fair sample of it.
    order = np.random.default_rng(0).permutation(len(marks))
    return judge.review(select_rows(columns, order), Answers(results[order], marks[order], {}))


def upheld(evidence: JudgedBatch, runner: Asker, keep: Filter, judge: Judge) -> list[FaultModel]:
    """The diagnosis, made afresh whenever the target gets a case right that it says must be wrong."""
    for _ in range(_MOST_CHALLENGES):
        fault_models, known = diagnose(evidence), len(evidence.answers.marks)
        for challenge in challenges(evidence, fault_models):
            columns = keep(select_rows(challenge, slice(batch_limit(evidence.check))))
            if len(columns[0]):
                evidence = _with_right_answers(evidence, columns, runner(columns), judge)
        if len(evidence.answers.marks) == known:
            return fault_models
    return [model for model in diagnose(evidence) if model in fault_models]


def _with_right_answers(
    evidence: JudgedBatch, columns: Sequence[Column], answers: Answers, judge: Judge
) -> JudgedBatch:
    """The evidence with those of these answers that are right. They go in front, to be weighed first."""
    right = answers.marks < SKIPPED
    for indices in judge(columns, answers).wrong.values():
        right[indices] = False
    pairs = zip(
        select_rows([*columns, answers.results, answers.marks], right),
        [*evidence.columns, evidence.answers.results, evidence.answers.marks],
        strict=True,
    )
    *joined, results, marks = (np.concatenate(pair) for pair in pairs)
    check, answers = evidence.check, Answers(results, marks, {})
    moved = {symptom: indices + int(right.sum()) for symptom, indices in evidence.verdicts.wrong.items()}
    return JudgedBatch(
        check, joined, answers, Verdicts(moved, {}), failures_of(check, joined, answers, moved)
    )


def within(check: Check, keep: Filter, extent: Extent, columns: Sequence[Column]) -> Sequence[Column]:
    """Those of the cases that `keep` leaves, and that lie in the extent."""
    columns = keep(columns)
    if not (extent and len(columns[0])):
        return columns
    return select_rows(columns, is_within(quantities_of(check, columns), extent))


def _regional_models(
    evidence: JudgedBatch, known: Sequence[FaultModel], runner: Asker, keep: Filter, judge: Judge
) -> list[FaultModel]:
    """A way of rounding that the target follows only in the region where most other misroundings lie."""
    check, buckets = evidence.check, list(fine_buckets(evidence, known, ()))
    near = [indices for key, indices in buckets if (key.family, key.size) == (VALUE, NEAR)]
    if check.max_ulps is not None or sum(map(len, near)) < _LEAST_IN_REGION or not evidence.failures:
        return []
    failures = evidence.failures.at(np.concatenate(near))
    of_failures = measure(check, failures.columns, failures.expected, failures.status)
    for region in (name for name in _REGIONS if name in of_failures):
        misrounded = failures.indices[of_failures[region] == 1]
        if len(misrounded) < max(_LEAST_IN_REGION, len(failures.indices) / 2):
            continue
        is_inside = quantities_of(check, evidence.columns)[region] == 1
        outside = np.flatnonzero(~is_inside)
        for key, indices in buckets:
            is_inside[indices] &= key.family != EXPLAINED
        # A rounding that depends on the sign looks like one rounding on each side, and like another overall.
        is_one_sided = region == TINY_RESULT or len(misrounded) >= _ONE_SIDED * len(failures.indices)
        if is_one_sided and region != TINY_RESULT:  # another fault may account for most ties of one sign
            others = select_rows(failures.columns, of_failures[region] != 1)
            is_one_sided = int(np.count_nonzero(depths_of(check, others) == TIE)) < _FEW_TIES
        families = (TWICE, STICKY, ROUNDING) if is_one_sided else (TWICE, STICKY)
        rows = np.flatnonzero(is_inside)
        inside = judge.review(select_rows(evidence.columns, rows), evidence.answers.take(rows))
        for model in upheld(inside, runner, partial(within, check, keep, {region: (1, 1)}), judge):
            if model.family not in families or is_vague(model):
                continue
            share = predicts(evidence, model, misrounded, np.zeros(len(misrounded), bool)).mean()
            if share >= _LEAST_SHARE_OF_REGION and is_confined(evidence, model, outside):
                return [model._replace(diagnosis=model.diagnosis + ONLY_WHEN + region, region=region)]
    return []


def is_vague(model: FaultModel) -> bool:
    """Whether so many models fit alike that their region is too narrow to tell a cause."""
    return model.diagnosis.count(", or ") >= _MOST_RIVALS


def diagnose_target(check: Check, runner: Asker, keep: Filter) -> Diagnostics:
    """The check's diagnostics. A library's builds of one function share them, if they answer alike."""
    if check.operation.reduces:
        return diagnose_reduction(check, runner, keep)
    if check.entry.builds <= _FEW_BUILDS or check.operation.is_text:
        return _diagnose(check, runner, keep)
    answers = runner(keep(diagnostic_cases(check, min(_ENOUGH_CASES, batch_limit(check)))))
    digest = hashlib.sha256(answers.results.tobytes() + answers.marks.tobytes()).digest()
    key = replace(check, target="", entry=check.entry._replace(index_=0)), digest
    if key not in _SHARED:
        _SHARED[key] = _diagnose(check, runner, keep)
    return _SHARED[key]


def _diagnose(check: Check, runner: Asker, keep: Filter) -> Diagnostics:
    evidence = _gather_evidence(check, runner, keep, judge := Judge(check))
    fault_models = upheld(evidence, runner, keep, judge)
    fault_models += _regional_models(evidence, fault_models, runner, keep, judge)
    splits = tuple(find_splits(evidence, fault_models))
    counts = [(key, len(indices)) for key, indices in fine_buckets(evidence, fault_models, splits)]
    return Diagnostics(len(evidence.answers.marks), tuple(counts), tuple(fault_models), splits)
