"""A generated county, and a tenth of it: recommendation, suggestion, start and memory.

`python -m bench.county [FOLDER]`; with a folder, the counties and their caches are kept there for another run.
"""

import gc
import json
import os
import random
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from bench.common import CLOCK, percentile

SIZES = {"a tenth": (25_000, 50_000, 50), "the county": (250_000, 500_000, 500)}
ROWS = {
    "new_p50": ("Recommendation (`new`), median, ms", ""),
    "new_p99": ("Recommendation, 99th percentile, ms", "under 20"),
    "closed_p99": ("The same with 5 roads closed, ms", ""),
    "suggest_p99": ("Suggestion, 99th percentile, ms", "under 10"),
    "start": ("Cached start to a first recommendation, s", "under 3"),
    "memory": ("Peak memory when cached, MB", "under 1,000"),
    "build": ("First start, building the map, s", ""),
    "build_memory": ("Peak memory of that, MB", ""),
    "far_error": ("Error of a far unit's time, 99th percentile, %", ""),
    "same": ("Recommendations equal to a full search's, %", ""),
}


def peak_megabytes() -> float:
    """Linux's own count where there is one: getrusage also counts the process that started this one."""
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2


def measure(folder: Path, calls: int) -> dict[str, float]:
    """In a process of its own, so that the start counts the imports and the memory is its alone."""
    began = CLOCK()
    from msgspec.structs import replace

    from toneout.center.model import Point
    from toneout.core.board import Board
    from toneout.core.inputs import Actor, Command
    from toneout.core.world import Fix
    from toneout.geo.atlas import StreetAtlas
    from toneout.geo.roads.router import Router
    from toneout.opening import open_world
    from toneout.procedure import decide

    world, rng = open_world(folder), random.Random(2)
    addresses, atlas = json.loads((folder / "calls.json").read_text()), world.atlas

    def recommend(index: int, board: Board, world=world) -> tuple[float, list[str]]:
        line = f"new {('MED', 'MED', 'SF', 'HAZ')[index % 4]} {addresses[index]}"
        start = CLOCK()
        decision = decide(board, Command(line=line, actor=Actor(role="dispatcher")), 0, world)
        elapsed, recommendation = 1000 * (CLOCK() - start), decision.board.incidents[1].recommendation
        assert all(choice.seconds is not None for choice in recommendation.choices), line
        return elapsed, sorted(choice.unit for choice in recommendation.choices)

    def drive_about() -> None:
        """Half of the units are on the road, and somewhere new at each call."""
        west, south, east, north = atlas.bounds
        for unit in list(world.center.units)[::2]:
            lat, lon = (low + (high - low) * rng.uniform(0.03, 0.97) for low, high in ((south, north), (west, east)))
            world.positions[unit] = Fix(point=Point(lat, lon), at=0)

    recommend(0, Board())
    figures = {"start": CLOCK() - began, "memory": peak_megabytes()}
    if not calls:
        return figures
    gc.freeze()  # as the server does once it has started
    closed = Board(closures={number: atlas.closure(addresses[-number]) for number in range(1, 6)})
    for name, board in (("new", Board()), ("closed", closed)):
        times = [drive_about() or recommend(index, board)[0] for index in range(1, calls)]
        figures |= {f"{name}_p50": percentile(times, 50), f"{name}_p99": percentile(times, 99)}
    typed = [
        text[:end]
        for address in addresses[:60]
        for text in (address, address.partition(" ")[2])
        for end in range(1, len(text))
    ]
    times = [(CLOCK(), atlas.suggest(prefix), CLOCK()) for prefix in typed]
    figures["suggest_p99"] = 1000 * percentile((end - start for start, _, end in times), 99)
    figures["memory"] = peak_megabytes()
    full = StreetAtlas(
        atlas.built, Router(replace(atlas.built.roads, landmarks=None), atlas.router.timing), world.center
    )
    errors, same = [], []
    for index in range(100):
        drive_about()
        same.append(recommend(index, closed)[1] == recommend(index, closed, replace(world, atlas=full))[1])
        run = [fix.point for fix in world.positions.values()], atlas.locate(addresses[index]).candidates[0].point
        errors += [
            abs(ours / exact - 1)
            for ours, exact in zip(atlas.travel_seconds(*run), full.travel_seconds(*run), strict=True)
            if exact
        ]
    return figures | {"far_error": 100 * percentile(errors, 99), "same": 100 * sum(same) / len(same)}


def run(folder: Path, size: tuple[int, int, int]) -> dict[str, float]:
    from bench.county_map import write_county

    if not (folder / "calls.json").exists():
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "calls.json").write_text(json.dumps(write_county(folder, *size)))

    def apart(calls: int) -> dict[str, float]:
        environment = os.environ | {"TONEOUT_MAP_CACHE": str(folder.absolute() / "cache")}
        return json.loads(
            subprocess.check_output([sys.executable, "-m", "bench.county", folder, str(calls)], env=environment)
        )

    first = apart(0)
    return apart(500) | {"build": first["start"], "build_memory": first["memory"]}


def main() -> None:
    if len(sys.argv) > 2:  # one of the processes that `run` starts
        print(json.dumps(measure(Path(sys.argv[1]), int(sys.argv[2]))))
        return
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(sys.argv[1] if len(sys.argv) > 1 else scratch)
        small, large = (run(root / str(size[0]), size) for size in SIZES.values())
    print("| | A tenth | The county | Growth | Target |\n|---|---|---|---|---|")
    for key, (label, target) in ROWS.items():
        growth = "" if label.endswith("%") else f"{large[key] / small[key]:.1f}x"
        print(f"| {label} | {small[key]:,.1f} | {large[key]:,.1f} | {growth} | {target} |")


if __name__ == "__main__":
    main()
