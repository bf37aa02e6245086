"""The bugs of decimal libraries, as the fields of a `Bug`, and how to tell each from others in its check."""

from decimal import Decimal


def number(datum):
    """An operand or an answer; a NaN if there is none."""
    return Decimal(datum.get("text") or datum.get("value", "nan").removesuffix(" (not canonical)"))


def parts(finding):
    """The operands, the expected answer and the actual one."""
    return [number(datum) for datum in (*finding["operands"], finding["expected"], finding["actual"])]


def has_exponent(finding):
    return "e" in finding["operands"][0]["text"].lower()


def rounds_up_twice(finding):
    given, expected, actual = parts(finding)
    return not has_exponent(finding) and actual.is_finite() and abs(actual) > abs(expected) > abs(given)


def truncates_after_an_exponent(finding):
    given, expected, actual = parts(finding)
    return has_exponent(finding) and actual.is_finite() and 0 < abs(actual) < abs(given) < abs(expected)


def moves_an_exact_value(finding):
    given, expected, actual = parts(finding)
    return actual.is_finite() and given == expected != actual and len(expected.as_tuple().digits) == 7


def rounds_a_tiny_value_away(finding):
    given, expected, actual = parts(finding)
    return given != 0 == expected and abs(actual) == Decimal("1E-398")


def overflows_in_the_product(finding):
    a, b, _, expected, actual = parts(finding)
    return expected.is_finite() and actual.is_infinite() and (a * b).adjusted() > 6144


def loses_a_digit_below_a_power_of_ten(finding):
    a, _, expected, actual = parts(finding)
    return a.normalize().as_tuple().digits == (1,) and actual.is_finite() and 0 < abs(actual) < abs(expected)


def has_a_long_quotient(finding):
    a, b, _, _ = parts(finding)
    return a.is_normal() and b.is_normal() and (a / b).adjusted() >= 16


def is_of_a_zero(finding):
    return number(finding["operands"][0]).is_zero()


# The library, its faulty and its mended release, the options, the kind, and the test of a finding.
BUGS = (
    ("duckdb", "0.10.2", "0.10.3", "--op parse --format numeric10.4", None, rounds_up_twice),
    ("duckdb", "1.5.4", "2.0.1", "--op convert --format numeric17.16 --to binary64", "misrounded"),
    ("duckdb", "2.0.1", None, "--op parse --format numeric4.1", None, truncates_after_an_exponent),
    ("intel", "2.0u2", None, "--op parse --format decimal32", None, moves_an_exact_value),
    ("intel", "2.0u2", None, "--op parse --format decimal64", None, rounds_a_tiny_value_away),
    ("libgcc", "12", None, "--op mul --format decimal64 --fenv --no-flags --rounding down", "misrounded"),
    ("libdfp", "1.0.16", None, "--op fma --format decimal128", "wrong-value", overflows_in_the_product),
    ("libdfp", "1.0.16", None, "--op nextafter --format decimal64", None, loses_a_digit_below_a_power_of_ten),
    ("libdfp", "1.0.16", None, "--op fmod --format decimal64", "wrong-nan", has_a_long_quotient),
    ("libdfp", "1.0.16", None, "--op remainder --format decimal64", "wrong-value", has_a_long_quotient),
    ("libdfp", "1.0.16", None, "--op round-to-integral --format decimal64", "wrong-quantum", is_of_a_zero),
)
