"""JUnit, GitHub's summary and annotations, and `diff`."""

import contextlib
import io
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
import yaml
from markdown_it import MarkdownIt

from floatfuzz.report.model import read_report
from floatfuzz.workflows.ci import github
from floatfuzz.workflows.ci.markdown import fenced, plain
from support import FLUSHES, SATURATES, faulty_adder

RUN = ("run", "adapter.py", "--cases", 5000, "--jobs", 1, "--seed", 1)
HOSTILE = "\x1b[2J\x00\n::error::x ##[error]y ``` <script>]]> | [a](http://b) @c %0A"
RAISES = f"""
target.name = "::warning::my|lib<b>"
@target.implements("neg", format="binary32")
def neg(a):
    raise RuntimeError({HOSTILE!r})
"""


def test_junit_counts_agree_with_the_run(cli, adapter, tmp_path):
    adapter(
        faulty_adder(FLUSHES) + '@target.implements("abs", format="f32")\ndef f(a):\n    return a & 2**31 - 1'
    )
    assert cli(*RUN, "--update-baseline", "--reason", "by design").code == 0
    adapter(faulty_adder(FLUSHES, SATURATES))
    assert cli(*RUN, "--baseline", "floatfuzz-baseline.yaml", "--junit", "j.xml").code == 3
    root = ElementTree.parse(tmp_path / "j.xml").getroot()
    assert [root.get(name) for name in ("tests", "failures", "errors", "skipped")] == ["3", "1", "1", "1"]
    assert "saturates" in root.find(".//testcase[@name='add binary32 nearest-even']/failure").text
    assert "vanished" in root.find(".//testcase[@name='abs binary32 nearest-even']/error").text
    assert root.find(".//skipped").get("message") == "by design"

    adapter("import absent_library")
    assert cli(*RUN, "--junit", "j.xml").code == 3
    error = ElementTree.parse(tmp_path / "j.xml").find(".//error")
    assert "absent_library" in error.get("message")
    assert error.text == error.get("message")  # GitLab shows the text


def test_a_targets_text_stays_text_everywhere(cli, adapter, tmp_path, monkeypatch):
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(summary := tmp_path / "summary.md"))
    summary.write_text("an earlier step\n")
    adapter(RAISES)
    done = cli(*RUN, "--junit", "j.xml", "--corpus", "c")
    (command,) = [line for line in done.out.splitlines() if line.lstrip().startswith("::")]
    assert command.startswith(
        "::error file=adapter.py,title=crash%3A %3A%3Awarning%3A%3Amy|lib<b> neg binary32::"
    )
    assert "%250A" in command
    assert "\x1b" not in done.out
    assert "##[" not in done.out
    assert HOSTILE in done.findings[0]["actual"]["error"]
    assert HOSTILE in yaml.safe_load((tmp_path / "c/neg-binary32.yaml").read_text())["entries"][0]["why"]
    assert "<script>]]>" in ElementTree.parse(tmp_path / "j.xml").find(".//failure").text
    for text in (summary.read_text(), cli("bug-report", "floatfuzz-report.yaml").out):
        page = MarkdownIt("commonmark").enable("table").render(text)
        assert "&lt;script&gt;" in page
        assert not any(tag in page for tag in ("<script", "<b>", "<a "))
    assert summary.read_text().startswith("an earlier step\n## floatfuzz: 1 finding")


def test_markdown_shows_text_as_it_is():
    text = "*a* _b_ `c` [d](e) <f> &amp; \\ | ~g~ ![h] # @i"
    shown = ElementTree.fromstring(MarkdownIt("commonmark").render(plain(text)))
    assert (len(shown), "".join(shown.itertext())) == (0, text)
    (token,) = MarkdownIt().parse(fenced("```\n````\nx"))
    assert token.content == "```\n````\nx\n"


def test_diff_tells_new_from_gone_from_untested(cli, adapter):
    bodies = {
        "old": faulty_adder(FLUSHES),
        "new": faulty_adder(SATURATES),
        "other": RAISES.replace("raise", "return a ^ 2**31 #"),
    }
    for name, body in bodies.items():
        adapter(body)
        cli(*RUN, "--report", f"{name}.yaml")
    expected = {
        "old": (0, "0 new, 1 unchanged, 0 gone, 0 not"),
        "new": (1, "1 new, 0 unchanged, 1 gone, 0 not"),
        "other": (3, "0 new, 0 unchanged, 0 gone, 1 not"),
    }
    for name, (code, words) in expected.items():
        done = cli("diff", "old.yaml", f"{name}.yaml")
        assert (done.code, words in done.out) == (code, True), done.out


@pytest.mark.slow
def test_githubs_limits_are_kept_with_wide_numbers_and_long_messages(cli, adapter, tmp_path, monkeypatch):
    adapter('@target.implements("neg", format="ieee-e15m4200", exclude="nan")\ndef neg(a):\n    return a | 1')
    assert cli("run", "adapter.py", "--cases", 20, "--jobs", 1, "--seed", 1).code == 1
    report = read_report(path := tmp_path / "floatfuzz-report.yaml")
    wide = report.findings[0].model_copy(update={"group": None})  # so that each copy is shown
    wordy = wide.model_copy(update={"note": "\N{PILE OF POO} " * 9000})
    known = wide.model_copy(update={"known": "@" * 9000, "target": "@" * 9000})
    report.findings = [wide, wordy] * 40 + [known] * 300
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(summary := tmp_path / "summary.md"))
    summary.write_text("an earlier command of the step\n" * 5000)
    with contextlib.redirect_stdout(printed := io.StringIO()):
        github.publish(report, path)
    messages = [unquote(line.split("::", 2)[2]) for line in printed.getvalue().splitlines()]
    assert len(messages) == 10
    for message in messages:
        assert len(message.encode("utf-16-le")) // 2 <= 4096  # the runner counts as C# does
        assert all(word in message for word in ("expected", "actual", wide.replay))
    assert summary.stat().st_size <= 1 << 20
    assert summary.read_text().count(wide.replay) == 50
    assert summary.read_text().endswith("The report has the rest.\n\n")
