"""Find TAIP and NMEA messages in the bytes that a modem sends, however they were split or joined on the way."""

import re

from toneout.avl.nmea import parse_nmea
from toneout.avl.report import Report
from toneout.avl.taip import parse_taip

LONGEST = 512  # bytes in one message
# A message ends at TAIP's `<`, at NMEA's checksum, at a line's end, or where the next TAIP message starts.
_END = re.compile(r"<|\$[^$*<>\r\n\0]*\*[0-9A-Fa-f]{2}|[\r\n\0]|(?<=[^\r\n\0])(?=>)")


class Stream:
    def __init__(self) -> None:
        self._waiting = ""

    def feed(self, data: bytes, now: float) -> list[Report]:
        text = self._waiting + data.decode("latin-1")
        messages, start = [], 0
        for end in _END.finditer(text):
            messages.append(text[start : end.end()].strip("\r\n\0 "))
            start = end.end()
        self._waiting = text[start:][-LONGEST:]
        reports = (
            parse_taip(message, now) if message.startswith(">") else parse_nmea(message, now)
            for message in messages
            if 0 < len(message) <= LONGEST
        )
        return [report for report in reports if report is not None]


def parse_datagram(data: bytes, now: float) -> list[Report]:
    return Stream().feed(data + b"\n", now)
