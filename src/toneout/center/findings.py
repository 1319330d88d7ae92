"""What is wrong with a center, gathered so that one run names every fault."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches

from toneout.errors import ToneoutError

SHOWN = 40


class CenterError(ToneoutError):
    """One or more faults in a center's files, a line each."""

    def __init__(self, faults: Sequence[str]) -> None:
        self.faults = tuple(faults)
        more = [f"and {len(faults) - SHOWN} more"] if len(faults) > SHOWN else []
        heading = [f"{len(faults)} errors:"] if len(faults) > 1 else []
        super().__init__("\n  ".join([*heading, *faults[:SHOWN], *more]))


class Findings:
    """Errors must be mended. Warnings are worth a look, and the center runs with them."""

    def __init__(self) -> None:
        self.errors: list[str] = []
        self.warnings: list[str] = []

    @contextmanager
    def noting(self) -> Iterator[None]:
        """Record an error raised in the block, and go on after it."""
        try:
            yield
        except CenterError as error:
            self.errors.extend(error.faults)
        except ToneoutError as error:
            self.errors.append(str(error))

    def raise_errors(self) -> None:
        if self.errors:
            raise CenterError(self.errors)


def quoted(text: str) -> str:
    """A user's word inside a message, cut short and with no control characters."""
    shown = "".join(c if c.isprintable() else " " for c in text[:60])
    return f'"{shown}…"' if len(text) > 60 else f'"{shown}"'


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about a misspelling; empty where nothing is close."""
    by_case = {name.casefold(): name for name in known}
    close = get_close_matches(word[:60].casefold(), by_case, n=1, cutoff=0.75)
    return f"; did you mean {quoted(by_case[close[0]])}?" if close else ""
