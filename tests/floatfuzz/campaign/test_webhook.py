from pathlib import Path

import pytest

from floatfuzz.campaign import webhook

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
