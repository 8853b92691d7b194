"""The kinds of array that the searches use."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Reals = NDArray[np.float64]
Flags = NDArray[np.bool_]


def distances(sources: Reals, targets: Reals) -> Reals:
    """|dX| + |dY|, with a row for each source."""
    along_x, along_y = (np.abs(sources[:, axis, None] - targets[:, axis]) for axis in (0, 1))
    return np.asarray(along_x + along_y)
