"""The search for a row layout: simulated annealing with restarts and reheats.

Each round runs two coolings side by side: one starts afresh, and one reheats the best layout so far.
"""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from ...compiling.loops import Loops
from ...solvers.clock import Clock
from .blocks import block_layouts
from .moves import MoveShares
from .problem import Copies, RowLayout, RowProblem, rows_of
from .walk import Cooling, cooled

RESTART = Cooling(hot=1, cold=0.02, intrusion=0.01, overflow=0.2, shift=0.005)
REHEAT = Cooling(hot=0.35, cold=0.015, intrusion=0.1, overflow=0.5, shift=0.02)
ALL_MOVES = MoveShares()


@dataclass(frozen=True)
class RowSearchParams:
    restart: Cooling = RESTART
    reheat: Cooling = REHEAT
    coolest_reheat: float = 0.3
    """Each reheat draws its first temperature between this share of ``reheat.hot`` and all of it."""
    moves: MoveShares = ALL_MOVES
    trials_per_pair: int = 200
    """A cooling has so many trials times the copies squared, within the next two figures."""
    least_trials: int = 4000
    most_trials_per_copy: int = 14_000
    agreeing: int = 5
    """Restarts that must end on the best layout for the search to stop early."""
    patience: int = 30
    """Rounds without a better layout, after which it stops."""
    most_trials: int = 20_000_000
    """Of all coolings together: about 25 CPU-seconds at 70 copies. A search that ends here repeats exactly."""
    round_share: float = 0.6
    """Of the time at the start: the most that one round may take."""
    guide_share: float = 0.15
    """Of the time: the most for the cooling, with cells mixed, that shows the shelf packing where each cell belongs."""


def best_layout(
    problem: RowProblem, start: RowLayout, clock: Clock, params: RowSearchParams = RowSearchParams(), seed: int = 0
) -> RowLayout:
    """Never worse than ``start``, which must fit into its rows. Cells are split only if no other layout was found."""
    LOOPS.load(clock)
    if clock.stopped and not LOOPS.ready:
        return min([start, *block_layouts(problem, start)], key=problem.score)
    random, size, seconds = np.random.default_rng(seed), len(start.x), clock.left
    trials = max(params.least_trials, min(params.trials_per_pair * size, params.most_trials_per_copy) * size)
    best = start
    if problem.score(start).split:
        brief = clock.within(params.guide_share * seconds)
        guide = cooled(problem.mixed(), start, params.restart, params.moves, trials // 4, seed, brief) or start
        best = min([start, guide, *block_layouts(problem, guide)], key=problem.score)

    def cool(cooling: Cooling, seed: int, own: Clock) -> RowLayout | None:
        return cooled(problem, best, cooling, params.moves, trials, seed, own)

    record, agreeing, stale = problem.score(best), 0, 0
    with ThreadPoolExecutor(2) as pool:
        for _ in range(max(1, params.most_trials // (2 * trials))):
            if clock.left <= min(0.01 * seconds, 1) or agreeing >= params.agreeing or stale >= params.patience:
                break
            reheat = params.reheat._replace(hot=params.reheat.hot * params.coolest_reheat ** random.random())
            seeds, own = random.integers(2**62, size=2).tolist(), clock.within(params.round_share * seconds)
            restarted, reheated = pool.map(cool, (params.restart, reheat), seeds, (own, own))
            best = min(best, restarted or best, reheated or best, key=problem.score)
            if (score := problem.score(best)).beats(record):
                record, agreeing, stale = score, 0, 0
            agreeing += bool(restarted and not record.beats(problem.score(restarted)))
            stale += 1
    return best


def _warm_up() -> None:
    ones, cells = np.ones(2), np.arange(2)
    copies = Copies(
        1 - np.eye(2), 2 * ones, ones, cells, np.ones((2, 1), bool), -np.ones((2, 1), np.int64), np.ones((2, 1)), ones
    )
    problem = RowProblem(copies, rows_of(np.zeros(1), np.full(1, 4.0), np.zeros(1), np.ones(1), 1), 2.0)
    cooled(problem, RowLayout(0 * cells, np.array([1.0, 3.0])), RESTART, ALL_MOVES, 2, 0, Clock())


LOOPS = Loops(".loops", _warm_up)
