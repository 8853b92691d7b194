"""Give each copy of a design a place, for the least travel."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..core.design import Design, Stop
from ..core.floor import FloorPlan, Placed
from ..core.plant import Plant
from ..core.problems import Limit, Place, Problem, listed
from ..solvers.clock import Clock
from .proof import proven_best
from .search import best_floor
from .task import Flags, Real, Task, Whole, distances
from .today import Trips, today_places, today_trips

TIE = 1e-8
"""What all moves together weigh, as a share of the longest travel there could be: they only decide among equals."""


def plan_floor(plant: Plant, design: Design, clock: Clock) -> FloorPlan:
    """For a found design of a plant with Places. Of equally short floors it prefers one that moves few machines."""
    clock.say("Planning the floor")
    copies, today = _copies(design), today_places(plant)
    points = np.array([(row.x, row.y) for row in plant.floor_places], float)
    allowed = np.array([[row.cell in (None, copy.cell) for row in plant.floor_places] for copy in copies])
    current, kept = _current(plant, copies, today)
    pins = _pins(plant, copies, kept)
    start = _first_floor(allowed, current, pins)
    pinned = pins[np.arange(len(copies)), start]
    allowed[pinned] &= pins[pinned]
    flow = flow_between(copies, design.trips)
    tie = TIE * (flow.sum() or 1) / len(copies)
    task = Task(flow, points, np.where(allowed, tie * np.ptp(points, axis=0).sum() * ~current, np.inf))
    tidy = task._replace(flow=flow + tie / len(copies) * _idle_and_mates(copies, flow))
    floor, proven = proven_best(task, best_floor(tidy, start, clock), clock)
    places = [
        copy._replace(place=plant.floor_places[p].place, x=points[p, 0].item(), y=points[p, 1].item(), pinned=held)
        for copy, p, held in zip(copies, min(_mirrored(points, floor), key=tidy.cost), pinned.tolist())
    ]
    planned = _with_travel(_with_sources(places, today), design.trips)
    warnings = _released(plant, [copy.machine for copy, lost in zip(copies, pins.any(axis=1) & ~pinned) if lost])
    floor_plan = FloorPlan(planned, sum(row.travel for row in planned), proven, tuple(today), warnings=warnings)
    return _with_today(plant, design, floor_plan) if today else floor_plan


def _copies(design: Design) -> list[Placed]:
    """Still without their places. A station's owned copies come first."""
    return [
        Placed("", row.machine, row.cell, 0, 0, bought=n >= row.count)
        for row in design.stations
        for n in range(row.count + row.bought)
    ]


def flow_between(copies: Sequence[Placed], trips: Trips) -> Real:
    """The copies of a station share its trips equally."""
    stops = [Stop(row.machine, row.cell) for row in copies]
    number = {stop: n for n, stop in enumerate(dict.fromkeys(stops))}
    between = np.zeros((len(number), len(number)))
    for (source, target), amount in trips.items():
        between[number[source], number[target]] += amount
    own = np.array([number[stop] for stop in stops])
    sizes = np.bincount(own)
    return np.asarray(((between + between.T) / np.outer(sizes, sizes))[np.ix_(own, own)])


def _idle_and_mates(copies: Sequence[Placed], flow: Real) -> Flags:
    """Pairs of one cell of which one has no trips: nothing else would keep it near its cell."""
    idle, cells = flow.sum(axis=1) == 0, np.array([row.cell for row in copies], object)
    return np.asarray((cells[:, None] == cells) & (idle[:, None] | idle) & ~np.eye(len(copies), dtype=bool))


def _current(plant: Plant, copies: Sequence[Placed], today: Sequence[Placed]) -> tuple[Flags, Flags]:
    """By copy and place: whether its machine stands there today, and whether it does so in the copy's own cell."""
    number = {row.place: p for p, row in enumerate(plant.floor_places)}
    current, kept = np.zeros((2, len(copies), len(number)), bool)
    for (c, copy), row in product(enumerate(copies), today):
        if row.machine == copy.machine and not copy.bought:
            p = number[row.place]
            current[c, p] = True
            kept[c, p] = (row.cell or plant.floor_places[p].cell) in (None, copy.cell) or copy.cell is None
    return current, kept


def _pins(plant: Plant, copies: Sequence[Placed], kept: Flags) -> Flags:
    """The places to which a Relocation cost holds each copy. If a station loses copies, any of them may be the ones."""
    pins, taken = np.zeros_like(kept), np.zeros(kept.shape[1], bool)
    for c, copy in enumerate(copies):
        if plant.machine_named[copy.machine].relocation_cost and (free := np.flatnonzero(kept[c] & ~taken)).size:
            pins[c], taken[free[0]] = kept[c], True
    return pins


def _first_floor(allowed: Flags, current: Flags, pins: Flags) -> Whole:
    """Holds as many pins as the marked places allow, and then moves as few copies as it can."""
    gain = current + pins * (len(allowed) + 1.0)
    return np.asarray(linear_sum_assignment(np.where(allowed, -gain, np.inf))[1], np.int64)


def _mirrored(points: Real, floor: Whole) -> Iterator[Whole]:
    """The floor, and those of its mirror images and quarter turns that fall on places. All have the same travel."""
    centred = points - (points.min(axis=0) + points.max(axis=0)) / 2
    number = {tuple(point): p for p, point in enumerate(centred.round(9).tolist())}
    yield floor
    for axes, signs in product(([0, 1], [1, 0]), product((1, -1), repeat=2)):
        image = [number.get(tuple(point)) for point in (centred[floor][:, axes] * signs).round(9).tolist()]
        if None not in image and len(set(image)) == len(image):
            yield np.array(image)


def _with_sources(places: Sequence[Placed], today: Sequence[Placed]) -> list[Placed]:
    """Each owned copy in a new place comes from a place that its machine leaves, in its own cell if there is one."""
    then = {(row.place, row.machine) for row in places if not row.bought}
    left: dict[str, list[Placed]] = defaultdict(list)
    for row in today:
        if (row.place, row.machine) not in then:
            left[row.machine].append(row)
    now, found = {(row.place, row.machine) for row in today}, list(places)
    for same_cell, (n, row) in product((True, False), enumerate(places)):
        if not row.bought and (row.place, row.machine) not in now and not found[n].source:
            for old in [old for old in left[row.machine] if (old.cell == row.cell) == same_cell][:1]:
                left[row.machine].remove(old)
                found[n] = row._replace(source=old.place)
    return found


def _with_travel(places: Sequence[Placed], trips: Trips) -> tuple[Placed, ...]:
    points = np.array([(row.x, row.y) for row in places], float)
    shares = (flow_between(places, trips) * distances(points, points)).sum(axis=1) / 2
    return tuple(row._replace(travel=share) for row, share in zip(places, shares.tolist()))


def _with_today(plant: Plant, design: Design, floor: FloorPlan) -> FloorPlan:
    trips = today_trips(design, floor.today_places)
    standing = Counter(row.machine for row in floor.today_places)
    if any(standing[stop.machine] < plant.machine_named[stop.machine].copies for leg in trips for stop in leg):
        return floor  # The reader has warned of it.
    today = _with_travel(floor.today_places, trips)
    return floor._replace(today_places=today, today_travel=sum(row.travel for row in today))


def _released(plant: Plant, machines: Sequence[str]) -> tuple[Problem, ...]:
    message = (
        f"The floor moves {listed(dict.fromkeys(machines))} without a change of cell, as the Cell column of Places "
        "leaves no other way. The total does not include that Relocation cost. Mark the places as the cells stand."
    )
    place = plant.places.get(Limit("floor_places", plant.floor_places[0].place, "cell"), Place("Places"))
    return (Problem(message, place, "warning"),) if machines else ()
