"""The least value of a smooth function within bounds, by a projected L-BFGS method."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..core.queue_network import Floats
from ..solvers.clock import Clock

MOST_STEPS, MEMORY, HALVINGS, PRECISION = 150, 12, 25, 1e-9


class Slope(NamedTuple):
    value: float
    gradient: Floats
    curvature: Floats
    """A guess at the diagonal of the Hessian, not negative."""


def descend(function: Callable[[Floats], Slope], at: Floats, least: Floats, most: Floats, clock: Clock) -> Floats:
    """No variable moves by more than 1 in a step."""
    here, memory = function(at), deque[tuple[Floats, Floats]](maxlen=MEMORY)
    for _ in range(MOST_STEPS):
        free = np.where(here.gradient > 0, at > least, at < most)
        way = np.clip(-_newton_step(here, free, memory), -1, 1)
        for length in 0.5 ** np.arange(HALVINGS):
            to = np.clip(at + length * way, least, most)
            there = function(to)
            if there.value < here.value + 1e-4 * min(here.gradient @ (to - at), 0):
                break
        gain = here.value - there.value
        if gain > 0:
            memory.append((to - at, there.gradient - here.gradient))
            at, here = to, there
        if not clock.left or (gain <= PRECISION and len(memory) <= 1):
            break
        if gain <= PRECISION:
            memory.clear()
    return at


def _newton_step(here: Slope, free: Floats, memory: deque[tuple[Floats, Floats]]) -> Floats:
    """The two-loop recursion, over the variables that no bound holds."""
    pairs = [(moved * free, turned * free) for moved, turned in memory if (moved * free) @ turned > 1e-16]
    step, shares = here.gradient * free, []
    for moved, turned in reversed(pairs):
        shares.append(moved @ step / (moved @ turned))
        step = step - shares[-1] * turned
    step = step / (here.curvature + 1e-12)
    for (moved, turned), share in zip(pairs, reversed(shares)):
        step = step + (share - turned @ step / (moved @ turned)) * moved
    return step
