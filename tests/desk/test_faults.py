"""Short forms of the fault runs in bench/: real servers, and their sound heard at a gateway."""

import signal

import pytest

from bench.crashes import crashes
from bench.failover import full_disk, lose_the_database, takeover
from bench.faults.nodes import running, scratch
from tests.support.postgres import start_postgres
from tests.support.server import eventually


@pytest.fixture
def folder():
    with scratch() as made:
        yield made


def test_kill_9_under_load_loses_nothing_and_repeats_nothing(folder, either_store):
    found = crashes(either_store, 3, folder, longest=1, speaking=False)
    assert found.faults == 0, found
    assert min(found.acknowledged, found.sent_again, found.aired + found.flagged) > 0, found


def test_the_other_node_takes_the_radio_from_a_frozen_holder_and_then_a_killed_one(folder, postgres_url):
    with running(postgres_url, 2, folder) as nodes:
        for fault in (signal.SIGSTOP, signal.SIGKILL):
            eventually(lambda: not any(node.board()["air"] for node in nodes))
            result = takeover(nodes, fault)
            assert result.silence > 0, "the two spoke together"
            assert result.outcome == "flagged"


def test_nothing_acknowledged_is_lost_to_a_database_restart_or_a_promoted_standby(folder):
    with start_postgres(fsync=False) as server:
        found, _ = lose_the_database(server, folder, restarts=1, promote=True, speaking=False)
    assert found.faults == 0, found
    assert found.sent_again > 0


def test_a_full_disk_is_a_loud_refusal_and_work_goes_on_once_there_is_room(folder):
    found = full_disk(folder, speaking=False)
    assert found.faults == 0, found
    assert found.sent_again > 0
