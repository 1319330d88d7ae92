"""The runs of a call log that travel time can be learned from."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
from msgspec import Struct

from toneout.center.calllog import Run
from toneout.center.model import Point, Station, Unit
from toneout.core.world import World
from toneout.errors import ToneoutError
from toneout.opening import street_atlas

SHORTEST, LONGEST = 30, 900  # seconds of travel: outside them a button was pressed at the wrong time
FEWEST = 20
MOST = 10_000  # the latest are used: more would add minutes and no accuracy


class Sample(Struct, frozen=True):
    run: Run
    station: Station
    travel: float
    road: float
    off: float
    straight: float  # meters


def samples_of(runs: Sequence[Run], world: World) -> tuple[list[Sample], Counter[str]]:
    """Code 3 runs of engines, taken to have left their stations, and why the other rows were left out.

    Ambulances are often posted away from their stations, so other units count only where there are too few engines.
    """
    units = {_loosely(unit.id): unit for unit in world.center.units.values()}
    coded = any(run.code for run in runs)
    latest_first = sorted(runs, key=lambda run: -(run.dispatched or 0))
    for engines_only in (True, False):
        samples: list[Sample] = []
        left_out: Counter[str] = Counter()
        for run in latest_first:
            unit = world.center.units.get(run.unit) or units.get(_loosely(run.unit))
            reason = _unfit(run, unit, coded, engines_only) or ("older than those used" if len(samples) >= MOST else "")
            if not reason and unit and (sample := _sample(run, unit, world)):
                samples.append(sample)
            else:
                left_out[reason or "no station, location or route on the map"] += 1
        if len({each.run.call for each in samples}) >= FEWEST:
            return samples, left_out
    for name in ("responding", "onscene"):
        if all(getattr(run, name) is None for run in runs):
            raise ToneoutError(f'The log has no {name} times. Name their column with --column "{name}=HEADING".')
    reasons = "; ".join(f"{count:,} {reason}" for reason, count in left_out.most_common())
    raise ToneoutError(
        f"The log needs {FEWEST} calls with a usable run, and has {len(samples)} such runs. Left out: {reasons}."
    )


def _loosely(unit: str) -> str:
    """`E01` and `e-1` are `E1`."""
    return re.sub(r"(?<![0-9])0+(?=[0-9])|[-_ ]", "", unit.upper())


def _unfit(run: Run, unit: Unit | None, coded: bool, engines_only: bool) -> str:
    travel = run.seconds("responding", "onscene")
    if unit is None:
        return "unit not in the units table"
    if engines_only and unit.type != "engine":
        return "not an engine"
    if coded and run.code != 3:
        return "not Code 3"
    if travel is None:
        return "responding or on-scene time missing or out of order"
    return "" if SHORTEST <= travel <= LONGEST else f"travel outside {SHORTEST} to {LONGEST} s"


def _sample(run: Run, unit: Unit, world: World) -> Sample | None:
    station, scene = world.center.stations.get(unit.station), run.point or _located(run, world)
    if station is None or station.point is None or scene is None:
        return None
    road, off = street_atlas(world).router.road_time((station.point,), scene)
    if not np.isfinite(road[0]):
        return None
    travel = run.seconds("responding", "onscene") or 0
    return Sample(run, station, travel, float(road[0]), float(off[0]), station.point.meters_to(scene))


def _located(run: Run, world: World) -> Point | None:
    match = world.atlas.locate(run.address)
    return match.candidates[0].point if match.sure else None
