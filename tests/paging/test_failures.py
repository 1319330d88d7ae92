"""Dead targets, restarts and changes of leader."""

import asyncio
import io
import logging
import shutil

from tests.paging.conftest import SECRET, failures, give, paging, settled
from tests.support.desk import Hands
from tests.support.server import CENTERS, eventually, serve_here, serve_process


def test_a_failure_is_shown_retried_with_the_same_id_and_cleared(serve, receiver):
    receiver.status = 503
    served = serve(paging(receiver.webhook()))
    give(served, "new CP Costco", "dispatch 1 E5", "cancel 1 E5")
    told = "NOT PAGED to Hook (it answered HTTP 503): E5 dispatch, incident 1; E5 cancellation, incident 1."
    eventually(lambda: len(receiver.tries) > 2 and told in "".join(failures(served)))
    receiver.status = 200
    assert receiver.heard(2) == [("dispatch", 1, "E5"), ("cancellation", 1, "E5")]
    assert len({each.json["id"] for each in receiver.tries[:-1]}) == 1
    eventually(lambda: not failures(served))


def test_targets_that_hang_hold_up_nobody(serve, receivers, monkeypatch):
    monkeypatch.setattr("toneout.paging.sending.WEBHOOK_SECONDS", 200)
    monkeypatch.setattr("toneout.paging.courier.LONGEST_TRY", 200)
    hung, well = receivers(), receivers()
    hung.open.clear()
    dead = [each for n in range(20) for each in (hung.webhook(f"H{n}"), hung.apprise(f"A{n}", tail="?rto=200"))]
    served = serve(paging(*dead, well.apprise()))
    give(served, "new CP Costco", "dispatch 1 E5")
    eventually(lambda: len(hung.tries) == 40)
    give(served, "cancel 1 E5")
    assert [page["title"] for page in well.wait(2)] == ["DISPATCH E5: Chest Pain", "CANCELLED E5: Chest Pain"]
    assert len(hung.tries) == 40


def test_a_target_that_never_answers_is_shown(serve, receiver, monkeypatch):
    monkeypatch.setattr("toneout.paging.courier.LONGEST_TRY", 0.2)
    receiver.open.clear()
    served = serve(paging(receiver.webhook()))
    give(served, "new CP Costco", "dispatch 1 E5")
    eventually(lambda: "no answer in time" in "".join(failures(served)))


def test_a_page_that_is_refused_does_not_block_another_call(serve, receiver):
    receiver.status = lambda body: 400 if b"Yonder" in body else 200
    served = serve(paging(receiver.webhook()))
    give(served, "new CP Yonder", "dispatch 1 E5", "new CP Costco", "dispatch 2 E4")
    assert receiver.heard(1) == [("dispatch", 2, "E4")]
    eventually(lambda: "(it answered HTTP 400): E5 dispatch, incident 1. Still" in "".join(failures(served)))


def test_an_old_page_is_marked_and_a_very_old_one_is_given_up(receiver, tmp_path, monkeypatch):
    world, hands = paging(receiver.webhook()), Hands()
    monkeypatch.setattr("toneout.desk.Clock", hands.clock)
    receiver.status = 503
    with serve_here(world, tmp_path) as served:
        give(served, "new CP Yonder", "dispatch 1 E5")
        hands.wait(3000)
        give(served, "new CP Costco", "dispatch 2 E4")
        hands.wait(900)
        eventually(lambda: "NEVER PAGED to Hook: E5 dispatch, incident 1." in "".join(failures(served)))
        give(served, "new CP Hither", "dispatch 3 M5")
        receiver.status = lambda body: 200 if receiver.taken or b"Hither" in body else 503
        assert receiver.heard(2) == [("dispatch", 3, "M5"), ("dispatch", 2, "E4")]
        eventually(lambda: not failures(served))
    fresh, old = receiver.taken
    assert (fresh["late"], old["late"]) == (False, True)
    assert old["title"].startswith("DELAYED 15 MIN") and "This page is old" in old["text"]


def test_turning_paging_on_sends_no_history(receivers, tmp_path):
    first, added = receivers(), receivers()
    steps = ([], [first.webhook()], [], [first.webhook()], [first.webhook(), added.webhook("Added")])
    for number, (targets, unit) in enumerate(zip(steps, ("E5", "M5", "E4", "M4", "T4"), strict=True), 1):
        with serve_here(paging(*targets), tmp_path) as served:
            give(served, "new CP Costco", f"dispatch {number} {unit}")
            if targets:
                eventually(lambda unit=unit: [unit] in [page["units"] for page in first.taken] and settled(served))
    assert first.heard(3) == [("dispatch", 2, "M5"), ("dispatch", 4, "M4"), ("dispatch", 5, "T4")]
    assert added.heard(1) == [("dispatch", 5, "T4")]


def test_a_command_that_was_never_read_is_paged_after_a_restart(receiver, tmp_path):
    world = paging(receiver.webhook())
    with serve_here(world, tmp_path) as served:
        give(served, "new CP Costco", "dispatch 1 E5")
        eventually(lambda: receiver.taken and settled(served))
    with serve_here(world, tmp_path, without=("radio", "listen", "paging")) as served:
        give(served, "cancel 1 E5")
    with serve_here(world, tmp_path):
        assert receiver.heard(2) == [("dispatch", 1, "E5"), ("cancellation", 1, "E5")]


def test_waiting_pages_survive_a_kill(receiver, tmp_path):
    center = shutil.copytree(CENTERS / "heartland", tmp_path / "center")
    with (center / "center.toml").open("a") as file:
        file.write("\n" + receiver.webhook().replace("[targets", "[paging.targets"))
    receiver.status = 503
    with serve_process(center, tmp_path / "data") as served:
        give(served, "new CP Costco", "dispatch 1 E5")
        eventually(lambda: failures(served))
        give(served, "cancel 1 E5")
    receiver.status = 200
    with serve_here(center, tmp_path / "data") as served:
        assert receiver.heard(2) == [("dispatch", 1, "E5"), ("cancellation", 1, "E5")]
        eventually(lambda: not failures(served))
    assert receiver.tries[0].json["id"] == receiver.taken[0]["id"]


def test_only_the_leader_pages_and_the_next_one_goes_on(serve, receivers, postgres_url):
    """The nodes are given different addresses for one target, to tell which of them sends."""
    by_first, by_second = receivers(), receivers()
    with serve_here(paging(by_first.webhook()), postgres_url) as first:
        eventually(lambda: first.get("/health").json()["leading"])
        second = serve(paging(by_second.webhook()), postgres_url)
        give(second, "new CP Costco", "dispatch 1 E5")
        eventually(lambda: by_first.taken and settled(first))
        by_first.status = 503
        give(second, "dispatch 1 M5", "cancel 1 M5")
        eventually(lambda: failures(second))
        assert by_second.tries == []
    assert by_second.heard(2) == [("dispatch", 1, "M5"), ("cancellation", 1, "M5")]
    assert by_second.taken[0]["id"] == by_first.tries[1].json["id"]
    eventually(lambda: not failures(second))


def test_removing_a_target_says_that_its_pages_are_lost(receiver, tmp_path):
    receiver.status = 503
    with serve_here(paging(receiver.webhook()), tmp_path) as served:
        give(served, "new CP Costco", "dispatch 1 E5")
        eventually(lambda: failures(served))
    with serve_here(paging(), tmp_path) as served:
        eventually(lambda: [text[:19] for text in failures(served)] == ["NEVER PAGED to Hook"])


def test_secrets_reach_no_log_journal_or_answer(serve, receiver, monkeypatch, caplog, tmp_path):
    caplog.set_level(logging.DEBUG)
    log = io.StringIO()  # what the server's own handler would get; caplog also listens to loggers that are cut off
    monkeypatch.setattr(logging.root, "handlers", [logging.StreamHandler(log)])
    monkeypatch.setenv("PAGE_TOKEN", "hunter2hunter2")
    receiver.status = 401
    targets = (
        receiver.apprise(tail="${PAGE_TOKEN}?optional=yes").replace("json://", "json://me:${PAGE_TOKEN}@"),
        receiver.webhook().replace('/"', '/${PAGE_TOKEN}"'),
        receiver.apprise("Broken").replace("json://", "nosuch://${PAGE_TOKEN}@"),
    )
    served = serve(paging(*targets), tmp_path / "data")
    give(served, "new CP Costco", "dispatch 1 E5")
    eventually(lambda: "".join(failures(served)).count("NOT PAGED") == 3)
    assert "".join(failures(served)).count("HTTP 401") == 2
    seen = [served.get(path, "supervisor").text for path in ("/api/board", "/api/center", "/api/paging/targets")]
    seen += [served.post("/api/paging/test", {"target": n}, "supervisor").text for n in ("Phones", "Hook", "Broken")]
    seen += [repr(served.node.center.settings), log.getvalue()]
    seen += [path.read_bytes().decode("latin-1") for path in (tmp_path / "data").iterdir() if path.is_file()]
    assert "A page to Hook failed" in log.getvalue()
    assert not [text for text in seen if "hunter2" in text or SECRET in text]


def test_a_practice_or_training_center_pages_nobody(serve, receiver):
    for mark in ("practice", "training"):
        served = serve(paging(receiver.webhook()), mark=mark)
        give(served, "new CP Costco", "dispatch 1 E5")
        assert served.post("/api/paging/test", {"target": "Hook"}, "supervisor").status_code == 409
        assert served.call(lambda node: asyncio.to_thread(node.desk.shelf.items, "paging")) == {}
    give(serve(paging(receiver.webhook())), "new CP Costco", "dispatch 1 M5")
    assert receiver.heard(1) == [("dispatch", 1, "M5")]
