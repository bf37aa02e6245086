"""Quantizers that are right, or have planted faults, through the generator, the judge and triage."""

import re
from dataclasses import replace

import numpy as np
import pytest

from block_quantizer import ELEMENTS, RULES, Quantizer, nearest
from floatfuzz.core.batch import Answers, vector_column, vector_elements
from floatfuzz.core.check import Check
from floatfuzz.core.protocol import NO_FLAGS, RAISED
from floatfuzz.generators.generator import Generator
from floatfuzz.generators.pinned import pinned_cases, sample_size
from floatfuzz.judge.batch import Judge
from floatfuzz.triage.accumulate import add_to_tally
from floatfuzz.triage.consistency import all_findings
from floatfuzz.triage.tally import Tally
from floatoracle import Context
from floatoracle.operations import OPERATIONS


def check_of(fmt, to, **settings):
    return Check("mylib", OPERATIONS["convert"], Context.of(fmt, to).settled(**settings))


def findings_in(check, columns, results):
    tally, answers = Tally(), Answers(results, np.full(len(results), NO_FLAGS, np.uint8), {})
    add_to_tally(tally, Judge(check).review(columns, answers))
    return all_findings([(check, tally)])


def findings_of(quantizer, seed=1, count=3000, **settings):
    check = check_of("binary32", quantizer.to, **settings)
    columns = Generator(check, seed).sample(0, count)
    scales, codes = quantizer(vector_elements(check.context.format, columns[0]))
    return findings_in(check, columns, vector_column(check.context.to.element, codes, scales))


@pytest.mark.parametrize("rule", RULES)
def test_a_right_quantizer_passes_whether_or_not_it_declares_its_rule(rule):
    for seed, to in enumerate(ELEMENTS):
        assert not findings_of(Quantizer(to, rule), seed, 600)
        assert not findings_of(Quantizer(to, rule), seed + 10, 600, scale_rule=rule)


@pytest.mark.parametrize(("least", "name"), [(1, "subnormal"), (8, "normal")])
def test_nvfp4_may_clamp_its_scale(least, name):
    assert not findings_of(Quantizer("nvfp4", least=least))
    assert not findings_of(Quantizer("nvfp4", least=least), least_scale=name)
    (finding,) = findings_of(Quantizer("nvfp4", least=least), least_scale="zero")
    assert f"`least-scale: {name}`" in finding.diagnosis


@pytest.mark.parametrize("rule", RULES[1:])
def test_another_rule_than_the_declared_one_is_named(rule):
    (finding,) = findings_of(Quantizer("mxfp4_e2m1", rule), scale_rule="floor")
    assert (finding.kind, finding.named) == ("wrong-scale", f"follows the rule {rule}")


class LeastDivisorIsNormal(Quantizer):
    def divisors(self, scales):
        return super().divisors(np.maximum(scales, 1))


class Wraps(Quantizer):
    def scales(self, largest):
        return (self.exponents(largest) + 127) % 256


class FloatLogarithm(Quantizer):
    def exponents(self, largest):
        logarithms = np.floor(np.log2(largest).astype(np.float32))
        return np.where(largest == 0, -127, logarithms - 2).astype(int)


class ForgetsEmax(Quantizer):
    def exponents(self, largest):
        return super().exponents(largest) + 2


class DropsSpecials(Quantizer):
    def with_specials(self, scales, is_special):
        return scales


class AddsHalf(Quantizer):
    """In binary32, which takes the number just below the least tie up."""

    def codes(self, values, divisors):
        is_just_below = abs(values) == np.nextafter(np.float32(0.25), np.float32(0)) * divisors[:, None]
        return super().codes(values, divisors) + is_just_below


class Reciprocal(Quantizer):
    def codes(self, values, divisors):
        products = values.astype(np.float32) * (1 / divisors.astype(np.float32))[:, None]
        return super().codes(products.astype(np.float64), np.ones(len(values)))


class Truncates(Quantizer):
    def codes(self, values, divisors):
        counts = np.searchsorted(ELEMENTS[self.to][0], abs(values) / divisors[:, None], side="right") - 1
        return counts | 8 * np.signbit(values)


class Overflows(Quantizer):
    def codes(self, values, divisors):
        counts = nearest(abs(values), np.append(ELEMENTS[self.to][0], 480), divisors[:, None])
        return counts | 128 * np.signbit(values)


class SwapsNeighbours(Quantizer):
    def codes(self, values, divisors):
        return super().codes(values, divisors)[:, np.arange(values.shape[1]) ^ 1]


class OneZero(Quantizer):
    def codes(self, values, divisors):
        codes = super().codes(values, divisors)
        return codes * (codes != 8)


class Flushes(Quantizer):
    def __call__(self, bits):
        return super().__call__(np.where(bits & 0x7F800000, bits, bits & 0x80000000))


class Three(Wraps, OneZero):
    pass


FP4 = "mxfp4_e2m1"


@pytest.mark.parametrize(
    ("quantizer", "settings", "phrases"),
    [
        (
            LeastDivisorIsNormal("mxfp8_e4m3", "ceil"),
            {},
            ["low end.*every failing case.*divides by twice the scale"],
        ),
        (Wraps(FP4), {}, ["low end.*the scale is wrong.*wrap"]),
        (FloatLogarithm(FP4), {}, ["by the rule floor in some blocks, and by another"]),
        (FloatLogarithm(FP4), {"scale_rule": "floor"}, ["one step off.*beside a rule's threshold$"]),
        (ForgetsEmax(FP4), {"scale_rule": "floor"}, ["^the scale is wrong.*emax"]),
        (DropsSpecials(FP4), {}, ["with a NaN.*missing-nan", "with an infinity.*is lost"]),
        (Quantizer(FP4, "rceil", ties="away"), {}, ["ties.*rounds nearest-away instead of nearest-even"]),
        (AddsHalf(FP4), {}, ["within 2\\^-21 of a rounding boundary$"]),
        (Reciprocal("nvfp4", least=8), {}, ["`approximate-division: true`"]),
        (Reciprocal("nvfp4", least=8), {"approximate_division": True}, []),
        (Truncates(FP4), {}, ["wrong neighbour.*rounds toward-zero"]),
        (Overflows("mxfp8_e4m3"), {}, ["not clamped"]),
        (SwapsNeighbours(FP4), {}, ["^elements are wrong for the block's own scale$"]),
        (Flushes(FP4), {}, ["`flush-inputs: true`"]),
        (Flushes(FP4), {"flush_inputs": True}, []),
        (Three(FP4, "even", ties="toward-zero"), {}, ["wrap", "nearest-toward-zero", "signed-zeros: false"]),
    ],
    ids=lambda value: type(value).__name__ if isinstance(value, Quantizer) else "",
)
def test_each_planted_fault_is_one_finding_that_describes_it(quantizer, settings, phrases):
    diagnoses = [finding.diagnosis for finding in findings_of(quantizer, **settings)]
    assert len(diagnoses) == len(phrases), diagnoses
    for phrase in phrases:
        assert any(re.search(phrase, diagnosis) for diagnosis in diagnoses), diagnoses


def test_wrong_elements_are_shown_beside_the_right_ones_for_the_targets_own_scale():
    quantizer = Quantizer(FP4, "ceil", ties="away")
    (finding,) = findings_of(quantizer)
    vector = finding.check.operand_formats[0].unpack(finding.case.operands[0])
    scales, codes = replace(quantizer, ties="even")(np.array([vector], np.uint32))
    assert finding.kind == "misrounded"
    assert finding.check.context.to.unpack(finding.expected.result) == (scales[0], codes[0].tolist())


def test_an_exception_is_right_only_for_a_block_with_a_special_value():
    check = check_of("binary32", FP4)
    column = vector_column(check.context.format, np.array([[0x7FC00000] * 32, [0x3F800000] * 32], np.uint32))
    answers = Answers(np.full((2, 5), 2**64 - 1, np.uint64), np.full(2, RAISED, np.uint8), {})
    assert [indices.tolist() for indices in Judge(check)([column], answers).wrong.values()] == [[1]]


def decoded(scales, codes, least=2.0**-127, nan=np.nan):
    factors = np.select([scales == 0, scales == 255], [least, nan], 2.0 ** (scales - 127.0))
    with np.errstate(all="ignore"):
        return (np.r_[ELEMENTS[FP4][0], -ELEMENTS[FP4][0]][codes] * factors[:, None]).astype(np.float32)


@pytest.mark.parametrize(
    ("faults", "phrase"),
    [({}, None), ({"least": 0}, "low end.*reads the scale as zero"), ({"nan": 2.0**128}, "with a NaN")],
)
def test_decoding(faults, phrase):
    check = check_of(FP4, "binary32")
    (column,) = Generator(check, 1).sample(0, 2000)
    values = decoded(
        column[:, 0].astype(int), vector_elements(check.context.format.element, column), **faults
    )
    findings = findings_in(check, [column], vector_column(check.context.to, values.view(np.uint32)))
    assert [bool(re.search(phrase, finding.diagnosis)) for finding in findings] == [True] * bool(phrase)


@pytest.mark.parametrize("quantizer", [LeastDivisorIsNormal(FP4), FloatLogarithm(FP4), AddsHalf(FP4)])
def test_the_pinned_sample_shows_narrow_faults(quantizer):
    check = check_of("binary32", FP4, scale_rule="floor")
    columns = pinned_cases(check, 0, sample_size(check))
    scales, codes = quantizer(vector_elements(check.context.format, columns[0]))
    (finding,) = findings_in(check, columns, vector_column(check.context.to.element, codes, scales))
    assert finding.count_ >= 10


def test_a_case_does_not_depend_on_its_batch():
    generator = Generator(check_of("bfloat16", "nvfp4"), 3)
    pieces = np.concatenate([generator.sample(*ends)[0] for ends in ((0, 1), (1, 37), (37, 100))])
    assert sorted(pieces.tolist()) == sorted(generator.sample(0, 100)[0].tolist())
