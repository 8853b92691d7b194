"""A quadratic assignment of copies to places, in numbers."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...core.distance import straight
from ..arrays import Ints, Reals


class PlaceProblem(NamedTuple):
    """A floor is an array with the place of each copy."""

    flow: Reals
    """Trips between two copies, both ways together: symmetric."""
    points: Reals
    """X and Y of each place."""
    place_cost: Reals
    """By copy and place: infinite where it may not stand, else what standing there weighs, in units of travel."""

    def travel(self, floor: Ints) -> float:
        return float((self.flow * straight(self.points[floor], self.points[floor])).sum() / 2)

    def cost(self, floor: Ints) -> float:
        return self.travel(floor) + float(self.place_cost[np.arange(len(floor)), floor].sum())
