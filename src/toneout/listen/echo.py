"""Toneout's own voice, which comes back on the receiver of every channel that it speaks on."""

from rapidfuzz import fuzz

from toneout.core.board import Board
from toneout.core.traffic import Transmission
from toneout.listen.alarm import distress_in
from toneout.listen.callsigns import speech_of
from toneout.listen.reader import Proposal

DELAY = 1.0  # seconds by which a repeater or a gateway may bring it back late
_ALIKE = 70  # percent


def on_the_air(board: Board, began: float, ended: float, channel: str | None = None) -> list[Transmission]:
    """What Toneout was saying at some time between these two, on this channel or on any."""
    return [
        each
        for each in (*board.air.values(), *board.finished.values())
        if each.began is not None
        and each.began < ended
        and (each.state == "on-air" or (each.ended or 0) + DELAY > began)
        and (channel is None or each.channel.casefold() == channel.casefold())
    ]


def without_echo(proposal: Proposal, own: list[Transmission], channel: str) -> Proposal | None:
    """None if it is only Toneout's voice, which may come from another channel through a patch or an open microphone.

    Sound from while Toneout had this channel never gives a command, since its words may be in it. It still raises
    the alarm, unless the alarming words were Toneout's.
    """
    heard, said = _squeezed(proposal.text), _squeezed(" ".join(each.text for each in own))
    ours = set().union(*(distress_in(each.text) for each in own))
    alarm = proposal.alarm and (not ours or bool(distress_in(proposal.text) - ours))
    shared = any(each.channel.casefold() == channel.casefold() for each in own)
    # A few words that match another channel's are no proof: "Engine 1 on scene" is in many a paraphrase.
    alike = fuzz.partial_ratio(heard, said) if shared and len(heard) < len(said) else fuzz.ratio(heard, said)
    if own and alike >= _ALIKE and not alarm:
        return None
    return Proposal(proposal.text, None, alarm) if shared else proposal


def _squeezed(text: str) -> str:
    """So that "one zero one" is like "101"."""
    return "".join(token for token in speech_of(text).tokens if token != ",")
