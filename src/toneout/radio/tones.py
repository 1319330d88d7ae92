"""Alert tones and two-tone pages."""

from collections.abc import Mapping

import numpy as np

from toneout.center.model import Center
from toneout.center.settings.radio import Pages, Tone
from toneout.core.traffic import Transmission
from toneout.radio.audio import RATE, Samples, joined, silence

LEVEL = 0.45  # a steady tone sounds far louder than speech with the same peaks
RAMP = round(0.005 * RATE)
BREATH = 0.25  # seconds between the last tone and the first word


def sweep(*steps: tuple[float, float]) -> Samples:
    """Steps of (hertz, seconds) with no click at the ends or between them."""
    hertz = np.concatenate([np.full(round(seconds * RATE), float(hz)) for hz, seconds in steps])
    wave = LEVEL * np.sin(2 * np.pi * np.cumsum(hertz) / RATE)
    position = np.arange(1, len(wave) + 1)
    samples: Samples = (wave * np.minimum(1, np.minimum(position, position[::-1]) / RAMP)).astype(np.float32)
    return samples


def alert(tone: Tone) -> Samples:
    if not tone.hz:
        return silence(0)
    steps = [(hz, tone.seconds) for hz in tone.hz]
    if not tone.gap:
        return sweep(*steps * tone.repeat)
    return joined(([sweep(*steps), silence(tone.gap)] * tone.repeat)[:-1])


def page(pair: tuple[float, ...], pages: Pages) -> Samples:
    if len(pair) == 1:
        return sweep((pair[0], pages.long_seconds))
    return sweep((pair[0], pages.a_seconds), (pair[1], pages.b_seconds))


def pairs_for(transmission: Transmission, center: Center, posted: Mapping[str, str]) -> list[tuple[float, ...]]:
    """The pages that open the pagers of a transmission's units, each once. Pagers listen to the dispatch channel."""
    pages = center.settings.radio.pages
    on_dispatch = transmission.channel.casefold() == center.settings.channels.dispatch.casefold()
    if transmission.tones not in pages.before or not on_dispatch:
        return []
    own = {unit.casefold(): pair for unit, pair in pages.units.items()}
    shared = {station.casefold(): pair for station, pair in pages.stations.items()}
    units = (center.units[unit] for unit in transmission.units if unit in center.units)
    pairs = (
        own.get(unit.id.casefold()) or shared.get((posted.get(unit.id) or unit.station).casefold()) for unit in units
    )
    return list(dict.fromkeys(pair for pair in pairs if pair))


def opening(transmission: Transmission, center: Center, posted: Mapping[str, str] | None = None) -> Samples:
    """All that comes before the first word: the stacked pages, then the alert tone. `posted` are move-ups."""
    if transmission.tones is None:
        return silence(0)
    radio = center.settings.radio
    parts = []
    for pair in pairs_for(transmission, center, posted or {}):
        parts += [page(pair, radio.pages), silence(radio.pages.gap)]
    if len(tone := alert(getattr(radio.tones, transmission.tones))):
        parts += [tone, silence(BREATH)]
    return joined(parts)
