"""What the modules of orders share."""

from collections.abc import Callable

from toneout.core.draft import Draft
from toneout.core.grammar import Line

Order = Callable[[Draft, Line], int | None]
"""Reads the rest of its line, carries it out, and gives the number of the incident that it touched."""


class Orders(dict[str, Order]):
    def on(self, *verbs: str) -> Callable[[Order], None]:
        return lambda order: self.update(dict.fromkeys(verbs, order))
