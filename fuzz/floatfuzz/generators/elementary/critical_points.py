"""The cases at which an elementary function is most often wrong, in families."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import product
from random import Random
from typing import Any, NamedTuple

from floatfuzz.generators.elementary.range_reduction import closest_significands
from floatfuzz.generators.elementary.thresholds import thresholds
from floatfuzz.generators.format_layout import shape_of
from floatoracle import mpfr
from floatoracle.activations import ACTIVATIONS
from floatoracle.context import Context
from floatoracle.elementary import LARGEST_ANGLE_EXPONENT
from floatoracle.formats import FloatFormat
from floatoracle.formulas import formula_of
from floatoracle.operations import Operation
from floatoracle.round_pack import round_to_format
from floatoracle.values import Value, number

Case = tuple[int, ...]
_DRAWN = 4096  # members of a family that are made at random
_MOST_BINADES = 1 << 14  # of a longer range, so many are taken at even steps
_MINIMA = {"silu": -1.2784645427610738, "gelu": -0.7517915246935645, "gelu-tanh": -0.7524614220710163}


class Family(NamedTuple):
    """Its members are made when they are first needed: some take a while, and most runs are short."""

    size: int
    member: Callable[[int], Case]


@lru_cache(256)
def families_of(operation: Operation, fmt: FloatFormat) -> list[Family]:
    maker, name = _Maker(fmt), operation.name
    if len(operation.operands) == 2:
        return [maker.special_pairs(), *map(maker.drawn, maker.pairs.get(name, ()))]
    edges = [*thresholds(operation, fmt), *maker.simple_numbers()]
    if is_like_activation := name in ACTIVATIONS or formula_of(operation):
        edges += maker.activation_edges(name)
    families = [_listed([(bits,) for bits in edges]), _listed([(maker.bits(number(False, 1)),)])]
    if name in ("sin", "cos", "tan"):
        families += [maker.closest_angles()] * 2
    others = (maker.halves_of_log_two, maker.tenths) if is_like_activation else ()
    draws = maker.singles.get(name, (maker.power_of_two, maker.sixteenths, *others))
    return [*families, *map(maker.drawn, draws)]


def _listed(cases: Sequence[Case]) -> Family:
    return Family(len(cases), cases.__getitem__)


Draw = Callable[[Random], Sequence[Value]]


class _Maker:
    def __init__(self, fmt: FloatFormat) -> None:
        self._fmt, self._shape, self._context = fmt, shape_of(fmt), Context(fmt, fmt)
        self._emin = max(fmt.emin, self._shape.lowest)
        self._exact = mpfr.arithmetic(fmt.precision + 64)
        turns, growth = [self.quarter_turns], [self.halves_of_log_two, self.sixteenths]
        logarithm = [self.power_of_two, self.root_of_two]
        self.singles: dict[str, Sequence[Draw]] = {
            **dict.fromkeys(("sin", "cos", "tan"), turns),
            **dict.fromkeys(("exp", "expm1", "sinh", "cosh", "tanh"), growth),
            **dict.fromkeys(("log", "log2", "log1p"), logarithm),
            **dict.fromkeys(
                ("exp2", "exp10", "sinpi", "cospi", "tgamma", "lgamma"), (self.quarters, self.sixteenths)
            ),
            "log10": [*logarithm, self.power_of_ten],
            "cbrt": [self.power_of_two, self.cube],
        }
        self.pairs: dict[str, Sequence[Draw]] = {
            "pow": [self.exact_power, self.power_at_threshold, self.power_in_range],
            "hypot": [self.pythagorean, self.hypot_at_threshold],
            "atan2": [self.pythagorean, self.slope_at_threshold],
        }

    def bits(self, value: Value) -> int:
        return int(round_to_format(value, self._context).result)

    def drawn(self, draw: Draw) -> Family:
        return Family(_DRAWN, lambda index: tuple(map(self.bits, draw(Random(index)))))

    def simple_numbers(self) -> Iterator[int]:
        for halves, negative in product((1, 2, 3, 4), (False, True)):
            yield self.bits(number(negative, halves, -1))

    def activation_edges(self, name: str) -> Iterator[int]:
        """The minimum, and where a step of the textbook formula overflows, underflows or is lost beside 1.

        A library may work in this format, in binary32 or in binary64.
        """
        exact, shape = self._exact, self._shape
        if name in _MINIMA:
            yield self.bits(self._times(1, 0, exact.plus(_MINIMA[name])))
        for precision, top in ((self._fmt.precision, shape.highest + 1), (24, 128), (53, 1024)):
            for binades in (precision, precision + 1, top - 2, top, top + precision - 2):
                for count in (binades, -binades):
                    yield self.bits(self._times(count, 0, exact.log(2)))
            for power, sign in product((1, 2, 3), (1, -1)):  # 2x, x² and x³
                yield self.bits(self._times(sign, top // power - (power == 1), exact.exp2(top / power % 1)))

    def special_pairs(self) -> Family:
        """Every pair of special values and of numbers that differ in being whole, odd, or above 1."""
        precision = self._fmt.precision
        wholes = [2, 3, 4, 5] + [(1 << bits) + 1 for bits in (7, 15, 31, 32, 63, 64) if bits < precision]
        wholes += [(1 << precision - 1) + 1, (1 << precision) - 1, (1 << precision) + 2, 1 << 31, 1 << 64]
        sizes = [(whole, 0) for whole in wholes] + [(1, -1), (3, -1), (5, -1), ((1 << precision) - 1, -1)]
        sizes += [((1 << precision) - 1, -precision), ((1 << precision - 1) + 1, 1 - precision)]
        numbers = [self.bits(number(negative, *size)) for size in sizes for negative in (False, True)]
        core = self._fmt.core_values()
        return _listed(
            [
                *product(core, numbers),
                *product(numbers, core),
                *product(numbers, numbers),
                *product(core, core),
            ]
        )

    def closest_angles(self) -> Family:
        precision, binades = self._fmt.precision, max(min(self._shape.highest, LARGEST_ANGLE_EXPONENT), 0) + 1
        step = -(-binades // _MOST_BINADES)

        def member(index: int) -> Case:
            top = index // 2 * step
            significand = closest_significands(precision, top)[index % 2]
            return (self.bits(number(index % 3 == 2, significand, top - precision + 1)),)

        return Family(2 * (binades // step), member)

    def quarter_turns(self, dice: Random) -> Sequence[Value]:
        return [self._times(self._whole(dice, self._fmt.precision), -2, self._exact.const_pi())]

    def halves_of_log_two(self, dice: Random) -> Sequence[Value]:
        """Where reducing by log 2 leaves nothing, or changes its count."""
        return [self._times(self._whole(dice, self._shape.highest.bit_length() + 1), -1, self._exact.log(2))]

    def quarters(self, dice: Random) -> Sequence[Value]:
        count = self._whole(dice, self._shape.highest.bit_length() + dice.choice((0, 0, 2, self._longer)))
        return [_signed(count, -dice.choice((0, 0, 1, 2)))]

    def sixteenths(self, dice: Random) -> Sequence[Value]:
        """The likely ends of a table's cells, and of a polynomial's range."""
        return [_signed(self._whole(dice, 9), -dice.choice((4, 4, 6, 8)))]

    def tenths(self, dice: Random) -> Sequence[Value]:
        """The round numbers at which a library changes to a limit or to the operand, such as 20 or 88.7."""
        count = self._whole(dice, 10)
        return [number(count < 0, abs(count), 0, dice.choice((1, 10)))]

    def power_of_two(self, dice: Random) -> Sequence[Value]:
        return [number(dice.random() < 0.2, 1, self._exponent(dice))]

    def root_of_two(self, dice: Random) -> Sequence[Value]:
        return [self._times(1, self._exponent(dice), self._exact.sqrt(2))]

    def power_of_ten(self, dice: Random) -> Sequence[Value]:
        power = dice.randint(-self._fmt.precision // 4, self._fmt.precision // 2)
        return [number(False, 10 ** max(power, 0), 0, 10 ** max(-power, 0))]

    def cube(self, dice: Random) -> Sequence[Value]:
        root = self._whole(dice, self._fmt.precision // 3 + 1)
        return [_signed(root**3, self._exponent(dice) // 3 * 3)]

    def exact_power(self, dice: Random) -> Sequence[Value]:
        """m^(2^k) to the power j / 2^k is m^j: exact, a tie, or a little too long."""
        roots, power = dice.choice((0, 0, 0, 1, 2)), self._whole(dice, 4)
        base = self._whole(dice, (self._fmt.precision + 1) // max(abs(power), 1 << roots) + 1)
        return [_signed(base ** (1 << roots), dice.randint(-3, 3) << roots), _signed(power, -roots)]

    def power_at_threshold(self, dice: Random) -> Sequence[Value]:
        shape = self._shape
        return self._power_of(
            dice, dice.choice((shape.highest + 1, self._emin, shape.lowest, shape.lowest - 1))
        )

    def power_in_range(self, dice: Random) -> Sequence[Value]:
        return self._power_of(dice, dice.uniform(self._shape.lowest, self._shape.highest))

    def pythagorean(self, dice: Random) -> Sequence[Value]:
        m, n = (abs(self._whole(dice, self._fmt.precision // 2 + 1)) for _ in range(2))
        exponent = self._exponent(dice) - 2 * max(m, n).bit_length()
        return dice.sample(
            [_signed(m * m - n * n, exponent), number(dice.random() < 0.5, 2 * m * n, exponent)], 2
        )

    def hypot_at_threshold(self, dice: Random) -> Sequence[Value]:
        """On the circle whose radius, or its square, is where overflow or underflow begins."""
        limit = dice.choice((self._shape.highest + 1, self._emin))
        angle, top = dice.uniform(0, 6.3), limit // dice.choice((1, 1, 2))
        return [self._times(1, top, side(angle)) for side in (self._exact.cos, self._exact.sin)]

    def slope_at_threshold(self, dice: Random) -> Sequence[Value]:
        shape, precision = self._shape, self._fmt.precision
        gap = dice.choice((0, precision // 2, precision, -self._emin, -shape.lowest)) if self._longer else 0
        run = self._dense(dice, min(gap // 2 + dice.randint(-3, 3), shape.highest))
        rise = run._replace(negative=dice.random() < 0.5, exponent=run.exponent - gap)
        return dice.sample([rise, run.with_sign(dice.random() < 0.5)], 2)

    def _power_of(self, dice: Random, top: float) -> Sequence[Value]:
        """A base, often very near 1, and the power that takes it to 2^top."""
        precision = self._fmt.precision
        near_one = number(False, (1 << precision) + self._whole(dice, max(precision - 1, 1)), -precision)
        base = self._fmt.decode(
            self.bits(near_one if dice.random() < 0.6 else self._dense(dice, self._exponent(dice)))
        )
        logarithm = self._exact.add(self._exact.log2(base.numerator or 1), base.exponent)
        return [base, self._times(1, 0, self._exact.div(top, logarithm or 1))]

    @property
    def _longer(self) -> int:
        """More bits for a whole number, where the format can overflow in place of growing without end."""
        return 0 if self._fmt.unbounded else self._fmt.precision

    def _exponent(self, dice: Random) -> int:
        low, high = (-12, 12) if dice.random() < 0.4 else (self._shape.lowest, self._shape.highest)
        return dice.randint(low, high)

    def _dense(self, dice: Random, top: int) -> Value:
        bits = self._fmt.fraction_bits
        return number(False, 1 << bits | dice.getrandbits(bits), top - bits)

    @staticmethod
    def _whole(dice: Random, most_bits: int) -> int:
        """Nonzero, of either sign, and as likely to be short as long."""
        return dice.choice((1, -1)) * (dice.getrandbits(dice.randint(1, max(most_bits, 1))) or 1)

    @staticmethod
    def _times(count: int, exponent: int, constant: Any) -> Value:
        significand, scale = constant.as_mantissa_exp()
        return _signed(count * int(significand), exponent + int(scale))


def _signed(count: int, exponent: int) -> Value:
    return number(count < 0, abs(count), exponent)
