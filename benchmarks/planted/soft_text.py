"""The text operations of the small soft-float library."""

from decimal import Decimal

from soft import EVEN, Work, infinite, ratio, to_float


class Text:
    """A literal taken apart. `digits` has no leading or trailing zeros."""

    def __init__(self, text):
        self.text, self.negative, body = text, text.startswith("-"), text.lstrip("+-").lower()
        self.word = body[:3] if body[0] in "in" else ""
        mantissa, _, self.exponent = body.removeprefix("0x").partition("p" if "x" in body else "e")
        self.whole, _, self.places = mantissa.partition(".")
        self.written = self.whole + self.places
        self.digits = self.written.strip("0")
        self.shift = len(self.written) - len(self.written.rstrip("0")) - len(self.places)


def _word(to, a):
    return Work(to.nan) if a.word == "nan" else infinite(to, a.negative)


def parse(fmt, to, rounding, a):
    if a.word:
        return _word(to, a)
    reach = (to.emax + to.p) // 3 + 30
    power = min(max(int(a.exponent or 0) + a.shift, -reach - len(a.digits)), reach)
    whole = int(Decimal(a.digits or 0))  # int() refuses long text
    return ratio(to, rounding, a.negative, whole * 10 ** max(power, 0), 10 ** max(-power, 0))


def parse_hex(fmt, to, rounding, a):
    if a.word:
        return _word(to, a)
    reach = to.emax + 3 * to.p + 100
    power = min(max(int(a.exponent or 0) + 4 * a.shift, -reach - 4 * len(a.digits)), reach)
    return to_float(to, rounding, a.negative, int(a.digits or "0", 16), power)


def _scaled(a, power):
    """|a| / 10^power, as a numerator and a denominator."""
    return (a.sig << max(a.exp, 0)) * 10 ** max(-power, 0), 10 ** max(power, 0) << max(-a.exp, 0)


def _decade(a):
    guess = (a.top + 1) * 30103 // 100000 + 1
    while int.__lt__(*_scaled(a, guess)):
        guess -= 1
    return guess


def spelt(negative, count, power):
    return f"{'-' * negative}{Decimal(count)}e{power}"


def _printed(a, rounding, power):
    if a.nan or a.infinite or a.zero:
        return Work("nan" if a.nan else "-" * a.negative + ("0" if a.zero else "inf"))
    work, (top, bottom) = Work(), _scaled(a, power)
    count = work.decide(a.negative, *divmod(top, bottom), bottom, rounding)
    work.result, work.power = spelt(a.negative, count, power), power
    return work


def print_places(fmt, to, rounding, a, count):
    return _printed(a, rounding, -count)


def print_digits(fmt, to, rounding, a, count):
    return _printed(a, rounding, 0 if a.zero else _decade(a) - count + 1)


def print_shortest(fmt, to, rounding, a, lopsided=True, closed=True):
    """`lopsided`: the gap below a power of two is the narrower. `closed`: an even number owns its ties."""
    if a.nan or a.infinite or a.zero:
        return _printed(a, EVEN, 0)
    power, narrow = _decade(a), lopsided and not a.fraction and a.top > fmt.emin
    while True:
        top, bottom = _scaled(a, power)
        kept, rest = divmod(top, bottom)
        reach = top + (closed and not a.sig & 1)
        below, above = rest * a.sig * (4 if narrow else 2) < reach, (bottom - rest) * a.sig * 2 < reach
        if below or above:
            work = _printed(a, EVEN, power)
            work.both = below and above
            work.result = work.result if work.both else spelt(a.negative, kept + above, power)
            return work
        power -= 1
