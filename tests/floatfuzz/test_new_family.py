"""A new family of formats is one file, and the rest of the source seldom asks which family it has."""

import ast
import os
import re
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

import log_format
from floatoracle import Context, Rounding, evaluate

ROOT = Path(__file__).parents[2]
RUN = ("run", "adapter.py", "--cases", 1500, "--jobs", 1, "--seed", 1)
# In logarithms a product is a sum. The fault drops the carry out of the two lowest bits.
MULTIPLIER = """
@target.implements("mul", format="log8")
def mul(a, b):
    x, y, sign = a & 127, b & 127, (a ^ b) & 128
    total = x + y - 64 - {lost} * (x & y & 3 == 3)
    if not (x and y) or total < 0:
        return sign
    return sign | min(max(total, 1), 127)  # two thirds of the least number round up to it
"""


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """Installs the family as a package would, for the processes that the test starts."""
    metadata = tmp_path / "site" / "log_format-1.dist-info"
    metadata.mkdir(parents=True)
    (metadata / "METADATA").write_text("Name: log-format\nVersion: 1\n")
    (metadata / "entry_points.txt").write_text("[floatoracle.formats]\nlog = log_format:find\n")
    (metadata.parent / "log_format.py").symlink_to(log_format.__file__)
    monkeypatch.setenv("PYTHONPATH", str(metadata.parent), prepend=os.pathsep)


@pytest.mark.parametrize(
    ("op", "exact"),
    [
        ("add", lambda a, b: a + b),
        ("div", lambda a, b: a / b),
        ("fmod", lambda a, b: a % b),
        ("round-to-integral", lambda a: Fraction(a // 1)),
        ("sqrt", None),
    ],
)
def test_the_reference_rounds_down_to_the_greatest_number_not_above_the_exact_value(op, exact):
    fmt = log_format.find("log6")
    sizes = [0, *(Fraction(3, 2) ** power for power in range(-15, 16))]
    for operands in product(range(1, 32), repeat=2 if op in ("add", "div", "fmod") else 1):
        values = [sizes[bits] for bits in operands]
        not_above = [size <= exact(*values) if exact else size * size <= values[0] for size in sizes]
        assert evaluate(op, operands, Context(fmt, fmt, Rounding.DOWN)).result == sum(not_above) - 1


def test_eval_reads_values_and_shows_the_neighbours(floatfuzz, installed):
    done = floatfuzz("eval", "add", "1", "1.5", "--format", "log8")
    assert done.code == 0, done.err
    assert re.search(r"below .* 2\.25\n.*above .* 3\.375\n.*result +0x42 ", done.out)


def test_a_right_target_passes(floatfuzz, adapter, installed):
    adapter(MULTIPLIER.format(lost=0))
    done = floatfuzz(*RUN)
    assert (done.code, done.findings) == (0, []), done.out + done.err


def test_a_fault_is_found_shrunk_reported_and_baselined(floatfuzz, adapter, installed):
    adapter(MULTIPLIER.format(lost=4))
    done = floatfuzz(*RUN, "--html", "report.html")
    assert done.code == 1, done.out + done.err
    operands = [int(operand["bits"], 16) for finding in done.findings for operand in finding["operands"]]
    assert all(bits & 3 == 3 and bits < 128 and bits.bit_count() <= 3 for bits in operands), operands
    assert "mul log8" in done.out
    assert "log8" in (done.folder / "report.html").read_text()

    baseline = ("--baseline", "known.yaml")
    assert floatfuzz(*RUN, *baseline, "--update-baseline", "--reason", "by design").code == 0
    assert floatfuzz(*RUN, *baseline).code == 0
    adapter(MULTIPLIER.format(lost=40))
    assert floatfuzz(*RUN, *baseline).code == 1


def is_class_test(node):
    """By `isinstance`, `match`, `type(fmt)`, a family's name, or asking whether a format has an attribute."""
    match node:
        case ast.Call(ast.Name("isinstance" | "issubclass"), [_, classes]) | ast.MatchClass(classes):
            return bool(re.search(r"Format\b|FloatEncoding|Numbers\b", ast.unparse(classes)))
        case ast.Call(ast.Name("type"), [subject]) | ast.Call(ast.Name("hasattr"), [subject, _]):
            return is_format(subject)
        case ast.Call(ast.Name("getattr"), [subject, _, _]):
            return is_format(subject)
        case ast.Compare(ast.Attribute(subject, "family"), _, [ast.Constant() | ast.Tuple()]):
            return is_format(subject)
    return False


def is_format(node):
    return bool(re.search(r"(fmt|format|\bto|source)$", ast.unparse(node)))


def test_at_most_thirty_places_test_the_class_of_a_format():
    """The backends are under test, and the built-in targets are adapters, which see only descriptions."""
    places = [
        f"{path.relative_to(ROOT)}:{node.lineno}"
        for package in ("oracle", "fuzz")
        for path in (ROOT / package).rglob("*.py")
        if not {"backends", "builtin"} & set(path.relative_to(ROOT).parts)
        for node in ast.walk(ast.parse(path.read_text()))
        if is_class_test(node)
    ]
    assert 0 < len(places) <= 30, "\n".join(places)
