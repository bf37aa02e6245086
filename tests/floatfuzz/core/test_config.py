"""`floatfuzz.yaml`, as people write and save it."""

import pytest

from floatfuzz.core import storage
from floatfuzz.core.config import RunOptions, load_config
from floatfuzz.core.errors import UsageError
from floatoracle import Context, evaluate

CONFIG = """\
version: 1
run:
  targets: [adapter.py]
  op: neg, abs
  cases: 1e3
  profile: chip
formats:
  Tiny: {exponent-bits: 3, fraction-bits: 2, bias: 5, nan: none}
  money: {bits: 32, decimal-places: 2, overflow: saturate}
  fifty: {digits: 50}
profiles:
  chip: {base: x86, flush-results: yes}
"""


def loaded(tmp_path, text, encoding="utf-8"):
    (path := tmp_path / "floatfuzz.yaml").write_bytes(text.encode(encoding))
    return load_config(path)


def test_own_formats_and_profiles(tmp_path):
    config = loaded(tmp_path, CONFIG)
    tiny, money = config.format("TINY"), config.format("money")
    # Its largest is 1.75 × 2^(7 − 5), and with neither infinity nor NaN it saturates.
    assert (
        evaluate(
            "print-places", [evaluate("parse", ["99"], Context(tiny, tiny)).result, 1], Context(tiny, tiny)
        ).result
        == "7.0"
    )
    assert evaluate("parse", ["1e9"], Context(money, money)).result == 2**31 - 1
    assert config.format("fifty").precision == 168
    assert (config.profile("chip").flush_results, config.profile("chip").tininess) == (True, "after")
    assert (config.run.op, config.run.cases, config.run.targets) == (
        ["neg", "abs"],
        1000,
        [str(tmp_path / "adapter.py")],
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_it_reads_the_same_however_it_is_saved(tmp_path, encoding):
    assert loaded(tmp_path, CONFIG.replace("\n", "\r\n"), encoding) == loaded(tmp_path, CONFIG)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("run:\n  op: add\n  rouding: up\n", "line 3: unknown key run.rouding; did you mean rounding"),
        ("cases: 5\n", "line 1: unknown key cases; it belongs at another level"),
        ("run:\n  seed: 1\n  seed: 2\n", "line 3: seed is given twice, first on line 2"),
        ("run:\n\tseed: 1\n", "line 2: .*not tabs"),
        ("run:\n  jobs: many\n", "line 2: run.jobs: .*integer.*'many'"),
        ("version: 2\nnovel: true\n", "format version 2"),
        ("- add\n", "key: value"),
        ("formats:\n  binary32: {bits: 32}\n", "built-in format's name"),
        ("formats:\n  odd: {exponent-bits: 5}\n", "odd: a float needs exactly one of"),
        ("formats:\n  odd: {bits: 8, bias: 3}\n", "bias does not apply to fixed point"),
        ("formats:\n  vast: {precision: 99999999999}\n", "precision must be 1 to 16384"),
        ("profiles:\n  mine: {base: arm}\n", "unknown base"),
        ("run: " + "[" * 50 + "]" * 50, "nested more than"),
        ("run: " + "[" * 10_000, "line 1: .*nest"),
        (
            "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60)),
            "aliases expand",
        ),
    ],
    ids=range(15),
)
def test_a_mistake_is_named_with_its_place(tmp_path, text, message):
    with pytest.raises(UsageError, match=message):
        loaded(tmp_path, text)


def test_a_legacy_code_page_is_refused_with_its_line(tmp_path):
    with pytest.raises(UsageError, match=r"line 2: .*save it as UTF-8"):
        loaded(tmp_path, "version: 1\n# café\n", "cp1252")


def test_the_command_line_wins_and_brings_its_own_budget():
    options = RunOptions(op=["add"], format=["f16"], cases=5).overridden(
        op=["mul,div"], time="1m30s", format=None
    )
    assert (options.op, options.format, options.time, options.cases) == (["mul", "div"], ["f16"], 90, None)


def test_a_bare_run_does_what_the_config_says_and_its_report_replays_without_it(floatfuzz, adapter, tmp_path):
    adapter('target.implements("neg", format="tiny")(lambda a: a | 32)')
    (tmp_path / "floatfuzz.yaml").write_text(CONFIG)
    run = floatfuzz("run", "--jobs", 1)
    assert [(each["format"], each["cases"], each["mismatches"]) for each in run.report["checks"]] == [
        ("Tiny", 64, 32)
    ]
    assert "No check matches --op abs" in run.out
    (tmp_path / "floatfuzz.yaml").unlink()
    assert floatfuzz("replay", "floatfuzz-report.yaml").code == 1


def test_a_failed_write_leaves_the_old_file_whole(tmp_path):
    (path := tmp_path / "report.yaml").write_text("old")

    def write_half():
        with storage.replacing(path) as file:
            file.write("half of the new")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_half()
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("report.yaml", "old")]
