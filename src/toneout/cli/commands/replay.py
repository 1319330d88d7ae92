"""`toneout replay`: run another CAD's call log through the core."""

import time
from typing import TYPE_CHECKING, Annotated

import typer

from toneout.cli.options import CenterOption
from toneout.cli.reporting import (
    ColumnOption,
    LogArgument,
    OutputOption,
    ReportJsonOption,
    TableOption,
    check_output,
    deliver,
)
from toneout.errors import ToneoutError

if TYPE_CHECKING:
    from toneout.core.decision import Decision


def register(app: typer.Typer) -> None:
    app.command()(replay)


def replay(
    log: LogArgument,
    center: CenterOption,
    column: ColumnOption = None,
    close: Annotated[list[str] | None, typer.Option(metavar="STATION", help="What if this station closed?")] = None,
    add: Annotated[list[str] | None, typer.Option(metavar="TYPE@STATION", help="What if this unit were added?")] = None,
    speed: Annotated[float | None, typer.Option(help="Show it happening, at this many times real speed.")] = None,
    table: TableOption = "",
    output: OutputOption = None,
    as_json: ReportJsonOption = False,
) -> None:
    """Replay a call log, and compare Toneout's recommendations with what was sent or with a what-if."""
    from toneout.center.calllog import parse_mapping, read_call_log
    from toneout.opening import open_world
    from toneout.records.replay import casting, results

    check_output(output)
    if speed is not None and not speed >= 0.001:
        raise ToneoutError("--speed must be above zero: 1 is real time, 60 an hour a minute")
    world = open_world(center)
    timezone = world.center.settings.timezone
    cast = casting.cast(world, read_call_log(log, timezone, parse_mapping(column or ())))
    if not cast.calls:
        raise ToneoutError(f'{log.name}: no call has an address or coordinates. Try --column "address=HEADING".')
    watcher = Transcript(speed, timezone) if speed else None
    made = results.what_if(cast, close or (), add or (), watcher) if close or add else results.compare(cast, watcher)
    deliver(made, table, output, as_json)


class Transcript:
    """Prints each line and what the radio would say, on standard error, keeping pace with the log's clock."""

    def __init__(self, speed: float, timezone: str) -> None:
        self._speed, self._timezone = speed, timezone
        self._start: tuple[float, float] | None = None

    def __call__(self, line: str, decision: "Decision") -> None:
        from toneout.records.sheets import local_time

        self._start = began, first = self._start or (time.monotonic(), decision.at)
        time.sleep(max(0, began + (decision.at - first) / self._speed - time.monotonic()))
        typer.echo(f"{local_time(decision.at, self._timezone)}  {line}", err=True)
        for said in decision.transmissions:
            typer.echo(f'{"":21}{said.channel}: "{said.text}"', err=True)
