"""Mixed formats from end to end: which checks are selected, where cases are aimed, and what is found."""

import ctypes
import ctypes.util
import subprocess
import textwrap
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from floatfuzz.campaign.records.contexts import ContextRecord
from floatfuzz.core.batch import to_operands
from floatfuzz.core.check import Check
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.errors import UsageError
from floatfuzz.core.target import Target
from floatfuzz.generators.boundaries import mixed
from floatfuzz.generators.boundaries.format_params import grid_of
from floatfuzz.generators.generator import Generator
from floatfuzz.search.plan import plan_for
from floatfuzz.search.plan_bounds import with_domain
from floatfuzz.search.selection import options_selecting
from floatfuzz.targets.loader import HELD
from floatfuzz.targets.spec import TargetSpec
from floatoracle import Context, OracleError, Rounding, evaluate
from floatoracle.flags import ANY_NAN
from floatoracle.operations import OPERATIONS
from support import as_fraction

WIDENING = "bfloat16+bfloat16+binary32"
DECLARED = [
    ("add", "binary64", ()),
    ("add", "binary64", "binary32"),
    ("mul", "binary64", ()),
    ("mul", "any-ieee+binary64", "any-ieee"),
    ("convert", "binary64", "binary32"),
    ("fma", WIDENING, "binary32"),
    ("lt", ("binary16", "any-ieee+any-ieee"), ()),
]


@pytest.fixture
def selected(monkeypatch):
    """The checks that some options select of a target, each as its operation and formats."""

    def select(declared=DECLARED, **options):
        target = Target("mylib")
        for op, formats, to in declared:
            target.implements(op, format=formats, to=to)(lambda *operands: 0)
        monkeypatch.setitem(HELD, "mixed", [target])
        plan = plan_for([TargetSpec("mylib", "held", "mixed")], RunOptions(**options), Definitions())
        return [" ".join(filter(None, check.key[1:4])) for check in plan.checks]

    return select


@pytest.mark.parametrize(
    ("options", "checks"),
    [
        ({"op": "add"}, ["add binary64", "add binary64 binary32"]),
        ({"op": "add", "to": "binary32"}, ["add binary64 binary32"]),
        ({"op": "add", "format": "f64+f64", "to": "f64"}, ["add binary64"]),
        (
            {"op": "add,convert", "to": "f32"},
            ["add binary64", "add binary64 binary32", "convert binary64 binary32"],
        ),
        (
            {"format": "f64", "to": "f32"},
            ["add binary64 binary32", "mul binary64 binary32", "convert binary64 binary32"],
        ),
        ({"op": "mul", "format": "f16+f64,f64+f16", "to": "f16"}, ["mul binary16+binary64 binary16"]),
        ({"op": "lt"}, ["lt binary16"]),
        (
            {"op": "lt,fma", "format": f"f32+f16,{WIDENING}"},
            [f"fma {WIDENING} binary32", "lt binary32+binary16"],
        ),
    ],
)
def test_options_select_among_mixed_declarations(selected, options, checks):
    assert selected(**options) == checks


def test_checks_are_planned_again_from_their_names(selected):
    names = [("add", "binary64", None), ("fma", WIDENING, "binary32"), ("lt", "binary32+binary16", None)]
    assert {" ".join(filter(None, name)) for name in names} <= set(selected(**options_selecting(names)))


@pytest.mark.parametrize(
    ("declared", "options", "message"),
    [
        (DECLARED, {"op": "add", "format": "f64+f64+f64"}, "add takes one format, or one for each of 2"),
        ([("fma", "any+any", "any")], {}, "declares fma wrongly: fma takes one format, or one for each of 3"),
        ([("add", "binary16+binary32", ())], {}, "declares add wrongly: it needs `to`"),
        ([("lt", "binary16", "binary32")], {}, "declares lt wrongly: lt takes no --to"),
    ],
)
def test_formats_that_do_not_fit_are_refused(selected, declared, options, message):
    with pytest.raises((UsageError, OracleError), match=message):
        selected(declared, **options)


def test_a_campaign_keeps_the_format_of_each_operand():
    context = Context.of("binary16+q4.4", "binary32")
    assert ContextRecord.from_json(ContextRecord.of(context).to_json()).restored() == context


def solved(op, context, count=300):
    """Cases from the solver as plain Python, which is what the compiled forms are made of."""
    grids = tuple(grid_of(context.format_of(min(at, len(context.others))), False) for at in range(3))
    cases = (getattr(mixed, op)(Random(case), grids, grid_of(context.to, False)) for case in range(count))
    return [case[: len(OPERATIONS[op].operands)] for case in cases]


@pytest.mark.parametrize("op", ["add", "mul", "div", "sqrt", "fma"])
def test_solved_cases_are_ties_of_the_result_and_traps_for_rounding_twice(op):
    context, ties, traps = Context.of("binary64", "binary32"), 0, 0
    for case in solved(op, context):
        right, double = (evaluate(op, case, one).result for one in (context, Context.of("binary64")))
        ties += right != evaluate(op, case, replace(context, rounding=Rounding.NEAREST_AWAY)).result
        traps += right != evaluate("convert", [double], context).result
    assert ties >= 3
    assert traps >= 9


def test_solved_products_lie_beyond_both_ends_of_the_results_range():
    context, above, below = Context.of(WIDENING, "binary32"), 0, 0
    for a, b, c in solved("fma", context):
        outcome = evaluate("fma", [a, b, c], context)
        product = abs(as_fraction(context.format, a) * as_fraction(context.format, b))
        above += product >= 2**128 and outcome.result & 0x7FFFFFFF < 0x7F800000
        below += 0 < product < 2**-149 and outcome.result != c and not outcome.status & ANY_NAN
    assert min(above, below) >= 3


@pytest.mark.slow
@pytest.mark.parametrize(
    ("op", "formats", "to"), [("div", "q4.4+x87", "binary16"), ("add", "numeric4.1+binary128", "dec5e99")]
)
def test_cases_of_any_families_fit_their_formats_and_the_domain_however_they_are_cut(op, formats, to):
    check = Check("any", OPERATIONS[op], Context.of(formats, to))

    def cases(check, start, stop):
        return sorted(zip(*map(to_operands, Generator(check, 1).sample(start, stop)), strict=True))

    assert cases(check, 0, 200) == sorted(cases(check, 0, 77) + cases(check, 77, 200))
    assert len({evaluate(op, case, check.context).result for case in cases(check, 0, 200)}) > 50
    for case in cases(with_domain(check, RunOptions(domain=["1..3"])), 0, 100):
        assert {fmt.decode(bits).top for fmt, bits in zip(check.context.formats, case, strict=True)} <= {0, 1}


def test_every_case_of_two_widths_is_enumerated():
    check = Check("any", OPERATIONS["lt"], Context.of("float4_e2m1fn+float8_e4m3"))
    columns = Generator(check, 1, ["random"]).enumerate(0, check.space)
    assert list(zip(*map(to_operands, columns), strict=True)) == [
        (a, b) for a in range(16) for b in range(256)
    ]


@pytest.mark.slow
def test_the_dtypes_of_arrays_give_the_formats(cli, tmp_path):
    a, b = np.float32([1, 1, 3]), np.float64([2**-24 + 2**-70, 0.5, 2**-30])
    np.savez(tmp_path / "cast.npz", a=a, b=b, result=(a + b).astype(np.float32))
    done = cli("verify", "cast.npz", "--op", "add")
    assert done.code == 1
    assert "add binary32+binary64 to binary32" in done.out
    assert "0x3f800001" in done.out
    np.savez(tmp_path / "wide.npz", a=a + 2**-20, b=a + 2**-20, result=(a + 2**-20).astype(float) ** 2)
    assert cli("verify", "wide.npz", "--op", "mul").code == 0


PLANTED = """
    #include <math.h>
    #include <stdint.h>
    static float widened(uint16_t bits) { return (union { uint32_t w; float f; }){(uint32_t)bits << 16}.f; }
    float add_then_cast(double a, double b) { return a + b; }
    float cast_then_add(double a, double b) { return (float)a + (float)b; }
    float unfused(uint16_t a, uint16_t b, float c) { return widened(a) * widened(b) + c; }
    float fused(uint16_t a, uint16_t b, float c) { return fmaf(widened(a), widened(b), c); }
"""


@pytest.mark.slow
def test_planted_faults_are_named_and_replayed(cli, tmp_path):
    command = ["cc", "-O1", "-ffp-contract=off", "-shared", "-fPIC", "-xc", "-", "-o", "libp.so", "-lm"]
    subprocess.run(command, input=textwrap.dedent(PLANTED), text=True, cwd=tmp_path, check=True)
    adds, fmas = "op: add, format: binary64, to: binary32", f"op: fma, format: {WIDENING}, to: binary32"
    options = {"add_then_cast": adds, "cast_then_add": adds, "unfused": fmas, "fused": fmas}
    entries = ", ".join(f"{{target: './libp.so:{symbol}', {own}}}" for symbol, own in options.items())
    (tmp_path / "floatfuzz.yaml").write_text(f"run: {{targets: [{entries}]}}\n")
    done = cli("run", "--cases", 4000, "--jobs", 1, "--seed", 1)
    assert {finding["target"]: finding["diagnosis"] for finding in done.findings} == {
        "libp.so:add_then_cast": "rounds twice, through the operands' format: first to binary64",
        "libp.so:cast_then_add": "rounds the operands first, to binary32",
        "libp.so:unfused": "unfused fma: the product is rounded first, to binary32",
    }
    assert cli("replay", "floatfuzz-report.yaml").code == 1


LIBM = ctypes.util.find_library("m")


@pytest.mark.slow
@pytest.mark.skipif(not (LIBM and hasattr(ctypes.CDLL(LIBM), "ffma")), reason="needs glibc 2.35 or later")
def test_glibcs_narrowing_functions_are_known_and_right(cli):
    options = ["--op", "add,fma", "--format", "binary64", "--to", "binary32", "--fenv", "--rounding", "all"]
    done = cli("run", LIBM, *options, "--cases", 3000, "--jobs", 1)
    assert {check["target"].partition(":")[2] for check in done.report["checks"]} == {"fadd", "ffma"}
    assert (done.code, len(done.report["checks"])) == (0, 8)
