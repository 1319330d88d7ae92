"""`toneout eta`."""

import json
import re

import typer

from toneout.cli.input_lines import input_lines
from toneout.cli.options import CenterOption, JsonOption

_NUMBER = r"\s*([-+]?[0-9]{1,3}(?:\.[0-9]*)?)\s*"
_PAIRS = re.compile(rf"{_NUMBER},{_NUMBER}[\s,;]{_NUMBER},{_NUMBER}")
_LONGEST_LINE = 200


def register(app: typer.Typer) -> None:
    app.command()(eta)


def eta(center: CenterOption, as_json: JsonOption = False) -> None:
    """Print the Code 3 travel time for each `lat,lon lat,lon` (from, to) line of standard input."""
    from toneout.center.model import Point
    from toneout.opening import open_world
    from toneout.words import minutes

    atlas = open_world(center).atlas
    failed = False
    for number, line in enumerate(map(str.strip, input_lines()), 1):
        found = _PAIRS.fullmatch(line) if len(line) <= _LONGEST_LINE else None
        values = [float(value) for value in found.groups()] if found else []
        if not line:
            typer.echo(json.dumps({"seconds": None}) if as_json else "")
        elif not values or max(map(abs, values[::2])) > 90 or max(map(abs, values[1::2])) > 180:
            failed, error = True, f"line {number}: write lat,lon lat,lon, such as 38.40,-122.82 38.41,-122.85"
            typer.echo(json.dumps({"seconds": None, "error": error}) if as_json else error)
        elif as_json:
            (seconds,) = atlas.travel_seconds([Point(*values[:2])], Point(*values[2:]))
            typer.echo(json.dumps({"seconds": seconds and round(seconds, 1)}))
        elif route := atlas.route(Point(*values[:2]), Point(*values[2:])):
            typer.echo(f"{minutes(route.seconds)}  {route.meters / 1609.344:.1f} mi  {', '.join(route.streets)}")
        else:
            typer.echo("no route")
    if failed:
        raise typer.Exit(1)
