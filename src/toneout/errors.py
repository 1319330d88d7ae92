"""Errors that a user is meant to read."""


class ToneoutError(Exception):
    """Bad input or a failed resource. The message names the file, row or word, and is shown without a traceback."""


class RefusedError(ToneoutError):
    """A command that cannot be carried out. Nothing has changed."""


class ForbiddenError(RefusedError):
    """A command that this role may not give."""


class StoreUnavailableError(ToneoutError):
    """The journal cannot be written: a full disk or a lost database."""
