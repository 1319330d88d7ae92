import csv
from datetime import datetime
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from toneout.avl.osmand import parse_json, parse_query
from toneout.avl.report import checksum
from toneout.avl.stream import Stream, parse_datagram

NOON = 1_800_014_400  # a day's noon, UTC
PV = "RPV43200+3283800-1169950003009012;ID=0005"
LN = "RLN43200000+328380000-1169950000+000350000300+00000900000000000000" + "12;ID=0005"
RMC = "GPRMC,120000,A,3250.2800,N,11659.7000,W,10.0,90.0,150127,,,A"
GGA = "GNGGA,120000,3250.2800,N,11659.7000,W,1,08,1.0,100.0,M,,M,,"


def taip(body):
    return f">{body};*{checksum(f'>{body};*')}<".encode()


def nmea(body):
    return f"${body}*{checksum(body)}\r\n".encode()


GOOD = [taip(PV), taip(LN), nmea(RMC), nmea(GGA)]


def rows(shared, name):
    with (shared / "standards/avl" / name).open() as file:
        found = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    assert found
    return found


def seconds(text):
    return datetime.fromisoformat(text if text[-1] == "Z" or "+" in text else text + "Z").timestamp()


def point(row, prefix=""):
    return pytest.approx((float(row[f"{prefix}lat"]), float(row[f"{prefix}lon"])), abs=1e-8)


def test_every_listed_taip_sentence_gives_its_result(shared):
    for row in rows(shared, "taip.tsv"):
        (report,) = parse_datagram(row["sentence"].encode(), NOON)
        assert report.device == row["id"]
        if row["checksum_ok"] == row["terminated"] == "True":
            assert report.point == point(row)
            assert report.at % 86400 == float(row["gps_seconds_of_day"])
            assert (report.speed / 0.44704, report.heading) == (float(row["speed_mph"]), float(row["heading"]))
        else:
            assert report.point is None and report.fault


def test_every_listed_nmea_sentence_gives_its_result(shared):
    for row in rows(shared, "nmea.tsv"):
        at = seconds(row["gpsd_time"]) if row["gpsd_time"] else None
        (report,) = parse_datagram(row["sentence"].encode(), (at or NOON) + 3000)
        if row["fix"] == "False":
            assert (report.point, report.fault) == (None, "no fix")
            continue
        assert report.point == point(row, "gpsd_")
        assert at is None or report.at == pytest.approx(at, abs=1e-3)
        if row["type"] == "RMC":
            assert report.speed == pytest.approx(float(row["gpsd_speed_mps"]), abs=1e-3)
            assert report.heading == (float(row["gpsd_track"]) if row["gpsd_track"] else None)


def test_every_listed_osmand_request_gives_its_result(shared):
    for row in rows(shared, "osmand.tsv"):
        report = parse_json(row["request"].encode()) if row["form"] == "json" else parse_query(row["request"][2:])
        assert report.device == row["id"]
        assert report.at == (pytest.approx(seconds(row["time"]), abs=1e-3) if row["time"] else None)
        assert report.point == (None if row["outcome"] == "no position" else point(row))
        speed, heading = (None if row[key] in ("", "-1") else float(row[key]) for key in ("speed", "heading"))
        assert report.speed == (speed and pytest.approx(speed * (1852 / 3600 if row["speed_unit"] == "knots" else 1)))
        assert report.heading == heading


@pytest.mark.parametrize("message", GOOD)
def test_each_kind_of_message_gives_the_same_place_and_time(message):
    (report,) = parse_datagram(message, NOON + 5)
    assert (report.point, report.at) == (pytest.approx((32.838, -116.995)), NOON)


@pytest.mark.parametrize(
    ("message", "fault"),
    [
        (taip(PV).replace(b"+328", b"+329"), "bad checksum"),
        (nmea(RMC).replace(b"3250", b"3251"), "bad checksum"),
        (f"${RMC}".encode(), "bad checksum"),
        (taip(PV.replace("12;", "92;")), "no fix"),
        (taip(PV.replace("12;", "11;")), "no fix"),
        (taip(PV.replace("+3283800-11699500", "+0000000+00000000")), "no fix"),
        (taip(PV.replace("+328", "+998")), "no fix"),
        (taip(PV.replace("43200", "99999")), "malformed"),
        (nmea(RMC.replace(",A,", ",V,")), "no fix"),
        (nmea(RMC[:-1] + "S"), "no fix"),
        (nmea(RMC.replace("3250", "3270")), "no fix"),
        (nmea(RMC.replace("150127", "320127")), "malformed"),
        (nmea(GGA.replace(",1,08", ",0,08")), "no fix"),
    ],
)
def test_a_doubtful_message_gives_no_position(message, fault):
    (report,) = parse_datagram(message, NOON)
    assert (report.point, report.fault) == (None, fault)


def test_a_time_of_day_is_dated_across_midnight():
    midnight = NOON + 43200
    assert parse_datagram(taip(PV.replace("43200", "86395")), midnight + 2)[0].at == midnight - 5
    assert parse_datagram(taip(PV.replace("43200", "00003")), midnight - 2)[0].at == midnight + 3


@given(st.lists(st.integers(0, 330), max_size=12))
def test_a_stream_gives_the_same_reports_wherever_it_is_cut(cuts):
    data = b"".join(GOOD) + nmea("GPGSV,1,1,00") + b"truck5," + nmea(RMC)
    stream, edges = Stream(), [0, *sorted(cuts), len(data)]
    reports = [report for start, end in pairwise(edges) for report in stream.feed(data[start:end], NOON)]
    assert [(report.device, report.fault) for report in reports] == [
        (device, "") for device in ("0005", "0005", "", "", "truck5")
    ]


def test_a_stream_recovers_from_noise_without_an_end():
    stream = Stream()
    assert stream.feed(b"$" + b"x" * 4000, NOON) == []
    assert [report.fault for report in stream.feed(taip(PV), NOON)] == [""]


@st.composite
def damaged(draw, texts):
    text = draw(st.sampled_from(texts))
    start = draw(st.integers(0, len(text)))
    patch = draw(st.text('0123456789+-.,;*<>$eE"{}&= ٣²', max_size=6) | st.sampled_from(["nan", "inf", "9" * 400]))
    return text[:start] + patch + text[start + draw(st.integers(0, 6)) :]


def sound(report):
    return bool(report.fault) if report.point is None else abs(report.point.lat) <= 90 and abs(report.point.lon) <= 180


@settings(max_examples=150)
@given(damaged([PV, LN, RMC, GGA]), st.binary(max_size=30))
def test_no_modem_message_crashes_or_gives_an_impossible_place(body, noise):
    assert all(map(sound, parse_datagram(noise + taip(body) + noise + b"\n" + nmea(body), NOON)))


QUERY = "id=5&lat=32.8&lon=-116.9&speed=3&bearing=9&timestamp=2027-01-15T12:00:00Z"
JSON = '{"device_id":"5","location":{"timestamp":1800014400,"coords":{"latitude":32.8,"longitude":-116.9,"speed":1}}}'


@settings(max_examples=150)
@given(damaged([QUERY, JSON]))
def test_no_app_message_crashes_or_gives_an_impossible_place(text):
    assert sound(parse_query(text)) and sound(parse_json(text.encode()))
