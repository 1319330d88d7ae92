import shutil

import pytest

from toneout.center.findings import CenterError
from toneout.center.load import Reading, load_center
from toneout.center.needs import needs_text, parse_needs
from toneout.errors import RefusedError, ToneoutError


def test_every_error_in_the_folder_is_named_at_once(folder, change):
    change("center.toml", "run_numbers", "run_numbres")
    change("center.toml", "America/Los_Angeles", "America/LosAngeles")
    change("center.toml", '"Dispatch"', "1")
    change("stations.csv", "32.838,-116.995", "-116.995,32.838")
    change("units.csv", "Santee,no", "Santee,maybe")
    change("units.csv", "T4,", "e4,")
    change("units.csv", "M4,", "M 4,")
    change("natures.csv", "traffic", "trafic")
    change("natures.csv", "3 engine, truck", "3, truck")
    with pytest.raises(CenterError) as raised:
        load_center(folder)
    starts = [
        "center.toml, line 6: channels.dispatch: expected text in quotation marks",
        'center.toml, line 13: "policy.run_numbres" is not a setting; did you mean "run_numbers"?',
        'center.toml, line 2: timezone "America/LosAngeles" is not known; did you mean "America/Los_Angeles"?',
        "stations.csv, row 2: lat -116.995 and lon 32.838 are swapped",
        'units.csv, row 4: mdc is "maybe"; write yes or no',
        'units.csv, row 6: unit "e4" is also in row 5',
        'units.csv, row 7: unit "M 4" cannot be typed as one word',
        'natures.csv, row 3: kind is "trafic"; did you mean "traffic"?',
        'natures.csv, row 4: needs: "3" is not a need',
    ]
    assert [fault[: len(start)] for fault, start in zip(raised.value.faults, starts, strict=True)] == starts


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"Heartland"', "“Heartland”", "line 1.*straight quotation marks"),
        ('"issued"', '"sometimes"', 'line 13: policy.run_numbers: write "issued" or "typed"'),
        ('name = "Heartland"', "", 'missing "name"'),
        ('name = "Heartland"', 'name = ""', "line 1: name: "),
        ("[map]", "[avl]\nudp_port = 70000\n[map]", "avl.udp_port: expected a whole number <= 65535"),
    ],
)
def test_a_bad_setting_says_how_to_mend_it(folder, change, old, new, message):
    change("center.toml", old, new)
    with pytest.raises(ToneoutError, match=message):
        load_center(folder)


def test_settings_saved_by_notepad_are_read(folder):
    (folder / "center.toml").unlink()
    (folder / "Center.TOML").write_bytes('name = "Cañon City"\r\n'.encode("utf-16"))
    assert load_center(folder).settings.name == "Cañon City"


def test_a_folder_that_is_no_center_says_so(tmp_path):
    with pytest.raises(ToneoutError, match="is not a center"):
        load_center(tmp_path)


def test_an_unknown_station_and_a_misspelled_column_only_warn(folder, change):
    change("units.csv", ",20,Monte", ",99,Monte")
    change("units.csv", "capabilities", "capabilites")
    reading = Reading(folder)
    assert reading.center().units["MV20"].station == "99"
    misspelled, unknown = reading.findings.warnings
    assert 'the column "capabilites" is not read; did you mean "capabilities"?' in misspelled
    assert 'station "99" is not in the stations table' in unknown


@pytest.mark.parametrize("written", ["05", "5.0", "Station 5", "STA 05"])
def test_a_unit_finds_its_station_after_a_spreadsheet_has_been_at_it(folder, change, written):
    change("units.csv", "ALS,5,", f"ALS,{written},")
    assert load_center(folder).units["E5"].station == "5"


@pytest.mark.parametrize(
    "cells", ['"32,838","-116,995"', "32.838 N,116.995° W", "32°50'16.8″N,116°59'42″W", "3873821.5,-13023823.8"]
)
def test_coordinates_are_read_in_their_usual_forms(folder, change, cells):
    change("stations.csv", "32.838,-116.995", cells)
    assert load_center(folder).stations["5"].point == pytest.approx((32.838, -116.995), abs=1e-4)


def test_state_plane_feet_are_not_taken_for_a_position(folder, change):
    change("stations.csv", "32.838,-116.995", "1885000,6333000")
    with pytest.raises(ToneoutError, match=r"row 2: .* not degrees"):
        load_center(folder)


def test_a_county_station_export_is_read_as_it_is(folder, change, shared):
    shutil.copyfile(shared / "data/agency_files/fairfax_va_fire_stations.csv", folder / "stations.csv")
    change("units.csv", ",20,Monte", ",440,Monte")
    center = load_center(folder)
    assert len(center.stations) == 48
    assert center.stations["401"].name == "Fire Station 1 - McLean"
    assert center.stations["401"].point == pytest.approx((38.93166, -77.17765), abs=1e-5)
    assert (center.units["E5"].station, center.units["MV20"].station) == ("405", "440")


def test_a_natures_later_rows_take_what_they_leave_out_from_its_first(folder):
    (folder / "natures.csv").write_text(
        "nature,name,kind,code,needs,zone,alarm,priority\n"
        "alm,Fire Alarm,Alarm,Code 2,engine,,,4\nALM,,,,2 engines and a truck,LKS,,\nALM,,,3,chief,,2,1\n"
    )
    cards = load_center(folder).run_cards
    assert {(card.nature, card.name, card.kind) for card in cards} == {("ALM", "Fire Alarm", "alarm")}
    assert [(card.code, needs_text(card.needs), card.zone, card.alarm, card.priority) for card in cards] == [
        (2, "engine", "", 1, 4),
        (2, "2 engine, truck", "LKS", 1, 4),
        (3, "chief", "", 2, 1),
    ]


def test_two_cards_for_the_same_case_are_refused(folder, change):
    change("natures.csv", "medium", "low")
    with pytest.raises(ToneoutError, match="row 6: VEG is also in row 5"):
        load_center(folder)


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("2 Engine; ambulance + als,", "2 engine, ambulance+ALS"),
        ("2x truck OR squad+hazmat", "2 truck or squad+HAZMAT"),
        ("two water tender, engine x3, chief (2)", "2 water tender, 3 engine, 2 chief"),
        ("4x4, type 3 engine, tractor", "4x4, type 3 engine, tractor"),
    ],
)
def test_needs_are_read_as_people_write_them(text, read):
    assert needs_text(parse_needs(text)) == read


@pytest.mark.parametrize("text", ["0 engine", "1.5 engine", "-1 engine", "999 engine", "truck or", "+ALS", "a or 2 b"])
def test_what_is_not_a_need_is_refused(text):
    with pytest.raises(RefusedError):
        parse_needs(text)
