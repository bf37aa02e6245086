"""What the charts share: a frame, a linear scale, and round numbers for its ticks."""

from math import floor, log10
from typing import NamedTuple


class Frame(NamedTuple):
    """The size of a picture, and the edges of the plot within it."""

    width: int
    height: int
    left: int
    right: int
    top: int
    bottom: int


class Tick(NamedTuple):
    """A labelled position on an axis."""

    at: float
    label: str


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
