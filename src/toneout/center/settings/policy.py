"""[policy] and [timers]."""

from toneout.center.settings.section import Section


class PolicySettings(Section, frozen=True):
    run_numbers: str = "issued"


class Timers(Section, frozen=True):
    position_fresh: float = 120
