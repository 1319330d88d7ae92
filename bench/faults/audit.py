"""The journal, set against what the dispatchers were told and what the gateways received."""

from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from bench.faults.load import Work
from bench.faults.nodes import Node
from toneout.core.events import AirChanged, Entered, PromptOpened, Queued
from toneout.store import open_store
from toneout.store.verify import verify


@dataclass
class Audit:
    acknowledged: int
    sent_again: int
    lost: int
    twice: int
    answers_changed: int
    aired: int
    flagged: int
    neither: int

    @property
    def faults(self) -> int:
        return self.lost + self.twice + self.answers_changed + self.neither

    def __str__(self) -> str:
        return (
            f"{self.acknowledged:,} commands acknowledged ({self.sent_again:,} sent again): {self.lost} lost, "
            f"{self.twice} applied twice, {self.answers_changed} answered differently; "
            f"dispatches: {self.aired} aired, {self.flagged} flagged, {self.neither} neither"
        )


def audit(nodes: Sequence[Node], work: Work) -> Audit:
    """A dispatch counts as aired only if sound reached a gateway, and as flagged only if a prompt gave its script."""
    with open_store(nodes[0].data) as store:
        verify(store)
        events = [entry.event for entry in store.history.between(None, None)]
    told, written = Counter(work.accepted), Counter(event.line for event in events if isinstance(event, Entered))
    final = {event.transmission.id: event.transmission for event in events if isinstance(event, Queued | AirChanged)}
    dispatches = [each for each in final.values() if each.topic == "dispatch"]
    scripts = {
        (event.prompt.incident, event.prompt.say)
        for event in events
        if isinstance(event, PromptOpened) and event.prompt.kind == "not-aired"
    }
    packets = sorted(at for node in nodes for at in node.gateway.heard)
    aired = sum(d.state == "aired" and bisect(packets, d.ended) - bisect(packets, d.began) > 50 for d in dispatches)
    flagged = sum(d.state == "failed" and (d.incident, d.text) in scripts for d in dispatches)
    return Audit(
        acknowledged=len(work.accepted),
        sent_again=len(work.unconfirmed),
        lost=(told - written).total(),
        twice=(written - told).total(),
        answers_changed=len(work.changed),
        aired=aired,
        flagged=flagged,
        neither=sum(line.startswith("dispatch") for line in work.accepted) - aired - flagged,
    )
