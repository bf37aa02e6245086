"""Findings over time: a bar for each night, with the open findings above the axis and the fixed below."""

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

from floatfuzz.campaign.model import Night
from floatfuzz.report.html.axes import Frame, Label, Scale, Tick, integer_labels, round_step

FRAME = Frame(height=212, left=0, right=100, top=12, bottom=186)  # so x is in percent
_FEWEST_SLOTS = 12
_LEAST_HEIGHT = 2.0  # so that one new finding shows beside thousands of known ones


class Block(NamedTuple):
    """The part of a bar for one status."""

    status: str
    top: float
    height: float


class Bar(NamedTuple):
    """One night's bar."""

    night: Night
    middle: float
    blocks: list[Block]


class History(NamedTuple):
    """The chart's bars and axis."""

    frame: Frame
    bars: list[Bar]
    width: float  # of a bar
    zero: float
    ticks: list[Tick]
    labels: list[Label]


def history_chart(nights: Sequence[Night]) -> History | None:
    """The chart of these nights, which are given the latest first."""
    if not nights:
        return None
    most, mended = max(1, *(night.open for night in nights)), max(night.mended for night in nights)
    step = max(1, int(round_step((most + mended) / 4)))
    counts = range(-ceil(mended / step) * step, most + step, step)
    y = Scale(counts[0], counts[-1], FRAME.bottom, FRAME.top)
    slot = (FRAME.right - FRAME.left) / max(len(nights), _FEWEST_SLOTS)
    bars = []
    for age, night in enumerate(nights):
        middle = round(FRAME.left + slot * (len(nights) - age - 0.5), 2)
        bars.append(Bar(night, middle, _blocks(night, y)))
    ticks = [Tick(y(count), f"{abs(count):,}") for count in counts]
    labels = integer_labels({bar.night.number: bar.middle for bar in bars}, FRAME)
    return History(FRAME, bars, round(0.66 * slot, 2), y(0), ticks, labels)


def _blocks(night: Night, y: Scale) -> list[Block]:
    blocks, top = [], y(0)
    for status in ("known", "returned", "new", "mended"):
        if count := getattr(night, status):
            height = max(y(0) - y(count), _LEAST_HEIGHT)
            top = y(0) if status == "mended" else top - height
            blocks.append(Block(status, round(top, 1), round(height, 1)))
    return blocks
