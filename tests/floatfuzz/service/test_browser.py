"""The dashboard and the single file in headless Chromium, against a real server."""

import contextlib
import functools
import http.server
import os
import re
import shutil
import threading

import pytest
from playwright.sync_api import expect, sync_playwright

from floatfuzz.report.model import Datum, read_report
from serving import SWEEP, TOKEN, Server, accuracy_of, configure, store_night, until
from support import ROOT

# Without these, Chromium calls home as it starts.
QUIET = "gpu quic background-networking component-update sync"
MARKUP = '"><img src=x onerror=alert(1)></script><b id="injected">\u202e'
PATIENCE_MS = 120_000


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not on PATH")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        flags = ["--no-first-run", *(f"--disable-{name}" for name in QUIET.split())]
        yield playwright.chromium.launch(executable_path=path, args=flags)


@contextlib.contextmanager
def watched(browser, *origins):
    """A page that may load from these origins only, and may raise no error and break no policy."""
    with browser.new_context() as context:
        page, urls, errors = context.new_page(), [], []
        page.set_default_timeout(PATIENCE_MS)
        page.on("request", lambda request: urls.append(request.url))
        page.on("pageerror", errors.append)
        page.on("console", lambda message: "Security Policy" in message.text and errors.append(message.text))
        yield page
    assert urls
    assert [url for url in urls if not url.startswith(origins)] == []
    assert errors == []


def give_token(page, token):
    page.get_by_label("Token").fill(token)
    page.get_by_role("button", name="Continue").click()


def colour(locator):
    return locator.evaluate("element => getComputedStyle(element).backgroundColor")


def test_a_night_is_started_watched_and_cancelled_and_its_finding_read(browser, tmp_path):
    configure(tmp_path, nightly=SWEEP)
    (tmp_path / "gate").touch()
    with Server(tmp_path) as server, watched(browser, server.url) as page:
        for path, text in [
            ("/findings", "No night has recorded a finding."),
            ("/campaigns/nightly/matrix", "The first night loads the targets."),
            ("/docs", "/api/campaigns/{name}/start"),
            ("/campaigns/nightly", "No night has ended yet."),
        ]:
            page.goto(server.url + path)
            expect(page.locator("main")).to_contain_text(text)

        page.get_by_role("button", name="Start").click()
        give_token(page, "not-the-token")
        expect(page.locator("dialog")).to_contain_text("That is not the token.")
        assert not server.latest("nightly")
        give_token(page, TOKEN)
        expect(page.locator(".night .badge")).to_have_text("running")
        expect(page.locator(".night")).to_contain_text(re.compile(r"cases in .*, [1-9]\d* wrong"))
        assert 0 < page.locator("progress").evaluate("bar => bar.position") < 1
        page.get_by_role("button", name="Cancel").click()
        until(lambda: server.latest("nightly")["cancel_asked"])
        (tmp_path / "gate").unlink()
        expect(page.locator(".night .badge")).to_have_text("cancelled")
        expect(page.locator("#history rect.new")).to_have_count(1)

        with page.expect_download() as download:
            page.get_by_role("link", name="YAML").click()
        finding = read_report(download.value.path()).findings[0]
        page.get_by_role("link", name="mylib").click()
        page.locator(".matrix td.failing a").click()
        page.get_by_role("link", name=finding.id).click()
        for name, bits in (("expected", finding.expected.bits), ("actual", finding.actual.bits)):
            expect(page.locator(f"[data-label={name}] .bits")).to_have_text(f"{int(bits, 16):016b}")
            expect(page.locator(f"[data-label={name}] mark")).to_have_text([str(int(bits, 16) & 1)])
        expect(page.locator(".replay")).to_have_text(finding.replay)

        page.goto(server.url)
        server.process.terminate()
        expect(page.locator("#offline")).to_contain_text("The server does not answer")


def test_a_finding_is_triaged_outlasts_a_restart_and_gives_its_bug_report(browser, tmp_path):
    configure(tmp_path, nightly={"targets": ["adapter.py"], "cases": 3000, "seed": 1, "jobs": 1})
    link, note = 'https://example.org/?a=1&b="><i>', f"Seen.\n{MARKUP[:-1]}"
    with Server(tmp_path) as server, watched(browser, server.url, "blob:") as page:
        server.http.post("/api/campaigns/nightly/start")
        page.goto(server.url)
        page.get_by_role("link", name="1 to triage").click()
        page.locator("td a").click()
        expect(page.locator("h1")).to_contain_text("new open")

        page.get_by_label("Note").fill(note)
        page.get_by_label("Link").fill("javascript:alert(1)")
        page.get_by_role("button", name="Acknowledge").click()
        assert server.get("/api/findings/1")["triage"] == "open"
        give_token(page, TOKEN)
        expect(page.locator("#triage .alert")).to_contain_text("it must be an http")
        page.get_by_label("Link").fill(link)
        page.get_by_role("button", name="Acknowledge").click()
        expect(page.locator("h1")).to_contain_text("new acknowledged")
        expect(page.get_by_label("Note")).to_be_empty()
        page.get_by_role("button", name="Won't fix").click()
        expect(page.locator("h1")).to_contain_text("won't fix")

        page.get_by_role("button", name="Write the bug report").click()
        expect(page.locator("#bug-report pre")).to_contain_text("## To reproduce")
        with page.expect_download() as download:
            page.get_by_role("link", name="Download").click()
        assert download.value.path().read_text().startswith("# mylib neg binary16")
        (tmp_path / "adapter.py").write_text("raise OSError('it is gone')")
        page.get_by_role("button", name="Write the bug report").click()
        expect(page.locator("#bug-report .alert")).to_contain_text("it is gone")

    with Server(tmp_path) as server, watched(browser, server.url) as page:
        page.goto(server.url)
        expect(page.get_by_role("link", name="0 to triage")).to_be_visible()
        page.goto(f"{server.url}/findings/1")
        assert page.locator(".decision .badge").all_inner_texts() == ["won't fix", "acknowledged"]
        assert note in page.locator(".decision").last.inner_text()
        assert page.locator(".decision a").get_attribute("href") == link
        assert page.locator("#injected, img, .decision i").count() == 0
        page.get_by_role("button", name="Reopen").click()
        give_token(page, TOKEN)
        expect(page.locator("h1")).to_contain_text("new open")


# What reaches beyond the window, but for a matrix, which scrolls; and the labels of a picture that overlap.
MISPLACED = """() => {
  const box = (element) => element.getBoundingClientRect();
  const all = [...document.querySelectorAll("main :not(.matrix, .matrix *)")];
  const shown = all.filter((one) => box(one).width);
  const beyond = shown.filter((one) => box(one).right > document.body.clientWidth || box(one).left < 0);
  const overlap = (a, b) => a.left < b.right && b.left < a.right && Math.abs(a.top - b.top) < a.height - 2;
  const labels = shown.filter((one) => one.tagName === "text" && one.textContent.length > 1);
  const colliding = labels.filter((a) => labels.some((b) => a !== b && overlap(box(a), box(b))));
  return [...beyond, ...colliding].map((one) => one.outerHTML.slice(0, 100));
}"""


def test_at_any_width_nothing_is_cut_off_and_no_labels_collide(browser, tmp_path):
    configure(tmp_path, nightly=SWEEP)
    report = read_report(ROOT / "reports" / "numpy.yaml")
    del report.checks[4:]
    report.checks[0].accuracy = accuracy_of([0.5]).model_copy(
        update={"points": [(f"{sign}0x1p{power}", 0.5) for sign in "+-" for power in range(-1070, 1024, 61)]}
    )
    for _ in range(20):
        store_night(tmp_path, "nightly", report)
    with Server(tmp_path) as server, watched(browser, server.url, tmp_path.as_uri()) as page:
        (file := tmp_path / "report.html").write_text(
            server.http.get("/api/campaigns/nightly/nights/1/report.html").text
        )
        (rounded,) = server.get("/api/findings", id="39b094a3")["findings"]
        paths = ("", "campaigns/nightly", "campaigns/nightly/matrix", "findings", "docs")
        for url in (
            *(f"{server.url}/{path}" for path in (*paths, f"findings/{rounded['number']}")),
            file.as_uri(),
        ):
            page.goto(url)
            for width in (320, 390, 560, 1000, 1280):
                page.set_viewport_size({"width": width, "height": 800})
                assert page.evaluate(MISPLACED) == [], (url, width)


def test_a_private_server_signs_in_shows_markup_as_text_and_refuses_other_sites(browser, tmp_path):
    configure(tmp_path, nightly=SWEEP)
    report = read_report(ROOT / "reports" / "numpy.yaml")
    for named in (*report.checks, *report.findings):
        named.target = MARKUP
    report.run.targets[0].name = report.run.targets[0].version = report.run.error = MARKUP
    report.checks[0].given_up = MARKUP
    crash, rounded = report.findings[0], next(each for each in report.findings if each.id == "39b094a3")
    crash.actual, crash.operands[0], crash.replay = Datum(error=MARKUP), Datum(text=MARKUP), MARKUP
    crash.diagnosis, crash.others = f"it said {MARKUP}", {MARKUP: Datum(text=MARKUP)}
    store_night(tmp_path, "nightly", report)

    with (
        Server(tmp_path, "--allow-host", "fuzz.test") as server,
        other_site(tmp_path, f'<a href="{server.url}/findings">link</a>') as other,
        watched(browser, server.url, other, tmp_path.as_uri()) as page,
    ):
        page.goto(f"{server.url}/campaigns/nightly")
        expect(page.locator("h1")).to_have_text("Sign in")
        give_token(page, TOKEN)

        def assert_shown_as_text():
            expect(page.locator("main")).to_contain_text(MARKUP[:-1] + r"\u202e")
            assert page.locator("#injected, img").count() == 0

        assert_shown_as_text()
        page.locator("#targets a").first.click()
        expect(page.locator(".matrix td.failing")).to_have_count(len(report.findings))
        assert_shown_as_text()
        page.get_by_role("link", name="Findings").click()
        page.get_by_label("op", exact=True).fill(crash.op)
        page.get_by_role("button", name="Filter").click()
        expect(page.locator("h1")).to_have_text("1 finding")
        assert_shown_as_text()
        page.get_by_role("link", name=crash.id).click()
        expect(page.locator(".replay")).to_be_visible()
        assert_shown_as_text()

        (file := tmp_path / "report.html").write_text(
            server.http.get("/api/campaigns/nightly/nights/1/report.html").text
        )
        page.goto(file.as_uri())
        assert_shown_as_text()
        drawn = page.locator(f"#finding-{rounded.id}")
        parts = [
            drawn.locator(f"[data-label=actual] {each}")
            for each in (".sign", ".exponent", ".fraction", "mark")
        ]
        assert len({colour(part) for part in parts}) == 4
        low, exact, high = (
            (box := drawn.locator(each).bounding_box())["x"] + box["width"] / 2
            for each in ("circle.actual", "path.exact", "circle.expected")
        )
        assert (exact - low) / (high - low) == pytest.approx(0.5, abs=0.01)

        page.goto(other)
        page.get_by_role("link").click()
        expect(page.locator("main")).to_contain_text("came from another site's page")
        page.get_by_role("link", name="Open this page from here").click()
        expect(page.locator("h1")).to_have_text(f"{len(report.findings)} findings")


@contextlib.contextmanager
def other_site(folder, page):
    (root := folder / "other").mkdir()
    (root / "index.html").write_text(page)
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=root)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
