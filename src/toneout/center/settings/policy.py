"""[policy] and [timers]: the readings on which centers differ, and how long each clause waits."""

from typing import Annotated, Literal

from msgspec import Meta

from toneout.center.settings.section import Section

Seconds = Annotated[float, Meta(gt=0, le=86_400)]


class PolicySettings(Section, frozen=True):
    off: tuple[Literal["D-4", "10", "11", "13", "17", 10, 11, 13, 17], ...] = ()
    in_place_of: Literal["closer", "ask"] = "closer"  # 10.2
    emergency_holds_routine: bool = True  # 10.5.4
    no_tone: Literal["voice", "silent"] = "voice"  # 10.5.5
    safety_waits_for_chief: bool = False  # 11.1
    late_information: Literal["at-once", "held"] = "at-once"  # 11.2
    run_numbers: Literal["issued", "typed"] = "issued"  # 11.5
    first_run_number: Annotated[int, Meta(ge=1, le=10**12)] = 1001
    run_numbers_for: Literal["assigned", "responded"] = "assigned"
    balance_includes_staged: bool = True  # 13.1
    cancel_on_dispatch_channel: Literal["any", "all"] = "any"  # 13.1.2: how many are still in quarters
    duplicate_meters: Annotated[float, Meta(ge=0, le=10_000)] = 150

    def follows(self, policy: str) -> bool:
        return policy not in map(str, self.off)


class Timers(Section, frozen=True):
    position_fresh: Seconds = 120  # 10.4
    position_lost: Seconds = 1800  # after this a silent unit is taken to be at its station
    supplemental_held: Seconds = 120  # 11.1
    unacknowledged: Seconds = 60  # 13.1.4
    size_up: Seconds = 60  # 17.1
    follow_up: Seconds = 300  # 17.2
    duplicate: Seconds = 3600  # how long an open call is compared with new ones nearby
