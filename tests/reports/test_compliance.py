import pytest
from msgspec.structs import replace

from tests.support.server import world_of
from toneout.core.events import AirChanged
from toneout.records.compliance import checks_of

FIRE = "0 new SF 110 Occidental Rd | 5 dispatch 1 | 30 @E1 responding E1 | 100 onscene E1"
MEDICAL = "0 new CP 490 River Rd | 5 dispatch 1 E3 M1 | 30 responding E3 | 30 @M1 responding M1"
SIZE_UP = "sizeup E1; one story house, nothing showing, investigating"


@pytest.fixture
def verdicts(play):
    def judge(script, rule, words=""):
        entries, now = play(script)
        checks = checks_of(entries, world_of("redcom").center.settings, now)
        return [check.met for check in checks if check.rule == rule and words in check.title]

    return judge


@pytest.mark.parametrize(
    ("script", "rule", "words", "expected"),
    [
        (f"{FIRE} | 160 {SIZE_UP}", "17.1", "in time", [True]),
        (f"{FIRE} | 161 {SIZE_UP}", "17.1", "in time", [False]),
        (f"{FIRE} | 110 @E1 {SIZE_UP} | 400 wait", "17.1", "in time", [False]),
        (f"{FIRE} | 120 wait", "17.1", "in time", []),
        (f"{FIRE} | 120 nature 1 PA | 400 wait", "17.1", "in time", []),
        (f"{FIRE} | 110 {SIZE_UP} | 400 wait", "17.6", "checklist", [False]),
        (f"{MEDICAL} | 100 onscene E3 | 900 wait", "17.1", "", []),
        (f"{MEDICAL} | 40 cancel 1 E3 | 100 clear E3", "13.1.4", "", [True]),
        (f"{MEDICAL} | 40 cancel 1 E3 | 101 clear E3", "13.1.4", "", [False]),
        (f"{MEDICAL} | 40 cancel 1 E3 | 500 wait", "13.1.4", "", [False]),
        (f"{MEDICAL} | 40 cancel 1 M1 | 50 @M1 clear M1", "13.1.5", "", [True]),
        (f"{MEDICAL} | 40 cancel 1 M1 | 50 clear M1", "13.1.5", "", [False]),
        (f"{MEDICAL} | 40 run M1 5521", "11.5", "has its", [True]),
        (f"{MEDICAL} | 40 clear M1 | 400 wait", "11.5", "has its", [False]),
        (f"{MEDICAL} | 40 info 1 safety; dog", "11.2.1.safety", "hears", [True, True]),
        (f"{MEDICAL} | 40 info 1 safety; dog | 50 cancel 1 E3 | 400 wait", "11.2.1.safety", "hears", [True, True]),
        (f"{MEDICAL} | 40 cancel 1 M1 | 200 clear M1", "13.1.5", "", [False]),
        (f"{FIRE} | 110 info 1 access; gate code 12 | 400 wait", "11.1", "released", [False]),
        (f"{FIRE} | 110 info 1 access; gate code 12 | 300 release 1", "11.1", "released", [True]),
        (f"{MEDICAL} | 40 attach E2 1 | 50 attach E2 1 extra", "10.1", "", [True]),
        (f"{MEDICAL} | 40 attach E2 1 | 400 wait", "10.1", "", [False]),
        (MEDICAL, "D-4.once", "", [True]),
        (f"{MEDICAL} | 40 repeat 1", "D-4.once", "", [False]),
        ("0 new CP 7 Nowhere Ln | 5 dispatch 1 E3 | 400 wait", "D-4.address", "verified", [False]),
        ("0 new CP 490 River Rd | 5 dispatch 1 E3 | 400 wait", "D-4.check", "", [False]),
        ("0 new SF 490 River Rd | 5 dispatch 1 E3 | 300 cancel 1 balance", "D-4.check", "", [False]),
        ("0 new SF 490 River Rd | 5 dispatch 1 E3 | 30 cancel 1 balance | 400 wait", "D-4.check", "", []),
        (f"{FIRE} | 300 cancel 1 balance", "D-4.check", "", [True]),
        ("0 new CP 490 River Rd | 5 dispatch 1 E3 | 90 onscene E3", "statuses", "", [False]),
    ],
)
def test_judges(verdicts, script, rule, words, expected):
    assert verdicts(script, rule, words) == expected


def test_a_miss_points_at_its_moment(play):
    entries, now = play(f"{FIRE} | 190 {SIZE_UP}")
    checks = checks_of(entries, world_of("redcom").center.settings, now)
    (miss,) = (check for check in checks if not check.met)
    assert (miss.unit, miss.seconds, miss.at - entries[0].at) == ("E1", 90, 100)
    assert next(entry for entry in entries if entry.seq == miss.seq).event.prompt.kind == "size-up"


def test_a_dispatch_that_failed_and_was_never_read_out_is_a_miss(play):
    entries, now = play(MEDICAL)

    def failed(entry):
        if not isinstance(entry.event, AirChanged):
            return entry
        return replace(
            entry, event=replace(entry.event, transmission=replace(entry.event.transmission, state="failed"))
        )

    checks = checks_of([*map(failed, entries)], world_of("redcom").center.settings, now)
    assert [check.rule for check in checks if not check.met] == ["D-4.format"]


def test_a_call_is_held_to_the_limit_of_its_day(play):
    entries, now = play(f"{FIRE} | 150 {SIZE_UP}")
    settings = world_of("redcom").center.settings
    stricter = replace(settings, timers=replace(settings.timers, size_up=10))
    assert [check.met for check in checks_of(entries, stricter, now) if check.rule == "17.1"] == [True]
