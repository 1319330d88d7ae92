import csv
import json
import zlib

import openpyxl
import pytest

from bench import week
from toneout.center.calllog import read_call_log
from toneout.center.load import load_center
from toneout.records import imported
from toneout.records.calls import by_call
from toneout.records.report import Scope, log_report
from toneout.records.times import in_order
from toneout.store import open_store

MAPPED = ("--column", "call=Sheet")


def tables(output):
    return {table["id"]: {row[0]: row[1:] for row in table["rows"]} for table in json.loads(output)["tables"]}


def test_reports_percentiles_targets_and_what_was_left_out(toneout, log):
    found = tables(toneout("report", "--log", log, *MAPPED, "--json")[1])
    assert found["times"]["Turnout, EMS"] == [90, 60, 63.6, 50, 11, 1, 0]
    assert found["times"]["Travel, all units"] == [270, None, None, 150, 10, 2, 1]
    assert found["unit"]["E5"] == [10, 30, 90, 270, 270, 390, 0]
    assert found["hour"]["03:00"][2] == 30
    assert found["workload"]["E5"][:5] == ["5", 10, 10, 0, 5.0]
    assert found["gaps"]["B1"][2] == "onscene is before responding"
    assert found["gaps"].keys() == {"A1", "B1", "B2"}


def test_rows_are_in_the_order_that_a_person_expects():
    names = ["4", "20", "Alarms", "BR5", "E2", "E10", "fall", "Medical Incident", "Other", "(none)"]
    assert sorted(set(names), key=in_order) == names


def test_an_import_gives_the_same_report_however_often_it_is_made(toneout, log, tmp_path):
    data = ("--data", tmp_path / "data")
    assert "12 calls with 13 unit responses" in toneout("import", log, *MAPPED, *data)[1]
    assert "12 of the calls were there already" in toneout("import", log, *MAPPED, *data)[1]
    assert tables(toneout("report", *data, "--json")[1]) == tables(
        toneout("report", "--log", log, *MAPPED, "--json")[1]
    )


def test_days_are_the_centers_and_an_undated_call_is_never_hidden(toneout, log, tmp_path):
    data = ("--data", tmp_path / "data")
    toneout("import", log, *MAPPED, *data)
    assert (
        len(tables(toneout("report", *data, "--first", "2025-03-01", "--last", "2025-03-01", "--json")[1])["calls"])
        == 12
    )
    assert tables(toneout("report", *data, "--first", "2025-03-02", "--json")[1])["calls"].keys() == {"B2"}


def test_call_numbers_that_a_spreadsheet_rounded_are_refused_and_not_merged(toneout, log, tmp_path):
    log.write_text(log.read_text().replace("A2,", "2.02503E+11,").replace("A3,", "2.02503E+11,"))
    status, _, said = toneout("import", log, *MAPPED, "--data", tmp_path / "data")
    assert (status, "row 3: a spreadsheet has rounded" in said) == (1, True)


def test_replace_forgets_earlier_imports(toneout, log, tmp_path):
    data = ("--data", tmp_path / "data")
    toneout("import", log, *MAPPED, *data)
    log.write_text("\n".join(log.read_text().replace("2025", "2024").splitlines()[:2]))
    toneout("import", log, *MAPPED, *data, "--replace")
    assert tables(toneout("report", *data, "--json")[1])["calls"].keys() == {"A1"}


def test_reads_imported_calls_as_first_stored(tmp_path):
    stored = (
        b'{"7":[{"row":2,"call":"7","unit":"E5","point":[32.8,-117.0],"dispatched":86500.0,"doubtful":["cleared"]}]}'
    )
    with open_store(tmp_path) as store:
        store.shelf.put("imported-calls", "days", b'["1"]')
        store.shelf.put("imported-calls", "1", zlib.compress(stored))
        ((run,),) = imported.kept(store.shelf, 86_400, 90_000)
    assert (run.unit, run.dispatched, run.point.lat) == ("E5", 86_500, 32.8)


def test_a_formula_in_a_log_stays_text(toneout, log, tmp_path):
    for name in ("out.csv", "out.xlsx"):
        toneout("report", "--log", log, *MAPPED, "--table", "nature", "--output", tmp_path / name)
    assert [row[0] for row in csv.reader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())][
        1
    ] == '\'=HYPERLINK("x")'
    cell = openpyxl.load_workbook(tmp_path / "out.xlsx")["By nature"]["A2"]
    assert (cell.value, cell.data_type) == ('=HYPERLINK("x")', "s")


@pytest.mark.parametrize(
    ("words", "error"),
    [
        (["report", "--log", "LOG"], '--column "call=HEADING"'),
        (["report"], "either --data"),
        (["report", "--log", "LOG", *MAPPED, "--table", "nope"], "there are times, station"),
        (["report", "--log", "LOG", *MAPPED, "--output", "x.pdf"], ".csv or .xlsx"),
        (["report", "--log", "LOG", *MAPPED, "--first", "2025-03-02", "--last", "2025-03-01"], "before the first"),
        (["replay", "LOG", *MAPPED, "--close", "99"], "is not a station"),
        (["replay", "LOG", *MAPPED, "--add", "engine"], "TYPE@STATION"),
        (["replay", "LOG", *MAPPED, "--add", "enigne@5"], "engine"),
        (["replay", "LOG", *MAPPED, "--speed", "0"], "above zero"),
    ],
)
def test_says_what_is_wrong(toneout, log, words, error):
    status, _, said = toneout(*(log if word == "LOG" else word for word in words))
    assert status == 1
    assert error in said


def test_replay_compares_the_recommendation_with_what_was_sent(toneout, log):
    log.write_text(log.read_text().replace("A3,E5", "A3,E4"))
    _, output, transcript = toneout("replay", log, *MAPPED, "--json", "--speed", "1e9")
    found = tables(output)
    assert found["agreement"]["engine"][:2] == [10, 90]
    assert found["differences"]["A3"][3:5] == ["E5", "E4"]
    assert found["differences"]["A3"][5] > 0
    assert found["replay"]["Commands refused"] == [0]
    assert found["replay"]["Rows with no unit, dispatch time or location"] == [1]
    assert "one zero one Town Center Parkway" in transcript


def test_a_unit_that_the_log_has_on_two_calls_is_taken_from_the_first(toneout, log):
    log.write_text(log.read_text().replace("01:30:30", "02:10:00"))
    counts = tables(toneout("replay", log, *MAPPED, "--json")[1])["replay"]
    assert counts["Units taken from a call that the log had not cleared"] == [1]
    assert counts["Times a unit was on two calls"] == counts["Commands refused"] == [0]


def test_closing_the_nearest_station_is_slower_and_a_unit_put_back_there_mends_it(toneout, log):
    def medians(*change):
        rows = tables(toneout("replay", log, *MAPPED, *change, "--json")[1])["what-if"]
        return rows["As it is"][0], rows["With the change"][0]

    before, closed = medians("--close", "5")
    assert closed > before + 30
    assert medians("--close", "5", "--add", "engine@5") == (before, before)


def test_san_franciscos_percentiles_equal_a_calculation_from_the_file(shared):
    center = load_center(shared / "centers" / "san_francisco")
    report = log_report(center, by_call(read_call_log(week.LOG, center.settings.timezone)), Scope(), 0)
    ours, independent = {row[0]: (row[1], row[5]) for row in report.tables[0].rows}, week.independent()
    assert len(independent) == 5
    assert {name: ours[name] for name in independent} == independent
