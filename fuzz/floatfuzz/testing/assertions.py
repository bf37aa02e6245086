"""Testing a function of this process against the oracle."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any

from floatfuzz.core.aggregates import as_argument, from_argument
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.config.functions import load_functions_defined_here
from floatfuzz.core.errors import UsageError
from floatfuzz.core.target import Target
from floatfuzz.report.groups import groups_of
from floatfuzz.report.model import Report
from floatfuzz.report.summary import headline, shortfall, unsettled_notes
from floatfuzz.report.terminal import group_text
from floatfuzz.search.executor import InProcess, Workers
from floatfuzz.search.plan import plan_for
from floatfuzz.search.selection import Selection
from floatfuzz.targets.child.errors import Misuse
from floatfuzz.targets.child.python_function import function_target
from floatfuzz.targets.loader import HELD
from floatfuzz.targets.signature import make_claim
from floatfuzz.targets.spec import TargetSpec
from floatfuzz.testing.interrupts import assured_interrupts
from floatfuzz.workflows import pipeline
from floatfuzz.workflows.recheck import EarlierFinding
from floatfuzz.workflows.vectors.spec import VectorSpec
from floatoracle.context import Outcome
from floatoracle.operations import evaluate


def oracle(
    op: str,
    *operands: Any,
    format: str,
    to: str | None = None,
    rounding: str = "nearest-even",
    profile: str = "ieee",
    accumulate: str | None = None,
) -> Outcome:
    """The right answer, as `.result` and `.flags`. Numbers are bit patterns, and text is `str`.

    A vector is a list of bit patterns, and a block is `(scale code, [element codes])`. Where a range of
    results is right, `.between` has its ends.
    """
    load_functions_defined_here()
    check = VectorSpec(op, format, to, rounding, profile, accumulate=accumulate).check(
        "oracle", Definitions()
    )
    packed = [*map(from_argument, check.operand_formats, operands), *operands[len(check.operand_formats) :]]
    outcome = evaluate(check.operation, packed, check.context)
    return outcome._replace(result=as_argument(check.result_format, outcome.result))


def assert_conforms(
    function: Callable[..., Any],
    op: str,
    *,
    format: str,
    to: str | None = None,
    rounding: str = "nearest-even",
    values: bool = False,
    batch: bool = False,
    flags: bool = False,
    exclude: str | Sequence[str] = (),
    domain: Callable[..., Any] | None = None,
    profile: str | None = None,
    max_ulps: float | None = None,
    max_abs: float | None = None,
    accumulate: str | None = None,
    length: int | str | Sequence[int] | None = None,
    cases: int = 100_000,
    seed: int = 0,
) -> None:
    """Raise AssertionError, with each finding's simplest case, unless the function is right on every case.

    It takes and returns bit patterns, as an adapter's function does. With `values`, it is a function on
    Python numbers or a NumPy ufunc. It runs in this process, so a crash or a hang is not contained.
    """
    __tracebackhide__ = True
    load_functions_defined_here()
    selected = {"op": op, "format": format, "to": to, "rounding": rounding}
    bounds = {"max_ulps": max_ulps, "max_abs": max_abs, "accumulate": accumulate, "length": length}
    options = RunOptions().overridden(**selected, **bounds, profile=profile, cases=cases, seed=seed)
    name, definitions = getattr(function, "__name__", "function"), Definitions()
    if values:
        if batch or flags or domain:
            raise UsageError("batch, flags and domain are for a function on bit patterns, not on values")
        target = _on_values(function, name, options, definitions)
        _exclude_too(target, exclude)
    else:
        target = Target(name)
        terms: dict[str, Any] = {"batch": batch, "flags": flags, "exclude": exclude, "domain": domain}
        target.implements(op, format=format, to=to or (), rounding=rounding, **terms)(function)
    key = str(id(target))
    HELD[key] = [target]
    try:
        plan = plan_for([TargetSpec(name, "held", key)], options, definitions)
        report = run_silently(pipeline.prepare(options, definitions, plan), InProcess()).report
    finally:
        del HELD[key]
    if problem := failure_text(report):
        raise AssertionError(problem)
    for note in unsettled_notes(report):
        warnings.warn(note, stacklevel=2)


def run_silently(
    setup: pipeline.RunSetup, workers: Workers, known: Sequence[EarlierFinding] = ()
) -> pipeline.RunResult:
    """The pipeline, with nothing shown or written."""
    with assured_interrupts() as interrupted:
        searched = pipeline.search(setup, workers, SilentObserver(), interrupted)
        if interrupted.is_set():
            raise KeyboardInterrupt
        if searched.error:
            raise searched.error
        return pipeline.conclude(setup, workers, searched, "", None, interrupted, known)


def failure_text(report: Report) -> str | None:
    if not report.new_findings:
        return shortfall(report)
    findings = (group_text(group, report.run.definitions) for group in groups_of(report.new_findings))
    return "\n\n".join([f"{headline(report)} (seed {report.run.seed})", *findings])


class SilentObserver:
    """A search's observer that shows nothing."""

    def compiling(self) -> None:
        """Do nothing."""

    def advance(self, fraction: float, cases: int) -> None:
        """Do nothing."""


def _on_values(
    function: Callable[..., Any], name: str, options: RunOptions, definitions: Definitions
) -> Target:
    asked = Selection(options, definitions)
    claim = make_claim(name, "function", options, asked.operations, asked.formats, asked.to)
    try:
        return function_target(function, claim, None)
    except Misuse as error:
        raise UsageError(f"{name}: {error}") from None


def _exclude_too(target: Target, exclude: str | Sequence[str]) -> None:
    names = [name.strip() for name in exclude.split(",")] if isinstance(exclude, str) else exclude
    target.implementations = [
        one._replace(declaration=one.declaration._replace(exclude=(*one.declaration.exclude, *names)))
        for one in target.implementations
    ]
