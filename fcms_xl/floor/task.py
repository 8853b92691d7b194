"""A floor to plan, in numbers: a quadratic assignment of copies to places."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Whole = NDArray[np.int64]
Real = NDArray[np.float64]
Flags = NDArray[np.bool_]


class Task(NamedTuple):
    """A floor is an array with the place of each copy."""

    flow: Real
    """Trips between two copies, both ways together: symmetric."""
    points: Real
    """X and Y of each place."""
    extra: Real
    """By copy and place: infinite where it may not stand, else next to nothing, to choose among equal floors."""

    def travel(self, floor: Whole) -> float:
        return float((self.flow * distances(self.points[floor], self.points[floor])).sum() / 2)

    def cost(self, floor: Whole) -> float:
        return self.travel(floor) + float(self.extra[np.arange(len(floor)), floor].sum())


def distances(sources: Real, targets: Real) -> Real:
    """|dX| + |dY|, with a row for each source."""
    along_x, along_y = (np.abs(sources[:, axis, None] - targets[:, axis]) for axis in (0, 1))
    return np.asarray(along_x + along_y)
