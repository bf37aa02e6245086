"""The elementary functions against mpmath, against the standards' special cases, and against each other."""

import math
import random
import struct
from dataclasses import replace

import mpmath
import numpy as np
import pytest

from floatfuzz.core.roundings import ALL_ROUNDINGS
from floatfuzz.workflows.vectors.readers.core_math import named_by, read_hard_cases
from floatoracle import Context, Flags, OracleError, evaluate
from floatoracle.activations import ACTIVATIONS
from floatoracle.elementary import FUNCTIONS
from floatoracle.filter import ElementaryKernel, has_elementary_kernel, has_filter, rounding_test
from floatoracle.filter.doubles import FAR_EXPONENT, MARGIN
from floatoracle.flags import ANY_NAN
from floatoracle.operations import OPERATIONS
from floatoracle.profiles import PROFILES
from support import VECTORS, awkward_bits, needs_vectors

ELEMENTARY = [name for name, operation in OPERATIONS.items() if operation.elementary]
FOUR = ("nearest-even", "toward-zero", "up", "down")
SHAPES = {"binary16": (5, 10), "binary32": (8, 23), "binary64": (11, 52), "binary128": (15, 112)}
mp = mpmath.mp.clone()
# Where a function is all but at its limit, a lesser operand rounds alike and keeps the difference in sight.
IN_MPMATH = {
    "exp": lambda x: mp.exp(limited(x, 20000)),
    "exp2": lambda x: mp.power(2, limited(x, 20000)),
    "exp10": lambda x: mp.power(10, limited(x, 20000)),
    "expm1": lambda x: mp.expm1(max(limited(x, 20000), -100)),
    "log2": lambda x: mp.log(x, 2),
    "cbrt": lambda x: mp.sign(x) * mp.cbrt(abs(x)),
    "rsqrt": lambda x: 1 / mp.sqrt(x),
    "tanh": lambda x: mp.tanh(limited(x, 50)),
    "erf": lambda x: mp.erf(limited(x, 11)),
    "erfc": lambda x: mp.erfc(max(limited(x, 200), -11)),
    "tgamma": mp.gamma,
    "lgamma": lambda x: mp.log(abs(mp.gamma(x))),
    "pow": mp.power,
    "sigmoid": lambda x: logistic(x),
    "silu": lambda x: x * logistic(x),
    "softplus": lambda x: x + mp.exp(-120) if x > 120 else mp.log1p(mp.exp(limited(x, 20000))),
    "gelu": lambda x: x * mp.ncdf(min(limited(x, 200), 15)),
    "gelu-tanh": lambda x: x * logistic(2 * mp.sqrt(2 / mp.pi) * (x + mp.mpf("0.044715") * x**3)),
}


def logistic(x):
    power = mp.exp(min(limited(x, 20000), 120))
    return power / (power + 1)


def limited(x, limit):
    return min(max(x, -limit), limit)


def as_mpf(bits, exponent_bits, fraction_bits):
    """None for a zero, an infinity or a NaN."""
    field, fraction = divmod(bits % (1 << exponent_bits + fraction_bits), 1 << fraction_bits)
    if field == (1 << exponent_bits) - 1 or not (field or fraction):
        return None
    exponent = max(field, 1) - (1 << exponent_bits - 1) + 1 - fraction_bits
    significand = (fraction | bool(field) << fraction_bits) * (-1) ** (bits >> exponent_bits + fraction_bits)
    return mp.make_mpf(mpmath.libmp.from_man_exp(significand, exponent))


def value_of(name, operands):
    """None outside the domain, and at a pole."""
    try:
        value = IN_MPMATH.get(name, getattr(mp, name, None))(*operands)
    except (ValueError, ZeroDivisionError):
        return None
    return mp.re(value) if mp.isfinite(value) and not mp.im(value) else None


def rounded_by_mpmath(name, operands, fmt):
    """The magnitude's code and the sign under each of FOUR, worked out apart from the oracle; or None."""
    exponent_bits, fraction_bits = SHAPES[fmt]
    emin, infinity = 2 - (1 << exponent_bits - 1), (1 << exponent_bits) - 1 << fraction_bits
    spare = 250 + 2 * sum(abs(mp.mag(x)) for x in operands)
    with mp.workprec(fraction_bits + spare + 60):
        if (value := value_of(name, operands)) is None:
            return None
        if not value:
            return [(0, None)] * 4
        top = max(mp.frexp(value)[1] - 1, emin)
        if top > -emin + 1 or mp.mag(value) < emin - fraction_bits - 2:
            whole, rest = (infinity - 1, 0.75) if top > 0 else (0, 0.25)
        else:
            units = mp.ldexp(abs(value), fraction_bits - top)
            if abs(units - mp.nint(2 * units) / 2) < mp.ldexp(1, -spare):  # exact, or a tie
                units = mp.nint(2 * units) / 2
            whole, rest = (top - emin << fraction_bits) + int(units), mp.frac(units)
        nearest, away = whole + (rest > 0.5 or (rest == 0.5 and whole % 2)), whole + (rest > 0)
        codes = nearest, whole, *((whole, away) if value < 0 else (away, whole))
        return [(code, value < 0) for code in codes]


def assert_agrees_with_mpmath(name, fmt, cases):
    """Both the reference and the kernel, in four roundings. Returns how many cases had a value to compare."""
    operation, contexts = OPERATIONS[name], [Context.of(fmt, rounding=rounding) for rounding in FOUR]
    sign_bit, compared = contexts[0].format.sign_bit, 0
    batches = [None] * 4
    if has_elementary_kernel(operation, contexts[0]):
        columns = [np.array(column, np.uint64) for column in zip(*cases, strict=True)]
        batches = [ElementaryKernel(operation, context)(columns)[0].tolist() for context in contexts]
    for place, case in enumerate(cases):
        outcomes = [operation(case, context) for context in contexts]
        for batch, outcome in zip(batches, outcomes, strict=True):
            assert batch is None or batch[place] == outcome.result, (name, [*map(hex, case)])
        if None in (operands := [as_mpf(bits, *SHAPES[fmt]) for bits in case]):
            continue
        if not (expected := rounded_by_mpmath(name, operands, fmt)):
            assert outcomes[0].flags in (Flags.INVALID, Flags.DIVIDE_BY_ZERO), (name, [*map(hex, case)])
            continue
        compared += 1
        for outcome, (code, negative) in zip(outcomes, expected, strict=True):
            assert outcome.result % sign_bit == code, (name, [*map(hex, case)])
            assert negative in (None, outcome.result >= sign_bit), (name, [*map(hex, case)])
    return compared


def ordinary_bits(rng, fmt):
    exponent_bits, fraction_bits = SHAPES[fmt]
    field = (1 << exponent_bits - 1) + rng.choice([rng.randint(-3, 2), rng.randint(-15, 7)])
    fraction = rng.choice([rng.getrandbits(fraction_bits), awkward_bits(rng, fraction_bits)])
    return ((rng.random() < 0.3) << exponent_bits | field) << fraction_bits | fraction


@pytest.mark.parametrize("name", ELEMENTARY)
def test_a_function_agrees_with_mpmath(name):
    rng, operands = random.Random(name), len(OPERATIONS[name].operands)
    for fmt in SHAPES:
        cases = [[ordinary_bits(rng, fmt) for _ in range(operands)] for _ in range(40)]
        assert assert_agrees_with_mpmath(name, fmt, cases) > 3


@pytest.mark.parametrize("name", ACTIVATIONS)
@pytest.mark.parametrize("fmt", ["binary16", "binary32", "binary64"])
def test_an_activation_agrees_with_mpmath_where_it_is_all_but_a_half_its_operand_or_its_limit(name, fmt):
    exponent_bits, fraction_bits = SHAPES[fmt]
    one, top = (1 << exponent_bits - 1) - 1, (1 << exponent_bits) - 2
    fields = [1, max(one - fraction_bits - 2, 1), one - fraction_bits, *range(one + 2, one + 11), top]
    codes = [1, 2, 3, (top + 1 << fraction_bits) - 1, *((field << fraction_bits) + 1 for field in fields)]
    cases = [(code | sign << exponent_bits + fraction_bits,) for code in codes for sign in (0, 1)]
    assert assert_agrees_with_mpmath(name, fmt, cases) == len(cases)


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", [*FUNCTIONS, *ACTIVATIONS])
def test_every_binary16_input_agrees_with_mpmath(name):
    assert assert_agrees_with_mpmath(name, "binary16", [(bits,) for bits in range(1 << 16)]) > 16000


@needs_vectors
@pytest.mark.parametrize("step", [199, pytest.param(1, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize("path", sorted(VECTORS.glob("hard-to-round/*.wc")), ids=lambda path: path.stem)
def test_the_hardest_cases_agree_with_mpmath(path, step):
    operation, fmt = named_by(path)
    cases = list(read_hard_cases(path, operation, fmt))[::step]
    assert assert_agrees_with_mpmath(operation.name, fmt.name, cases) > 0.9 * len(cases)


# As Annex F lists them: operands, result, and any flag (i invalid, z divide by zero, x inexact).
SPECIAL_CASES = """
exp -0 1; exp inf inf; exp -inf 0; exp2 0 1; exp2 -inf 0; exp10 -inf 0; exp10 inf inf; expm1 -0 -0
expm1 -inf -1; expm1 inf inf; log -0 -inf z; log 1 0; log -1 nan i; log -inf nan i; log inf inf
log2 0 -inf z; log2 1 0; log10 -0 -inf z; log10 -2 nan i; log1p -0 -0; log1p -1 -inf z; log1p -2 nan i
cbrt -0 -0; cbrt -inf -inf; rsqrt 0 inf z; rsqrt -0 -inf z; rsqrt inf 0; rsqrt -1 nan i; rsqrt -inf nan i
sin -0 -0; sin inf nan i; cos -0 1; cos -inf nan i; tan -0 -0; tan inf nan i; asin -0 -0; asin 2 nan i
acos 1 0; acos -2 nan i; atan -0 -0; atan -inf -1.5707963267948966 x; sinpi -0 -0; sinpi 3 0; sinpi -3 -0
sinpi -1e300 -0; sinpi 1.5 -1; sinpi inf nan i; cospi 0 1; cospi 1.5 0; cospi -0.5 0; cospi -3 -1
sinh -0 -0; sinh -inf -inf; cosh -0 1; cosh -inf inf; tanh -0 -0; tanh -inf -1; asinh -0 -0; asinh -inf -inf
acosh 1 0; acosh 0.5 nan i; acosh -0 nan i; acosh inf inf; atanh -0 -0; atanh -1 -inf z; atanh 2 nan i
erf -0 -0; erf -inf -1; erfc -inf 2; erfc inf 0; tgamma -0 -inf z; tgamma -2 nan i; tgamma -inf nan i
tgamma inf inf; lgamma 1 0; lgamma 2 0; lgamma -0 inf z; lgamma -3 inf z; lgamma -inf inf; lgamma nan nan
pow -0 -3 -inf z; pow -0 -2 inf z; pow -0 -0.5 inf z; pow -0 3 -0; pow -0 2 0; pow -1 inf 1; pow -1 -inf 1
pow 1 nan 1; pow nan -0 1; pow -1 nan nan; pow -2 0.5 nan i; pow -0.5 -inf inf; pow -2 -inf 0; pow 0.5 inf 0
pow -inf -3 -0; pow -inf -0.5 0; pow -inf 3 -inf; pow -inf 0.5 inf; pow inf -1 0; pow -1 1e300 1
hypot -inf nan inf; hypot nan inf inf; hypot nan 1 nan; hypot -3 -0 3; hypot -0 -0 0
atan2 -0 0 -0; atan2 -0 -0 -3.141592653589793 x; atan2 0 -2 3.141592653589793 x; atan2 -0 2 -0
atan2 -1 -0 -1.5707963267948966 x; atan2 -1 inf -0; atan2 1 -inf 3.141592653589793 x
atan2 inf -inf 2.356194490192345 x; atan2 -inf inf -0.7853981633974483 x; atan2 inf 2 1.5707963267948966 x
sigmoid -0 0.5; sigmoid inf 1; sigmoid -inf 0; softplus 0 0.6931471805599453 x; softplus -inf 0
softplus inf inf; silu -0 -0; silu -inf -0; silu inf inf; gelu 0 0; gelu -0 -0; gelu -inf -0; gelu inf inf
gelu-tanh -0 -0; gelu-tanh -inf -0; gelu-tanh inf inf; gelu nan nan
"""


def double(text):
    return struct.unpack("<Q", struct.pack("<d", float(text)))[0]


def test_the_special_cases_are_those_of_annex_f():
    letters = {"i": Flags.INVALID, "z": Flags.DIVIDE_BY_ZERO, "x": Flags.INEXACT}
    for case in SPECIAL_CASES.strip().replace("\n", ";").split(";"):
        name, *numbers = case.split()
        flags = letters[numbers.pop()] if numbers[-1] in letters else Flags.NONE
        *operands, result = map(double, numbers)
        for rounding in FOUR[:1] if flags == Flags.INEXACT else FOUR:
            outcome = evaluate(name, operands, Context.of("binary64", rounding=rounding))
            assert (outcome.result, outcome.flags) == (result, flags), case


def test_what_mpfr_cannot_reach_is_an_error_and_no_answer():
    context = Context.of("p53")
    huge, vast = (evaluate("parse-hex", [text], context).result for text in ("0x1p40", "0x1p2000000"))
    with pytest.raises(OracleError, match="MPFR"):
        evaluate("exp", [huge], context)
    with pytest.raises(OracleError, match="angle"):
        evaluate("sin", [vast], context)


@pytest.mark.parametrize("count", [150, pytest.param(20_000, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize("name", ELEMENTARY)
def test_the_filter_keeps_well_within_its_margin(name, count):
    rng, operation, context = random.Random(name), OPERATIONS[name], Context.of("binary32")
    draws = (
        lambda: ordinary_bits(rng, "binary32"),
        lambda: rng.getrandbits(32),
        lambda: awkward_bits(rng, 32),
    )
    cases = [[rng.choice(draws)() for _ in operation.operands] for _ in range(count)]
    columns, (heads, tails) = np.array(cases, np.int64).T.copy(), np.empty((2, count))
    rounding_test.estimator(name)(
        columns[0], columns[-1], rounding_test.layout_for(operation, context), heads, tails
    )
    compared = 0
    for case, head, tail in zip(cases, heads.tolist(), tails.tolist(), strict=True):
        operands = [as_mpf(bits, 8, 23) for bits in case]
        if (
            None in operands
            or not math.isfinite(head + tail)
            or abs(math.frexp(head + tail)[1]) > FAR_EXPONENT
        ):
            continue
        # Past the limits of IN_MPMATH, a tail is too small for any but its sign to matter.
        if abs(tail) < 2.0**-140 and abs(operands[0]) > 10 and head:
            continue
        with mp.workprec(200 + 2 * sum(abs(mp.mag(x)) for x in operands)):
            value, compared = value_of(name, operands), compared + 1
            assert abs(value - head - tail) <= MARGIN / 4 * abs(tail) + mp.ldexp(abs(head), 20 - mp.prec), (
                case
            )
    assert compared > count / 8


UNUSUAL_FORMATS = ("bfloat16", "tf32", "float8_e4m3fn", "float8_e5m2fnuz", "float8_e8m0fnu", "float4_e2m1fn")
UNUSUAL_FORMATS += ("binary8p4se", "binary32-nosub", "binary3", "ieee-e10m30", "ieee-e11m8", "binary64")


@pytest.mark.parametrize("count", [12, pytest.param(1500, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize("name", ELEMENTARY)
def test_the_kernel_is_the_reference_in_any_format_rounding_and_profile(name, count):
    rng, operation = random.Random(name), OPERATIONS[name]
    for fmt in UNUSUAL_FORMATS:
        flushing = {"flush_inputs": rng.random() < 0.3, "flush_results": rng.random() < 0.3}
        profile = replace(rng.choice(list(PROFILES.values())), **flushing)
        context = replace(Context.of(fmt), rounding=rng.choice(ALL_ROUNDINGS), profile=profile)
        if not has_elementary_kernel(operation, context):
            continue
        width = context.format.bits
        cases = [
            [rng.choice([rng.getrandbits(width), awkward_bits(rng, width)]) for _ in operation.operands]
            for _ in range(count)
        ]
        results, statuses = ElementaryKernel(operation, context)([*np.array(cases, np.uint64).T])
        for case, result, status in zip(cases, results.tolist(), statuses.tolist(), strict=True):
            expected = operation(case, context)
            assert status == expected.status, (case, context)
            assert result == expected.result or (status & ANY_NAN and context.to.decode(result).is_nan)


@pytest.mark.parametrize("name", [*FUNCTIONS, *ACTIVATIONS])
def test_the_filter_leaves_few_cases_to_mpfr(name):
    context = Context.of("binary32", rounding="down")
    assert has_filter(OPERATIONS[name], context)
    kernel, inputs = ElementaryKernel(OPERATIONS[name], context), np.arange(7, 1 << 32, 85_903, np.uint64)
    kernel([inputs])
    assert kernel.referred < len(inputs) / 2000
