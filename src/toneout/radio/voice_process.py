"""The voice in a process of its own, so that its loading, a crash or a hang never touches dispatching."""

import json
import os
import struct
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

import numpy as np

from toneout.radio.audio import Samples
from toneout.radio.voice import PiperVoice, VoiceError, require

LOAD_SECONDS, PHRASE_SECONDS = 60, 15  # far beyond what a slow machine needs
_REPLY = struct.Struct("<?I")  # whether sound or an error's text follows, and how many bytes


class VoiceProcess:
    """Started when first spoken to, and again after it has died."""

    def __init__(self, model: Path) -> None:
        self.model = model
        self.fault = ""  # why the last attempt to speak failed
        self.ready = False  # loaded, so that a phrase will come before the tones end
        self.process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._closed = False

    def speak(self, phrase: str, speed: float = 1.0) -> Samples:
        with self._lock:
            try:
                samples = self._ask(json.dumps([phrase, speed]).encode() + b"\n")
            except VoiceError as error:
                self.fault = str(error)
                self._end()
                raise
            self.fault, self.ready = "", True
            return samples

    def close(self) -> None:
        self._closed = True
        if process := self.process:
            process.kill()
        with self._lock:
            self._end()

    def _ask(self, request: bytes) -> Samples:
        try:
            process = self._running()
            assert process.stdin
            assert process.stdout
            watchdog = threading.Timer(PHRASE_SECONDS if self.ready else LOAD_SECONDS, process.kill)
            watchdog.daemon = True
            watchdog.start()
            try:
                process.stdin.write(request)
                process.stdin.flush()
                spoken, size = _REPLY.unpack(process.stdout.read(_REPLY.size))
                (reply,) = struct.unpack(f"{size}s", process.stdout.read(size))
            finally:
                watchdog.cancel()
        except (OSError, struct.error) as error:
            raise VoiceError("the voice stopped answering") from error
        if not spoken:
            raise VoiceError(reply.decode())
        return np.frombuffer(reply, np.float32)

    def _running(self) -> subprocess.Popen[bytes]:
        if self._closed:
            raise VoiceError("the voice was shut down")
        if self.process is None or self.process.poll() is not None:
            self._end()
            require(self.model)
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(self.model)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,  # it may quote what was being said
                start_new_session=True,  # Ctrl-C is for the server, which may want to finish a transmission
            )
        return self.process

    def _end(self) -> None:
        process, self.process, self.ready = self.process, None, False
        if process:
            with suppress(OSError), process:
                process.kill()


def _serve(model: Path) -> None:
    """Answer until the server closes the pipe or dies."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must not be taken for sound
    voice = None
    for line in sys.stdin.buffer:
        try:
            voice = voice or PiperVoice(model)
            spoken, reply = True, voice.speak(*json.loads(line)).tobytes()
        except VoiceError as error:
            spoken, reply = False, str(error).encode()
        replies.write(_REPLY.pack(spoken, len(reply)) + reply)
        replies.flush()


if __name__ == "__main__":
    _serve(Path(sys.argv[1]))
