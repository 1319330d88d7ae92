"""A decision in the making: the events so far, and the board that they give."""

from collections.abc import Iterable, Sequence
from typing import Literal

from toneout.center.model import Center, Unit
from toneout.center.settings import Settings
from toneout.center.settings.wording import Wording
from toneout.core import events as e
from toneout.core.apply import apply
from toneout.core.board import Board
from toneout.core.incident import Incident, Remark, RemarkKind
from toneout.core.inputs import Actor
from toneout.core.traffic import Action, Prompt, Tick, Timer
from toneout.core.world import World

# Switching a policy off never silences a dispatch, emergency traffic or safety information.
_ALWAYS = ("", "D-4.format", "D-4.once", "D-4.address", "10.5.4", "10.5.5", "11.2.1.safety", "11.4", "13.1.5")
_MOST_URGENT_FIRST = (
    ("emergency", "mayday-heard"),
    ("not-aired", "which-location", "duplicate", "script", "handover"),
    ("officer-decision", "resources", "unit-free", "short-assignment"),
    ("field-report", "unverified", "size-up", "unacknowledged", "supplemental-held", "code-request"),
    ("cancel-tone", "roll-call", "attach-mode", "heard"),
    ("follow-up", "notify"),
)
_URGENCY = {kind: urgency for urgency, kinds in enumerate(_MOST_URGENT_FIRST) for kind in kinds}
_ALERT_URGENCY = 2

Outcome = Literal["done", "dismissed", "moot"]


class Draft:
    """Thrown away whole when the command is refused, so a refusal changes nothing."""

    def __init__(self, board: Board, world: World, actor: Actor, now: float, at: float, paper: bool = False) -> None:
        self.before = board
        self.board = board.fork()
        self.world = world
        self.actor = actor
        self.now = now
        self.at = at  # when it happened: before `now` for a queued press or a paper entry
        self.paper = paper
        self.events: list[e.Event] = []
        self.touched: dict[int, None] = {}  # the incidents that events name, in order
        self.ordered_by = ""  # the unit that asked for this change, and so need not be told of it

    @property
    def center(self) -> Center:
        return self.world.center

    @property
    def settings(self) -> Settings:
        return self.world.center.settings

    @property
    def wording(self) -> Wording:
        return self.settings.wording

    @property
    def by_mdc(self) -> bool:
        return self.actor.role == "unit"

    def __getitem__(self, number: int) -> Incident:
        """An incident as it stands now."""
        return self.board.incidents.get(number) or self.board.closed[number]

    def emit(self, event: e.Event) -> None:
        self.events.append(event)
        apply(self.board, event, self.at)
        if event.incident is not None:
            self.touched[event.incident] = None

    def follows(self, rule: str) -> bool:
        """Whether the center has this clause's policy on."""
        return rule in _ALWAYS or self.settings.policy.follows(rule.partition(".")[0])

    def remark(self, number: int, text: str, kind: RemarkKind = "system") -> None:
        by = self.actor.unit or self.actor.name or self.actor.role
        remark = Remark(number=len(self[number].remarks) + 1, at=self.at, by=by, text=text, kind=kind)
        self.emit(e.RemarkAdded(incident=number, remark=remark))

    def departure(self, number: int | None, rule: str, text: str, unit: str = "") -> None:
        if self.follows(rule):
            self.emit(e.Departure(incident=number, rule=rule, text=text, unit=unit))

    def to_mdcs(self, number: int | None, units: Iterable[Unit], text: str, rule: str) -> None:
        for unit in units:
            if unit.mdc and not self.paper:
                self.emit(e.MdcSent(incident=number, unit=unit.id, text=text, rule=rule))

    def prompts(self, kind: str, number: int | None, subject: str | None = None) -> list[Prompt]:
        return [
            prompt
            for prompt in self.board.prompts.values()
            if prompt.incident == number and prompt.kind == kind and subject in (None, prompt.subject)
        ]

    def prompt(
        self,
        kind: str,
        number: int | None,
        text: str,
        rule: str = "",
        *,
        subject: str = "",
        say: str = "",
        actions: Sequence[Action] = (),
        ticks: Sequence[Tick] = (),
    ) -> None:
        """Open a prompt, or bring up to date the one that is open."""
        if not self.follows(rule):
            return
        old = next(iter(self.prompts(kind, number, subject)), None)
        prompt = Prompt(
            id=old.id if old else self.board.last_prompt + 1,
            kind=kind,
            text=text,
            rule=rule,
            urgency=_URGENCY.get(kind, _ALERT_URGENCY),
            opened=old.opened if old else self.now,
            incident=number,
            subject=subject,
            say=say,
            actions=tuple(actions),
            ticks=tuple(ticks),
        )
        if prompt != old:
            self.emit((e.PromptChanged if old else e.PromptOpened)(incident=number, prompt=prompt))

    def shut(self, prompts: Iterable[Prompt], outcome: Outcome = "done") -> None:
        for each in list(prompts):
            self.emit(
                e.PromptClosed(
                    incident=each.incident, id=each.id, kind=each.kind, subject=each.subject, outcome=outcome
                )
            )

    def timers(self, kind: str, number: int) -> list[Timer]:
        return [timer for timer in self.board.timers if timer.incident == number and timer.kind == kind]

    def start_timer(self, kind: str, number: int, due: float, subject: str = "") -> None:
        self.stop_timers(timer for timer in self.timers(kind, number) if timer.subject == subject)
        if not self.paper:
            self.emit(e.TimerSet(incident=number, timer=Timer(kind=kind, incident=number, subject=subject, due=due)))

    def stop_timers(self, timers: Iterable[Timer]) -> None:
        for timer in list(timers):
            self.emit(e.TimerEnded(incident=timer.incident, timer=timer, fired=False))
