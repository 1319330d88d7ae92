"""`toneout demo`"""

from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from toneout.cli.progress import steps
from toneout.errors import ToneoutError

if TYPE_CHECKING:
    from toneout.server.node import Node

HINT = "new MED 400 block of grove"
DATA_HELP = "Where the demo keeps its town and its calls. By default, in your user data folder."
PORT_HELP = "By default 8000, or the next that is free. 0 takes any free port."


def register(app: typer.Typer) -> None:
    app.command()(demo)


class SimulatedCrews:
    """A feature of the server. A unit whose MDC is open belongs to the person at it."""

    @asynccontextmanager
    async def run(self, node: "Node") -> AsyncIterator[None]:
        from toneout.practice.driver import TICK, Driver
        from toneout.server.live.presence import Presence
        from toneout.server.tasks import background

        presence = node.service(Presence)
        async with background(Driver(node.desk, lambda: presence.everyone().units).tick, pause=TICK):
            yield


def demo(
    data: Annotated[Path | None, typer.Option(metavar="FOLDER", help=DATA_HELP)] = None,
    port: Annotated[int | None, typer.Option(min=0, max=65535, metavar="N", help=PORT_HELP)] = None,
    fresh: Annotated[bool, typer.Option("--fresh", help="Start again with the original town and no calls.")] = False,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Try Toneout on a practice town with simulated crews."""
    from toneout.opening import open_world
    from toneout.practice import folder, launch
    from toneout.server import serving

    home, meanwhile = data or folder.default_folder(), ExitStack()

    def announce(node: "Node") -> None:
        typer.echo(f"{node.center.settings.name} is ready at {node.url}")
        typer.echo(f"This is a practice town with simulated crews. In the console, type: {HINT}")
        typer.echo(f"Its calls and settings are kept in {home}. Ctrl-C stops it; --fresh starts it over.")
        if not no_browser:
            launch.open_browser(node.url)
        meanwhile.enter_context(launch.installing_voice(node.center))

    if fresh and (kept := folder.set_aside(home)):
        typer.echo(f"The earlier demo is now in {kept}", err=True)
    town = folder.prepare(home)
    try:
        with steps() as progress:
            world = open_world(town, progress)
    except ToneoutError as error:
        raise ToneoutError(f"{error}\nCorrect it in {town}, or start over with --fresh.") from error
    listen = serving.Listen(port=launch.free_port() if port is None else port)
    with meanwhile:
        serving.serve(
            world, str(home), listen, mark="practice", hint=HINT, extras=[SimulatedCrews()], on_ready=announce
        )
