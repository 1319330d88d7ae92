"""Travel times against San Francisco's 2017 log, on calls that the fit never saw, and the speed of a search."""

import statistics
import sys

from bench.common import CLOCK, SHARED, percentile
from toneout.center.calllog import read_call_log
from toneout.founding.calibration import fit, held_out_errors, predict, straight_line
from toneout.founding.samples import samples_of
from toneout.opening import open_world


def main() -> None:
    if not SHARED.is_dir():
        sys.exit("This needs the public data in ../shared.")
    world = open_world(SHARED / "centers/san_francisco")
    runs = read_call_log(SHARED / "data/san_francisco/calls_2017-01.csv", world.center.settings.timezone)
    samples = sorted(samples_of(runs, world)[0], key=lambda each: (each.run.received, each.run.call))
    errors = held_out_errors(samples)
    middle = samples[len(samples) // 2].run.received
    early = [each for each in samples if each.run.received < middle]
    late = samples[len(early) :]
    fitted, straight = (
        statistics.median(abs(guess - each.travel) for guess, each in zip(guesses, late, strict=True))
        for guesses in (predict(fit(early), late), straight_line(early, late))
    )
    stations, times = [station.point for station in world.center.stations.values()], []
    for scene in list(dict.fromkeys(each.run.point for each in samples))[:500]:
        began = CLOCK()
        world.atlas.travel_seconds(stations, scene)
        times.append(1000 * (CLOCK() - began))
    print(f"{len(samples):,} Code 3 engine runs of 30 to 900 s\n")
    print("| Median error | Five folds by call | First half, judged on the second | Target |\n|---|---|---|---|")
    print(f"| Fitted | {errors.fitted:.1f} s | {fitted:.1f} s | at most 32 s |")
    print(f"| A line fitted to straight-line distance | {errors.straight_line:.1f} s | {straight:.1f} s | |")
    print(f"| Default speeds | {errors.default:.1f} s | | |\n| Turnout | {errors.turnout:.1f} s | | |\n")
    print(f"Timing {len(stations)} stations: median {percentile(times, 50):.1f} ms, p99 {percentile(times, 99):.1f} ms")


if __name__ == "__main__":
    main()
