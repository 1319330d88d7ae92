"""Showing the slow steps of a command on standard error."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def steps() -> Iterator[Callable[[str], None]]:
    """Each step is printed as it begins, with a spinner beneath it on a terminal."""
    from rich.console import Console

    console, began = Console(stderr=True, markup=False, highlight=False, soft_wrap=True), time.monotonic()
    with console.status(""):
        yield lambda step: console.print(f"{time.monotonic() - began:5.1f} s  {step}", style="dim")
