"""The usual faults of a sum, and which of them a target's answers bear out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from floatfuzz.core.batch import select_rows, vector_lengths
from floatfuzz.core.check import Check
from floatfuzz.core.classify import Mask, classes_of
from floatfuzz.core.protocol import SKIPPED
from floatfuzz.core.roundings import plausible_roundings
from floatfuzz.judge.batch import JudgedBatch
from floatfuzz.triage.fault_models import FaultModel, Stage
from floatfuzz.triage.reductions import rewrites
from floatfuzz.triage.reductions.buckets import fits, term_kinds, wrong_results
from floatfuzz.triage.reductions.describe import ORDINARY, WITH_NAN, WITH_SUBNORMAL
from floatfuzz.triage.reductions.fit_adder import AdderFit, named_units, with_adder
from floatfuzz.triage.reductions.measure import Accumulator
from floatoracle.accumulation import EXACT, Adder, any_order
from floatoracle.catalog import FORMATS
from floatoracle.context import Context
from floatoracle.formats import Format, as_float, ieee_format
from floatoracle.operations import NUMBER
from floatoracle.reductions import accumulation_of
from floatoracle.rounding import Rounding

_USUAL_ACCUMULATORS = ("binary64", "binary32", "binary16", "bfloat16", "tf32", "x87", "binary128")
_LEAST_SUPPORT = 3  # failing cases
_LONGEST_CONTRADICTION = 1100  # longer right answers are not held against a model, to save time
_PARAMETERS = {
    "block_length": "block length",
    "alignment_bits": "alignment bits",
    "rounding": "rounding",
    "exponent_floor": "exponent floor",
    "result_fraction_bits": "fraction bits of the result",
    "alignment_rounding": "rounding of aligned terms",
    "normalises_products": "normalised products",
    "addend_last": "c added last",
    "split": "split blocks",
}


class _Candidate(NamedTuple):
    model: FaultModel
    kind: int = ORDINARY  # of term; it has to explain all such failures


def accumulators_of(precision: int) -> list[Format]:
    """The usual formats of this precision, and then one with a wide range."""
    usual = [FORMATS[name] for name in _USUAL_ACCUMULATORS if FORMATS[name].precision == precision]
    return [*usual, ieee_format(11, precision - 1)]


def reduction_faults(
    check: Check, evidence: Sequence[JudgedBatch], accumulator: Accumulator
) -> list[FaultModel]:
    """For each kind of term, the first model that gives all its wrong results and denies no right one."""
    unexplained = [_Unexplained(judged) for judged in evidence]
    models = []
    for model, kind in _candidates(check, evidence, accumulator, unexplained):
        support = sum(int(np.count_nonzero(batch.of_kind(kind))) for batch in unexplained)
        if support >= _LEAST_SUPPORT and all(batch.bears_out(model, kind) for batch in unexplained):
            models.append(model)
            for batch in unexplained:
                batch.explain(model)
    return models


class _Unexplained:
    """A batch of the evidence, and the kinds of its failures that no model has explained yet."""

    def __init__(self, judged: JudgedBatch) -> None:
        self._judged, self._kinds = judged, np.full(len(judged.answers.marks), -1)
        is_short = vector_lengths(judged.columns[0]) <= _LONGEST_CONTRADICTION
        self._right = (judged.answers.marks < SKIPPED) & is_short
        self.nonzero = 0  # wrong results
        if failures := wrong_results(judged):
            self._kinds[failures.indices] = term_kinds(judged.check, failures)
            self._right[failures.indices] = False
            self.nonzero = int(np.count_nonzero(~classes_of(judged.check.context.to, failures.results).zero))

    def of_kind(self, kind: int) -> Mask:
        return np.asarray(self._kinds == kind)

    def bears_out(self, model: FaultModel, kind: int) -> bool:
        return all(self._fits(model, cases).all() for cases in (self.of_kind(kind), self._right))

    def explain(self, model: FaultModel) -> None:
        self._kinds[np.flatnonzero(self._kinds >= 0)[self._fits(model, self._kinds >= 0)]] = -1

    def _fits(self, model: FaultModel, cases: Mask) -> Mask:
        check, columns, answers, *_ = self._judged
        if not len(rows := np.flatnonzero(cases)):
            return np.zeros(0, bool)
        return fits(check, model, select_rows(columns, rows), answers.take(rows))


def _model(
    check: Check, diagnosis: str, context: Context | None = None, rewrite: tuple[str, int] | None = None
) -> FaultModel:
    stage = Stage(check.operation, context or check.context, tuple(range(len(check.operation.operands))))
    return FaultModel(diagnosis, (stage,), rewrite=rewrite)


def _candidates(
    check: Check,
    evidence: Sequence[JudgedBatch],
    accumulator: Accumulator,
    unexplained: Sequence[_Unexplained],
) -> Iterator[_Candidate]:
    """The sharpest models come first, since a narrow accumulator excuses almost any result of a long sum."""
    if not any(batch.nonzero for batch in unexplained):  # any model that drops enough terms gives zeros
        yield _Candidate(_model(check, "gives zero", rewrite=(rewrites.BEYOND, 0)))
    yield from map(_Candidate, _wrong_terms(check))
    if any(batch.of_kind(ORDINARY).any() for batch in unexplained):
        yield from map(_Candidate, _wrong_additions(check, evidence, accumulator))
    yield _Candidate(_model(check, "skips terms that are NaNs", rewrite=(rewrites.NANS, 0)), WITH_NAN)
    flushing = check.context.settled(flush_results=True)
    for what, context, rewrite in (
        ("inputs", None, (rewrites.SUBNORMALS, 0)),
        ("results", flushing, None),
        ("inputs and results", flushing.settled(flush_inputs=True), None),
    ):
        yield _Candidate(_model(check, f"flushes subnormal {what} to zero", context, rewrite), WITH_SUBNORMAL)


def _wrong_terms(check: Check) -> Iterator[FaultModel]:
    faults = {"drops the last term": (rewrites.LAST, 0), "drops the first term": (rewrites.FIRST, 0)}
    faults |= {
        f"drops the last n mod {1 << power} terms": (rewrites.TAIL, 1 << power) for power in range(1, 8)
    }
    faults |= {
        f"drops all but the first {1 << power:,} terms": (rewrites.BEYOND, 1 << power) for power in range(16)
    }
    context, is_dot = check.context, len(check.operation.operands) > 1
    if NUMBER in check.operation.operands:
        faults["ignores c"] = rewrites.ADDEND, 0
    if max(fmt.bits for fmt in context.formats) <= 64:
        for index, (narrow, rounding) in enumerate(rewrites.NARROWINGS):
            if narrow.precision < context.format.precision:
                verb = "truncates" if rounding is Rounding.TOWARD_ZERO else "rounds"
                faults[f"{verb} the elements to {narrow} first"] = rewrites.NARROWED, index
        if is_dot and not context.others:
            faults[f"rounds each product to {context.format}"] = rewrites.PRODUCTS, 0
    return (_model(check, diagnosis, rewrite=rewrite) for diagnosis, rewrite in faults.items())


def _wrong_additions(
    check: Check, evidence: Sequence[JudgedBatch], accumulator: Accumulator
) -> Iterator[FaultModel]:
    context, declared = check.context, accumulation_of(check.context)
    own = declared.adder_for(context.formats, context.to) if declared.modes else None
    if own:
        yield _model(check, "adds exactly, and rounds once", replace(context, accumulation=EXACT))
    elif not declared.format or declared.format.precision > context.to.precision:  # or else no case tells
        for rounding in plausible_roundings(context.to):
            if rounding is not context.rounding:
                diagnosis = f"rounds {rounding} instead of {context.rounding}"
                yield _model(check, diagnosis, replace(context, rounding=rounding))
    if evidence and (starts := [*filter(None, [own, accumulator.adder()])]):
        fit = AdderFit(check, evidence)
        adder = fit.best([*starts, *named_units(context).values()])
        if not fit.misses(adder):
            yield _model(check, _describe_adder(context, fit, adder, own), with_adder(context, adder))
    found = accumulator.precision()
    if found and found.is_limit and not (declared.format and found.bits >= declared.format.precision):
        for fmt in accumulators_of(found.bits):
            narrow = replace(context, accumulation=any_order(fmt))
            where = f"in {fmt}" if fmt.name in FORMATS else f"with {as_float(fmt).precision} bits"
            yield _model(check, f"accumulates {where}", narrow)
            yield _model(
                check, f"accumulates {where}, and truncates", replace(narrow, rounding=Rounding.TOWARD_ZERO)
            )


def _describe_adder(context: Context, fit: AdderFit, adder: Adder, declared: Adder | None) -> str:
    """How an adder differs from the declared one, in no more parameters than the evidence calls for."""
    name = next((name for name, unit in named_units(context).items() if not fit.misses(unit)), None)
    text = f"adds as the unit {name} does" if name else "adds as another matrix unit"
    if not declared:
        return f"{text}, in blocks of {adder.block_length} with {adder.alignment_bits} alignment bits"
    adder = fit.nearest_to(declared, adder)
    differences = [
        f"{words} {_written(getattr(adder, name))} instead of {_written(getattr(declared, name))}"
        for name, words in _PARAMETERS.items()
        if getattr(adder, name) != getattr(declared, name)
    ]
    return f"{text}: {', '.join(differences)}"


def _written(value: object) -> str:
    return (
        {True: "on", False: "off"}[value]
        if isinstance(value, bool)
        else "unset"
        if value is None
        else str(value)
    )
