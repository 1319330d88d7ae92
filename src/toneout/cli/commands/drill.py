"""`toneout drill`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from toneout.cli.options import CenterOption, JsonOption


def register(app: typer.Typer) -> None:
    app.command()(drill)


def drill(
    script: Annotated[Path, typer.Argument(help="Lines of `M:SS @WHO COMMAND`; @WHO is optional.")],
    center: CenterOption,
    as_json: JsonOption = False,
    audio: Annotated[Path | None, typer.Option(metavar="DIR", help="Write each transmission as a WAV file.")] = None,
) -> None:
    """Run a script of timed commands through the real core, and print what the radio says."""
    from toneout.drill import results
    from toneout.drill.script import read_script
    from toneout.opening import open_world

    steps, world, tape = read_script(script), open_world(center), None
    if audio:
        from toneout.drill.tape import Tape

        tape = Tape(world.center, audio)
    for result in results.run_drill(world, steps):
        files = {each.id: tape.record(each) for each in result.transmissions} if tape else {}
        if as_json:
            print(json.dumps(results.as_json(result, world, files)))
        else:
            print(*results.as_transcript(result, files), sep="\n")
