"""Who is paged, and with what."""

import base64
import hashlib
import hmac
import time

from tests.paging.conftest import SECRET, give, paging


def test_a_target_gets_one_page_for_its_own_units_through_apprise(serve, receivers):
    station, chief = receivers(), receivers()
    served = serve(paging(station.apprise("Five", "stations = [5]"), chief.apprise("Chief", 'units = ["b4"]')))
    give(served, "new CP Costco", "dispatch 1 E5 M5 E4", "dispatch 1 B4")
    (page,) = station.wait(1)
    assert page["title"] == "DISPATCH E5, M5: Chest Pain"
    assert page["message"].startswith("101 Town Center Pkwy") and "Units: E5, M5, E4" in page["message"]
    assert [page["title"] for page in chief.wait(1)] == ["DISPATCH B4: Chest Pain"]


def test_a_webhook_is_signed_with_its_id_and_time(serve, receivers, monkeypatch):
    plain, coded, key = receivers(), receivers(), bytes(range(32))
    monkeypatch.setenv("HOOK_KEY", "whsec_" + base64.b64encode(key).decode())
    served = serve(paging(plain.webhook(), coded.webhook("Coded").replace(SECRET, "${HOOK_KEY}")))
    began = time.time()
    give(served, "new CP Costco", "dispatch 1 E5")
    for receiver, secret in ((plain, SECRET.encode()), (coded, key)):
        (page,), (sent,) = receiver.wait(1), receiver.tries
        stamp = sent.headers["webhook-timestamp"]
        digest = hmac.new(secret, f"{page['id']}.{stamp}.".encode() + sent.body, hashlib.sha256).digest()
        assert sent.headers["webhook-signature"] == "v1," + base64.b64encode(digest).decode()
        assert sent.headers["webhook-id"] == page["id"] and began - 2 < int(stamp) < time.time() + 1
        assert (page["late"], page["incident"]["address"]) == (False, "101 Town Center Pkwy")
    assert plain.taken[0]["id"] != coded.taken[0]["id"]


def test_corrections_and_cancellations_follow_the_page(serve, receiver):
    served = serve(paging(receiver.webhook()))
    give(served, "new CP Nowhere Lane", "locate 1 Somewhere Else", "dispatch 1 E5 M5 E4", "attach T4 1 extra")
    give(served, "cancel 1 E4 T4", "clear E4", "locate 1 Costco", "nature 1 TC", "onscene E5", "clear E5")
    give(served, "new SF Yonder", "take 2 M5")
    assert receiver.heard(6) == [
        ("dispatch", 1, "E5", "M5", "E4"),
        ("cancellation", 1, "E4"),
        ("correction", 1, "E5", "M5"),
        ("correction", 1, "E5", "M5"),
        ("cancellation", 1, "M5"),
        ("dispatch", 2, "M5"),
    ]
    first, _, moved, renamed = (page["text"] for page in receiver.taken[:4])
    assert first.startswith("Somewhere Else (unverified)")
    assert moved.startswith("101 Town Center Pkwy") and "NOT Somewhere Else" in moved
    assert "Nature was Chest Pain" in renamed


def test_a_merge_redirects_its_units_and_cancels_nobody(serve, receiver):
    served = serve(paging(receiver.webhook()))
    give(served, "new CP Costco", "dispatch 1 E5", "new CP Yonder", "dispatch 2 E4", "merge 2 into 1", "cancel 1 E4")
    assert receiver.heard(4)[2:] == [("correction", 1, "E4"), ("cancellation", 1, "E4")]
    assert "NOT Yonder\nMerged from incident 2" in receiver.taken[2]["text"]


def test_paper_and_an_untoned_field_report_page_nobody(serve, receiver):
    served = serve(paging(receiver.webhook()))
    give(served, "new CP Costco", "dispatch 1 E5", "cancel 1 E5", paper=True, made=time.time() - 600)
    give(served, "field E4 onscene TC Yonder; solo; no tone", "new CP Hither", "dispatch 3 M5")
    assert receiver.heard(1) == [("dispatch", 3, "M5")]


def test_a_moved_up_unit_is_paged_where_it_is_until_that_call_ends(serve, receivers):
    four, five = receivers(), receivers()
    served = serve(paging(four.webhook("Four", "stations = [4]"), five.webhook("Five", "stations = [5]")))
    give(served, "moveup E4 5", "new CP Costco", "dispatch 1 E4", "cancel 1 E4", "clear E4")
    give(served, "moveup E4 home", "dispatch 1 E4")
    assert five.heard(2) == [("dispatch", 1, "E4"), ("cancellation", 1, "E4")]
    assert four.heard(1) == [("dispatch", 1, "E4")]


def test_patient_details_go_only_where_they_are_turned_on(serve, receivers):
    phones, hook, trusted = receivers(), receivers(), receivers()
    served = serve(paging(phones.apprise(), hook.webhook(), trusted.webhook("Trusted") + "details = true\n"))
    give(served, "new CP Hither; 85 YOF", "info 1 medical; takes warfarin", "info 1 medical; wrong one", "strike 1 3")
    give(served, "dispatch 1 E5", "locate 1 Yonder", "cancel 1 E5")
    assert trusted.wait(3)[0]["details"] == ["85 YOF", "takes warfarin"]
    sent = str(phones.wait(3) + hook.wait(3))
    assert "YOF" not in sent and "warfarin" not in sent


def test_typed_text_stays_text(serve, receivers):
    html, markdown, hook = receivers(), receivers(), receivers()
    targets = html.apprise(tail="?format=html"), markdown.apprise("Chat", tail="?format=markdown"), hook.webhook()
    served = serve(paging(*(target + "details = true\n" for target in targets)))
    typed = '<b>Dog</b> [x](y) @everyone :fire: {code} "é" \\n'
    give(served, f"new CP <i>Yonder; {typed}", "dispatch 1 E5")
    assert hook.wait(1)[0]["details"] == [typed]
    page = str(html.wait(1))
    assert "&lt;b&gt;Dog" in page and "<i>" not in page and ":fire:" in page and "@everyone" not in page
    assert r"\[x\]" in markdown.wait(1)[0]["message"]


def test_a_command_that_straddles_a_batch_is_read_whole(serve, receiver, monkeypatch):
    monkeypatch.setattr("toneout.paging.news._BATCH", 2)
    give(serve(paging(receiver.webhook())), "new CP Costco", "dispatch 1 E5 M5", "cancel 1 balance")
    assert receiver.heard(2) == [("dispatch", 1, "E5", "M5"), ("cancellation", 1, "E5", "M5")]
