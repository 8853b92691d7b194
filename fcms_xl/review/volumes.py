"""The two charts that layout planning starts from: product against quantity, and trips from machine to machine."""

from __future__ import annotations

import math
from collections import defaultdict
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..core.design import Design, Stop

BULK = 0.8
"""The share of the volume that Pareto's rule asks about."""


class Bar(NamedTuple):
    """A part, or a band of parts by rank. ``so_far`` is the share of all volume up to and including it."""

    label: str
    volume: float
    so_far: float


class FromTo(NamedTuple):
    """``trips[i][j]`` a year go from ``stops[i]`` to ``stops[j]``. These are by cell, the shared ones last."""

    stops: list[Stop]
    trips: list[list[float]]


def pareto(design: Design, most: int) -> list[Bar]:
    """The largest first, in at most ``most`` bars. Parts are named if those make the bulk; else they go into bands."""
    parts = sorted(design.parts, key=lambda row: -row.demand)
    whole = sum(row.demand for row in parts)
    named = sum(row.demand for row in parts[: most - 1]) >= BULK * whole
    starts = range(min(most, len(parts))) if named else range(0, len(parts), math.ceil(len(parts) / most))
    bands = list(pairwise([*starts, len(parts)]))
    volumes = [sum(row.demand for row in parts[first:end]) for first, end in bands]
    labels = [parts[first].part if end == first + 1 else f"No. {first + 1:,} to {end:,}" for first, end in bands]
    if named and len(parts) > most:
        labels[-1] = f"{len(parts) - most + 1:,} others"
    return [Bar(*bar, so_far / (whole or 1)) for bar, so_far in zip(zip(labels, volumes), accumulate(volumes))]


def pareto_verdict(design: Design) -> str:
    so_far = list(accumulate(sorted((row.demand for row in design.parts), reverse=True)))
    if not so_far[-1]:
        return "No part has any demand."
    few = next(n for n, volume in enumerate(so_far, 1) if volume >= BULK * so_far[-1])
    return f"{so_far[few - 1] / so_far[-1]:.0%} of the volume comes from {few:,} of the {len(so_far):,} parts."


def from_to(design: Design, most: int) -> FromTo:
    """For the ``most`` busiest stations. Empty without Step."""
    busy: dict[Stop, float] = defaultdict(float)
    for leg, trips in design.trips.items():
        for stop in leg:
            busy[stop] += trips
    shown = set(sorted(busy, key=lambda stop: -busy[stop])[:most])
    order: dict[str | None, int] = {cell: n for n, cell in enumerate(design.cells)}
    stops = [row.stop for row in design.stations if row.stop in shown]
    stops.sort(key=lambda stop: order.get(stop.cell, len(order)))
    return FromTo(stops, [[design.trips.get((a, b), 0.0) for b in stops] for a in stops])
