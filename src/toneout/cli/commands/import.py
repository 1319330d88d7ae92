"""`toneout import`: take in another CAD's call log for the reports."""

from typing import Annotated

import typer

from toneout.cli.options import CenterOption, DataOption
from toneout.cli.reporting import SHOWN, ColumnOption, LogArgument


def register(app: typer.Typer) -> None:
    app.command("import")(import_log)


def import_log(
    log: LogArgument,
    center: CenterOption,
    data: DataOption,
    column: ColumnOption = None,
    replace: Annotated[bool, typer.Option("--replace", help="Forget every call imported before.")] = False,
) -> None:
    """Import another CAD's call log, for reports. The server may be running."""
    from toneout.center.calllog import parse_mapping, read_call_log
    from toneout.center.findings import quoted
    from toneout.center.load import load_center
    from toneout.records.calls import Roster
    from toneout.records.imported import keep
    from toneout.store import open_store

    loaded = load_center(center)
    runs = read_call_log(log, loaded.settings.timezone, parse_mapping(column or ()))
    with open_store(data) as store:
        calls, replaced = keep(store.shelf, runs, afresh=replace)
    again = f" {replaced:,} of the calls were there already, and were replaced." if replaced else ""
    typer.echo(f"Imported {calls:,} calls with {len(runs):,} unit responses from {log.name}.{again}")
    roster, faulty = Roster(loaded), [run for run in runs if run.faults]
    typer.echo(
        f"Rows that lack a time: {sum(bool(run.missing) for run in runs):,}. Rows with a fault: {len(faulty):,}."
    )
    for run in faulty[:SHOWN]:
        typer.echo(f"  row {run.row}: {'; '.join(run.faults)}")
    if strangers := sorted({run.unit for run in runs if run.unit and not roster.unit(run.unit)}):
        named = ", ".join(map(quoted, strangers[:SHOWN])) + ", …" * (len(strangers) > SHOWN)
        typer.echo(f"Units not on the roster: {len(strangers)} ({named}).")
    typer.echo("Every row is kept. `toneout report --table gaps` lists what is missing or impossible.")
