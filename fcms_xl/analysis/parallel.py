"""Many solves side by side, on threads or on any executor. The solvers release the interpreter's lock."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from functools import partial
from typing import TypeVar

from ..model.clock import Clock

T = TypeVar("T")
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_all(
    jobs: Sequence[Callable[[Clock], T]],
    stage: str,
    clock: Clock,
    executor: Executor | None,
    each: float = float("inf"),
) -> list[T | None]:
    """Run the jobs in order, for at most ``each`` seconds apiece. A job that the clock left no time for gives None."""
    with ExitStack() as stack:
        own = clock.within(clock.left).silent()
        pool = executor or stack.enter_context(ThreadPoolExecutor(CORES))
        stack.callback(own.stop)
        # Another process can share neither our stop flag nor our clock, so it is told the time of day.
        run = (
            partial(_here, own) if isinstance(pool, ThreadPoolExecutor) else partial(_elsewhere, time.time() + own.left)
        )
        futures: list[Future[T | None]] = [pool.submit(run, job, each) for job in jobs]
        waiting = set(futures)
        stack.callback(lambda: [future.cancel() for future in waiting])
        while waiting and not (clock.stopped and executor):
            clock.say(f"{stage}: {len(futures) - len(waiting):,} of {len(futures):,} solved")
            waiting = wait(waiting, 0.25, FIRST_COMPLETED).not_done
        return [None if future in waiting else future.result() for future in futures]


def _here(clock: Clock, job: Callable[[Clock], T], seconds: float) -> T | None:
    return job(clock.within(seconds)) if clock.left > min(seconds / 2, 1) else None


def _elsewhere(deadline: float, job: Callable[[Clock], T], seconds: float) -> T | None:
    return _here(Clock().within(deadline - time.time()), job, seconds)
