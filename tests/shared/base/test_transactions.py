"""Each runs in a process of its own, since the database of the tests is in memory."""

import pytest

_START = """
import threading, time
from django.db import transaction
from shared.base import transactions
from shared.changes.models import Cursor

def write(name):
    Cursor.objects.create(name=f"test {name}", position=0)

def start(target, *arguments):
    thread = threading.Thread(target=target, args=arguments)
    thread.start()
    time.sleep(1)  # by now SQLite would try only ten times a second
    return thread
"""
_TWO_TRANSACTIONS = """
with transactions.write_transaction():
    start({writer}, "first")
with transactions.write_transaction():
    print("Written:", Cursor.objects.filter(name__startswith="test").count())
"""
_SUSPENDED = """
import filelock
from django.conf import settings

with filelock.FileLock(settings.INSTANCE_FOLDER / "locks" / "next-writer"):
    start(write, "behind").join()
    print(*Cursor.objects.filter(name__startswith="test").values_list("name", flat=True))
"""


def said(servers, script):
    server = servers.system("we", embedded=True)
    return server.run("shell", "-v0", "-c", _START + script, timeout=120).stdout.splitlines()


@pytest.mark.parametrize("writer", ["write", "transaction.atomic(write)"])
def test_a_waiting_writer_goes_before_the_next_transaction(servers, writer):
    assert said(servers, _TWO_TRANSACTIONS.format(writer=writer)) == ["Written: 1"]


def test_one_that_never_leaves_the_head_of_the_queue_keeps_nobody_out(servers):
    assert said(servers, _SUSPENDED) == ["test behind"]
