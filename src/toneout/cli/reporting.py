"""What `report`, `import` and `replay` share: their options, and a report on the terminal or in a file."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from toneout.errors import ToneoutError
from toneout.words import minutes

if TYPE_CHECKING:
    from toneout.records.tables import Cell, Column, Report, Table

LogArgument = Annotated[Path, typer.Argument(metavar="LOG", help="A CSV or workbook with a row for each unit sent.")]
ColumnOption = Annotated[
    list[str] | None, typer.Option("--column", metavar="NAME=HEADING", help="Which of the log's columns holds what.")
]
OutputOption = Annotated[Path | None, typer.Option("--output", metavar="FILE", help="Write a .csv or .xlsx file.")]
TableOption = Annotated[str, typer.Option("--table", metavar="ID", help="Only this table, in full.")]
ReportJsonOption = Annotated[bool, typer.Option("--json", help="Print the report as one JSON object.")]
SHOWN = 10  # rows of a listing


def check_output(output: Path | None) -> None:
    """Before the work is done, not after."""
    if output and output.suffix.lower() not in (".csv", ".xlsx"):
        raise ToneoutError(f"--output {output}: the name must end in .csv or .xlsx")
    if output and not output.parent.is_dir():
        raise ToneoutError(f"--output {output}: there is no folder {output.parent}")


def deliver(report: "Report", table: str, output: Path | None, as_json: bool) -> None:
    import msgspec

    from toneout.records import sheets

    tables = sheets.chosen(report, table)
    if output:
        content = (sheets.as_csv if output.suffix.lower() == ".csv" else sheets.as_workbook)(report, tables)
        try:
            output.write_bytes(content)
        except OSError as error:
            raise ToneoutError(f"{output} cannot be written: {error.strerror}") from error
        typer.echo(f"Wrote {output}. {report.summary}", err=True)
    if as_json:
        typer.echo(msgspec.json.encode(msgspec.structs.replace(report, tables=tables)))
    elif not output:
        typer.echo(f"{report.title}\n{report.summary}")
        for each in (each for each in tables if each.rows or table):
            typer.echo("\n".join(_lines(each, report.timezone, whole=bool(table) or not each.listing)))


def _lines(table: "Table", timezone: str, whole: bool) -> list[str]:
    shown = table.rows if whole else table.rows[:SHOWN]
    rows = [
        [column.name for column in table.columns],
        *([_cell(cell, column, timezone) for cell, column in zip(row, table.columns, strict=True)] for row in shown),
    ]
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    pads = [str.ljust if column.kind in ("text", "moment", "time") else str.rjust for column in table.columns]
    padded = ([pad(cell, width) for pad, cell, width in zip(pads, row, widths, strict=True)] for row in rows)
    body = ("  ".join(row).rstrip() for row in padded)
    more = f"… and {len(table.rows) - len(shown):,} more: --table {table.id}" if len(shown) < len(table.rows) else ""
    return [f"\n{table.title}", *body, *filter(None, (more, table.note))]


def _cell(cell: "Cell", column: "Column", timezone: str) -> str:
    from toneout.records.sheets import local_time

    if cell is None or isinstance(cell, str):
        return "".join(c if c.isprintable() else " " for c in cell or "")
    if column.kind == "time":
        return str(local_time(cell, timezone))
    if column.kind == "seconds":
        return "-" * (cell < 0) + minutes(abs(cell))
    return {"percent": "{:.1f}%", "hours": "{:.1f} h"}.get(column.kind, "{:,}").format(cell)
