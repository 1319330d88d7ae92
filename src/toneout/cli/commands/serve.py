"""`toneout serve`"""

import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from toneout.cli.options import CenterOption, DataOption
from toneout.cli.progress import steps

if TYPE_CHECKING:
    from toneout.server.node import Node

URL_HELP = "An address at which browsers reach this center, such as a proxy's. Give one for each node."


def register(app: typer.Typer) -> None:
    app.command()(serve)


def serve(
    center: CenterOption,
    data: DataOption,
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")] = 8000,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="0.0.0.0 lets other machines in.")] = "127.0.0.1",
    url: Annotated[list[str] | None, typer.Option("--url", metavar="URL", help=URL_HELP)] = None,
    tls_cert: Annotated[Path | None, typer.Option(metavar="FILE", help="Serve HTTPS with this PEM chain.")] = None,
    tls_key: Annotated[Path | None, typer.Option(metavar="FILE", help="The certificate's private key.")] = None,
) -> None:
    """Run a center."""
    from toneout.opening import open_world
    from toneout.server import serving
    from toneout.server.origins import is_loopback

    def announce(node: "Node") -> None:
        typer.echo(f"{node.center.settings.name} is ready at {node.url}")
        if not node.keyring.accounts.accounts():
            where = "URL" if "://" in data else shlex.quote(data)  # a database's URL may hold its password
            typer.echo("Nobody has an account yet. Make the first one, with this server running or not:")
            typer.echo(f"  toneout user add NAME --role supervisor --data {where}")
        if not is_loopback(host) and not tls_cert:
            typer.echo("Passwords and calls cross the network unencrypted, unless a proxy in front adds TLS.", err=True)

    listen = serving.Listen(host=host, port=port, urls=tuple(url or ()), certificate=tls_cert, private_key=tls_key)
    with steps() as progress:
        world = open_world(center, progress)
    serving.serve(world, data, listen, on_ready=announce)
