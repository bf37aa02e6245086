"""Sums in any order, against summation trees that are simulated here, apart from the oracle."""

import math
import random
from dataclasses import replace
from fractions import Fraction

import pytest

from floatoracle import Context, OracleError, Profile, Rounding, evaluate, find_format
from floatoracle.accumulation import EXACT, any_order, find_accumulation
from floatoracle.flags import ANY_NAN, ANY_RESULT, ANY_ZERO, INVALID
from floatoracle.formats import VectorFormat, ieee_format
from support import as_fraction

INF = math.inf
ROUNDINGS = ("nearest-even", "nearest-away", "toward-zero", "up", "down", "odd", "away")


def rounded(x, fmt, rounding, extra_bits=0, flush=False):
    """A Fraction, or a float if it is not finite."""
    if isinstance(x, float) or not x:
        return x
    size, sign = abs(x), 1 if x > 0 else -1
    top = size.numerator.bit_length() - size.denominator.bit_length()
    top -= size < Fraction(2) ** top
    unit = Fraction(2) ** (max(top, fmt.emin) - fmt.precision - extra_bits + 1)
    count, rest = divmod(size / unit, 1)
    outward = {"up": sign > 0, "down": sign < 0, "toward-zero": False, "odd": False}.get(rounding, True)
    nearest = {"nearest-even": rest > 0.5 or (rest == 0.5 and count % 2), "nearest-away": rest >= 0.5}
    count += bool(rest and {**nearest, "odd": count % 2 == 0}.get(rounding, outward))
    size, limit = count * unit, Fraction(2) ** (fmt.emax + 1)
    if size >= limit:
        return sign * INF if outward else sign * (limit - limit / 2 ** (fmt.precision + extra_bits))
    return Fraction(0) if flush and size < Fraction(2) ** fmt.emin else sign * size


def value_of(fmt, bits):
    size = bits % fmt.sign_bit
    if size <= fmt.max_code:
        return as_fraction(fmt, bits)
    return math.nan if size > fmt.max_code + 1 else -INF if bits & fmt.sign_bit else INF


def random_elements(rng, fmt, length):
    """Any patterns; or numbers of one size, whose errors add up; or ones with few bits."""
    style, field = rng.randrange(6), rng.randrange(fmt.max_code >> fmt.fraction_bits)
    if not style:
        return [rng.getrandbits(fmt.bits) for _ in range(length)]
    elements = [(field << fmt.fraction_bits) + rng.getrandbits(fmt.precision) for _ in range(length)]
    if style == 1:
        elements = [bits >> fmt.fraction_bits << fmt.fraction_bits for bits in elements]
    if style == 2:  # each small term is just over or under half an ulp of the first
        small = max(elements[0] - (fmt.precision << fmt.fraction_bits), 0) >> fmt.fraction_bits
        elements[1:] = [max((small << fmt.fraction_bits) + rng.randint(-1, 1), 0)] * (length - 1)
    signs = rng.choice([0, fmt.sign_bit])
    return [(bits | rng.getrandbits(fmt.bits) & signs) * (rng.random() < 0.9) for bits in elements]


def random_tree(rng, terms, step):
    """A term is rounded before it is added, or else is fused. The order is random, or from left to right."""
    fuses, in_order = rng.choice([0, 0.5, 1]), rng.random() < 0.4
    nodes = [term if rng.random() < fuses else step(term) for term in terms]
    while len(nodes) > 1:
        if not in_order:
            rng.shuffle(nodes)
        nodes[:2] = [step(nodes[0] + nodes[1])]
    return nodes[0]


def try_a_tree(rng):
    """Returns how the oracle judged: `open`, `single`, or the part of its range that the result used."""
    accumulator, other = (ieee_format(rng.randint(2, 6), rng.randint(1, 7)) for _ in range(2))
    element, to = rng.choice([accumulator, other]), rng.choice([accumulator, other, ieee_format(9, 40)])
    op, rounding = rng.choice(["sum", "dot", "dot-add"]), rng.choice(ROUNDINGS[:1] * 4 + ROUNDINGS)
    profile = Profile(flush_inputs=rng.random() < 0.1, flush_results=rng.random() < 0.1)
    length, wider = rng.choice([1, 2, 2, 3, 3, 4, 6, 12, 30]), rng.choice([0, 0, 0.5])

    def step(x):
        if rng.random() < wider:  # in a wider format alone, or through one
            if rng.random() < 0.5:
                return rounded(x, accumulator, rounding, rng.randint(1, 5))
            x = rounded(x, accumulator, rounding, rng.randint(3, 5))
        return rounded(x, accumulator, rounding, flush=profile.flush_results or profile.flush_inputs)

    def read(fmt, bits):
        is_flushed = profile.flush_inputs and bits % fmt.sign_bit < fmt.min_normal_code and rng.random() < 0.8
        return Fraction(0) if is_flushed else value_of(fmt, bits)

    vectors = [random_elements(rng, element, length) for _ in range(1 + (op != "sum"))]
    addends = random_elements(rng, to, 1) if op == "dot-add" else []
    terms = [math.prod(read(element, bits) for bits in factors) for factors in zip(*vectors, strict=True)]
    total = random_tree(rng, terms + [read(to, c) for c in addends], step)
    result = rounded(total, to, rounding, flush=profile.flush_results and rng.random() < 0.8)

    context = Context(element, to, Rounding(rounding), profile, accumulation=any_order(accumulator))
    outcome = evaluate(op, [*map(VectorFormat(element).pack, vectors), *addends], context)
    if outcome.status & ANY_RESULT:
        return "open"
    low, high = (value_of(to, bits) for bits in outcome.between or [outcome.result] * 2)
    assert low <= result <= high or (math.isnan(low) and math.isnan(result)), (op, vectors, addends, context)
    middle = value_of(to, outcome.result)
    if (
        outcome.between
        and to.precision > 40
        and not isinstance(high - low, float)
        and low < middle < high
        and low * high
    ):
        return max((result - middle) / (high - middle), (middle - result) / (middle - low))
    return "range" if outcome.between else "single"


@pytest.mark.parametrize("trees", [2000, pytest.param(400_000, marks=pytest.mark.exhaustive)])
def test_every_summation_tree_is_within_the_bound(trees):
    rng = random.Random(18)
    verdicts = [try_a_tree(rng) for _ in range(trees)]
    assert verdicts.count("open") < trees / 4 < verdicts.count("single")
    assert max(verdict for verdict in verdicts if isinstance(verdict, Fraction)) > 0.5


def judged(op, *operands, fmt="binary32", to=None, accumulate=None, rounding="nearest-even"):
    """The lowest and the highest right result as floats, and the status."""
    context = replace(
        Context.of(fmt, to, rounding), accumulation=accumulate and find_accumulation(accumulate)
    )

    def bits(number, target):
        return evaluate("parse-hex", [float(number).hex()], Context(target, target)).result

    packed = [
        VectorFormat(context.format).pack([bits(x, context.format) for x in operand])
        if isinstance(operand, list)
        else bits(operand, context.to)
        for operand in operands
    ]
    outcome = evaluate(op, packed, context)
    return *(
        float(value_of(context.to, end)) for end in outcome.between or [outcome.result] * 2
    ), outcome.status


@pytest.mark.parametrize(
    ("op", "operands", "terms", "low", "high"),
    [
        ("sum", [[1] * 1000], {"fmt": "bfloat16", "accumulate": "binary32"}, 1000, 1000),
        ("sum", [[256, 1, 1]], {"fmt": "bfloat16", "accumulate": "binary32"}, 258, 258),
        ("sum", [[2**23, 1, -(2**23)]], {}, 1, 1),
        ("sum", [[1] * 2048], {"fmt": "binary16"}, 2048, 2048),
        ("sum", [[2**24, 1, -(2**24)]], {"accumulate": "exact"}, 1, 1),
        ("sum", [[1, 2**-24, 2**-149]], {"accumulate": "exact"}, 1 + 2**-23, 1 + 2**-23),
        ("sum", [[2**127, 2**127, -(2**127)]], {"accumulate": "exact"}, 2**127, 2**127),
        ("sum", [[2**127, 2**127, -(2**127)]], {}, 2**127, INF),
        ("sum", [[2**127, 2**127, -(2**127)]], {"rounding": "toward-zero"}, -(2**127), INF),
        ("sum", [[1, 2**-30, 0, 0, 0]], {}, 1 - 2**-24, 1 + 2**-23),
        ("sum", [[INF, -1]], {}, INF, INF),
        ("dot", [[2**-100], [2**-100]], {}, 0, 2**-149),
        ("dot", [[2**-100], [2**-100]], {"accumulate": "binary64"}, 0, 0),
        ("dot-add", [[3, 5], [7, -2], 0.5], {"fmt": "binary16", "to": "binary32"}, 11.5, 11.5),
    ],
)
def test_ranges_worked_out_by_hand(op, operands, terms, low, high):
    *ends, status = judged(op, *operands, **terms)
    assert (ends, status & ANY_RESULT) == ([low, high], 0)


def test_the_bound_is_within_an_eighth_of_the_worst_order():
    """From left to right, each of 64 halves of an ulp is lost."""
    low, _, _ = judged("sum", [1] + [2**-24] * 64, to="binary64", accumulate="binary32")
    assert 1 - 8.01 * 2**-24 < low < 1


def test_special_results():
    assert judged("sum", [-0.0, -0.0])[2] & ANY_ZERO
    for op, *operands in ("sum", [INF, -INF]), ("dot", [INF, 1], [0, 1]), ("dot-add", [1], [1], math.nan):
        low, _, status = judged(op, *operands)
        assert (math.isnan(low), status & (ANY_NAN | INVALID | ANY_RESULT)) == (True, ANY_NAN | INVALID)
    # The finite terms can overflow the other way, and then give a NaN.
    assert judged("sum", [INF, -(2**127), -(2**127)])[2] & ANY_RESULT
    assert judged("sum", [2**127, 2**127, -(2**127), -(2**127)])[2] & ANY_RESULT


def test_bad_operands_and_names_are_refused():
    vector, context = VectorFormat(find_format("binary32")).pack, Context.of("binary32")
    with pytest.raises(OracleError, match="a has 2 elements and b has 1"):
        evaluate("dot", [vector([0, 0]), vector([0])], context)
    with pytest.raises(OracleError, match="sum is not defined for int32"):
        evaluate("sum", [vector([0])], replace(Context.of("int32"), accumulation=EXACT))
    with pytest.raises(OracleError, match=r"unknown unit .*'a1000'; did you mean a100"):
        find_accumulation("a1000")
    with pytest.raises(OracleError, match="cannot accumulate in decimal64"):
        find_accumulation("decimal64")
