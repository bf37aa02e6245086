"""`--command`: the line protocol, and programs that keep it badly."""

import shlex
import sys

import pytest

from floatfuzz.core.errors import CannotTest, UsageError
from floatfuzz.core.protocol import NO_FLAGS

NEGATION = {"op": "neg", "format": "binary32"}


def python(program):
    return shlex.join([sys.executable, "-S", "-c", program])


@pytest.mark.parametrize("buffering", ["line", "block", "all"])
def test_no_way_of_buffering_deadlocks(reach, build, buffering):
    reached = reach(command=f"{build('failing.c', library=False)} {buffering}", **NEGATION)
    for count in (1, 32768, 3, 32768):
        operands = range(1000, 1000 + count)
        assert reached(list(operands)) == [a ^ 0x80000000 for a in operands]
    assert set(reached.marks) == {NO_FLAGS}


def test_a_program_that_answers_at_once_is_not_started_for_each_batch(reach, tmp_path):
    reached = reach(command="echo >>starts; exec cat", op="abs", format="binary32", timeout=60)
    for first in range(20):
        assert reached([first, 99]) == [first, 99]
    assert len((tmp_path / "starts").read_text()) < 20


@pytest.mark.parametrize("buffering", ["line", "block"])
@pytest.mark.parametrize(
    ("fault", "named"),
    [
        ("silent", "with no line for this case"),
        ("extra", "more than one line for a case: '00000000' and '800001F4'"),
        ("garbled", "wrote the line 'oops'"),
        ("flood", "a line with no end"),
    ],
)
def test_a_bad_line_is_pinned_and_shifts_no_other(reach, build, monkeypatch, buffering, fault, named):
    monkeypatch.setenv("FAULT", fault)
    reached = reach(command=f"{build('failing.c', library=False)} {buffering}", **NEGATION)
    reached([1])
    results = reached(list(range(400, 600)))
    assert list(reached.errors) == [100]
    assert named in reached.errors[100][2]
    assert all(result in (None, a ^ 0x80000000) for a, result in enumerate(results, 400))


def test_operands_are_written_as_testfloat_writes_them(reach, tmp_path):
    reached = reach(command="tee asked | cut -d' ' -f1", op="scaleb", format="x87")
    assert reached([0x3FFF_8000_0000_0000_00AB, 1], [0xFFFFFFFE, 3]) == [0x3FFF_8000_0000_0000_00AB, 1]
    assert (
        tmp_path / "asked"
    ).read_text() == "3FFF80000000000000AB FFFFFFFE\n00000000000000000001 00000003\n"


def test_every_usual_spelling_of_an_answer_is_read(reach, tmp_path):
    lines = [
        "3F800 01",
        "3f800 1f\r",
        " 0x3F800\t10 ",
        "00003f800",
        "3F800 v...x",
        "80000",
        "1 20",
        "1 2 3",
        "",
    ]
    (tmp_path / "answers").write_text("\n".join([*lines, "7"]))
    reached = reach(command="cat answers", op="abs", format="tf32")
    assert reached([0] * 10) == [0x3F800] * 5 + [None] * 4 + [7]
    assert reached.marks[:5] == [0x01, 0x1F, 0x10, NO_FLAGS, 0x11]
    assert [cause for _, cause, _ in reached.errors.values()] == ["width", "flags", "line", "line"]


def test_a_blank_line_after_the_last_answer_is_no_fault(reach):
    assert reach(command="cat; echo", op="abs", format="binary32")([5, 6]) == [5, 6]


def test_text_travels_as_it_is(reach):
    parse = "import sys, struct\nfor t in sys.stdin: print(struct.pack('>d', float(t)).hex())"
    assert reach(command=python(parse), op="parse", format="binary64")(["-1.5", "INF"]) == [
        0xBFF8 << 48,
        0x7FF << 52,
    ]
    printer = reach(command="sed 's/.* 0*/1.5e/; s/$/ 01/'", op="print-digits", format="binary64")
    assert (printer([0], [7]), printer.marks) == (["1.5e7"], [1])


def test_a_program_that_cannot_start_is_named(plan, reach):
    with pytest.raises(CannotTest, match="no program no-such-program"):
        plan(command="no-such-program --fast", **NEGATION)
    with pytest.raises(CannotTest, match=r"no-such-program: .*not found"):
        reach(command="cat | no-such-program", **NEGATION)([1])


def test_the_error_of_a_program_that_dies_is_shown(reach):
    reached = reach(command=python("import missing_module"), **NEGATION)
    assert reached([1]) == [None]
    assert "No module named 'missing_module'" in reached.errors[0][2]


def test_placeholders_tell_the_program_each_check(reach, tmp_path):
    command = "echo {op} '{format}' \"{to}\" --mode={rounding} {{op}} ${op}x >>told; cut -c1"
    every = reach(command=command, op="sqrt,convert", format="f16,int8", to="bfloat16", rounding="up,down")
    for reached in every:
        reached([0])
    assert (tmp_path / "told").read_text().splitlines() == [
        f"{what} --mode={rounding} {{op}} x"
        for what in [
            "sqrt binary16 binary16",
            "sqrt int8 int8",
            "convert binary16 bfloat16",
            "convert int8 bfloat16",
        ]
        for rounding in ("up", "down")
    ]


def test_a_program_that_stays_open_never_answers_for_another_check(reach):
    ones, twos = reach(command="sed -u 's/.*/{format}/; s/binary//'", op="abs", format="binary16,binary32")
    assert [reached([0]) for reached in (ones, ones, twos, twos, ones)] == [[0x16]] * 2 + [[0x32]] * 2 + [
        [0x16]
    ]


@pytest.mark.parametrize(
    ("command", "options", "message"),
    [
        ("cat {mode}", {}, r"unknown placeholder \{mode\}; use \{op\}"),
        ("sh -c 'cat {fmt}'", {}, r"did you mean \{format\}"),
        ("sh -c 'cat {op} {mode}'", {}, r"unknown placeholder \{mode\}"),
        ("cat {op}", {"op": "add", "rounding": "all"}, r"put \{rounding\} in the command"),
        ("cat {format}", {"op": "add,mul"}, r"put \{op\} in the command"),
        ("cat {op}", {"format": "f16,f32"}, r"put \{format\} in the command"),
        ("cat {op}", {"op": "convert", "to": "f16,f64"}, r"put \{to\} in the command"),
    ],
)
def test_a_command_that_cannot_be_told_its_checks_is_refused(plan, command, options, message):
    with pytest.raises(UsageError, match=message):
        plan(command=command, **NEGATION | options)


def test_a_command_without_placeholders_keeps_its_quoted_braces(reach):
    assert reach(command="awk '{print}'", op="abs", format="binary32")([5]) == [5]


def test_every_program_that_a_placeholder_names_must_exist(plan, tmp_path):
    (tmp_path / "sim_add").symlink_to(sys.executable)
    with pytest.raises(CannotTest, match=r"no program \./sim_mul"):
        plan(command="./sim_{op}", op="add,mul", format="binary32")


@pytest.mark.parametrize(
    "printed",
    [
        "thread 'main' panicked at src/main.rs:4:9:\nexponent too large\nnote: run with `RUST_BACKTRACE=1`\n"
        "thread 'main' panicked at core/src/panicking.rs:2:5:\npanic in a function that cannot unwind\n",
        "panic: exponent too large\n\ngoroutine 1 [running]:\nmain.main()\n",
        "terminate called after throwing an instance of 'std::range_error'\n  what():  exponent too large\n",
        "exponent too large\nqemu: uncaught target signal 6 (Aborted) - core dumped\n",
    ],
)
def test_the_message_of_a_panic_or_an_abort_is_shown(reach, tmp_path, printed):
    (tmp_path / "printed").write_text(printed)
    reached = reach(command="cat printed >&2; exit 101", **NEGATION)
    assert reached([1]) == [None]
    assert reached.errors[0][2].endswith("exponent too large")
