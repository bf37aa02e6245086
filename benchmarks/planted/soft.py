"""A small soft-float library that shows its working, so that a fault can be planted on any step of it.

It shares nothing with floatfuzz's oracle. Every operation returns a `Work`.
"""

import math
from functools import cache
from typing import NamedTuple

INEXACT, UNDERFLOW, OVERFLOW, DIVIDE_BY_ZERO, INVALID = 1, 2, 4, 8, 16
EVEN = "nearest-even"


class Float(NamedTuple):
    p: int
    emin: int
    emax: int
    field: int  # where the exponent field starts: x87 stores its leading bit
    sign: int

    def pack(self, negative, code):
        """A code is a magnitude's place in the order of values."""
        exponent = code >> self.p - 1
        if self.field == self.p:
            code = exponent << self.p | bool(exponent) << self.p - 1 | code & (1 << self.p - 1) - 1
        return code | self.sign * negative

    @property
    def infinity(self):
        return 2 * self.emax + 1 << self.p - 1

    @property
    def nan(self):
        return self.pack(False, self.infinity | 1 << self.p - 2)


class Fixed(NamedTuple):
    bits: int
    signed: bool
    scale: int


@cache
def ieee(exponent_bits, p, stored=False):
    emax, field = (1 << exponent_bits - 1) - 1, p - 1 + stored
    return Float(p, 1 - emax, emax, field, 1 << exponent_bits + field)


@cache
def layout(name):
    if hasattr(name, "exponent_bits"):
        return ieee(name.exponent_bits, name.precision, str(name) == "x87")
    return Fixed(name.bits, name.signed, name.scale)


class Number:
    """±sig × 2^exp, unless it is infinite or a NaN. `top` is the exponent of its leading one."""

    def __init__(self, fmt, bits):
        field, half = (bits & fmt.sign - 1) >> fmt.field, 1 << fmt.p - 1
        self.bits, self.negative, self.fraction = bits, bits >= fmt.sign, bits & half - 1
        self.code = field << fmt.p - 1 | self.fraction
        self.sig, self.exp = self.fraction | half * bool(field), max(field, 1) + fmt.emin - fmt.p
        self.top = self.exp + self.sig.bit_length() - 1
        self.zero, self.subnormal = not self.code, 0 < self.code < half
        self.infinite, self.nan = self.code == fmt.infinity, self.code > fmt.infinity
        self.signalling = self.nan and self.fraction < half >> 1
        self.order = -self.code if self.negative else self.code
        self.ones = self.sig.bit_count()


class Work:
    """A result and flags. If `cut`, the exact magnitude was `kept + rest / one` last places."""

    cut = tiny = False
    lost = 0  # bits of precision, by being subnormal

    def __init__(self, result=0, flags=0):
        self.result, self.flags = result, flags

    def decide(self, negative, kept, rest, one, rounding):
        self.cut, self.negative, self.kept, self.rest, self.one = True, negative, kept, rest, one
        self.tie = 2 * rest == one
        self.away = goes_away(negative, kept, rest, one, rounding)
        return kept + self.away


def goes_away(negative, kept, rest, one, rounding):
    if not rest or rounding == "toward-zero":
        return False
    if rounding == EVEN:
        return 2 * rest + (kept & 1) > one
    if rounding == "nearest-away":
        return 2 * rest >= one
    return {"up": not negative, "down": negative, "odd": not kept & 1, "away": True}[rounding]


def to_float(fmt, rounding, negative, sig, exp):
    if not sig:
        return Work(fmt.pack(negative, 0))
    work, top = Work(), exp + sig.bit_length() - 1
    unit = max(top, fmt.emin) - fmt.p + 1
    width = min(unit - exp, sig.bit_length() + 400)
    if width < 1:
        sig, width = sig << 1 - width, 1
    work.top, work.lost, work.base = top, max(fmt.emin - top, 0), unit + fmt.p - 1 - fmt.emin << fmt.p - 1
    code = work.base + work.decide(negative, sig >> width, sig & (1 << width) - 1, 1 << width, rounding)
    work.tiny = top < fmt.emin
    if top == fmt.emin - 1:  # tininess is judged after rounding, with no limit on the exponent
        kept, rest = divmod(sig, 1 << width - 1)
        work.tiny = kept + goes_away(negative, kept, rest, 1 << width - 1, rounding) < 1 << fmt.p
    work.flags = (INEXACT | UNDERFLOW * work.tiny) * bool(work.rest)
    if code >= fmt.infinity:
        code = fmt.infinity - (not goes_away(negative, 1, 3, 4, rounding))
        work.flags = OVERFLOW | INEXACT
    work.result, work.code = fmt.pack(negative, code), code
    return work


def ratio(fmt, rounding, negative, top, bottom, exp=0):
    shift = max(2 * fmt.p + 100 + bottom.bit_length() - top.bit_length(), 0)
    quotient, rest = divmod(top << shift, bottom)
    return to_float(fmt, rounding, negative, quotient << 1 | bool(rest), exp - shift - 1)


def to_fixed(fmt, rounding, negative, top, bottom):
    work = Work()
    count = work.decide(negative, *divmod(top, bottom), bottom, rounding) * (-1 if negative else 1)
    least = -(1 << fmt.bits - 1) * fmt.signed
    work.fits = least <= count < least + (1 << fmt.bits)
    work.result, work.flags = count & (1 << fmt.bits) - 1, bool(work.rest)
    if not work.fits:
        work.flags = INVALID if fmt.scale == 1 else OVERFLOW | INEXACT
    return work


def count_of(fmt, bits):
    return bits - (bits >> fmt.bits - 1 << fmt.bits) * fmt.signed


def no_number(fmt, *operands):
    """The NaN that comes of NaN operands, or else of an invalid operation."""
    quiet = any(x.nan for x in operands) and not any(x.signalling for x in operands)
    return Work(fmt.nan, INVALID * (not quiet))


def infinite(fmt, negative, flags=0):
    return Work(fmt.pack(negative, fmt.infinity), flags)


def total(fmt, rounding, left, right):
    """Each term is (negative, sig, exp)."""
    (a_negative, a, a_exp), (b_negative, b, b_exp) = sorted((left, right), key=lambda term: term[2])
    if not (a and b):
        a_exp = b_exp = a_exp if a else b_exp
    a_exp = max(a_exp, b_exp - 1000)  # further off it is a sticky bit all the same
    exact = (-a if a_negative else a) + ((-b if b_negative else b) << b_exp - a_exp)
    negative = exact < 0 if exact else a_negative if a_negative == b_negative else rounding == "down"
    return to_float(fmt, rounding, negative, abs(exact), a_exp)


def add(fmt, to, rounding, a, b, subtracts=False):
    b_negative = b.negative != subtracts
    if a.nan or b.nan or (a.infinite and b.infinite and a.negative != b_negative):
        return no_number(to, a, b)
    if a.infinite or b.infinite:
        return infinite(to, a.negative if a.infinite else b_negative)
    return total(to, rounding, (a.negative, a.sig, a.exp), (b_negative, b.sig, b.exp))


def sub(fmt, to, rounding, a, b):
    return add(fmt, to, rounding, a, b, True)


def mul(fmt, to, rounding, a, b):
    if a.nan or b.nan or ((a.infinite or b.infinite) and (a.zero or b.zero)):
        return no_number(to, a, b)
    if a.infinite or b.infinite:
        return infinite(to, a.negative != b.negative)
    return to_float(to, rounding, a.negative != b.negative, a.sig * b.sig, a.exp + b.exp)


def div(fmt, to, rounding, a, b):
    negative = a.negative != b.negative
    if a.nan or b.nan or (a.infinite and b.infinite) or (a.zero and b.zero):
        return no_number(to, a, b)
    if a.infinite or b.zero:
        return infinite(to, negative, DIVIDE_BY_ZERO * (not a.infinite))
    return ratio(to, rounding, negative, a.sig * (not b.infinite), b.sig, a.exp - b.exp)


def sqrt(fmt, to, rounding, a):
    if a.nan or (a.negative and not a.zero):
        return no_number(to, a)
    if a.infinite:
        return infinite(to, False)
    shift = 4 * to.p + 64 + (a.exp & 1)
    root = math.isqrt(a.sig << shift)
    return to_float(
        to, rounding, a.negative, root << 1 | (root**2 != a.sig << shift), (a.exp - shift) // 2 - 1
    )


def fma(fmt, to, rounding, a, b, c):
    negative, endless = a.negative != b.negative, a.infinite or b.infinite
    undefined = endless and (a.zero or b.zero or (c.infinite and c.negative != negative))
    if a.nan or b.nan or c.nan or undefined:
        return no_number(to, a, b, c)
    if endless or c.infinite:
        return infinite(to, negative if endless else c.negative)
    return total(to, rounding, (negative, a.sig * b.sig, a.exp + b.exp), (c.negative, c.sig, c.exp))


def convert(fmt, to, rounding, a):
    if isinstance(fmt, Fixed):
        return ratio(to, rounding, a < 0, abs(a), fmt.scale)
    if isinstance(to, Fixed):
        if a.nan or a.infinite:
            return Work(0, INVALID)
        return to_fixed(to, rounding, a.negative, a.sig * to.scale << max(a.exp, 0), 1 << max(-a.exp, 0))
    if a.nan or a.infinite:
        return no_number(to, a) if a.nan else infinite(to, a.negative)
    return to_float(to, rounding, a.negative, a.sig, a.exp)


def remainder(fmt, to, rounding, a, b, nearest=True):
    if a.nan or b.nan or a.infinite or b.zero:
        return no_number(to, a, b)
    if b.infinite:
        return Work(a.bits)
    exp = min(a.exp, b.exp)
    divisor = b.sig << b.exp - exp
    quotient, rest = divmod(a.sig << a.exp - exp, divisor)
    over = nearest and goes_away(False, quotient, rest, divisor, EVEN)
    work = to_float(to, rounding, a.negative != over, divisor - rest if over else rest, exp)
    work.decide(a.negative, quotient, rest, divisor, EVEN)  # what is cut here is the quotient
    return work


def fmod(fmt, to, rounding, a, b):
    return remainder(fmt, to, rounding, a, b, False)


def round_to_integral(fmt, to, rounding, a):
    if a.nan or a.exp >= 0:
        return no_number(to, a) if a.nan else Work(a.bits)
    work = Work()
    whole = work.decide(a.negative, *divmod(a.sig, 1 << -a.exp), 1 << -a.exp, rounding)
    work.result = to_float(to, rounding, a.negative, whole, 0).result
    return work


def scaleb(fmt, to, rounding, a, count):
    if a.nan or a.infinite:
        return convert(fmt, to, rounding, a)
    return to_float(to, rounding, a.negative, a.sig, a.exp + count)


def lt(fmt, to, rounding, a, b):
    return Work(0, INVALID) if a.nan or b.nan else Work(int(a.order < b.order))


def le(fmt, to, rounding, a, b):
    return Work(0, INVALID) if a.nan or b.nan else Work(int(a.order <= b.order))


def eq(fmt, to, rounding, a, b):
    return Work(int(a.order == b.order and not a.nan), INVALID * (a.signalling or b.signalling))


def minimum(fmt, to, rounding, a, b, pick=min):
    if a.nan or b.nan:
        return no_number(to, a, b)
    return Work(pick(a, b, key=lambda x: (x.order, not x.negative)).bits)


def maximum(fmt, to, rounding, a, b):
    return minimum(fmt, to, rounding, a, b, max)


def nextafter(fmt, to, rounding, a, b):
    if a.nan or b.nan or a.order == b.order:
        return no_number(to, a, b) if a.nan or b.nan else Work(b.bits)
    order = a.order + (1 if b.order > a.order else -1)
    return Work(to.pack(order < 0 if order else a.negative, abs(order)))
