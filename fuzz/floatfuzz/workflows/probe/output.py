"""What was inferred, as YAML for `floatfuzz.yaml`, with the reasoning in comments."""

import re
import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from floatfuzz.core.check import Check
from floatfuzz.core.roundings import ALL_ROUNDINGS
from floatfuzz.report.terminal import counted
from floatfuzz.report.text import printable
from floatfuzz.workflows.probe.fit import Fit, Inference
from floatfuzz.workflows.probe.samples import Sample
from floatfuzz.workflows.probe.settings import Setting
from floatoracle.rounding import Rounding

_WIDTH, _COMMENT_COLUMN, _NAMED = 110, 34, 3
_INDENT = "    "
# Asked of every target. The other settings are mentioned only where the evidence bears on them.
_ALWAYS = (
    *("flush_inputs", "flush_results", "saturate", "tininess"),
    *("default_nan_negative", "nan", "invalid_integer"),
)


class Probed(NamedTuple):
    """What a probe learnt of one target."""

    target: str
    is_claimed: bool  # `--rounding` says how it rounds, where an adapter would declare it
    declared: int  # checks
    samples: list[Sample]
    silent: list[Check]  # those that answered no case
    inference: Inference


def write(probed: Sequence[Probed]) -> str:
    lines, names = ["profiles:"], set[str]()
    for target in probed:
        name = config_name(target.target)
        while name in names:
            name += "-too"
        names.add(name)
        lines += _profile(target, name)
    return "\n".join([*lines, *_run_block(probed)]) + "\n"


def config_name(target: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", f"{target.lower()}-probed").lstrip("-")


def comment(text: str, indent: str = _INDENT) -> list[str]:
    plain = " ".join(printable(text).split())
    return textwrap.wrap(
        plain, _WIDTH, initial_indent=f"{indent}# ", subsequent_indent=f"{indent}#   ", break_on_hyphens=False
    )


def _profile(probed: Probed, name: str) -> Iterator[str]:
    samples, inference = probed.samples, probed.inference
    asked = len(samples) + len(probed.silent)
    extent = counted(asked, "check") + (f" of its {probed.declared:,}" if asked < probed.declared else "")
    yield from comment(f"{probed.target}: {counted(sum(map(len, samples)), 'answer')} in {extent}.", "  ")
    yield f"  {name}:"
    yield f"{_INDENT}base: ieee"
    for remark in _roundings(inference):
        yield from comment(remark)
    for question, verdict in inference.settings:
        yield from _setting(question, verdict, inference)
    for remark in (_match(inference), *_remainder(probed)):
        yield from comment(remark)


def _spelled(value: Any) -> str:
    return str(value).lower()


def _setting(question: Setting, verdict: Fit, inference: Inference) -> list[str]:
    key, decisive = question.setting.replace("_", "-"), counted(verdict.decisive, "case")
    if verdict.is_shown:
        line = f"{_INDENT}{key}: {_spelled(verdict.fitting[0])}"
        return [f"{line:<{_COMMENT_COLUMN}} # {question.meaning} (shown by {decisive})"]
    if not verdict.decisive:
        flushes = question.setting == "flush_when" and inference.profile.flush_results
        matters = question.setting in _ALWAYS or flushes
        return comment(f"{key}: not shown") if matters else []
    if verdict.fitting:
        return comment(f"{key}: not shown; {' and '.join(map(_spelled, verdict.fitting))} fit alike")
    against = ", ".join(f"{count:,} against {_spelled(value)}" for value, count in verdict.against.items())
    return comment(f"{key}: no setting fits; of {decisive}, {against}")


def _some(checks: Sequence[Check]) -> str:
    named = ", ".join(str(check).removeprefix(f"{check.target} ") for check in checks[:_NAMED])
    return named + (f" and {len(checks) - _NAMED:,} more" if len(checks) > _NAMED else "")


def _roundings(inference: Inference) -> Iterator[str]:
    told = [(sample.check, verdict) for sample, verdict in inference.roundings if verdict.decisive]
    if not told:
        yield "rounding: not shown"
    kept = [check for check, verdict in told if check.context.rounding in verdict.fitting]
    if kept:
        declared = ", ".join(dict.fromkeys(check.context.rounding.value for check in kept))
        yield f"rounding: {declared}, as declared, in {counted(len(kept), 'check')}"
    others = defaultdict(list)
    for check, verdict in told:
        if check.context.rounding not in verdict.fitting:
            others[" or ".join(map(str, verdict.fitting))].append(check)
    for fitting, checks in others.items():
        found = f"{fitting}, not as declared," if fitting else "no setting fits"
        yield f"rounding: {found} in {_some(checks)}"


def _match(inference: Inference) -> str:
    departures = [
        question.setting.replace("_", "-")
        for question, verdict in inference.settings
        if question.departs and verdict.is_shown and verdict.fitting[0] != question.values[0]
    ]
    if any(_misrounded(inference)):
        departures.append("rounding")
    but = f", apart from {', '.join(departures)}" if departures else ""
    if len(inference.matches) > 1:
        return f"It matches the built-in profiles {', '.join(inference.matches)} alike{but}."
    if inference.matches:
        return f"It matches the built-in profile {inference.matches[0]}{but}."
    if departures or inference.unexplained:
        return "It matches no built-in profile."
    return "It matches the built-in profile ieee, and is not shown to match a stricter one."


def _remainder(probed: Probed) -> Iterator[str]:
    if unexplained := probed.inference.unexplained:
        wrong = counted(sum(count for _, count in unexplained), "answer")
        where = _some([sample.check for sample, _ in unexplained])
        profile = probed.inference.profile
        has_wrong_value = any(sample.wrong(profile, with_flags=False).any() for sample, _ in unexplained)
        why = "no setting fits" if has_wrong_value else "only their flags are wrong"
        yield f"This profile does not account for {wrong}, in {where}: {why}. See `floatfuzz run`."
    else:
        yield "With these settings, and each rounding as found, every answer is right."
    if failing := [sample.check for sample in probed.samples if sample.failures]:
        yield f"It crashed, hung or returned no result on some cases of {_some(failing)}."
    if probed.silent:
        yield f"It answered no case of {_some(probed.silent)}."


def _misrounded(inference: Inference) -> Iterator[bool]:
    for sample, verdict in inference.roundings:
        yield bool(verdict.fitting) and sample.check.context.rounding not in verdict.fitting


def _run_block(probed: Sequence[Probed]) -> list[str]:
    """The config's `run` block with the rounding, if there is one throughout: a profile holds none."""
    if not any(wrong for target in probed for wrong in _misrounded(target.inference)):
        return []
    is_claimed = all(target.is_claimed for target in probed)
    found = [pair for target in probed for pair in target.inference.roundings if pair[1].fitting]
    declared = {sample.check.context.rounding for sample, _ in found}
    common = [mode for mode in ALL_ROUNDINGS if all(mode in verdict.fitting for _, verdict in found)]
    if not common or len(declared) > 1 or not (is_claimed or declared == {Rounding.NEAREST_EVEN}):
        return comment("A profile has no rounding: give each function its own, as its `rounding=`.", "")
    if is_claimed:
        return ["run:", f"  rounding: {common[0]}"]
    advice = f'A profile has no rounding. Declare rounding="{common[0]}" in the adapter, or add this:'
    return [*comment(advice, ""), "run:", f"  really-rounds: {common[0]}"]
