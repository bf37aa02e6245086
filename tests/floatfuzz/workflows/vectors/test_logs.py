"""Simulators' logs. The cases are binary16 sums, worked out on paper."""

import gzip
import shutil
import subprocess
from pathlib import Path

import pytest

from floatfuzz.workflows.vectors.readers.messages import Messages

# 1.5 + 1 = 2.5;  3 + 2 = 5, which the device has wrong;  -1 + -1 = -2.
ROWS = [(0x3E00, 0x3C00, 0x4100), (0x4200, 0x4000, 0xC500), (0xBC00, 0xBC00, 0xC000)]
RIGHT = "3e00 3c00 4100 00\n"
MESSAGES = [
    "VCD info: dumpfile wave.vcd opened for output.",
    "bench.v:1042: $finish called at 4000 (1ps)",
    '$finish called from file "bench.sv", line 12.',
    "$finish at simulation time                 4000",
    "- Verilator: $finish at 4us; walltime 0.012 s; speed 1.250 ms/s",
    "           V C S   S i m u l a t i o n   R e p o r t",
    "Time: 4000",
    "CPU Time:      0.230 seconds;       Data structure size:   0.0Mb",
    "Mon Feb 12 09:30:00 2024",
    "Errors: 0, Warnings: 0",
    "UVM_FATAL :    0",
    "1000 vectors applied",
    "Ran 1000 tests, 1000 passed",
    "[1000] reset released",
    "\x1b[32mTEST PASSED\x1b[0m",
    "================",
]
LAYOUTS = {
    "plain": ("", "{a:04x} {b:04x} {r:04x} 00"),
    "sized": ("", "16'h{a:04x} 16'h{b:04x} 16'h{r:04x} 5'b00000"),
    "mixed literals": ("", "'h{a:x}, 16'd{b}, 16'sb{r:019_b}"),
    "binary": ("", "{a:016b} {b:016b} {r:016b} 00000"),
    "grouped binary": ("", "{a:019_b} {b:019_b} {r:019_b}"),
    "time column": ("time a b result\n", "{t:20} {a:04x} {b:04x} {r:04x}"),
    "bare time": ("", "{t:20} {a:04x} {b:04x} {r:04x}"),
    "bare time and flags": ("", "{t:20} {a:04x} {b:04x} {r:04x} 00"),
    "stamp": ("", "[{t:6} ns] {a:04x} {b:04x} {r:04x} 00"),
    "stamp and colon": ("", "{t}: {a:04x} {b:04x} {r:04x}"),
    "names": ("", "Time={t} a={a:04x} b={b:04x} result={r:04x} flags=00"),
    "spaced names": ("", "@{t} ns ADD: in_a = 0x{a:04x}, in_b = 0x{b:04x} -> dut = 0x{r:04x}"),
    "colons": ("", "a: {a:04x} b: {b:04x} out: {r:04x}"),
    "uvm": ("", "UVM_INFO mon.sv(31) @ {t}: env.mon [FPU] a='h{a:x} b='h{b:x} res='h{r:x}"),
    "csv": ("op,a,b,result\n", "add,{a:04x},{b:04x},{r:04x}"),
    "spreadsheet text": ("a,b,result\n", '="{a:04X}",="{b:04X}",="{r:04X}"'),
}


def cases(layout):
    header, line = LAYOUTS[layout]
    return header, [line.format(t=10 * t, a=a, b=b, r=r) + "\n" for t, (a, b, r) in enumerate(ROWS, 1)]


@pytest.mark.slow
@pytest.mark.parametrize("mark", ["", "# "])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_cases_are_found_among_messages_which_are_counted(verify, layout, mark):
    header, lines = cases(layout)
    noise = "".join(f"{message}\n" for message in MESSAGES)
    log = (noise + header + lines[0] + noise + "".join(lines[1:]) + noise).splitlines(keepends=True)
    verdict = verify("f16_add", stdin="".join(mark + line for line in log))
    assert verdict.err == ""
    assert (verdict.cases, verdict.found) == (3, [(log.index(lines[1]) + 1, "wrong-sign")])
    assert f"passed over {3 * len(MESSAGES)} lines" in verdict.out
    assert 'line 1 is taken for a title: "VCD info' in verdict.out


@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_case_that_is_cut_or_overwritten_passes_as_a_message(layout):
    _, (first, line, _) = cases(layout)
    ends = range(len(line) - len(line.lstrip()) + 1, len(line))
    cut = [line[:end] for end in ends if any(map(str.isalnum, line[:end]))]
    overwritten = [line[:at] + junk + line[at + 1 :] for at in range(len(line) - 1) for junk in "g?\ufffd"]
    interrupted = [line.rstrip() + MESSAGES[1], MESSAGES[0] + " " + line]
    passed = [text for text in cut + overwritten + interrupted if Messages().is_message(text, first)]
    assert passed == []


@pytest.mark.parametrize("place", [0, 1, 2])
@pytest.mark.parametrize(
    "line",
    [
        "4200 4000",
        "4200 40bench.v:12: $finish called at 30 (1s)",
        "a warning cut in here 4200 4000 c500 00",
        "42g0 40g0 c5g0 00",
        "4200 oops c500 00",
        "4200 VCD info: dumpfile wave.vcd opened for output.",
        "16'h42$finish at simulation time 40",
        "MISMATCH a=4200 b=4000",
        "4200 4000 xx 00",
        "42x0 4000 c500 00",
    ],
)
def test_a_damaged_case_is_an_error_wherever_it_stands(verify, line, place):
    lines = [RIGHT, RIGHT]
    lines.insert(place, line + "\n")
    verdict = verify("f16_add", stdin="".join(lines))
    assert verdict.code == 2
    assert f"line {place + 1}:" in verdict.err


@pytest.mark.parametrize(
    "line",
    [
        "a=4200",
        "a=4200 b=4000 resu",
        "a=4200 b=4000 result=4500",
        "a=4200 b=4000 result=45 00 flags=00",
        "t=2",
    ],
)
def test_a_damaged_line_of_named_values_is_an_error(verify, line):
    verdict = verify("f16_add", stdin=f"t=1 a=3e00 b=3c00 result=4100 flags=00\n{line}\n")
    assert verdict.code == 2
    assert "line 2:" in verdict.err


@pytest.mark.parametrize("line", ["f16_mul", "result b a flags"])
def test_a_heading_among_the_cases_is_not_a_message(verify, line):
    assert verify("f16_add", stdin=f"{RIGHT}{line}\n{RIGHT}").code == 2


def test_a_name_beside_named_values_gives_the_operation_or_the_rounding(verify):
    verdict = verify("--format", "f16", stdin="mul a=4000 b=4200 out=4600\nADD RUP a=4000 b=0001 out=4001\n")
    assert (verdict.code, verdict.cases) == (0, 2)


def test_named_values_in_a_comment_do_not_hide_the_case_before_it(verify):
    assert verify("f16_add", stdin="4200 4000 c500 # a=3.0 b=2.0 result=5.0\n").found == [(1, "wrong-sign")]


def test_a_first_case_that_is_cut_short_is_no_title(verify):
    assert "cut short" in verify("f16_add", stdin="t=1 a=\nt=2 a=3e00 b=3c00 result=4100\n").err


def test_a_log_that_tells_of_a_crash_is_never_green(verify):
    assert "tells of a crash" in verify("f16_add", stdin=f"{RIGHT}FATAL: bench.v:9: timeout\n").err
    assert verify("f16_add", stdin="4200 4000 c500 00\nFATAL: bench.v:9: mismatch\n").code == 1


def test_cases_in_comments_are_counted_and_may_not_be_the_most(verify):
    commented = "# 4200 4000 c500 00\n"
    verdict = verify("f16_add", stdin=commented + RIGHT)
    assert (verdict.code, verdict.cases) == (0, 1)
    assert "passed over 1 case in comments" in verdict.out
    assert "most cases are in comments" in verify("f16_add", stdin=commented * 2 + RIGHT).err
    assert verify("f16_add", stdin="# vsim -c bench\n" + commented + RIGHT).found == [(2, "wrong-sign")]


@pytest.mark.parametrize(
    "answer", ["xxxx 00", "4X00 00", "zzzz 00", "x 00", "16'hxxxx 00", "4500 xx", "4500 0x"]
)
def test_unknown_bits_in_an_answer_are_a_finding(verify, answer):
    verdict = verify("f16_add", stdin=f"xxxx xxxx xxxx xx\n{RIGHT}4200 4000 {answer}\n")
    assert (verdict.cases, verdict.found, verdict.skipped("unknown")) == (2, [(3, "bad-result")], 1)
    assert "unknown (x or z) bits" in verdict.out


def test_a_log_of_unknown_operands_is_no_pass(verify):
    assert verify("f16_add", stdin="a b rm result\nxxxx xxxx x xxxx\n").code == 3


@pytest.mark.parametrize("start", [b"", RIGHT.encode()])
def test_an_endless_run_of_empty_lines_is_refused_after_a_little_of_it(verify, monkeypatch, start):
    monkeypatch.setattr("floatfuzz.workflows.vectors.readers.detection.MOST_IDLE_LINES", 10_000)
    monkeypatch.setattr("floatfuzz.workflows.vectors.input.BLOCK_BYTES", 4096)
    verdict = verify("f16_add", stdin=gzip.compress(start) + gzip.compress(b"\n" * 10**6) * 1000)
    assert verdict.code == 2
    assert "lines from here hold no case" in verdict.err


BENCH = """
module bench;
  reg [15:0] a, b, result;
  initial begin
    $dumpfile("wave.vcd"); $dumpvars(0, bench);
    $monitor({arguments});
    #10 a = 16'h3e00; b = 16'h3c00; result = 16'h4100;
    #10 a = 16'h4200; b = 16'h4000; result = 16'hc500;
    #10 a = 16'hbc00; b = 16'hbc00; result = 16'b1100_00x0_0000_0000;
    #10 $warning("that was all"); $finish(2);
  end
endmodule
"""


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("iverilog"), reason="there is no Icarus Verilog")
@pytest.mark.parametrize(
    ("arguments", "options"),
    [
        ('"%h %h %h", a, b, result', []),
        ('"%b %b %b", a, b, result', []),
        ('"%t %h %h %h", $time, a, b, result', []),
        ('"%0t: a=%h b=%h result=%h", $time, a, b, result', []),
        ('"a=%d b=%d result=%d", a, b, result', ["--radix", "decimal"]),
    ],
)
def test_what_icarus_prints(verify, arguments, options):
    Path("bench.v").write_text(BENCH.format(arguments=arguments))
    subprocess.run(["iverilog", "-g2012", "bench.v"], check=True)
    log = subprocess.run(["vvp", "-n", "a.out"], check=True, capture_output=True).stdout
    verdict = verify("f16_add", *options, stdin=log)
    assert verdict.err == ""
    assert (verdict.cases, verdict.found) == (3, [(4, "wrong-sign"), (5, "bad-result")])
    assert verdict.skipped("unknown") == 1
