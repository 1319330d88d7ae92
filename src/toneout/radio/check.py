"""What `toneout check` says of a center's radio. Nothing here opens a device or sends a packet."""

from collections import Counter
from collections.abc import Iterable, Iterator

from toneout.center.findings import Findings, quoted, suggestion
from toneout.center.model import Center
from toneout.radio.install import is_installed, model_path
from toneout.radio.pronunciation import Pronunciations

ALIKE = 0.015  # a pager takes tones this close to its own


def radio_faults(center: Center) -> list[str]:
    findings, radio = Findings(), center.settings.radio
    Pronunciations(center.folder).read(findings)
    faults = [
        *_unknown("pages.stations", radio.pages.stations, center.stations, "station"),
        *_unknown("pages.units", radio.pages.units, center.units, "unit"),
    ]
    for setting in ("port", "rtp"):
        values = Counter(getattr(outputs, setting) for outputs in radio.channels.values())
        shared = (value for value, count in values.items() if value and count > 1)
        faults += [f"[radio.channels]: two channels have the {setting} {quoted(value)}" for value in shared]
    return findings.errors + [f"center.toml, {fault}" for fault in faults]


def radio_warnings(center: Center, channels: Iterable[str] | None = None) -> list[str]:
    """`channels` are the zones' own control and tactical channels, where they are known."""
    radio, named = center.settings.radio, center.settings.channels
    warnings = list(_alike_pages(center))
    if channels is not None:
        in_use = {named.dispatch, named.control, named.tactical, *channels} - {""}
        warnings += _unknown("channels", radio.channels, in_use, "channel in use")
    if (radio.pages.stations or radio.pages.units) and not radio.outputs(named.dispatch).wired:
        warnings.append(f"[radio.pages]: no pager will open, since {quoted(named.dispatch)} has no `device` or `rtp`")
    for name, outputs in radio.channels.items():
        if not (outputs.browser or outputs.wired):
            warnings.append(f"[radio.channels]: nobody would hear {quoted(name)}, which has no output")
    warnings = [f"center.toml, {warning}" for warning in warnings]
    if not is_installed(model := model_path(radio.voice, center.folder)):
        own_file = radio.voice.endswith(".onnx")
        cure = (
            f"put it and {model.name}.json in the folder" if own_file else f"run `toneout voice install {radio.voice}`"
        )
        warnings.append(f"the voice {radio.voice} is missing, so a person must read every script: {cure}")
    return warnings


def _unknown(table: str, names: Iterable[str], known: Iterable[str], what: str) -> Iterator[str]:
    folded = {name.casefold() for name in known}
    for name in names:
        if name.casefold() not in folded:
            yield f"[radio.{table}]: {quoted(name)} is not a {what}{suggestion(name, known)}"


def _alike_pages(center: Center) -> Iterator[str]:
    """The same pair twice is a group page. Nearly the same pair is a slip, or opens the wrong pagers."""
    pages = center.settings.radio.pages
    named = [*pages.stations.items(), *pages.units.items()]
    for position, (name, pair) in enumerate(named):
        for other, its in named[:position]:
            if (
                pair != its
                and len(pair) == len(its)
                and all(abs(a / b - 1) < ALIKE for a, b in zip(pair, its, strict=True))
            ):
                yield f"[radio.pages]: pagers may not tell the tones of {quoted(other)} and {quoted(name)} apart"
