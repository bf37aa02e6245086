"""A check's error against its input, as the coordinates of a small picture."""

from collections.abc import Callable, Iterable
from math import ceil, isfinite, log10
from typing import NamedTuple

from floatfuzz.report.accuracy_table import write_share, write_ulps
from floatfuzz.report.error_axis import chart_of
from floatfuzz.report.html.axes import Frame, Label, Scale, Tick, round_step, spaced_labels
from floatfuzz.report.model import Accuracy, CheckResult

FRAME = Frame(height=206, left=0, right=500, top=10, bottom=164)
_LINEAR_ULPS = 8  # with larger errors, the scale is logarithmic above 1


class ErrorPlot(NamedTuple):
    """One check's chart, in the coordinates of its frame."""

    check: CheckResult
    largest: str
    share: str  # not correctly rounded
    frame: Frame
    within: list[str]  # a dot is a stroke of no length in one SVG path, so that thousands draw quickly
    beyond: list[str]
    bound: float | None
    inputs: list[Label]
    errors: list[Tick]


def worst_first(verdict: str, max_error: float) -> tuple[bool, float]:
    return verdict != "beyond-bound", -max_error


def error_plots(checks: Iterable[CheckResult]) -> list[ErrorPlot]:
    measured = [(check, check.accuracy) for check in checks if check.accuracy]
    measured.sort(key=lambda pair: worst_first(pair[1].verdict, pair[1].max_error))
    return [_plot(*pair) for pair in measured]


def _plot(check: CheckResult, accuracy: Accuracy) -> ErrorPlot:
    chart = chart_of([point for point in accuracy.points if isfinite(point[1])])
    bound = check.max_ulps if check.max_ulps and isfinite(check.max_ulps) else None
    x = Scale(0, 1, FRAME.left, FRAME.right)
    y, errors = error_axis(max([0.5, bound or 0, *(error for _, error in chart.points)]), FRAME)
    ticks = [Tick(x(position), label) for position, label in chart.ticks]
    dots: dict[bool, list[str]] = {False: [], True: []}
    for position, error in chart.points:
        dots[bool(bound and error > bound)].append(f"M{x(position)} {y(error)}h0")
    return ErrorPlot(
        check,
        write_ulps(accuracy.max_error),
        write_share(accuracy),
        FRAME,
        dots[False],
        dots[True],
        bound and y(bound),
        spaced_labels(sorted(ticks, key=lambda tick: len(tick.label)), FRAME),
        errors,
    )


def error_axis(most: float, frame: Frame) -> tuple[Callable[[float], float], list[Tick]]:
    """The height of an error in ulps, and the ticks, on an axis that reaches at least `most`."""
    if most <= _LINEAR_ULPS:
        step = round_step(most / 6)
        errors = [step * count for count in range(ceil(most / step) + 1)]
        linear = Scale(0, errors[-1], frame.bottom, frame.top)
        return linear.__call__, [Tick(linear(error), f"{error:g}") for error in errors]
    # From 0 to 1 is as high as one step between the powers of ten.
    decades = max(1, int(round_step(log10(most) / 5)))
    powers = range(0, ceil(log10(most)) + decades, decades)
    scale = Scale(-decades, powers[-1], frame.bottom, frame.top)
    ticks = [Tick(scale(power), f"1e{power}" if power > 3 else str(10**power)) for power in powers]
    ticks.insert(0, Tick(frame.bottom, "0"))
    return lambda error: scale(log10(error) if error > 1 else (error - 1) * decades), ticks
