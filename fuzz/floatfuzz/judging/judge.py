"""Judging a batch: by the kernels where they exist, and by the reference elsewhere."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from floatfuzz.checks import Check
from floatfuzz.columns import Answers, Column, operand_at, to_operands
from floatfuzz.errors import InternalError
from floatfuzz.host.layout import COLUMN_WORDS
from floatfuzz.judging.sieve import mesh_of, sift
from floatfuzz.judging.symptoms import NEEDLESS_ERROR, SYMPTOM_MASK, UNDECIDED
from floatfuzz.judging.verdict import choices_of, divides_by_zero, readings_of, symptom_of
from floatoracle.flags import ANY_NAN, ANY_RESULT, CHOSEN
from floatoracle.kernels import Kernel, has_kernel
from floatoracle.kernels.jit import Words

Places = NDArray[np.intp]
# Rows of a power-of-two length would all compete for the same cache sets.
SCRATCH_SHAPE = (6, COLUMN_WORDS + 72)


class Verdicts(NamedTuple):
    wrong: dict[int, Places]  # by symptom
    # Right answers that show how the target settles a choice: by setting, and mask of the values that fit.
    evidence: dict[tuple[str, int], Places]


class Judge:
    def __init__(self, check: Check, scratch: Words | None = None) -> None:
        self._check, self._choices, self._readings = check, choices_of(check), readings_of(check)
        self._scratch = np.empty(SCRATCH_SHAPE, np.int64) if scratch is None else scratch
        self._kernels: list[Kernel] = []
        if has_kernel(check.operation, check.context) and check.max_ulps is None:
            self._kernels = [Kernel(check.operation, reading) for reading in self._readings]
            self._mesh = mesh_of(check, bool(self._choices))

    def __call__(self, columns: Sequence[Column], answers: Answers) -> Verdicts:
        """For a batch of at most `COLUMN_WORDS` cases."""
        where, found = self._symptoms(0, columns, answers)
        if not len(where):
            return Verdicts({}, {})
        evidence = {}
        if len(undecided := np.flatnonzero(found & UNDECIDED)):
            places = where[undecided]
            fits = self._fitting_readings(
                [column[places] for column in columns], answers.take(places), found[undecided]
            )
            found[undecided[fits.any(axis=0)]] = 0
            evidence = self._evidence(fits, places)
        found &= SYMPTOM_MASK
        for index in np.flatnonzero(found == NEEDLESS_ERROR):
            if divides_by_zero(self._check, [operand_at(column, where[index]) for column in columns]):
                found[index] = 0
        present = np.flatnonzero(np.bincount(found))
        return Verdicts({int(symptom): where[found == symptom] for symptom in present if symptom}, evidence)

    def cross_check(self, columns: Sequence[Column]) -> None:
        """Hold the kernels to the reference on these cases."""
        if not self._kernels:
            return
        check, (results, statuses) = self._check, self._kernels[0](columns)
        cases = zip(*map(to_operands, columns), strict=True)
        for operands, result, status in zip(cases, results.tolist(), statuses.tolist(), strict=True):
            expected = check.operation(operands, self._readings[0])
            if status & expected.status & ANY_RESULT:
                continue
            if status != expected.status or (result != expected.result and not status & ANY_NAN):
                raise InternalError(
                    f"the two oracles disagree on {check}, operands {' '.join(map(hex, operands))}:"
                    f" the kernel gives {result:#x} with status {status:#x},"
                    f" the reference {expected.result:#x} with {expected.status:#x}"
                )

    def _symptoms(self, reading: int, columns: Sequence[Column], answers: Answers) -> tuple[Places, Words]:
        """The places of the cases that are wrong or undecided under one reading, and their symptoms."""
        if self._kernels:
            expected, status = self._kernels[reading](columns, self._scratch)
            where, found = self._scratch[4], self._scratch[5]
            results = answers.results.view(np.int64)
            count = sift(expected.view(np.int64), status, results, answers.marks, self._mesh, where, found)
            return where[:count].copy(), found[:count].copy()
        check, context, undecided = self._check, self._readings[reading], CHOSEN * bool(self._choices)
        outcomes = (
            check.operation(operands, context) for operands in zip(*map(to_operands, columns), strict=True)
        )
        every = [
            symptom_of(check, outcome, result, mark) | (UNDECIDED if outcome.status & undecided else 0)
            for outcome, result, mark in zip(
                outcomes, to_operands(answers.results), answers.marks.tolist(), strict=True
            )
        ]
        found = np.array(every, np.int64)
        return np.flatnonzero(found), found[found != 0]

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

    def _evidence(self, fits: NDArray[np.bool_], places: Places) -> dict[tuple[str, int], Places]:
        evidence = {}
        by_choice = fits.reshape(*(len(choice.values) for choice in self._choices), -1)
        for axis, choice in enumerate(self._choices):
            if choice.scope != "case":
                by_value = (
                    np.moveaxis(by_choice, axis, 0).reshape(len(choice.values), -1, len(places)).any(axis=1)
                )
                masks = (1 << np.arange(len(choice.values))) @ by_value
                for mask in range(1, (1 << len(choice.values)) - 1):
                    if len(telling := places[masks == mask]):
                        evidence[choice.setting, mask] = telling
        return evidence
