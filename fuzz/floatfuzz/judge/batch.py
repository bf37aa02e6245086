"""Judging a batch: by the kernels where they exist, and by the reference elsewhere."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Answers, Column, Indices, empty_column, operand_at, select_rows, to_operands
from floatfuzz.core.check import Check
from floatfuzz.core.classify import classes_of
from floatfuzz.core.errors import InternalError
from floatfuzz.core.protocol import COLUMN_WORDS, LONG_BATCH, RAISED, SKIPPED
from floatfuzz.judge.block_batch import BlockJudge
from floatfuzz.judge.compare import (
    allowed_contexts,
    choices_of,
    compare_case,
    divides_by_zero,
    sum_may_signal,
    symptom_of,
)
from floatfuzz.judge.kernels.absolute_error import absolute_limits, allow_absolute_errors
from floatfuzz.judge.kernels.compare64 import compare_batch64, compare_params
from floatfuzz.judge.kernels.compare128 import compare_batch128, wide_compare_params
from floatfuzz.judge.kernels.compare_decimal import compare_decimal_batch, decimal_compare_params
from floatfuzz.judge.kernels.elementary_filter import ElementaryFilter, has_elementary_filter
from floatfuzz.judge.kernels.ulp_error import REFERRED, measure_errors, ulp_params
from floatfuzz.judge.mismatch import INACCURATE, NEEDLESS_ERROR, SYMPTOM_MASK, UNDECIDED, WRONG_NAN
from floatfuzz.judge.oracle import AnyKernel, is_compiled, kernel_for
from floatfuzz.judge.ranges import accept_in_ranges
from floatfuzz.judge.severity import Failures, failures_of
from floatfuzz.judge.text import PrintFilter, has_print_filter, measures_parse_errors
from floatfuzz.judge.ulp.bins import errors_of
from floatfuzz.judge.ulp.stats import UNMEASURED, UlpStats, summed
from floatoracle.filter import ElementaryKernel
from floatoracle.flags import ANY_NAN, ANY_RESULT, IMPL_DEFINED
from floatoracle.formats import as_float
from floatoracle.kernels.decimals import DecimalKernel
from floatoracle.kernels.jit import Words
from floatoracle.kernels.wide import WideKernel
from floatoracle.operations import Operand

# Rows of a power-of-two length would all compete for the same cache sets.
SCRATCH_SHAPE, LONG_SCRATCH_SHAPE = (9, COLUMN_WORDS + 72), (9, LONG_BATCH + 72)
_RESTS, _WHERE, _FOUND, _ERRORS, _GRADES = range(4, 9)  # the rows before these are a kernel's
# Arithmetic kernels carry an exact result to 55 bits or more, which measures the error of this many.
_MEASURED_PRECISION = 32


class Verdicts(NamedTuple):
    wrong: dict[int, Indices]  # by symptom
    # Right answers that show how the target settles a choice: by setting, and mask of the values that fit.
    evidence: dict[tuple[str, int], Indices]
    errors: UlpStats | None = None  # where the check keeps them


class JudgedBatch(NamedTuple):
    """A batch with its verdicts. Its `failures` hand on the expected results."""

    check: Check
    columns: Sequence[Column]
    answers: Answers
    verdicts: Verdicts
    failures: Failures | None

    @property
    def needs_diagnosis(self) -> bool:
        """Whether a result is wrong in a way that a fault model could explain.

        An exception or a crash gives no result, and no model gives a signalling NaN for a quiet one.
        """
        symptoms, check = self.verdicts.wrong.keys() - {NEEDLESS_ERROR}, self.check
        if check.operation.on_blocks:  # they have explanations of their own, which need no sample
            return False
        if symptoms != {WRONG_NAN} or check.flags or not (self.failures and check.result_format):
            return bool(symptoms)
        takes_any_nan = self.failures.status & ANY_NAN != 0
        return not (takes_any_nan & classes_of(check.result_format, self.failures.results).nan).all()


class Judge:
    """Compares a check's answers with the oracle's, under every setting of the choices that are left open."""

    def __init__(self, check: Check, scratch: Words | None = None, by_reference: bool = False) -> None:
        """`by_reference` spares compiling an elementary function's kernels. The verdicts are the same."""
        self._check, self._choices, self._readings = check, choices_of(check), allowed_contexts(check)
        self._scratch = np.empty(SCRATCH_SHAPE, np.int64) if scratch is None else scratch
        self._kernels: list[AnyKernel] = []
        has_kernels = not check.keeps_errors or check.operation.elementary or _leaves_exact_results(check)
        if has_kernels and not by_reference:
            self._kernels = [
                *filter(None, (kernel_for(check.operation, context) for context in self._readings))
            ]
        self._blocks = BlockJudge(check) if check.operation.on_blocks else None
        is_filtered = has_elementary_filter(check) and not by_reference
        self.filter = ElementaryFilter(check, self._scratch) if is_filtered else None
        self._print_filter = PrintFilter(check) if has_print_filter(check) else None
        if self._kernels:
            self._compare_batch, self._compare_params = _comparison_for(
                check, self._kernels[0], bool(self._choices)
            )
            self._scale = ulp_params(check) if check.keeps_errors else None

    def __call__(self, columns: Sequence[Column], answers: Answers) -> Verdicts:
        """The verdicts on a batch of at most `COLUMN_WORDS` cases, or as many as the scratch is for."""
        if self._blocks:
            return Verdicts(*self._blocks(columns, answers))
        if not (first_pass := self.filter or self._print_filter):
            return self._judge(columns, answers)
        errors, left = first_pass(columns, answers)
        if not len(left):
            return Verdicts({}, {}, errors)
        wrong, evidence, others = self._judge(select_rows(columns, left), answers.take(left))
        return Verdicts(
            {symptom: left[indices] for symptom, indices in wrong.items()},
            {key: left[indices] for key, indices in evidence.items()},
            summed(errors, others),
        )

    def warm_up_comparison(self) -> None:
        """Compile what compares answers with a kernel's, which need not wait for that kernel."""
        if not self._kernels:
            return
        words, doubles, marks = np.empty(0, np.int64), np.empty(0), np.empty(0, np.uint8)
        results = empty_column(self._check.result_format, 0).view(np.int64)
        judged = results, words, results, marks
        if self._scale:
            measure_errors(words, words, doubles, *judged, *self._scale, doubles, words)
        self._compare_batch(*judged, self._compare_params, words, words)

    def review(self, columns: Sequence[Column], answers: Answers) -> JudgedBatch:
        """The verdicts, and the failures in full. A batch with a failure outlives the target's next call."""
        verdicts = self(columns, answers)
        if not (verdicts.wrong or answers.errors):
            return JudgedBatch(self._check, columns, answers, verdicts, None)
        answers = answers.copied()
        failures = failures_of(self._check, columns, answers, verdicts.wrong)
        return JudgedBatch(self._check, columns, answers, verdicts, failures)

    def doubtful(self, columns: Sequence[Column], answers: Answers) -> Indices:
        """The indices of all cases but those that are answered, right, and rest on no open choice."""
        return np.union1d(self._symptoms(0, columns, answers)[0], np.flatnonzero(answers.marks >= SKIPPED))

    def cross_check(self, columns: Sequence[Column]) -> None:
        """Test the kernels against the reference on these cases."""
        if self._blocks:
            self._blocks.cross_check(columns)
        if self._print_filter:
            self._print_filter.cross_check(columns)
        if not self._kernels:
            return
        check, rows = self._check, np.zeros((_WHERE, len(columns[0])), np.int64)
        kernel = self._kernels[0]
        results, statuses = kernel(columns, rows)
        cases = zip(*map(to_operands, columns), strict=True)
        answers = zip(to_operands(results), statuses.tolist(), rows.T, strict=True)
        outcomes = []
        for operands, (result, status, words) in zip(cases, answers, strict=True):
            outcomes.append(expected := check.operation(operands, self._readings[0]))
            if isinstance(kernel, ElementaryKernel) and kernel.strays(words, expected.exact):
                raise InternalError(
                    f"the filter is beyond its margin in {check}, operands {' '.join(map(hex, operands))}"
                )
            if status & expected.status & ANY_RESULT:
                continue
            if check.operation.reduces and (ends := tuple(words[:2].view(np.uint64).tolist())) != (
                expected.between or (result, result)
            ):
                raise InternalError(f"the two oracles disagree on a range in {check}: {ends}, {expected}")
            if status != expected.status or (result != expected.result and not status & ANY_NAN):
                shown = " ".join(
                    operand if isinstance(operand, str) else hex(operand) for operand in operands
                )
                raise InternalError(
                    f"the two oracles disagree on {check}, operands {shown}:"
                    f" the kernel gives {result:#x} with status {status:#x},"
                    f" the reference {expected.result:#x} with {expected.status:#x}"
                )
        if self.filter:
            self.filter.cross_check(columns, outcomes)

    def _judge(self, columns: Sequence[Column], answers: Answers) -> Verdicts:
        check, (where, found) = self._check, self._symptoms(0, columns, answers)
        measures = [row.copy() if len(where) else row for row in self._measures(len(answers.marks))]
        if not len(where) and not measures:
            return Verdicts({}, {})
        evidence = {}
        if len(undecided := np.flatnonzero(found & UNDECIDED)):
            indices = where[undecided]
            fits = self._fitting_readings(
                [column[indices] for column in columns], answers.take(indices), found[undecided]
            )
            found[undecided[fits.any(axis=0)]] = 0
            if measures:  # an answer that rests on a choice is not measured against the other one
                measures[0][indices[fits.any(axis=0) & ~fits[0]]] = UNMEASURED
            evidence = self._evidence(fits, indices)
        found &= SYMPTOM_MASK
        for index in np.flatnonzero(found == NEEDLESS_ERROR):
            if self._may_raise([operand_at(column, where[index]) for column in columns]):
                found[index] = 0
        present = np.flatnonzero(np.bincount(found)) if len(found) else ()
        wrong = {int(symptom): where[found == symptom] for symptom in present if symptom}
        errors = (
            errors_of(check.operand_formats[0], columns, answers.results, *measures) if measures else None
        )
        return Verdicts(wrong, evidence, errors)

    def _may_raise(self, operands: Sequence[Operand]) -> bool:
        """Whether an exception is a right answer to this case, though the oracle signals nothing."""
        check = self._check
        if check.max_ulps is not None and not symptom_of(
            check, check.operation(operands, check.context), 0, RAISED
        ):
            return True
        return divides_by_zero(check, operands) or sum_may_signal(check, operands)

    def _measures(self, count: int) -> list[Any]:
        """The errors and the grades that `_symptoms` has left, if the check keeps them."""
        if not self._check.keeps_errors:
            return []
        return [self._scratch[_ERRORS, :count].view(np.float64), self._scratch[_GRADES, :count]]

    def _symptoms(self, reading: int, columns: Sequence[Column], answers: Answers) -> tuple[Indices, Words]:
        """The indices of the cases that are wrong or undecided under one reading, and their symptoms."""
        count, rows = len(answers.marks), self._scratch
        if not self._kernels:
            found = self._by_reference(reading, columns, answers, np.arange(count))
            return np.flatnonzero(found), found[found != 0]
        bits, status = self._kernels[reading](columns, rows)
        if self._check.operation.reduces:
            accept_in_ranges(self._check.context.to, rows[0, :count], rows[1, :count], answers.results, bits)
        expected, results, referred = bits.view(np.int64), answers.results.view(np.int64), 0
        if self._scale:
            errors, grades = self._measures(count)
            rests = rows[_RESTS].view(np.float64)
            if not (self._check.operation.elementary or self._check.operation.is_text):
                rests[:count] = 0
            exact = rows[0], rows[1], rests
            referred = measure_errors(
                *exact, expected, status, results, answers.marks, *self._scale, errors, grades
            )
            if self._check.max_abs:
                judged = expected, status, results, answers.marks
                limits = self._scale[0], absolute_limits(self._check)
                referred = allow_absolute_errors(rows[0], rows[1], *judged, *limits, errors, grades)
        wrong = self._compare_batch(
            expected, status, results, answers.marks, self._compare_params, rows[_WHERE], rows[_FOUND]
        )
        where, found = rows[_WHERE, :wrong].copy(), rows[_FOUND, :wrong].copy()
        if self._scale and self._check.max_ulps is not None:
            beyond = (errors[where] >= 0) & (expected[where] != results[where])
            found[beyond] = found[beyond] & UNDECIDED | INACCURATE
        if referred or (wrong and self._check.max_abs and not self._scale):
            every, indices = (
                np.zeros(count, np.int64),
                np.flatnonzero(errors == REFERRED) if referred else where,
            )
            every[where], every[indices] = found, self._by_reference(reading, columns, answers, indices)
            return np.flatnonzero(every), every[every != 0]
        return where, found

    def _by_reference(
        self, reading: int, columns: Sequence[Column], answers: Answers, indices: Indices
    ) -> Words:
        """The symptoms of these cases, right or wrong."""
        check, context, undecided = self._check, self._readings[reading], IMPL_DEFINED * bool(self._choices)
        cases = zip(*map(to_operands, select_rows(columns, indices)), strict=True)
        given = zip(to_operands(answers.results[indices]), answers.marks[indices].tolist(), strict=True)
        found, ulp_errors = [], []
        for operands, (result, mark) in zip(cases, given, strict=True):
            symptom, ulp_error = compare_case(
                check, outcome := check.operation(operands, context), result, mark, operands
            )
            found.append(symptom | (UNDECIDED if outcome.status & undecided else 0))
            ulp_errors.append(ulp_error)
        if check.keeps_errors:
            errors, grades = self._measures(len(answers.marks))
            errors[indices] = [float(ulp_error.ulps) if ulp_error else UNMEASURED for ulp_error in ulp_errors]
            grades[indices] = [ulp_error.grade if ulp_error else 0 for ulp_error in ulp_errors]
        return np.array(found, np.int64)

    def _fitting_readings(
        self, columns: Sequence[Column], answers: Answers, first: Words
    ) -> NDArray[np.bool_]:
        """For each reading and each case, whether the answer is right."""
        fits = np.ones((len(self._readings), len(first)), bool)
        fits[0] = first == UNDECIDED
        for reading in range(1, len(self._readings)):
            where, found = self._symptoms(reading, columns, answers)
            fits[reading, where] = found == UNDECIDED
        return fits

    def _evidence(self, fits: NDArray[np.bool_], indices: Indices) -> dict[tuple[str, int], Indices]:
        evidence = {}
        by_choice = fits.reshape(*(len(choice.values) for choice in self._choices), -1)
        for axis, choice in enumerate(self._choices):
            if choice.scope != "case":
                by_value = (
                    np.moveaxis(by_choice, axis, 0).reshape(len(choice.values), -1, len(indices)).any(axis=1)
                )
                masks = (1 << np.arange(len(choice.values))) @ by_value
                for mask in range(1, (1 << len(choice.values)) - 1):
                    if len(telling := indices[masks == mask]):
                        evidence[choice.setting, mask] = telling
        return evidence


def _comparison_for(check: Check, kernel: AnyKernel, open_choices: bool) -> tuple[Callable[..., int], Any]:
    """The compiled rules for a kernel's results, and their parameters."""
    if isinstance(kernel, DecimalKernel):
        return compare_decimal_batch, decimal_compare_params(check)
    if isinstance(kernel, WideKernel) and (fmt := check.result_format) and not fmt.is_integer:
        return compare_batch128, wide_compare_params(check, as_float(fmt), open_choices)
    return compare_batch64, compare_params(check, open_choices)


def _leaves_exact_results(check: Check) -> bool:
    """Whether a kernel's exact results, before it rounds them, will do to measure errors by."""
    if check.operation.is_text:
        return measures_parse_errors(check)
    fmt, to = check.context.format, check.context.to
    floats = all(side.radix == 2 and side.underflows for side in (fmt, to))
    return floats and to.precision <= _MEASURED_PRECISION and is_compiled(check.operation, check.context)
