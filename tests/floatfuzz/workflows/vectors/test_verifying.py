"""`floatfuzz verify`, on cases that can be worked out on paper."""

import gzip
import io
import json
from pathlib import Path

import jsonschema
import numpy as np
import pytest

from floatfuzz.workflows.vectors import input
from support import ROOT

# 1 + 2 = 3;  1 + 2^-30 rounds to 1;  inf - inf is invalid;  1 + 1 = 2.
ADD = """\
3F800000 40000000 40400000 00
3F800000 30800000 3F800000 01
7F800000 FF800000 7FC00000 10
3F800000 3F800000 40000000 00
"""
WRONG = ADD.replace("30800000 3F800000", "30800000 3F800001")
FPGEN = """\
Floating point tests: some sums
-------------------------------

b32+ =0 +1.000000P0 +1.000000P1 -> +1.400000P1
b32+ > x +1.000000P0 +1.000000P-30 -> +1.000001P0 x
b32~ =0 Q -> Q
b32b64cff =0 +0.000001P-126 -> +1.0000000000000P-149
"""
PARSE_NUMBER = "3E00 3FC00000 3FF8000000000000 1.5\n7C00 7F800000 7FF0000000000000 1e99999999999999999999\n"
CSV = "op,format,rounding,a,b,result,flags\nadd,f16,up,3C00,0001,3C01,01\nsqrt,f16,,4400,,4000,00\n"
YAML = """\
- {op: add, format: f16, a: 3C00, b: 3C00, result: 4000, flags: []}
- op: f16_sqrt
  a: 4400
  result: 4000
"""
SAMPLES = {"fpgen": (FPGEN, 4), "parse-number": (PARSE_NUMBER, 6), "csv": (CSV, 2), "yaml": (YAML, 2)}
# Both products round to the least normal number, so they underflow only if tininess is detected before.
TINY = "007FFFFF 3F800001 00800000 {}\n3F800001 007FFFFF 00800000 {}\n"


def test_a_wrong_value_is_shown_with_its_file_and_line(verify):
    Path("sums.txt").write_text("# two lines of comment\n\n" + WRONG)
    verdict = verify("sums.txt", "--op", "add", "--format", "binary32")
    assert (verdict.code, verdict.cases, verdict.found) == (1, 4, [(4, "misrounded")])
    assert "sums.txt, line 4" in verdict.out
    assert verdict.report["findings"][0]["expected"]["bits"] == "0x3f800000"
    jsonschema.validate(verdict.report, json.loads((ROOT / "reports" / "report.schema.json").read_text()))


def test_every_bit_of_a_result_and_its_flags_is_judged(verify):
    for result, flags in [(1 << bit, 0) for bit in range(32)] + [(0, 1 << bit) for bit in range(5)]:
        line = f"3F800000 40000000 {0x40400000 ^ result:08X} {flags:02X}\n"
        verdict = verify("f32_add", stdin=ADD + line)
        assert (verdict.code, [number for number, _ in verdict.found]) == (1, [5]), line


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (FPGEN.replace("+1.400000P1", "+1.400001P1"), 4),
        (FPGEN.replace("P0 x", "P0"), 5),
        (FPGEN.replace("-> Q", "-> S"), 6),
        (PARSE_NUMBER.replace("7F800000", "7F000000"), 2),
        (CSV.replace("3C01,01", "3C01,00"), 2),
        (YAML.replace("result: 4000\n", "result: 4001\n"), 2),
    ],
)
def test_one_changed_bit_is_caught_in_every_kind_of_file(verify, text, line):
    verdict = verify(stdin=text)
    assert (verdict.code, [number for number, _ in verdict.found]) == (1, [line])


def test_lines_are_counted_across_blocks_that_are_clean_and_blocks_that_are_not(verify):
    a = np.arange(1, 60001, dtype=np.float32)
    rows = np.stack([a, a, a + a], axis=1).view(np.uint32)
    rows[49_999, 2] ^= 1 << 31
    lines = [f"{a:08X} {b:08X} {result:08X} 00" for a, b, result in rows.tolist()]
    lines[20_000] = "# a comment in place of a case"
    verdict = verify("f32_add", stdin=gzip.compress("\r\n".join(lines).encode("utf-16"), 1))
    assert (verdict.cases, verdict.found) == (59_999, [(50_000, "wrong-sign")])


def test_a_line_ending_may_straddle_two_reads(verify, monkeypatch):
    monkeypatch.setattr(input, "BLOCK_BYTES", 30)
    assert verify("f32_add", stdin=WRONG.replace("\n", "\r\n")).found == [(2, "misrounded")]


ENCODINGS = {
    "plain": str.encode,
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "no last newline": lambda text: text.rstrip().encode(),
    "title": lambda text: ("Résultats du 3 mai\n\n" + text).encode("cp1252"),
    "comments": lambda text: text.replace("\n", "\n\n# a note\n").encode(),
}


@pytest.mark.parametrize("save", ENCODINGS)
def test_files_as_people_save_them_give_the_same_verdict(verify, save):
    for kind, (text, cases) in SAMPLES.items():
        verdict = verify(stdin=ENCODINGS[save](text))
        assert (verdict.code, verdict.cases) == (0, cases), kind
    verdict = verify("f32_add", stdin=ENCODINGS[save](WRONG))
    assert (verdict.cases, [kind for _, kind in verdict.found]) == (4, ["misrounded"])


@pytest.mark.parametrize("separator", [" ", "\t", ";", ", ", "   "])
@pytest.mark.parametrize("spelling", ["{:08x}", "0x{:08X}", "{:x}", '"{:#x}"'])
def test_fields_may_be_spelled_in_many_ways(verify, separator, spelling):
    rows = [[spelling.format(int(field, 16)) for field in line.split()] for line in WRONG.splitlines()]
    verdict = verify("f32_add", stdin="\n".join(map(separator.join, rows)))
    assert (verdict.cases, verdict.found) == (4, [(2, "misrounded")])


@pytest.mark.parametrize("title", ["f32 add", "a b result flags", "f32_add, run 7 of 2024"])
def test_a_title_that_is_partly_hex_is_still_a_title(verify, title):
    verdict = verify("f32_add", stdin=f"{title}\n{ADD}")
    assert (verdict.code, verdict.cases) == (0, 4)
    assert "line 1 is taken for a title" in verdict.out


def test_flags_are_optional(verify):
    verdict = verify("f32_add", stdin="".join(line[:-3] + "\n" for line in WRONG.splitlines()))
    assert verdict.found == [(2, "misrounded")]
    assert "No flags were recorded in 4 cases" in verdict.out


@pytest.mark.parametrize(
    ("arguments", "text", "judged"),
    [
        ("f32_add", ADD, True),
        ("f16_add", "3C00 3C00 4000\n", False),
        ("f16_add", "a,b,result\n3C00,3C00,4000\n", False),
        ("f16_add", "a,b,result,flags\n3C00,3C00,4000,\n", False),
        ("f16_add", "a,b,result,flags\n3C00,3C00,4000,\n3C00,3C00,4000,00\n", True),
        ("f32_add --max-ulps 2", ADD, False),
        ("", PARSE_NUMBER, False),
        ("", FPGEN, True),
    ],
)
def test_the_report_claims_flags_only_if_they_were_judged(verify, arguments, text, judged):
    checks = verify(*arguments.split(), stdin=text).report["checks"]
    assert {check["flags"] for check in checks} == {judged}


def test_the_report_counts_the_skipped_cases_of_each_check(verify):
    trapped = "b32+ =0 i +Inf -Inf -> # i\n" * 2 + "b32* =0 i +Zero +Inf -> # i\n"
    checks = verify(stdin="b32+ =0 +1.000000P0 +1.000000P1 -> +1.400000P1\n" + trapped).report["checks"]
    counts = {check["op"]: (check["cases"], check["skipped"], check["flags"]) for check in checks}
    assert counts == {"add": (1, 2, True), "mul": (0, 1, False)}


def test_csv_columns_come_in_any_order_and_options_fill_in_the_rest(verify):
    text = 'Flags;Note;Actual;Expected;A;B\ninexact;"two\nlines";3C01;0;3C00;1\n;;;;;\n0;;4000;0;3C00;3C00\n'
    verdict = verify("f16_add", "-rmax", stdin=text)
    assert (verdict.code, verdict.cases) == (0, 2)
    assert 'not read: "Note", "Expected"' in verdict.out


def test_options_select_among_cases_that_name_their_own_function(verify):
    verdict = verify("--op", "add", stdin=FPGEN)
    assert (verdict.code, verdict.cases, verdict.skipped("another function")) == (0, 2, 2)


def test_a_file_name_gives_the_function_unless_the_command_line_does(verify):
    for name in ("f32_add.max.txt", "run-f32_add_rmax.log", "f16_mul.max.txt"):
        Path(name).write_text(WRONG)
    assert verify("f32_add.max.txt", "run-f32_add_rmax.log").code == 0
    assert verify("f32_add.max.txt", "-rnear_even").code == 1
    assert verify("f32_add", "f16_mul.max.txt").code == 1


@pytest.mark.parametrize(
    ("function", "line", "option"),
    [
        ("f32_add", "7F800000 FF800000 7FC00000 10", "-checkNaNs"),
        ("f32_add", "7F800000 FF800000 7FC00000 10", "--profile=x86"),
        ("f32_to_i32", "7F800000 7FFFFFFF 10", "-checkInvInts"),
        ("f32_to_i32", "7F800000 7FFFFFFF 10", "-checkAll"),
        ("f32_to_i32", "3FC00000 00000002 01", "-notexact"),
        ("f32_to_i32", "3FC00000 00000002 00", "-exact"),
        ("f32_roundToInt", "3FC00000 40000000 00", "-exact"),
        ("f32_mul", TINY.format("03", "03"), "-tininessafter"),
        ("f32_mul", TINY.format("01", "01"), "--tininess=before"),
    ],
)
def test_the_standards_latitude_holds_until_an_option_pins_it(verify, function, line, option):
    assert [verify(function, *options, stdin=line).code for options in ([], [option])] == [0, 1]


def test_tininess_is_chosen_once_for_each_file(verify):
    for folder, flags in {"before": ("03", "03"), "after": ("01", "01"), "mixed": ("03", "01")}.items():
        Path(folder).mkdir()
        Path(folder, "f32_mul.txt").write_text(TINY.format(*flags))
    assert verify("before/f32_mul.txt", "after/f32_mul.txt").code == 0
    verdict = verify("mixed/f32_mul.txt")
    assert verdict.found == [(1, "wrong-flags")]
    assert "against line 2" in verdict.out


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("b32* =0 i +Zero +Inf -> # i", "trap"),
        ("b32* =0 o +1.000000P100 +1.000000P100 -> +1.000000P8 o", "trap"),
        ("b64*+ 0 Q +Zero S -> Q", "quiet NaN comes before"),
        ("b64A =0 S -> S i", "copy, negate or abs"),
        ("b64?- =0 Q -> 0x1", "sign of a NaN"),
        ("b32cfi =0 +1.000000P40 -> +2147483647 i", "whose width"),
        ("b32@ =0 +Zero Q -> -Zero", "sign of a NaN"),
        ("b32qC =0 +Zero +Inf -> 0x1", "comparison"),
        ("d64* =0 o +1E300 +1E300 -> +1E24 o", "trap"),
    ],
)
def test_a_skip_is_counted_with_its_reason_and_skips_alone_are_no_pass(verify, line, reason):
    verdict = verify(stdin=FPGEN + line)
    assert (verdict.code, verdict.cases, verdict.skipped(reason)) == (0, 4, 1)
    assert reason in verdict.out
    assert verify(stdin=line).code == 3


@pytest.mark.parametrize("line", ["b32+ =0 S Q -> Q", "b32+ =0 Q S -> +Zero", "b32A =0 Q -> Q i"])
def test_what_only_resembles_an_erratum_is_a_finding(verify, line):
    assert verify(stdin=line).code == 1


@pytest.mark.parametrize("content", [b"", b"\xef\xbb\xbf\r\n", b"A title\n# and a note\n", b"a,b,result\n"])
def test_a_file_without_a_case_is_no_pass_even_beside_a_good_one(verify, content):
    Path("good.txt").write_text(ADD)
    Path("empty.txt").write_bytes(content)
    verdict = verify("f32_add", "good.txt", "empty.txt")
    assert (verdict.code, verdict.err) == (3, "floatfuzz: empty.txt holds no case\n")


@pytest.mark.parametrize(
    ("function", "text", "message"),
    [
        ("f32_add", ADD.replace("30800000", "3080000G"), 'line 2: "3080000G" is not a bit pattern'),
        ("f32_add", ADD.replace("40400000", "4040000O"), "line 1"),
        ("f32_add", ADD + "3F800000 3F800000 4000", "line 5: expected 4 fields"),
        ("f32_add", "3F800000\n" + ADD, "line 1"),
        ("f32_add", ADD + "Segmentation fault", "line 5"),
        ("f32_add", ADD.replace(" 10", " 30"), 'line 3: "30" is not a set of flags'),
        ("f16_add", ADD, "too wide for binary16"),
        ("f16_lt", "3C00 4000 1 00\n3C00 4000 3 00\n", "line 2"),
        ("", ADD, "line 1: the operation is not named"),
        ("", FPGEN.replace("+1.400000P1", "+1.800000P1"), "line 4"),
        ("", FPGEN.replace("b32~", "b32!"), "line 6"),
        ("", FPGEN.replace("-> Q", "Q"), "line 6"),
        ("", PARSE_NUMBER.replace("3FC00000", "3FC0000"), 'line 1: "3FC0000" is not the 8 hex digits'),
        ("", PARSE_NUMBER.replace("1e9", "1f9"), "line 2: '1f9"),
        ("", CSV.replace("sqrt", "sqr"), "line 3: unknown operation"),
        ("", CSV.replace(",0001,", ",,"), "b is missing"),
        ("", CSV.replace(",01\n", "\n"), "line 2: expected 7 cells"),
        ("", CSV.replace("add", '"add'), "line 2"),
        ("", YAML + "- 7\n", "line 5"),
        ("", YAML + "- {a: [\n", "line"),
        ("", "words\n" * 20, "line 1"),
        ("", b"\x7fELF\0\0\0", "not text"),
        ("f32_add", gzip.compress(ADD.encode())[:-9], "cut short"),
        ("f32_add", gzip.compress(ADD.encode())[:-8] + bytes(8), "damaged"),
    ],
    ids=lambda value: str(value)[-24:] if isinstance(value, str) else "bytes",
)
def test_a_malformed_line_is_named(verify, function, text, message):
    verdict = verify(*function.split(), stdin=text)
    assert verdict.code == 2
    assert message in verdict.err


def test_long_text_is_judged_and_longer_text_refused(verify):
    def table(zeros):
        return f"op,format,a,result\nparse,f16,1.00048828125{'0' * zeros}1,3C01\n"  # just above a tie

    assert verify(stdin=table(200_000)).code == 0
    verdict = verify(stdin=table(1_000_000))
    assert verdict.code == 2
    assert "line 2: a text of 1,000,014 characters" in verdict.err


def test_an_endless_line_is_refused_after_a_little_of_it(monkeypatch):
    stream = io.BytesIO(b"# a note\n" + b"1" * 20_000_000)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(stream))
    with pytest.raises(input.Malformed, match="line 2: it is too long"):
        list(input.read_blocks(None))
    assert stream.tell() < 3_000_000


def test_errors_and_errorstop_end_the_reading(verify):
    many = WRONG * 20_000
    assert verify("f32_add", "-errors", "0", stdin=many).cases == 80_000
    stopped = verify("f32_add", stdin=many)
    assert (stopped.code, stopped.cases < 80_000) == (1, True)
    assert "-errors 0 reads to the end" in stopped.out
    Path("one.txt").write_text(WRONG)
    Path("two.txt").write_text(ADD)
    assert verify("f32_add", "-errorstop", "one.txt", "two.txt").cases == 4


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "wrong"),
    [
        ("b32% =0 +1.200000P2 +1.400000P1 -> -1.000000P0", "+1.000000P1"),  # 5 rem 3 is -1
        ("b32rfi > +1.200000P0 -> +1.000000P1", "+1.000000P0"),
        ("b32rfi < +1.200000P0 -> +1.000000P0 x", "+1.000000P1 x"),
        ("b32cfi =0 -1.200000P1 -> -2 x", "-3 x"),
        ("b32cfi =0 +1.000000P63 -> +9223372036854775808", "+9223372036854775809"),
        ("b32cif > +16777217 -> +1.000001P24 x", "+1.000000P24 x"),
        ("b32cfd =0 +1.200000P0 -> +1.2E0 x", "+1.3E0 x"),
        ("b32cdf =0 +1.25E0 -> +1.200000P0", "+1.200001P0"),
        ("b32@ =0 +1.000000P0 -Zero -> -1.000000P0", "+1.000000P0"),
        ("b32@ =0 Q -Zero -> Q", "S"),
        ("b32S =0 +1.000000P0 -12 -> +1.000000P-12", "+1.000000P-18"),
        ("b32L =0 +1.400000P-5 -> -5", "-4"),
        ("b32Na =0 +1.000000P0 +Inf -> +1.000001P0", "+1.000000P0"),
        ("b32Nu =0 -Zero -> +0.000001P-126", "+Zero"),
        ("b32Nd =0 +1.000000P0 -> +1.7FFFFFP-1", "+1.000001P0"),
        ("b32?n =0 +1.000000P0 -> 0x1", "0x0"),
        ("b32?N =0 +1.000000P0 -> 0", "1"),
        ("b32? =0 -0.000001P-126 -> -subnormal", "-normal"),
        ("b32* =0 +0.000001P-126 +1.000000P-2 -> +Zero xuvw", "+Zero x"),
        ("b32* =0 +0.7FFFFFP-126 +1.000001P0 -> +1.000000P-126 xw", "+1.000000P-126 w"),
    ],
)
def test_every_operation_and_flag_of_fpgens_syntax_is_judged(verify, line, wrong):
    verdict = verify(stdin=line)
    assert (verdict.err, verdict.code, verdict.cases) == ("", 0, 1)
    assert verify(stdin=f"{line.partition('->')[0]}-> {wrong}").code == 1
