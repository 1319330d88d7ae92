"""Numbers as they are said on the air: times, call signs and highways in pairs, addresses digit by digit."""

import re
from collections.abc import Callable, Collection

from num2words import num2words

from toneout.radio.speech import vocabulary
from toneout.words import DIGITS, PHONETIC, digit_by_digit

Rule = tuple[re.Pattern[str], Callable[[re.Match[str]], str]]
_FRACTIONS = {"1/2": "a half", "1/3": "a third", "2/3": "two thirds", "1/4": "a quarter", "3/4": "three quarters"}
_ON_THE_HOUR = "o'clock"
_MEASURE = "|".join(vocabulary.MEASURES)


def quantity(digits: str, form: str = "cardinal") -> str:
    if len(digits) > 9 or (len(digits) > 1 and digits[0] == "0" and form == "cardinal"):
        return digit_by_digit(digits)
    return str(num2words(int(digits), to=form)).replace(",", "").replace(" and ", " ")


def paired(digits: str) -> str:
    """7181 is seventy-one eighty-one, 101 is one oh one, and 800 is eight hundred."""
    if len(digits) not in (3, 4) or digits[0] == "0":
        return quantity(digits) if len(digits) < 3 else digit_by_digit(digits)
    return quantity(digits) if digits.endswith("000") else f"{quantity(digits[:-2])} {_last_pair(digits[-2:])}"


def _last_pair(pair: str) -> str:
    return "hundred" if pair == "00" else f"oh {DIGITS[int(pair)]}" if pair[0] == "0" else quantity(pair)


def label(characters: str) -> str:
    """An apartment, a gate or a plate: 4B is four Bravo, and 1203 is one two zero three."""
    parts = re.findall(r"\d+|[A-Za-z]", characters)
    return " ".join(PHONETIC[part.upper()] if part.isalpha() else _bare(part) for part in parts)


def _bare(digits: str) -> str:
    return quantity(digits) if len(digits) < 3 else digit_by_digit(digits)


def _time(found: re.Match[str]) -> str:
    hour, minute, half = found["hour"], found["minute"] or "00", found.groupdict().get("half")
    if not half:
        return f"{quantity(hour)} {_ON_THE_HOUR if (len(hour), minute) == (1, '00') else _last_pair(minute)}"
    return f"{quantity(str(int(hour)))} {'' if minute == '00' else _last_pair(minute)} {half.upper()}M"


def _fraction(found: re.Match[str]) -> str:
    words = _FRACTIONS[found["part"]]
    return f"{found['whole']} and {words}" if found["whole"] else words.replace("a ", "one ", 1)


def _decimal(found: re.Match[str]) -> str:
    return f"{quantity(found[1]) if found[1] else ''} point {digit_by_digit(found[2])}"


def _mixed(found: re.Match[str]) -> str:
    """Letters and digits run together. A plate is spelled phonetically; E5 and CO2 are said as they are written."""
    parts = re.findall(r"\d+|[A-Za-z]+", found[0])
    if len(parts) > 2 and found[0].isupper() and len(found[0]) > 4:
        return digit_by_digit(found[0])
    say = paired if parts[0].isalpha() else _bare
    return " ".join(say(part) if part.isdigit() else vocabulary.letters(part, if_short=True) for part in parts)


def _rule(pattern: str, say: Callable[[re.Match[str]], str]) -> Rule:
    return re.compile(pattern, re.IGNORECASE), say


_HOUR, _MINUTE = r"(?P<hour>[01]?\d|2[0-4])", r"(?P<minute>[0-5]\d)"
_FIRST = (
    _rule(r"(?<![\w-])-(?=\d+ degrees)", lambda _: "minus "),
    _rule(r"\$(\d[\d,]*\d|\d)", lambda m: f"{m[1]} dollars"),
    _rule(r"(?<![\d,])\d{1,3}(?:,\d{3})+\b", lambda m: quantity(m[0].replace(",", ""))),
    _rule(
        r"\b(?:(\d{3})[-., ]+)?(\d{3})[-.](\d{4})\b(?! (?:" + _MEASURE + r")\b)",
        lambda m: ", ".join(digit_by_digit(group) for group in m.groups() if group),
    ),
    _rule(r"\b9-?1-?1\b", lambda _: "nine one one"),
    _rule(rf"\b{_HOUR}(?::{_MINUTE})? ?(?P<half>[ap])\.?m\b(?:\.(?= [a-z]))?", _time),
    _rule(rf"\b{_HOUR}:{_MINUTE}\b", _time),
    _rule(rf"\b(?P<hour>[01]\d|2[0-4]){_MINUTE}(?= hours\b)", _time),
    _rule(r"\b(?:(?P<whole>\d+)[ -])?(?P<part>1/[234]|2/3|3/4)\b(?!/)", _fraction),
    _rule(
        r"\b(\d{2,3})/(\d{2,3}|p)\b(?!/)",
        lambda m: f"{paired(m[1])} over {paired(m[2]) if m[2].isdigit() else 'P'}" if int(m[1]) > 40 else m[0],
    ),
    _rule(r"\b(\d+)/10\b(?!/)", lambda m: f"{m[1]} out of 10" if int(m[1]) <= 10 else m[0]),
    _rule(r"(?<=\d)/(?=\d)", lambda _: " slash "),
    _rule(r"(?:(?<!\d)(\d+)|(?<![\w.]))\.(\d+)", _decimal),
    _rule(r"(?<!\d)(\d+)(?:st|nd|rd|th)\b", lambda m: quantity(m[1], "ordinal")),
    _rule(
        r"\b(\d+)([A-Z]) (" + "|".join(PHONETIC.values()) + r")\b",
        lambda m: f"{_bare(m[1])} {vocabulary.letters(m[2])}, {m[3]}",
    ),
    _rule(
        rf"\b({'|'.join(vocabulary.LABELS)}) #? ?(\d+-?[a-z]?|[a-z]-?\d+|(?-i:[A-Z]))\b(?!'| (?:{_MEASURE})\b)",
        lambda m: f"{m[1]} {label(m[2])}",
    ),
    _rule(r"# ?(\d+-?[a-z]?|[a-z]-?\d*)\b", lambda m: f" number {label(m[1])}"),
    _rule(r"\b(\d+)-(\d+)\b", lambda m: _range(m[1], m[2], m.string[m.end() :])),
    _rule(r"\b(\d)0'?s\b", lambda m: quantity(f"{m[1]}0").replace("ty", "tie") + "s"),
    _rule(r"\b(\d+) ?x ?(?=\d)", lambda m: f"{m[1]} by "),
    _rule(r"\bx ?(?=\d)", lambda _: "times "),
    _rule(rf"\b(\d+)[ -](?=(?:{_MEASURE})\b)", lambda m: (paired if _in_hundreds(m[1]) else quantity)(m[1]) + " "),
)
_LAST = (_rule(r"\b(?=[a-z]*\d)(?=\d*[a-z])[a-z\d]+", _mixed), _rule(r"\d+", lambda m: f" {_bare(m[0])} "))


def _in_hundreds(digits: str) -> bool:
    return len(digits) == 4 and digits.endswith("00")


def _range(low: str, high: str, rest: str) -> str:
    """`2-3 patients` is a range. `10-4` and the house number `37-12` are not."""
    if re.match(rf" (?:{_MEASURE})\b", rest, re.IGNORECASE):
        return f"{quantity(low)} to {high}"
    return f"{low} {high}" if low == "10" else f"{low} dash {high}"


def expand(text: str, call_words: Collection[str] = ()) -> str:
    """Leaves no digit. A number after one of `call_words` is a call sign."""
    leads = "|".join(sorted({*call_words, *vocabulary.CALL_WORDS, *vocabulary.ROADS}))
    call_signs = _rule(
        rf"\b({leads})[ -]#?(\d+)([a-z])?\b(?![./:-]\d)( (?=\d))?",
        lambda m: f"{m[1]} {paired(m[2])}" + (f" {vocabulary.letters(m[3])}" if m[3] else "") + (", " if m[4] else ""),
    )
    for pattern, say in (call_signs, *_FIRST, *_LAST):
        text = pattern.sub(say, text)
    return " ".join(text.split())
