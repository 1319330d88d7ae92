"""The base of every table in center.toml."""

from msgspec import Struct


class Section(Struct, frozen=True, forbid_unknown_fields=True):
    """A misspelled key is an error, never a silent default."""
