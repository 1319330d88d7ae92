"""Playing one take through a channel's equipment in real time."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from toneout.radio.audio import RATE, Samples, joined, silence
from toneout.radio.rig import Rig
from toneout.radio.studio import Take

BLOCK_SECONDS = 0.02
BLOCK = round(BLOCK_SECONDS * RATE)
AHEAD = 0.06  # seconds sent early, so that a busy machine does not starve the output


@dataclass
class Played:
    blocks: list[Samples] = field(default_factory=list)  # all that went out
    interrupted: bool = False
    fault: str = ""


def blocks(take: Take, lead_in: Samples, tail: Samples) -> Iterator[Samples]:
    """Whole blocks. Should the voice fall behind, silence holds the channel until it catches up."""
    pending, taken = lead_in, 0
    while True:
        done = take.done  # read before the parts, which are complete once it is true
        parts = take.parts[taken:]
        pending, taken = joined([pending, *parts]) if parts else pending, taken + len(parts)
        if done:
            break
        yield _whole(pending[:BLOCK])
        pending = pending[BLOCK:]
    pending = joined([pending, tail])
    for start in range(0, len(pending), BLOCK):
        yield _whole(pending[start : start + BLOCK])


def _whole(block: Samples) -> Samples:
    return block if len(block) == BLOCK else joined([block, silence(BLOCK_SECONDS)])[:BLOCK]


def play(take: Take, rig: Rig, may_speak: Callable[[], bool]) -> Played:
    """Blocks until the end. `may_speak` is asked just before every block, so a node that was frozen says no more."""
    played = Played(interrupted=not may_speak())
    if played.interrupted:
        return played
    limit = rig.settings.timeout_seconds
    began = time.monotonic()
    try:
        rig.key()
        due = time.monotonic()
        for block in blocks(take, rig.lead_in(), rig.tail()):
            time.sleep(max(0, due - AHEAD - time.monotonic()))
            played.interrupted = not may_speak()
            if time.monotonic() - began > limit:
                played.fault = f"it was cut off by the transmitter's time-out of {limit:g} seconds"
            if played.interrupted or played.fault:
                break
            rig.write(block)
            played.blocks.append(block)
            due = max(due, time.monotonic() - AHEAD) + BLOCK_SECONDS  # after a stall, do not flood the gateway
        else:
            time.sleep(max(0, due - time.monotonic()))
    finally:
        rig.unkey(drain=not (played.interrupted or played.fault))
    played.fault = played.fault or take.fault or rig.trouble
    return played
