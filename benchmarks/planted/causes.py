"""Faults with the causes that real bugs had, some in one region only. `promise` is the diagnosis to get."""
# ruff: noqa: E501 (one fault a line)

import soft
import soft_text
from named import through
from planting import plant
from soft import EVEN, INEXACT, INVALID, OVERFLOW, Number, Work, ieee, to_float

CHECKS = {}


def fault(name, check, diagnosis, answer):
    CHECKS[name] = check
    globals()[name] = plant(name, check, answer, diagnosis)


def only(when, faulty):
    """The faulty answer where `when` holds of the right answer's working and the operands."""

    def answer(right, fmt, to, rounding, *operands):
        work = right(fmt, to, rounding, *operands)
        return faulty(right, fmt, to, rounding, *operands) if work.cut and when(work, *operands) else work

    return answer


def rounding_as(instead):
    return lambda right, fmt, to, _, *operands: right(fmt, to, instead, *operands)


def scaled(power):
    def answer(right, fmt, to, rounding, *operands):
        exact = Number(wide := ieee(20, to.p + 8), right(fmt, wide, "odd", *operands).result)
        return to_float(to, rounding, exact.negative, exact.sig, exact.exp + power)

    return answer


def carries(work, *_):
    return work.away and (work.kept + 1).bit_count() == 1 and work.kept > 2 and work.lost < 2


def keeps_exponent(right, fmt, to, rounding, *operands):
    work = right(fmt, to, rounding, *operands)
    if work.top > to.emax:
        return work
    return Work(to.pack(work.negative, work.code - (1 << to.p - 1)), work.flags & ~OVERFLOW)


def prints_tenth(right, fmt, to, rounding, a, count):
    """The fraction's digits become 1 and zeros, and the whole part stays: 0.96 is 0.10."""
    work = right(fmt, to, rounding, a, count)
    whole = work.kept // 10**count
    return Work(soft_text.spelt(work.negative, 10 * whole + 1, -1))


def ties(instead):
    return only(lambda work, *_: work.tie and not work.flags & OVERFLOW, rounding_as(instead))


def product_overflows(right, fmt, to, rounding, a, b, c):
    product = soft.mul(fmt, to, rounding, a, b)
    return product if product.flags & OVERFLOW else right(fmt, to, rounding, a, b, c)


def power_overflows(right, fmt, to, rounding, a, count):
    work = right(fmt, to, rounding, a, count)
    return soft.infinite(to, a.negative, OVERFLOW | INEXACT) if count > to.emax and work.cut else work


def power_of_ten_overflows(right, fmt, to, rounding, a):
    """The digits are divided by a power of ten, which is infinite in binary64 beyond 10^308."""
    work = right(fmt, to, rounding, a)
    is_lost = not a.word and a.digits and int(a.exponent or 0) + a.shift < -308
    return Work(to.pack(a.negative, 0), work.flags) if is_lost else work


def through_int32(right, fmt, to, rounding, a):
    if a.top >= 31 and not (a.nan or a.infinite):
        return to_float(to, rounding, True, 1, 31)
    return right(fmt, to, rounding, a)


def first_digits(count, base=10, with_zeros=False):
    def answer(right, fmt, to, rounding, a):
        if a.word:
            return right(fmt, to, rounding, a)
        digits = a.written if with_zeros else a.written.lstrip("0")
        power = (max(len(digits) - count, 0) - len(a.places)) * (4 if base == 16 else 1)
        form = "{}0x{}p{}" if base == 16 else "{}{}e{}"
        text = form.format("-" * a.negative, digits[:count] or 0, int(a.exponent or 0) + power)
        return right(fmt, to, rounding, soft_text.Text(text))

    return answer


def gap_modulo(modulus):
    def answer(right, fmt, to, rounding, a, b):
        larger = max(a.exp, b.exp)
        if not (a.zero or b.zero):
            for term in (a, b):
                term.exp = larger - (larger - term.exp) % modulus
        return right(fmt, to, rounding, a, b)

    return answer


def denormalises_modulo(modulus):
    def answer(right, fmt, to, rounding, a):
        shift = to.emin - a.top + fmt.p - to.p
        work = right(fmt, to, rounding, a)
        if shift < modulus or a.zero:
            return work
        one = 1 << shift % modulus
        count = Work().decide(a.negative, *divmod(a.sig << fmt.p - a.sig.bit_length(), one), one, rounding)
        return Work(to.pack(a.negative, count % to.sign), work.flags)

    return answer


def adds_a_half(is_signed):
    def answer(right, fmt, to, _, a):
        half = Number(fmt, to_float(fmt, EVEN, is_signed and a.negative, 1, -1).result)
        total = soft.add(fmt, fmt, EVEN, a, half)
        work = right(fmt, to, "toward-zero" if is_signed else "down", Number(fmt, total.result))
        return Work(work.result, work.flags & INVALID | right(fmt, to, EVEN, a).flags)

    return answer


def returns_signalling(right, fmt, to, rounding, *operands):
    signalling = [x for x in operands if x.signalling]
    return Work(signalling[0].bits) if signalling else right(fmt, to, rounding, *operands)


def is_subnormal(work, *_):
    return work.lost > 0


SCALED, CARRY, TIE = "off by a power of two", "loses the carry out of rounding", "breaks a tie the wrong way"
OVERFLOWS, WRAPS, HALF = "an intermediate overflows", "a shift count wraps", "rounds by adding a half"
PASSES = "passes a signalling NaN through"

# fmt: off
fault("twice-quad", "div binary128", f"{SCALED}: the result is twice", only(lambda w, a, b: w.kept % 16 == 5, scaled(1)))
fault("half-parsed", "parse binary64", f"{SCALED}: the result is half", only(lambda w, a: w.top % 8 == 3, scaled(-1)))
fault("times-256", "mul binary32", f"{SCALED}: the result is 2^8", only(lambda w, a, b: a.top == 5, scaled(8)))
fault("carry-mul", "mul binary32", CARRY, only(carries, keeps_exponent))
fault("carry-bfloat", "convert binary64 to bfloat16", CARRY, only(carries, keeps_exponent))
fault("carry-x87", "add x87 up", CARRY, only(carries, keeps_exponent))
fault("carry-printed", "print-places binary64", CARRY,
      only(lambda w, a, count: w.away and 0 < count < 400 and (w.kept + 1) % 10**count == 0, prints_tenth))
fault("ties-to-zero", "add binary32", f"{TIE}: toward zero", ties("toward-zero"))
fault("ties-to-odd", "convert binary64 to binary16", f"{TIE}: to odd", ties("odd"))
fault("ties-down", "parse binary32", f"{TIE}: downward", ties("down"))
fault("ties-printed", "print-digits binary64", f"{TIE}: toward zero", ties("toward-zero"))
fault("product-overflows", "fma binary32", OVERFLOWS, product_overflows)
fault("power-overflows", "scaleb binary32", OVERFLOWS, power_overflows)
fault("power-of-ten", "parse binary64 toward-zero", f"{OVERFLOWS}: the power of ten", power_of_ten_overflows)
fault("through-int32", "round-to-integral binary64 down", OVERFLOWS, through_int32)
fault("17-digits", "parse binary64", "reads only the first 17 digits", first_digits(17, with_zeros=True))
fault("9-digits", "parse binary32", "reads only the first 9 significant digits", first_digits(9))
fault("15-hex-digits", "parse-hex binary64", "reads only the first 15 significant digits", first_digits(15, 16))
fault("gap-32", "add binary32", WRAPS, gap_modulo(32))
fault("gap-64", "sub binary64", WRAPS, gap_modulo(64))
fault("gap-16", "add binary16 up", WRAPS, gap_modulo(16))
fault("denormalises-64", "convert binary64 to binary16", WRAPS, denormalises_modulo(64))
fault("half-signed", "round-to-integral binary64 nearest-away", HALF, adds_a_half(True))
fault("half-floor", "round-to-integral binary32", HALF, adds_a_half(False))
fault("half-to-int", "convert binary32 to int32", HALF, adds_a_half(True))
fault("signalling-add", "add binary32", PASSES, returns_signalling)
fault("signalling-sqrt", "sqrt binary128", PASSES, returns_signalling)
fault("subnormal-twice-53", "mul binary64", "rounds twice, first to 53 bits", only(is_subnormal, through(ieee(17, 53))))
fault("subnormal-twice-fma", "fma binary32", "rounds twice, first to binary64", only(is_subnormal, through(ieee(11, 53))))
fault("subnormal-truncated", "div binary32", "rounds toward-zero instead", only(is_subnormal, rounding_as("toward-zero")))
fault("negative-no-sticky", "convert binary64 to binary32", "lost sticky bit: keeps only 30 bits",
      only(lambda w, a: a.negative, through(ieee(17, 30), "toward-zero")))
# fmt: on
