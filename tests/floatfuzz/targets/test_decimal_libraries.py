"""C functions on decimal floats: GCC's arithmetic, Intel's library and libdfp."""

import ctypes.util
import shutil
import subprocess
from pathlib import Path

import pytest

from decimal_support import bits_of
from floatfuzz.core.errors import UsageError
from floatoracle import find_format
from support import ROOT

BUDGET = ["--cases", 2000, "--jobs", 1, "--seed", 1, "--no-corpus"]
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def _decimal_types():
    command, text = ["cc", "-fsyntax-only", "-xc", "-"], "_Decimal64 x = __DECIMAL_BID_FORMAT__;"
    if (
        not shutil.which("cc")
        or subprocess.run(command, input=text, text=True, capture_output=True).returncode
    ):
        pytest.skip("there is no C compiler with decimal types in BID")


@pytest.fixture(scope="module")
def intel(tmp_path_factory):
    library = tmp_path_factory.mktemp("intel") / "libbid.so"
    archive = ["-Wl,--whole-archive", "-l:libbidgcc000.a", "-Wl,--no-whole-archive"]
    command = ["cc", "-shared", "-o", library, *archive, "-lm"]
    if not shutil.which("cc") or subprocess.run(command, capture_output=True).returncode:
        pytest.skip("Intel's decimal library is not installed")
    return library


@pytest.mark.usefixtures("_decimal_types")
@pytest.mark.parametrize("bits", [32, 64, 128])
def test_each_decimal_type_is_passed_as_c_passes_it(reach, build, bits):
    fmt = find_format(f"decimal{bits}")
    product = reach(f"{build('decimals.c')}:product{bits}", op="mul", format=fmt.name)
    assert product([bits_of(fmt, "-1.50")], [bits_of(fmt, "2E+3")]) == [bits_of(fmt, "-3.00E+3")]
    assert product.check.entry.convention == "compiled"


@pytest.mark.usefixtures("_decimal_types")
def test_bits_are_told_from_the_type_though_every_cohort_is_wrong(cli, build):
    done = cli("run", f"{build('decimals.c')}:padded_product", "--op", "mul", "--format", "d64", *BUDGET)
    assert {finding["kind"] for finding in done.findings} == {"wrong-quantum"}


@pytest.mark.usefixtures("_decimal_types")
def test_the_processors_mode_is_not_offered_to_decimals(plan, tmp_path):
    library = tmp_path / "libhidden.so"
    source = Path(__file__).with_name("decimals.c")
    subprocess.run(["cc", "-shared", "-fPIC", "-Wl,--exclude-libs,ALL", source, "-o", library], check=True)
    with pytest.raises(UsageError, match="no fe_dec_setround"):
        plan(f"{library}:product64", op="mul", format="decimal64", fenv=True, rounding="up")


@pytest.mark.usefixtures("_decimal_types")
def test_gccs_sums_and_quotients_give_no_finding_in_any_rounding(cli, build):
    """libgcc also exports Intel's names, for functions with other parameters. Those must be left alone."""
    library = build(ROOT / "benchmarks" / "decimal_gcc.c")
    roundings = ["--fenv", "--no-flags", "--rounding", "all"]
    # GCC 12's multiplication has a bug in rounding down.
    done = cli("run", library, "--op", "add,div", "--format", "decimal64", *roundings, *BUDGET)
    assert (done.code, len(done.report["checks"])) == (0, 2 * 5)


def test_intels_arithmetic_gives_no_finding_with_its_flags(cli, intel):
    done = cli("run", intel, "--op", "add,mul,div", "--format", "decimal64", *BUDGET)
    assert (done.code, [check["flags"] for check in done.report["checks"]]) == (0, [True] * 3 * 5)


@pytest.mark.skipif(not ctypes.util.find_library("dfp"), reason="libdfp is not installed")
def test_a_reproducer_sets_the_decimal_mode(cli):
    done = cli("run", "libdfp.so.1:sqrtd64", "--fenv", "--no-flags", "--rounding", "up", *BUDGET)
    if not done.findings:
        pytest.skip("this release of libdfp rounds sqrt upward")
    report = cli("bug-report", "floatfuzz-report.yaml", done.findings[0]["id"]).out
    source = report.partition("```c\n")[2].partition("```")[0]
    assert '"fe_dec_setround"))) set_mode(2);' in source
    Path("reproduce.c").write_text(source)
    subprocess.run(
        ["cc", "-fno-builtin", "reproduce.c", "-l:libdfp.so.1", "-ldl", "-o", "reproduce"], check=True
    )
    assert subprocess.run(["./reproduce"], capture_output=True).returncode == 1
