"""How well and how fast locations are found: `python -m bench.locate [--misses]`."""

import csv
import random
import string
import sys
from statistics import median

from bench.common import CLOCK, SHARED, percentile
from toneout.center.model import Point
from toneout.opening import open_world

DATA = SHARED / "data" / "san_francisco"
COUNTY_LINE = 37.708  # the log's only calls outside the city are south of it, most at the airport


def rows(name):
    with (DATA / name).open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def logged_calls():
    calls = {row["Call Number"]: row for row in rows("calls_2017-01.csv")}.values()
    cases = [(row["Address"], Point(*map(float, row["Location"].strip("()").split(",")))) for row in calls]
    return [(text, point) for text, point in cases if point.lat >= COUNTY_LINE]


def address_points():
    located = (row for row in rows("address_points_eas_sample.csv") if row["latitude"])
    return [(row["address"], Point(float(row["latitude"]), float(row["longitude"]))) for row in located]


def mistyped(cases):
    """One letter of each address's longest word dropped, doubled, changed or swapped with the next."""
    chance = random.Random(1)
    for text, point in cases:
        word = max(
            (word for word in text.replace("/", " ").split() if word.isupper() and word.isalpha()), key=len, default=""
        )
        if len(word) >= 4:
            at = chance.randrange(len(word) - 1)
            a, b = word[at : at + 2]
            slip = chance.choice([b, a + a + b, chance.choice(string.ascii_uppercase) + b, b + a])
            yield text.replace(word, word[:at] + slip + word[at + 2 :], 1), point


def measure(atlas, title, cases):
    errors, milliseconds, sure, wrongly_sure = [], [], 0, 0
    for text, truth in cases:
        began = CLOCK()
        match = atlas.locate(text)
        milliseconds.append(1000 * (CLOCK() - began))
        error = match.candidates[0].point.meters_to(truth) if match.candidates else float("inf")
        errors.append(error)
        sure += match.sure
        wrongly_sure += match.sure and error > 400
        if "--misses" in sys.argv and title.startswith("distinct") and (error > 150 or not match.sure):
            print(f"{text} | sure={match.sure} | {error:.0f} m | {[c.label for c in match.candidates[:3]]}")
    count = len(cases)
    print(
        f"| {title} | {count} | {sum(error <= 150 for error in errors) / count:.1%} | {sure / count:.1%} "
        f"| {wrongly_sure / count:.2%} | {median(errors):.0f} m "
        f"| {median(milliseconds):.2f} ms | {percentile(milliseconds, 99):.1f} ms |"
    )


def main():
    if not DATA.is_dir():
        sys.exit("This benchmark needs the public data in ../shared.")
    atlas = open_world(SHARED / "centers" / "san_francisco").atlas
    calls = logged_calls()
    distinct = list(dict(calls).items())
    print(
        "| set | look-ups | within 150 m | sure | sure and over 400 m off | median error | median | 99th percentile |"
    )
    print("|---" * 8 + "|")
    measure(atlas, "calls in the city", calls)
    measure(atlas, "distinct addresses of those calls", distinct)
    measure(atlas, "the same with one letter mistyped", list(mistyped(distinct)))
    measure(atlas, "address points, from ranges alone", address_points())


if __name__ == "__main__":
    main()
