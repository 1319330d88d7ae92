"""`toneout voice`: install the voice, and correct how it says names."""

from pathlib import Path
from typing import Annotated

import typer

from toneout.cli.options import CenterOption
from toneout.errors import ToneoutError


def install(
    name: Annotated[str | None, typer.Argument(help="A Piper voice. By default, en_US-ljspeech-medium.")] = None,
    source: Annotated[
        Path | None, typer.Option("--from", metavar="FOLDER", help="Copy it from here, for a center with no internet.")
    ] = None,
    if_possible: Annotated[bool, typer.Option("--if-possible", help="Only warn if it cannot be had.")] = False,
) -> None:
    """Install the voice. Does nothing if it is already there, unless --from is given."""
    from toneout.center.settings.radio import RadioSettings
    from toneout.radio.install import copy_from, download, is_installed, model_path

    name = name or RadioSettings().voice
    if source is None and is_installed(model_path(name)):
        return
    typer.echo(f"Installing the voice {name}...", err=True)
    try:
        model = download(name) if source is None else copy_from(source, name)
    except ToneoutError as error:
        if not if_possible:
            raise
        typer.echo(f"toneout: {error}. Until then, the console shows each script to read.", err=True)
    else:
        typer.echo(f"Installed in {model.parent}", err=True)


def names(center: CenterOption, limit: Annotated[int, typer.Option(min=1, help="How many.")] = 40) -> None:
    """List the map's names that are most likely to need a respelling and have none."""
    from toneout.center.load import load_center
    from toneout.geo.read import read_map
    from toneout.radio.hard_names import hard_names, names_in
    from toneout.radio.pronunciation import Pronunciations

    loaded = load_center(center)
    for name in hard_names(names_in(loaded, read_map(loaded)), Pronunciations(center).current(), limit):
        typer.echo(f"{name.word:<18} {name.why:<14} {name.example}")


def correct(
    word: Annotated[str, typer.Argument(help="A word or a name, as it is written.")],
    respelling: Annotated[str, typer.Argument(help='As it sounds, such as "Goff". Empty removes the correction.')],
    center: CenterOption,
) -> None:
    """Save a respelling in the center's table. A running server uses it from its next transmission."""
    from toneout.center.load import load_center
    from toneout.radio.pronunciation import Pronunciations

    Pronunciations(load_center(center).folder).correct(word, respelling)
    typer.echo(f"{word} is now said as {respelling or 'it is written'}.")


def devices() -> None:
    """List the sound devices and serial ports that a channel could use."""
    from serial.tools.list_ports import comports

    from toneout.radio.device import device_names

    try:
        found = [f'device = "{name}"' for name in device_names()] or ["No sound device."]
    except OSError as error:
        found = [f"No sound device: {error}"]
    found += [f'port = "{port.device}"  # {port.description}' for port in comports()] or ["No serial port."]
    typer.echo("\n".join(found))


def register(app: typer.Typer) -> None:
    voice = typer.Typer(no_args_is_help=True, help="Install the voice and correct how it says names.")
    for command in (install, names, correct, devices):
        voice.command()(command)
    app.add_typer(voice, name="voice")
