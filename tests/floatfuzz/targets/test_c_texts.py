"""C parsers and printers, called by the compiled loop on texts in the shared memory."""

import struct
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

import numpy as np
import pytest

from floatfuzz import Flags
from floatfuzz.core.protocol import Layout
from floatfuzz.core.text_column import TextColumn
from floatfuzz.targets.builtin.libc import STRICT
from floatfuzz.targets.child.texts import BUFFER_BYTES, ROOM

needs_glibc = pytest.mark.skipif(not STRICT, reason="the C library is not a recent glibc")
FILLS = "void(char *result, double, int)"


def doubles(*values):
    return [struct.unpack("Q", struct.pack("d", value))[0] for value in values]


def causes(reached):
    return {index: error[:2] for index, error in reached.errors.items()}


@pytest.fixture
def function(reach, build):
    def reached(symbol, op, signature, **options):
        return reach(f"{build('texts.c')}:{symbol}", op=op, format="binary64", signature=signature, **options)

    return reached


def test_a_crash_and_a_hang_are_each_traced_to_one_text(function):
    parse = function("parse_failing", "parse", "double(const char *)", timeout=0.3)
    results = parse([str(number) for number in range(20)])
    assert results == [*doubles(*range(13)), None, None, *doubles(*range(15, 20))]
    assert {index: kind for index, (kind, _) in causes(parse).items()} == {13: "crash", 14: "hang"}


def test_texts_that_overfill_the_memory_or_share_their_bytes_are_all_parsed(function):
    parse = function("parse_in_place", "parse", "double(char *)")
    texts = TextColumn.of([f"{number}.{'0' * (ROOM // 5)}" for number in range(12)])
    for rows in ([1, 1, 2], [11, 0, 11], range(12)):
        assert parse.runner([texts[np.array(rows)]]).results.tolist() == doubles(*rows)


def test_a_printer_that_crashes_overruns_or_writes_no_utf8_is_traced(function):
    printer = function("print_failing", "print-places", FILLS)
    assert printer(doubles(12, 13, 14, 15, 16), [1] * 5) == ["12.0", None, None, "15.\ufffd", "16.0"]
    assert {index: kind for index, (kind, _) in causes(printer).items()} == {1: "crash", 2: "crash"}


def test_a_text_with_no_zero_is_reported_whatever_the_buffer_held_before(function):
    printer = function("print_unterminated", "print-places", FILLS)
    assert printer(doubles(13, 12, 13, 1), [1, 1, 1, 0]) == [None, "12.0", None, "1"]
    assert causes(printer) == dict.fromkeys([0, 2], ("bad-result", "terminator"))
    assert "'13.0' with no zero byte" in printer.errors[2][2]


def test_long_texts_all_come_back_and_an_overlong_one_is_reported(function):
    printer = function("print_long", "print-places", "const char *(double, int)")
    longest, overfilling = BUFFER_BYTES - 1, ROOM // BUFFER_BYTES + 1
    numbers = doubles(1, -BUFFER_BYTES, 2, -ROOM, 3, *[-longest] * overfilling, 4)
    results = printer(numbers, [0] * len(numbers))
    assert results == ["1", None, "2", None, "3", *["1" * longest] * overfilling, "4"]
    assert causes(printer) == dict.fromkeys([1, 3], ("bad-result", "length"))


def test_printed_texts_outlive_the_next_call(function):
    printer = function("print_long", "print-places", "const char *(double, int)")
    first, _ = (
        printer.runner([np.array(doubles(number), np.uint64), np.zeros(1, np.uint64)]).take(np.arange(1))
        for number in (1, 2)
    )
    assert first.results.tolist() == ["1"]


@pytest.mark.slow
def test_threads_have_their_own_buffers_and_show_a_printer_that_shares_one(function):
    numbers = np.arange(4096) + 0.5
    columns = [numbers.view(np.uint64), np.full(len(numbers), 20, np.uint64)]
    right = [f"{number:.19e}" for number in numbers]
    safe = function("print_90_digits", "print-digits", FILLS)
    assert safe.runner.attempt(columns, Layout(threads=3)).results.tolist() == right
    racing = function("print_racing", "print-digits", "const char *(double, int)")
    assert any(
        racing.runner.attempt(columns, Layout(threads=3)).results.tolist() != right for _ in range(500)
    )


@needs_glibc
def test_libc_parses_with_flags_in_each_rounding(reach):
    down, up = sorted(
        reach("libc", op="parse", format="binary32", rounding="down,up"),
        key=lambda reached: reached.check.context.rounding.value,
    )
    assert down.check.entry.convention == "compiled"
    texts = ["0.1", "1e39", "1e-46", "0.5"]
    assert down(texts) == [0x3DCCCCCC, 0x7F7FFFFF, 0, 0x3F000000]
    assert up(texts) == [0x3DCCCCCD, 0x7F800000, 1, 0x3F000000]
    inexact = Flags.INEXACT
    assert up.marks == down.marks == [inexact, inexact | Flags.OVERFLOW, inexact | Flags.UNDERFLOW, 0]


@needs_glibc
def test_libc_prints_in_each_rounding_and_each_type(reach):
    checks = reach("libc", op="print-digits,print-places", rounding="down,up")
    assert len(checks) >= 4
    for reached in checks:
        check, fmt = reached.check, reached.check.context.format
        assert check.entry.convention == "compiled"
        rounding = ROUND_FLOOR if check.context.rounding.value == "down" else ROUND_CEILING
        # The neighbour above 1, whose digits go on for longer than are asked for.
        one = ((1 << (fmt.exponent_bits - 1)) - 1) << (fmt.bits - 1 - fmt.exponent_bits)
        bits = one + (1 << 63) * (fmt.bits == 80) + 1
        exact = Context(200).add(1, Decimal(2.0 ** (1 - fmt.precision)))
        digits = 40 + (check.operation.name == "print-places")
        (printed,) = reached([bits], [40])
        assert printed.removesuffix("e+00") == str(Context(digits, rounding).plus(exact))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("symbol", "op", "signature"),
    [("parse_2000_digits", "parse", "double(const char *)"), ("print_90_digits", "print-digits", FILLS)],
)
def test_a_run_finds_a_rare_fault(cli, build, symbol, op, signature):
    options = ["--op", op, "--format", "binary64", "--signature", signature, "--cases", 20_000, "--jobs", 1]
    run = cli("run", f"{build('texts.c')}:{symbol}", *options, "--seed", 1)
    assert run.code == 1
    assert {finding["kind"] for finding in run.findings} <= {"misrounded", "wrong-value"}
    assert 0 < sum(finding["count"] for finding in run.findings) < 200
