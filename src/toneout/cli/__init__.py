"""The `toneout` program."""

import importlib
import io
import pkgutil
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from toneout import __version__
from toneout.cli import commands
from toneout.errors import ToneoutError

__all__ = ["main"]


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(__version__)
        raise typer.Exit


def _program(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Print the version.")] = False,
) -> None:
    """Fire and EMS dispatch that knows the procedure and runs the radio. Try `toneout demo`."""


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the program with these arguments, by default the process's own, and exit with its status."""
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors in ("strict", "surrogateescape"):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name that the terminal cannot show must not end the run
    words = list(sys.argv[1:] if arguments is None else arguments)
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(_program)
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    # Loading only the command that was asked for keeps a drill's start short.
    for name in words[:1] if words and words[0] in names else names:
        importlib.import_module(f"{commands.__name__}.{name}").register(app)
    try:
        app(words, prog_name="toneout")
    except ToneoutError as error:
        typer.echo(f"toneout: {error}", err=True)
        sys.exit(1)
