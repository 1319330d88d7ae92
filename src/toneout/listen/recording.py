"""Hearing a recording from end to end."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from toneout.core.board import Board
from toneout.listen.cutting import Burst, Cutter
from toneout.listen.reader import Proposal, Reader
from toneout.listen.whisper import Whisper
from toneout.radio.audio import Samples

GO_AHEAD = 10  # seconds within which a message with no call sign belongs to the unit that has just hailed


class Heard(NamedTuple):
    start: float
    seconds: float
    proposal: Proposal


def bursts(blocks: Iterable[Samples]) -> Iterator[Burst]:
    """The transmissions in a stream that ends."""
    cutter = Cutter()
    for block in blocks:
        yield from cutter.feed(block)
    yield from cutter.finish()


def hear(blocks: Iterable[Samples], whisper: Whisper, reader: Reader, board: Board | None = None) -> list[Heard]:
    """Each transmission with words in it."""
    heard: list[Heard] = []
    for burst in bursts(blocks):
        follows = heard and burst.start - heard[-1].start - heard[-1].seconds < GO_AHEAD
        hailed = (heard[-1].proposal.hailed or "") if follows else ""
        proposal = reader.propose(whisper.readings(burst.samples, reader.prompt), board, hailed)
        if proposal.text:
            heard.append(
                Heard(burst.start, burst.seconds, proposal if burst.whole else proposal._replace(command=None))
            )
    return heard


def overall(heard: list[Heard]) -> Proposal:
    """A recording has a command only if it is one message: anything else in it might take that command back."""
    messages = [each.proposal for each in heard if each.proposal.hailed is None]
    commands = {message.command for message in messages}
    return Proposal(
        " ".join(each.proposal.text for each in heard),
        commands.pop() if len(commands) == 1 else None,
        any(each.proposal.alarm for each in heard),
    )
