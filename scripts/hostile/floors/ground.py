"""The geometry of a floor: where a machine can stand, and how long a trip is."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import combinations, pairwise, product
from typing import NamedTuple

from fcms_xl.core.plant import Bay, Machine, Plant

Point = tuple[float, float]
HAIR = 1e-6
"""Lengths that differ by less than this are equal."""


class Spot(NamedTuple):
    """A copy is served at ``point``, and covers the floor between the four edges."""

    point: Point
    west: float
    east: float
    south: float
    north: float

    def overlaps(self, other: Spot) -> bool:
        if self.east - other.west < HAIR or other.east - self.west < HAIR:
            return False
        return self.north - other.south > HAIR and other.north - self.south > HAIR


def same_point(one: Point | None, other: Point | None) -> bool:
    if one is None or other is None:
        return False
    return abs(one[0] - other[0]) < HAIR and abs(one[1] - other[1]) < HAIR


def are_apart(spots: Iterable[Spot]) -> bool:
    return not any(one.overlaps(other) for one, other in combinations(spots, 2))


def square_at(point: Point, side: float) -> Spot:
    x, y = point
    return Spot(point, x - side / 2, x + side / 2, y - side / 2, y + side / 2)


def in_bay(machine: Machine, bay: Bay, x: float) -> Spot | None:
    """Return the machine at the front of the bay, or None if it would stick out."""
    half = (machine.width or 0) / 2
    if x - half < bay.x - HAIR or x + half > bay.x + bay.length + HAIR:
        return None
    depth = machine.depth or abs(bay.depth)
    if depth > abs(bay.depth) + HAIR:
        return None
    if bay.depth > 0:
        return Spot((x, bay.y), x - half, x + half, bay.y, bay.y + depth)
    return Spot((x, bay.y), x - half, x + half, bay.y - depth, bay.y)


def spots_at(plant: Plant, machine: Machine, point: Point) -> list[Spot]:
    """Return each way for the machine to stand at the point. There are two where two bays share a front line."""
    rows = [row for row in plant.floor_places if same_point((row.x, row.y), point)]
    if not plant.bays:
        return [square_at((row.x, row.y), 10 * HAIR) for row in rows]
    tries = [in_bay(machine, bay, point[0]) for bay in plant.bays if abs(bay.y - point[1]) < HAIR]
    spots = [spot for spot in tries if spot]
    if not spots and any(row.current_machine == machine.machine for row in rows):
        return [square_at(point, machine.width or 0)]
    return spots


def grid_of_spots(plant: Plant, machine: Machine) -> list[Spot]:
    """Return every place or, in a hall, the spots a whole number of the narrowest Width from the start of a bay."""
    if not plant.bays:
        return [square_at((row.x, row.y), 10 * HAIR) for row in plant.floor_places]
    step = min(row.width or 0 for row in plant.machines)
    spots = []
    for bay in plant.bays:
        x = bay.x + (machine.width or 0) / 2
        while spot := in_bay(machine, bay, round(x, 12)):
            spots.append(spot)
            x += step
    return spots


@lru_cache(maxsize=20_000)
def trip_length(bays: tuple[Bay, ...], start: Point, end: Point) -> float:
    """Return the shortest way parallel to the axes that crosses no bay, by Dijkstra's method."""
    if not bays:
        return abs(start[0] - end[0]) + abs(start[1] - end[1])
    start, end = _rounded(start), _rounded(end)
    neighbours = _open_steps(bays, (start, end))
    queue = [(0.0, start)]
    reached = set()
    while True:
        length, node = heapq.heappop(queue)
        if node == end:
            return length
        if node not in reached:
            reached.add(node)
            for other in neighbours[node]:
                heapq.heappush(queue, (length + trip_length((), node, other), other))


def _rounded(point: Point) -> Point:
    return round(point[0], 10), round(point[1], 10)


def _open_steps(bays: Sequence[Bay], points: Sequence[Point]) -> dict[Point, list[Point]]:
    """Lay lines through the points and all corners. A step along one is open on a front, or beside free floor."""
    corners = list(points)
    for bay in bays:
        corners += [_rounded((bay.x, bay.y)), _rounded((bay.x + bay.length, bay.y + bay.depth))]
    xs = sorted({x for x, _ in corners})
    ys = sorted({y for _, y in corners})
    steps = [((west, y), (east, y)) for (west, east), y in product(pairwise(xs), ys)]
    steps += [((x, south), (x, north)) for x, (south, north) in product(xs, pairwise(ys))]
    neighbours = defaultdict(list)
    for one, other in steps:
        x, y = (one[0] + other[0]) / 2, (one[1] + other[1]) / 2
        on_a_front = any(abs(bay.y - y) < HAIR and bay.x - HAIR < x < bay.x + bay.length + HAIR for bay in bays)
        around = product((x - HAIR, x + HAIR), (y - HAIR, y + HAIR))
        if on_a_front or any(_is_free(bays, point) for point in around):
            neighbours[one].append(other)
            neighbours[other].append(one)
    return neighbours


def _is_free(bays: Sequence[Bay], point: Point) -> bool:
    x, y = point
    return not any(0 < x - bay.x < bay.length and 0 < (y - bay.y) / bay.depth < 1 for bay in bays)
