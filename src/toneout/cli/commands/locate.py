"""`toneout locate`: try locations against a center's map."""

import json
from typing import TYPE_CHECKING, Annotated

import typer

from toneout.cli.input_lines import input_lines
from toneout.cli.options import CenterOption, JsonOption

if TYPE_CHECKING:
    from toneout.core.atlas import Location, Match


def register(app: typer.Typer) -> None:
    app.command()(locate)


def locate(
    center: CenterOption,
    words: Annotated[list[str] | None, typer.Argument(metavar="[LOCATION]", help="Else one a line from input.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Find locations on the center's map, as the console would."""
    from toneout.opening import open_world

    atlas = open_world(center).atlas
    for text in [" ".join(words)] if words else input_lines():
        match = atlas.locate(text)
        print(_as_json(text, match) if as_json else _as_text(text, match), flush=True)


def _as_json(text: str, match: "Match") -> str:
    return json.dumps({"query": text, "sure": match.sure, "candidates": [_candidate(c) for c in match.candidates]})


def _candidate(location: "Location") -> dict[str, object]:
    lat, lon = location.point or (None, None)
    more = {field: getattr(location, field) for field in ("cross", "kind", "spoken", "landmark", "town", "hazards")}
    return {"label": location.label, "lat": lat, "lon": lon, **more}


def _as_text(text: str, match: "Match") -> str:
    if not match.candidates:
        return f'{text}: not on the map; it would be dispatched as "{match.as_typed.spoken}"'
    if match.sure:
        return f"{text}: {_described(match.candidates[0])}"
    heading = f"{text}: {'which one?' if match.ambiguous else 'not sure; the closest fit is'}"
    return "\n".join([heading, *(f"  {n}. {_described(c)}" for n, c in enumerate(match.candidates, 1))])


def _described(location: "Location") -> str:
    parts = [
        location.label,
        location.landmark and f"at {location.landmark}",
        location.cross and f"cross of {location.cross}",
    ]
    position = f" ({location.point.lat:.5f}, {location.point.lon:.5f})" if location.point else ""
    return ", ".join(filter(None, parts)) + position + "".join(f"; HAZARD: {hazard}" for hazard in location.hazards)
