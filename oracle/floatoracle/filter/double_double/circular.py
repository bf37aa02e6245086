"""Sines and cosines in double-double: an angle is a count of steps, whose sine is in a table, and a rest."""

from __future__ import annotations

from math import copysign, factorial, inf

import numpy as np

from floatoracle import mpfr
from floatoracle.filter.double_double.arithmetic import (
    ROUNDING,
    DoubleDouble,
    add,
    add_to_tail,
    constant,
    entry,
    exact,
    exact_product,
    exact_sum,
    multiply,
    negated,
    normalised,
    scaled,
    table,
)
from floatoracle.filter.double_double.estimate import GREATEST_EXPONENT, Estimate, at_least, split
from floatoracle.filter.doubles import EXACT, exponent_of, nearest_integer, polynomial, series
from floatoracle.kernels.float_estimates import power_of_two
from floatoracle.kernels.jit import inline

QUARTER_TURN = 1024  # steps
_HALF_TURN, _TURN = 2 * QUARTER_TURN, 4 * QUARTER_TURN
_EXACT_STEP = EXACT.div(EXACT.const_pi(), _HALF_TURN)
STEP = constant(_EXACT_STEP)  # in radians
_SINES = table(
    mpfr.arithmetic(128, "RoundToNearest").sin(EXACT.mul(_EXACT_STEP, step))
    for step in range(QUARTER_TURN + 1)
)
_SIN_TERMS = series((-1) ** n / factorial(2 * n + 1) for n in range(1, 4))
_COS_TERMS = series((-1) ** n / factorial(2 * n) for n in range(2, 5))
_TINY_EXPONENT = -100  # x² is negligible from here down
_TINY = 2.0**_TINY_EXPONENT
_FIRST_BINADE = -11  # the one that holds half a step
_PLACES = 38, 88, 138, 190  # after the point, at which the pieces of a count of steps end
_WHOLE_TURNS = _TURN * 2.0**52  # adding this rounds a count of steps to whole turns


def _steps_by_binade() -> list[list[float]]:
    """For each binade, the steps in its last place, less whole turns, in four pieces."""
    places = _PLACES[-1]
    wide = mpfr.arithmetic(GREATEST_EXPONENT + places + 64)
    steps = int(wide.floor(wide.div(_HALF_TURN << GREATEST_EXPONENT - 52 + places, wide.const_pi())))
    rows = []
    for binade in range(_FIRST_BINADE, GREATEST_EXPONENT + 1):
        rest, row = (steps >> GREATEST_EXPONENT - binade) % (_TURN << places), []
        for end in _PLACES:
            unit = 1 << places - end
            piece = (rest + unit // 2) // unit
            rest -= piece * unit
            row.append(piece * 2.0**-end)
        rows.append(row)
    return rows


_STEPS_BY_BINADE = np.array(_steps_by_binade())


@inline
def reduced(angle: float) -> tuple[int, DoubleDouble]:
    """A positive angle as steps, less some whole turns, and at most half a step in radians (Payne and Hanek).

    No double is within 2^-61 of a multiple of π/2, so the rest keeps 80 bits even where the sine is least.
    """
    tabled = angle if STEP.head / 2 <= angle < inf else 1.0
    binade = exponent_of(tabled)
    significand, row = tabled * power_of_two(52 - binade), np.uint64(binade - _FIRST_BINADE)
    first = exact_product(significand, _STEPS_BY_BINADE[row, 0])
    second = exact_product(significand, _STEPS_BY_BINADE[row, 1])
    third = exact_product(significand, _STEPS_BY_BINADE[row, 2])
    last = significand * _STEPS_BY_BINADE[row, 3]
    # These sums are exact: each is a multiple of 2^-38 and below 2^15.
    within_turn = (first.head - ((first.head + _WHOLE_TURNS) - _WHOLE_TURNS)) + first.tail
    whole, steps = nearest_integer(within_turn + second.head)
    fraction = add(exact_sum(within_turn - whole, second.head), exact_sum(second.tail, third.head))
    rest = multiply(add_to_tail(fraction, third.tail + last, 2.0**-134), STEP)
    return (0, exact(angle)) if angle < STEP.head / 2 else (steps, rest)


@inline
def _sine_and_cosine(steps: int) -> tuple[DoubleDouble, DoubleDouble]:
    within = steps & QUARTER_TURN - 1
    first, second = entry(_SINES, within), entry(_SINES, QUARTER_TURN - within)
    first, second = (second, negated(first)) if steps & QUARTER_TURN else (first, second)
    return (negated(first), negated(second)) if steps & _HALF_TURN else (first, second)


@inline
def sine(steps: int, rest: DoubleDouble) -> DoubleDouble:
    """Of so many steps and at most half a step more, in radians, with an error below 2^-72 of it.

    A `QUARTER_TURN` more gives the cosine. The rest is zero or above 2^-200.
    """
    r = normalised(rest)
    square = exact_product(r.head, r.head)
    cubic = r.head * square.head * polynomial(square.head, _SIN_TERMS)
    quartic = square.head * square.head * polynomial(square.head, _COS_TERMS)
    shift = r.head * r.tail
    sin_r = add_to_tail(
        exact_sum(r.head, cubic),
        r.tail - shift * r.head / 2,
        r.error + ROUNDING * (5 * abs(cubic) + 2 * abs(r.tail)),
    )
    cos_r_less_one = add_to_tail(
        scaled(square, -0.5),
        quartic - shift,
        r.error * (abs(r.head) + r.error) + ROUNDING * (8 * quartic + 3 * abs(shift)),
    )
    sin_steps, cos_steps = _sine_and_cosine(steps)
    return add(add(sin_steps, multiply(sin_steps, cos_r_less_one)), multiply(cos_steps, sin_r))


@inline
def sin(x: float, _: float) -> Estimate:
    """A tiny angle is scaled up to where the sine is still negligibly less than it."""
    significand, exponent = split(abs(x))
    steps, rest = reduced(abs(x))
    rest, scale = (exact(significand * _TINY), exponent - _TINY_EXPONENT) if abs(x) < _TINY else (rest, 0)
    return scaled(sine(steps, rest), copysign(1.0, x)), scale


@inline
def cos(x: float, _: float) -> Estimate:
    steps, rest = reduced(at_least(abs(x), _TINY))
    return sine(steps + QUARTER_TURN, rest), 0
