"""Targets with two planted faults, and runs of them against a baseline or an old version, in this process."""

import hashlib
from collections import defaultdict
from functools import cache, partial
from threading import Event

import causes
import inaccurate
import named
import narrow
import numpy as np
from planting import plant

from floatfuzz import Target
from floatfuzz.core.batch import to_column, to_operands
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.report.summary import shortfall
from floatfuzz.search.executor import InProcess
from floatfuzz.search.plan import plan_for
from floatfuzz.targets.loader import HELD
from floatfuzz.targets.spec import TargetSpec
from floatfuzz.testing.assertions import SilentObserver
from floatfuzz.workflows import pipeline
from floatfuzz.workflows.against import paired_checks
from floatfuzz.workflows.baseline.compare import Comparison, Revision
from floatfuzz.workflows.baseline.file import Baseline, read_baseline

TEXT_SHARE = 4  # text is slow, and gets so many times fewer cases


def faults_by_check():
    """The names of the faults of each check that has two or more."""
    names = defaultdict(list)
    for module in (narrow, named):
        for name, check in module.CHECKS.items():
            names[check].append(name)
    bounded = {f"{op} binary32": list(faults) for op, faults in inaccurate.FAULTS.items()}
    return {check: faults for check, faults in names.items() if len(faults) > 1} | bounded


def is_bounded(check):
    return check.split()[0] in inaccurate.FAULTS


class Faulty:
    """A check's operation with some faults. Where two change one answer, the later has its way.

    `changed` says whether the last fault has changed any answer that was asked for, and `worsened` whether it
    has taken one further from the right answer.
    """

    def __init__(self, check, faults):
        self.check, self.faults = check, faults
        self.changed = self.worsened = False
        self.target = Target("planted")
        if is_bounded(check):
            self.target.implements(check.split()[0], format="binary32", batch=True)(self._batch)
            return
        right = _planted(check, None).implementations[0]
        self._answers = [_remembered(check, name) for name in (None, *faults)]
        self.target.implementations = [
            right._replace(
                declaration=right.declaration._replace(profile=_profile(check)), function=self._scalar
            )
        ]

    def in_batches(self):
        """The same target as a batch function that remembers whole batches. It does not keep `changed`."""
        if not is_bounded(self.check):
            (planned,), (scalar,) = self.plan(RunOptions()).checks, self.target.implementations
            self.target.implementations = [
                scalar._replace(
                    declaration=scalar.declaration._replace(convention="batch"),
                    function=partial(self._remembered_batch, planned),
                )
            ]
        return self

    def _remembered_batch(self, planned, *columns, format, to, rounding):
        settings = self._own({"format": format, "to": to, "rounding": rounding})
        key = hashlib.sha256()
        for column in columns:
            key.update(" ".join(column).encode() if column.dtype == object else column.tobytes())
        answers = []
        for name in (None, *self.faults):
            if (digest := key.digest()) not in (known := _remembered_batches(self.check, name)):
                known[digest] = _answers_to(planned, _remembered(self.check, name), columns, settings)
            answers.append(known[digest])
        (right, right_flags), *faulty = answers
        results, flags = right.copy(), right_flags.copy()
        for own, own_flags in faulty:
            differs = (own != right).reshape(len(own), -1).any(axis=1) | (own_flags != right_flags)
            results[differs], flags[differs] = own[differs], own_flags[differs]
        return (results, flags) if planned.flags else results

    def _own(self, settings):
        """Those that the check's planted functions take."""
        return {name: value for name, value in settings.items() if name != "to" or " to " in self.check}

    def answer(self, check, case):
        """What it answers to a case of the check that was planned for it."""
        if is_bounded(self.check):
            return int(self._batch(np.array(case.operands))[0])
        context = check.context
        return self._scalar(
            *case.operands, format=context.format, to=context.to, rounding=context.rounding.value
        )

    def _scalar(self, *operands, format, to, rounding):
        settings = self._own({"format": format, "to": to, "rounding": rounding})
        right, *answers = (answer(operands, settings) for answer in self._answers)
        result = before = right
        for answer in answers:
            before, result = result, result if answer == right else answer
        if result != before:
            self.changed = True
            self.worsened |= _is_further(result, before, right)
        return result

    def _batch(self, bits):
        op, x = self.check.split()[0], bits.astype(np.uint32).view(np.float32)
        with np.errstate(all="ignore"):
            result = before = right = getattr(np, op)(x.astype(np.float64)).astype(np.float32)
            for name in self.faults:
                answer = inaccurate.FAULTS[op][name](x, right)
                before, result = result, np.where(_differ(answer, right), answer, result)
        self.changed |= bool(_differ(result, before).any())
        distances = [
            np.abs(each.view(np.int32).astype(np.int64) - right.view(np.int32)) for each in (result, before)
        ]
        self.worsened |= bool((distances[0] > distances[1]).any())
        return result.view(np.uint32)

    def plan(self, options):
        HELD[key := str(id(self))] = [self.target]
        return plan_for([TargetSpec("planted", "held", key)], options, Definitions())


def _is_further(answer, before, right):
    """By the distance between bit patterns, and then by the wrong flags. Two wrong texts are equally far."""
    (result, flags), (old, old_flags), (exact, exact_flags) = (
        each if isinstance(each, tuple) else (each, 0) for each in (answer, before, right)
    )
    if isinstance(exact, str):
        return old == exact
    distance, old_distance = abs(result - exact), abs(old - exact)
    more_flags = (flags ^ exact_flags) & ~(old_flags ^ exact_flags)
    return distance > old_distance or (distance == old_distance and bool(more_flags))


def _differ(a, b):
    return (a.view(np.uint32) != b.view(np.uint32)) & ~(np.isnan(a) & np.isnan(b))


def _planted(check, name):
    if name is None:
        return plant("right", check, lambda right, *arguments: right(*arguments))
    return getattr(narrow, name, None) or getattr(named, name, None) or getattr(causes, name)


def _profile(check):
    """One that a fault of the check needs, to be a fault."""
    names = [name for name, planted_in in named.CHECKS.items() if planted_in == check]
    profiles = (_planted(check, name).implementations[0].declaration.profile for name in names)
    return next(filter(None, profiles), {})


@cache
def _remembered(check, name):
    """The soft-float library is slow, and the runs of a check ask mostly the same cases."""
    function, answers = _planted(check, name).implementations[0].function, {}

    def answer(operands, settings):
        if operands not in answers:
            answers[operands] = function(*operands, **settings)
        return answers[operands]

    return answer


@cache
def _remembered_batches(check, name):
    """A fault's results and flags, by a digest of the batch."""
    return {}


def _answers_to(planned, answer, columns, settings):
    answers = [answer(operands, settings) for operands in zip(*map(to_operands, columns), strict=True)]
    results, flags = zip(*answers, strict=True) if planned.flags else (answers, [0] * len(answers))
    return to_column(planned.result_format, results), np.array(flags, np.uint8)


def forget_answers():
    _remembered_batches.cache_clear()
    _remembered.cache_clear()
    HELD.clear()


def run(faulty, seed, cases, baseline=None, update=False, old=None):
    """The report. It is the pipeline of `floatfuzz run`, without workers."""
    is_text = faulty.check.startswith(("parse", "print"))
    options = RunOptions(cases=cases // TEXT_SHARE if is_text else cases, seed=seed)
    setup = pipeline.prepare(options, Definitions(), faulty.plan(options))
    return _run(setup, baseline, update, old and old.plan(options))


def run_library(target, op, fmt, baseline=None, update=False):
    """The same, of a C function. Without a baseline it has no guard, and records none."""
    options = RunOptions(targets=[target], op=[op], format=[fmt], cases=100_000, seed=1)
    return _run(pipeline.prepare(options, Definitions()), baseline, update, None)


def _run(setup, baseline, update, old):
    known = Baseline() if update or not baseline else read_baseline(baseline, Definitions())
    setup = setup.guarded(known.guards)
    if old:
        setup = setup.compared_with(paired_checks(setup.plan, old))
    searched = pipeline.search(setup, workers := InProcess(), SilentObserver(), never := Event())
    run_result = pipeline.conclude(setup, workers, searched, "", None, never, known.findings, update)
    if baseline:
        (comparison := Comparison(known, baseline, run_result)).mark()
        if update:
            baseline.unlink(missing_ok=True)
            comparison.revise(Revision(update=True), setup.plan, Definitions())
    if problem := shortfall(run_result.report):
        raise SystemExit(problem)
    return run_result.report
