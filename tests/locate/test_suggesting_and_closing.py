import pytest

from toneout.errors import RefusedError


@pytest.mark.parametrize(
    ("prefix", "suggestions"),
    [
        ("450 gr", ["450 Grove St", "450 Grove Ave"]),  # the street that has the number comes first
        ("100 block of saint a", ["100 block of St Andrews Dr"]),
        ("schu", ["N Schuyler Ave", "S Schuyler Ave"]),
        ("grove ave & s", ["Grove Ave & N Schuyler Ave", "Grove Ave & St Andrews Dr"]),
        ("cann", ["Apple Cannery"]),
        ("zz", []),
        (" ", []),
    ],
)
def test_completes(locator, prefix, suggestions):
    assert locator.suggest(prefix, 5) == suggestions


@pytest.mark.parametrize(
    ("text", "segments"),
    [
        ("grove st from 1st to 23rd", 3),
        ("grove st between 23rd and schuyler", 2),
        ("200 block of grove st", 1),
        ("350 grove st", 1),
        ("grove st", 4),
        ("grove st & 1st", 3),
        ("40.0018,-76.999", 1),
    ],
)
def test_a_closure_covers(locator, at, text, segments):
    lines = locator.stretch(text).lines
    assert len(lines) == segments
    assert all(at(0, 200).lat in (line[0].lat, line[-1].lat) for line in lines)


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("grove", "more than one"),
        ("main st", "East Barre"),
        ("nowhere ln", "no road"),
        ("41.0,-70.0", "no road"),
        ("", "no road"),
    ],
)
def test_a_closure_is_never_guessed(locator, text, why):
    with pytest.raises(RefusedError, match=why):
        locator.stretch(text)
