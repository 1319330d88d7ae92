"""The board: everything that the events so far add up to."""

from copy import copy

from msgspec import Struct, field

from toneout.center.model import Level
from toneout.core.atlas import Closure
from toneout.core.incident import Incident, Status
from toneout.core.traffic import Prompt, Timer, Transmission
from toneout.core.world import Fix

KEPT = 50  # closed incidents and finished transmissions that stay at hand; the journal has the rest


class UnitState(Struct, frozen=True, kw_only=True):
    status: Status = "available"
    incident: int | None = None
    code: int | None = None
    since: float | None = None
    freed: float | None = None  # when it last left a call
    where: str = ""
    fix: Fix | None = None
    posted: str = ""  # the station that it has moved up to


IN_QUARTERS = UnitState()


class Board(Struct, kw_only=True):
    """A board that has been handed out is never changed: a decision works on a `fork`.

    The records in it are frozen and shared between forks, so `is not` finds what changed. It encodes with msgspec.
    """

    units: dict[str, UnitState] = field(default_factory=dict)  # only those that have done something
    incidents: dict[int, Incident] = field(default_factory=dict)  # the open ones
    closed: dict[int, Incident] = field(default_factory=dict)
    prompts: dict[int, Prompt] = field(default_factory=dict)
    timers: tuple[Timer, ...] = ()
    air: dict[int, Transmission] = field(default_factory=dict)  # waiting or on the air
    finished: dict[int, Transmission] = field(default_factory=dict)
    closures: dict[int, Closure] = field(default_factory=dict)
    level: Level | None = None
    high_activity: bool = False
    last_incident: int = 0
    last_prompt: int = 0
    last_transmission: int = 0
    last_closure: int = 0
    last_run: int = 0

    def fork(self) -> "Board":
        fork = copy(self)
        for name in ("units", "incidents", "closed", "prompts", "air", "finished", "closures"):
            setattr(fork, name, getattr(self, name).copy())
        return fork

    def unit(self, unit: str) -> UnitState:
        return self.units.get(unit, IN_QUARTERS)

    def incident(self, number: int | None) -> Incident | None:
        """An open incident, or one closed lately."""
        return None if number is None else self.incidents.get(number) or self.closed.get(number)

    @property
    def next_due(self) -> float | None:
        return min((timer.due for timer in self.timers), default=None)
