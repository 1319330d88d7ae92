"""The times in another CAD's export, however it writes them."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta, timezone, tzinfo

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DATE = r"(?P<date>(?:\d{1,4}|[a-z]{3,9})[-/. ](?:\d{1,2}|[a-z]{3,9})[-/., ] ?\d{1,4}|\d{8}|\d\d[a-z]{3}\d{4})"
_CLOCK = r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))? ?(?:(?P<half>[ap])\.?m\.?)?"
_OFFSET = r"(?: ?(?P<utc>z|utc|gmt)| ?(?P<sign>[-+])(?P<hours>\d\d):?(?P<minutes>\d\d)?)?"
_STAMP = re.compile(rf"(?:{_DATE}(?:,? |[t:]| at ))?{_CLOCK}{_OFFSET}", re.ASCII)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_US_ZONE = re.compile(r" (e|c|m|p|ak|h)([sd])t$")
_HOURS_BEHIND = {"e": 5, "c": 6, "m": 7, "p": 8, "ak": 9, "h": 10}
_PACKED = re.compile(r"^(\d{8})[t ]?(\d\d)(\d\d)(\d\d)(?=$|[-+z])", re.ASCII)
_DAY = re.compile(_DATE, re.ASCII)
_NUMERIC_DAY = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.]\d\d", re.ASCII)
_NUMBER = re.compile(r"\d{5,13}(\.\d+)?", re.ASCII)
_FIRST_YEAR, _LAST_YEAR = 1980, 2200  # exports write 1900 or 1970 for a time that was never set


def days_come_first(cells: Iterable[str]) -> bool:
    """Months come first, as in the US, unless the file has dates that can only be read the other way and no others."""
    pairs = {(int(found[1]), int(found[2])) for cell in cells if (found := _NUMERIC_DAY.match(cell))}
    return any(first > 12 for first, _ in pairs) and not any(second > 12 for _, second in pairs)


def _plain(text: str) -> str:
    """Without a weekday, with an offset for a zone's letters, and with `20250131140509` taken apart."""
    text = _PACKED.sub(r"\1 \2:\3:\4", _WEEKDAY.sub("", text.lower()))
    return _US_ZONE.sub(lambda zone: f"-{_HOURS_BEHIND[zone[1]] - (zone[2] == 'd'):02}", text)


class LogTimes:
    def __init__(self, zone: tzinfo, *, day_first: bool = False) -> None:
        self._zone, self._day_first = zone, day_first
        self._days: dict[str, datetime] = {}

    def read(self, text: str, day: str = "", after: float | None = None) -> float:
        """Seconds since 1970; ValueError if it is no time.

        `day` is the row's date, for a clock time without one. `after` is the time before it in the row, which settles a
        clock that has passed midnight, and the hour that comes twice in the fall.
        """
        moment, dated = self._moment(_plain(text), _plain(day))
        if not _FIRST_YEAR <= moment.year <= _LAST_YEAR:
            raise ValueError(text)
        if after is None or moment.timestamp() >= after:
            return moment.timestamp()
        if not dated and after - moment.timestamp() > 12 * 3600:
            return (moment + timedelta(days=1)).timestamp()
        repeated = moment.replace(fold=1).timestamp()
        return repeated if after <= repeated < after + 3000 else moment.timestamp()

    def _moment(self, text: str, day: str) -> tuple[datetime, bool]:
        found = _STAMP.fullmatch(text)
        if found is None:
            return self._without_clock(text), True
        named = _DAY.match(found["date"] or day)
        hour, second = int(found["hour"]), float((found["second"] or "0").replace(",", "."))
        if named is None or (found["half"] and hour > 12):
            raise ValueError(text)
        moment = self._day(named[0]).replace(
            hour=hour % 12 + 12 * (found["half"] == "p") if found["half"] else hour,
            minute=int(found["minute"]),
            second=int(second),
            microsecond=int(second % 1 * 1e6),
        )
        if found["utc"] or found["sign"]:
            offset = timedelta(hours=int(found["hours"] or 0), minutes=int(found["minutes"] or 0))
            moment = moment.replace(tzinfo=timezone(-offset if found["sign"] == "-" else offset))
        return moment, bool(found["date"])

    def _without_clock(self, text: str) -> datetime:
        """A spreadsheet's day number, or seconds or milliseconds since 1970."""
        if not _NUMBER.fullmatch(text):
            raise ValueError(text)
        number = float(text)
        if number < 100_000:
            return datetime(1899, 12, 30, tzinfo=self._zone) + timedelta(seconds=round(number * 86_400))
        return datetime.fromtimestamp(number / 1000 if number > 1e11 else number, self._zone)

    def _day(self, text: str) -> datetime:
        if text not in self._days:
            self._days[text] = datetime(*self._year_month_day(text), tzinfo=self._zone)
        return self._days[text]

    def _year_month_day(self, text: str) -> tuple[int, int, int]:
        parts = [text[:4], text[4:6], text[6:]] if text.isdigit() else re.findall(r"\d+|[a-z]+", text)
        if len(parts[0]) == 4 and parts[0].isdigit():
            year, month, day = parts
        elif parts[1].isalpha() or (self._day_first and parts[0].isdigit()):
            day, month, year = parts
        else:
            month, day, year = parts
        full_year = int(year) if len(year) > 2 else int(year) + (2000 if int(year) < 70 else 1900)
        return full_year, _MONTHS.index(month[:3]) + 1 if month.isalpha() else int(month), int(day)
