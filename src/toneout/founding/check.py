"""Everything that can be found wrong with a center before it takes a call."""

from pathlib import Path

from toneout.center.load import Reading
from toneout.core.grammar import alias_faults
from toneout.founding.check_exchange import exchange_faults
from toneout.founding.check_map import check_map
from toneout.founding.check_roster import check_devices, check_run_cards
from toneout.opening import open_atlas
from toneout.paging.check import paging_faults
from toneout.radio.check import radio_faults, radio_warnings


def check_center(folder: Path) -> Reading:
    """The folder as read, with all that is wrong in its `findings`. An error in one file hides none in another."""
    reading = Reading(folder)
    findings = reading.findings
    # Against a table with rows missing, every cross-reference to those rows would be a false alarm.
    whole = not findings.errors
    if "units" in reading.tables and len(reading.units) == len(reading.tables["units"].rows):
        check_run_cards(reading, findings)
    if reading.settings is None:
        return reading
    center = reading.center_so_far(reading.settings)
    findings.errors += alias_faults(center.settings)
    channels = None
    with findings.noting():
        atlas = open_atlas(center)
        check_map(reading, atlas, findings)
        channels = [name for zone in atlas.zones.zones for name in (zone.control, zone.tactical)]
    if whole:
        check_devices(center, findings)
        findings.errors += exchange_faults(center)
        findings.errors += radio_faults(center) + paging_faults(center)
    findings.warnings += radio_warnings(center, channels)
    return reading
