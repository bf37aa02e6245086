"""What the views draw, held to values worked out by hand or with fractions."""

import random
import subprocess
import sys
from fractions import Fraction

import pytest

from floatfuzz.core.format_value import write_exact
from floatfuzz.report.build import datum
from floatfuzz.report.html import single_file
from floatfuzz.report.html.bit_diff import bit_fields, text_runs
from floatfuzz.report.html.errorplot import error_plots
from floatfuzz.report.html.matrix import matrices_of
from floatfuzz.report.html.numberline import number_line
from floatfuzz.report.html.render import brief, duration
from floatfuzz.report.html.single_file import report_html
from floatfuzz.report.model import Datum, FindingRecord, read_report
from floatoracle import Context, evaluate, find_format
from serving import accuracy_of
from support import ROOT, as_fraction

NUMPY = ROOT / "reports" / "numpy.yaml"


def spelled(runs):
    return "".join(f"[{run.text}]" if run.differs else run.text for run in runs)


@pytest.mark.parametrize(
    ("name", "bits", "other", "expected"),
    [
        ("binary16", 0x47FF, 0x4800, "sign 0, exponent 100[01], fraction [1111111111]"),
        ("bfloat16", 0xBF81, 0x3F80, "sign [1], exponent 01111111, fraction 000000[1]"),
        (
            "x87",
            0x3FFF << 64 | 1 << 63,
            None,
            f"sign 0, exponent 0{'1' * 14}, leading 1, fraction {'0' * 63}",
        ),
        ("float8_e8m0fnu", 0x7F, 0x7E, "exponent 0111111[1]"),
        ("q3.5", 0xA1, None, "sign 1, integer 01, fraction 00001"),
        ("decfixed8.2", 0x7F, None, "sign 0, integer 1111111"),
        ("uint8", 0x80, 0, "integer [1]0000000"),
    ],
)
def test_bits_are_cut_into_fields_and_the_differing_ones_marked(name, bits, other, expected):
    fields = bit_fields(find_format(name), bits, other)
    assert ", ".join(f"{field.name} {spelled(field.runs)}" for field in fields) == expected


def test_text_is_marked_where_it_differs():
    pairs = [("1.25e3", "1.35e3"), ("1.00", "1.0"), ("1.0", "1.00"), ("inf", "inf"), ("nan", "0")]
    assert [spelled(text_runs(*pair)) for pair in pairs] == ["1.[2]5e3", "1.0[0]", "1.0", "inf", "[nan]"]


def line_of(op, operands, name, actual=None):
    fmt = find_format(name)
    outcome, low, high = (
        evaluate(op, operands, Context.of(name, None, r)) for r in ("nearest-even", "down", "up")
    )
    record = FindingRecord(
        **{
            "target": "t",
            "op": op,
            "format": name,
            "rounding": "nearest-even",
            "id": "0",
            "kind": "misrounded",
        },
        count=1,
        operands=[],
        expected=datum(fmt, outcome.result),
        actual=actual or datum(fmt, low.result),
        exact=write_exact(fmt, outcome.exact),
        between=[datum(fmt, low.result), datum(fmt, high.result)],
    )
    return number_line(record, fmt)


@pytest.mark.parametrize("name", ["binary16", "binary64", "q7.9", "decfixed16.2", "int16"])
def test_the_exact_result_is_drawn_where_it_lies(name):
    fmt, rng, drawn = find_format(name), random.Random(1), 0
    for _ in range(100):
        a, b = (rng.getrandbits(fmt.bits) & ~(1 << fmt.bits - 2) | 1 for _ in "ab")
        if (line := line_of("div", [a, b], name)) and "inf" not in f"{line.below.value} {line.above.value}":
            low, high = (as_fraction(fmt, int(each.bits, 16)) for each in (line.below, line.above))
            share = (as_fraction(fmt, a) / as_fraction(fmt, b) - low) / (high - low)
            assert line.exact == pytest.approx(share, abs=1e-3)
            assert dict(line.answers)["actual"] == 0
            assert share == Fraction(1, 2) or dict(line.answers)["expected"] == (share > 0.5)
            drawn += 1
    assert drawn > 60


@pytest.mark.parametrize(
    ("text", "caption"),
    [
        ("2049", "a tie, halfway between its neighbours"),
        ("2049.0078125", "2^-8 of the gap above the midpoint"),
        ("-2049.0078125", "2^-8 of the gap below the midpoint"),
        ("2049." + "0" * 60 + "1", "just above the midpoint"),
        ("-2049." + "0" * 60 + "1", "just below the midpoint"),
        ("2048.5", "25.0% of the way from the lower neighbour to the upper"),
        ("65512", "25.0% of the way from the lower neighbour to the upper"),
        ("-65512", "75.0% of the way from the lower neighbour to the upper"),
        ("65536", "beyond the format's range"),
        ("-1e999999999999", "beyond the format's range"),
        ("1e-999999999999", "just above the lower neighbour"),
        ("-1e-999999999999", "just below the upper neighbour"),
    ],
)
def test_the_caption_says_what_the_drawing_cannot_show(text, caption):
    assert line_of("parse", [text], "binary16").caption == f"The exact result is {caption}."


def test_an_answer_may_be_far_off_the_line_or_not_on_it():
    answers = [Datum(bits="0x6805"), Datum(bits="0x67fe"), Datum(bits="0x7e00"), Datum(error="it crashed")]
    steps = [dict(line_of("parse", ["2049"], "binary16", each).answers)["actual"] for each in answers]
    assert steps == [5, -2, None, None]


def test_a_cell_is_green_only_if_all_its_checks_ran_and_found_nothing():
    report = read_report(NUMPY)
    check, finding = report.checks[0].model_copy(update={"mismatches": 0}), report.findings[0]
    finding = finding.model_copy(update={"target": check.target, "op": check.op, "format": check.format})

    def state(*changes, findings=()):
        report.checks, report.findings = [check.model_copy(update=each) for each in changes], list(findings)
        return matrices_of(report)[0].cells[check.op, check.format].state

    every, some, known = {"exhaustive": True}, {"exhaustive": False}, finding.model_copy(update={"known": ""})
    assert [state(every, every), state(every, some)] == ["proved", "clean"]
    assert [state(some, {"cases": 0, "corpus": None}), state({"mismatches": 1})] == ["untested", "unsorted"]
    assert [state(some, findings=[known]), state(some, findings=[known, finding])] == ["known", "failing"]


@pytest.mark.parametrize("path", sorted((ROOT / "reports").glob("*.yaml")), ids=lambda path: path.stem)
def test_every_real_finding_is_drawn(path):
    page = report_html(report := read_report(path))
    assert page.count('<article class="card"') == page.count('class="replay"') == len(report.findings)
    assert page.count('<figure class="line">') >= any(finding.exact for finding in report.findings)


def test_a_run_that_did_not_test_everything_says_so():
    report = read_report(NUMPY)
    report.findings, report.run.error, report.checks[0].cases = [], "a worker died", 0
    report.checks[0].corpus = None
    assert "The run ended early: a worker died" in (page := report_html(report))
    assert "1 check got no case" in page


def test_a_finding_outlives_its_format_and_its_operation():
    report = read_report(NUMPY)
    report.findings[0].format, report.findings[1].op = "gone", "retired"
    page = report_html(report)
    assert all(finding.expected.bits in page for finding in report.findings)


def test_past_the_limit_findings_are_only_listed_and_the_known_go_last(monkeypatch):
    monkeypatch.setattr(single_file, "MOST_DRAWN", 1)
    report = read_report(NUMPY)
    report.findings[0].known = "reported"
    page = report_html(report)
    assert [f'id="finding-{each.id}"' in page for each in report.findings[:3]] == [False, True, False]
    assert all(f'id="row-{each.id}"' in page for each in report.findings)


def plotted(errors, bound):
    """Each dot's error as a reader gets it from the axis, where it lies on a rule; and those drawn in red."""
    report = read_report(NUMPY)
    report.checks[0].max_ulps, report.checks[0].accuracy = bound, accuracy_of(errors)
    (plot,) = error_plots(report.checks)
    assert report_html(report).count("h0") == len(errors)
    labels = {tick.at: float(tick.label) for tick in plot.errors}
    dots = [[tuple(map(float, dot[1:-2].split())) for dot in each] for each in (plot.within, plot.beyond)]
    assert all(plot.frame.top <= y <= plot.frame.bottom for _, y in dots[0] + dots[1])
    return [labels.get(y) for _, y in sorted(dots[0] + dots[1])], len(dots[1]), labels.get(plot.bound)


def test_errors_are_plotted_in_the_order_of_their_inputs_and_against_the_bound():
    assert plotted([0.5, 0, 1, 2.5], 1) == ([0.5, 0, 1, 2.5], 1, 1)
    assert plotted([0, 1, 100, 1e4], 10) == ([0, 1, 100, 1e4], 2, 10)
    assert plotted([1e150, 0, 1], None) == ([1e150, 0, 1], 0, None)
    assert plotted([0], None) == ([0], 0, None)


def test_an_error_at_a_text_has_no_plot_but_names_the_text():
    report = read_report(NUMPY)
    report.checks[0].accuracy = accuracy_of([0.5]).model_copy(
        update={"points": [], "operands": [Datum(text="1e23")]}
    )
    assert "0.5000 ulp</b>, at <code>1e23</code>" in report_html(report)


def test_counts_and_times_are_short():
    assert [*map(brief, (0, 9999, 10_000, 999_999, 1 << 32))] == ["0", "9,999", "10 k", "1 M", "4.29 G"]
    assert [*map(duration, (0.25, 90, 3600, 30_659))] == ["0.25 s", "1 min 30 s", "1 h", "8 h 30 min"]


def test_run_writes_the_file_without_the_service_extra(tmp_path):
    hidden = "sys.modules.update(dict.fromkeys(['fastapi', 'starlette', 'uvicorn', 'prometheus_client']))"
    code = f"import sys; {hidden}; from floatfuzz.cli.main import main; main()"
    options = "run math:fabs --op neg --format binary16 --cases 500 --jobs 1 --html out/report.html"
    done = subprocess.run([sys.executable, "-c", code, *options.split()], cwd=tmp_path, capture_output=True)
    assert done.returncode == 1, done.stderr
    assert '<span class="sign" title="sign"><mark>' in (tmp_path / "out" / "report.html").read_text()
