"""`toneout hear`."""

import json
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from toneout.cli.options import CenterOption, JsonOption
from toneout.errors import ToneoutError
from toneout.words import minutes

if TYPE_CHECKING:
    from toneout.core.atlas import Atlas
    from toneout.listen.recording import Heard


def register(app: typer.Typer) -> None:
    app.command()(hear)


def hear(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Recordings: WAV, MP3, M4A, FLAC, Ogg...")],
    center: CenterOption,
    as_json: JsonOption = False,
) -> None:
    """Transcribe recordings of radio traffic, and say what command each would propose."""
    from toneout.listen.extra import require_extra

    require_extra()
    from toneout.center.load import load_center
    from toneout.listen import recording
    from toneout.listen.files import read_recording
    from toneout.listen.reader import Reader
    from toneout.listen.whisper import Whisper

    loaded = load_center(center)

    @cache
    def atlas() -> "Atlas":
        """The map is opened only when a unit reports a new event."""
        from toneout.opening import world_of

        return world_of(loaded).atlas

    reader = Reader(loaded, lambda place: atlas().locate(place))
    whisper = Whisper(loaded.settings.listen.model, loaded.folder)
    failed = False
    for path in files:
        heard, error = [], None
        try:
            heard = recording.hear(read_recording(path), whisper, reader)
        except ToneoutError as fault:  # the other files are still heard, and each keeps its line
            failed, error = True, str(fault)
            typer.echo(f"toneout: {error}", err=True)
        if as_json:
            typer.echo(json.dumps(_as_json(path, heard, error)))
        elif not error:
            typer.echo(_as_text(path, heard))
    raise typer.Exit(int(failed))


def _as_json(path: Path, heard: "list[Heard]", error: str | None) -> dict[str, object]:
    from toneout.listen.reader import Proposal
    from toneout.listen.recording import overall

    def fields(proposal: Proposal) -> dict[str, object]:
        return {"heard": proposal.text, "command": proposal.command, "alarm": proposal.alarm}

    transmissions = [{"at": round(each.start, 1), **fields(each.proposal)} for each in heard]
    return {**fields(overall(heard)), "file": str(path), "error": error, "transmissions": transmissions}


def _as_text(path: Path, heard: "list[Heard]") -> str:
    lines = [str(path) if heard else f"{path}: no speech"]
    for start, _, proposal in heard:
        lines.append(f"{minutes(start):>7}  {'ALARM  ' * proposal.alarm}{proposal.text}")
        if proposal.command:
            lines.append(f"{'':9}-> {proposal.command}")
    return "\n".join(lines)
