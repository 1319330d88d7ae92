"""What a node tells Prometheus."""

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector

from toneout.ports import Desk
from toneout.server.live.feed import Feed

SECONDS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5)


class Metrics:
    def __init__(self, desk: Desk, feed: Feed) -> None:
        self.registry = registry = CollectorRegistry()
        ProcessCollector(registry=registry)
        commands = Counter("toneout_commands", "Commands answered.", ["outcome"], registry=registry)
        self._commands = {True: commands.labels("accepted"), False: commands.labels("refused")}
        self._seconds = Histogram(
            "toneout_command_seconds", "Time to a durable answer.", buckets=SECONDS, registry=registry
        )
        self.failed_sign_ins = Counter("toneout_failed_sign_ins", "Wrong passwords and tokens.", registry=registry)

        def longest_wait() -> float:
            return max(
                (desk.now() - each.queued for each in desk.board.air.values() if each.state == "queued"), default=0
            )

        for name, meaning, read in (
            ("store_writable", "1 while commands can be written.", lambda: desk.trouble is None),
            ("leading", "1 on the node that holds the radio and the timers.", lambda: desk.leading),
            ("journal_seq", "The last entry that this node has.", lambda: desk.seq),
            ("open_incidents", "Open incidents.", lambda: len(desk.board.incidents)),
            ("open_prompts", "Open prompts.", lambda: len(desk.board.prompts)),
            ("air_queue", "Transmissions waiting or on the air.", lambda: len(desk.board.air)),
            ("air_wait_seconds", "How long the oldest queued transmission has waited.", longest_wait),
            ("screens", "Screens connected to this node.", lambda: sum(map(len, feed.screens.values()))),
        ):
            Gauge(f"toneout_{name}", meaning, registry=registry).set_function(read)

    def count_command(self, accepted: bool, seconds: float) -> None:
        self._commands[accepted].inc()
        self._seconds.observe(seconds)
