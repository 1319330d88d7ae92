import socket
import time

import pytest
from msgspec.structs import replace

from tests.support.server import eventually, free_port, world_of
from toneout.avl import listeners
from toneout.avl.report import checksum
from toneout.center.settings.avl import AvlSettings
from toneout.server.features import avl

APP = "0123456789abcdef"


def heartland(**settings):
    world = world_of("heartland")
    center = replace(world.center, settings=replace(world.center.settings, avl=AvlSettings(**settings)))
    return replace(world, center=center, positions={})


def pv(device, lat, ago=0):
    start = f">RPV{int(time.time() - ago) % 86400:05}+{round(lat * 1e5)}-1169950003009012;ID={device};*"
    return f"{start}{checksum(start)}<".encode()


def lat_of(served, unit):
    fix = served.node.desk.world.positions.get(unit)
    return fix and round(fix.point.lat, 5)


def faults(served):
    return {device["id"]: device["fault"] for device in served.get("/api/avl/devices", "supervisor").json()}


def connect(port):
    def attempt():
        try:
            return socket.create_connection(("127.0.0.1", port), timeout=20)
        except ConnectionRefusedError:
            return None

    return eventually(attempt)


@pytest.fixture
def port():
    return free_port()


def test_only_a_fresh_sound_fix_from_a_registered_modem_moves_its_unit(serve, port):
    served = serve(heartland(udp_port=port, tcp_port=port, modems={"0005": "e5"}))
    connect(port).close()  # UDP is opened first
    with socket.socket(type=socket.SOCK_DGRAM) as modem:
        modem.sendto(pv("0005", 32.84, ago=5), ("127.0.0.1", port))
        eventually(lambda: lat_of(served, "E5") == 32.84)
        for message, device, fault in (
            (pv("0005", 32.85, ago=60), "0005", "late"),
            (pv("0005", 32.85).replace(b"+3285", b"+3286"), "0005", "bad checksum"),
            (pv("0005", 32.85, ago=-600), "0005", "dated in the future"),
            (pv("0666", 32.85), "0666", "not registered"),
        ):
            modem.sendto(message, ("127.0.0.1", port))
            eventually(lambda device=device, fault=fault: faults(served).get(device) == fault)
            assert lat_of(served, "E5") == 32.84
        modem.sendto(pv("0005", 32.86, ago=-18), ("127.0.0.1", port))  # GPS time
        eventually(lambda: lat_of(served, "E5") == 32.86)
    assert served.node.desk.world.positions["E5"].at <= time.time()


def test_nmea_over_tcp_is_known_by_its_address_and_a_stored_fix_is_not_used(serve, port):
    served = serve(heartland(tcp_port=port, modems={"127.0.0.1": "M5"}))
    with connect(port) as modem:
        for ago, fault, lat in ((3600, "late", None), (0, "", 32.85)):
            body = time.strftime(
                "GPRMC,%H%M%S,A,3251.0000,N,11659.7000,W,10,90,%d%m%y,,,A", time.gmtime(time.time() - ago)
            )
            modem.sendall(f"${body}*{checksum(body)}\r\n".encode())
            eventually(lambda fault=fault: faults(served)["127.0.0.1"] == fault)
            assert lat_of(served, "M5") == lat


def test_idle_strangers_do_not_keep_a_modem_out(serve, port, monkeypatch):
    monkeypatch.setattr(listeners, "MOST_UNKNOWN", 1)
    served = serve(heartland(tcp_port=port, modems={"0005": "E5"}))
    with connect(port) as stranger, connect(port) as modem:
        assert stranger.recv(1) == b""
        modem.sendall(pv("0005", 32.84))
        eventually(lambda: lat_of(served, "E5") == 32.84)


def test_a_registered_app_reports_by_query_form_or_json(serve):
    served = serve(heartland(osmand={APP: "B4"}, modems={"0005": "E5"}))
    location = {"coords": {"latitude": 32.86, "longitude": -116.99}}
    for method, options, lat in (
        ("GET", {"params": {"id": APP, "lat": 32.84, "lon": -116.99}}, 32.84),
        ("POST", {"data": {"id": APP, "location": "32.85,-116.99"}}, 32.85),
        ("POST", {"json": {"device_id": APP, "location": location}}, 32.86),
        ("POST", {"params": {"id": APP, "lat": 32.87, "lon": -116.99, "timestamp": 1377177267}}, 32.86),
    ):
        assert served.request(method, "/avl/osmand", who=None, **options).status_code == 200
        assert lat_of(served, "B4") == lat
    for device in ("", "stranger", "0005"):
        assert served.get("/avl/osmand", who=None, params={"id": device, "lat": 32.8, "lon": -117}).status_code == 403
    assert list(served.node.desk.world.positions) == ["B4"]


def test_a_port_in_use_is_told_to_the_console_and_taken_once_free(serve, port, monkeypatch):
    monkeypatch.setattr(avl, "RETRY_SECONDS", 0.05)
    with socket.create_server(("127.0.0.1", port)):
        served = serve(heartland(tcp_port=port))
        (prompt,) = eventually(lambda: served.board()["prompts"])
        assert f"AVL cannot listen on TCP port {port}" in prompt["text"]
    eventually(lambda: not served.board()["prompts"])
    connect(port).close()
