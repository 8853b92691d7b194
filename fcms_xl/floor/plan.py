"""Plan the floor of a design for the least travel, and compare it with today's."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from ..core.design import Design
from ..core.floor import FloorPlan, Placed, Shift
from ..core.plant import Plant
from ..core.problems import Limit, Place, Problem
from ..solvers.clock import Clock
from .arrays import distances
from .copies import Trips, copies_of, flow_between
from .in_hall import plan_in_hall
from .on_places import plan_on_places
from .today import today_trips
from .words import hall_size


def plan_floor(plant: Plant, design: Design, clock: Clock) -> FloorPlan:
    """For a found design of a plant that ``has_floor``. Raises InvalidInput if its copies do not fit into the hall."""
    clock.say("Planning the floor")
    copies, on_places = copies_of(design), bool(plant.floor_places and not plant.bays)
    floor = (plan_on_places if on_places else plan_in_hall)(plant, copies, flow_between(copies, design.trips), clock)
    places = _with_travel(_with_sources(floor.places, floor.today_places), design.trips)
    travel = sum(row.travel for row in places)
    floor = floor._replace(places=places, travel=travel, proven=floor.proven or not travel)
    if floor.mixed_travel is not None:
        floor = floor._replace(mixed_travel=min(floor.mixed_travel, travel))
    if floor.bays or floor.whole_cells:
        floor = floor._replace(shifts=tuple(_shifts(plant, floor)))
    floor = floor._replace(warnings=(*floor.warnings, *_warnings(plant, floor)))
    return _with_today(plant, design, floor) if floor.today_places else floor


def _with_sources(places: Sequence[Placed], today: Sequence[Placed]) -> list[Placed]:
    """Each owned copy on a new spot comes from a place that its machine leaves, in its own cell if there is one."""
    then = {row.spot for row in places if not row.bought}
    left: dict[str, list[Placed]] = defaultdict(list)
    for row in today:
        if row.spot not in then:
            left[row.machine].append(row)
    now, found = {row.spot for row in today}, list(places)
    for same_cell, (n, row) in product((True, False), enumerate(places)):
        if not row.bought and row.spot not in now and not found[n].source:
            for old in [old for old in left[row.machine] if (old.cell == row.cell) == same_cell][:1]:
                left[row.machine].remove(old)
                found[n] = row._replace(source=old.place)
    return found


def _shifts(plant: Plant, floor: FloorPlan) -> Iterator[Shift]:
    cell_today = {row.place: row.cell for row in floor.today_places}
    for row in floor.places:
        if row.source and cell_today[row.source] in (None, row.cell):
            yield Shift(row.machine, row.cell, row.source, plant.machine_named[row.machine].relocation_cost or 0)


def _warnings(plant: Plant, floor: FloorPlan) -> Iterator[Problem]:
    if floor.proposed:
        message = (
            f"There are no Bays, so the floor is drawn in a proposed hall of {hall_size(plant, floor)}. "
            "For your own hall, click Hall of bays, or run fcms-xl hall."
        )
        yield Problem(message, Place("Bays"), "warning")
    asked = plant.settings.keep_cells_together
    if (bool(floor.bays) if asked is None else asked) and not floor.whole_cells:
        more = "Lengthen or add bays" if floor.bays else "Add places or mark fewer for a cell"
        message = (
            "No floor was found on which each cell is in one piece, so cells mix on this one. "
            f"{more}, raise the Time limit, or set Keep cells together to No."
        )
        place = plant.places.get(
            Limit("settings", "", "keep_cells_together"), Place("Bays" if floor.bays else "Places")
        )
        yield Problem(message, place, "warning")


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
