"""Where a night's report goes. It never takes the place of another night's."""

import re
from pathlib import Path

from floatfuzz.campaign.model import Night
from floatfuzz.campaign.queue import stamp
from floatfuzz.campaign.settings import Campaign
from floatfuzz.core.errors import FloatfuzzError
from floatfuzz.report.model import read_report

_FILE_NAME = re.compile(r"night-([0-9]{4,18})\.yaml")


def report_path(campaign: Campaign, night: Night) -> Path:
    return Path(campaign.reports, night.campaign, f"night-{night.number:04}.yaml")


def free_number(campaign: Campaign, night: Night) -> int:
    """The night's own number, or the one after the last report if the folder has reports from that number on.

    That happens when the state file was lost, emptied or replaced by an older copy.
    """
    path = report_path(campaign, night)
    matches = [_FILE_NAME.fullmatch(file.name) for file in path.parent.glob("night-*.yaml")]
    last = max((int(match[1]) for match in matches if match), default=0)
    if last < night.number or (last == night.number and _is_report_of(night, path)):
        return night.number
    return last + 1


def _is_report_of(night: Night, path: Path) -> bool:
    """Whether the night wrote this report itself, and died before it could record that."""
    if not night.started:
        return False
    try:
        run = read_report(path).run
    except FloatfuzzError:
        return False
    return (run.start, run.seed) == (stamp(night.started), night.seed)
