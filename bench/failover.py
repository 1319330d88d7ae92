"""Nodes, databases and disks that fail: python -m bench.failover [RUN...] [--rounds 5]"""

import argparse
import resource
import signal
import sys
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from bench.faults.audit import Audit, audit
from bench.faults.load import Work, under_load
from bench.faults.nodes import Node, running, scratch
from tests.support.postgres import Postgres, start_postgres
from tests.support.server import eventually

CALL = "new CP mast blvd & cuyamaca"
TAKEOVER_TARGET = 3.0


class Takeover(NamedTuple):
    seconds: float  # from the fault to the other node's first packet
    silence: float  # from the holder's last packet to that one; negative if they spoke together
    outcome: str  # of the transmission that was on the air


def takeover(nodes: Sequence[Node], fault: signal.Signals) -> Takeover:
    """The holder is struck in the middle of one dispatch, with another waiting. A frozen one is then let go on."""
    holder = eventually(lambda: next((node for node in nodes if node.leading), None))
    (other,) = (node for node in nodes if node is not holder)
    numbers = [other.command(CALL)["incident"] for _ in range(2)]
    began = time.time()
    for number, unit in zip(numbers, ("E5", "E4"), strict=True):
        other.command(f"dispatch {number} {unit}")
    eventually(lambda: len(holder.gateway.since(began)) > 25)
    struck = time.time()
    holder.send(fault)
    first = eventually(lambda: other.gateway.since(struck), 40)[0]
    if fault == signal.SIGSTOP:
        holder.send(signal.SIGCONT)
        eventually(holder.health)
    eventually(lambda: len(other.gateway.since(first)) > 25)
    flagged = any((p["kind"], p["incident"]) == ("not-aired", numbers[0]) for p in other.board()["prompts"])
    result = Takeover(first - struck, first - holder.gateway.heard[-1], "flagged" if flagged else "finished")
    for line in ("clear E5", "clear E4", *(f"close {number}" for number in numbers)):
        other.command(line)
    return result


def takeovers(data: str, folder: Path, fault: signal.Signals, rounds: int) -> list[Takeover]:
    results = []
    with running(data, 2, folder) as nodes:
        for _ in range(rounds):
            time.sleep(3)  # a standby node has been up for a while, and has its voice loaded
            results.append(takeover(nodes, fault))
            eventually(lambda: not any(node.board()["air"] for node in nodes if node.process.is_alive()))
            for node in nodes:
                if not node.process.is_alive():
                    node.start()
    return results


def _work_goes_on(work: Work) -> float:
    """Wait for thirty more commands to be accepted. Returns the seconds to the first."""
    began, before = time.monotonic(), len(work.accepted)
    eventually(lambda: len(work.accepted) > before, 60)
    seconds = time.monotonic() - began
    eventually(lambda: len(work.accepted) > before + 30, 60)
    return seconds


def lose_the_database(
    server: Postgres, folder: Path, *, restarts: int, promote: bool, speaking: bool = True
) -> tuple[Audit, float]:
    """Crash PostgreSQL under load. Also returns the longest wait for a command once a primary was there again."""
    standby = server.standby() if promote else None
    hosts = ",".join(f"127.0.0.1:{each.port}" for each in (server, standby) if each)
    waits = []
    with running(f"postgresql://toneout@{hosts}/postgres", 2, folder, speaking) as nodes:
        with under_load(nodes) as work:
            _work_goes_on(work)
            for recover in [server.start] * restarts + ([standby.promote] if standby else []):
                server.crash()
                eventually(lambda: all(node.board()["trouble"] for node in nodes))
                recover()
                waits.append(_work_goes_on(work))
        return audit(nodes, work), max(waits)


def races(nodes: Sequence[Node], rounds: int) -> tuple[list[int], int]:
    """Two dispatchers send one unit at once. Returns each node's wins, and the races without one winner told so."""
    numbers, start = [node.command(CALL)["incident"] for node in nodes], threading.Barrier(2)
    wins, bad = [0, 0], 0

    def send(node: Node, number: int) -> dict:
        start.wait()
        return node.attempt(f"dispatch {number} T4").json()

    with ThreadPoolExecutor(2) as threads:
        for _ in range(rounds):
            answers = list(threads.map(send, nodes, numbers))
            wins = [count + answer["ok"] for count, answer in zip(wins, answers, strict=True)]
            lost, won = sorted(answers, key=lambda answer: answer["ok"])
            places = {node.board()["units"]["T4"]["incident"] for node in nodes}
            bad += not (won["ok"] and "T4" in (lost["error"] or "") and places == {won["incident"]})
            nodes[0].command("clear T4")
            eventually(lambda: nodes[1].board()["units"]["T4"]["status"] == "available")
    return wins, bad


def full_disk(folder: Path, *, speaking: bool = True) -> Audit:
    """The system refuses to let the server's files grow, and later relents. Linux only."""
    with running(str(folder / "data"), 1, folder, speaking) as (node,):
        with under_load([node]) as work:
            _work_goes_on(work)
            room = max(file.stat().st_size for file in (folder / "data").glob("journal.db*")) + 200_000
            before = resource.prlimit(node.process.pid, resource.RLIMIT_FSIZE)
            resource.prlimit(node.process.pid, resource.RLIMIT_FSIZE, (min(room, 2_000_000), before[1]))
            eventually(lambda: "disk is full" in (node.board()["trouble"] or ""), 60)
            time.sleep(1)
            refusal = node.attempt("new CP 9 Nowhere Ln; " + "never acknowledged " * 80)
            assert (refusal.status_code, node.health()) == (503, None), refusal.text
            assert node.board()["incidents"], "the board must stay readable"
            resource.prlimit(node.process.pid, resource.RLIMIT_FSIZE, before)
            _work_goes_on(work)
        return audit([node], work)


Outcome = tuple[str, bool]


def _strike(fault: signal.Signals) -> Callable[[Postgres, Path, int], Outcome]:
    def run(server: Postgres, folder: Path, rounds: int) -> Outcome:
        results = takeovers(server.url(), folder, fault, rounds)
        seconds, silence = [each.seconds for each in results], min(each.silence for each in results)
        outcomes = {each.outcome for each in results}
        if fault == signal.SIGTERM:
            held = outcomes == {"finished"} and max(each.silence for each in results) < TAKEOVER_TARGET
        else:
            held = outcomes == {"flagged"} and max(seconds) < TAKEOVER_TARGET
        return (
            f"{rounds} times: the other node spoke after {min(seconds):.2f} to {max(seconds):.2f} s, at least "
            f"{silence:.2f} s after the holder's last packet; the dispatch on the air was {' or '.join(outcomes)}"
        ), held and silence > 0

    return run


def _database(promote: bool) -> Callable[[Postgres, Path, int], Outcome]:
    def run(server: Postgres, folder: Path, rounds: int) -> Outcome:
        found, wait = lose_the_database(server, folder, restarts=0 if promote else rounds, promote=promote)
        return f"{found}; commands taken again within {wait:.2f} s", not found.faults

    return run


def _race(server: Postgres, folder: Path, rounds: int) -> Outcome:
    with running(server.url(), 2, folder, speaking=False) as nodes:
        wins, bad = races(nodes, rounds * 40)
    return f"{rounds * 40} races, won {wins[0]} to {wins[1]}: {bad} without one winner and one refusal", not bad


def _disk(_: Postgres, folder: Path, __: int) -> Outcome:
    found = full_disk(folder)
    return str(found), not found.faults


RUNS = {
    "killed": _strike(signal.SIGKILL),
    "frozen": _strike(signal.SIGSTOP),
    "stopped": _strike(signal.SIGTERM),
    "restart": _database(promote=False),
    "promote": _database(promote=True),
    "race": _race,
    "disk": _disk,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", nargs="*", metavar="RUN", help=f"any of {', '.join(RUNS)}; by default all")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    if unknown := set(options.runs) - set(RUNS):
        parser.error(f"there is no run called {unknown.pop()}")
    missed = 0
    for name in options.runs or RUNS:
        with scratch() as folder, start_postgres() as server:
            found, held = RUNS[name](server, folder, options.rounds)
        print(f"{name:8} {'holds ' if held else 'MISSED'} {found}", flush=True)
        missed += not held
    sys.exit(bool(missed))


if __name__ == "__main__":
    main()
