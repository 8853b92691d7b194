"""The linear assignment problem, by shortest augmenting paths. Plain lists are faster than NumPy at our sizes."""

from __future__ import annotations

from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray


def cheapest_assignment(costs: NDArray[Any]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """(rows, columns) of the cheapest pairing that covers the shorter side. An infinite cost forbids a pair.

    Raises ValueError if there is no such pairing.
    """
    flipped = costs.shape[0] > costs.shape[1]
    table = (costs.T if flipped else costs).tolist()
    price, row_of, column_of = [0.0] * max(costs.shape), [-1] * max(costs.shape), [-1] * len(table)
    for row in range(len(table)):
        column, before = _shortest_path(table, row, price, row_of)
        while column >= 0:
            row_of[column] = owner = before[column]
            column_of[owner], column = column, column_of[owner]
    rows, columns = np.arange(len(table), dtype=np.int64), np.array(column_of, np.int64)
    return (np.sort(columns), columns.argsort()) if flipped else (rows, columns)


def _shortest_path(table: list[list[float]], row: int, price: list[float], row_of: list[int]) -> tuple[int, list[int]]:
    """Dijkstra's, from a row to a free column. Returns that column, and the row before each. Updates the prices."""
    distance, before = [inf] * len(price), [-1] * len(price)
    ahead, passed, so_far = list(range(len(price))), list[int](), 0.0
    while True:
        costs, least, nearest = table[row], inf, -1
        for column in ahead:
            own = so_far + costs[column] + price[column]
            if own < distance[column]:
                distance[column], before[column] = own, row
            else:
                own = distance[column]
            if own < least or (own == least and row_of[nearest] >= 0):
                least, nearest = own, column
        if least == inf:
            raise ValueError("No assignment avoids the forbidden pairs.")
        if (row := row_of[nearest]) < 0:
            for column in passed:
                price[column] += least - distance[column]
            return nearest, before
        ahead.remove(nearest)
        passed.append(nearest)
        so_far = least - table[row][nearest] - price[nearest]
