"""What the benchmarks share."""

import math
from collections.abc import Iterable
from pathlib import Path

SHARED = Path(__file__).parents[2] / "shared"


def percentile(values: Iterable[float], percent: float) -> float:
    """By nearest rank."""
    ordered = sorted(values)
    return ordered[max(0, math.ceil(len(ordered) * percent / 100) - 1)]
