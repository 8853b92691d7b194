"""The deadline, the Ctrl-C flag and the progress line that all stages of a solve share."""

from __future__ import annotations

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple


class Progress(NamedTuple):
    """A stage in the user's words and, when there is one, the cost of the best design so far."""

    stage: str
    cost: float | None = None
    ends: float = float("inf")
    """When the Time limit runs out, by ``time.monotonic``."""

    def __str__(self) -> str:
        return self.stage if self.cost is None else f"{self.stage}, best cost so far {self.cost:,.0f}"


Listener = Callable[[Progress], None]


class _TimeOuts:
    lock = threading.Lock()
    under_way = 0
    stands_at: float | None = None
    seconds = 0.0


def now() -> float:
    """As ``time.monotonic``, less the time-outs. Use it to measure how fast a search runs."""
    with _TimeOuts.lock:
        return time.monotonic() - _TimeOuts.seconds if _TimeOuts.stands_at is None else _TimeOuts.stands_at


@contextmanager
def time_out() -> Iterator[None]:
    """All clocks of this process stand still meanwhile."""
    with _TimeOuts.lock:
        _TimeOuts.under_way += 1
        if _TimeOuts.stands_at is None:
            _TimeOuts.stands_at = time.monotonic() - _TimeOuts.seconds
    try:
        yield
    finally:
        with _TimeOuts.lock:
            _TimeOuts.under_way -= 1
            if not _TimeOuts.under_way and _TimeOuts.stands_at is not None:
                _TimeOuts.seconds, _TimeOuts.stands_at = time.monotonic() - _TimeOuts.stands_at, None


@dataclass(frozen=True)
class Clock:
    deadline: float = float("inf")
    listener: Listener | None = None
    stops: tuple[threading.Event, ...] = field(default_factory=lambda: (threading.Event(),))
    """Of this clock's ancestors, and last its own."""
    ends: float = float("inf")
    """The deadline of the outermost clock that has one."""

    @property
    def left(self) -> float:
        return 0.0 if self.stopped else max(0.0, self.deadline - now())

    @property
    def stopped(self) -> bool:
        return any(event.is_set() for event in self.stops)

    def stop(self) -> None:
        """End the work on this clock and on those made from it."""
        self.stops[-1].set()

    def within(self, seconds: float) -> Clock:
        deadline = min(self.deadline, now() + seconds)
        ends = deadline if self.ends == float("inf") else self.ends
        return Clock(deadline, self.listener, (*self.stops, threading.Event()), ends)

    def at_least(self, seconds: float) -> Clock:
        """For a short last step, without which the work so far would be lost."""
        return replace(self, deadline=max(self.deadline, now() + seconds))

    def without_costs(self) -> Clock:
        """For a search whose figures are not money."""
        listener = self.listener
        return replace(self, listener=listener and (lambda progress: listener(progress._replace(cost=None))))

    def silent(self) -> Clock:
        return replace(self, listener=None)

    def say(self, stage: str, cost: float | None = None) -> None:
        """Only the thread that owns the listener may say anything: Excel accepts no calls from another."""
        if self.listener:
            self.listener(Progress(stage, cost, self.ends + _TimeOuts.seconds))


@contextmanager
def interruptible(listener: Listener | None = None) -> Iterator[Clock]:
    """A clock that the first Ctrl-C stops, so that the best design so far is returned. A second one raises."""
    clock = Clock(listener=listener)

    def on_ctrl_c(*_: object) -> None:
        if clock.stopped:
            raise KeyboardInterrupt
        clock.stop()

    ours = threading.current_thread() is threading.main_thread()
    ours = ours and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if ours:
        signal.signal(signal.SIGINT, on_ctrl_c)
    try:
        yield clock
    finally:
        clock.stop()
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)
