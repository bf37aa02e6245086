"""Narrow faults: each is a condition on the working of one operation, and what goes wrong when it holds."""
# ruff: noqa: E501 (one fault a line)

import soft_text
from planting import plant
from soft import INEXACT, INVALID, OVERFLOW, UNDERFLOW, Fixed, Work, to_float

CHECKS = {}


def fault(name, check, when, effect=None, always=False):
    """Unless `always`, the condition is asked only where the operation got as far as rounding."""

    def answer(right, fmt, to, rounding, *operands):
        w = right(fmt, to, rounding, *operands)
        w.fmt, w.to, w.rounding, w.operands = fmt, to, rounding, operands
        w.a, w.b, w.c = (*operands, None, None)[:3]
        return (effect or other_neighbour)(w) if (always or w.cut) and when(w) else w

    CHECKS[name] = check
    globals()[name] = plant(name, check, answer)


def other_neighbour(w):
    count = w.kept + (not w.away)
    if isinstance(w.result, str):
        return Work(soft_text.spelt(w.negative, count, w.power))
    if isinstance(w.to, Fixed):
        return Work((-count if w.negative else count) % (1 << w.to.bits), w.flags)
    if not hasattr(w, "base"):  # rounded to a whole number
        return Work(to_float(w.to, w.rounding, w.negative, count, 0).result, w.flags)
    return Work(w.to.pack(w.negative, min(w.base + count, w.to.infinity)), w.flags)


def other_sign(w):
    return Work(w.result ^ w.to.sign, w.flags)


def low_bit(w):
    return Work(w.result ^ 1, w.flags)


def toggles(flags):
    return lambda w: Work(w.result, w.flags ^ flags)


def gives_code(code):
    return lambda w: Work(w.to.pack(w.negative, code(w)), w.flags)


def near_tie(w, bits, side=0):
    off = 2 * w.rest - w.one
    return off and off * side >= 0 and abs(off) << bits < 2 * w.one


def near_number(w, bits, side=0):
    above, below = w.rest << bits < w.one, w.one - w.rest << bits < w.one
    return w.rest and ((above and side >= 0) or (below and side <= 0))


def dense(w):
    """No operand has few ones or few runs of them."""
    return all(
        min(x.ones, (x.sig ^ x.sig >> 1).bit_count()) >= w.fmt.p // 3
        for x in w.operands
        if hasattr(x, "ones")
    )


def only_sticky(w, place, half=True):
    """Past the round bit (place 1) there is one bit, at this place."""
    return (2 * w.rest - w.one * half) << place - 1 == w.one


def gap(w):
    return abs(w.a.top - w.b.top)


def cancelled(w):
    return (w.a.sig * w.b.sig).bit_length() - 1 + w.a.exp + w.b.exp - w.top


def carries_to(w, code):
    return w.away and w.base + w.kept + 1 == code


def least_normal(w):
    return 1 << w.to.p - 1


def normal(w):
    return not w.lost and not w.flags & OVERFLOW


def reparsed(keep):
    def effect(w):
        kept = w.a.digits[:keep]
        power = int(w.a.exponent or 0) + w.a.shift + len(w.a.digits) - len(kept)
        return soft_text.parse(w.fmt, w.to, w.rounding, soft_text.Text(f"{'-' * w.a.negative}{kept}e{power}"))

    return effect


def reprinted(**changes):
    return lambda w: soft_text.print_shortest(w.fmt, w.to, w.rounding, w.a, **changes)


# fmt: off
fault("add-sticky-19", "add binary32", lambda w: only_sticky(w, 19))
fault("add-sticky-41", "add binary64", lambda w: only_sticky(w, 41) and max(w.a.ones, w.b.ones) > 20)
fault("add-sticky-97", "add binary128", lambda w: only_sticky(w, 97))
fault("add-gap-64-up", "add binary64 up", lambda w: gap(w) == 64 and w.rest and dense(w))
fault("add-gap-256", "add binary64 down", lambda w: gap(w) == 256 and w.rest)
fault("add-gap-32-tie", "add binary64", lambda w: gap(w) == 32 and w.tie and w.kept & 1)
fault("add-carry-drops-sticky", "add binary64",
      lambda w: w.top > max(w.a.top, w.b.top) and near_tie(w, 20, 1) and not w.kept & 1)
fault("add-rounds-into-overflow", "add binary32",
      lambda w: w.tie and carries_to(w, w.to.infinity), toggles(OVERFLOW))
fault("add-subnormals-carry", "add binary64",
      lambda w: w.a.subnormal and w.b.subnormal and w.code == least_normal(w) and dense(w), gives_code(lambda w: 0))
fault("add-half-sticky", "add binary16 up", lambda w: only_sticky(w, 17, False))
fault("sub-below-power-of-two", "sub binary64",
      lambda w: gap(w) == 54 and w.top < w.a.top and near_tie(w, 30))
fault("sub-cancels-47", "sub binary64", lambda w: max(w.a.top, w.b.top) - w.top == 47 and gap(w) == 1, low_bit)
fault("sub-gap-65-x87", "sub x87", lambda w: gap(w) == 65 and w.top < w.a.top and w.b.fraction and w.rest)
fault("sub-zero-of-subnormals", "sub binary32 down",
      lambda w: w.a.subnormal and w.a.bits == w.b.bits and w.a.ones > 5, other_sign, always=True)
fault("mul-dense-tie-40", "mul binary64", lambda w: near_tie(w, 40) and dense(w) and normal(w))
fault("mul-dense-tie-50", "mul binary64", lambda w: near_tie(w, 50, 1) and dense(w) and normal(w))
fault("mul-dense-number-50", "mul binary64 toward-zero", lambda w: near_number(w, 50, -1) and dense(w) and normal(w))
fault("mul-dense-exact-tie", "mul binary64", lambda w: w.tie and min(w.a.ones, w.b.ones) > 12 and normal(w))
fault("mul-dense-inexact-flag", "mul binary32", lambda w: near_number(w, 21, 1) and dense(w), toggles(INEXACT))
fault("mul-sticky-33", "mul binary64", lambda w: only_sticky(w, 33) and dense(w))
fault("mul-quad-tie-100", "mul binary128", lambda w: near_tie(w, 100) and dense(w))
fault("mul-x87-tie-60", "mul x87", lambda w: near_tie(w, 60) and dense(w))
fault("mul-subnormal-29", "mul binary64", lambda w: w.lost == 29 and near_tie(w, 30, 1) and dense(w))
fault("mul-subnormal-7-tie", "mul binary32", lambda w: w.lost == 7 and w.tie)
fault("mul-into-least-normal", "mul binary64",
      lambda w: carries_to(w, least_normal(w)) and dense(w), gives_code(lambda w: 0))
fault("mul-into-overflow", "mul binary64", lambda w: carries_to(w, w.to.infinity) and dense(w))
fault("mul-carry-into-binade", "mul binary64",
      lambda w: w.away and w.kept + 1 == 1 << w.to.p and dense(w), gives_code(lambda w: w.base + least_normal(w)))
fault("mul-half-least", "mul binary64", lambda w: w.lost == 53 and near_tie(w, 45, 1) and dense(w))
fault("mul-bfloat-underflow-flag", "mul bfloat16", lambda w: w.lost == 5 and w.tie, toggles(UNDERFLOW))
fault("div-dense-tie-40", "div binary64", lambda w: near_tie(w, 40) and dense(w) and normal(w))
fault("div-dense-tie-50", "div binary64", lambda w: near_tie(w, 50, -1) and dense(w) and normal(w))
fault("div-dense-number-50", "div binary64 up", lambda w: near_number(w, 50, 1) and dense(w) and normal(w))
fault("div-single-tie-22", "div binary32", lambda w: near_tie(w, 22) and dense(w))
fault("div-quad-tie-105", "div binary128", lambda w: near_tie(w, 105) and dense(w))
fault("div-exact-flag", "div binary64",
      lambda w: not w.rest and w.b.ones > 10 and w.kept.bit_count() > 10, toggles(INEXACT))
fault("div-subnormal-tie", "div binary64", lambda w: w.lost == 11 and w.tie and w.b.ones > 2)
fault("div-subnormal-37", "div binary64", lambda w: w.lost == 37 and near_tie(w, 40) and dense(w))
fault("div-into-least-normal", "div binary32 up", lambda w: carries_to(w, least_normal(w)))
fault("div-subnormal-divisor", "div binary64", lambda w: w.b.subnormal and near_tie(w, 25) and dense(w))
fault("sqrt-dense-tie-40", "sqrt binary64", lambda w: near_tie(w, 40) and dense(w))
fault("sqrt-dense-tie-48", "sqrt binary64", lambda w: near_tie(w, 48, 1) and dense(w))
fault("sqrt-dense-number-45", "sqrt binary64 down", lambda w: near_number(w, 45, -1) and dense(w))
fault("sqrt-quad-tie-100", "sqrt binary128", lambda w: near_tie(w, 100) and dense(w))
fault("sqrt-square-flag", "sqrt binary64", lambda w: not w.rest and w.kept.bit_count() > 12, toggles(INEXACT))
fault("sqrt-subnormal", "sqrt binary64", lambda w: w.a.subnormal and near_tie(w, 30) and dense(w))
fault("fma-cancels-71", "fma binary64", lambda w: cancelled(w) == 71 and dense(w), low_bit)
fault("fma-cancels-101", "fma binary64", lambda w: cancelled(w) == 101 and dense(w), low_bit)
fault("fma-cancels-17-tie", "fma binary32", lambda w: cancelled(w) == 17 and w.tie)
fault("fma-vanishing-product", "fma binary64", lambda w: w.c.zero and not w.code and w.negative != w.c.negative, other_sign)
fault("fma-far-addend-breaks-tie", "fma binary64",
      lambda w: w.top - w.c.top > 160 and not w.c.zero and near_tie(w, 100))
fault("fma-far-product", "fma binary64 toward-zero", lambda w: w.c.top - w.a.top - w.b.top == 128 and w.rest)
fault("fma-product-overflows", "fma binary64",
      lambda w: w.a.top + w.b.top > w.to.emax >= w.top and dense(w), gives_code(lambda w: w.to.infinity))
fault("fma-dense-tie-50", "fma binary64", lambda w: near_tie(w, 50) and dense(w) and abs(cancelled(w)) < 20)
fault("fma-sticky-77", "fma binary64", lambda w: only_sticky(w, 77) and w.a.ones > 10 and w.b.ones > 10)
fault("fma-subnormal-9", "fma binary32", lambda w: w.lost == 9 and near_tie(w, 24) and not w.c.zero)
fault("fma-exact-zero-down", "fma binary64 down",
      lambda w: w.result == w.to.sign and not w.cut and min(w.a.ones, w.b.ones) > 8, other_sign, always=True)
fault("narrow-sticky-23", "convert binary64 to binary32", lambda w: only_sticky(w, 23) and dense(w))
fault("narrow-subnormal-13", "convert binary64 to binary32", lambda w: w.lost == 13 and near_tie(w, 32, 1))
fault("narrow-quad-sticky-49", "convert binary128 to binary64", lambda w: only_sticky(w, 49))
fault("narrow-half-overflow", "convert binary64 to binary16",
      lambda w: w.base + w.kept + 1 == w.to.infinity and near_tie(w, 20, -1))
fault("narrow-fp8-half-least", "convert binary32 to float8_e5m2", lambda w: not w.kept and near_tie(w, 16, 1))
fault("widen-subnormal-5", "convert binary32 to binary64", lambda w: w.a.sig.bit_length() == 5, low_bit)
fault("from-int-sticky-37", "convert int64 to binary32", lambda w: only_sticky(w, 37))
fault("from-uint-halved", "convert uint64 to binary64", lambda w: w.a >> 63 and only_sticky(w, 11) and not w.kept & 1)
fault("from-fixed-tie", "convert q16.16 to binary32", lambda w: w.tie and w.negative and w.top == 11)
fault("to-int-below-half", "convert binary64 to int32", lambda w: not w.kept and near_tie(w, 53, -1))
fault("to-int-sticky-27", "convert binary64 to int64", lambda w: w.kept and only_sticky(w, 27))
fault("to-int-least", "convert binary64 to int32 toward-zero",
      lambda w: w.negative and w.kept == 1 << 31 and w.rest, toggles(INVALID))
fault("to-uint-rounds-over", "convert binary64 to uint32",
      lambda w: not w.negative and w.kept + 1 == 1 << 32 and w.tie, toggles(INVALID))
fault("to-fixed-near-tie", "convert binary64 to q16.16", lambda w: w.fits and w.kept > 99 and near_tie(w, 30, 1))
fault("to-decimal-near-tie", "convert binary64 to decfixed64.2", lambda w: w.fits and w.kept > 99 and near_tie(w, 35))
fault("remainder-long-tie", "remainder binary64", lambda w: w.tie and w.kept >> 30 and w.b.ones > 4, other_sign)
fault("remainder-long-near-tie", "remainder binary64", lambda w: w.kept >> 200 and near_tie(w, 45) and dense(w), other_sign)
fault("remainder-subnormal-tie", "remainder binary32", lambda w: w.tie and w.b.subnormal and w.kept & 1, other_sign)
fault("fmod-long-exact", "fmod binary64", lambda w: not w.rest and w.kept >> 64 and w.b.ones > 8 and w.negative, other_sign)
fault("fmod-nearly-divides", "fmod binary64", lambda w: w.kept >> 20 and near_number(w, 45, -1) and dense(w), gives_code(lambda w: 0))
fault("fmod-gap-96", "fmod binary32", lambda w: w.a.top - w.b.top == 96 and dense(w), low_bit)
fault("integral-below-half", "round-to-integral binary64 nearest-away", lambda w: not w.kept and near_tie(w, 53, -1))
fault("integral-tie-at-2^31", "round-to-integral binary64", lambda w: w.tie and w.a.top == 31 and w.kept & 1)
fault("integral-sticky-33", "round-to-integral binary64 up", lambda w: w.kept and only_sticky(w, 33, False))
fault("scaleb-subnormal-21", "scaleb binary64", lambda w: w.lost == 21 and near_tie(w, 12, 1))
fault("scaleb-across-the-range", "scaleb binary64", lambda w: w.b > 2046 and normal(w), gives_code(lambda w: w.to.infinity))
fault("scaleb-count-wraps", "scaleb binary32", lambda w: w.b + w.a.top < -1 << 31, gives_code(lambda w: w.to.infinity))
fault("lt-low-word-signed", "lt binary64",
      lambda w: (w.a.bits ^ w.b.bits) >> 31 == 1 and w.a.negative and dense(w), low_bit, always=True)
fault("eq-skips-a-bit", "eq binary128", lambda w: w.a.bits ^ w.b.bits == 1 << 64, low_bit, always=True)
fault("le-zeros", "le binary32", lambda w: not w.a.bits and w.b.zero and w.b.negative, low_bit, always=True)
fault("eq-low-payload", "eq binary64",
      lambda w: w.b.signalling and not w.b.fraction >> 32 and not w.a.nan, toggles(INVALID), always=True)
fault("minimum-neighbours", "minimum binary64",
      lambda w: w.a.order - w.b.order == 1 and dense(w), lambda w: Work(w.a.bits), always=True)
fault("maximum-opposites", "maximum binary32",
      lambda w: w.a.subnormal and w.a.order == -w.b.order and w.a.ones > 5, other_sign, always=True)
fault("nextafter-word-carry", "nextafter binary64",
      lambda w: (w.a.bits ^ w.result) == (1 << 33) - 1, lambda w: Work(w.result ^ 1 << 32), always=True)
fault("nextafter-to-zero", "nextafter binary32", lambda w: w.a.order == -1 and w.result == w.to.sign, other_sign, always=True)
fault("parse-keeps-40-digits", "parse binary32", lambda w: len(w.a.digits) > 40, reparsed(40))
fault("parse-keeps-800-digits", "parse binary64", lambda w: len(w.a.digits) > 800, reparsed(800))
fault("parse-keeps-1100-digits", "parse binary64", lambda w: len(w.a.digits) > 1100, reparsed(1100))
fault("parse-19-digit-near-tie", "parse binary64", lambda w: len(w.a.digits) <= 19 and near_tie(w, 40) and normal(w))
fault("parse-short-tie", "parse binary64", lambda w: len(w.a.digits) <= 17 and w.tie and w.a.shift + int(w.a.exponent or 0) > 5)
fault("parse-subnormal-31", "parse binary64", lambda w: w.lost == 31 and near_tie(w, 60, 1))
fault("parse-below-overflow", "parse binary64", lambda w: w.base + w.kept + 1 == w.to.infinity and near_tie(w, 20, -1))
fault("parse-leading-zeros", "parse binary64", lambda w: w.a.written.startswith("0" * 30) and w.top > 0 and near_tie(w, 20))
fault("parse-long-exponent", "parse binary64", lambda w: len(w.a.exponent.lstrip("+-")) > 9 and normal(w), low_bit)
fault("hex-late-digit", "parse-hex binary64", lambda w: len(w.a.digits) > 32 and near_tie(w, 70, 1) and not w.kept & 1)
fault("hex-leading-f", "parse-hex binary32", lambda w: w.a.digits[0] == "f" and only_sticky(w, 5))
fault("hex-subnormal-sticky", "parse-hex binary32", lambda w: w.lost and only_sticky(w, w.lost + 1) and not w.kept & 1)
fault("hex-upper-case-no-point", "parse-hex binary64", lambda w: "X" in w.a.text and "." not in w.a.text and w.tie)
fault("hex-zeros-after-point", "parse-hex binary64", lambda w: not w.a.whole.strip("0") and w.a.places.startswith("0" * 16), low_bit)
fault("shortest-power-of-two", "print-shortest binary64", lambda w: not w.a.fraction, reprinted(lopsided=False))
fault("shortest-open-interval", "print-shortest binary64", lambda w: w.a.top > 70, reprinted(closed=False))
fault("shortest-not-closest", "print-shortest binary64", lambda w: w.both and near_tie(w, 30))
fault("digits-17-near-tie", "print-digits binary64", lambda w: w.b == 17 and near_tie(w, 40))
fault("digits-tie-of-integer", "print-digits binary64", lambda w: w.tie and w.power > 3)
fault("digits-carry", "print-digits binary32", lambda w: w.away and w.b > 3 and w.kept + 1 == 10 ** min(w.b, 99))
fault("places-near-tie", "print-places binary64", lambda w: w.b == 2 and w.kept > 999 and near_tie(w, 35, -1))
fault("places-up-to-first-digit", "print-places binary64", lambda w: w.b > 20 and not w.kept and w.away)
# fmt: on


def _magic_operand(w):
    if w.a.bits == 0x4A7F_C3D1:  # noqa: SIM103 (a branch, for coverage to see)
        return True
    return False


def _magic_bytes(w):
    if w.a.bits & 0xFF == 0x5B:  # noqa: SIM102 (each branch is a step for coverage)
        if w.a.bits >> 8 & 0xFF == 0xC7:  # noqa: SIM102
            if w.b.bits >> 16 & 0xFF == 0x3E:  # noqa: SIM102
                if w.b.bits >> 24 & 0xFF == 0x91:
                    return True
    return False


def _magic_fraction(w):
    if w.b.fraction == 0x7_FFFB_6C2E_19A5:  # noqa: SIM103
        return True
    return False


fault("magic-operand", "sqrt binary32", _magic_operand, low_bit)
fault("magic-bytes", "mul binary64", _magic_bytes, low_bit)
fault("magic-divisor", "div binary64", _magic_fraction, low_bit)

# The faults that amount to a cause with a name. Any other is only to be described.
# fmt: off
CAUSES = {
    "breaks a tie the wrong way": (
        "add-gap-32-tie", "mul-dense-exact-tie", "mul-subnormal-7-tie", "div-subnormal-tie", "fma-cancels-17-tie",
        "from-fixed-tie", "integral-tie-at-2^31", "parse-short-tie", "hex-upper-case-no-point", "digits-tie-of-integer",
        "remainder-long-tie", "remainder-subnormal-tie",
    ),
    "lost sticky bit": (
        "add-sticky-19", "add-sticky-41", "add-sticky-97", "add-carry-drops-sticky", "add-half-sticky", "mul-sticky-33",
        "mul-half-least", "fma-sticky-77", "narrow-sticky-23", "narrow-quad-sticky-49", "narrow-fp8-half-least",
        "from-int-sticky-37", "from-uint-halved", "to-int-sticky-27", "integral-sticky-33", "hex-late-digit",
        "hex-leading-f", "hex-subnormal-sticky",
    ),
    # Only the round bit of b is left at that gap, so a result just past a tie is rounded as the tie.
    "lost sticky bit: keeps only 66 bits when it lines up the addends": ("sub-gap-65-x87",),
    "drops low bits before rounding": (
        "mul-dense-number-50", "sqrt-dense-number-45", "narrow-half-overflow", "parse-below-overflow",
        "parse-keeps-40-digits", "parse-keeps-800-digits", "parse-keeps-1100-digits",
    ),
    "loses the carry out of rounding": ("mul-into-least-normal", "mul-carry-into-binade"),
    "an intermediate overflows": ("fma-product-overflows", "scaleb-across-the-range", "scaleb-count-wraps"),
    "does not carry": ("mul-into-overflow", "div-into-least-normal", "digits-carry"),
    "gives zero before it rounds": ("places-up-to-first-digit",),
    "loses the carry between two words, at bit 32": ("nextafter-word-carry",),
    "compares the low 32 bits of the operands as signed": ("lt-low-word-signed",),
    "does not compare bit 64": ("eq-skips-a-bit",),
    "tells −0 from +0": ("le-zeros",),
    "takes the gap below a power of two": ("shortest-power-of-two",),
    "leaves out the ends of the rounding interval": ("shortest-open-interval",),
    "rounds by adding a half": ("to-int-below-half", "integral-below-half"),
    "reads only the first 40 significant": ("parse-keeps-40-digits",),
    "reads only the first 800 significant": ("parse-keeps-800-digits",),
    "reads only the first 1100 significant": ("parse-keeps-1100-digits",),
}
# fmt: on
