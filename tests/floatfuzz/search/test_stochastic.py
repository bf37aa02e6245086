"""The cases of stochastic rounding, its diagnoses and the test for bias, all in this process."""

import math

import numpy as np
import pytest

from floatfuzz.core.batch import Answers
from floatfuzz.core.check import Check
from floatfuzz.generators.generator import Generator
from floatfuzz.generators.pinned import pinned_cases
from floatfuzz.judge.batch import Judge
from floatfuzz.search.diagnostic_sample import diagnose_target
from floatfuzz.search.operand_filter import Exclusions
from floatfuzz.search.redraw import KEPT_DRAWS, worst_answers
from floatfuzz.search.selection import declared_roundings, find_roundings
from floatfuzz.search.stochastic.confidence import least_probabilities
from floatfuzz.search.stochastic.probes import choose_probes
from floatfuzz.triage.ratchet.bias import bias_limits
from floatfuzz.triage.ratchet.guard import sample_name
from floatfuzz.triage.ratchet.record import Guard
from floatoracle import Context
from floatoracle.operations import OPERATIONS
from stochastic_bfloat16 import RIGHT, WRONG, Hidden, add_and_cut, check_of, nearest, tally_of_bias_test


@pytest.fixture(autouse=True)
def _every_sample_however_loaded_the_machine(monkeypatch):
    monkeypatch.setattr("floatfuzz.search.stochastic.measure._SECONDS", 600)


@pytest.mark.parametrize("probability", [1 / 16, 0.5, 0.99])
def test_a_bound_is_too_high_less_often_than_stated(probability):
    """By the binomial distribution itself, and not by sampling."""
    draws, counts = 400, np.arange(401)
    too_high = least_probabilities(np.stack([draws - counts, counts], axis=1)) >= probability
    chances = [math.comb(draws, k) * probability**k * (1 - probability) ** (draws - k) for k in range(401)]
    assert np.dot(too_high, chances) <= 2**-65


def test_a_bound_is_close_when_samples_are_many_or_steady():
    assert 0.44 < least_probabilities(np.array([[4096, 4096]]))[0] < 0.5
    assert 0.48 < least_probabilities(np.array([[0, 2048, 0]]))[0] < 0.5


@pytest.mark.slow
def test_the_probes_have_each_sign_and_kind_of_result_at_four_positions():
    check = check_of("stochastic")
    probes = choose_probes(check, Exclusions(check).kept)
    a = probes.columns[0]
    assert len(set(probes.classes)) == 12
    assert sorted(a & 0xFFFF) == sorted([0x1000, 0x5000, 0xB000, 0xF000] * 12)
    assert (probes.due == (a & 0xFFFF) / 65536).all()
    assert (probes.inner == a >> 16).all()
    assert (probes.outer == probes.inner + 1).all()


@pytest.mark.slow
@pytest.mark.parametrize("name", RIGHT)
def test_a_fair_rounding_has_no_bias(name):
    tally = tally_of_bias_test(RIGHT[name])
    assert not tally.buckets
    assert max(tally.bias.values()) < (0.15 if "lanes" in name else 0.04)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "ending"),
    [
        ("nearest", "it always takes the nearer neighbour"),
        ("truncates", "it always rounds toward zero"),
        ("fifty-fifty", "it goes each way about half the time, wherever the value lies"),
        ("subnormals truncate", "toward zero; seen only in subnormal results"),
        ("negatives go to nearest", "nearer neighbour; seen only in negative numbers"),
        ("no carry into the exponent", "results at the end of a binade"),
    ],
)
def test_a_bias_is_found_and_described(name, ending):
    (bucket,) = tally_of_bias_test(WRONG[name], convention="scalar").buckets.values()
    assert bucket.example.error.endswith(ending)


@pytest.mark.slow
def test_few_random_bits_are_a_bias_unless_they_are_declared():
    assert tally_of_bias_test(WRONG["2 bits"], convention="scalar").buckets
    assert not tally_of_bias_test(WRONG["2 bits"], convention="scalar", hidden_bits=2).buckets


@pytest.mark.slow
def test_a_guard_allows_the_known_bias_and_no_other():
    def is_worse(name, bias):
        guard = Guard(terms="", sample="", cases=0, wrong=0, limits={}, results="", bias=bias)
        return bool(tally_of_bias_test(WRONG[name], 1, "scalar", guard).worse)

    known = bias_limits(tally_of_bias_test(WRONG["negatives go to nearest"], 0, "scalar").bias)
    assert not is_worse("negatives go to nearest", known)
    assert is_worse("nearest", known)
    assert is_worse("subnormals truncate", known)
    assert is_worse("negatives go to nearest", None)


@pytest.mark.slow
def test_a_kept_case_is_asked_until_a_rare_failure_shows():
    check, columns = check_of("stochastic"), [np.array([0x3F800000, 0x3F801000], np.uint64)]
    moves_exact_values = Hidden(lambda a, r: r + 16, seed=0)  # once in 4,096 draws
    answers = worst_answers(check, moves_exact_values, Judge(check), columns, KEPT_DRAWS)
    assert answers.results[0] == 0x3F81
    assert answers.results[1] in (0x3F80, 0x3F81)


@pytest.mark.slow
def test_cases_lie_at_the_threshold_in_every_kind_of_result():
    generator = Generator(check_of("stochastic-a8"), 1)
    a, bits = (column.astype(np.int64) for column in generator.sample(0, 20_000))
    magnitude, total = a & 0x7FFFFFFF, ((a & 0xFFFF) >> 8) + bits
    kinds = [magnitude >> 16 == 0, magnitude >> 23 == 0, a & 0x7F0000 == 0x7F0000, magnitude >> 16 == 0x7F7F]
    assert all((kind & (total == edge)).any() for kind in kinds for edge in (255, 256))
    assert {0x7F800000, 0x7F800001, 0x7F80FFFF, 0x7FFF0000, 0x7FFFFFFF} <= set(magnitude.tolist())
    # A case is a function of its number, however the search is cut into shards.
    assert (Generator(check_of("stochastic-a8"), 1).sample(4000, 4200)[1] == bits[4000:4200]).all()


@pytest.mark.slow
def test_an_enumeration_has_each_operand_with_all_its_random_bits():
    check = Check("", OPERATIONS["convert"], Context.of("float8_e5m2", "float4_e2m1fn", "stochastic-b3"))
    pieces = [Generator(check, 0).enumerate(start, stop) for start, stop in ((0, 13), (13, check.space))]
    cases = [case for piece in pieces for case in zip(*(column.tolist() for column in piece), strict=True)]
    assert cases == [(a, bits) for a in range(256) for bits in range(8)]


def test_a_wildcard_stands_only_for_the_roundings_that_are_asked_for():
    def declared(*asked):
        names = ["up", "any-stochastic-a", "any-stochastic"]
        return [str(rounding) for rounding in declared_roundings(names, find_roundings(asked))]

    assert declared() == declared("all") == declared("stochastic-b8") == ["up"]
    assert declared("stochastic", "stochastic-a3") == ["up", "stochastic", "stochastic-a3"]


def test_the_pinned_sample_never_changes():
    assert sample_name(check_of("stochastic-a8")) == "v1-d23f9b20"
    assert (pinned_cases(check_of("stochastic-c8"), 0, 64)[1] < 256).all()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("addend", "diagnosis"),
    [
        (lambda a, r: r << 8 | 0x80, "rounds stochastic-b8 instead of stochastic-a8"),
        (lambda a, r: (255 - r) << 8, "takes the random bits in the opposite sense"),
        (lambda a, r: r, "misaligned random bits: adds them 8 bit(s) too low"),
        (lambda a, r: (r & 15) << 12, "uses only the low 4 of the 8 random bits"),
        (lambda a, r: nearest(a), "rounds nearest-even instead of stochastic-a8"),
    ],
)
def test_a_misuse_of_the_random_bits_is_named(addend, diagnosis):
    def ask(columns):
        a, bits = (column.astype(np.int64) for column in columns)
        return Answers(add_and_cut(a, addend(a, bits)), np.zeros(len(a), np.uint8), {})

    (model,) = diagnose_target(check_of("stochastic-a8"), ask, list).fault_models
    assert model.diagnosis.startswith(diagnosis)
