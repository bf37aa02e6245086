"""A target's answers to a fixed set of cases, and which of them a profile and a rounding get wrong."""

import time
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from floatfuzz.core.batch import Answers, Column, select_rows
from floatfuzz.core.check import Check
from floatfuzz.core.classify import Mask, classes_of
from floatfuzz.core.protocol import COLUMN_WORDS, FAILED, RAISED, SKIPPED, Layout
from floatfuzz.generators.generator import Generator
from floatfuzz.judge.batch import SCRATCH_SHAPE, Judge
from floatfuzz.judge.oracle import is_compiled
from floatfuzz.search.layouts import SHORT_LENGTHS
from floatfuzz.search.operand_filter import Exclusions
from floatfuzz.targets.connection import Host, Limits
from floatfuzz.targets.runner import TargetRunner, batch_limit
from floatoracle.formats.base import Classes
from floatoracle.profiles import Profile
from floatoracle.rounding import Rounding

_SEED = -2  # no run's own
_MOST_CHECKS = 320
_ROOM = COLUMN_WORDS - sum(SHORT_LENGTHS)  # a sample, with its short calls, is judged as one batch
# Cases for each check, by whether kernels judge it: in all, at the least, and at the most.
_CASES = {True: (1 << 19, 1 << 11, _ROOM), False: (1 << 13, 1 << 8, 1 << 11)}
_SECONDS = 4.0  # for one check; a slower target gets fewer cases
_SCRATCH = np.empty(SCRATCH_SHAPE, np.int64)


class Sample:
    """One check's cases, and the target's answers to them."""

    def __init__(self, check: Check, columns: list[Column], answers: Answers, failures: int) -> None:
        self.check, self.columns, self.answers, self.failures = check, columns, answers, failures
        self.rounding = check.context.rounding  # the best guess so far
        self._wrong: dict[tuple[Profile, Rounding, bool], Mask] = {}

    def __len__(self) -> int:
        return len(self.answers.marks)

    def wrong(self, profile: Profile, rounding: Rounding | None = None, with_flags: bool = True) -> Mask:
        """Which answers are wrong, as `run --profile` would judge them, or else by their values alone."""
        profile = profile.for_library(self.check.context.profile)
        context = replace(self.check.context, profile=profile, rounding=rounding or self.rounding)
        check = replace(self.check, context=context, flags=self.check.flags and with_flags)
        if (key := (profile, context.rounding, check.flags)) not in self._wrong:
            wrong = np.zeros(len(self), bool)
            for indices in Judge(check, _SCRATCH)(self.columns, self.answers).wrong.values():
                wrong[indices] = True
            self._wrong[key] = wrong if profile.signalling_nans else wrong & ~self._has_signalling_nan
        return self._wrong[key]

    @cached_property
    def operands(self) -> list[Classes]:
        return list(map(classes_of, self.check.number_formats, self.columns))

    @cached_property
    def results(self) -> Classes:
        """The classes of the results. Only for an operation that gives a number."""
        found = classes_of(self.check.context.to, self.answers.results)
        returned = self.answers.marks != RAISED
        return found._replace(nan=found.nan & returned, zero=found.zero & returned)

    @cached_property
    def _has_signalling_nan(self) -> Mask:
        found = np.zeros(len(self), bool)
        for fmt, operand in zip(self.check.number_formats, self.operands, strict=True):
            found |= operand.nan & ((operand.bits & fmt.quiet_bit) < fmt.quiet_bit)
        return found


def checks_to_probe(checks: Sequence[Check]) -> list[Check]:
    """The checks to probe: if too many, one of each function and rounding, then one of each format."""
    seen: set[object] = set()

    def novelty(check: Check) -> int:
        context = check.context
        traits = [(check.entry, context.rounding), (check.entry, context.formats, context.to)]
        new = [trait not in seen for trait in traits]
        seen.update(traits)
        return 2 * new[0] + new[1]

    kept = set(sorted(range(len(checks)), key=lambda index: -novelty(checks[index]))[:_MOST_CHECKS])
    return [check for index, check in enumerate(checks) if index in kept]


def gather(check: Check, host: Host, limits: Limits, checks: int) -> Sample | None:
    """The target's answers, or None if it gives none. The more `checks`, the fewer cases each gets."""
    total, least, most = _CASES[is_compiled(check.operation, check.context) and check.max_ulps is None]
    count = min(max(total // checks, least), most)
    generator, keep, runner = Generator(check, _SEED), Exclusions(check), TargetRunner(check, host, limits)
    host.start()
    generator.warm_up()
    runner.warm_up()
    pieces: list[list[Column]] = []
    start, failures, spent = 0, 0, 0.0
    while start < count and spent < _SECONDS:
        stop = min(max(4 * start, 256), start + batch_limit(check), count)
        columns = list(keep(generator.sample(start, stop)))
        if len(columns[0]):
            began = time.monotonic()
            results, marks, _ = runner(columns)
            spent += time.monotonic() - began
            failures += int(np.count_nonzero(marks == FAILED))
            pieces.append(select_rows([*columns, results, marks], (marks != SKIPPED) & (marks != FAILED)))
        start = stop
    if not any(len(piece[0]) for piece in pieces):
        return None
    pieces += _nans_in_short_calls(check, runner, [*map(np.concatenate, zip(*pieces, strict=True))][:-2])
    *columns, results, marks = (np.concatenate(parts) for parts in zip(*pieces, strict=True))
    return Sample(check, columns, Answers(results, marks, {}), failures)


def _nans_in_short_calls(check: Check, runner: TargetRunner, columns: list[Column]) -> list[list[Column]]:
    """Cases with two NaNs, asked again. A vector loop and its tail often pass on different ones."""
    if check.entry.convention != "batch" or len(check.number_formats) < 2:
        return []
    nans = sum(
        classes_of(fmt, column).nan for fmt, column in zip(check.number_formats, columns, strict=False)
    )
    pieces, rows = [], np.flatnonzero(nans >= 2)
    for length in SHORT_LENGTHS if len(rows) else ():
        asked = select_rows(columns, np.resize(np.roll(rows, length), length))
        if not (answers := runner.attempt(asked, Layout(length))):
            break
        pieces.append(select_rows([*asked, answers.results, answers.marks], answers.marks < SKIPPED))
    return pieces
