"""The multipliers of one family of relaxed rows."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ...solvers.matrix import Array
from .path_loops import adam_step


class Multipliers:
    """``scale`` is the size that they may reach, for each index of their first axes. ``slope`` is by how much the
    subproblems' last answers broke each row, on a scale where 1 is much."""

    def __init__(self, start: Array, scale: ArrayLike, *, signed: bool = False) -> None:
        self.value, self.floor = np.array(start, float, order="C"), -np.inf if signed else 0.0
        self.scale = np.array(scale, float).ravel()
        self.slope = np.zeros(start.shape)
        self._mean, self._square = np.zeros(start.shape), np.full(start.shape, 0.25)

    def step(self, rate: float) -> None:
        if self.value.size:
            arrays = self.value, np.ascontiguousarray(self.slope, float), self._mean, self._square
            value, slope, mean, square = (array.reshape(len(self.scale), -1) for array in arrays)
            adam_step(value, slope, mean, square, self.scale, float(rate), self.floor)
