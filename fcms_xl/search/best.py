"""What a search knows so far, and when that is enough."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, TypeVar

import numpy as np

T = TypeVar("T")
PRECISION = 1e-9
"""Costs within this share of each other count as equal in a proof."""
REFUTED = 1e-7
"""A bound that passes the cost of a checked design by this share is wrong, not merely rounded."""


@dataclass(frozen=True)
class Best(Generic[T]):
    """The cheapest thing ``found``, which has been checked; and what has been claimed, which has not.

    The thing in hand overrules a claim that there is none, and any bound above its cost.
    """

    found: T | None = None
    cost: float = np.inf
    bounds: tuple[float, ...] = ()
    ruled_out: bool = False

    @property
    def bound(self) -> float:
        standing = (bound for bound in self.bounds if bound <= self.cost * (1 + REFUTED))
        return float(min(self.cost, max(standing, default=0)))

    @property
    def infeasible(self) -> bool:
        return self.ruled_out and self.found is None

    def joined(self, other: Best[T] | None) -> Best[T]:
        """Both must be about the same problem."""
        if other is None:
            return self
        bounds = tuple({*self.bounds, *other.bounds})
        cheaper = other if other.cost < self.cost else self
        return replace(cheaper, bounds=bounds, ruled_out=self.ruled_out or other.ruled_out)

    def above(self, bound: float) -> Best[T]:
        return replace(self, bounds=(*self.bounds, max(bound, 0)))

    def alone(self) -> Best[T]:
        """Without the claims, which held only for a part of the problem."""
        return Best(self.found, self.cost)


class Goal(NamedTuple):
    """When to stop: within ``tolerance`` of the total, of which the search does not see the ``other_costs``."""

    tolerance: float
    other_costs: float = 0

    def slack(self, cost: float) -> float:
        return (cost + self.other_costs) * (self.tolerance + PRECISION)

    def gap(self, best: Best[T]) -> float:
        """What a solver may leave open. A little less than the slack, so that rounding cannot cost the proof."""
        return (best.bound + self.other_costs) * self.tolerance * 0.999

    def met(self, best: Best[T]) -> bool:
        return best.infeasible or (best.found is not None and best.cost - best.bound <= self.slack(best.cost))
