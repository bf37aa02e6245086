"""Making a check's guard from a run, reading it back, and renewing it so that it only tightens."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from floatfuzz.core.check import Check
from floatfuzz.core.config.reductions import write_lengths
from floatfuzz.generators import pinned
from floatfuzz.judge.error_summary import held_to
from floatfuzz.judge.severity import UNJUDGED, UNSIZED, Grades, is_markedly_worse, is_wrong
from floatfuzz.triage.ratchet.bias import renewed_limits
from floatfuzz.triage.ratchet.limits import RegionLimits, widened
from floatfuzz.triage.ratchet.packing import CorpusResults, case_hashes, pack_sample, pack_seen, unpack_sample
from floatfuzz.triage.ratchet.record import Guard
from floatfuzz.triage.ratchet.regions import Histogram, axes_for
from floatoracle.reductions import accumulation_of

_DIGESTED_CASES = 64


@dataclass
class Results:
    """How the cases of the sample and of the corpus went in one run."""

    sample: Grades = field(default_factory=lambda: np.empty(0, np.uint8))
    corpus: dict[int, int] = field(default_factory=dict)  # grades by hash
    varying: int | None = None  # as in a guard
    bias: dict[str, float] | None = None  # likewise
    is_improved: bool = False  # some case is markedly less wrong than the earlier guard has it
    is_worse: bool = False  # some case is beyond what the earlier guard allows
    has_new_entries: bool = False  # the earlier guard lacks some entry of the corpus


def limits_of(check: Check, guard: Guard) -> RegionLimits:
    return RegionLimits.read(axes_for(check), guard.limits)


def terms_of(check: Check) -> str:
    domain = f", on {' and '.join(each.text for each in check.domain)}" if check.domain else ""
    if check.operation.reduces:
        lengths = f", length {write_lengths(check.lengths)}" if check.lengths else ""
        return f"accumulate {accumulation_of(check.context)}{lengths}"
    return held_to(check) + (", with flags" if check.flags else "") + domain


def sample_name(check: Check) -> str:
    """A name for the check's pinned cases. A domain, or another definition of a format, changes it."""
    hashes = case_hashes(pinned.pinned_cases(check, 0, min(_DIGESTED_CASES, pinned.sample_size(check))))
    return f"v{pinned.VERSION}-{hashlib.sha256(str(hashes).encode()).hexdigest()[:8]}"


def recorded_sample(check: Check, guard: Guard | None) -> Grades:
    """The guard's grades, or none if they are of other cases than this check's."""
    if guard is None or guard.sample != sample_name(check):
        return np.empty(0, np.uint8)
    return unpack_sample(guard.results)


def require_readable(check: Check, guard: Guard) -> None:
    """Raises ValueError, with the field's name."""
    readers: dict[str, Callable[[], object]] = {
        "limits": lambda: limits_of(check, guard),
        "results": lambda: unpack_sample(guard.results),
        "corpus": lambda: CorpusResults.unpacked(guard.corpus),
    }
    for name, read in readers.items():
        try:
            read()
        except ValueError as error:
            raise ValueError(f"the guard's {name}: {error}") from None


def guard_of(check: Check, results: Results, histogram: Histogram) -> Guard:
    """`histogram` counts all the failures of the run, with those of `results`."""
    return Guard(
        terms=terms_of(check),
        sample=sample_name(check),
        cases=len(results.sample),
        wrong=int(np.count_nonzero(is_wrong(results.sample))),
        varying=results.varying,
        limits=widened(check, axes_for(check), histogram).written(),
        bias=results.bias,
        results=pack_sample(results.sample),
        corpus=CorpusResults.of(results.corpus).packed() if results.corpus else None,
        seen=pack_seen(histogram),
    )


def renewed(check: Check, earlier: Guard | None, latest: Guard, results: Results) -> Guard:
    """The guard to keep once a run's findings are accepted. `latest` and `results` are that run's.

    An unchanged target leaves its guard as it is, whatever the seed. A fix tightens it, but only if the run
    had the same terms: it is no fix that a looser bound, or a run without flags, sees less.
    """
    latest = latest.model_copy(update={"seen": None})
    if earlier is None:
        return latest
    is_comparable = (earlier.terms, earlier.sample) == (latest.terms, latest.sample)
    if is_comparable or results.is_worse:
        bias = {"bias": renewed_limits(earlier.bias, latest.bias, results.is_worse)}
        earlier, latest = earlier.model_copy(update=bias), latest.model_copy(update=bias)
    is_steady_now = earlier.varying is not None and latest.varying is None
    if (results.is_improved or is_steady_now) and is_comparable:
        return latest if results.is_worse else _no_looser(check, earlier, latest)
    if results.is_worse:
        limits = limits_of(check, earlier).joined(limits_of(check, latest))
        return latest.model_copy(update={"limits": limits.written()})
    changes: dict[str, object] = {}
    if results.has_new_entries and is_comparable:
        changes["corpus"] = latest.corpus
    if earlier.varying is None and is_comparable:
        changes["varying"] = latest.varying
    return earlier.model_copy(update=changes)


def _no_looser(check: Check, earlier: Guard, latest: Guard) -> Guard:
    """`latest`, with the old grade for a case that is slightly worse, so that small steps cannot add up."""
    now, then = unpack_sample(latest.results), recorded_sample(check, earlier)
    common = now[: len(then)]
    then = then[: len(common)]
    drifted = (common > then) & (then > UNSIZED) & (common != UNJUDGED) & ~is_markedly_worse(common, then)
    common[drifted] = then[drifted]
    return latest.model_copy(update={"results": pack_sample(now)})
