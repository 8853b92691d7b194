"""The inner loop of the search for a floor: swaps, each weighed in a few steps however large the floor is.

A distance is one along X plus one along Y. So it is enough to know, for each copy and each distinct X or Y (a *line*),
the travel along that axis if the copy stood on that line and all others stayed: its *pull*.
"""

from __future__ import annotations

import numpy as np

from ..compiling.compiled import compiled
from .task import Real, Whole

LUCK = -np.log((np.arange(1024) + 0.5) / 1024)
"""Evenly spread draws of the exponential distribution, as a logarithm for each trial would double its time."""


@compiled
def try_swaps(
    flow: Real, extra: Real, lines: Real, lines_of: Whole, split: int, near: Whole, options: Whole, movers: Whole,
    pull: Real, change: Real, where: Whole, who: Whole, best: Whole, totals: Real, luck: Real, trials: int, seed: int,
) -> None:  # fmt: skip
    """Move a copy to another place, swapping it with any that is there, if the rise is below a draw from ``luck``.

    ``where`` is each copy's place and ``who`` each place's copy; the last copy stands for none. ``totals`` holds the
    cost of ``where`` and that of ``best``, the best met. The lines before ``split`` are along X. A row of ``movers`` is
    a copy, and the start and length of its places in ``options``. Every other trial takes a place from ``near``.
    ``change`` is room for a row of ``flow``.
    """
    dice = np.uint64(seed)
    for trial in range(trials):
        dice = dice * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
        bits = np.int64(dice >> np.uint64(14))
        mover, share = (bits >> 30) * len(movers) >> 20, bits >> 10 & 0xFFFFF
        a = movers[mover, 0]
        p = where[a]
        if trial & 1:
            q = near[p, share * near.shape[1] >> 20]
        else:
            q = options[movers[mover, 1] + (share * movers[mover, 2] >> 20)]
        b = who[q]
        px, py, qx, qy = lines_of[p, 0], lines_of[p, 1], lines_of[q, 0], lines_of[q, 1]
        rise = (
            (pull[qx, a] + pull[qy, a] - pull[px, a] - pull[py, a])
            + (pull[px, b] + pull[py, b] - pull[qx, b] - pull[qy, b])
            + (extra[a, q] - extra[a, p] + extra[b, p] - extra[b, q])
            + 2 * flow[a, b] * (abs(lines[px] - lines[qx]) + abs(lines[py] - lines[qy]))
        )
        if rise < luck[bits & 1023] and a != b:
            for c in range(len(change)):
                change[c] = flow[a, c] - flow[b, c]
            for line in range(len(lines)):
                old, new = (px, qx) if line < split else (py, qy)
                if old != new:
                    further = abs(lines[line] - lines[new]) - abs(lines[line] - lines[old])
                    for c in range(len(change)):
                        pull[line, c] += further * change[c]
            where[a], where[b], who[p], who[q] = q, p, b, a
            totals[0] += rise
            if totals[0] < totals[1]:
                totals[1] = totals[0]
                for c in range(len(best)):
                    best[c] = where[c]
