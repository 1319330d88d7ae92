"""The lock on the radio, on a real database and a clock that the test moves."""

import random

import pytest

from tests.store.test_journal import batch_of
from toneout.core.events import Entered
from toneout.store import open_store
from toneout.store.lease import HOLD, WAIT, Lease


@pytest.fixture
def store(postgres_url):
    with open_store(postgres_url) as opened:
        yield opened


def test_the_lock_passes_only_after_its_holder_has_stopped_trusting_it(store):
    now = [0.0]
    holder, other = (Lease(store.database, lambda: now[0]) for _ in range(2))
    holder.beat()
    for now[0], terms in [(0, (1, None)), (HOLD - 0.01, (1, None)), (WAIT - 0.01, (None, None)), (WAIT, (None, 2))]:
        other.beat()
        assert (holder.term, other.term) == terms
    holder.beat()
    assert (holder.term, other.term) == (None, 2)
    other.release()
    holder.beat()
    assert (holder.term, other.term) == (3, None)


def test_two_nodes_never_hold_it_together_wherever_one_is_frozen(store, monkeypatch):
    """Before and after each statement of a beat, time may pass and the other nodes may beat."""
    dice, now, busy, terms, run = random.Random(6), [0.0], set(), set(), Lease._run
    leases = [Lease(store.database, lambda: now[0]) for _ in range(3)]

    def meanwhile():
        now[0] += dice.choice([0, 0, 0, 0.1, 0.3, 1.0, 2.1])
        if (lease := dice.choice(leases)) not in busy:
            busy.add(lease)
            lease.beat()
            busy.remove(lease)
        held = [lease.term for lease in leases if lease.term]
        assert len(held) <= 1
        terms.update(held)

    def interrupted(*arguments):
        meanwhile()
        rows = run(*arguments)
        meanwhile()
        return rows

    monkeypatch.setattr(Lease, "_run", lambda *a: (interrupted if dice.random() < 0.3 else run)(*a))
    for _ in range(300):
        meanwhile()
    assert len(terms) > 20


def test_the_journal_refuses_a_write_from_a_term_that_is_over(store):
    lease = Lease(store.database)
    lease.beat()
    old = lease.term
    lease.release()
    lease.beat()
    batch = batch_of(store.journal.load(), Entered(line="wait"))
    assert not store.journal.append(batch._replace(term=old))
    assert store.journal.append(batch._replace(term=lease.term))
