"""`toneout train`"""

import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from toneout.cli.progress import steps
from toneout.errors import ToneoutError
from toneout.words import minutes

if TYPE_CHECKING:
    from toneout.core.world import World
    from toneout.server.node import Node
    from toneout.training.run import Run

PORTS = range(8100, 8120)  # not a real center's 8000, to which its consoles would reconnect
PORT_HELP = "By default 8100, or the next that is free. 0 takes any free port."


def register(app: typer.Typer) -> None:
    app.command()(train)


def train(
    scenario: Annotated[str | None, typer.Argument(help="A scenario's name, or a file. Without it, the list.")] = None,
    center: Annotated[Path | None, typer.Option(metavar="DIR", help="By default, the practice town.")] = None,
    port: Annotated[int | None, typer.Option(min=0, max=65535, metavar="N", help=PORT_HELP)] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    check: Annotated[bool, typer.Option("--check", help="Only play it by the book, and say what is wrong.")] = False,
    incident: Annotated[
        int | None, typer.Option(min=1, max=2**31 - 1, metavar="N", help="Print this real incident as a scenario.")
    ] = None,
    data: Annotated[str | None, typer.Option(metavar="FOLDER|URL", help="The journal that holds --incident.")] = None,
    patient_text: Annotated[bool, typer.Option("--patient-text", help="Keep what was typed in --incident.")] = False,
) -> None:
    """Take a trainee through a scenario at the console, and debrief."""
    from toneout.training.rehearsal import fitted, rehearsed
    from toneout.training.scenario import find_scenario, shipped

    if incident is not None:
        if data is None or scenario:
            raise ToneoutError("--incident prints a new scenario: give it --data, and no scenario")
        return _convert(_open(center), data, incident, patient_text)
    if data or patient_text:
        raise ToneoutError("--data and --patient-text go with --incident. Training never uses a real journal.")
    if scenario is None:
        return _list()
    prepare = fitted if scenario.lower() in shipped() else rehearsed
    run, seconds = prepare(find_scenario(scenario), _open(center))
    if not check:
        return _serve(run, port, no_browser)
    typer.echo(f"{run.scenario.title} plays through in {run.world.center.settings.name}, in about {minutes(seconds)}.")
    for rule, title in sorted(run.excused):
        typer.echo(f"Not held against the trainee, since the book's answers miss it too: {rule} {title}")
    return None


def _open(center: Path | None) -> "World":
    from toneout.opening import open_world
    from toneout.practice.folder import TOWN
    from toneout.training.sealing import sealed

    with steps() as progress:
        return sealed(open_world(center or TOWN, progress))


def _list() -> None:
    from toneout.training.book import policies_in
    from toneout.training.scenario import SHIPPED, find_scenario, shipped

    for name in shipped():
        scenario = find_scenario(name)
        typer.echo(f"{name:<13} {scenario.title} (policies {', '.join(policies_in(scenario))})")
        typer.echo(f"{'':<13} {scenario.about}")
    typer.echo(f"\nRun one with `toneout train NAME`. To write your own, copy one from {SHIPPED}")


def _convert(world: "World", data: str, number: int, patient_text: bool) -> None:
    from toneout.store import open_store
    from toneout.training.from_incident import scenario_text

    with open_store(data, create=False) as store:
        entries = store.history.of_incident(number)
    if not entries:
        raise ToneoutError(f"the journal has no incident {number}")
    typer.echo(scenario_text(entries, world, patient_text=patient_text), nl=False)


def _serve(run: "Run", port: int | None, no_browser: bool) -> None:
    from toneout.practice import launch
    from toneout.server import serving
    from toneout.server.training import Training
    from toneout.training.debrief import as_text

    def announce(node: "Node") -> None:
        typer.echo(f"TRAINING: {run.scenario.title} is ready at {node.url}")
        typer.echo("Press Start in the console. Ctrl-C stops it, and nothing is kept.")
        if not no_browser:
            launch.open_browser(node.url)

    training = Training(run, lambda debrief: typer.echo(f"\n{as_text(debrief)}"))
    listen = serving.Listen(port=launch.free_port(PORTS) if port is None else port)
    with tempfile.TemporaryDirectory(prefix="toneout-training-") as data:
        serving.serve(run.world, data, listen, on_ready=announce, **training.options())
