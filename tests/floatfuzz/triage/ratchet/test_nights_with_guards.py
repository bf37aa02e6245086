"""A campaign follows the baseline's rule from night to night."""

from pathlib import Path

import yaml

CAMPAIGN = {"targets": "./lib.so:add", "op": "add", "format": "binary32", "cases": 100_000, "seed": 1}


def night(cli, number):
    done = cli("campaign", "run", "--jobs", 1)
    return done.code, yaml.safe_load(Path(f"floatfuzz-nights/nightly/night-{number:04}.yaml").read_text())


def test_a_finding_that_returns_or_spreads_is_news_once(cli, build, webhook_receiver):
    Path("floatfuzz.yaml").write_text(
        yaml.safe_dump({"campaigns": {"nightly": {**CAMPAIGN, "webhook": webhook_receiver.address}}})
    )
    build("LEADING_ZEROS", "SATURATES")
    code, first = night(cli, 1)
    (saturates,) = (each for each in first["findings"] if "saturates" in each["diagnosis"])
    (zeros,) = (each for each in first["findings"] if each is not saturates)

    build("LEADING_ZEROS")
    code, report = night(cli, 2)
    assert (code, [each["id"] for each in report["campaign"]["mended"]]) == (0, [saturates["id"]])

    build("LEADING_ZEROS", "SATURATES", "SHIFT_WRAPS")
    code, report = night(cli, 3)
    by_id = {each["id"]: each for each in report["findings"]}
    assert (code, by_id[saturates["id"]]["status"]) == (1, "returned")
    # Beside so wide a bug its symptom no longer stands apart, so it has another id. It keeps its own case.
    assert [each["operands"] for each in report["findings"] if each["status"] == "known"] == [
        zeros["operands"]
    ]
    assert any(each["status"] == "new" and "was right" in each["note"] for each in report["findings"])
    assert [(each["night"], each["returned"]) for each in webhook_receiver.messages] == [(1, 0), (3, 1)]

    code, report = night(cli, 4)
    assert (code, report["campaign"]["mended"], len(webhook_receiver.messages)) == (0, [], 2)
    assert zeros["operands"] in [each["operands"] for each in report["findings"]]


def test_what_is_left_after_a_fix_is_known_though_it_groups_otherwise(cli, build):
    Path("floatfuzz.yaml").write_text(yaml.safe_dump({"campaigns": {"nightly": CAMPAIGN}}))
    build("SHIFT_WRAPS", "NO_STICKY_ON_CARRY", "LEADING_ZEROS")
    assert night(cli, 1)[0] == 1
    build("NO_STICKY_ON_CARRY")
    code, report = night(cli, 2)
    assert (code, {each["status"] for each in report["findings"]}) == (0, {"known"})
    build("NO_STICKY_ON_CARRY", "LEADING_ZEROS")
    assert night(cli, 3)[0] == 1
