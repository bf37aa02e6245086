import json
import time
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime
from pathlib import Path

import pytest

from floatfuzz.campaign import queue, webhook
from floatfuzz.campaign.chat_formats import body_for
from floatfuzz.campaign.store_read import open_store
from floatfuzz.core.errors import FloatfuzzError

FAULT = {"neg": (97, 5)}


@pytest.fixture
def receiver(project, webhook_receiver):
    project.configure(cases=2000, op="neg", webhook=webhook_receiver.address)
    project.library(faults=FAULT)
    return webhook_receiver


def test_it_hears_of_new_and_returned_findings_only(project, receiver):
    for faults in (FAULT, FAULT, {}, FAULT):
        project.library(faults=faults)
        project.run()
    (finding,) = project.findings()
    assert [
        (message["night"], [(each["id"], each["status"]) for each in message["findings"]])
        for message in receiver.messages
    ] == [(1, [(finding.id, "new")]), (4, [(finding.id, "returned")])]


def test_a_message_that_fails_waits_for_the_next_night_and_arrives_once(project, receiver, capsys):
    receiver.answers = [503, 429, 500, 502]
    project.run()
    said = capsys.readouterr()
    assert "it answered 500. The next night tries again" in said.err
    project.run()
    project.run()
    assert len(receiver.messages) == 5
    assert len({message["delivery"] for message in receiver.messages}) == 1
    written = [
        file.read_bytes() for file in Path().rglob("*") if file.is_file() and file.name != "floatfuzz.yaml"
    ]
    assert not any(b"s3cret" in each for each in (*written, said.out.encode(), said.err.encode()))


@pytest.mark.parametrize(("answer", "attempts"), [(500, 9), (404, 1), (302, 1)])
def test_retries_are_bounded(project, receiver, capsys, answer, attempts):
    receiver.answers = [answer] * 100
    project.run()
    with project.store() as store:
        address = project.runner.settings.campaigns["nightly"].webhook
        warnings = [each for _ in range(9) for each in webhook.deliver(store, "nightly", address)]
        assert webhook.undelivered(store, "nightly") == [(1, f"it answered {answer}")]
    assert len(receiver.messages) == attempts
    assert "That was the last attempt" in [capsys.readouterr().err, *warnings][-1]


@pytest.mark.parametrize(
    ("adapter", "state", "cause"),
    [
        ("raise OSError('no such library')", "failed", "no such library"),
        (
            "from floatfuzz import Skip, Target\ntarget = Target('mylib')\n"
            "@target.implements('neg', format='binary16')\ndef neg(a): raise Skip",
            "finished",
            "got no case",
        ),
    ],
    ids=["does-not-load", "skips-every-case"],
)
def test_it_hears_of_a_night_that_tested_nothing(project, receiver, adapter, state, cause):
    Path("adapter.py").write_text(adapter)
    with pytest.raises(FloatfuzzError, match=cause):
        project.run()
    (message,) = receiver.messages
    assert (message["state"], message["new"], message["findings"]) == (state, 0, [])
    assert cause in message["error"]


@pytest.fixture
def store(tmp_path):
    """It has a message on a failed night, whose error holds each service's markup."""
    with open_store(tmp_path / "db") as opened:
        queue.queue_night(opened, "nightly", "api")
        queue.fail_night(opened, "nightly", "")
        webhook.enqueue(opened, "nightly", "<!channel> <users/all> @everyone [a](b) & " + "*" * 3000)
        yield opened


def slack_text(body):
    assert "<" not in body["text"]
    return body["text"]


def discord_text(body):
    assert (len(body["content"]) <= 2000, body["allowed_mentions"]) == (True, {"parse": []})
    assert r"\[a](b)" in body["content"]
    return body["content"]


def google_chat_text(body):
    assert (list(body), "<users/all>" in body["text"]) == (["text"], False)
    return body["text"]


def teams_text(body):
    (attachment,) = body["attachments"]
    assert (body["type"], attachment["contentType"]) == ("message", "application/vnd.microsoft.card.adaptive")
    assert attachment["content"]["type"] == "AdaptiveCard"
    return "\n".join(run["text"] for block in attachment["content"]["body"] for run in block["inlines"])


@pytest.mark.parametrize(
    ("form", "address", "text_of"),
    [
        ("slack", "https://hooks.slack.com/services/T0/B0/x", slack_text),
        ("slack", "https://discord.com/api/webhooks/1/x/slack", slack_text),
        ("discord", "https://discord.com/api/webhooks/1/x?thread_id=2", discord_text),
        ("google-chat", "https://chat.googleapis.com/v1/spaces/A/messages?key=k", google_chat_text),
        ("teams", "https://org.webhook.office.com/webhookb2/x", teams_text),
        ("teams", "https://prod-1.westus.logic.azure.com:443/workflows/x", teams_text),
    ],
)
def test_each_chat_service_gets_its_own_form(store, webhook_receiver, form, address, text_of):
    """Only the receiver on loopback is posted to. The other addresses are just read."""
    assert list(webhook.deliver(store, "nightly", webhook_receiver.address, form)) == []
    (posted,) = webhook_receiver.messages
    assert text_of(posted).startswith("floatfuzz: night 1 of nightly failed.\n")
    message = json.loads(store.rows("SELECT message FROM deliveries")[0][0])
    assert body_for(message, address, None).items() >= posted.items()
    assert body_for(message, address, "json") == body_for(message, "https://example.org/x", None) == message


def test_a_chat_message_lists_the_findings(project, receiver):
    project.configure(cases=2000, op="neg", webhook=receiver.address, **{"webhook-format": "google-chat"})
    (finding,) = project.run()["findings"]
    assert f"\n{finding['id']} new, {finding['kind']}: mylib neg binary16" in receiver.messages[0]["text"]


def send_retry_after(receiver, value):
    class Limiting(receiver.RequestHandlerClass):
        def end_headers(self):
            self.send_header("Retry-After", value)
            super().end_headers()

    receiver.RequestHandlerClass, receiver.answers = Limiting, [429]


def test_a_short_retry_after_is_waited_for(store, webhook_receiver):
    send_retry_after(webhook_receiver, "0.3")
    began = time.monotonic()
    assert list(webhook.deliver(store, "nightly", webhook_receiver.address)) == []
    assert (len(webhook_receiver.messages), time.monotonic() - began >= 0.3) == (2, True)


@pytest.mark.parametrize("as_date", [False, True])
def test_after_a_long_retry_after_nothing_is_sent_until_it_is_due(
    store, webhook_receiver, monkeypatch, as_date
):
    due = datetime.now(UTC) + timedelta(hours=1)
    send_retry_after(webhook_receiver, format_datetime(due, usegmt=True) if as_date else "3600")
    (warning,) = webhook.deliver(store, "nightly", webhook_receiver.address)
    assert "it answered 429. It asked to wait 3," in warning
    for minutes, is_due in ((-5, False), (5, True)):
        now = due + timedelta(minutes=minutes)
        monkeypatch.setattr(webhook, "stamp", lambda moment=now: queue.stamp(moment))
        assert webhook.campaigns_due(store) == ["nightly"] * is_due
        assert list(webhook.deliver(store, "nightly", webhook_receiver.address)) == []
        assert len(webhook_receiver.messages) == 1 + is_due
    assert webhook.campaigns_due(store) == webhook.undelivered(store, "nightly") == []
