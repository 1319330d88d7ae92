"""What makes a first start easy: a free port, a browser and a voice. None of them can hold it up."""

import os
import socket
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from toneout.center.model import Center
from toneout.radio.install import is_installed, model_path

PORTS = range(8000, 8020)


def free_port(ports: range = PORTS) -> int:
    """The first that is free on loopback, or else 0, which takes any."""
    for port in ports:
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    return 0


def open_browser(url: str) -> None:
    """In a process of its own, and only with a display: a text browser would take over the terminal."""
    if sys.platform in ("win32", "darwin") or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))):
        quiet = subprocess.DEVNULL
        with suppress(OSError):
            command = [sys.executable, "-P", "-m", "webbrowser", "-t", url]
            opener = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True)
            threading.Thread(target=opener.wait, daemon=True).start()


@contextmanager
def installing_voice(center: Center) -> Iterator[None]:
    """Fetch a missing voice meanwhile. The radio takes it up by itself once it is there."""
    voice = center.settings.radio.voice
    if voice.endswith(".onnx") or is_installed(model_path(voice)):
        yield
        return
    command = [sys.executable, "-P", "-m", "toneout", "voice", "install", voice, "--if-possible"]
    environment = os.environ | {"HF_HUB_DISABLE_PROGRESS_BARS": "1", "HF_HUB_VERBOSITY": "error"}
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, env=environment) as installer:
        try:
            yield
        finally:
            installer.terminate()
