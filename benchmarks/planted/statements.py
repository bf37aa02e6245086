"""Whether what a diagnosis says is true of a failing case, by the small soft-float library's own working.

A diagnosis is cut into clauses. One that no rule here knows is an error, so that none goes unchecked.
"""

import math
import re
from fractions import Fraction
from functools import cached_property

import numpy as np
import soft_text
from planting import arguments_of, operation_named
from soft import DIVIDE_BY_ZERO, EVEN, INVALID, OVERFLOW, UNDERFLOW, Fixed, Number, count_of, layout

_FLAGS = {"inexact": 1, "underflow": 2, "overflow": 4, "divide-by-zero": 8, "invalid": 16}
_CLAUSE_BREAKS = r", only when |; in all \d+ failing cases examined, |; | and (?=an? |b |c |the )"


class Failure:
    """A failing case, with its operands and its two results taken apart."""

    def __init__(self, check, case):
        self.op, self.case, self.rounding = check.operation.name, case, check.context.rounding.value
        self.fmt, self.to = layout(check.context.format), layout(check.context.to)
        self.operands = arguments_of(self.op, self.fmt, case.operands)
        self.numbers = [x for x in self.operands if isinstance(x, Number)]
        self.is_function = check.operation.elementary

    def under(self, rounding):
        return operation_named(self.op)(self.fmt, self.to, rounding, *self.operands)

    @cached_property
    def work(self):
        return self.under(self.rounding)

    @cached_property
    def exact(self):
        """Of a binary32 function, to binary64's precision."""
        with np.errstate(all="ignore"):
            return getattr(np, self.op)(np.float64(np.uint32(self.case.operands[0]).view(np.float32)))

    @cached_property
    def right(self):
        if self.is_function:
            with np.errstate(all="ignore"):
                return Number(self.to, int(np.float32(self.exact).view(np.uint32)))
        return Number(self.to, self.work.result)

    @property
    def is_zero(self):
        return not Fraction(self.work.result) if isinstance(self.case.result, str) else self.right.zero

    @property
    def given(self):
        return Number(self.to, self.case.result)

    @property
    def flags(self):
        if self.op == "nextafter":  # the library has no flags for it, and C says that it underflows to zero
            return UNDERFLOW * self.right.zero
        return UNDERFLOW * (abs(self.exact) < 2.0**-126) if self.is_function else self.work.flags

    def value(self, result):
        if isinstance(result, str):
            return Fraction(result)
        if isinstance(self.to, Fixed):
            return Fraction(count_of(self.to, result), self.to.scale)
        return _value(Number(self.to, result))

    def named(self, name):
        """An operand or the result, as a number."""
        if name == "the result" and isinstance(self.to, Fixed):
            return _as_number(self.to, self.work.result)
        if name == "the result":
            return self.right
        x = self.operands["abc".index(name)]
        return x if isinstance(x, Number) else _as_number(self.fmt, self.case.operands["abc".index(name)])

    @property
    def steps(self):
        """How many last places the result is off."""
        if isinstance(self.case.result, str) or self.op == "round-to-integral":
            unit = Fraction(10) ** getattr(self.work, "power", 0)
            return math.ceil(abs(self.value(self.case.result) - self.value(self.work.result)) / unit)
        if isinstance(self.to, Fixed):
            return abs(count_of(self.to, self.case.result) - count_of(self.to, self.work.result))
        return abs(self.given.order - self.right.order)

    @property
    def past(self):
        """How far the exact result is past the number below it, in ulps."""
        return Fraction(self.work.rest, self.work.one) if self.work.cut else 0

    @property
    def terms(self):
        """The exponents of the two addends."""
        *factors, last = self.numbers
        product = math.prod(x.sig for x in factors).bit_length() - 1 + sum(x.exp for x in factors)
        return product, last.top

    @property
    def read_back(self):
        return soft_text.parse(self.fmt, self.fmt, EVEN, soft_text.Text(self.case.result))

    @property
    def reads_back(self):
        return self.read_back.result == self.case.operands[0]

    @property
    def extra_digits(self):
        return len(soft_text.Text(self.case.result).digits) - len(soft_text.Text(self.work.result).digits)

    @property
    def ulps(self):
        unit = 2.0 ** (max(math.frexp(self.exact)[1] - 1, -126) - 23)
        return abs(float(_value(self.given)) - self.exact) / unit


def _value(x):
    return (-1 if x.negative else 1) * x.sig * Fraction(2) ** x.exp


def _as_number(fmt, bits):
    count, x = count_of(fmt, bits), Number.__new__(Number)
    x.negative, x.top = count < 0, abs(count).bit_length() - fmt.scale.bit_length()
    return x


def _mask(names):
    return sum(_FLAGS[name] for name in names.split(" and "))


def _is_in_range(f, which, low, high):
    a = float(_value(f.numbers[0]))
    return float(low) <= (abs(a) if which == "|a|" else a) <= float(high)


def _is_scaled(f, factor):
    power = {"twice": 1, "half": -1}.get(factor) or int(factor.split()[0][2:])
    if not all(x.code >> f.to.p - 1 and not x.infinite for x in (f.right, f.given)):
        return True  # at the ends of the range, the scaled result is rounded anew
    return _value(f.given) == _value(f.right) * Fraction(2) ** power


def _is_rounded(f, words):
    rounding = {"toward zero": "toward-zero", "away from zero": "away", "upward": "up", "downward": "down"}
    rounding |= {"to odd": "odd", "to even": EVEN}
    return not words or f.value(f.under(rounding[words]).result) == f.value(f.case.result)


def _is_ordinary(f):
    return not any(x.nan or x.infinite or x.subnormal for x in f.numbers) and not f.flags & ~1


# What must hold of the case that is shown.
_OF_SHOWN = {
    r"wrong on ordinary operands": _is_ordinary,
    r"([\d.e+]+) ulps? from the exact value": lambda f, n: math.isclose(f.ulps, float(n), rel_tol=1e-3),
    r"just over (\S+) ulps? from the exact value": lambda f, n: 1 <= f.ulps / float(n) < 1.001,
    r"it is held to 1 ulp": lambda f: f.ulps > 1,
    r"elsewhere the value is right, but it .*|wrong": lambda f: True,
}
# What must hold of every failing case.
_OF_ALL = {
    r"off by one last place": lambda f: f.steps == 1,
    r"off by up to (two|16) last places": lambda f, n: 1 <= f.steps <= (2 if n == "two" else 16),
    r"gives a NaN for a number": lambda f: f.given.nan and not f.right.nan,
    r"gives infinity for a finite result": lambda f: f.given.infinite and not f.right.infinite,
    r"gives zero for a nonzero result": lambda f: not f.value(f.case.result) and not f.is_zero,
    r"swaps the ends of the range: zero for infinity, or infinity for zero": lambda f: (
        (f.given.zero and f.right.infinite) or (f.given.infinite and f.right.zero)
    ),
    r"gives the wrong sign": lambda f: f.value(f.case.result) == -f.value(f.work.result) != 0,
    r"wrong sign of zero": lambda f: f.given.zero and f.given.negative != f.right.negative,
    r"the text does not read back as the same number": lambda f: not f.reads_back,
    r"the text reads back, but is longer than needed": lambda f: f.reads_back and f.extra_digits > 0,
    r"the text reads back, but is not the (shortest and )?closest": lambda f, _: f.reads_back,
    r"an operand is (a NaN|infinite|zero|subnormal)": lambda f, kind: any(
        getattr(x, kind.lower().removeprefix("a ")) for x in f.numbers
    ),
    r"the operation is invalid or divides by zero": lambda f: f.flags & (INVALID | DIVIDE_BY_ZERO),
    r"the result overflows": lambda f: f.flags & OVERFLOW,
    r"the result is subnormal": lambda f: f.right.subnormal,
    r"the result is subnormal or underflows": lambda f: f.right.subnormal or f.flags & UNDERFLOW,
    r"an operand is subnormal or the result is tiny": lambda f: (
        any(x.subnormal for x in (*f.numbers, f.right)) or f.flags & UNDERFLOW
    ),
    r"(a|b|c|the result) is negative": lambda f, name: f.named(name).negative,
    r"the exponent of (a|b|c|the result) is (-?\d+)": lambda f, name, n: f.named(name).top == int(n),
    r"the text has (\d+) characters or more": lambda f, n: len(f.case.operands[0]) >= int(n),
    r"the digits begin with (\d+) zeros or more": lambda f, n: f.operands[0].written.startswith("0" * int(n)),
    r"the exponent is written with (\d+) digits or more": lambda f, n: (
        len(f.operands[0].exponent.lstrip("+-")) >= int(n)
    ),
    r"the exponents differ by (\d+)(?: to (\d+))?": lambda f, low, high: (
        int(low) <= abs(f.terms[0] - f.terms[1]) <= int(high or low)
    ),
    r"the (?:terms' )?exponents differ by (\d+) or more": lambda f, n: abs(f.terms[0] - f.terms[1]) >= int(n),
    r"the sum carries into the next power of two": lambda f: f.right.top == max(f.terms) + 1,
    r"(about )?(\d+) leading bits cancel": lambda f, about, n: (
        abs(max(f.terms) - f.right.top - int(n)) <= bool(about)
    ),
    r"seen only for (a|\|a\|) from (\S+) to (\S+)": _is_in_range,
    r"the largest error is (\S+) ulps, at .*": lambda f, n: f.ulps <= float(n) * 1.001,
    r"off by a power of two: the result is (twice|half|\S+ times) the right one": _is_scaled,
    r"loses the carry out of rounding": lambda f: f.work.cut and f.past,
    r"breaks a tie the wrong way(?:: (.*))?": lambda f, way: f.work.tie and _is_rounded(f, way),
    r"passes a signalling NaN through.*": lambda f: (
        f.given.signalling and any(x.signalling for x in f.numbers)
    ),
    r"lost sticky bit: misrounds when .* 2\^-(\d+) ulp": lambda f, n: (
        f.past % Fraction(1, 2) * 2 ** int(n) == 1
    ),
    r"fails to raise ([a-z -]+)": lambda f, names: f.flags & ~f.case.flags & _mask(names) == _mask(names),
    r"wrongly raises ([a-z -]+)": lambda f, names: f.case.flags & ~f.flags & _mask(names) == _mask(names),
}
# What must hold of the cases that were examined: the finding keeps only a sample of them.
_OF_EXAMINED = {
    r"the exact result is a tie": lambda f: f.past == Fraction(1, 2),
    r"the exact result is representable": lambda f: not f.past,
    r"the exact result is within 2\^-(\d+) ulp of being a tie": lambda f, n: (
        abs(f.past - Fraction(1, 2)) * 2 ** int(n) <= 1 or int(n) > 300  # the library keeps no more bits
    ),
    r"the exact result is within 2\^-(\d+) ulp of being representable": lambda f, n: (
        min(f.past, 1 - f.past) * 2 ** int(n) <= 1 or int(n) > 300
    ),
}


def untrue_clauses(finding, examined, evidence):
    """The clauses of the diagnosis that are false of a case, each with that case.

    A named cause that has no rule here is left to be compared with the fault that was planted.
    """
    shown = [Failure(finding.check, finding.case)]
    scopes = (
        (_OF_SHOWN, shown),
        (_OF_EXAMINED, shown + [Failure(finding.check, case) for case in examined]),
        (_OF_ALL, shown + [Failure(finding.check, case) for case in evidence]),
    )
    for clause in re.split(_CLAUSE_BREAKS, finding.diagnosis):
        rules = [
            (holds, match.groups(), failures)
            for table, failures in scopes
            for pattern, holds in table.items()
            if (match := re.fullmatch(pattern, clause))
        ]
        if not rules and clause not in finding.named:
            yield f"no rule knows `{clause}`"
        for holds, groups, failures in rules:
            if false := next((failure for failure in failures if not holds(failure, *groups)), None):
                yield f"`{clause}` is false of {false.case!s:.200}"
