"""The pinned sample of decimal floats and of SQL's decimals. See the package: this is frozen.

A solution need not be right every time. One that misses its aim is still a case.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from gmpy2 import mpz

from floatfuzz.generators.pinned.numbers import Rng, numbers_of
from floatfuzz.generators.pinned.text import MOST_PRINTED, WORDS, hex_text, spelled
from floatoracle.formats import DECIMAL_FAMILIES, DecimalFormat, Format, NumericFormat
from floatoracle.operations import COUNT_FORMAT, Operand, Operation
from floatoracle.values import INFINITY, NAN, SIGNALLING_NAN, Value, decimal_number

_CONVERTED_EXPONENT, _PRINTED_EXPONENT = 6500, 400  # beyond these a case is not quick
Case = tuple[Operand, ...]


def _length(number: int) -> int:
    return len(mpz(abs(number)).digits())


class Decimals:
    """Draws the numbers of one format. SQL's decimal counts as a float with one exponent."""

    def __init__(self, fmt: Format, rng: Rng, digits: int, qmin: int, qmax: int, emax: int) -> None:
        self.fmt, self.rng, self.digits, self.qmin, self.qmax, self.emax = fmt, rng, digits, qmin, qmax, emax
        self.emin = qmin + digits - 1
        finite = [
            (0, 0),
            (0, qmin),
            (0, qmax),
            (1, 0),
            (10, -1),
            (1, qmin),
            (1, self.emin),
            (10**digits - 1, emax),
        ]
        self.specials = [self.encode(*pair, negative) for pair in finite for negative in (False, True)]

    def bits(self, negative: bool, coefficient: int, exponent: int) -> int:
        """Of a datum that fits."""
        return (-coefficient if negative else coefficient) % (1 << self.fmt.bits)

    def encode(self, coefficient: int, exponent: int, negative: bool = False) -> int:
        """The bits of `coefficient × 10^exponent`, cut off or moved into range."""
        negative, coefficient = negative != (coefficient < 0), abs(coefficient)
        cut = max(_length(coefficient) - self.digits, self.qmin - exponent, 0)
        coefficient, exponent = coefficient // 10 ** min(cut, _length(coefficient)), exponent + cut
        exponent = min(exponent, self.emax + 1 - _length(coefficient))
        padding = max(exponent - self.qmax, 0)
        return self.bits(negative, coefficient * 10**padding, exponent - padding)

    def member(self, coefficient: int, exponent: int, negative: bool = False) -> int:
        """`encode`, in any member of the cohort."""
        style = self.rng.bits(2)
        while style == 0 and coefficient and coefficient % 10 == 0:
            coefficient, exponent = coefficient // 10, exponent + 1
        padding = self.rng.between(0, self.digits - _length(coefficient)) if style == 1 else 0
        return self.encode(coefficient * 10**padding, exponent - padding, negative)

    def coefficient(self, length: int) -> int:
        """A number of this many digits: random, nines, a power of ten, or random and then a run."""
        if length < 1:
            return 0
        style, least, run = self.rng.bits(3), int(10 ** (length - 1)), int(10 ** self.rng.below(length))
        dense = least + self.rng.below(9 * least)
        head = dense - dense % run
        return (10 * least - 1, least, head, head + run - 1, dense)[min(style, 4)]

    def length(self) -> int:
        return self.digits if self.rng.bits(1) else self.rng.between(1, self.digits)

    def tail(self, length: int) -> int:
        """The digits that a rounding cuts off: on or beside a tie, or on or beside a number."""
        rng, limit = self.rng, int(10**length)
        offset = rng.pick((0, 1, 10 ** rng.below(max(length - 1, 1)), self.coefficient(rng.below(length))))
        return int(rng.pick((0, limit // 2, limit // 2)) + rng.sign() * offset) % limit

    def top(self) -> int:
        """The exponent of a leading digit: at an end of the range, subnormal, near 1, or anywhere."""
        rng, reach = self.rng, self.digits + 4
        near_one = rng.between(max(-reach, self.qmin), min(reach, self.emax))
        ends = (self.emax, self.emax - rng.below(self.digits), self.emin - rng.bits(1))
        subnormal = rng.between(self.qmin - 2, self.emin - 1)
        return rng.pick((*ends, subnormal, subnormal, near_one, near_one, rng.between(self.qmin, self.emax)))

    def target(self) -> tuple[int, int]:
        """A result to aim at: how many digits it keeps, and the exponent of the last."""
        top = self.top()
        unit = max(top, self.emin) + 1 - self.digits
        return max(top + 1 - unit, 0), unit

    def any(self) -> int:
        if self.rng.one_in(4):
            return self.rng.pick(self.specials)
        length = self.length()
        return self.encode(self.rng.sign() * self.coefficient(length), self.top() + 1 - length)

    def with_tail(self) -> tuple[int, int]:
        """A signed coefficient, and the length of the tail that it ends in."""
        cut = self.rng.between(1, length := self.length())
        return self.rng.sign() * (self.coefficient(length - cut) * 10**cut + self.tail(cut)), cut

    def exponents(self, total: int, sign: int) -> tuple[int, int]:
        """Two exponents, of which the first plus `sign` times the second is `total`."""
        ends = sorted(sign * (total - end) for end in (self.qmin, self.qmax))
        second = self.rng.between(max(ends[0], self.qmin), min(ends[1], self.qmax))
        return total - sign * second, second

    def prime_to_ten(self, length: int) -> int:
        return self.coefficient(length) // 10 * 10 + self.rng.pick((1, 3, 7, 9))


class _Floats(Decimals):
    fmt: DecimalFormat

    def __init__(self, fmt: DecimalFormat, rng: Rng) -> None:
        reach = fmt.digits + 100
        limits = (-reach, reach, reach) if fmt.unbounded else (fmt.qmin, fmt.qmax, fmt.emax)
        super().__init__(fmt, rng, fmt.digits, *limits)
        specials = [
            Value(INFINITY),
            Value(INFINITY),
            Value(NAN),
            Value(SIGNALLING_NAN, False, 1 % fmt.payload_limit),
        ]
        self.specials += [fmt.encode(value.with_sign(sign)) for value in specials for sign in (False, True)]

    def bits(self, negative: bool, coefficient: int, exponent: int) -> int:
        return self.fmt.encode(decimal_number(negative, coefficient, exponent))


def _numeric(fmt: NumericFormat, rng: Rng) -> Decimals:
    return Decimals(fmt, rng, fmt.digits, -fmt.places, -fmt.places, fmt.digits - fmt.places - 1)


_FAMILIES: dict[type[Format], Callable[..., Decimals]] = {DecimalFormat: _Floats, NumericFormat: _numeric}


def _addition(d: Decimals) -> Case:
    """The lesser operand supplies the digits that are cut off, or else the two nearly cancel."""
    rng, larger, negative = d.rng, d.coefficient(d.digits), bool(d.rng.bits(1))
    cut = rng.below(d.digits + 4)
    lesser = d.coefficient(rng.between(0, d.digits - cut)) * 10**cut + d.tail(min(max(cut, 1), d.digits))
    if rng.one_in(4):
        cut, lesser = 0, larger + rng.sign() * d.coefficient(rng.below(d.digits))
    unit = max(d.target()[1], d.qmin + cut)
    pair = d.member(larger, unit, negative), d.member(rng.sign() * lesser, unit - cut, negative)
    return pair[:: rng.sign()]


def _factors(d: Decimals, kept: int, unit: int) -> tuple[int, int, int, int]:
    """Two coefficients and their exponents, whose product has about `kept` digits and then a tail."""
    cut = max(min(d.length(), unit - 2 * d.qmin), 1)
    length = d.rng.between(max(cut, kept + cut - d.digits), min(kept + cut, d.digits))
    x = d.prime_to_ten(max(kept + cut - length, 1))
    y = d.coefficient(length - cut) * 10**cut + d.tail(cut) * pow(x, -1, 10**cut) % 10**cut
    return d.rng.sign() * x, d.rng.sign() * y, *d.exponents(unit - cut, 1)


def _product(d: Decimals) -> Case:
    x, y, first, second = _factors(d, *d.target())
    return (d.member(x, first), d.member(y, second))[:: d.rng.sign()]


def _fused(d: Decimals) -> Case:
    """The addend takes the product's leading digits away, lies beside them, or lies far below."""
    rng, (kept, unit) = d.rng, d.target()
    x, y, first, second = _factors(d, kept, unit)
    z, excess = rng.sign() * d.coefficient(d.length()), max(_length(x * y) - d.digits, 0)
    far_below = z, first + second - rng.between(0, 3 * d.digits)
    addend = rng.pick(((-x * y // 10**excess, first + second + excess), (z, unit), far_below))
    return d.member(x, first), d.member(y, second), d.member(*addend)


def _quotient(d: Decimals) -> Case:
    """The remainder is nearly none or nearly half the divisor; or the quotient is exact or a tie."""
    rng, (kept, unit) = d.rng, d.target()
    y = d.prime_to_ten(d.length())
    whole = rng.between(0, min(d.digits - _length(y), kept))
    rest = rng.pick((0, y // 2)) + rng.between(-2, 2)
    x, zeros = d.coefficient(whole) * y + rest * pow(10, whole - kept, y) % y, kept - whole
    if rng.one_in(3):
        twos = rng.between(1, kept)
        x, y, zeros = d.coefficient(kept + rng.bits(1)) // 5**twos | 1, 1 << twos, twos - 1
    first, second = d.exponents(unit + zeros, -1)
    return d.member(rng.sign() * x, first), d.member(rng.sign() * y, second)


def _root(d: Decimals) -> Case:
    """The number nearest to the square of a short number, a full one or a midpoint."""
    halves = 2 * d.coefficient(d.length()) + d.rng.bits(1)
    square, exponent = 25 * halves * halves, (d.top() - 2 * _length(halves)) // 2 * 2
    excess = max(_length(square) - d.digits, 0)
    return (d.member(square // 10**excess + d.rng.pick((0, 0, 1, -1)), exponent + excess),)


def _to_integer(d: Decimals) -> Case:
    coefficient, cut = d.with_tail()
    return (d.member(coefficient, -cut),)


def _quantized(d: Decimals) -> Case:
    (coefficient, cut), unit = d.with_tail(), d.target()[1]
    cut = -d.rng.below(d.digits + 1) if d.rng.one_in(4) else cut
    return d.encode(coefficient, unit - cut), d.encode(1, unit)


def _scaled(d: Decimals) -> Case:
    (coefficient, cut), exponent = d.with_tail(), d.rng.between(d.qmin, d.qmax)
    count = d.rng.pick((d.qmin - cut, d.top() + 1 - _length(coefficient))) - exponent
    count = min(max(count, COUNT_FORMAT.lowest), COUNT_FORMAT.highest)
    return d.encode(coefficient, exponent), COUNT_FORMAT.from_count(count)


def _alike(d: Decimals, count: int) -> Case:
    """Members of one cohort, or their neighbours or opposites."""
    coefficient, top = d.coefficient(length := d.length()), d.top()
    near = (d.rng.sign() * (coefficient + d.rng.pick((0, 0, 1, -1))) for _ in range(count))
    return tuple([d.member(number, top + 1 - length) for number in near])


def _text(d: Decimals) -> Case:
    rng, (kept, unit) = d.rng, d.target()
    if rng.one_in(128):
        return (rng.pick(WORDS),)
    cut = rng.below(1 << rng.below(8))
    number = d.coefficient(kept) * 10**cut + d.tail(cut) if cut else d.coefficient(d.length())
    return (spelled(rng, "", mpz(number).digits(), unit - cut, "e", 1),)


def _printed(d: Decimals, is_places: bool) -> Case:
    """A number and a count that cuts its tail off, or another count."""
    (coefficient, cut), places = d.with_tail(), d.rng.below(1 << d.rng.below(6))
    exponent = min(max(d.top(), -_PRINTED_EXPONENT), _PRINTED_EXPONENT)
    if is_places:
        return d.encode(coefficient, exponent if d.rng.one_in(4) else -places - cut), places
    count = places + 1 if d.rng.one_in(4) else max(_length(coefficient) - cut, 1)
    return d.encode(coefficient, exponent), min(count, MOST_PRINTED)


_DRAWERS: dict[str, Callable[[Decimals], Case]] = {
    **dict.fromkeys(["add", "sub"], _addition),
    "mul": _product,
    "fma": _fused,
    **dict.fromkeys(["div", "remainder", "fmod", "floor-div", "floor-mod"], _quotient),
    "sqrt": _root,
    **dict.fromkeys(["round-to-integral", "round-to-integral-exact", "modf", "modf-integral"], _to_integer),
    "quantize": _quantized,
    "scaleb": _scaled,
    "parse": _text,
    "print-digits": partial(_printed, is_places=False),
    "print-places": partial(_printed, is_places=True),
}


def _conversion(operation: Operation, fmt: Format, to: Format, rng: Rng) -> Callable[[], Case]:
    """The source's number on or beside a boundary of the result's format, of which either may be binary."""
    source, result = (_decimals_of(side, rng) if has_decimals(side) else None for side in (fmt, to))
    binary = numbers_of(to if source else fmt, rng, operation)

    def boundary() -> Fraction:
        if result:
            kept, unit = result.target()
            count, radix, reach = result.coefficient(kept), 10, _CONVERTED_EXPONENT
        else:
            (count, unit), radix, reach = binary.rounding_target(), 2, 3 * _CONVERTED_EXPONENT
        halves = max(2 * count + (not rng.one_in(4)), 1)
        return Fraction(halves, 2) * Fraction(radix) ** min(max(unit, -reach), reach)

    def draw() -> Case:
        if rng.one_in(4):
            return (source.any() if source else binary.any(),)
        size, sign, step = boundary(), rng.sign(), rng.pick((0, 0, 1, -1))
        if source:
            top = _length(size.numerator) - _length(size.denominator)
            unit = max(top - (size < Fraction(10) ** top) + 1 - source.digits, source.qmin)
            return (source.member(sign * (size // Fraction(10) ** unit + step), unit),)
        top = size.numerator.bit_length() - size.denominator.bit_length()
        unit = max(top - (size < Fraction(2) ** top), binary.emin) + 1 - binary.precision
        return (binary.encode(sign * (size // Fraction(2) ** unit + step), unit),)

    return draw


def has_decimals(fmt: Format) -> bool:
    return fmt.family in DECIMAL_FAMILIES


def _decimals_of(fmt: Format, rng: Rng) -> Decimals:
    return _FAMILIES[type(fmt)](fmt, rng)


def decimal_drawer(operation: Operation, fmt: Format, to: Format, rng: Rng) -> Callable[[], Case]:
    """What draws one case. Of numbers alone, a quarter are unrelated; the rest are made for the operation."""
    if operation.converts:
        return _conversion(operation, fmt, to, rng)
    if operation.text_base == 16:
        return partial(hex_text, numbers_of(fmt, rng, operation))
    d, arity = _decimals_of(fmt, rng), len(operation.operands)
    aimed = _DRAWERS.get(operation.name, partial(_alike, count=arity))
    if operation.counts or operation.name == "parse":
        return partial(aimed, d)
    return lambda: tuple([d.any() for _ in range(arity)]) if rng.one_in(4) else aimed(d)
