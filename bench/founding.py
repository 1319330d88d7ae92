"""From Harrisburg's one file to a spoken dispatch, and each agency file added as it is. The cache starts empty."""

import json
import os
import subprocess
import sys
import tempfile
import time
import wave
from pathlib import Path

from bench.common import SHARED

AGENCY_FILES = {
    "addresses": "vermont_e911_address_points_montpelier.geojson",
    "hydrants": "lake_county_il_hydrants.csv",
    "stations": "fairfax_va_fire_stations.csv",
}


def toneout(scratch: Path, *arguments: object) -> tuple[str, float]:
    began = time.perf_counter()
    environment = os.environ | {"TONEOUT_MAP_CACHE": str(scratch / "cache")}
    command = [sys.executable, "-m", "toneout", *map(str, arguments)]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(done.stderr)
    return done.stdout, time.perf_counter() - began


def main() -> None:
    if not SHARED.is_dir():
        sys.exit("This needs the public data in ../shared.")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        center, drill, audio = scratch / "harrisburg", scratch / "first.drill", scratch / "audio"
        said, founding = toneout(scratch, "init", center, "--map", SHARED / "data/harrisburg/harrisburg.osm.pbf")
        drill.write_text(f"0:00 {said.partition('and try: ')[2].strip()}\n0:05 dispatch 1\n")
        steps, speaking = toneout(scratch, "drill", drill, "--center", center, "--json", "--audio", audio)
        dispatch = json.loads(steps.splitlines()[-1])["transmissions"][0]
        with wave.open(str(audio / dispatch["audio"])) as sound:
            length = sound.getnframes() / sound.getframerate()
        print("| Step | Seconds | Result |\n|---|---|---|")
        print(f"| `init` from harrisburg.osm.pbf | {founding:.1f} | |")
        print(f"| A drill of `new` and `dispatch`, with the voice | {speaking:.1f} | {length:.0f} s of audio |")
        print(f"| Both | {founding + speaking:.1f} | target: under 60 |")
        for kind, file in AGENCY_FILES.items():
            said, seconds = toneout(scratch, "add", kind, SHARED / "data/agency_files" / file, "--center", center)
            print(f"| `add {kind}` | {seconds:.1f} | {said.splitlines()[0]} |")
        print(f"\n{dispatch['text']}")


if __name__ == "__main__":
    main()
