import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_FEW = (100_000, 50, 1000)
_LOCK = threading.Lock()
_before: list[
    tuple[int, int, int]
] = []  # one for each job that is running: the setting is the whole process's


@contextmanager
def with_few_collections() -> Iterator[None]:
    """A large job holds millions of objects that form no cycle. By default Python scans them again and again."""
    with _LOCK:
        _before.append(gc.get_threshold())
        gc.set_threshold(*max(_FEW, _before[-1]))
    try:
        yield
    finally:
        with _LOCK:
            gc.set_threshold(*_before.pop())
