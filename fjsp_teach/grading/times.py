"""Dates and times as people and LMSs write them. One that can be read in two ways is refused."""

import re
from datetime import datetime
from functools import cache

from fjsp_teach.errors import InputError

_LANGUAGES = ["en", "de", "es", "fr", "it", "nl", "pt", "ja", "ko", "zh"]
#: A file's name cannot hold a colon, so Brightspace writes 905 or 9_05 after the date.
_NO_COLON = re.compile(r"(\d{4}.*[ ,])(\d{1,2})_?(\d\d)(?= ?([ap]\.?m\.?)?$)", re.IGNORECASE)
#: dateparser also guesses what is meant by "midnight", by 13:00 PM and by a zone such as IST.
_CLEAR_CLOCK = re.compile(
    r"([ ,](0?[1-9]|1[0-2])(:\d\d)* ?[ap]\.?m\.?|\d[:h]\d\d(\.\d+)?) ?(z|utc|[+-]\d\d:?\d\d)?$",
    re.IGNORECASE,
)


def read_time(text: str, what: str, *, whole_day: bool = False) -> datetime:
    """To the minute, as LMSs show times. With `whole_day`, a bare date means its last minute."""
    words = _NO_COLON.sub(r"\1\2:\3", " ".join(text.split())[:200])
    readings = _readings(words) if re.search(r"20\d\d", words) else []
    if not readings:
        fault = "it needs a day, a month and a year of four digits"
    elif len(readings) > 1:
        fault = "the month may be " + " or ".join(str(time.month) for time, _ in readings)
    else:
        time, precision = readings[0]
        if precision == "time" and _CLEAR_CLOCK.search(words):
            return time.replace(second=0, microsecond=0)
        if precision == "day" and whole_day and not time.tzinfo:
            return time.replace(hour=23, minute=59)
        fault = "it has no time of day in figures, or it names a zone"
    raise InputError(
        f"{what} {text!r:.80} is not a clear time: {fault}. Write it like 2026-03-31 23:59."
    )


def time_or_none(text: str | None) -> datetime | None:
    try:
        return read_time(text or "", "It")
    except InputError:
        return None


def written(time: datetime) -> str:
    return time.isoformat(" ", "minutes")


@cache
def _readings(words: str) -> list[tuple[datetime, str]]:
    """Each time that the words may mean, and whether they give its "time" or only its "day"."""
    from dateparser.date import DateDataParser

    settings = {
        "PARSERS": ["absolute-time"],  # not "tomorrow"
        "STRICT_PARSING": True,  # not "March"
        "STRICT_DATE_ORDER": "all",
        "SKIP_TOKENS": ["t", "thur", "thurs", "weds"],  # it knows the other short weekdays
        "RETURN_TIME_AS_PERIOD": True,
    }
    found = set()
    for order in ["YMD"] if re.match(r"\D*\d{4}", words) else ["DMY", "MDY"]:
        parser = DateDataParser(_LANGUAGES, settings=settings | {"DATE_ORDER": order})
        reading = parser.get_date_data(words)
        if reading.date_obj:
            found.add((reading.date_obj, reading.period))
    return sorted(found)
