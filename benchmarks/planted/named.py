"""Faults that are one of the named explanations. A target's `promise` is the diagnosis it should get."""

import soft
from planting import plant
from soft import INEXACT, OVERFLOW, UNDERFLOW, Number, Work, ieee

CHECKS = {}
_FORMATS = {"binary32": ieee(8, 24), "binary64": ieee(11, 53), "x87": ieee(15, 64), "binary16": ieee(5, 11)}


def fault(check, diagnosis, answer, profile=None):
    name = f"named-{len(CHECKS) + 1}"
    CHECKS[name] = check
    globals()[name] = plant(name, check, answer, diagnosis, profile)


def through(wide, first_rounding=None):
    def answer(right, fmt, to, rounding, *operands):
        first = right(fmt, wide, first_rounding or rounding, *operands)
        second = soft.convert(wide, to, rounding, Number(wide, first.result))
        return Work(second.result, first.flags | second.flags)

    return answer


def twice(check, wide):
    if isinstance(wide, int):
        fault(check, f"rounds twice, first to {wide} bits", through(ieee(17, wide)))
    else:
        fault(check, f"rounds twice, first to {wide}", through(_FORMATS[wide]))


def no_sticky(check, bits):
    fault(check, f"lost sticky bit: keeps only {bits} bits", through(ieee(17, bits), "toward-zero"))


def rounds(check, instead):
    fault(
        check,
        f"rounds {instead} instead",
        lambda right, fmt, to, _, *operands: right(fmt, to, instead, *operands),
    )


def flushes_inputs(right, fmt, to, rounding, *operands):
    return right(fmt, to, rounding, *(Number(fmt, x.bits & fmt.sign) if x.subnormal else x for x in operands))


def flushes_results(right, fmt, to, rounding, *operands):
    work = right(fmt, to, rounding, *operands)
    return Work(work.result & to.sign, UNDERFLOW | INEXACT) if work.tiny else work


def flushes_both(right, *arguments):
    return flushes_inputs(lambda *flushed: flushes_results(right, *flushed), *arguments)


def unfused(right, fmt, to, rounding, a, b, c):
    product = soft.mul(fmt, to, rounding, a, b)
    total = soft.add(fmt, to, rounding, Number(to, product.result), c)
    return Work(total.result, total.flags | product.flags)


def saturates(right, fmt, to, rounding, *operands):
    work = right(fmt, to, rounding, *operands)
    return Work(to.pack(work.negative, to.infinity - 1), work.flags) if work.flags & OVERFLOW else work


def tiny_before(right, *arguments):
    work = right(*arguments)
    return Work(work.result, work.flags | UNDERFLOW * bool(work.lost and work.rest))


def positive_zero(right, fmt, to, rounding, *operands):
    work = right(fmt, to, rounding, *operands)
    return Work(0, work.flags) if work.result == to.sign else work


twice("convert binary64 to bfloat16", "binary32")
twice("convert binary64 to binary16", "binary32")
twice("convert int64 to binary32", "binary64")
twice("convert binary32 to float8_e5m2", "binary16")
twice("convert binary128 to binary64", "x87")
twice("parse binary32", "binary64")
twice("parse-hex binary32", "binary64")
twice("add binary64", "x87")
twice("mul binary64", "x87")
twice("div binary64", "x87")
twice("sqrt binary64", "x87")
twice("fma binary32", "binary64")
twice("mul binary32", 31)
twice("div binary32", 40)
no_sticky("mul binary32", 27)
no_sticky("div binary64", 56)
no_sticky("add binary64 up", 64)
no_sticky("convert binary64 to binary32", 32)
no_sticky("parse binary64", 64)
no_sticky("sqrt binary32", 26)
rounds("add binary32", "toward-zero")
rounds("mul binary64", "nearest-away")
rounds("div binary32 up", "nearest-even")
rounds("convert binary64 to int32", "nearest-away")
rounds("convert binary32 to bfloat16", "toward-zero")
rounds("round-to-integral binary64", "nearest-away")
rounds("parse binary64 down", "nearest-even")
rounds("print-places binary64", "nearest-away")
rounds("print-digits binary32", "toward-zero")
fault("mul binary32", "flushes subnormal inputs to zero", flushes_inputs)
fault("lt binary64", "flushes subnormal inputs to zero", flushes_inputs)
fault("div binary64", "flushes subnormal results to zero", flushes_results)
fault("convert binary32 to binary16", "flushes subnormal results to zero", flushes_results)
fault("parse binary64", "flushes subnormal results to zero", flushes_results)
fault("add binary32", "flushes subnormal inputs and results to zero", flushes_both)
fault("fma binary32", "unfused fma", unfused)
fault("fma binary64 toward-zero", "unfused fma", unfused)
fault("convert binary32 to binary16", "saturates on overflow", saturates)
fault("mul binary64", "saturates on overflow", saturates)
fault("mul binary32", "detects tininess before rounding", tiny_before, {"tininess": "after"})
fault("convert binary64 to binary32", "detects tininess before rounding", tiny_before, {"tininess": "after"})
fault("mul binary64", "wrong sign of zero", positive_zero)
fault("round-to-integral binary32 up", "wrong sign of zero", positive_zero)
