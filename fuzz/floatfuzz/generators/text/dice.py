"""Choices that the recipes for text make, in Python or in compiled code."""

from __future__ import annotations

from floatfuzz.generators.boundaries.intmath import Rng, between, portable

ENGINE_NAMES = ("boundaries", "patterns", "random")  # the recipes know an engine by its index here
BOUNDARIES, PATTERNS, RANDOM = range(3)


@portable
def chance(dice: Rng, percent: int) -> bool:
    return between(dice, 0, 99) < percent


@portable
def pick(dice: Rng, choices: tuple[int, ...]) -> int:
    return choices[between(dice, 0, len(choices) - 1)]


@portable
def short_length(dice: Rng, usual: int) -> int:
    """Few digits, about as many as tell numbers apart, or about as many as fill a word or two."""
    style = between(dice, 0, 3)
    least, most = (1, usual - 2, usual, 1)[style], (usual, usual, usual + 4, 2 * usual + 6)[style]
    return max(between(dice, least, most), 1)
