"""Settings for a process that is ours alone. A program that imports us keeps its own."""

import atexit
import gc
import os
import sys

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # of glibc's malloc.h
_MB = 2**20


def tune_process() -> None:
    # The beam's matrices are so small that threads cost more than they save. NumPy reads this
    # when it is imported.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Pydantic would search every installed package for plugins, of which we use none.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # A run makes a million objects and keeps them to its end, so collecting them finds nothing.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)  # or else the last collection takes a quarter of a second
    _keep_freed_memory()


def _keep_freed_memory() -> None:
    """glibc gives NumPy's temporaries back to the system, only to fault them in again.

    On a long line that takes a third of the time of `second-order`.
    """
    _glibc("mallopt", _M_TRIM_THRESHOLD, 128 * _MB)
    _glibc("mallopt", _M_MMAP_THRESHOLD, 16 * _MB)


def release_freed_memory() -> None:
    """Once the lines are solved, so that the outputs do not come on top of what that took."""
    _glibc("malloc_trim", 0)


def _glibc(name: str, *arguments: int) -> None:
    if sys.platform == "linux":
        import ctypes

        if function := getattr(ctypes.CDLL(None), name, None):
            function(*arguments)
