"""`kill -9` at random moments under load: python -m bench.crashes [--kills 200] [--store sqlite|postgres]"""

import argparse
import random
import sys
import time
from contextlib import ExitStack
from pathlib import Path

from bench.faults.audit import Audit, audit
from bench.faults.load import under_load
from bench.faults.nodes import running, scratch
from tests.support.postgres import start_postgres
from toneout.store import is_postgres


def crashes(data: str, kills: int, folder: Path, *, longest: float = 8.0, speaking: bool = True) -> Audit:
    """On PostgreSQL there are two nodes, and either may be the one killed.

    Most lives are short. A few are long enough for the voice to load and a dispatch to be on the air or to end.
    """
    dice = random.Random(9)
    with running(data, 2 if is_postgres(data) else 1, folder, speaking) as nodes:
        with under_load(nodes) as work:
            for _ in range(kills):
                time.sleep(dice.uniform(0, longest if dice.random() < 0.25 else 0.5))
                victim = dice.choice(nodes)
                victim.kill()
                victim.start()
        return audit(nodes, work)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--store", choices=["sqlite", "postgres"])
    options = parser.parse_args()
    faults = 0
    for store in [options.store] if options.store else ["sqlite", "postgres"]:
        with ExitStack() as stack:
            folder = stack.enter_context(scratch())
            data = stack.enter_context(start_postgres()).url() if store == "postgres" else str(folder / "data")
            found = crashes(data, options.kills, folder)
        print(f"{store}, {options.kills} kills: {found}", flush=True)
        faults += found.faults
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
