"""Share the work on one model with forked copies of this process.

A copy starts with all that is imported and read, so it is of use at once. Only Linux forks safely
with NumPy loaded; elsewhere this process does all the work.
"""

import gc
import math
import os
import pickle
import signal
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from itertools import takewhile
from typing import BinaryIO, TypeVar

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

MOST_PROCESSES = 8  # each one costs memory, and the rest of a run does not get shorter
_TICKETS = 256  # one byte each


def shared_out(
    work: Callable[[Item], Outcome],
    items: Sequence[Item],
    jobs: int,
    reached: Callable[[int], None] | None = None,
) -> list[Outcome]:
    """The outcome of each item, in their order, by up to `jobs` processes. Outcomes must pickle.

    What a worker does not deliver is done here. So its errors are raised here, and its death, or
    the want of one, costs only time. `reached` is told about how many items are done.

    The processes draw runs of neighbours, which may have work in common. The runs get shorter, so
    that all end together if the longest work comes first.
    """
    count = min(jobs, len(items), MOST_PROCESSES)
    if count < 2 or sys.platform != "linux":
        return [work(item) for item in items]
    with ExitStack() as stack:
        runs = list(_runs(len(items), count))
        queue, feed = os.pipe()
        stack.callback(os.close, queue)
        os.write(feed, bytes(range(len(runs))))
        os.close(feed)

        def take_turns() -> Iterator[tuple[int, Outcome]]:
            while ticket := os.read(queue, 1):
                yield from ((i, work(items[i])) for i in runs[ticket[0]])

        pipes = []
        with suppress(OSError):  # no memory for another process
            for _ in range(count - 1):
                pipes.append(_fork(take_turns, stack))
        done = {}
        for index, outcome in take_turns():
            done[index] = outcome
            if reached:
                reached(min(len(done) * (len(pipes) + 1), len(items)))
        for pipe in pipes:
            with suppress(EOFError, pickle.UnpicklingError):
                done.update(pickle.load(pipe))
    return [done[i] if i in done else work(item) for i, item in enumerate(items)]


def _runs(items: int, processes: int) -> Iterator[range]:
    """Each has half of a process's share of what is left."""
    start, least = 0, items // _TICKETS + 1
    while start < items:
        end = min(start + max(math.ceil((items - start) / (2 * processes)), least), items)
        yield range(start, end)
        start = end


def _fork(outcomes: Callable[[], Iterator[tuple[int, Outcome]]], stack: ExitStack) -> BinaryIO:
    """The pipe on which a new worker delivers. The worker ends with the stack at the latest."""
    source, sink = os.pipe()
    pipe = stack.enter_context(os.fdopen(source, "rb"))
    with os.fdopen(sink, "wb") as delivery, warnings.catch_warnings():
        # The only other thread is that of the progress bar, whose locks a worker never takes.
        warnings.simplefilter("ignore", DeprecationWarning)
        parent = os.getpid()
        if child := os.fork():
            stack.callback(_end, child)
            return pipe
        try:
            pipe.close()
            gc.freeze()  # a collection would copy every page that is shared
            delivered = list(takewhile(lambda _: os.getppid() == parent, outcomes()))
            pickle.dump(delivered, delivery, pickle.HIGHEST_PROTOCOL)
            delivery.flush()
        finally:
            os._exit(0)  # past the parent's clean-up, its buffers and its handlers


def _end(child: int) -> None:
    with suppress(ProcessLookupError, ChildProcessError):
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
