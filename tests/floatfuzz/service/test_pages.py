"""What the dashboard works out from the store."""

import re

from floatfuzz.campaign.model import Measurement, Night
from floatfuzz.campaign.store_read import open_store
from floatfuzz.report.html.matrix import matrices_of
from floatfuzz.report.model import read_report
from floatfuzz.service.history_chart import history_chart
from floatfuzz.service.queries import target_matrix
from floatfuzz.service.trend_chart import trend_chart
from serving import accuracy_of, store_night
from support import ROOT

NUMPY = ROOT / "reports" / "numpy.yaml"


def test_open_findings_stack_above_the_axis_and_mended_ones_hang_below():
    latest = Night.model_construct(number=2, new=1, known=2, returned=1, mended=2)
    chart = history_chart([latest, Night.model_construct(number=1, new=3)])
    counts = {tick.at: int(tick.label) * (1 if tick.at <= chart.zero else -1) for tick in chart.ticks}
    unit = (chart.zero - min(counts)) / counts[min(counts)]

    def spans(bar):
        edges = {each.status: (each.top + each.height, each.top) for each in bar.blocks}
        return {status: [round((chart.zero - y) / unit) for y in pair] for status, pair in edges.items()}

    earlier, later = sorted(chart.bars, key=lambda bar: bar.middle)
    assert spans(earlier) == {"new": [0, 3]}
    assert spans(later) == {"known": [0, 2], "returned": [2, 3], "new": [3, 4], "mended": [-2, 0]}
    assert min(counts.values()) <= -2


def test_the_stores_matrix_is_the_reports(tmp_path):
    store_night(tmp_path, "nightly", read_report(NUMPY))
    (expected,) = matrices_of(read_report(NUMPY))
    with open_store(tmp_path / "floatfuzz.db") as store:
        assert target_matrix(store, "nightly", "numpy") == expected
    assert {"failing", "clean"} == expected.states


def test_plots_go_worst_first_and_a_finding_has_that_of_its_own_check(client_for, tmp_path):
    client, report = client_for(), read_report(NUMPY)
    for number, check in enumerate(report.checks):
        check.accuracy = accuracy_of([number])
    store_night(tmp_path, "nightly", report)

    def largest(path, **query):
        return [int(each) for each in re.findall(r"at most (\d+)", client.get(path, params=query).text)]

    numbers = range(len(report.checks) - 1, -1, -1)
    assert largest("/campaigns/nightly/matrix") == list(numbers[:24])
    assert largest("/campaigns/nightly/matrix", op="parse") == [
        n for n in numbers if report.checks[n].op == "parse"
    ]
    for found in client.get("/api/findings").json()["findings"]:
        key = tuple(found[name] for name in ("target", "op", "format", "to", "rounding"))
        assert largest(f"/findings/{found['number']}") == [[check.key for check in report.checks].index(key)]


def test_a_sweep_that_started_over_shows_what_the_earlier_one_ended_in(client_for, tmp_path):
    client = client_for()
    store_night(tmp_path, "nightly", read_report(NUMPY))
    with open_store(tmp_path / "floatfuzz.db") as store:
        store.rows("UPDATE checks SET swept = 0.25, earlier_proof = 'Proved: it' WHERE key = 1")
    assert "no longer counts, ended in <q>Proved: it</q>" in client.get("/campaigns/nightly/matrix").text


def test_the_trend_marks_new_versions_and_nights_that_tested_less():
    whole = {"state": "finished", "version": "1", "checks": 2, "cases": 100, "skipped": 0, "largest_error": 1}
    nights = [
        {"failure_rate": 1e-6},
        {"failure_rate": 1e-2, "version": "2"},
        {"failure_rate": 0, "version": "2", "checks": 1},
        {"failure_rate": 0, "version": "1", "skipped": 50},
        {"failure_rate": 0, "state": "cancelled"},
    ]
    measured = [Measurement.model_construct(night=n, **whole | night) for n, night in enumerate(nights, 1)]
    trend = trend_chart(measured[::-1])
    labels = {tick.at: tick.label for tick in trend.rates}
    assert [labels[point.rate] for point in trend.points] == ["0.0001%", "1%", "0", "0", "0"]
    assert [point.is_partial for point in trend.points] == [False, False, True, True, True]
    assert [(release.night, release.version) for release in trend.releases] == [(1, "1"), (2, "2"), (4, "1")]


def test_the_pages_of_a_filter_lead_through_all_its_findings(client_for, tmp_path):
    client, report = client_for(), read_report(ROOT / "reports" / "libc.yaml")
    store_night(tmp_path, "nightly", report)
    seen, following = [], ["/findings?limit=4&kind=misrounded"]
    while following:
        page = client.get(following[0].replace("&amp;", "&")).text
        seen += re.findall(r'href="/findings/\d+">(\w+)', page)
        following = re.findall(r'rel="next" href="(.*?)"', page)
    assert len(seen) > 8
    assert sorted(seen) == sorted(each.id for each in report.findings if each.kind == "misrounded")
