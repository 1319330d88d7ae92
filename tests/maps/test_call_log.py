import json
import random
from datetime import UTC, datetime

import pytest

from tests.maps.towns import at, grid, write_center
from toneout.center.calllog import read_call_log
from toneout.center.model import Point
from toneout.errors import ToneoutError
from toneout.opening import open_world

HEADER = "Incident Number,Unit,Date,Dispatched,En Route,Arrived,Location\n"


def read(folder, *rows, header=HEADER, mapping=None):
    (folder / "log.csv").write_text(header + "\n".join(rows))
    return read_call_log(folder / "log.csv", "America/Chicago", mapping)


@pytest.mark.parametrize(
    "written",
    [
        *("01/31/2025 02:05:09 PM", "1/31/25 14:05:09", "31.01.2025 14:05:09", "2025-01-31T14:05:09.000"),
        *("2025-01-31T20:05:09Z", "2025/01/31 21:05:09+01", "2025 Jan 31 02:05:09 PM", "31-Jan-2025 14:05:09"),
        *("45688.586909722", "1738353909000", "14:05:09"),
        *("Friday, January 31, 2025 2:05:09 PM", "2025-01-31 15:05:09 EST", "20250131140509", "31JAN2025:14:05:09"),
    ],
)
def test_a_time_reads_alike_however_it_is_written(tmp_path, written):
    (run,) = read(tmp_path, f'1,E1,2025-01-31,"{written}",,,')
    assert run.dispatched == datetime(2025, 1, 31, 20, 5, 9, tzinfo=UTC).timestamp()


@pytest.mark.parametrize("times", ["1/31/2025,23:59:30,00:00:30", ",2025-11-02 01:59:30,2025-11-02 01:00:30"])
def test_midnight_and_the_end_of_daylight_time_are_crossed(tmp_path, times):
    (run,) = read(tmp_path, f"1,E1,{times},,")
    assert (run.seconds("dispatched", "responding"), run.faults) == (60, ())


def test_rows_with_missing_or_impossible_times_are_kept_and_marked(tmp_path):
    missing, backward, garbled = read(
        tmp_path,
        '1,E1,1/31/2025,10:00,,10:05,"(40.1, -100.2)"',
        "2,E1,1/31/2025,10:00,10:06,10:05,POINT (-100.2 40.1)",
        "3,E1,1/31/2025,10:00,soon,1/1/1900 0:00,12 Oak Ave",
    )
    assert (missing.missing, missing.seconds("dispatched", "onscene")) == (("responding", "cleared"), 300)
    assert (backward.faults, backward.seconds("responding", "onscene")) == (("onscene is before responding",), None)
    assert (len(garbled.faults), garbled.onscene, garbled.address) == (2, None, "12 Oak Ave")
    assert missing.point == backward.point == Point(40.1, -100.2)


@pytest.mark.parametrize(
    "header",
    [
        "Master_Incident_Number,Radio_Name,Time_Assigned,Time_Enroute,Time_ArrivedAtScene,Response Time",
        "CAD #,Call Sign,Unit Notified By Dispatch Date Time,Unit En Route Date Time,Unit Arrived On Scene Date Time,",
        "inc_num,Apparatus,DispatchDate,EnrouteDate,ArrivalDate,Unit Response Time",
    ],
)
def test_the_headings_of_other_cads_are_recognized(tmp_path, header):
    (run,) = read(tmp_path, "7,E1,1/31/25 10:00,1/31/25 10:01,1/31/25 10:05,", header=f"{header}\n")
    assert (run.call, run.unit, run.seconds("dispatched", "responding"), run.seconds("responding", "onscene")) == (
        "7",
        "E1",
        60,
        240,
    )


def test_other_headings_are_read_by_a_mapping(tmp_path):
    header, row = "Job,Unit,Rig,Sent\n", "7,Battalion A,E1,2025-01-31 10:00"
    with pytest.raises(ToneoutError, match='--column "call=HEADING"'):
        read(tmp_path, row, header=header)
    with pytest.raises(ToneoutError, match='did you mean "dispatched"'):
        read(tmp_path, row, header=header, mapping={"dispatch": "Sent"})
    (run,) = read(tmp_path, row, header=header, mapping={"call": "job", "unit": "Rig", "dispatched": "Sent"})
    assert (run.call, run.unit, run.missing[0]) == ("7", "E1", "responding")


def test_san_franciscos_log_reads_as_it_is(shared):
    runs = read_call_log(shared / "data/san_francisco/calls_2017-01.csv", "America/Los_Angeles")
    assert (len(runs), len({run.call for run in runs})) == (7704, 3560)
    assert (runs[0].unit, runs[0].code, runs[0].seconds("responding", "onscene")) == ("E39", 3, 151)


def test_calibration_learns_a_slow_town_and_a_slow_station(tmp_path, toneout):
    center, rng = write_center(tmp_path / "center", grid(), stations=[(0, 0), (1600, 1600)]), random.Random(1)
    homes, before = [at(0, 0), at(1600, 1600)], open_world(center).atlas

    def truth(home, scene):
        return 1.5 * before.travel_seconds([homes[home]], scene)[0] + 40 * home

    rows = []
    for call in range(200):
        scene, start = at(rng.uniform(200, 1400), 400 * rng.randrange(5)), 1.7e9 + 3600 * call
        travel = truth(call % 2, scene) + rng.gauss(0, 10) + 400 * (call % 9 == 0)  # some were away from the station
        rows.append(f'{call},E0{call % 2 + 1},,{start},{start + 95},{start + 95 + travel},"{scene.lat},{scene.lon}"')
    read(tmp_path, *rows)
    assert toneout("calibrate", tmp_path / "log.csv", "--center", center, "--dry-run")[0] == 0
    assert not (center / "travel_times.json").exists()
    status, said = toneout("calibrate", tmp_path / "log.csv", "--center", center)
    assert status == 0 and float(said.partition("held-out calls:")[2].split()[0]) < 12
    after = open_world(center).atlas
    assert after.travel_seconds(homes, at(500, 800)) == pytest.approx([truth(n, at(500, 800)) for n in (0, 1)], abs=8)
    assert after.turnout_seconds == json.loads((center / "travel_times.json").read_text())["turnout_seconds"] == 95


def test_a_log_with_too_few_runs_changes_nothing_and_says_why(tmp_path, toneout):
    center = write_center(tmp_path / "center", grid(1))
    read(tmp_path, "1,X9,1/31/2025,10:00,10:01,10:05,")
    status, said = toneout("calibrate", tmp_path / "log.csv", "--center", center)
    assert status == 1 and "1 unit not in the units table" in said and not (center / "travel_times.json").exists()


def test_a_damaged_calibration_is_named(tmp_path):
    (write_center(tmp_path, grid(1)) / "travel_times.json").write_text('{"pace": -1}')
    with pytest.raises(ToneoutError, match=r"travel_times\.json.*pace"):
        open_world(tmp_path)
