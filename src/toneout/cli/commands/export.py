"""`toneout export`: incidents for other systems."""

from collections.abc import Iterator
from datetime import datetime
from typing import TYPE_CHECKING, Annotated

import typer

from toneout.cli.options import CenterOption, DataOption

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
    app.add_typer(export, name="export")


def neris(center: CenterOption, data: DataOption, first: FirstOption = None, last: LastOption = None) -> None:
    """Print a NERIS payload for each closed incident. The status is 1 if any had to be left out."""
    import json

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


def _tell(text: str) -> None:
    typer.echo(f"toneout: {text}", err=True)


def _incidents(
    data: str, settings: "Settings", first: datetime | None, last: datetime | None
) -> Iterator[tuple["Incident", list["Entry"]]]:
    from toneout.records.folding import fold, opened_between
    from toneout.records.report import Scope
    from toneout.store import open_store

    scope = Scope(first=first.date() if first else None, last=last.date() if last else None)
    with open_store(data, create=False) as store:
        for entries in opened_between(store.history, *scope.span(settings.timezone)):
            if incident := fold(entries):
                yield incident, entries
