"""Finding the profile and the roundings under which a target's answers are right.

A value of a setting *fits* if no case is wrong under it that is right under another value. So cases that are
wrong whatever the setting, for some other fault, neither support it nor count against it.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from floatfuzz.core.classify import Mask
from floatfuzz.core.roundings import ALL_ROUNDINGS
from floatfuzz.workflows.probe.samples import Sample
from floatfuzz.workflows.probe.settings import SETTINGS, Setting
from floatoracle.profiles import PROFILES, Profile

_PASSES = 3
_UNEXPLAINED_SHARE = 0.15  # a check with more cases wrong than this, under the best settings, is no evidence
_DEPARTURES = [question for question in SETTINGS if question.departs]


class Fit(NamedTuple):
    """Which values of one setting the answers support."""

    fitting: list[Any]
    decisive: int  # cases that are right under some values and wrong under others
    against: dict[Any, int]  # of those, how many speak against each value

    @property
    def is_shown(self) -> bool:
        return bool(self.decisive) and len(self.fitting) == 1


class Inference(NamedTuple):
    """The profile and the roundings that fit a target's answers."""

    profile: Profile
    settings: list[tuple[Setting, Fit]]
    roundings: list[tuple[Sample, Fit]]
    matches: list[str]  # built-in profiles
    unexplained: list[tuple[Sample, int]]  # the checks that still have wrong cases, and how many


def infer(samples: Sequence[Sample]) -> Inference:
    rough = _best_departures(samples)
    sound = [sample for sample in samples if sample.wrong(rough).sum() <= _UNEXPLAINED_SHARE * len(sample)]
    profile = rough if len(sound) == len(samples) else _best_departures(sound)
    roundings = [
        (sample, _rounding_verdict(sample, profile))
        for sample in samples
        if sample.check.operation.rounds and sample.check.max_ulps is None
    ]

    # `profile` keeps the best guess at a departure that is not shown, so as to weigh the rest fairly.
    settings, settled = [], Profile()
    for question in SETTINGS:
        settings.append((question, verdict := _verdict(question, sound, profile)))
        if verdict.is_shown:
            profile = _with(profile, question.setting, verdict.fitting[0])
            settled = _with(settled, question.setting, verdict.fitting[0])
    for sample, verdict in roundings:
        if not verdict.fitting:
            sample.rounding = sample.check.context.rounding
    unexplained = [(sample, count) for sample in samples if (count := int(sample.wrong(settled).sum()))]
    return Inference(settled, settings, roundings, _matches(settings), unexplained)


def _with(profile: Profile, setting: str, value: Any) -> Profile:
    return replace(profile, **{setting: value})


def _best_departures(samples: Sequence[Sample]) -> Profile:
    """Change one thing at a time, while that leaves fewer cases wrong."""
    profile = Profile()
    for _ in range(_PASSES):
        before = profile, [sample.rounding for sample in samples]
        for sample in samples:
            if sample.check.operation.rounds and sample.wrong(profile).any():
                counts = {
                    mode: sample.wrong(profile, mode, with_flags=False).sum()
                    for mode in (sample.rounding, *ALL_ROUNDINGS)
                }
                sample.rounding = min(counts, key=counts.__getitem__)
        for question in _DEPARTURES:
            concerned = _concerned(question, samples)
            if any(sample.wrong(profile).any() for sample in concerned):
                tried = [profile, *(_with(profile, question.setting, value) for value in question.values)]
                profile = min(tried, key=lambda guess: sum(one.wrong(guess).sum() for one in concerned))
        if before == (profile, [sample.rounding for sample in samples]):
            break
    return profile


def _concerned(question: Setting, samples: Sequence[Sample]) -> list[Sample]:
    concerned = [sample for sample in samples if question.concerns(sample.check)]
    # To give up the sign of zero excuses every such fault, so it takes a target that never gives -0.
    if question.setting == "signed_zeros" and any(
        (s.results.zero & s.results.negative).any() for s in concerned
    ):
        return []
    return concerned


def _weigh(wrong: dict[Any, list[Mask]]) -> Fit:
    table = np.array([np.concatenate([np.zeros(0, bool), *masks]) for masks in wrong.values()])
    decisive = table.any(axis=0) & ~table.all(axis=0)
    against = dict(zip(wrong, table[:, decisive].sum(axis=1).tolist(), strict=True))
    return Fit([value for value in wrong if not against[value]], int(decisive.sum()), against)


def _rounding_verdict(sample: Sample, profile: Profile) -> Fit:
    """By the values alone: wrong flags say nothing against a rounding."""
    wrong = {rounding: [sample.wrong(profile, rounding, with_flags=False)] for rounding in ALL_ROUNDINGS}
    is_sound = min(mask.sum() for (mask,) in wrong.values()) <= _UNEXPLAINED_SHARE * len(sample)
    return _weigh(wrong) if is_sound else Fit([], len(sample), {})


def _verdict(question: Setting, samples: Sequence[Sample], profile: Profile) -> Fit:
    concerned = _concerned(question, samples)
    match question.setting:
        # These two are read off the answers: one value of each makes no case wrong by itself.
        case "default_nan_negative":
            return _default_nan_verdict(concerned)
        case "ordered_zeros":
            return _ordered_zeros_verdict(concerned, profile)
        case "flush_when" | "flush_inexact" if not profile.flush_results:
            concerned = [one for one in concerned if not one.check.context.to.subnormals]
    tried = {value: _with(profile, question.setting, value) for value in question.values}
    verdict = _weigh({value: [one.wrong(tried[value]) for one in concerned] for value in tried})
    # `softfloat` is `first` with one exception, which then is not in the evidence.
    return verdict._replace(fitting=["first"]) if verdict.fitting == ["first", "softfloat"] else verdict


def _default_nan_verdict(samples: Sequence[Sample]) -> Fit:
    signs = []
    for sample in samples:
        new = sample.results.nan & ~np.any([operand.nan for operand in sample.operands], axis=0)
        signs.append(sample.results.negative[new])
    return _weigh({False: signs, True: [~sign for sign in signs]})


def _ordered_zeros_verdict(samples: Sequence[Sample], profile: Profile) -> Fit:
    pairs = broken = 0
    for sample in samples:
        if sample.check.context.profile.signed_zeros and profile.signed_zeros:
            a, b = sample.operands
            unlike = a.zero & b.zero & (a.negative != b.negative)
            pairs += int(unlike.sum())
            broken += int((unlike & sample.wrong(replace(profile, ordered_zeros=True))).sum())
    return Fit([not broken], pairs, {})


def _matches(settings: Sequence[tuple[Setting, Fit]]) -> list[str]:
    """The built-in profiles that pin something that the evidence shows, and nothing that it denies."""
    told = [(asked.setting, verdict) for asked, verdict in settings if verdict.decisive and not asked.departs]
    matches = []
    for name, profile in PROFILES.items():
        pinned = [
            (value, verdict)
            for setting, verdict in told
            if (value := getattr(profile, setting)) is not None and (value or setting != "ordered_zeros")
        ]
        agrees = all(value in verdict.fitting or verdict.against.get(value) == 0 for value, verdict in pinned)
        if pinned and agrees and profile != Profile():
            matches.append(name)
    return matches
