"""100 field calls in other voices through a simulated radio: how many give the right command, a wrong one, how fast."""

import argparse
import json
import math
import statistics
import time
from collections import Counter
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from bench.channel import through_radio
from bench.common import SHARED, percentile
from bench.field_calls import DECOYS, FORMS, FieldCall, field_calls
from toneout.core.board import Board
from toneout.core.inputs import Actor, Command
from toneout.core.world import World
from toneout.drill.runner import Simulation
from toneout.listen.reader import Reader
from toneout.listen.recording import hear, overall
from toneout.listen.whisper import Transcript, Whisper
from toneout.opening import open_world
from toneout.radio.audio import RATE, Samples, joined, silence
from toneout.radio.install import download, is_installed, model_path
from toneout.radio.voice import PiperVoice

VOICES = ("en_US-john-medium", "en_US-john-medium", "en_GB-cori-high", "en_US-john-medium")
SPEEDS = (0.95, 1.0, 1.1, 1.0, 1.15)
ADDRESSES = {
    "heartland": ["101 Town Center Parkway", "250 Town Center Parkway"],
    "redcom": ["110 Occidental Road", "490 River Road", "310 Graton Road"],
    "san_francisco": ["850 Bryant Street", "1200 Market Street", "425 Mission Street"],
}


class Result(NamedTuple):
    verdict: str  # right, none or wrong
    seconds: float
    processor: float  # seconds, over both threads
    alarm: bool


class Remembering(Whisper):
    """Keeps transcripts in a file, so that the reader can be tuned without running Whisper again."""

    def __init__(self, model: str, file: Path) -> None:
        super().__init__(model)
        self._file, self._model_name = file, model
        self._known = json.loads(file.read_text()) if file.exists() else {}

    def readings(self, samples: Samples, prompt: str) -> list[Transcript]:
        key = f"{self._model_name} {len(samples)} {float(abs(samples).sum()):.2f} {prompt}"
        if key not in self._known:
            self._known[key] = super().readings(samples, prompt)
            self._file.write_text(json.dumps(self._known))
        return [Transcript(*each) for each in self._known[key]]


@cache
def voice(name: str) -> PiperVoice:
    return PiperVoice(model_path(name) if is_installed(model_path(name)) else download(name))


def sound_of(words: str, number: int, snr: float) -> Samples:
    """The noise is set against the speech alone, and runs on for half a second at each end."""
    speech = voice(VOICES[number % len(VOICES)]).speak(words, SPEEDS[number % len(SPEEDS)])
    padded = joined([silence(0.5), speech, silence(0.5)])
    diluted = 10 * math.log10(len(padded) / len(speech))
    return through_radio(padded, RATE, snr - diluted, seed=number)


def board_for(world: World, call: FieldCall) -> Board:
    simulation = Simulation(world, 0)
    for second, line in enumerate(call.setup):
        simulation.enter(Command(line=line, actor=Actor(role="dispatcher")), second)
    return simulation.board


def expected(world: World, command: str | None) -> str | None:
    """A new event's address is written as the map has it."""
    if command and command.startswith("field"):
        *verb, address = command.split(" ", 4)
        return " ".join((*verb, world.atlas.locate(address).candidates[0].label))
    return command


def try_call(world: World, call: FieldCall, sound: Samples, whisper: Whisper, show: Callable[[str], None]) -> Result:
    board, right = board_for(world, call), expected(world, call.command)
    reader = Reader(world.center, world.atlas.locate)
    began, used = time.perf_counter(), time.process_time()
    proposal = overall(hear([sound], whisper, reader, board))
    seconds, used = time.perf_counter() - began, time.process_time() - used
    command = proposal.command and proposal.command.partition(";")[0]
    verdict = "right" if command == right else "wrong" if command else "none"
    if verdict != "right":
        show(f"{verdict}: said {call.words!r}, heard {proposal.text!r}, proposed {proposal.command!r}")
    return Result(verdict, seconds, used, proposal.alarm and not (right or "").startswith("emergency"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model", default="small")
    parser.add_argument("--snr", type=float, default=15, help="in dB")
    parser.add_argument("--seed", type=int, default=3)
    parser.add_argument("--tuning", action="store_true", help="use only the wordings that are set aside for tuning")
    parser.add_argument("--transcripts", type=Path, help="keep transcripts in this file; the times then mean nothing")
    options = parser.parse_args()
    worlds = {name: open_world(SHARED / "centers" / name) for name in ADDRESSES}
    centers = [(world.center, ADDRESSES[name]) for name, world in worlds.items()]
    whisper = Remembering(options.model, options.transcripts) if options.transcripts else Whisper(options.model)
    calls, decoys = (
        [
            try_call(worlds[center.folder.name], call, sound_of(call.words, number, options.snr), whisper, print)
            for number, (center, call) in enumerate(field_calls(centers, forms, options.seed, options.tuning))
        ]
        for forms in (FORMS, DECOYS)
    )
    verdicts, times = Counter(each.verdict for each in calls), [each.seconds for each in calls]
    mistaken = sum(each.verdict == "wrong" for each in decoys)
    print("\n| measure | measured | target |\n|---|---|---|")
    print(f"| right command | {verdicts['right']} of {len(calls)} | at least 85% |")
    print(f"| no command | {verdicts['none']} | |")
    print(f"| wrong command | {verdicts['wrong']} | none |")
    print(f"| a command from a call that should give none | {mistaken} of {len(decoys)} | none |")
    print(f"| false alarms | {sum(each.alarm for each in calls + decoys)} of {len(calls + decoys)} | |")
    print(f"| sound to proposal, median | {statistics.median(times):.2f} s | under 1.5 s |")
    print(f"| sound to proposal, 95th percentile | {percentile(times, 95):.2f} s | |")
    print(f"| processor time, median | {statistics.median(each.processor for each in calls):.2f} s | |")


if __name__ == "__main__":
    main()
