"""The JSON API, health and metrics, over nights made of the real reports in `reports/`."""

import json

import jsonschema
import pytest
import yaml
from prometheus_client.parser import text_string_to_metric_families

from floatfuzz.report.model import Datum, read_report
from serving import SIGNED, SWEEP, store_night
from support import ROOT

TIMED = {
    "targets": ["adapter.py"],
    "time": "1m",
    "schedule": "30 2 * * *",
    "webhook": "http://127.0.0.1/secret",
}
COUNTED = {"targets": ["adapter.py"], "cases": 1000}
NUMPY = yaml.safe_load((ROOT / "reports" / "numpy.yaml").read_text())


@pytest.fixture
def client(client_for, tmp_path):
    """`timed` has had two nights, and the second found one finding more."""
    made = client_for(timed=TIMED, counted=COUNTED)
    made.headers.update(SIGNED)
    for first in (1, 0):
        report = read_report(ROOT / "reports" / "numpy.yaml")
        report.findings = report.findings[first:]
        store_night(tmp_path, "timed", report)
    return made


def test_a_campaign_shows_its_plan_and_state_but_no_path_or_webhook(client):
    timed, counted = client.get("/api/campaigns").json()
    assert (timed["budget_seconds"], timed["nights"], counted["latest"]) == (60, 2, None)
    assert timed["next_due"].endswith("T02:30:00Z")
    assert timed["findings"] == {"new": 1, "known": len(NUMPY["findings"]) - 1, "mended": 0, "returned": 0}
    for path in ("/api/campaigns", "/", "/campaigns/timed", "/metrics"):
        assert not [word for word in ("secret", "adapter.py") if word in client.get(path).text]


def test_a_night_is_queued_once_and_can_be_cancelled(client):
    assert client.post("/api/campaigns/timed/cancel").status_code == 409
    night = client.post("/api/campaigns/timed/start", json={"seconds": 60}).json()
    assert (night["number"], night["state"], night["trigger"]) == (3, "queued", "api")
    again = client.post("/api/campaigns/timed/start")
    assert (again.status_code, again.json()["detail"]) == (409, "night 3 of timed is queued")
    assert client.post("/api/campaigns/timed/cancel").json()["state"] == "cancelled"
    nights = client.get("/api/campaigns/timed/nights", params={"limit": 2}).json()
    assert [(each["number"], each["state"]) for each in nights] == [(3, "cancelled"), (2, "finished")]


def test_a_request_names_no_code_and_raises_no_budget(client):
    refusals = [
        ("timed", '{"targets": ["other.py"]}', "the body may not have 'targets'"),
        ("timed", '{"command": "true"}', "the body may not have 'command'"),
        ("timed", '{"seconds": 60.5}', "seconds: a night of timed may have at most 60"),
        ("timed", '{"seconds": 0}', "seconds: input should be greater than 0"),
        ("timed", '{"seconds": NaN}', "seconds: input should be a finite number"),
        ("timed", '{"seconds": true}', "seconds: input should be a valid number"),
        ("timed", '{"cases": 5}', "cases: the budget of timed is not in cases"),
        ("counted", '{"cases": 1001}', "cases: a night of counted may have at most 1,000"),
        ("counted", '{"seconds": 3601}', "seconds: a night of counted may have at most 3600"),
        ("counted", '{"seconds": 1, "cases": 1}', "give one budget"),
        ("counted", "[]", "the body must be a JSON object"),
        ("counted", "{", "the body must be a JSON object"),
        ("adapter.py", "{}", "the config has no campaign 'adapter.py'"),
    ]
    for name, body, message in refusals:
        json_type = {"Content-Type": "application/json"}
        refusal = client.post(f"/api/campaigns/{name}/start", content=body, headers=json_type)
        assert refusal.status_code == (404 if name == "adapter.py" else 422), body
        assert message in refusal.json()["detail"]
    assert [each["nights"] for each in client.get("/api/campaigns").json()] == [2, 0]


def test_the_queue_has_a_limit(client_for):
    client = client_for(**{f"c{number}": SWEEP for number in range(17)})

    def post(name, action):
        return client.post(f"/api/campaigns/{name}/{action}", headers=SIGNED).status_code

    assert [post(f"c{number}", "start") for number in range(17)] == [202] * 16 + [429]
    assert client.get("/api/campaigns/c16").json()["nights"] == 0
    assert [post("c3", "cancel"), post("c16", "start")] == [202, 202]


def test_findings_are_filtered_and_paged(client):
    def ids(**query):
        return [each["id"] for each in client.get("/api/findings", params=query).json()["findings"]]

    first, *others = NUMPY["findings"]
    assert sorted(ids()) == sorted(each["id"] for each in NUMPY["findings"])
    assert ids(status="new", target="") == [first["id"]]
    assert set(ids(night=1)) == {each["id"] for each in others}
    assert set(ids(op="parse")) == {each["id"] for each in NUMPY["findings"] if each["op"] == "parse"}
    assert ids(limit=2, offset=1) == ids()[1:3]
    assert ids(campaign="counted") == ids(op="' OR 1 --") == ids(offset=10**30) == []
    for query in ({"limit": 501}, {"offset": -1}, {"status": "old"}, {"stauts": "new"}):
        refusal = client.get("/api/findings", params=query)
        assert (refusal.status_code, next(iter(query)) in refusal.json()["detail"]) == (422, True)


def test_reports_are_downloaded_as_written_or_as_html(client, tmp_path):
    night = "/api/campaigns/timed/nights/2"
    assert client.get(f"{night}/report.yaml").content == (tmp_path / "timed-2.yaml").read_bytes()
    page = client.get(f"{night}/report.html")
    assert page.headers["content-disposition"] == 'attachment; filename="timed-night-2.html"'
    assert all(f'id="finding-{each["id"]}"' in page.text for each in NUMPY["findings"])
    (tmp_path / "timed-2.yaml").unlink()
    assert client.get(f"{night}/report.yaml").json() == {"detail": "night 2 of timed has lost its report"}
    for path in ("/api/campaigns/timed/nights/3/report.yaml", f"/api/findings/{10**30}", "/findings/0"):
        assert client.get(path).status_code == 404


def test_every_answer_fits_the_openapi_document(client):
    document, checked = client.get("/openapi.json").json(), 0
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            if path.endswith("/bug-report"):  # it starts a process, so the browser's test has it
                continue
            body = {"triage": "acknowledged"} if path.endswith("/triage") else None
            answer = client.request(method, path.format(name="timed", number=1), json=body)
            assert answer.is_success, path
            assert ("security" in operation) == (method == "post")
            if (
                content := operation["responses"][str(answer.status_code)]
                .get("content", {})
                .get("application/json")
            ):
                jsonschema.validate(answer.json(), content["schema"] | {"components": document["components"]})
                checked += 1
    assert checked >= 10


def test_a_decision_shows_in_the_lists_the_counts_and_the_metrics(client):
    total = len(NUMPY["findings"])
    choice = {"triage": "wont-fix", "note": "\U0001f41b" * 2000, "link": "https://example.org/7"}
    headers = {"Content-Type": "application/json"}
    answer = client.post("/api/findings/2/triage", content=json.dumps(choice), headers=headers).json()
    assert answer.items() >= (choice | {"number": 2, "status": "known"}).items()
    assert client.get("/api/findings?triage=wont-fix").json()["findings"] == [answer]
    assert client.get("/api/findings?triage=open").json()["total"] == total - 1
    counts = client.get("/api/campaigns/timed").json()["triage"]
    assert counts == {"open": total - 1, "acknowledged": 0, "wont-fix": 1}
    assert 'floatfuzz_triaged_findings{campaign="timed",triage="wont-fix"} 1.0' in client.get("/metrics").text
    exported = [
        client.get("/api/campaigns/timed/baseline.yaml", params={"all": all}) for all in (False, True)
    ]
    assert [len(yaml.safe_load(each.text)["findings"]) for each in exported] == [1, total]


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"link": "javascript:alert(1)"}, "link: it must be an http"),
        ({"link": "//example.org"}, "link: it must be an http"),
        ({"link": "https://example.org/a b"}, "no space"),
        ({"note": "x" * 2001}, "at most 2,000 characters"),
        ({"note": 7}, "note:"),
        ({"triage": "mended"}, "triage:"),
        ({"status": "known"}, "may not have 'status'"),
    ],
)
def test_a_bad_decision_is_refused(client_for, change, complaint):
    refusal = client_for().post(
        "/api/findings/1/triage", json={"triage": "acknowledged"} | change, headers=SIGNED
    )
    assert (refusal.status_code, complaint in refusal.json()["detail"]) == (422, True)


def test_text_that_utf8_cannot_hold_is_still_served(client, tmp_path):
    report = read_report(ROOT / "reports" / "numpy.yaml")
    report.findings[0].actual, report.findings[0].diagnosis = Datum(error="bad \udc80"), "bad \udc80"
    store_night(tmp_path, "counted", report)
    (found,) = client.get(
        "/api/findings", params={"campaign": "counted", "id": report.findings[0].id}
    ).json()["findings"]
    assert json.loads(client.get(f"/api/findings/{found['number']}").content)["record"]["actual"][
        "error"
    ].startswith("bad ")
    assert r"bad \udc80" in client.get(f"/findings/{found['number']}").text


def test_metrics_say_what_the_store_holds(client):
    client.post("/api/campaigns/counted/start")
    families = text_string_to_metric_families(client.get("/metrics").text)
    values = {(s.name, *s.labels.values()): s.value for family in families for s in family.samples}
    assert values["floatfuzz_healthy",] == 1
    assert values["floatfuzz_findings", "timed", "new"] == 1
    assert values["floatfuzz_cases_total", "timed"] == 2 * sum(check["cases"] for check in NUMPY["checks"])
    assert values["floatfuzz_nights", "timed", "finished"] == 2
    assert values["floatfuzz_nights", "counted", "queued"] == 1
    assert values["floatfuzz_last_finished_timestamp_seconds", "counted"] == 0
    finished = values["floatfuzz_last_finished_timestamp_seconds", "timed"]
    assert 0 < values["floatfuzz_next_due_timestamp_seconds", "timed"] - finished < 2 * 86400


def test_health_fails_when_the_state_cannot_be_read(client, tmp_path):
    assert client.get("/health").json() == {"status": "ok", "problems": []}
    (tmp_path / "floatfuzz.db").write_text("not a database, but long enough to be taken for one" * 20)
    for path in ("/health", "/api/campaigns"):
        answer = client.get(path)
        assert (answer.status_code, "is damaged" in answer.text) == (503, True)
