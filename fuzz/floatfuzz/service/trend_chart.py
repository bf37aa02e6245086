"""The failure rate and the largest error of a target or a check, night by night."""

from collections.abc import Callable, Sequence
from itertools import groupby
from math import ceil, floor, log10
from typing import NamedTuple

from floatfuzz.campaign.display import write_rate
from floatfuzz.campaign.model import Measurement
from floatfuzz.report.html.axes import Frame, Label, Scale, Tick, integer_labels
from floatfuzz.report.html.errorplot import error_axis

FRAME = Frame(height=164, left=0, right=1000, top=22, bottom=138)
_FEWEST_SLOTS = 12
_MOST_DECADES = 4  # that have a rule each
_SKIPPED_SLACK = 0.05  # the share of skipped cases varies with the seed


class Point(NamedTuple):
    """One night. A height is None where the night has no such figure."""

    measured: Measurement
    x: float
    rate: float | None
    error: float | None
    is_partial: bool  # it tested less than earlier nights, so a better figure may be no progress


class Release(NamedTuple):
    """A version of the target, and the first night that has it."""

    version: str | None
    night: int
    x: float


class Trend(NamedTuple):
    """The points and axes of the two plots."""

    frame: Frame
    points: list[Point]
    rates: list[Tick]
    errors: list[Tick]
    nights: list[Label]
    releases: list[Release]


def trend_chart(measurements: Sequence[Measurement]) -> Trend | None:
    """The chart of these measurements, which are given the latest first."""
    if not measurements:
        return None
    first, last = measurements[-1].night, measurements[0].night
    x = Scale(first - 0.5, max(last, first + _FEWEST_SLOTS - 1) + 0.5, FRAME.left, FRAME.right)
    rate_y, rates = _rate_axis([one.failure_rate for one in measurements if one.failure_rate])
    error_y, errors = error_axis(max(1, *(one.largest_error or 0 for one in measurements)), FRAME)
    points, most_checks, least_skipped = [], 1, 1.0
    for one in reversed(measurements):
        skipped = one.skipped / max(one.cases + one.skipped, 1)
        tested_less = one.checks < most_checks or skipped > least_skipped + _SKIPPED_SLACK
        if one.state == "finished" and one.cases:
            most_checks, least_skipped = max(most_checks, one.checks), min(least_skipped, skipped)
        rate = None if one.failure_rate is None else rate_y(one.failure_rate)
        error = None if one.largest_error is None else error_y(one.largest_error)
        points.append(Point(one, x(one.night), rate, error, tested_less or one.state != "finished"))
    starts = (next(run).measured for _, run in groupby(points, lambda point: point.measured.version))
    releases = [Release(one.version, one.night, x(one.night - 0.5)) for one in starts]
    nights = integer_labels({one.night: x(one.night) for one in measurements}, FRAME)
    return Trend(FRAME, points, rates, errors, nights, releases)


def _rate_axis(rates: Sequence[float]) -> tuple[Callable[[float], float], list[Tick]]:
    """A logarithmic axis for these positive rates, with zero one step below them."""
    highest = ceil(log10(max(rates, default=1)))
    lowest = min(floor(log10(min(rates, default=1))), highest - 1)
    step = ceil((highest - lowest) / _MOST_DECADES)
    powers = range(highest, lowest - step, -step)
    scale = Scale(powers[-1] - step, highest, FRAME.bottom, FRAME.top)
    ticks = [Tick(scale(power), write_rate(10.0**power)) for power in powers]
    return lambda rate: scale(log10(rate)) if rate else FRAME.bottom, [*ticks, Tick(FRAME.bottom, "0")]
