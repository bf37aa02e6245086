"""Cron schedules: reading one, and finding its next moment in a time zone with daylight saving."""

from datetime import UTC, datetime, timedelta, tzinfo

from cronsim import CronSim, CronSimError

_SHORTHANDS = {
    "@hourly": "0 * * * *",
    "@daily": "0 0 * * *",
    "@midnight": "0 0 * * *",
    "@weekly": "0 0 * * 0",
    "@monthly": "0 0 1 * *",
}
_FIELDS = 5  # cronsim would also take six, with the seconds first


def read_schedule(text: str) -> str:
    """The schedule as five fields. Raises ValueError if it is none."""
    schedule = _SHORTHANDS.get(text.strip().lower(), " ".join(text.split()))
    try:
        if len(schedule.split()) != _FIELDS:
            raise CronSimError("it needs five fields: minute, hour, day, month and weekday")
        next(CronSim(schedule, datetime.now(UTC)))
    except (CronSimError, StopIteration) as error:
        raise ValueError(
            f"{schedule!r} is not a cron schedule ({str(error).lower() or 'it never comes'});"
            ' "30 2 * * *" is half past two each night'
        ) from None
    return schedule


def next_moment(schedule: str, zone: tzinfo, after: datetime) -> datetime | None:
    """The schedule's first moment that is later than `after`, in UTC.

    A schedule for every hour follows elapsed time. Any other follows the clock, and each time comes once.
    """
    local = after.astimezone(zone)
    if schedule.split()[1] == "*":
        moments = (time.astimezone(UTC) for time in CronSim(schedule, local))
    else:
        moments = (_first_reached(time, zone) for time in CronSim(schedule, local.replace(tzinfo=None)))
    # In the second pass of a repeated hour, the next time on the clock has already been reached once.
    return next((moment for moment in moments if moment > after), None)


def _first_reached(time: datetime, zone: tzinfo) -> datetime:
    """When the zone's clocks first show this time, or jump over it."""
    while True:
        moment = time.replace(tzinfo=zone, fold=0).astimezone(UTC)
        if moment.astimezone(zone).replace(tzinfo=None) == time:
            return moment
        time += timedelta(minutes=1)
