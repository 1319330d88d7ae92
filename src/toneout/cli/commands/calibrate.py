"""`toneout calibrate`."""

from pathlib import Path
from typing import Annotated

import typer

from toneout.cli.options import CenterOption


def register(app: typer.Typer) -> None:
    app.command()(calibrate)


def calibrate(
    log: Annotated[Path, typer.Argument(help="A table with a row for each unit on each call.")],
    center: CenterOption,
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=HEADING", help="A column that is not recognized, as unit=Apparatus. Repeatable."),
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Report the fit without saving it.")] = False,
) -> None:
    """Fit travel and turnout times to the agency's call log, and report the error on calls that were held out."""
    from msgspec.structs import replace

    from toneout.center.calllog import parse_mapping, read_call_log
    from toneout.center.editing import why_read_only
    from toneout.cli.progress import steps
    from toneout.errors import ToneoutError
    from toneout.founding import calibration
    from toneout.founding.samples import samples_of
    from toneout.geo.roads.timing import FILE
    from toneout.opening import open_world

    with steps() as progress:
        world = open_world(center, progress)
        if not dry_run and why_read_only(center, FILE):
            raise ToneoutError(f"{center / FILE} cannot be written. Calibrate a copy of the center, or add --dry-run.")
        progress(f"Reading {log.name}")
        runs = read_call_log(log, world.center.settings.timezone, parse_mapping(column or ()))
        progress("Routing its runs")
        samples, left_out = samples_of(runs, world)
        progress("Fitting")
        errors, timing = calibration.held_out_errors(samples), calibration.fit(samples)
    typer.echo(f"Used {len(samples):,} of {len(runs):,} rows." + " Left out:" * bool(left_out))
    for reason, count in left_out.most_common():
        typer.echo(f"{count:>9,}  {reason}")
    typer.echo("Median travel-time error on held-out calls:")
    typer.echo(f"{errors.fitted:>7.1f} s  fitted ({errors.within_a_minute:.0%} within a minute)")
    typer.echo(f"{errors.default:>7.1f} s  with the default speeds")
    typer.echo(f"{errors.straight_line:>7.1f} s  by a line fitted to straight-line distance")
    if errors.fitted >= errors.default:
        typer.echo("The fit does no better than the default speeds here. A longer log may help.")
    missed = (
        "the default: the log has none" if errors.turnout is None else f"median error {errors.turnout:.1f} s held out"
    )
    typer.echo(f"Turnout: {timing.turnout_seconds:.0f} s ({missed}).")
    if not dry_run:
        note = f"Fitted by toneout calibrate to {len(samples)} runs; median error {errors.fitted:.1f} s held out."
        calibration.save(replace(timing, note=note), center)
        typer.echo(f"Saved {center / FILE}. A running server takes it up when restarted.")
