"""`toneout export`: incidents for other systems."""

import json
from collections.abc import Iterator
from datetime import datetime
from typing import TYPE_CHECKING, Annotated

import typer

from toneout.cli.options import CenterOption, DataOption
from toneout.errors import ToneoutError

if TYPE_CHECKING:
    from toneout.center.settings import Settings
    from toneout.core.decision import Entry
    from toneout.core.incident import Incident

_DAY = ["%Y-%m-%d"]
FirstOption = Annotated[datetime | None, typer.Option(formats=_DAY, metavar="DAY", help="From this day: 2025-01-31.")]
LastOption = Annotated[datetime | None, typer.Option(formats=_DAY, metavar="DAY", help="Through this day.")]


def register(app: typer.Typer) -> None:
    export = typer.Typer(no_args_is_help=True, help="Print incidents for another system, one JSON object a line.")
    export.command()(neris)
    export.command()(eido)
    app.add_typer(export, name="export")


def neris(center: CenterOption, data: DataOption, first: FirstOption = None, last: LastOption = None) -> None:
    """Print a NERIS payload for each closed incident. The status is 1 if any had to be left out."""
    from toneout.center.load import load_center
    from toneout.records.neris.payload import NO_DEPARTMENT, UnfitError, check_settings, report_of

    settings = load_center(center).settings
    check_settings(settings.neris)
    unfit = nameless = False
    for incident, entries in _incidents(data, settings, first, last):
        if incident.closed is None:
            continue
        try:
            report = report_of(incident, entries, settings)
        except UnfitError as error:
            unfit = True
            _tell(f"incident {incident.number} is not exported: {error}")
            continue
        nameless |= report.department == NO_DEPARTMENT
        for doubt in report.doubts:
            _tell(f"incident {incident.number}: {doubt}")
        typer.echo(json.dumps(report.payload))
    if nameless:
        _tell(f"center.toml has no [neris] department, so {NO_DEPARTMENT} stands in its place")
    raise typer.Exit(int(unfit))


def eido(
    center: CenterOption,
    data: DataOption,
    incident: Annotated[int | None, typer.Option(min=1, metavar="N", help="Only this one.")] = None,
    first: FirstOption = None,
    last: LastOption = None,
) -> None:
    """Print a NENA EIDO for each incident, open or closed."""
    from toneout.center.load import load_center
    from toneout.records.eido.outgoing import eido_of

    settings = load_center(center).settings
    for each, entries in _incidents(data, settings, first, last, incident):
        typer.echo(json.dumps(eido_of(each, entries, settings)))


def _tell(text: str) -> None:
    typer.echo(f"toneout: {text}", err=True)


def _incidents(
    data: str, settings: "Settings", first: datetime | None, last: datetime | None, number: int | None = None
) -> Iterator[tuple["Incident", list["Entry"]]]:
    from toneout.records.folding import fold, opened_between
    from toneout.records.report import Scope
    from toneout.store import open_store

    scope = Scope(first=first.date() if first else None, last=last.date() if last else None)
    with open_store(data, create=False) as store:
        history, span = store.history, scope.span(settings.timezone)
        for entries in [history.of_incident(number)] if number else opened_between(history, *span):
            if incident := fold(entries):
                yield incident, entries
            elif number:
                raise ToneoutError(f"there is no incident {number}")
