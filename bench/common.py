"""What the benchmarks share."""

import math
import os
import time
from collections.abc import Iterable
from pathlib import Path

SHARED = Path(__file__).parents[2] / "shared"
CLOCK = time.process_time if os.environ.get("BENCH_CPU") else time.perf_counter  # CPU time, for a busy machine


def percentile(values: Iterable[float], percent: float) -> float:
    """By nearest rank."""
    ordered = sorted(values)
    return ordered[max(0, math.ceil(len(ordered) * percent / 100) - 1)]
