"""Each runs in a process of its own, since the database of the tests is in memory."""

import pytest

_START = """
import threading, time
from django.db import OperationalError, connection, transaction
from shared.base import turns
from shared.changes.models import Cursor

def write(name):
    Cursor.objects.create(name=f"test {name}", position=0)

def start(target, *arguments):
    thread = threading.Thread(target=target, args=arguments)
    thread.start()
    time.sleep(1)  # by now SQLite would try only ten times a second
    return thread
"""
_TWO_TURNS = """
with turns.turn():
    start({writer}, "first")
with turns.turn():
    print("Written:", Cursor.objects.filter(name__startswith="test").count())
"""
_STUCK = """
def try_to_write(name):
    try:
        write(name)
    except OperationalError as error:
        print(name, error)

with turns.turn():
    patient = start(write, "patient")
    connection.settings_dict["OPTIONS"]["timeout"] = 0.1
    hasty = start(try_to_write, "hasty")
patient.join(), hasty.join()
print(*Cursor.objects.filter(name__startswith="test").values_list("name", flat=True))
"""


def said(servers, script):
    server = servers.system("we", embedded=True)
    return server.run("shell", "-v0", "-c", _START + script, timeout=120).stdout.splitlines()


@pytest.mark.parametrize("writer", ["write", "transaction.atomic(write)"])
def test_a_waiting_writer_goes_before_the_next_turn(servers, writer):
    assert said(servers, _TWO_TURNS.format(writer=writer)) == ["Written: 1"]


def test_time_in_the_queue_counts_towards_the_limit(servers):
    assert said(servers, _STUCK) == ["hasty database is locked", "test patient"]
