"""The kinds of vector that show a sum's faults. A recipe fills a draft's terms, a row for each case."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from floatfuzz.core.batch import Column
from floatfuzz.generators.reductions.encoding import Doubles, encoded, vectors_of
from floatoracle.context import Context
from floatoracle.formats import FloatFormat, as_float
from floatoracle.operations import NUMBER, VECTOR, Operation
from floatoracle.reductions import accumulation_of

Integers = NDArray[np.int64]
_DOUBLE_BITS, _DOUBLE_EMAX = 52, 1022  # the terms are drawn as host doubles


def _exponents(fmt: FloatFormat) -> tuple[int, int]:
    return max(fmt.emin, -_DOUBLE_EMAX), min(fmt.emax, _DOUBLE_EMAX)


class Limits:
    """The precisions and the exponents that matter to one reduction."""

    def __init__(self, operation: Operation, context: Context) -> None:
        accumulation, self.to = accumulation_of(context), as_float(context.to)
        self.factors = [as_float(context.format_of(at)) for at in range(operation.operands.count(VECTOR))]
        self.has_addend = NUMBER in operation.operands
        self.is_bounded = accumulation.format is not None  # only what every order gives is sharply judged
        accumulator = as_float(accumulation.format or self.to)
        self.precision = accumulator.precision  # the bits that are kept below the largest term, and its own
        if accumulation.modes:
            self.precision = accumulation.adder_for(context.formats, context.to).alignment_bits + 1
        # The exponents that normal operands can give a term; and of those, the ones that no sum leaves.
        self.reach = [sum(ends) for ends in zip(*map(_exponents, self.factors), strict=True)]
        lows, highs = zip(self.reach, _exponents(accumulator), _exponents(self.to), strict=True)
        self.low, self.high = max(lows), min(highs)


class Draft:
    """Some cases of one length. Term j of a case is `a × b × 2^exponent`; a sum and an addend have no b."""

    def __init__(self, limits: Limits, count: int, length: int, seed: tuple[int, ...], turn: int) -> None:
        """`turn` counts the earlier cases of this recipe and length."""
        self.limits, self.count, self.length, self.turn = limits, count, length, turn
        self.terms = length + limits.has_addend
        self.shape = count, self.terms
        self._words = np.random.PCG64(seed)  # whose raw words are the same in every release of NumPy
        self.a, self.b, self.exponent = (
            np.ones(self.shape),
            np.ones(self.shape),
            np.zeros(self.shape, np.int64),
        )
        self.rows = np.arange(count)[:, None]

    def uniform(self, width: int) -> Doubles:
        """Numbers in [0, 1), `width` for each case."""
        words = self._words.random_raw((self.count, width))
        return np.asarray((words >> (64 - _DOUBLE_BITS)) * 2.0**-_DOUBLE_BITS)

    def between(self, low: Any, high: Any, width: int = 1) -> Integers:
        """Whole numbers up to and with `high`; or `low`, if that is more."""
        return np.asarray(low + (self.uniform(width) * np.maximum(high - low + 1, 0)).astype(np.int64))

    def one_in(self, odds: Any, width: int = 1) -> NDArray[np.bool_]:
        return np.asarray(self.uniform(width) * odds < 1)

    def signs(self, width: int = 1) -> Doubles:
        return np.where(self.one_in(2, width), -1.0, 1.0)

    def term_signs(self) -> Doubles:
        """Mixed signs, but for one case in four."""
        return np.where(self.one_in(4), self.signs(), self.signs(self.terms))

    def significands(self, width: int) -> Doubles:
        """Numbers in [1, 2). Some cases have short ones, and some have ones that are nearly 2."""
        fractions, unit = self.uniform(width), np.ldexp(1.0, -self.between(0, 6))
        short, high = np.floor(fractions / unit) * unit, (1 - fractions * unit / 4) * (1 - 2.0**-_DOUBLE_BITS)
        return np.asarray(1 + np.choose(self.between(0, 3), [fractions, fractions, short, high]))

    def positions(self, count: int) -> list[Integers]:
        """So many places among the terms of each case, distinct as far as there are enough."""
        order = np.argsort(self.uniform(self.terms), axis=1, kind="stable")
        return [order[:, index % self.terms, None] for index in range(count)]

    def position_in_turn(self) -> Integers:
        """Each place in turn, from the end, where tails are. Some cases of a long vector take any place."""
        in_turn = self.terms - 1 - (self.turn + self.rows) % min(self.terms, 80)
        return np.where(self.one_in(2) & (self.terms > 80), self.between(0, self.terms - 1), in_turn)

    def put(self, position: Integers, a: Any, exponent: Any, b: Any = 1.0) -> None:
        for part, value in ((self.a, a), (self.b, b), (self.exponent, exponent)):
            part[self.rows, position] = value

    def thin_out(self) -> None:
        """Leave only a few terms in half of the cases."""
        odds = np.where(self.one_in(2), 1, self.terms / self.between(1, 8))
        self.a[~self.one_in(odds, self.terms)] = 0

    def place(self, span: Any) -> None:
        """Move terms whose exponents run from 0 to `span` into range: near 1 as a rule, or else anywhere."""
        low, high = self.limits.low, self.limits.high - span
        usual = np.maximum(np.minimum(0, high), low)
        self.exponent += np.where(self.one_in(4), self.between(low, high), usual)

    def columns(self) -> list[Column]:
        limits, length = self.limits, self.length
        a, b, exponent = self.a[:, :length], self.b[:, :length], self.exponent[:, :length]
        with np.errstate(over="ignore", under="ignore"):
            if len(limits.factors) == 1:
                factors = [np.ldexp(a, exponent)]
            else:
                share = self._share_of_b(exponent)
                factors = [np.ldexp(a, exponent - share), np.ldexp(b, share)]
            addends = [encoded(limits.to, np.ldexp(self.a[:, -1], self.exponent[:, -1]))] * limits.has_addend
        return [*map(vectors_of, limits.factors, factors), *addends]

    def _share_of_b(self, exponent: Integers) -> Integers:
        """The part of each exponent that goes to b. It keeps both operands normal if it can."""
        (low_a, high_a), (low_b, high_b) = map(_exponents, self.limits.factors)
        wanted = np.where(self.one_in(2), 0, exponent // 2 + self.between(-2, 2))
        fits_a = np.clip(wanted, exponent - high_a + 1, exponent - low_a)
        least = np.where(self.one_in(2), low_b, fits_a)  # of a tiny product, a is subnormal or else b is
        return np.asarray(np.clip(fits_a, least, high_b))


def _room(draft: Draft) -> int:
    """The bits that a term may have, if every partial sum is to be exact."""
    return max(draft.limits.precision - (draft.terms - 1).bit_length(), 0)


def _depths(draft: Draft) -> Integers:
    """How far below a large term to put small ones: mostly near the last bit that is kept."""
    limits = draft.limits
    span, last = limits.reach[1] - limits.reach[0], limits.precision - 1
    if limits.is_bounded:
        return np.minimum(np.where(draft.one_in(2), last, draft.between(1, last)), span)
    depths = np.where(draft.one_in(2), draft.between(last - 2, last + 4), draft.between(1, 5 * last))
    return np.minimum(np.where(draft.one_in(8), draft.between(1, span), depths), span)


def ones(draft: Draft) -> None:
    """A count of ones, which stalls in a narrow accumulator and shows any term that is lost or doubled."""
    draft.a *= np.where(draft.one_in(4), draft.signs(), 1)
    draft.a[draft.one_in(4) & draft.one_in(2, draft.terms)] = 0
    draft.place(draft.terms.bit_length())


def one_hot(draft: Draft) -> None:
    """One term that is not zero. The other vector has no zeros, and so shows a slip in the pairing."""
    draft.a[:], position = 0, draft.position_in_turn()
    draft.b = draft.between(4, 7, draft.terms) / 4
    draft.put(position, draft.signs(), 0, draft.b[draft.rows, position])
    draft.place(1)


def small_integers(draft: Draft) -> None:
    """Whole numbers whose sum is exact in any order. In half of the cases they fill the accumulator."""
    factors, room = draft.limits.factors, min(_room(draft), draft.limits.high - draft.limits.low)
    bits = np.where(draft.one_in(2), room, draft.between(1, min(room, 5)))
    b_bits = np.minimum(draft.between(0, bits), min(factors[-1].precision, _DOUBLE_BITS) * (len(factors) - 1))
    a_bits = np.minimum(bits - b_bits, min(factors[0].precision, _DOUBLE_BITS))
    for part, width in ((draft.a, a_bits), (draft.b, b_bits)):
        part[:], exponents = np.frexp(draft.between(1, 1 << width, draft.terms))
        part *= 2
        draft.exponent += exponents - 1
    draft.exponent += draft.between(0, bits - a_bits - b_bits, draft.terms)
    draft.a *= draft.term_signs()
    draft.place(bits + draft.terms.bit_length())


def absorption(draft: Draft) -> None:
    """Ones beside a large term, which a narrow accumulator drops. The term's opposite mostly follows."""
    draft.a *= draft.term_signs()
    draft.thin_out()
    (large, opposite, small), depths, signs = draft.positions(3), _depths(draft), draft.signs()
    draft.put(small, draft.signs(), 0)
    draft.put(opposite, np.where(draft.one_in(4), 0, -signs), depths)
    draft.put(large, signs, depths)
    draft.place(depths)


def _random_terms(draft: Draft, spread: Any) -> None:
    draft.a = draft.significands(draft.terms) * draft.term_signs()
    draft.b = draft.significands(draft.terms)
    draft.exponent = draft.between(0, spread, draft.terms)


def similar_sizes(draft: Draft) -> None:
    _random_terms(draft, spread := draft.between(0, 6))
    draft.place(spread + 2 + draft.terms.bit_length())


def all_sizes(draft: Draft) -> None:
    low, high = draft.limits.reach
    spread = np.minimum(np.where(draft.one_in(4), high - low, 2 * _depths(draft)), high - low)
    _random_terms(draft, spread)
    draft.thin_out()
    draft.place(spread + 2)


def cancellation(draft: Draft) -> None:
    """Terms and their opposites in any order, and a few that are left over."""
    _random_terms(draft, spread := _depths(draft))
    half, order = draft.terms // 2, np.hstack(draft.positions(draft.terms)) if draft.terms < 256 else None
    for part, sign in ((draft.a, -1), (draft.b, 1), (draft.exponent, 1)):
        part[:, half : 2 * half] = sign * part[:, :half]
        part[:] = part if order is None else part[draft.rows, order]
    draft.a[draft.one_in(draft.terms, draft.terms)] = 0
    draft.place(spread + 2)


def ties(draft: Draft) -> None:
    """A term, half an ulp of it in the result's format, and perhaps a tiny term that breaks the tie."""
    draft.a[:], precision = 0, draft.limits.to.precision
    (large, odd, half, tiny), below = draft.positions(4), np.where(draft.one_in(2), 0, _depths(draft))
    draft.put(tiny, draft.signs() * (below > 0), 0)
    draft.put(odd, draft.signs() * draft.one_in(2), below + 1)
    draft.put(half, draft.signs(), below)
    draft.put(large, draft.signs() * draft.significands(1), below + precision)
    draft.place(below + precision + 1)


def alignment(draft: Draft) -> None:
    """A large product, and terms whose bits lie across the last one that is kept."""
    _random_terms(draft, 4)
    draft.thin_out()
    (large, opposite), top = draft.positions(2), _depths(draft) + 1
    a, b = draft.signs() * draft.significands(1), draft.significands(1)
    draft.put(opposite, -a * draft.one_in(2), top, b)
    draft.put(large, a, top, b)
    draft.place(top + 2)


def underflow(draft: Draft) -> None:
    """Terms among the subnormals of the result, or of the operands."""
    limits = draft.limits
    _random_terms(draft, draft.between(0, 8))
    draft.thin_out()
    least = np.where(draft.one_in(4), limits.reach[0], limits.low)
    depth = np.where(least > limits.reach[0], limits.precision + 12, limits.factors[0].precision + 2)
    draft.exponent += least - draft.between(0, depth)


def overflow(draft: Draft) -> None:
    _random_terms(draft, spread := draft.between(0, 3))
    draft.thin_out()
    draft.exponent += draft.limits.high - spread - draft.between(-1, draft.terms.bit_length() + 1)


def specials(draft: Draft) -> None:
    """An infinity or a NaN at each place in turn, among ones or zeros, and at times a second one."""
    values = np.array([np.inf, np.nan, -np.inf])
    draft.a *= draft.term_signs() * ~draft.one_in(4)
    (other,), first = draft.positions(1), draft.position_in_turn()
    draft.put(other, np.where(draft.one_in(4), values[draft.between(0, 2)], draft.a[draft.rows, other]), 0)
    laps = (draft.turn + draft.rows) // draft.terms
    draft.put(first, values[(first + laps) % len(values)], 0, np.where(draft.one_in(4), 0, draft.signs()))
    if len(draft.limits.factors) > 1:
        swapped, length = draft.one_in(2)[:, 0], draft.length
        draft.a[swapped, :length], draft.b[swapped, :length] = (
            draft.b[swapped, :length],
            draft.a[swapped, :length],
        )
    draft.place(draft.terms.bit_length())


Recipe = Callable[[Draft], None]
RECIPES: tuple[Recipe, ...] = (
    *(small_integers, one_hot, absorption, similar_sizes, ones, specials),
    *(alignment, cancellation, ties, all_sizes, underflow, overflow),
)
