"""The strategies, and the engine that draws from them."""

import contextlib
import ctypes

import pytest

from floatfuzz.generators.hypothesis import strategies
from floatfuzz.generators.hypothesis.engine import examples
from floatfuzz.generators.operand_limits import is_fair_text
from floatoracle import Context, evaluate, find_format
from floatoracle.encodings import CLASSES, class_of
from floatoracle.formats import FAMILIES
from floatoracle.operations import OPERATIONS

FORMATS = ["binary3", "x87", "float8_e8m0fnu", "float8_e4m3fnuz", "p70", "uq8.8", "decfixed64.2"]


@pytest.mark.parametrize("name", FORMATS)
def test_drawn_operands_fit_their_operation(name):
    fmt = find_format(name)
    for operation in map(OPERATIONS.get, ("fma", "scaleb", "parse-hex", "print-digits")):
        if operation.accepts(fmt):
            for case in examples(strategies.operands(operation, Context(fmt, fmt)), 20, 1):
                assert evaluate(operation, case, Context(fmt, fmt)).result is not None


def test_every_class_of_binary64_is_drawn():
    fmt = find_format("binary64")
    assert len({class_of(fmt, bits) for bits in examples(strategies.bit_patterns(fmt), 600, 1)}) == len(
        CLASSES
    )


@pytest.mark.parametrize("family", FAMILIES)
def test_a_drawn_format_is_of_its_family_and_found_by_its_name(family):
    for fmt in examples(strategies.formats(family), 40, 1):
        assert (fmt.family, find_format(fmt.name)) == (family, fmt)


@pytest.mark.parametrize(("op", "read"), [("parse", float), ("parse-hex", float.fromhex)])
def test_both_c_and_python_accept_drawn_text(op, read):
    for text in examples(strategies.literals(OPERATIONS[op], find_format("binary64")), 100, 1):
        with contextlib.suppress(OverflowError):
            read(text)
        written, rest = text.encode(), ctypes.c_char_p()
        ctypes.CDLL(None).strtod(written, ctypes.byref(rest))
        assert rest.value == b"", text


@pytest.mark.parametrize(
    "text", ["", ".", "1_0", " 1", "1\n", "1e", "0x1p0", "nan(1)", "+-1", "١", "1e9999999"]
)
def test_text_that_one_of_them_refuses_or_that_is_vast_is_not_fair(text):
    assert not is_fair_text(text, find_format("binary64"), 10)


def test_a_seed_fixes_the_cases_and_a_finding_has_its_usual_id(search, adapter):
    target = adapter("""
        @target.implements("neg", format="binary32", exclude="nan", domain=lambda a: a != 0)
        def neg(a):
            assert a != 0 and a & 0x7FFFFFFF <= 0x7F800000
            with open("seen", "a") as seen:
                print(a, file=seen)
            return a if 0 < a & 0x7FFFFFFF < 1 << 23 else a ^ 1 << 31
    """)

    def outcome(engine, *more):
        done = search(target, engine, 200, *more)
        assert sorted(path.name for path in done.folder.iterdir()) == [
            target,
            "floatfuzz-report.yaml",
            "seen",
        ]
        (finding,) = done.findings
        return finding["id"], finding["operands"], finding["count"], done.report["checks"][0]["cases"]

    first = outcome("hypothesis")
    assert first == outcome("hypothesis", "--jobs", 2)
    assert first[:2] == outcome("patterns")[:2]


def test_a_wildcard_gets_drawn_formats_that_replay(search, floatfuzz, adapter):
    target = adapter("""
        @target.implements("neg", format="any-ieee")
        def neg(a, format):
            return a ^ format.sign_bit if format.bits <= 64 else a ^ 1 << 63
    """)
    done = search(target, "hypothesis", 8)
    drawn = [find_format(check["format"]) for check in done.report["checks"]]
    wide = {fmt.name for fmt in drawn if fmt.bits > 64}
    assert 0 < len(wide) < len(drawn)
    assert {finding["format"] for finding in done.findings} == wide
    assert "No check matches" not in done.out
    assert floatfuzz("replay", "floatfuzz-report.yaml", done.findings[0]["id"]).code == 1
    named = search(target, "hypothesis", 8, "--format", "binary32")
    assert [check["format"] for check in named.report["checks"]] == ["binary32"]
