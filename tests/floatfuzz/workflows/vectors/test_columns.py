"""Which columns `verify` reads, and when it asks. The cases are binary16 sums, worked out on paper."""

import pytest

# 1.5 + 1 = 2.5 (4100) and 3 + 2 = 5 (4500). The device has the second one wrong.
ROWS = [
    {"a": "3E00", "b": "3C00", "right": "4100", "wrong": "4100"},
    {"a": "4200", "b": "4000", "right": "4500", "wrong": "C500"},
]
# 2 + 2^-24 is inexact. It is 2 (4000) to nearest, and the next number (4001) when rounded up.
INEXACT = "4000,0001"


def table(header, order, separator=","):
    rows = [header.split(","), *([row[key] for key in order.split()] for row in ROWS)]
    return "".join(separator.join(row) + "\n" for row in rows)


def column(heading, cells, result="result"):
    """Right sums, with one more column."""
    return f"a,b,{result},{heading}\n" + "".join(f"3E00,3C00,4100,{cell}\n" for cell in cells)


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", " ", "   "])
@pytest.mark.parametrize(
    ("header", "order"),
    [
        ("a,b,expected,dut", "a b right wrong"),
        ("a,b,got,expected", "a b wrong right"),
        ("Golden,B,A,RTL_out", "right b a wrong"),
        ("op_a,op_b,exp,res", "a b right wrong"),
        ("observed,x,y,ref", "wrong a b right"),
    ],
)
def test_the_devices_column_is_judged_beside_a_golden_one(verify, header, order, separator):
    verdict = verify("f16_add", stdin=table(header, order, separator))
    assert (verdict.code, verdict.found) == (1, [(3, "wrong-sign")])


@pytest.mark.parametrize("judged", ["expected", "result", "output"])
@pytest.mark.parametrize("heading", ["chip", "Mine", "fpu_v2", "sim_out", "run1", "Unnamed: 3"])
def test_a_column_that_may_be_the_devices_is_asked_about(verify, judged, heading):
    text = table(f"a,b,{judged},{heading}", "a b right wrong")
    asked = verify("f16_add", stdin=text)
    assert (asked.code, asked.report) == (2, {})
    assert f'"{heading}"' in asked.err
    assert f"--column result={judged}" in asked.err
    assert verify("f16_add", "--column", f"result={heading}", stdin=text).found == [(3, "wrong-sign")]
    assert verify("f16_add", "--column", f"result={judged}", stdin=text).code == 0
    assert verify("f16_add", "--column", f"ignore={heading}", stdin=text).code == 0


@pytest.mark.parametrize(
    ("function", "text"),
    [
        ("f16_add", "a,b,expected,chip\n3E00,3C00,4100,49408\n"),
        ("f16_add", "a,b,expected,chip\n3E00,3C00,4100,0\n"),
        ("f16_add", "a,b,expected,chip\n3E00,3C00,4100,xxxx\n"),
        ("f16_add", "chip,a,b,expected\n7C00,3E00,3C00,4100\n"),
        ("f16_add", "a,b,dut,dut2\n3E00,3C00,4100,4101\n"),
        ("f16_add", "- {a: 3E00, b: 3C00, expected: 4100, chip: 4101}\n"),
        ("f16_lt", "a,b,expected,chip\n3C00,4000,1,0\n"),
        ("f16_lt", "# a b expected chip\n3C00 4000 1 0\n"),
        ("f16_lt", "left right expected dut\n3C00 4000 1 0\n"),
    ],
)
def test_the_devices_column_is_noticed_in_any_notation(verify, function, text):
    verdict = verify(function, stdin=text)
    assert verdict.code == 2
    assert "--column" in verdict.err


@pytest.mark.parametrize("result", ["result", "expected", "dut"])
@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("time", [1000, 1010]),
        ("cycle", ["05", "06"]),
        ("vector", range(1200)),
        ("note", ["overflow", "", "up"]),
        ("status", ["PASS", "PASS"]),
        ("mode", ["scalar"]),
        ("background", ["none at all"]),
        ("a_value", ["1.5"]),
        ("lane", [3, 0]),
        ("out_valid", [1, 1]),
        ("empty", ["", ""]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_column_of_remarks_is_only_mentioned(verify, result, heading, cells):
    verdict = verify("f16_add", stdin=column(heading, cells, result))
    assert (verdict.code, verdict.cases) == (0, len(cells))
    assert f'not read: "{heading}"' in verdict.out


@pytest.mark.parametrize("heading", ["rm", "FRM", "Rounding Mode", "rnd_mode"])
@pytest.mark.parametrize("up", ["RUP", "up", "FE_UPWARD", "ceil", "softfloat_round_max"])
def test_a_rounding_column_is_read(verify, heading, up):
    text = f"a,b,{heading},result\n{INEXACT},RNE,4000\n{INEXACT},{up},4001\n{INEXACT},{up},4000\n"
    verdict = verify("f16_add", stdin=text)
    assert (verdict.cases, [line for line, _ in verdict.found]) == (3, [4])


@pytest.mark.parametrize(("codes", "up"), [("riscv", "3"), ("riscv", "011"), ("x86", "2"), ("7=up", "7")])
def test_a_numeric_rounding_needs_its_codes(verify, codes, up):
    text = f"a,b,rm,result\n{INEXACT},0,4000\n{INEXACT},{up},4001\n"
    asked = verify("f16_add", stdin=text)
    assert asked.code == 2
    assert 'column "rm"; give --rounding-codes' in asked.err
    verdict = verify("f16_add", "--rounding-codes", codes, stdin=text)
    assert (verdict.code, verdict.cases) == (0, 2)


@pytest.mark.parametrize("name", ["RTN", "ROUND_UP", "DYN"])
def test_a_rounding_with_two_meanings_is_not_guessed(verify, name):
    text = f"a,b,rm,result\n{INEXACT},{name},4001\n"
    assert verify("f16_add", stdin=text).code == 2
    assert verify("f16_add", "--rounding-codes", f"{name}=up", stdin=text).code == 0


@pytest.mark.parametrize(
    ("heading", "cell"), [("mode", "3"), ("rm_i", "3"), ("m", "3"), ("setting", "RUP"), ("kind", "rup")]
)
def test_a_column_that_looks_like_a_rounding_is_asked_about(verify, heading, cell):
    text = f"a,b,{heading},result\n{INEXACT},{cell},4000\n"
    asked = verify("f16_add", stdin=text)
    assert asked.code == 2
    assert f"--column rounding={heading}" in asked.err
    told = verify("f16_add", "--column", f"rounding={heading}", "--rounding-codes", "riscv", stdin=text)
    assert told.code == 1


@pytest.mark.parametrize("heading", ["fflags", "FFlags", "dut_flags", "exceptions"])
def test_a_flags_column_is_read(verify, heading):
    verdict = verify("f16_add", stdin=f"a,b,result,{heading}\n{INEXACT},4000,NX\n{INEXACT},4000,00\n")
    assert (verdict.found, verdict.report["checks"][0]["flags"]) == ([(3, "wrong-flags")], True)


@pytest.mark.parametrize(
    ("heading", "cell"), [("exc", "0"), ("status", "0"), ("fpsr", "0"), ("f", "0"), ("sticky", "00")]
)
def test_a_column_that_looks_like_flags_is_asked_about(verify, heading, cell):
    text = f"a,b,result,{heading}\n{INEXACT},4000,{cell}\n"
    asked = verify("f16_add", stdin=text)
    assert asked.code == 2
    assert f"--column flags={heading}" in asked.err
    assert verify("f16_add", "--column", f"flags={heading}", stdin=text).found == [(2, "wrong-flags")]
    ignored = verify("f16_add", "--column", f"ignore={heading}", stdin=text)
    assert (ignored.code, ignored.report["checks"][0]["flags"]) == (0, False)


def test_a_title_does_not_hide_the_flags_of_testfloat_lines(verify):
    verdict = verify("f16_add", stdin="a b result sticky\n4000 0001 4000 0\n")
    assert verdict.code == 2
    assert "--column flags=sticky" in verdict.err


def test_a_header_may_start_with_a_column_of_row_numbers(verify):
    verdict = verify("f16_add", stdin="#,a,b,expected,dut\n1,4200,4000,4500,C500\n")
    assert verdict.found == [(2, "wrong-sign")]


def test_flags_in_a_column_each_are_asked_about(verify):
    verdict = verify("f16_add", stdin=f"a,b,result,overflow,inexact\n{INEXACT},4000,0,0\n")
    assert verdict.code == 2
    assert "--column ignore=overflow,ignore=inexact" in verdict.err


def test_golden_flags_are_not_taken_for_the_devices(verify):
    verdict = verify("f16_add", stdin=f"a,b,dut,expected_flags\n{INEXACT},4000,01\n")
    assert verdict.code == 2
    assert "--column ignore=expected_flags" in verdict.err
    both = verify("f16_add", stdin=f"a,b,dut,expected_flags,dut_flags\n{INEXACT},4000,01,00\n")
    assert both.found == [(2, "wrong-flags")]


@pytest.mark.parametrize("mark", ["", "# ", "// ", "# columns: ", "Format: "])
def test_a_header_between_spaces_gives_the_order(verify, mark):
    verdict = verify("f16_sub", stdin=f"{mark}result b a\n3C00 4000 4200 # 3 - 2\nBC00  4000\t4200\n")
    assert (verdict.cases, verdict.found) == (2, [(3, "wrong-sign")])


@pytest.mark.parametrize("separator", [" ", ",", "\t"])
def test_the_fields_of_a_file_without_a_header_are_chosen_by_number(verify, separator):
    text = table("", "a b right wrong", separator).lstrip()
    asked = verify("f16_add", stdin=text)
    assert asked.code == 2
    assert "--column result=4" in asked.err
    assert verify("f16_add", "--column", "result=4", stdin=text).found == [(2, "wrong-sign")]
    assert verify("f16_add", "--column", "ignore=3", stdin=text).found == [(2, "wrong-sign")]
    assert verify("f16_add", "--column", "ignore=4", stdin=text).code == 0


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("--column=result=chip", "no such column"),
        ("--column=ignore=chip", "no such heading"),
        ("--column=result=9", "no such column"),
        ("--column=dut", "ROLE=HEADING"),
        ("--column=outcome=dut", "unknown role"),
        ("--column=result=dut,result=expected", "two headings"),
        ("--column=result=dut,flags=dut", "two roles"),
        ("--radix=octal", "unknown radix"),
        ("--radix=chip=hex", "no such column"),
        ("--rounding-codes=vax", "riscv"),
    ],
)
def test_an_option_that_cannot_apply_is_refused(verify, option, message):
    verdict = verify("f16_add", option, stdin=table("a,b,expected,dut", "a b right wrong"))
    assert verdict.code == 2
    assert message in verdict.err
