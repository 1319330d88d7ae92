"""The log, which must never hold a secret or a patient's details."""

import logging
import traceback
from types import TracebackType

ExceptionInfo = tuple[type[BaseException], BaseException, TracebackType | None] | tuple[None, None, None]


class Discreet(logging.Formatter):
    """An exception's message often quotes its input, so only its type and its place are written."""

    def formatException(self, ei: ExceptionInfo) -> str:
        error, parts = ei[1], list[str]()
        while error is not None and len(parts) < 5:
            parts.append("".join(traceback.format_tb(error.__traceback__)) + type(error).__qualname__)
            error = (
                error.exceptions[0] if isinstance(error, BaseExceptionGroup) else error.__cause__ or error.__context__
            )
        return "\nwhich led to\n".join(reversed(parts))


def start_logging(practice: bool) -> None:
    """To standard error. Requests are not logged: the journal is the audit trail."""
    handler = logging.StreamHandler()
    handler.setFormatter((logging.Formatter if practice else Discreet)("%(asctime)s %(levelname)s %(message)s"))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("toneout").setLevel(logging.INFO)
