"""Runs a system's tasks, each in a thread of its own so that a slow peer holds up nothing else."""

import logging
import threading
import time

from django.conf import settings
from django.core.management import call_command
from django.db import close_old_connections

from shared.base import analyser
from shared.base.database import exclusive
from shared.base.errors import is_for_a_full_disk
from shared.changes import jobs
from shared.changes.models import Cursor
from shared.services.links import moves
from shared.services.rdf import mirrors, sync
from shared.services.search import indexing, solr_follower
from shared.site.system import Task, current_system

logger = logging.getLogger(__name__)
PAUSE_AFTER_FAILURE = 5.0


def all_tasks() -> list[Task]:
    return [
        Task("heartbeat", Cursor.HEARTBEAT_SECONDS, Cursor.beat),
        Task("sessions", 24 * 3600, lambda: call_command("clearsessions")),
        Task(indexing.CURSOR, 0.3, indexing.catch_up)
        if settings.SEARCH_FOLLOWS_AT_ONCE
        else Task(indexing.CURSOR, 0.3, solr_follower.Follower()),
        Task(sync.LOCK, 0.4, sync.catch_up),
        Task(mirrors.LOCK, 2, mirrors.keep_fresh),
        Task("jobs", 2, jobs.mark_interrupted),
        Task("moves", moves.EVERY_SECONDS, moves.follow_moves),
        *current_system().tasks,
    ]


def _repeat(task: Task) -> None:
    while True:
        pause = task.every_seconds
        try:
            close_old_connections()
            with exclusive(task.name, wait=False) as held:
                if held and not (task.can_wait and indexing.is_behind_a_job()):
                    task.run()
        except Exception as error:
            if is_for_a_full_disk(error):
                logger.error("The task %s waits for room on the disk", task.name)
            else:
                logger.exception("The task %s failed and will be tried again", task.name)
            pause = PAUSE_AFTER_FAILURE
        time.sleep(pause)


def run_forever() -> None:
    for task in all_tasks():
        threading.Thread(target=_repeat, args=(task,), name=task.name, daemon=True).start()
    while True:
        time.sleep(0.5)
        analyser.close_if_idle()
