"""Simulated annealing for the floor: pairs of coolings, each pair slower than the last, until enough of them agree."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from ..compiling.loops import Loops
from ..solvers.clock import Clock
from .loops import LUCK, try_swaps
from .task import Real, Task, Whole, distances

NEAR = 12
"""Half of the trials go to one of so many nearest places. On a large floor hardly any other move is taken."""
PROBE = np.geomspace(0.3, 1e-6, 64)
"""The temperatures of the first cooling, as shares of the most that one copy's move could cost."""
QUICK = 30
"""Trials for each copy at each temperature of that cooling, and while a later one comes down to its own range."""
HOT, COLD = 0.4, 0.002
"""That range: where the first cooling still had these shares of its gain to make. Wider is safer; narrower, quicker."""
STEPS = 100
GROWTH, MOST_SWEEPS = 3, 48
"""The trials at each step grow by this factor from pair to pair, up to so many times the copies squared."""
AGREEING = 8
"""Coolings that must end on the best floor for the search to stop early."""
MOST_PAIRS, MOST_TRIALS = 16, 200_000_000
"""Else it stops after these, about 15 CPU-seconds at 100 copies, and so repeats under the default Time limit."""
CALL_WORK = 300_000_000
"""Trials times pulls between two looks at the clock: a tenth of a second, if every swap were taken."""


def best_floor(task: Task, start: Whole, clock: Clock, seed: int = 0) -> Whole:
    """Never dearer than ``start``, which must be allowed."""
    board, random = _board(task), np.random.default_rng(seed)
    movers = len(board.movers)
    if not movers:
        return start
    LOOPS.load(clock)
    if clock.stopped and not LOOPS.ready:
        return start
    probe = _Cooling(board, start, random)
    probe.swap(0, trials=0)
    heats = PROBE * task.flow.sum(axis=1).max() * np.ptp(task.points, axis=0).sum()
    hot, cold = _range(heats, np.array([probe.hold(heat, QUICK * movers, clock) for heat in heats]))
    best, trials, spent = probe.settled(clock), QUICK * movers, 0
    costs = [task.cost(best)]

    def cool(random: np.random.Generator) -> Whole:
        melt = _Cooling(board, best, random)
        for heat in heats[:hot]:
            melt.hold(heat, QUICK * movers, clock)
        cooling = _Cooling(board, melt.where[:-1], random)
        for heat in heats[hot] * np.geomspace(1, PROBE[cold] / PROBE[hot], STEPS):
            cooling.hold(heat, trials, clock)
        return cooling.settled(clock)

    with ThreadPoolExecutor(2) as pool:
        for _ in range(MOST_PAIRS):
            if not clock.left or spent >= MOST_TRIALS or np.isclose(costs, min(costs), 1e-6, 0).sum() >= AGREEING:
                break
            clock.say(f"Planning the floor, least travel so far {min(costs):,.0f}")
            trials = min(GROWTH * trials, MOST_SWEEPS * max(movers**2, len(task.points)))
            floors = list(pool.map(cool, random.spawn(2)))
            costs += map(task.cost, floors)
            best, spent = min(best, *floors, key=task.cost), spent + 2 * STEPS * trials
    return min(start, best, key=task.cost)


def _range(heats: Real, costs: Real) -> tuple[int, int]:
    """The first and last of the probe's temperatures that are worth a slow cooling."""
    excess = costs - costs.min()
    hot, cold = (min(len(heats) - 2, int((excess > share * excess[:4].mean()).sum())) for share in (HOT, COLD))
    return max(hot - 1, 0), cold + 1


class _Board(NamedTuple):
    """The task, and its arrays as ``try_swaps`` takes them."""

    task: Task
    flow: Real
    extra: Real
    lines: Real
    lines_of: Whole
    split: int
    near: Whole
    options: Whole
    movers: Whole


def _board(task: Task) -> _Board:
    (xs, x_of), (ys, y_of) = (np.unique(axis, return_inverse=True) for axis in task.points.T)
    near = [distances(point[None], task.points)[0].argsort(kind="stable")[1 : NEAR + 1].copy() for point in task.points]
    allowed = np.isfinite(task.extra)
    lengths = allowed.sum(axis=1)
    return _Board(
        task,
        np.pad(task.flow, (0, 1)),
        np.pad(task.extra, ((0, 1), (0, 0))),
        np.concatenate([xs, ys]),
        np.column_stack([x_of, y_of + len(xs)]),
        len(xs),
        np.array(near),
        allowed.nonzero()[1].copy(),
        np.column_stack([np.arange(len(lengths)), lengths.cumsum() - lengths, lengths])[lengths > 1],
    )


class _Cooling:
    """One floor that wanders, and the best that it has been."""

    def __init__(self, board: _Board, start: Whole, random: np.random.Generator) -> None:
        self.board, self.random, self.best = board, random, start.copy()
        self.where, self.who = np.append(start, 0), np.full(len(board.near), len(start))
        self.who[start] = np.arange(len(start))
        axis = (np.arange(len(board.lines)) >= board.split).astype(int)
        self.pull = np.abs(board.lines[:, None] - board.task.points[start].T[axis]) @ board.flow[:-1]
        self.totals = np.full(2, board.task.cost(start))

    def hold(self, heat: float, trials: int, clock: Clock) -> float:
        """Try swaps at one temperature while there is time. Gives the cost after them."""
        at_once = max(1, CALL_WORK // self.pull.size)
        for done in range(0, trials, at_once):
            if clock.left:
                self.swap(heat, min(at_once, trials - done))
        return float(self.totals[0])

    def swap(self, heat: float, trials: int) -> None:
        state = self.pull, np.empty(len(self.where)), self.where, self.who, self.best, self.totals
        try_swaps(*self.board[1:], *state, LUCK * heat, trials, int(self.random.integers(2**62)))

    def settled(self, clock: Clock) -> Whole:
        """The best floor, after the swaps that still lower its cost."""
        again = _Cooling(self.board, self.best, self.random)
        again.hold(0, 10 * len(self.board.options), clock)
        return again.best


def _warm_up() -> None:
    best_floor(Task(1 - np.eye(2), np.eye(2), np.zeros((2, 2))), np.arange(2), Clock())


LOOPS = Loops(".loops", _warm_up)
