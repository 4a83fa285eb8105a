import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def with_few_collections() -> Iterator[None]:
    """Grouping holds millions of tuples that form no cycle. By default Python scans them again and again."""
    thresholds = gc.get_threshold()
    gc.set_threshold(100_000, 50, 1000)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
