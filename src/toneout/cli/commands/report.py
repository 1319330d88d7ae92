"""`toneout report`: response times, workload, air time and compliance."""

import time
from datetime import datetime
from pathlib import Path
from typing import Annotated, Literal

import typer

from toneout.cli.options import CenterOption
from toneout.cli.reporting import ColumnOption, OutputOption, ReportJsonOption, TableOption, check_output, deliver
from toneout.errors import ToneoutError

DAY = ["%Y-%m-%d"]


def register(app: typer.Typer) -> None:
    app.command()(report)


def report(
    center: CenterOption,
    data: Annotated[
        str | None, typer.Option(metavar="FOLDER|URL", help="The journal, with its imported calls.")
    ] = None,
    log: Annotated[Path | None, typer.Option(metavar="FILE", help="Or another CAD's call log, as it is.")] = None,
    column: ColumnOption = None,
    first: Annotated[
        datetime | None, typer.Option(formats=DAY, metavar="DAY", help="From this day: 2025-01-31.")
    ] = None,
    last: Annotated[datetime | None, typer.Option(formats=DAY, metavar="DAY", help="Through this day.")] = None,
    code: Annotated[int | None, typer.Option(min=2, max=3, help="Only Code 2 or Code 3 calls.")] = None,
    source: Annotated[Literal["all", "toneout", "imported"], typer.Option(help="Whose calls, with --data.")] = "all",
    table: TableOption = "",
    output: OutputOption = None,
    as_json: ReportJsonOption = False,
) -> None:
    """Report response times, workload, air time and compliance."""
    from toneout.center.calllog import parse_mapping, read_call_log
    from toneout.center.load import load_center
    from toneout.records.calls import by_call
    from toneout.records.report import Scope, log_report, stored_report
    from toneout.store import open_store

    check_output(output)
    loaded = load_center(center)
    scope = Scope(first=first.date() if first else None, last=last.date() if last else None, code=code, source=source)
    if log and data is None:
        runs = read_call_log(log, loaded.settings.timezone, parse_mapping(column or ()))
        made = log_report(loaded, by_call(runs), scope, time.time())
    elif data is not None and not log:
        with open_store(data, create=False) as store:
            made = stored_report(loaded, store.history, store.shelf, scope, time.time())
    else:
        raise ToneoutError("give either --data, for the journal, or --log, for another CAD's call log")
    deliver(made, table, output, as_json)
