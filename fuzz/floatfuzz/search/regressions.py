"""Picking out the failures of a batch that are worse than a guard allows, or than an old version's."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from floatfuzz.core.batch import Answers, Column, Indices, select_rows
from floatfuzz.core.check import Case, Check
from floatfuzz.core.classify import Mask
from floatfuzz.core.protocol import NO_FLAGS, SKIPPED
from floatfuzz.judge.batch import Judge
from floatfuzz.judge.severity import NO_RESULT, UNJUDGED, Failures, failures_of, is_worse
from floatfuzz.search.operand_filter import Exclusions
from floatfuzz.search.redraw import GRADED_DRAWS, OLD_DRAWS, worst_answers
from floatfuzz.targets.connection import Host, Limits
from floatfuzz.targets.runner import TargetRunner, skipped_answers
from floatfuzz.triage.accumulate import Batch, add_worse, case_at
from floatfuzz.triage.ratchet.bases import Basis
from floatfuzz.triage.ratchet.limits import RegionLimits
from floatfuzz.triage.tally import Tally


def hold_to_limits(tally: Tally, batch: Batch, limits: RegionLimits, among: Mask | None = None) -> None:
    """`among` says which of the batch's cases the limits are for, if not all."""
    failures = batch.failures
    assert failures
    beyond, uncovered = limits.exceeded(failures)
    if among is not None:
        beyond &= among[failures.indices]

    def explain(index: int) -> tuple[str, None]:
        return limits.objection(failures.only(index)), None

    add_worse(tally, batch, Basis.OUTSIDE_LIMITS, failures.indices[beyond & uncovered], explain)
    add_worse(tally, batch, Basis.BEHIND_GRAVER, failures.indices[beyond & ~uncovered], explain)


def ask_some(
    check: Check, runner: Callable[[Sequence[Column]], Answers], columns: Sequence[Column], asked: Indices
) -> Answers:
    """Answers for a whole batch, of which only these cases are asked. The rest count as skipped."""
    answers = skipped_answers(check, len(columns[0]))
    if len(asked):
        given = runner(select_rows(columns, asked))
        answers.results[asked], answers.marks[asked] = given.results, given.marks
        answers.errors.update({int(asked[index]): error for index, error in given.errors.items()})
    return answers


def failures_among(
    check: Check, judge: Judge, columns: Sequence[Column], answers: Answers
) -> Failures | None:
    """Judges only the cases that were answered, which may be few of the batch."""
    answered = np.flatnonzero(answers.marks != SKIPPED)
    if not len(answered):
        return None
    wrong = judge(select_rows(columns, answered), answers.take(answered)).wrong
    return failures_of(check, columns, answers, {symptom: answered[each] for symptom, each in wrong.items()})


class OldVersion:
    """The target of `--against`, for one check. It is asked only where the new version fails."""

    def __init__(self, check: Check, host: Host, limits: Limits, judge: Judge) -> None:
        """`check` is the old version's, with the new one's terms, and so the new one's `judge` serves."""
        self.check, self._judge = check, judge
        self.runner, self.exclusions = TargetRunner(check, host, limits), Exclusions(check)

    def compare(self, tally: Tally, batch: Batch, new_runner: TargetRunner) -> None:
        new = batch.failures
        assert new
        asked = to_ask_again(self.check, batch, new.indices)
        asked = asked[self.exclusions.kept(select_rows(batch.columns, asked))]
        lost = self.runner.lost_seconds
        with self.runner.laid_out(new_runner.layout):
            ask = partial(worst_answers, self.check, self.runner, self._judge, draws=OLD_DRAWS)
            answers = ask_some(self.check, ask, batch.columns, asked)
        tally.lost_seconds += self.runner.lost_seconds - lost
        old = failures_among(batch.check, self._judge, batch.columns, answers)
        marks = answers.marks[new.indices]
        unanswered = (marks == SKIPPED) | ((marks == NO_FLAGS) & (new.grades < UNJUDGED))
        worse = is_worse(new, old) & ~unanswered
        if self.runner.lost_seconds > lost:  # it is floatfuzz that left them out, after crashes or hangs
            unanswered &= marks != SKIPPED
        if (marks == NO_FLAGS).any() and old:  # wrong flags beside the same wrong value are no worse
            worse &= (marks != NO_FLAGS) | is_worse(new._replace(wrong_flags=0 * new.wrong_flags), old)
        repeats = worse & self._repeats(batch, new_runner, new.indices[worse & (new.grades != NO_RESULT)])

        def explain(index: int) -> tuple[str, Case]:
            then = old.only(index).describe() if old and index in old.indices else "right"
            note = f"this case is {new.only(index).describe()}; in the old version it is {then}"
            return note, case_at(self.check, batch.columns, answers, index)

        add_worse(tally, batch, Basis.OLD_VERSION, new.indices[repeats], explain)
        add_worse(tally, batch, Basis.BY_CHANCE, new.indices[worse & ~repeats], explain)
        add_worse(tally, batch, Basis.UNCOMPARED, new.indices[unanswered], lambda _: ("", None))

    def _repeats(self, batch: Batch, runner: TargetRunner, suspects: Indices) -> Mask:
        """For each failure of the batch, False if it is a suspect whose answer changes when asked again.

        One more answer is not enough: among many intermittent failures, some happen twice in a row.
        """
        assert batch.failures
        steady, agreed = suspects, 0
        while len(steady) and agreed < GRADED_DRAWS:
            again = ask_some(batch.check, runner, batch.columns, to_ask_again(batch.check, batch, steady))
            agrees = batch.answers.agree(again, steady)
            steady = steady[agrees]
            if batch.check.hides_bits:  # they may matter to only a few cases, so each needs all its draws
                agreed += 1
            elif agrees.all():  # enough answers in a row that agree show a steady target
                agreed += len(steady)
            else:
                agreed = 0
        return ~np.isin(batch.failures.indices, np.setdiff1d(suspects, steady))


def to_ask_again(check: Check, batch: Batch, indices: Indices) -> Indices:
    """A function that takes a batch may answer by position, so it gets the same batch again."""
    by_position = check.entry.convention == "batch" and not check.hides_bits  # that would be dozens of times
    return np.arange(len(batch.columns[0])) if by_position else indices
