"""Testing explanations against evidence, passing cases too.

An explanation fits if the target is never right where the explanation says that it must be wrong, and is
wrong in just that way nearly every time. Of those that fit, the one that accounts for the most is taken,
and the search goes on among the mismatches that are left. A way of rounding that leaves many ordinary
misroundings unexplained is only a part of the truth, and is not named.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from floatfuzz.core.batch import Indices, select_rows
from floatfuzz.core.check import Check
from floatfuzz.core.classify import Mask, classes_of
from floatfuzz.core.protocol import NO_FLAGS
from floatfuzz.judge.batch import JudgedBatch
from floatfuzz.judge.mismatch import KIND_MASK, WRONG_FLAGS, WRONG_QUANTUM
from floatfuzz.judge.oracle import is_compiled
from floatfuzz.judge.severity import Words
from floatfuzz.triage.bucket_key import FAR, NEAR, SMALL, TWO, VALUE, BucketKey
from floatfuzz.triage.bucketing import sort_mismatches
from floatfuzz.triage.fault_models import (
    STICKY,
    TWICE,
    FaultModel,
    first_digits_model,
    models_by_precision,
    no_fault,
    plain_fault_models,
)
from floatfuzz.triage.quantities import DIGITS, measure_failures
from floatfuzz.triage.rewrites import DIGIT_COUNTS, WRAPPED_GAP
from floatfuzz.triage.simulate import Prediction, alike, predict, predicts
from floatfuzz.triage.splits import TIE, depths_of
from floatoracle.flags import ALL_FLAGS, INEXACT
from floatoracle.operations import NUMBER

_MOST_CAUSES = 3
_LEAST_SUPPORT = 3  # cases
_LEAST_AGREEMENT = 0.9  # the rest may be spoilt by a second fault
_MOST_LEFT_OVER = 0.1  # a target that is grossly wrong more often than this matches anything by accident
_THIN_SUPPORT = 30  # a way of rounding that explains fewer cases must leave no misrounding at all
_MOST_ALIKE = 0.25  # ordinary misroundings that are left, for each that a way of rounding explains
_LEAST_ALONE = 12  # cases that it explains where no other misrounding is
_DEPTH_MARGIN, _MOST_MEASURED = 2, 512  # bits of nearness to a boundary, and the cases to measure it of
_SLOW_EVIDENCE = 8192  # how many cases an explanation without kernels is tried on
_PROBES = 12
_FIRST_PIECE = 64
_MOST_LUCKY = 0.05  # a shifter that wraps may treat its sticky bit in any way, and so be right by luck
_Rung = TypeVar("_Rung")


def diagnose(evidence: JudgedBatch) -> list[FaultModel]:
    """The fault models that fit. `evidence` has cases that the target answered, in no particular order."""
    check = evidence.check
    if check.max_ulps is not None:
        return []
    fitter = _ModelFitter(evidence)
    accepted: list[FaultModel] = []
    while len(accepted) < _MOST_CAUSES and (found := fitter.best(accepted)):
        accepted.append(found)
        fitter.accept(found)
    if fitter.is_broken(accepted):
        return []
    if fitter.loses_other_numbers():  # then flushing is only where a wider fault happens to show
        accepted = [model for model in accepted if not _flushes(check, model)]
    buckets = [(key, indices) for key, indices in sort_mismatches(evidence, accepted) if key.size == NEAR]
    return [model for model in accepted if _is_whole_truth(evidence, model, buckets)]


def _is_whole_truth(
    evidence: JudgedBatch, model: FaultModel, misrounded: Sequence[tuple[BucketKey, Indices]]
) -> bool:
    """Whether a model leaves few ordinary misroundings unexplained, if it explains any.

    A target that is wrong at every tie is also wrong wherever ties-away is, and yet does not round so.
    """
    own = [indices for key, indices in misrounded if key.cause == model.diagnosis and not key.traits]
    if not own and _reads_digits(model):  # the texts of tiny numbers have the most places
        own = [indices for key, indices in misrounded if key.cause == model.diagnosis]
    others = [(key, indices) for key, indices in misrounded if key.family == VALUE]
    if not (own and others) or _wraps(model):
        return True
    explained = np.concatenate(own)
    if _reads_digits(model):  # a text with far fewer digits than any that it misreads has another fault
        assert evidence.failures
        digits = np.zeros(len(evidence.answers.marks), np.int64)
        digits[evidence.failures.indices] = measure_failures(evidence.check, evidence.failures)[DIGITS]
        least = digits[explained].min()
        others = [(key, indices[2 * digits[indices] >= least]) for key, indices in others]
        is_thin = len(explained) < _LEAST_ALONE
        if not any(len(indices) for key, indices in others if is_thin or not key.traits):
            return True
    left = np.concatenate([indices[: 0 if key.traits else None] for key, indices in others])
    is_supported = len(explained) >= _THIN_SUPPORT
    if is_supported and len(left) <= _MOST_ALIKE * len(explained):
        return True
    if not (_reads_digits(model) or model.family in (TWICE, STICKY)) or len(left) > _SLOW_EVIDENCE:
        return False
    depths, own_depths = (
        depths_of(evidence.check, select_rows(evidence.columns, rows))
        for rows in (left, explained[:_MOST_MEASURED])
    )
    depths = depths[depths != TIE]  # a tie has rules of its own
    if is_supported and len(depths) <= _MOST_ALIKE * len(explained):
        return True
    # A narrower fault can lie within the model's reach, and then it leaves the model's outer part alone.
    return len(depths) > 0 and int((own_depths < depths.min() - _DEPTH_MARGIN).sum()) >= _LEAST_ALONE


def is_confined(evidence: JudgedBatch, model: FaultModel, outside: Indices) -> bool:
    """Whether these cases, outside a region, refute the model or else never put it to the test."""
    refutes, counts, _ = _ModelFitter(evidence).compared(model, outside[:_SLOW_EVIDENCE])
    return bool(refutes.any() or not counts.any())


def _wraps(fault_model: FaultModel) -> bool:
    return fault_model.rewrite is not None and fault_model.rewrite[0] == WRAPPED_GAP


def _reads_digits(fault_model: FaultModel) -> bool:
    return fault_model.rewrite is not None and fault_model.rewrite[0] in DIGIT_COUNTS


def _flushes(check: Check, fault_model: FaultModel) -> bool:
    declared, supposed = check.context.profile, fault_model.stages[0].context.profile
    return (declared.flush_inputs, declared.flush_results) != (supposed.flush_inputs, supposed.flush_results)


class _ModelFitter:
    def __init__(self, evidence: JudgedBatch) -> None:
        self._check, self._evidence = evidence.check, evidence
        self._columns, self._answers = evidence.columns, evidence.answers
        count = len(self._answers.marks)
        self._unexplained, self._flags_only = np.zeros(count, bool), np.zeros(count, bool)
        for symptom, indices in evidence.verdicts.wrong.items():
            self._unexplained[indices] = symptom != WRONG_QUANTUM
            self._flags_only[indices] = symptom & KIND_MASK == WRONG_FLAGS
        self._weights: dict[FaultModel, tuple[int, int] | None] = {}
        self._coverage: dict[FaultModel, Mask] = {}
        self._first = np.arange(min(count, _FIRST_PIECE))  # and then each case that has refuted a model
        self._context = self._check.context
        self._baseline = predict(no_fault(self._check), self._columns)

    @cached_property
    def _lengths(self) -> Words:
        return np.array([len(text) for text in self._columns[0]])

    @cached_property
    def _knows_inexact(self) -> bool:
        """Whether the target raises inexact only where that is right."""
        marks = self._answers.marks.astype(np.int64)
        is_needless = (marks < NO_FLAGS) & (marks & ~self._baseline.status & INEXACT != 0)
        return self._check.flags and not is_needless.any()

    def best(self, accepted: Sequence[FaultModel]) -> FaultModel | None:
        if self._unexplained.sum() < _LEAST_SUPPORT:
            return None
        taken_already = {model.diagnosis for model in accepted}
        candidates = plain_fault_models(self._check, self._context)
        fitting = [
            model for model in candidates if model.diagnosis not in taken_already and self._fits(model)
        ]
        if not any(map(self._covers_all, fitting)) and self._check.operand_formats[0] is None:
            fitting += self._from_digit_counts()
        if not any(map(self._covers_all, fitting)) and not self.is_broken(accepted):
            fitting += self._from_ladders(accepted)
        scores = [int(self._covered(model).sum()) for model in fitting]
        if max(scores, default=0) < _LEAST_SUPPORT:
            return None
        first, *others = (model for model, score in zip(fitting, scores, strict=True) if score == max(scores))
        if first.family in (TWICE, STICKY):  # within these families, the first is the usual way to say it
            rivals = [model.diagnosis for model in others if model.family != first.family][:1]
        else:
            rivals = [model.diagnosis for model in others if model.family and model.family == first.family]
        return first._replace(diagnosis=", or ".join(dict.fromkeys([first.diagnosis, *rivals])))

    def accept(self, fault_model: FaultModel) -> None:
        covered = self._covered(fault_model)
        self._unexplained &= ~covered
        self._weights.clear()
        self._coverage.clear()
        operations = [stage.operation for stage in fault_model.stages]
        if operations == [self._check.operation] and not fault_model.rewrite:
            # A changed setting: any further fault comes on top of it.
            self._context, self._baseline = fault_model.stages[0].context, predict(fault_model, self._columns)

    def is_broken(self, accepted: Sequence[FaultModel]) -> bool:
        gross = sum(map(len, self._left_over(accepted, (FAR, SMALL, TWO))))
        return gross > _MOST_LEFT_OVER * len(self._unexplained)

    def loses_other_numbers(self) -> bool:
        """Whether the target gives zero for a number in cases that nothing explains."""
        if self._check.operation.result is not NUMBER:
            return False
        right = classes_of(self._check.context.to, self._baseline.results)
        given = classes_of(self._check.context.to, self._answers.results)
        return bool((self._unexplained & given.zero & ~right.zero).sum() >= _LEAST_SUPPORT)

    def _is_between_rungs(self, rung: FaultModel, lower: Sequence[FaultModel], misses: Indices) -> bool:
        """If the next rungs down account for most of what is left, the target keeps no one count of bits."""
        left = misses[~self._covered(rung, misses)[misses]]
        return any(0 < len(left) <= 2 * self._covered(model, left).sum() for model in lower)

    def _covers_all(self, fault_model: FaultModel) -> bool:
        return bool(self._covered(fault_model).sum() == self._unexplained.sum())

    def _left_over(self, accepted: Sequence[FaultModel], sizes: Sequence[int]) -> Iterator[Indices]:
        for bucket_key, indices in sort_mismatches(self._evidence, accepted):
            if bucket_key.family == VALUE and bucket_key.size in sizes:
                yield indices

    def _covered(self, fault_model: FaultModel, among: Indices | None = None) -> Mask:
        if among is None:
            if fault_model not in self._coverage:
                self._coverage[fault_model] = self._covered(fault_model, np.flatnonzero(self._unexplained))
            return self._coverage[fault_model]
        covered = np.zeros(len(self._unexplained), bool)
        covered[among] = predicts(self._evidence, fault_model, among, self._flags_only[among])
        return covered

    def _from_ladders(self, accepted: Sequence[FaultModel]) -> list[FaultModel]:
        """There are hundreds, so a few near misses sift them before any meets all the evidence."""
        groups = sorted(self._left_over(accepted, [NEAR]), key=len, reverse=True)[:_PROBES]
        if sum(map(len, groups)) < _LEAST_SUPPORT:
            return []
        probes = np.concatenate([indices[: max(_PROBES // len(groups), 3)] for indices in groups])
        fitting, settled = [], set()
        for ladder in models_by_precision(self._check, self._context):
            if not ladder or ladder[0].family in settled:
                continue
            # The true rung is the lowest that fits: those above it are wrong less often than the target.
            rungs = self._rungs_that_give(ladder, probes)
            refuted = self._first_refuted(rungs, lambda model: model)
            if refuted and self._fits(rungs[refuted - 1]):
                if self._is_between_rungs(
                    rungs[refuted - 1], rungs[refuted : refuted + 4], np.concatenate(groups)
                ):
                    continue
                fitting.append(self._with_rivals(rungs[refuted - 1], ladder))
                if self._covers_all(fitting[-1]):
                    settled.add(fitting[-1].family)
        return fitting

    def _first_refuted(self, rungs: Sequence[_Rung], model: Callable[[_Rung], FaultModel]) -> int:
        """The index of the first rung that the evidence refutes. Each is wrong wherever the one before is.

        A few cases do the bisecting, and only the rung that they leave meets all the evidence.
        """
        refuted = len(rungs)
        while refuted := bisect_left(rungs, True, hi=refuted, key=lambda rung: self._is_refuted(model(rung))):
            if self._weighed(model(rungs[refuted - 1])):
                break
            refuted -= 1
        return refuted

    def _is_refuted(self, fault_model: FaultModel) -> bool:
        return bool(self.compared(fault_model, self._first)[0].any())

    def _rungs_that_give(self, ladder: list[FaultModel], probes: Indices) -> list[FaultModel]:
        """Those that give two of these mismatches. The last has no extra digit, and so is unlike the rest."""

        def gives(model: FaultModel) -> bool:
            return bool(self._covered(model, probes).sum() >= 2)

        *longer, last = ladder
        return [*longer[bisect_left(longer, True, key=gives) :], *filter(gives, [last])]

    def _from_digit_counts(self) -> Iterator[FaultModel]:
        for counted in DIGIT_COUNTS:
            if found := self._fewest_digits(partial(first_digits_model, self._check, self._context, counted)):
                yield found
                if self._covers_all(found):
                    return

    def _fewest_digits(self, model: Callable[[int], FaultModel]) -> FaultModel | None:
        """The model with the fewest digits that the target can be reading, if that fits."""
        lengths = np.sort(self._lengths[self._unexplained & ~self._flags_only])
        counts = range(lengths[-_LEAST_SUPPORT] if len(lengths) >= _LEAST_SUPPORT else 0)
        if not (upheld := self._first_refuted(counts[:0:-1], model)):
            return None
        if not self._fits(found := model(least := counts[-upheld])):
            return None
        covered = np.flatnonzero(self._covered(found))
        most = (
            bisect_left(
                counts, True, least, key=lambda n: not self._covered(model(n), covered)[covered].all()
            )
            - 1
        )
        span = f"{least} to {most}" if most > least else str(least)
        return found._replace(diagnosis=found.diagnosis.replace(str(least), span))

    def _with_rivals(self, rung: FaultModel, ladder: list[FaultModel]) -> FaultModel:
        """Where the rungs above account for the same cases, the evidence gives only a range of precisions."""
        covered, same = np.flatnonzero(self._covered(rung)), 0
        for higher in reversed(ladder[: ladder.index(rung)]):
            if self._covered(higher, covered).sum() < len(covered):
                break
            same += 1
        if not same:
            return rung
        words = re.sub(
            r"\d+(?= (bits|digits|places))", lambda n: f"{n[0]} to {int(n[0]) + same}", rung.diagnosis
        )
        return rung._replace(diagnosis=words.replace("first to", "first to some"))

    def _fits(self, fault_model: FaultModel) -> bool:
        said, done = self._weighed(fault_model) or (0, 0)
        return done >= max(_LEAST_AGREEMENT * said, _LEAST_SUPPORT)

    def _weighed(self, fault_model: FaultModel) -> tuple[int, int] | None:
        """How often it says that the target is wrong, and how often it says how; None if refuted."""
        if fault_model not in self._weights:
            self._weights[fault_model] = self._weigh(fault_model)
        return self._weights[fault_model]

    def _weigh(self, fault_model: FaultModel) -> tuple[int, int] | None:
        compiled = all(is_compiled(stage.operation, stage.context) for stage in fault_model.stages)
        count = len(self._unexplained) if compiled else min(len(self._unexplained), _SLOW_EVIDENCE)
        start, said, done, refuted = 0, 0, 0, 0
        while start < count:  # most are refuted at once, so the pieces start small
            part = np.arange(start, min(max(4 * start, _FIRST_PIECE), count))
            start += len(part)
            if fault_model.rewrite and _reads_digits(fault_model):  # it is right about any shorter text
                part = part[self._lengths[part] > fault_model.rewrite[1]]
            refutes, counts, agrees = self.compared(fault_model, part)
            said, done = said + int(counts.sum()), done + int((counts & agrees).sum())
            refuted += int(refutes.sum())
            if refuted > _MOST_LUCKY * done * _wraps(fault_model):
                self._first = np.union1d(self._first, part[refutes][:_PROBES])
                return None
        return said, done

    def compared(self, fault_model: FaultModel, part: Indices) -> tuple[Mask, Mask, Mask]:
        """Of these cases: those that refute it, those that it has to explain, and those that it predicts."""
        predicted = predict(fault_model, select_rows(self._columns, part))
        baseline = Prediction(*(array[part] for array in self._baseline))
        departs = (
            self._differ(fault_model, predicted, baseline) & predicted.is_definite & baseline.is_definite
        )
        answered = Prediction(self._answers.results[part], self._answers.marks[part].astype(np.int64))
        agrees = ~self._differ(fault_model, predicted, answered)
        refutes = departs & ~self._differ(fault_model, baseline, answered)
        if _reads_digits(fault_model) and self._knows_inexact:  # only the later digits can have told it so
            refutes |= (
                (answered.status < NO_FLAGS) & (answered.status & ~predicted.status & INEXACT != 0) & agrees
            )
        return refutes, departs & (agrees | self._unexplained[part]), agrees

    def _differ(self, fault_model: FaultModel, one: Prediction, other: Prediction) -> Mask:
        if fault_model.flags_only:
            return np.asarray((one.status ^ other.status) & ALL_FLAGS != 0)
        return ~alike(self._check, one.results, other.results)
