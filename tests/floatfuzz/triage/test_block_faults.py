"""Quantizers that are right, or have planted faults, through the generator, the judge and triage."""

import re
import runpy
from dataclasses import replace
from inspect import signature

import numpy as np
import pytest

from block_quantizer import ELEMENTS, RULES, Quantizer, nearest
from floatfuzz.core.aggregates import element_of
from floatfuzz.core.batch import Answers, vector_column, vector_elements
from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions
from floatfuzz.core.protocol import NO_FLAGS, RAISED
from floatfuzz.generators.generator import Generator
from floatfuzz.generators.pinned import pinned_cases, sample_size
from floatfuzz.judge.batch import Judge
from floatfuzz.triage.accumulate import add_to_tally
from floatfuzz.triage.consistency import all_findings
from floatfuzz.triage.tally import Tally
from floatoracle import Context
from floatoracle.operations import OPERATIONS
from support import ROOT

pytestmark = pytest.mark.slow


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
        (
            FloatLogarithm(FP4),
            {"scale_rule": "floor"},
            ["one step off.*beside a rule's threshold.*a rounded logarithm"],
        ),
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


def findings_of_function(implementation, fmt, to, count=1500):
    """Of an adapter's batch function, under the profile that it declares."""
    function, profile = (
        implementation.function,
        Definitions().declared_profile(implementation.declaration.profile),
    )
    check = Check("mylib", OPERATIONS["convert"], replace(Context.of(fmt, to), profile=profile))
    context, (column,) = check.context, Generator(check, 1).sample(0, count)
    named = {
        name: value for name, value in (("format", fmt), ("to", to)) if name in signature(function).parameters
    }
    operands = vector_elements(element_of(context.format), column).copy()
    with np.errstate(all="ignore"):
        if context.to.scale_format:
            scales, codes = function(operands, **named)
            return findings_in(check, [column], vector_column(context.to.element, codes, scales))
        values = function((column[:, 0].astype(np.uint8), operands), **named)
    return findings_in(check, [column], vector_column(context.to, values))


def test_the_torchao_example_shows_its_faults_and_no_others():
    pytest.importorskip("torchao")
    example = runpy.run_path(str(ROOT / "examples" / "torchao_blocks.py"))
    for rule, to in zip(RULES, ("mxfp8_e4m3", "mxfp6_e3m2", "mxfp8_e5m2", FP4), strict=True):
        findings = findings_of_function(example[rule].implementations[0], "binary32", to)
        of_elements = [finding.named for finding in findings if finding.kind != "wrong-scale"]
        cause = (
            "does not divide by the scale" if rule == "rceil" else "divides by twice the scale that it stores"
        )
        assert of_elements == [cause]
        assert len(findings) == 1 + (rule == "rceil")  # its logarithm is in binary32
    dequantize, quantize_nvfp4, dequantize_nvfp4 = example["target"].implementations
    assert not findings_of_function(dequantize, FP4, "binary32")
    assert not findings_of_function(quantize_nvfp4, "bfloat16", "nvfp4")
    assert not findings_of_function(dequantize_nvfp4, "nvfp4", "bfloat16")


def test_ggufs_wrapping_scale_is_a_finding_of_its_own():
    pytest.importorskip("gguf")
    (quantize,) = runpy.run_path(str(ROOT / "benchmarks/real_bugs/gguf_blocks.py"))["target"].implementations
    (finding,) = (one for one in findings_of_function(quantize, "binary32", FP4) if "wrap" in one.named)
    assert finding.kind == "wrong-scale"
    assert finding.diagnosis.startswith("at the low end")
