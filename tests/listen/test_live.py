"""A server that listens to RTP on loopback."""

import socket
from contextlib import closing

import numpy as np
from msgspec.structs import replace

from tests.support.server import eventually, free_port
from toneout.core.board import Board
from toneout.core.events import Heard
from toneout.core.traffic import Transmission, Urgency
from toneout.listen.echo import on_the_air, without_echo
from toneout.listen.reader import Proposal
from toneout.listen.service import UNTRANSCRIBED, Listener
from toneout.listen.worker import Worker
from toneout.radio.audio import RATE, read_wav
from toneout.radio.recordings import Recordings
from toneout.radio.rtp import RtpOutput


def transmit(served, port, sound):
    eventually(lambda: any(each.open for each in served.node.service(Listener).monitors.values()))
    with closing(RtpOutput("127.0.0.1", port, "pcmu")) as gateway:
        gateway.start()
        for block in np.split(sound[: len(sound) // 640 * 640], len(sound) // 640):
            gateway.write(block)


def prompt(served, kind):
    return eventually(lambda: next((each for each in served.board()["prompts"] if each["kind"] == kind), None), 90)


def heard(served):
    return [entry.event for entry in served.node.desk.history.read(0) if isinstance(entry.event, Heard)]


def test_a_call_is_proposed_and_changes_nothing_until_confirmed(serve, center, spoken):
    port = free_port()
    served = serve(center(f'channels."Command 1C".rtp = "{port}"'), without=("radio",))
    served.command("new CP 101 Town Center Pkwy")
    served.command("dispatch 1 E4")
    transmit(served, port, spoken("Heartland, Engine four, responding."))
    proposal = prompt(served, "heard")
    assert served.board()["units"]["E4"]["status"] == "dispatched"
    served.command(proposal["actions"][0]["line"])
    assert served.board()["units"]["E4"]["status"] == "responding"
    assert len(read_wav(Recordings(served.node.desk.folder).path(heard(served)[0].audio).read_bytes())) > RATE

    worker = served.node.service(Listener).worker
    crashed = worker.process
    served.call(lambda _: crashed.kill())
    eventually(lambda: worker.process not in (None, crashed))
    transmit(served, port, spoken("Mayday, mayday, mayday, firefighter down."))
    assert "Command 1C" in prompt(served, "mayday-heard")["text"]


def test_with_no_model_the_dispatcher_is_told_and_the_sound_is_kept(serve, center, spoken):
    port = free_port()
    served = serve(center(f'channels.Dispatch.rtp = "{port}"', model="missing"), without=("radio",))
    assert "no mayday alarm" in prompt(served, "listening")["text"]
    transmit(served, port, spoken("Heartland, Engine four, responding."))
    (logged,) = eventually(lambda: heard(served))
    assert logged.text == UNTRANSCRIBED and logged.audio
    served.command("new CP 101 Town Center Pkwy")


def test_speech_that_gives_no_words_is_logged_with_its_sound(serve, center, spoken, monkeypatch):
    async def no_words(*_):
        return []

    monkeypatch.setattr(Worker, "readings", no_words)
    port = free_port()
    served = serve(center(f'channels.Dispatch.rtp = "{port}"'), without=("radio",))
    transmit(served, port, spoken("Heartland, Engine four, responding."))
    (logged,) = eventually(lambda: heard(served), 90)
    assert logged.text == UNTRANSCRIBED and logged.audio


def test_a_port_in_use_and_a_missing_device_are_reported(serve, center):
    with socket.socket(type=socket.SOCK_DGRAM) as taken:
        taken.bind(("127.0.0.1", 0))
        channels = f'channels.Dispatch.rtp = "{taken.getsockname()[1]}"\nchannels.Tac.device = "no such device"'
        served = serve(center(channels, model="missing"), without=("radio",))
        eventually(
            lambda: all(f"hearing {name}" in prompt(served, "listening")["text"] for name in ("Dispatch", "Tac"))
        )


OWN = Transmission(
    id=1, channel="Dispatch", tones=None, text="For Engine 5, Chest Pain, one zero one Town Center Parkway.", rule="",
    topic="dispatch", urgency=Urgency.DISPATCH, queued=0, state="aired", began=10, ended=20,
)  # fmt: skip


def test_sound_is_matched_with_what_toneout_was_saying_then():
    board = Board(finished={1: OWN})
    assert on_the_air(board, 12, 15) == on_the_air(board, 20.5, 23, "dispatch") == [OWN]
    assert on_the_air(board, 22, 25) == on_the_air(board, 5, 9) == on_the_air(board, 12, 15, "Tac") == []


def test_toneouts_own_voice_is_dropped_and_a_call_over_it_is_only_logged():
    assert without_echo(Proposal("Chest pain, 101 Town Centre Parkway"), [OWN], "Dispatch") is None
    call = Proposal("Medic 4 available.", "clear M4")
    assert without_echo(call, [OWN], "Dispatch") == Proposal(call.text)
    assert without_echo(call, [OWN], "Tac") == without_echo(call, [], "Dispatch") == call


def test_a_mayday_over_toneouts_voice_alarms_but_its_own_announcement_does_not():
    assert without_echo(Proposal(OWN.text + " Mayday!", alarm=True), [OWN], "Dispatch").alarm
    own = replace(OWN, text="Emergency traffic, emergency traffic. Engine 5, roof collapse.")
    assert without_echo(Proposal(own.text, "emergency E5; roof", alarm=True), [own], "Dispatch") is None
