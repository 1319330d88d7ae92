"""Roles. A route or socket names who may use it by taking one of these as a parameter."""

from typing import Annotated

from fastapi import Depends, HTTPException
from fastapi.dependencies.models import Dependant
from starlette.requests import HTTPConnection

from toneout.server.accounts import Caller, Role

__all__ = ["Allow", "Anyone", "Caller", "Crew", "Dispatcher", "Supervisor", "own_credentials"]

CALLER = "toneout.caller"  # the key under which the guard leaves the caller in a request's scope


def signed_out() -> HTTPException:
    return HTTPException(401, "Sign in, or send a bearer token.", {"WWW-Authenticate": "Bearer"})


class Allow:
    def __init__(self, *roles: Role) -> None:
        self.roles = roles

    async def __call__(self, connection: HTTPConnection) -> Caller:
        caller: Caller | None = connection.scope.get(CALLER)
        if caller is None:
            raise signed_out()
        if caller.role not in self.roles:
            raise HTTPException(403, f"This needs the role {' or '.join(self.roles)}.")
        return caller


def roles_for(route: Dependant) -> list[Role] | None:
    """The roles that a route admits; None where it names none."""
    found = [list(route.call.roles)] if isinstance(route.call, Allow) else []
    found += [roles for each in route.dependencies if (roles := roles_for(each)) is not None]
    return [role for role in found[0] if all(role in roles for roles in found)] if found else None


async def own_credentials() -> None:
    """Marks a route outside /api/ that checks a credential of its own, such as a registered device's."""


Supervisor = Annotated[Caller, Depends(Allow("supervisor"))]
Dispatcher = Annotated[Caller, Depends(Allow("dispatcher", "supervisor"))]
Crew = Annotated[Caller, Depends(Allow("dispatcher", "supervisor", "unit"))]
Anyone = Annotated[Caller, Depends(Allow("dispatcher", "supervisor", "unit", "station"))]
