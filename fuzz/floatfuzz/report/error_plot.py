"""`--plot`: a picture of error against input, one panel for each check that was measured."""

import importlib.util
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from floatfuzz.core import storage
from floatfuzz.core.check import Check
from floatfuzz.core.errors import CannotTest, UsageError
from floatfuzz.report.error_axis import chart_of, thinned
from floatfuzz.report.model import CheckResult, Report
from floatfuzz.report.terminal import title_of

_KINDS = (".png", ".svg", ".pdf")
_MOST_PANELS = 48
_LINEAR_ULPS = 8  # a panel with larger errors has a logarithmic scale
_POINTS_IN_A_REPORT, _POINTS_IN_A_CHECK = 2048, (8, 128)


def require_plottable(file: str | None, checks: Sequence[Check]) -> None:
    """Say before the search, not after it, if there can be no plot."""
    if file is None:
        return
    if Path(file).suffix.lower() not in _KINDS:
        raise UsageError(f"--plot writes {', '.join(_KINDS)}; {file} ends in none of them")
    if not any(check.keeps_errors for check in checks):
        raise UsageError("--plot draws errors, and no check measures any; add --measure or --max-ulps")
    if not importlib.util.find_spec("matplotlib"):
        raise UsageError("--plot needs matplotlib: in floatfuzz's folder, pip install '.[plot]'")
    storage.check_writable(Path(file))


def thin_points(report: Report) -> None:
    """Drop points of the error charts: the more checks a report has, the fewer each keeps."""
    measured = [check.accuracy for check in report.checks if check.accuracy]
    fewest, most = _POINTS_IN_A_CHECK
    for accuracy in measured:
        share = min(max(_POINTS_IN_A_REPORT // len(measured), fewest), most)
        accuracy.points = thinned(accuracy.points, share)


def write_plot(checks: Sequence[CheckResult], file: str) -> str:
    """Draw the checks with the largest errors, and return what to tell the user."""
    from matplotlib.figure import Figure  # no pyplot, and so no window system

    measured = [(check, check.accuracy.max_error) for check in checks if check.accuracy]
    if not measured:
        return f"No error was measured, so {file} is not written."
    kept = {check.key for check, _ in sorted(measured, key=lambda pair: -pair[1])[:_MOST_PANELS]}
    drawn = [check for check, _ in measured if check.key in kept]
    across = min(math.isqrt(len(drawn)), 4)
    down = math.ceil(len(drawn) / across)
    figure = Figure(figsize=(8 * across, 3.2 * down + 0.6), layout="constrained")
    for number, check in enumerate(drawn, 1):
        _draw(figure.add_subplot(down, across, number), check)
    try:
        figure.savefig(file, dpi=100)
    except OSError as error:
        raise CannotTest(f"cannot write {file}: {error.strerror}") from None
    if len(drawn) < len(measured):
        return f"Plot: {file} (the {len(drawn)} largest errors, of {len(measured)} checks)"
    return f"Plot: {file}"


def _draw(axes: Any, check: CheckResult) -> None:
    assert check.accuracy
    chart, largest = chart_of(check.accuracy.points), check.accuracy.max_error
    limit = check.max_ulps or math.inf
    for colour, beyond in (("tab:blue", False), ("tab:red", True)):
        if points := [point for point in chart.points if (point[1] > limit) == beyond]:
            axes.plot(*zip(*points, strict=True), ".", color=colour)
    if check.max_ulps:
        axes.axhline(check.max_ulps, color="tab:red", linewidth=0.8, linestyle="--", label="bound")
        axes.legend(loc="best")
    if largest > _LINEAR_ULPS:
        axes.set_yscale("symlog", linthresh=1, linscale=max(math.log10(largest) / 6, 1))
    axes.set_ylim(bottom=0)
    axes.set_xticks([at for at, _ in chart.ticks], [label for _, label in chart.ticks])
    axes.set_xlabel("input" if len(check.accuracy.operands) == 1 else "first operand")
    axes.set_ylabel("largest error nearby, ulps")
    near = f", or within {check.max_abs!r}" if check.max_abs else ""
    axes.set_title(f"{title_of(check)}: at most {largest:.4g} ulp{near}", fontsize=10, parse_math=False)
    axes.grid(alpha=0.3)
