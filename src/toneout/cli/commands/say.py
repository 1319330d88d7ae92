"""`toneout say`: hear how the voice says something. It plays on this machine and never on the air."""

from pathlib import Path
from typing import Annotated

import typer

from toneout.cli.options import CenterOption
from toneout.errors import ToneoutError


def say(
    text: Annotated[str, typer.Argument(help="A name, an address or a whole script.")],
    center: CenterOption,
    respelling: Annotated[str, typer.Option("--as", help="Try this respelling of it, without saving.")] = "",
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a WAV file instead of playing.")] = None,
    words: Annotated[bool, typer.Option("--words", help="Only print the words that reach the voice.")] = False,
) -> None:
    """Print the words that reach the voice, and play them on this machine's speakers."""
    from toneout.center.load import load_center
    from toneout.radio.audio import joined, wav_bytes
    from toneout.radio.device import play_aloud
    from toneout.radio.pronunciation import check_entry
    from toneout.radio.render import Renderer

    if respelling:
        check_entry(text, respelling)
    renderer = Renderer(load_center(center))
    speech = renderer.speech(text, {text: respelling} if respelling else None)
    typer.echo(speech)
    if words:
        return
    samples = joined(list(renderer.voiced(speech)))
    try:
        out.write_bytes(wav_bytes(samples)) if out else play_aloud(samples)
    except OSError as error:
        failure = f"cannot write {out}: {error.strerror}" if out else f"cannot play sound ({error}): use --out FILE"
        raise ToneoutError(failure) from error


def register(app: typer.Typer) -> None:
    app.command()(say)
