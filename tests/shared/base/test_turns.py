import fcntl

import pytest

from shared.base import turns
from tests.support.storage import ON_STACK

# In a process of its own, since the database of the tests is in memory.
_TWO_TURNS = """
import threading, time
from django.db import transaction
from shared.base import turns
from shared.changes.models import Cursor

turns.LONGEST_GIVING_WAY = 60
Cursor.objects.create(name="test", position=0)
cursor = Cursor.objects.filter(name="test")

def write():
    cursor.update(position=1)

with turns.turn():
    writer = threading.Thread(target={writer})
    writer.start()
    while writer.is_alive() and not turns.someone_waits():
        time.sleep(0.01)
    time.sleep(0.5)  # by now SQLite tries only ten times a second
with turns.turn():
    print("Position", cursor.get().position)
"""


@pytest.mark.parametrize("writer", ["write", "transaction.atomic(write)"])
def test_a_waiting_writer_goes_before_the_next_turn(servers, writer):
    server = servers.system("we", embedded=True)
    assert "Position 1" in server.run("shell", "-c", _TWO_TURNS.format(writer=writer), timeout=120).stdout


@pytest.mark.skipif(ON_STACK, reason="PostgreSQL queues its writers")
def test_writers_who_never_end_do_not_stop_long_work(settings, tmp_path, monkeypatch):
    settings.INSTANCE_FOLDER = tmp_path
    monkeypatch.setattr(turns, "LONGEST_GIVING_WAY", 0.05)
    assert not turns.someone_waits()
    with (tmp_path / "locks" / "waiting-writers").open("ab") as room:
        fcntl.flock(room, fcntl.LOCK_SH)
        turns.give_way()
        assert turns.someone_waits()
    assert not turns.someone_waits()
