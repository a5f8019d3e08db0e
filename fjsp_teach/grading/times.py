"""Dates and times as people and LMSs write them. One that can be read in two ways is refused."""

import re
from datetime import datetime, timedelta, timezone

from fjsp_teach.errors import InputError
from fjsp_teach.grading.names import plain

_MONTHS = (  # in English, German, French and Spanish, without accents
    "january januar janvier enero",
    "february februar fevrier febrero",
    "march marz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august aout agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember decembre diciembre",
)
_CLOCK = re.compile(
    r"(?:(?<=\d)t|[ ,]+)(?P<hour>\d{1,2})[:_h]?(?P<minute>\d\d)(?::\d\d(?:\.\d+)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<zone>z|utc|[+-]\d\d:?\d\d)?$"
)
_HOUR = re.compile(r"\b(?<![:_])(\d{1,2}) ?([ap]m)$")


def read_time(text: str, what: str, *, whole_day: bool = False) -> datetime:
    """To the minute, as LMSs show times. With `whole_day`, a bare date means its last minute."""
    words = _HOUR.sub(r"\1:00 \2", " ".join(plain(text).split()))
    clock = _CLOCK.search(words)
    if clock and not re.search(r"\d{4}|/", words[: clock.start()]):
        clock = None  # it is the year
    try:
        year, month, day = _date(words[: clock.start()] if clock else words)
        if clock:
            return datetime(
                year, month, day, _hour(clock), int(clock["minute"]), 0, 0, _zone(clock)
            )
        if whole_day and not re.search("[a-z]$", words):  # such as "noon"
            return datetime(year, month, day, 23, 59)
        raise ValueError("it has no time of day in figures")
    except ValueError as error:
        raise InputError(
            f"{what} {text!r:.80} is not a clear time: {error}. Write it like 2026-03-31 23:59."
        ) from None


def time_or_none(text: str | None) -> datetime | None:
    try:
        return read_time(text or "", "It")
    except InputError:
        return None


def written(time: datetime) -> str:
    return time.isoformat(" ", "minutes")


def _date(words: str) -> tuple[int, int, int]:
    numbers = re.findall(r"\d+", words)
    named = [month for word in re.findall("[a-z]{3,}", words) if (month := _month(word))]
    years = [number for number in numbers if len(number) == 4]
    others = [int(number) for number in numbers if len(number) < 3]
    if len(years) != 1 or len(others) != len(numbers) - 1 or len(others) != (1 if named else 2):
        raise ValueError("it needs a day, a month and a year of four digits, and no zone's name")
    if named:
        return int(years[0]), named[-1], others[0]  # "mar." may also be a Tuesday
    first, second = others
    if numbers[0] == years[0] or second > 12:
        return int(years[0]), first, second
    if first > 12 or first == second:
        return int(years[0]), second, first
    raise ValueError(f"the month may be {first} or {second}")


def _month(word: str) -> int:
    fitting = [
        number
        for number, names in enumerate(_MONTHS, 1)
        if any(name.startswith(word) for name in names.split())
    ]
    return fitting[0] if len(fitting) == 1 else 0


def _hour(clock: re.Match[str]) -> int:
    hour = int(clock["hour"])
    if not clock["half"]:
        return hour
    if not 1 <= hour <= 12:
        raise ValueError("an hour with AM or PM is from 1 to 12")
    return hour % 12 + (12 if clock["half"] == "p" else 0)


def _zone(clock: re.Match[str]) -> timezone | None:
    zone = clock["zone"]
    if not zone:
        return None
    if zone in ("z", "utc"):
        return timezone(timedelta(0))
    offset = timedelta(hours=int(zone[1:3]), minutes=int(zone[-2:]))
    return timezone(-offset if zone[0] == "-" else offset)
