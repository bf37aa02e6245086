"""What the charts share: a frame, a linear scale, and round numbers for its ticks.

A picture has a fixed height, and takes the width that the page gives it, so its text is never scaled.
"""

from collections.abc import Mapping, Sequence
from math import floor, log10
from typing import NamedTuple

# The least width of a plot of each class in style.css, and room for a label in its font.
_PLOT_PIXELS = {"narrow": 190, "medium": 400, "wide": 800}
_CHARACTER_PIXELS, _GAP_PIXELS = 7, 12


class Frame(NamedTuple):
    """The height of a picture, and the edges of its plot. From left to right is stretched to fit."""

    height: int
    left: int
    right: int
    top: int
    bottom: int

    def percent(self, x: float) -> float:
        return round(100 * (x - self.left) / (self.right - self.left), 2)


class Tick(NamedTuple):
    """A labelled position on an axis."""

    at: float
    label: str


class Label(NamedTuple):
    """A label of a horizontal axis."""

    percent: float
    text: str
    plot: str  # the narrowest that shows it


class Scale(NamedTuple):
    """From values between `low` and `high` to coordinates between `start` and `end`."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        return round(self.start + (self.end - self.start) * ((value - self.low) / (self.high - self.low)), 1)


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20 and so on, or of their tenths, that is at least this positive number."""
    power = 10.0 ** floor(log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)


def spaced_labels(ticks: Sequence[Tick], frame: Frame) -> list[Label]:
    """The labels of a horizontal axis, each for the narrowest plot in which it has room. Earlier ones win."""
    labels = [Label(frame.percent(tick.at), tick.label, "") for tick in ticks]
    shown: dict[int, Label] = {}
    for plot, pixels in _PLOT_PIXELS.items():
        for index, label in enumerate(labels):
            if index not in shown and all(_are_apart(label, other, pixels) for other in shown.values()):
                shown[index] = label._replace(plot=plot)
    return list(shown.values())


def integer_labels(positions: Mapping[int, float], frame: Frame) -> list[Label]:
    """Labels for the integers at these positions. The roundest win."""
    numbers = sorted(positions, key=lambda number: [number % step != 0 for step in (20, 10, 5)])
    return spaced_labels([Tick(positions[number], str(number)) for number in numbers], frame)


def _are_apart(one: Label, other: Label, pixels: int) -> bool:
    needed = _CHARACTER_PIXELS * (len(one.text) + len(other.text)) / 2 + _GAP_PIXELS
    return abs(one.percent - other.percent) / 100 * pixels >= needed
