from datetime import datetime, timedelta

import pytest

from tests.support.server import world_of
from toneout.core.decision import Entry
from toneout.core.inputs import Actor, Command
from toneout.drill.runner import Simulation

START = 1_767_268_800.0


class Journaled(Simulation):
    def __init__(self, world):
        super().__init__(world, START)
        self.entries = []

    def _decide(self, what):
        decision = super()._decide(what)
        assert decision.error is None, decision.error
        for event in decision.events:
            seq = len(self.entries) + 1
            self.entries.append(Entry(seq=seq, at=decision.at, recorded=self.now, actor=decision.actor, event=event))
        return decision


@pytest.fixture(scope="session")
def play():
    """Incident 1's entries after a script of `SECONDS [@UNIT] LINE`, with | between lines, on the REDCOM center."""

    def run(script):
        simulation = Journaled(world_of("redcom"))
        for step in script.split("|"):
            seconds, line = step.strip().split(" ", 1)
            actor = Actor(role="dispatcher")
            if line.startswith("@"):
                unit, line = line[1:].split(" ", 1)
                actor = Actor(role="unit", unit=unit)
            simulation.enter(Command(line=line, actor=actor), START + int(seconds))
        return [entry for entry in simulation.entries if entry.event.incident == 1], simulation.now

    return run


@pytest.fixture
def log(tmp_path):
    """Ten medical calls an hour apart on 2025-03-01, on which E5 turns out in 10, 20 … 100 s; and three faulty rows."""

    def row(call, unit, hour, *seconds, nature="Chest Pain"):
        times = (datetime(2025, 3, 1, hour) + timedelta(seconds=s) if s is not None else "" for s in seconds)  # noqa: DTZ001
        return ",".join(map(str, (call, unit, nature, "101 Town Center Pkwy", *times)))

    rows = [row(f"A{n}", "E5", n, 0, 30, 30 + 10 * n, 30 + 40 * n, 1830) for n in range(1, 11)]
    rows += [
        row("A1", "AMR 7", 1, 0, 40, 70, None, 600),
        row("B1", "E4", 12, 0, 90, 200, 150, 900, nature='=HYPERLINK("x")'),
        row("B2", "E4", 13, None, None, None, None, None),
    ]
    path = tmp_path / "log.csv"
    header = "Sheet,Unit,Call Type,Address,Received,Dispatched,En Route,Arrived,Cleared"
    path.write_text("\n".join([header, *rows]))
    return path


@pytest.fixture
def toneout(capsys):
    """Run the program on Heartland; gives its status, output and errors."""
    from tests.support.server import CENTERS
    from toneout.cli import main

    def run(*words):
        with pytest.raises(SystemExit) as stopped:
            main([*map(str, words), "--center", str(CENTERS / "heartland")])
        return stopped.value.code, *capsys.readouterr()

    return run
