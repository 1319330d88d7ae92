"""One channel's receiver, followed on a thread of its own."""

import threading
from collections.abc import Callable
from contextlib import closing

from toneout.center.settings.listen import Receiver
from toneout.listen.cutting import Burst, Cutter
from toneout.listen.sources import open_source

RETRY = 3  # seconds before a source that failed is opened again


class Monitor:
    """The callbacks are called on the monitor's thread, and must return at once."""

    def __init__(self, receiver: Receiver, talking: Callable[[], None], cut: Callable[[Burst], None]) -> None:
        self.receiver = receiver
        self.fault = ""  # why nothing is being received
        self.open = False
        self._talking, self._cut = talking, cut
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="listen", daemon=True)
        self._thread.start()

    def stop(self) -> None:
        """Blocks until the port or device is free for another node, unless a driver hangs."""
        self._stopping.set()
        self._thread.join(2)

    def _run(self) -> None:
        while not self._stopping.is_set():
            try:
                self._follow()
            except Exception as error:  # whatever it is, the dispatcher must learn that nothing is being heard
                self.fault, self.open = getattr(error, "strerror", None) or str(error) or type(error).__name__, False
                self._stopping.wait(RETRY)

    def _follow(self) -> None:
        cutter = Cutter()
        with closing(open_source(self.receiver)) as source:
            self.fault, self.open = "", True
            while not self._stopping.is_set():
                for burst in cutter.feed(source.read()):
                    self._cut(burst)
                if cutter.talking:
                    self._talking()
