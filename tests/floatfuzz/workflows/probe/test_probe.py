"""`floatfuzz probe`, on targets that are built from NumPy's arithmetic to depart in known ways."""

import platform
import sys
import textwrap

import pytest
import yaml

# A product of two binary32 numbers is exact in binary64, so the cast is its only rounding.
MULTIPLIER = """
import numpy as np
LEAST, MOST = np.float32(2.0**-126), np.finfo("float32").max

@target.implements("mul", format="binary32", batch=True)
def mul(a, b):
    a, b = a.view("float32"), b.view("float32")
    {before}
    exact = a.astype("float64") * b.astype("float64")
    r = exact.astype("float32")
    {after}
    return r.view("uint32")
"""
FLUSH_INPUTS = "a, b = (np.where(abs(x) < LEAST, np.copysign(np.float32(0), x), x) for x in (a, b))"
FLUSH = "r = np.where(abs({}) < LEAST, np.copysign(np.float32(0), r), r)"
SATURATE = "r = np.where(np.isinf(r) & np.isfinite(exact), np.copysign(MOST, r), r)"
TRUNCATE = "r = np.where(abs(r) > abs(exact), np.nextafter(r, np.float32(0)), r)"
ONE_NAN = "r = np.where(np.isnan(r), np.uint32(0x7FC00000).view('float32'), r)"


@pytest.fixture
def multiplier(adapter):
    return lambda before="", after="": adapter(MULTIPLIER.format(before=before, after=after))


def probed(floatfuzz, *arguments):
    """Pastes the output into the config."""
    done = floatfuzz("probe", *arguments)
    assert done.code == 0, done.err
    (done.folder / "floatfuzz.yaml").write_text(done.out)
    ((name, settings),) = yaml.safe_load(done.out)["profiles"].items()
    return name, settings, " ".join(done.out.replace("#", " ").split())


def run(floatfuzz, *arguments):
    return floatfuzz("run", *arguments, "--cases", 30000, "--jobs", 1, "--seed", 5)


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        (
            FLUSH_INPUTS,
            FLUSH.format("exact"),
            {"flush-inputs": True, "flush-results": True, "flush-when": "before", "saturate": False},
        ),
        (
            "",
            f"{FLUSH.format('r')}; {SATURATE}; {ONE_NAN}",
            {"flush-inputs": False, "flush-when": "delivered", "saturate": True, "saturate-infinity": False}
            | {"nan": "default", "default-nan-negative": False},
        ),
    ],
    ids=["flushes", "saturates"],
)
def test_departures_are_found_and_their_profile_makes_a_run_clean(
    floatfuzz, multiplier, before, after, expected
):
    target = multiplier(before, after)
    name, settings, _ = probed(floatfuzz, target)
    assert {key: settings.get(key) for key in expected} == expected
    assert run(floatfuzz, target, "--profile", name).code == 0


def test_truncation_is_found_and_what_it_hides_is_not_guessed(floatfuzz, multiplier):
    target = multiplier(after=TRUNCATE)
    name, settings, text = probed(floatfuzz, target)
    assert "rounding: toward-zero, not as declared" in text
    for unknowable in ("saturate", "tininess", "invalid-integer"):
        assert unknowable not in settings
        assert f"{unknowable}: not shown" in text
    done = run(floatfuzz, target, "--profile", name)
    assert (done.code, done.report["checks"][0]["rounding"]) == (0, "toward-zero")


def test_a_function_gets_its_rounding_as_a_run_option(floatfuzz, tmp_path):
    (tmp_path / "mine.py").write_text("import numpy\nwhole = numpy.floor\n")
    done = floatfuzz("probe", "mine.py:whole", "--op", "round-to-integral", "--format", "binary64")
    assert yaml.safe_load(done.out)["run"] == {"rounding": "down"}


def test_flushing_only_one_sign_fits_no_setting(floatfuzz, multiplier):
    target = multiplier(after="r = np.where((r > 0) & (r < LEAST), np.float32(0), r)")
    _, settings, text = probed(floatfuzz, target)
    assert "flush-results" not in settings
    assert "flush-results: no setting fits" in text
    assert "does not account for" in text


def test_nonsense_is_not_read_as_flushing(floatfuzz, multiplier):
    _, settings, text = probed(floatfuzz, multiplier(after="r = np.zeros_like(r)"))
    assert settings == {"base": "ieee"}
    assert "rounding: no setting fits" in text


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the expected settings are x86's")
def test_native_is_x86(floatfuzz):
    narrowed = ("native", "--op", "mul,fma,convert", "--format", "binary32", "--rounding", "nearest-even")
    name, settings, text = probed(floatfuzz, *narrowed)
    expected = {"tininess": "after", "nan": "first", "default-nan-negative": True, "invalid-integer": "x86"}
    assert {key: settings.get(key) for key in expected} == expected
    assert "matches the built-in profile x86." in text
    assert run(floatfuzz, *narrowed, "--profile", name).code == 0


def test_a_command_is_probed(floatfuzz, tmp_path):
    (tmp_path / "cut.py").write_text(
        "import sys\n"
        "for line in sys.stdin:\n"
        "    a = int(line, 16)\n"
        "    print('7FC0' if a & 0x7FFFFFFF > 0x7F800000 else f'{a >> 16:04X}', flush=True)\n"
    )
    cast = ("--op", "convert", "--format", "binary32", "--to", "bfloat16")
    _, settings, text = probed(floatfuzz, "--command", f"{sys.executable} cut.py", *cast)
    assert settings["nan"] == "default"
    assert text.endswith("run: rounding: toward-zero")


def test_a_target_that_answers_nothing_gets_no_profile(floatfuzz, adapter):
    done = floatfuzz("probe", adapter('@target.implements("neg", format="half")\ndef neg(a): raise Skip'))
    assert (done.code, done.out) == (3, "")
    assert floatfuzz("probe").code == 2


@pytest.mark.slow
def test_wrong_flags_say_nothing_against_a_rounding(cli, adapter):
    source = """
    @target.implements("convert", format="binary16", to="int32", flags=True, exclude=["nan", "infinity"])
    def convert(a):
        import struct
        return round(struct.unpack("<e", struct.pack("<H", a))[0]) & 0xFFFFFFFF, 0x04 * (a & 1)
    """
    text = " ".join(cli("probe", adapter(textwrap.dedent(source))).out.replace("#", " ").split())
    assert "rounding: nearest-even, as declared" in text
    assert "only their flags are wrong" in text
