"""Fitting travel and turnout times to a call log.

The fit has three numbers for the whole center and one for each station. Each is drawn toward its default, so a short
log moves it little, and the loss discounts large errors: a log does not say who was away from the station.
"""

import zlib
from collections.abc import Sequence
from pathlib import Path

import msgspec
import numpy as np
from msgspec import Struct

from toneout.center import editing
from toneout.center.editing import TableFile
from toneout.founding.samples import Sample
from toneout.geo.plane import Floats
from toneout.geo.roads.timing import FILE, StationStart, Timing

FOLDS = 5
_NOISE = 30.0  # seconds: a run's usual error, beyond which it counts less and less
_SPREADS = np.array(
    [40.0, 0.5, 0.2]
)  # how far start_seconds, pace and exponent may be expected to lie from the defaults
_BOUNDS = ([0, 0.1, 0.5], [600, 10, 1.2])
_STATION_WEIGHT = 4.0  # a station's own offset is halved when it rests on this many runs
_LONGEST_TURNOUT = 600


class Errors(Struct, frozen=True):
    """Median absolute errors in seconds, each run judged by a fit that never saw its call."""

    fitted: float
    within_a_minute: float  # the share of runs
    default: float
    straight_line: float
    turnout: float | None


def fit(samples: Sequence[Sample]) -> Timing:
    from scipy.optimize import least_squares

    travel, road, off = np.array([(each.travel, each.road, each.off) for each in samples]).T
    stations = list({each.station.id: each.station for each in samples}.values())
    numbers = {station.id: number for number, station in enumerate(stations)}
    home = np.array([numbers[each.station.id] for each in samples])
    default, longest = Timing(), max(60.0, float(np.percentile(road, 95).round()))
    usual = np.array([default.start_seconds, default.pace, default.exponent])

    def errors(shape: Floats, offsets: Floats) -> Floats:
        timing = Timing(start_seconds=shape[0], pace=shape[1], exponent=shape[2], longest_seconds=longest)
        return np.asarray(timing.run_seconds(road, offsets[home], off) - travel)

    def misfit(shape: Floats, offsets: Floats) -> Floats:
        return np.append(errors(shape, offsets), _NOISE * (shape - usual) / _SPREADS)

    shape, offsets = usual, np.zeros(len(stations))
    for loss in (
        "soft_l1",
        "cauchy",
        "cauchy",
        "cauchy",
    ):  # the first has one minimum, and starts the others near theirs
        shape = least_squares(misfit, shape, bounds=_BOUNDS, loss=loss, f_scale=_NOISE, args=(offsets,)).x
        for _ in range(5):
            error = errors(shape, offsets)
            weight = 1 / (1 + (error / _NOISE) ** 2)
            offsets = np.bincount(home, weight * (offsets[home] - error)) / (
                np.bincount(home, weight) + _STATION_WEIGHT
            )
            offsets = offsets.clip(-shape[0], 600)
    turnouts = _turnouts(samples)
    return Timing(
        turnout_seconds=round(float(np.median(turnouts)), 1) if len(turnouts) else default.turnout_seconds,
        start_seconds=round(float(shape[0]), 1),
        pace=round(float(shape[1]), 4),
        exponent=round(float(shape[2]), 4),
        longest_seconds=longest,
        stations=tuple(
            StationStart(station.id, *station.point, round(offset, 1))
            for station, offset in zip(stations, offsets.tolist(), strict=True)
            if station.point
        ),
    )


def _turnouts(samples: Sequence[Sample]) -> Floats:
    times = (each.run.seconds("dispatched", "responding") for each in samples)
    return np.array([time for time in times if time and time <= _LONGEST_TURNOUT])


def predict(timing: Timing, samples: Sequence[Sample]) -> Floats:
    offsets = {each.station: each.seconds for each in timing.stations}
    road, extra, off = np.array([(each.road, offsets.get(each.station.id, 0), each.off) for each in samples]).T
    return timing.run_seconds(road, extra, off)


def straight_line(learned: Sequence[Sample], samples: Sequence[Sample]) -> Floats:
    """What can be done without a map: a line through travel time against distance, by least absolute error."""
    travel = np.array([each.travel for each in learned])
    terms = np.array([(1, each.straight) for each in learned])
    weight = np.ones(len(learned))
    for _ in range(30):
        line = np.linalg.lstsq(terms * weight[:, None], travel * weight, rcond=None)[0]
        weight = np.maximum(abs(terms @ line - travel), 1) ** -0.5
    return np.asarray(line[0] + line[1] * np.array([each.straight for each in samples]))


def held_out_errors(samples: Sequence[Sample]) -> Errors:
    """The calls are dealt into five parts, and each part is judged by a fit to the other four."""
    calls = sorted({each.run.call for each in samples}, key=lambda call: zlib.crc32(call.encode()))
    part = {call: index % FOLDS for index, call in enumerate(calls)}
    travel, turnout = [], list[float]()
    for fold in range(FOLDS):
        held = [each for each in samples if part[each.run.call] == fold]
        learned = [each for each in samples if part[each.run.call] != fold]
        timing = fit(learned)
        guesses = [predict(timing, held), predict(Timing(), held), straight_line(learned, held)]
        travel.append(abs(np.array(guesses) - [each.travel for each in held]))
        turnout.extend(abs(_turnouts(held) - timing.turnout_seconds))
    fitted, default, straight = np.hstack(travel)
    return Errors(
        fitted=float(np.median(fitted)),
        within_a_minute=float(np.mean(fitted <= 60)),
        default=float(np.median(default)),
        straight_line=float(np.median(straight)),
        turnout=float(np.median(turnout)) if turnout else None,
    )


def save(timing: Timing, folder: Path) -> None:
    editing.write(folder, TableFile(Path(FILE).stem, FILE, msgspec.json.format(msgspec.json.encode(timing)) + b"\n"))
