"""Every statement of a diagnosis is true, on some of the planted faults; `benchmarks/planted.py` has all."""

import importlib

import pytest

from support import ROOT

CASES = 6000
# A cause needs a dozen failing cases, and this fault shows about once in 800.
MORE_CASES = {"lt-low-word-signed": 20_000}


@pytest.fixture
def diagnosing(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks" / "planted")
    return importlib.import_module("diagnosing")


def studied(diagnosing, *faults, seed=1, cases=CASES):
    check = next(check for check, names in diagnosing.all_faults().items() if faults[0] in names)
    return diagnosing.study(check, list(faults), seed, MORE_CASES.get(faults[0], cases))


@pytest.mark.slow
@pytest.mark.parametrize(
    "fault",
    [
        *("times-256", "carry-mul", "carry-printed", "ties-to-zero", "product-overflows", "9-digits"),
        *("gap-32", "denormalises-64", "half-floor", "signalling-add", "subnormal-twice-fma"),
        *("negative-no-sticky", "mul-into-overflow", "scaleb-count-wraps", "lt-low-word-signed", "le-zeros"),
        *("cancels-below-1", "flushes"),
    ],
)
def test_a_cause_is_named_and_all_that_is_said_is_true(diagnosing, fault):
    study = studied(diagnosing, fault)
    assert (len(study.names), diagnosing.wrong_names(study), study.untruths) == (1, [], [])


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["subnormal-twice-fma", "fma-subnormal-9", "table-entry"])
def test_a_fault_in_one_region_is_one_finding_with_its_wrong_flags(diagnosing, fault):
    assert len(studied(diagnosing, fault).findings) == 1


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["mul-dense-tie-40", "short-pi", "early-overflow"])
def test_a_fault_with_no_known_cause_is_one_finding_that_is_truly_described(diagnosing, fault):
    study = studied(diagnosing, fault)
    assert (len(study.findings), study.names, study.untruths) == (1, [], [])


@pytest.mark.slow
@pytest.mark.parametrize(
    "faults",
    [
        ("times-256", "carry-mul"),
        ("mul-dense-tie-40", "mul-dense-exact-tie"),
        ("20-ulps-at-a-quarter", "noise"),
        ("through-exp2", "20-ulps-at-a-quarter"),
        ("div-single-tie-22", "named-14"),
        ("mul-dense-inexact-flag", "named-30"),
        ("parse-short-tie", "parse-long-exponent"),
    ],
    ids="+".join,
)
def test_two_faults_in_one_check_are_both_shown(diagnosing, faults):
    study = studied(diagnosing, *faults)
    assert ([study.shows(fault) for fault in faults], study.untruths) == ([True, True], [])


@pytest.mark.slow
def test_a_lost_sticky_bit_beside_gross_errors_is_not_taken_for_a_count_of_digits(diagnosing):
    assert diagnosing.wrong_names(studied(diagnosing, "named-19", "half-parsed")) == []


@pytest.mark.slow
def test_flushed_subnormals_are_not_taken_for_a_power_of_ten_that_overflows(diagnosing):
    assert diagnosing.wrong_names(studied(diagnosing, "named-34", "17-digits", seed=2)) == []


@pytest.mark.slow
def test_a_misrounding_from_two_to_one_is_no_lost_carry(diagnosing):
    study = studied(diagnosing, "integral-sticky-33", seed=2, cases=20_000)
    assert (len(study.findings), diagnosing.wrong_names(study)) == (1, [])


@pytest.mark.parametrize(
    ("words", "is_right"),
    [("breaks a tie the wrong way", True), ("breaks a tie the wrong way: upward", False), ("breaks", False)],
)
def test_a_cause_may_lack_its_details_but_not_have_others(diagnosing, words, is_right):
    assert diagnosing.says(words, "breaks a tie the wrong way: downward") is is_right


@pytest.mark.slow
def test_the_rules_catch_a_false_statement(diagnosing):
    study = studied(diagnosing, "times-256")
    (finding,) = study.findings
    untrue = finding._replace(diagnosis="off by one last place, only when the exponent of a is 4; it is odd")
    assert len(study._replace(findings=[untrue]).untruths) == 3
