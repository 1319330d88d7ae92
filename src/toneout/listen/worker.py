"""Whisper in a process of its own at low priority, so that its load, a crash or a hang never touches dispatching."""

import asyncio
import json
import os
import sys
from contextlib import suppress
from pathlib import Path

import numpy as np

from toneout.errors import ToneoutError
from toneout.listen.whisper import Transcript, Whisper
from toneout.radio.audio import Samples

LOAD_SECONDS = 1800  # the first start downloads the model
TRANSCRIBE_SECONDS = 120


class Worker:
    """Started when first needed, and again after it has died. One caller at a time."""

    def __init__(self, model: str, beside: Path) -> None:
        self.model, self._beside = model, beside
        self.process: asyncio.subprocess.Process | None = None

    async def start(self) -> asyncio.subprocess.Process:
        """Returns once the model is loaded. Raises ToneoutError."""
        if self.process is None or self.process.returncode is not None:
            self.process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-P", "-m", __name__, self.model, str(self._beside)),
                stdin=asyncio.subprocess.PIPE,
                stdout=asyncio.subprocess.PIPE,
                stderr=asyncio.subprocess.DEVNULL,
            )
            await self._exchange(self.process, b"", LOAD_SECONDS)
        return self.process

    async def readings(self, samples: Samples, prompt: str) -> list[Transcript]:
        """As `Whisper.readings`. Raises ToneoutError."""
        sound = samples.astype(np.float32).tobytes()
        request = json.dumps([prompt, len(sound)]).encode() + b"\n" + sound
        return await self._exchange(await self.start(), request, TRANSCRIBE_SECONDS)

    async def close(self) -> None:
        process, self.process = self.process, None
        if process:
            with suppress(ProcessLookupError):
                process.kill()
            await process.communicate()

    async def _exchange(self, process: asyncio.subprocess.Process, request: bytes, seconds: float) -> list[Transcript]:
        assert process.stdin
        assert process.stdout
        try:
            async with asyncio.timeout(seconds):
                process.stdin.write(request)
                await process.stdin.drain()
                reply = json.loads(await process.stdout.readline())
        except (OSError, ValueError, RuntimeError):  # a timeout is an OSError, and uvloop's closed pipe a RuntimeError
            reply = "the speech recognizer stopped answering"
        if isinstance(reply, str):
            await self.close()
            raise ToneoutError(reply)
        return [Transcript(*each) for each in reply]


def _serve(model: str, beside: Path) -> None:
    """Answer until the server closes the pipe or dies. A reply is a line of JSON: readings, or an error's text."""
    replies = os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(2, 1)  # whatever a library prints must not be taken for a reply
    if hasattr(os, "nice"):
        os.nice(5)
    try:
        whisper = Whisper(model, beside)
    except ToneoutError as error:
        print(json.dumps(str(error)), file=replies)
        return
    print("[]", file=replies)
    while line := sys.stdin.buffer.readline():
        prompt, size = json.loads(line)
        samples = np.frombuffer(sys.stdin.buffer.read(size), np.float32)
        print(json.dumps(whisper.readings(samples, prompt)), file=replies)


if __name__ == "__main__":
    _serve(sys.argv[1], Path(sys.argv[2]))
