"""Small pieces of radio wording."""

import re
from collections.abc import Iterable

DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
PHONETIC = {
    word[0]: word
    for word in (
        *("Alpha", "Bravo", "Charlie", "Delta", "Echo", "Foxtrot", "Golf", "Hotel", "India", "Juliet", "Kilo", "Lima"),
        *("Mike", "November", "Oscar", "Papa", "Quebec", "Romeo", "Sierra", "Tango", "Uniform", "Victor", "Whiskey"),
        *("X-ray", "Yankee", "Zulu"),
    )
}
_LETTER_AFTER_NUMBER = re.compile(r"(?<=[0-9])-?([A-Za-z])\b")


def digit_by_digit(number: str) -> str:
    """`101B` is "one zero one Bravo"."""
    characters = (c for c in number.upper() if c.isascii() and c.isalnum())
    return " ".join(DIGITS[int(c)] if c.isdigit() else PHONETIC[c] for c in characters)


def channel_words(channel: str) -> str:
    """`Command 1C` is "Command 1 Charlie"."""
    return _LETTER_AFTER_NUMBER.sub(lambda found: " " + PHONETIC[found[1].upper()], channel)


def run_map_words(run_map: str) -> str:
    """`2833A` is "2833A Alpha"."""
    return _LETTER_AFTER_NUMBER.sub(lambda found: f"{found[0]} {PHONETIC[found[1].upper()]}", run_map)


def listed(names: Iterable[str]) -> str:
    """Names as a person lists them: "A", "A and B", "A, B and C"."""
    *others, last = list(names) or [""]
    return f"{', '.join(others)} and {last}" if others else last


def minutes(seconds: float) -> str:
    """`95` is "1:35"."""
    return "{}:{:02}".format(*divmod(round(seconds), 60))
