"""The entry point of a process that `serve` starts. It can be imported before Django is set up."""

import multiprocessing
import os
import signal
import threading

import django
from django.utils.module_loading import import_string


def run(function: str, *arguments: object) -> None:
    """Sets Django up and calls the function of this dotted path. The process ends with its parent, however that ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the parent too, which stops this one
    threading.Thread(target=_end_with_the_parent, daemon=True).start()
    django.setup()
    import_string(function)(*arguments)


def _end_with_the_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
