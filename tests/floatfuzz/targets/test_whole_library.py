"""`floatfuzz run ./lib.so`: the functions that are known by their names."""

import contextlib
import ctypes.util
import platform
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from clusters import DaskCluster
from floatfuzz import Flags
from floatfuzz.core.config import Definitions, RunOptions
from floatfuzz.core.errors import CannotTest, UsageError
from floatfuzz.search.plan import make_plan
from floatfuzz.targets.asm_loop import missing_features
from floatfuzz.targets.clib.conventions import Conventions

NAMED = Path(__file__).with_name("named.c")
FEW = ("--prefix", "foo_", "--cases", 3000, "--jobs", 1, "--seed", 1)
OWN = {"own": {"names": "own_{op}_{format}", "parts": {"op": {"times": "mul"}, "format": {"d": "binary64"}}}}


@pytest.fixture(scope="module")
def conventions():
    return Conventions(Definitions(), "libfoo.so", ["foo_"])


@pytest.mark.parametrize(
    ("symbol", "said"),
    [
        ("erff", "erf binary32"),
        ("foo_ceil", "round-to-integral binary64 up"),
        ("fminimum_mag_numf128", "minimum-magnitude-number binary128"),
        ("llroundf", "convert binary32 int64 nearest-away"),
        ("strtof", "parse parse-hex binary32"),
        ("__addsf3", "add binary32"),
        ("__fixunsdfdi", "convert binary64 uint64 toward-zero"),
        ("__floatunsitf", "convert uint32 binary128"),
        ("foo_truncdfhf2", "convert binary64 binary16"),
        ("extF80M_to_ui32_r_minMag", "convert x87 uint32 toward-zero"),
        ("f16_rem", "remainder binary16"),
        ("Sleef_finz_erff8_u10avx2", "erf binary32 1.0 8"),
        ("Sleef_log10d2_u35", "log10 binary64 3.5 2"),
        ("_ZGVdN4vv_foo_pow", "pow binary64 4"),
        *(
            (name, None)
            for name in ("abs", "clog", "sincos", "gamma", "bar_sin", "__muldc3", "_ZGVbM4v_sinf")
        ),
    ],
)
def test_what_a_name_says(conventions, symbol, said):
    every = [match.facts for match in conventions.matches(symbol)]
    words = [(*one.op, one.format, one.to, one.rounding, one.max_ulps, one.lanes) for one in every]
    assert [" ".join(map(str, filter(None, one))) for one in words] == ([said] if said else [])


def test_the_known_functions_are_planned_and_the_others_left(plan, build):
    made = plan(str(build("named.c")), prefix="foo_")
    checks = {(check.target.partition(":")[2], check.operation.name): check for check in made.checks}
    lacks_fma4 = bool(missing_features(["fma4"]))
    assert {symbol for symbol, _ in checks} - {"Sleef_expd4_u10fma4"} == {
        *("foo_ceilf", "foo_frexp", "foo_fabs", "foo_addsf3", "foo___eqdf2"),
        *("f32_div", "_ZGVbN4v_foo_sqrtf", "Sleef_exp_u35"),
    }
    assert checks["Sleef_exp_u35", "exp"].max_ulps == 3.5
    left = dict(made.sources[0].library.left)
    assert "no convention" in left["foo_shutdown"]
    assert "another name" in left["foo_fabsf64"]
    assert "vector" in left["_ZGVbN4vvv_foo_sqrtf"]
    assert ("lacks fma4" in left.get("Sleef_expd4_u10fma4", "")) == lacks_fma4
    versions = {target.name.partition(":")[2]: target.version for _, target in made.targets}
    assert versions["foo_addsf3"] == "as uint32_t(uint32_t, uint32_t)"


def test_softfloat_has_its_variables_set_and_read(reach, build):
    checks = {str(each.check.context.rounding): each for each in reach(f"{build('named.c')}:f32_div")}
    assert len(checks) == 6
    one, three, below = 0x3F800000, 0x40400000, 0x3EAAAAAA
    thirds = {name: checks[name]([one, one, one], [three, 0, one])[0] for name in ("up", "down")}
    assert thirds == {"up": below + 1, "down": below}
    assert checks["up"].marks == [Flags.INEXACT, Flags.DIVIDE_BY_ZERO, 0]


def test_a_config_adds_a_convention(build):
    def planned(conventions):
        options = RunOptions(targets=[str(build("named.c"))], op="mul")
        return make_plan(options, Definitions(conventions=conventions)).checks

    assert list(map(str, planned(OWN))) == ["libnamed.so:own_times_d mul binary64 nearest-even"]
    for convention, cause in [
        ({"names": "own_{verb}"}, "unknown placeholder in the convention own, 'verb'"),
        ({"names": "own_times_d", "op": "mul"}, "own_times_d: it says nothing of the format"),
        ({**OWN["own"], "signature": "float(float, float)"}, "own_times_d: float is no type"),
        ({**OWN["own"], "base": "d"}, "unknown base"),
    ]:
        with pytest.raises((UsageError, ValueError), match=cause):
            planned({"own": convention})


def test_a_library_that_cannot_be_tested_names_the_cause(plan, build, tmp_path):
    (tmp_path / "libtext.so").write_text("INPUT(-lm)")
    (tmp_path / "libcut.so").write_bytes(build("named.c").read_bytes()[:2000])
    for label, cause in {
        "./libnone.so": "No such file",
        "libnone.so.1": "libnone.so.1: cannot open",
        "./libtext.so": "not a shared library",
        "./libcut.so": "not a shared library",
        str(build("types.c")): r"no function of libtypes.so has a name that follows .*\(add_",
    }.items():
        with pytest.raises(CannotTest, match=cause):
            plan(label)


@pytest.mark.slow
def test_a_missing_prefix_is_suggested(plan):
    Path("a.c").write_text("double my_lib_fabs(double a) { return a; }")
    subprocess.run(["cc", "-shared", "-fPIC", "a.c", "-o", "liba.so"], check=True)
    with pytest.raises(CannotTest, match="try --prefix my_lib_"):
        plan("liba.so")


def compile_named(output, *flags):
    if not shutil.which("cc"):
        pytest.skip("there is no cc")
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", *flags, NAMED, "-o", output, "-lm"], check=True)


@pytest.mark.slow
def test_findings_replay_and_reproduce_and_only_a_regression_fails(cli):
    compile_named("libfoo.so")
    Path("floatfuzz.yaml").write_text(
        f"conventions: {OWN}\nrun: {{prefix: foo_, op: [abs, mul, sqrt, round-to-integral]}}"
    )
    first = cli("run", "./libfoo.so", *FEW, "--update-baseline", "--corpus", "corpus")
    assert re.search(r"Left \d functions?, since no convention has the name: .*foo_shutdown", first.out)
    found = {finding["target"].partition(":")[2]: finding for finding in first.findings}
    assert found.keys() == {"foo_ceilf", "_ZGVbN4v_foo_sqrtf"}
    vector = found["_ZGVbN4v_foo_sqrtf"]
    assert (vector["operands"][0]["bits"], vector.get("depends_on")) == ("0x40800000", None)
    assert cli("replay", "floatfuzz-report.yaml", vector["id"]).code == 1
    assert cli("replay", "corpus", "--target", "./libfoo.so:_ZGVbN4v_foo_sqrtf").code == 1

    compile_named("libold.so")
    assert cli("run", "./libfoo.so", *FEW, "--against", "./libold.so").code == 0
    compile_named("libfoo.so", "-DREGRESSED")
    for known in (("--against", "./libold.so"), ("--baseline", "floatfuzz-baseline.yaml")):
        regressed = cli("run", "./libfoo.so", *FEW, *known)
        new = {finding["target"] for finding in regressed.findings if "known" not in finding}
        assert (regressed.code, new) == (1, {"libfoo.so:foo_fabs"})


@pytest.mark.slow
def test_each_thread_sets_and_reads_its_own_variables(cli, build):
    done = cli("run", f"{build('named.c')}:f32_div", "--rounding", "up", "--threads", 2, *FEW)
    assert (done.code, done.report["checks"][0]["flags"]) == (0, True)


@pytest.mark.slow
def test_a_cluster_finds_the_same_in_every_build(cli, tmp_path):
    isas = ("", "_purec", "_sse2", "_advsimd", "_advsimdnofma")
    Path("a.c").write_text(
        "".join(f"float Sleef_fabsf1{isa}(float a) {{ return a < 0 ? -a : a; }}" for isa in isas)
    )
    subprocess.run(["cc", "-shared", "-fPIC", "a.c", "-o", "liba.so"], check=True)
    run = ("run", "./liba.so", "--cases", 3000, "--seed", 1, "--exclude", "nan")
    local = cli(*run, "--jobs", 1).findings
    assert [finding["operands"][0]["bits"] for finding in local] == ["0x80000000"] * len(isas)
    with contextlib.closing(DaskCluster(tmp_path / "cluster")) as cluster:
        cluster.add_workers("one")
        remote = cli(*run, "--scheduler", cluster.address).findings
    assert [(one["id"], one["count"]) for one in remote] == [(one["id"], one["count"]) for one in local]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("symbol", "options", "shown"),
    [
        ("_ZGVbN4v_foo_sqrtf", (), "in lane 2\ngot      0x40200000\nexpected 0x40000000"),
        ("f32_div", ("--rounding", "odd"), "got      0x"),
        (
            "foo___eqdf2",
            ("--op", "lt", "--format", "binary64", "--signature", "long /* three-way */(double, double)"),
            "got      0x00",
        ),
    ],
)
def test_a_reproducer_calls_the_function_as_the_run_did(cli, symbol, options, shown):
    compile_named("libfoo.so")
    finding = cli("run", f"./libfoo.so:{symbol}", *FEW, *options).findings[0]
    text = cli("bug-report", "floatfuzz-report.yaml", finding["id"]).out
    Path("reproduce.c").write_text(text.partition("```c\n")[2].partition("```")[0])
    done = subprocess.run(re.search(r"run `(cc .*?)`", text)[1], shell=True, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (1, "")
    assert shown in done.stdout


@pytest.mark.slow
@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="the C library is not glibc")
def test_the_systems_libraries_are_called_in_their_own_signatures(cli, plan):
    assert len(plan("libm.so.6").targets) >= 150
    few = ("--cases", 500, "--jobs", 1)
    assert (
        cli(
            "run", "libm.so.6", "--op", "total-order,modf-integral,convert", "--format", "binary64", *few
        ).code
        == 0
    )
    assert cli("run", "libgcc_s.so.1", "--op", "lt,eq,ge", *few).code == 0
    if ctypes.util.find_library("mvec"):
        assert cli("run", "libmvec.so.1", "--op", "exp", "--format", "binary32", *few).code == 0
