"""San Francisco's week: imported, reported on and replayed. `python -m bench.week`"""

import csv
import json
import subprocess
import sys
import tempfile
import time
from datetime import datetime
from functools import cache

from bench.common import SHARED, percentile

LOG = SHARED / "data" / "san_francisco" / "calls_2017-01.csv"
CENTER = SHARED / "centers" / "san_francisco"


def independent():
    """Each interval's 90th percentile and count, from the file, with none of Toneout's code."""

    def seconds(row, start, end):
        first, last = (row[f"{name} DtTm"] for name in (start, end))
        return (read(last) - read(first)).total_seconds() if first and last else -1

    @cache
    def read(text):
        return datetime.strptime(text + " +0000", "%m/%d/%Y %I:%M:%S %p %z")  # no clock change in January

    def firsts(name):
        timed = (sorted((read(row[name]), row["Unit ID"], row) for row in call if row[name]) for call in calls.values())
        return [each[0][2] for each in timed if each]

    with LOG.open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    calls = {}
    for row in rows:
        calls.setdefault(row["Call Number"], []).append(row)
    first_in = firsts("On Scene DtTm")
    intervals = {
        "Call processing": [seconds(row, "Received", "Dispatch") for row in firsts("Dispatch DtTm")],
        "Turnout, all": [seconds(row, "Dispatch", "Response") for row in rows],
        "Travel, all units": [seconds(row, "Response", "On Scene") for row in rows],
        "Travel, first unit in": [seconds(row, "Response", "On Scene") for row in first_in],
        "Total, all": [seconds(row, "Received", "On Scene") for row in first_in],
    }
    possible = {name: [value for value in values if 0 <= value <= 86_400] for name, values in intervals.items()}
    return {name: (percentile(values, 90), len(values)) for name, values in possible.items()}


def toneout(*words):
    """The whole command's output and seconds, start-up included."""
    began = time.perf_counter()
    command = [sys.executable, "-m", "toneout", *map(str, words), "--center", CENTER]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout, time.perf_counter() - began


def table(output, name):
    return {row[0]: row for each in json.loads(output)["tables"] if each["id"] == name for row in each["rows"]}


def main():
    if not LOG.exists():
        sys.exit("This benchmark needs the public data in ../shared.")
    toneout("locate", "grove")  # builds the map's cache
    with tempfile.TemporaryDirectory() as data:
        _, importing = toneout("import", LOG, "--data", data)
        report, reporting = toneout("report", "--data", data, "--json")
    replay, replaying = toneout("replay", LOG, "--json")
    counts = table(replay, "replay")
    print("| what | measured | target |\n|---|---|---|")
    print(f"| import | {importing:.1f} s | under 10 s |\n| report | {reporting:.1f} s | |")
    print(f"| replay, {counts['Commands'][1]:,} commands | {replaying:.0f} s | under 60 s |")
    for name in ("Commands refused", "Times a unit was on two calls"):
        print(f"| {name.lower()} | {counts[name][1]} | 0 |")
    for name, (seconds, count) in independent().items():
        ours = table(report, "times")[name]
        print(f"| {name.lower()}: 90th percentile | {ours[1]:.0f} s of {ours[5]:,} | {seconds:.0f} s of {count:,} |")
    for kind, calls, agreed, _ in table(replay, "agreement").values():
        print(f"| the {kind} recommended was sent | {agreed}% of {calls:,} | |")


if __name__ == "__main__":
    main()
