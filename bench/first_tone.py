"""From a dispatch command to the first tone at an RTP gateway, and what speaking costs the commands."""

import argparse
import itertools
import tempfile
import time
from pathlib import Path

import numpy as np
import tomlkit

from bench.common import SHARED, percentile
from tests.radio.kit import Gateway
from tests.support.server import eventually, serve_process
from toneout.center.load import load_center
from toneout.core.traffic import Transmission, Urgency
from toneout.radio.audio import RATE
from toneout.radio.playout import AHEAD, BLOCK, BLOCK_SECONDS
from toneout.radio.render import Renderer

STREETS = ("Market St", "Mission St", "Geary Blvd", "Folsom St", "California St", "Judah St", "Divisadero St")


def wired_center(folder, gateway):
    """San Francisco with a gateway. The pause that follows Toneout's own transmission is not being measured."""
    source = SHARED / "centers/san_francisco"
    for table in source.glob("*.csv"):
        (folder / table.name).write_bytes(table.read_bytes())
    settings = tomlkit.parse((source / "center.toml").read_text())
    settings["map"]["streets"] = str((source / settings["map"]["streets"]).resolve())
    settings["radio"] = {"channels": {"Dispatch": {"rtp": gateway.address, "clear_seconds": 0, "tail_seconds": 0}}}
    (folder / "center.toml").write_text(tomlkit.dumps(settings))
    return folder


class Dispatcher:
    def __init__(self, served, gateway):
        self.served, self.gateway, self.calls = served, gateway, itertools.count(1)

    def dispatch(self):
        """A new call at a new address. Gives its number, its transmission, and the milliseconds to its first tone."""
        call, before = next(self.calls), len(self.gateway.spurts)
        self.served.command(f"new MED {100 + call * 7} {STREETS[call % len(STREETS)]}; {20 + call % 70} YOF, fell")
        sent = time.monotonic()
        (transmission,) = self.served.command(f"dispatch {call}")["transmissions"]
        eventually(lambda: len(self.gateway.spurts) > before and self.gateway.spurts[-1])
        assert np.abs(self.gateway.spurts[-1][0]).max() > 0.3, "the first packet is not a tone"
        return call, transmission, (self.gateway.times[-1][0] - sent) * 1000

    def note(self, call):
        began = time.perf_counter()
        self.served.command(f"note {call}; a remark")
        took = (time.perf_counter() - began) * 1000
        time.sleep(0.04)
        return took

    def sounding(self):
        return time.monotonic() - self.gateway.times[-1][-1] < 0.3

    def finish(self, call):
        for unit, state in self.served.board()["units"].items():
            if state["incident"] == call:
                self.served.command(f"clear {unit}")
        self.served.attempt(f"close {call}")


def gaps(gateway, renderer, text):
    """Milliseconds of silence that the last transmission had beyond its rendering, and by which a packet came late."""
    plan = Transmission(
        id=0, channel="", tones="dispatch", text=text, rule="", topic="dispatch", urgency=Urgency.DISPATCH, queued=0
    )
    added = len(gateway.spurts[-1]) - -(-len(renderer.samples(plan)) // BLOCK)
    times = np.array(gateway.times[-1])
    late = (times - times[0] - np.arange(len(times)) * BLOCK_SECONDS).max()
    return added * BLOCK * 1000 / RATE, late * 1000


def main():
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--tones", type=int, default=100, help="dispatches that are skipped once their tone is heard")
    options.add_argument("--whole", type=int, default=3, help="dispatches that are heard to the end")
    arguments = options.parse_args()
    first, added, late, quiet, speaking = [], [], [], [], []
    with tempfile.TemporaryDirectory() as scratch, Gateway() as gateway:
        center = wired_center(Path(scratch), gateway)
        renderer = Renderer(load_center(center))
        with serve_process(center, Path(scratch) / "data") as served:
            dispatcher = Dispatcher(served, gateway)
            served.post("/api/pronunciations/hear", {"text": "Ready."}).raise_for_status()
            for number in range(arguments.whole + arguments.tones):
                call, transmission, waited = dispatcher.dispatch()
                first.append(waited)
                if number < arguments.whole:
                    while dispatcher.sounding():
                        speaking.append(dispatcher.note(call))
                    quiet += [dispatcher.note(call) for _ in range(50)]
                    for figures, figure in zip(
                        (added, late), gaps(gateway, renderer, transmission["text"]), strict=True
                    ):
                        figures.append(figure)
                else:
                    served.command(f"skip {transmission['id']}")
                    eventually(lambda: not dispatcher.sounding())
                dispatcher.finish(call)
    print("| measure | count | median | 99th percentile | target |\n|---|---|---|---|---|")
    for name, figures, target in (
        ("`dispatch` sent to first tone at the gateway", first, "under 100 ms"),
        ("silence added because the voice was not ready", added, "0"),
        (f"latest packet, against its turn (sent {AHEAD * 1000:.0f} ms early)", late, "0"),
        ("a command while the radio is quiet", quiet, ""),
        ("a command while it speaks", speaking, ""),
    ):
        median, worst = percentile(figures, 50), percentile(figures, 99)
        print(f"| {name} | {len(figures)} | {median:.1f} ms | {worst:.1f} ms | {target} |")


if __name__ == "__main__":
    main()
