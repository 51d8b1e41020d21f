"""Spread slow work over the processor's cores. Only the command asks for that.

A library call must not start processes: each would run the user's script again.
"""

import multiprocessing
import os
import signal
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import TypeVar

from ..plumbing import silenced

Task = TypeVar("Task")
Result = TypeVar("Result")

WORTH_IT = 6.0  # seconds of work left; starting the processes takes about two
MOST_WORKERS = 8  # Each may need some hundred MB.
_THREADS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_allowed = ContextVar("allowed", default=False)


@contextmanager
def all_cores() -> Iterator[None]:
    """Let `results` start processes inside this block."""
    token = _allowed.set(True)
    try:
        yield
    finally:
        _allowed.reset(token)


def results(work: Callable[[Task], Result], tasks: Sequence[Task]) -> Generator[Result, None, None]:
    """Do the tasks in order. Once they prove slow, other processes do the rest."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    started = time.monotonic()
    for done, task in enumerate(tasks, 1):
        yield work(task)
        left = len(tasks) - done
        workers = min(cores or 1, left, MOST_WORKERS)
        if _allowed.get() and workers > 1 and (time.monotonic() - started) / done * left > WORTH_IT:
            yield from _in_processes(work, tasks[done:], workers)
            return


def _in_processes(
    work: Callable[[Task], Result], tasks: Sequence[Task], workers: int
) -> Iterator[Result]:
    # A process reads these as it starts. With a thread on every core, each would slow the others.
    added = dict.fromkeys(set(_THREADS) - set(os.environ), "1")
    os.environ.update(added)
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _leave_interrupts)
    try:
        yield from pool.map(partial(_quietly, work), tasks)
    except BrokenProcessPool:
        raise OSError("a planning process was stopped, perhaps for want of memory.") from None
    finally:
        pool.shutdown(cancel_futures=True)
        for name in added:
            del os.environ[name]


def _leave_interrupts() -> None:
    """Ctrl-C is for the first process to report."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _quietly(work: Callable[[Task], Result], task: Task) -> Result:
    with silenced():
        return work(task)
