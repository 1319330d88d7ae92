"""`toneout check`."""

import typer

from toneout.cli.options import CenterOption


def check(center: CenterOption) -> None:
    """Say what is wrong with a center's folder. Exits 1 if there is an error; warnings alone exit 0."""
    from toneout.founding.check import check_center

    reading = check_center(center)
    errors, warnings = reading.findings.errors, reading.findings.warnings
    for label, color, lines in (("warning", "yellow", warnings), ("error", "red", errors)):
        for line in lines:
            typer.echo(f"{typer.style(label, fg=color, bold=True)}: {line}")
    counts = {
        "station": len(reading.stations.by_id) if reading.stations else 0,
        "unit": len(reading.units),
        "run card": len(reading.run_cards),
        "place": len(reading.places),
    }
    name = reading.settings.name if reading.settings else center
    typer.echo(f"{name}: {_counted(counts)}; {_counted({'error': len(errors), 'warning': len(warnings)})}.")
    raise typer.Exit(1 if errors else 0)


def _counted(counts: dict[str, int]) -> str:
    return ", ".join(f"{count or 'no'} {thing}{'' if count == 1 else 's'}" for thing, count in counts.items())


def register(app: typer.Typer) -> None:
    app.command()(check)
