"""One running server, as its routes and features see it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any, Literal, TypeVar

from fastapi import Depends, HTTPException
from starlette.requests import HTTPConnection

from toneout.center.model import Center
from toneout.ports import Desk
from toneout.server.keyring import Keyring
from toneout.server.live.unprompted import unprompted

Mark = Literal["", "practice", "training"]
T = TypeVar("T")


@dataclass(kw_only=True)
class Node:
    desk: Desk
    keyring: Keyring
    url: str = ""  # where it listens
    urls: tuple[str, ...] = ()  # where browsers reach each of the center's nodes
    mark: Mark = ""  # a marked center signs in whoever is at this machine, and must reach no real output
    hint: str = ""  # what to type first
    stopping: bool = False
    services: dict[type, Any] = field(default_factory=dict)

    @property
    def center(self) -> Center:
        return self.desk.world.center

    @cached_property
    def shown(self) -> Desk:
        """The desk as screens are to see it."""
        return unprompted(self.desk) if self.mark == "training" else self.desk

    @property
    def practice(self) -> bool:
        return bool(self.mark)

    def provide(self, service: object) -> None:
        """Hand something made in a feature's `run` to its routes."""
        self.services[type(service)] = service

    def service(self, kind: type[T]) -> T:
        if kind not in self.services:
            raise HTTPException(503, f"{kind.__name__} is not running on this node.")
        found: T = self.services[kind]
        return found


async def _node(connection: HTTPConnection) -> Node:
    node: Node = connection.app.state.node
    return node


ThisNode = Annotated[Node, Depends(_node)]
