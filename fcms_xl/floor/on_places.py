"""The floor on Places: each copy in a place of its own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from ..core.floor import FloorPlan, Placed
from ..core.plant import Plant
from ..core.problems import Limit, Place, Problem, listed
from ..solvers.assignment import cheapest_assignment
from ..solvers.clock import Clock
from .arrays import Flags, Ints, Reals
from .copies import cell_numbers, shift_costs, tie_weight, with_idle_near_mates
from .places.problem import PlaceProblem
from .places.proof import proven_best
from .places.search import PlaceSearchParams, best_floor
from .rows.moves import MoveShares
from .rows.problem import Copies, RowLayout, RowProblem, rows_of, ticks_per_unit
from .rows.search import RowSearchParams, best_layout
from .today import today_places

MIXED_SHARE = 0.3
"""With Keep cells together, the search that lets cells mix has this share of the time."""
SWAPS_ONLY = RowSearchParams(moves=MoveShares(slide=0, insertion=0, long_run=0, tails=0, far=0.3))


def plan_on_places(plant: Plant, copies: Sequence[Placed], flow: Reals, clock: Clock) -> FloorPlan:
    """Still without its travel. Of equally short floors it prefers one that moves few machines."""
    today, points = today_places(plant), np.array([(row.x, row.y) for row in plant.floor_places], float)
    marked = np.array([[row.cell in (None, copy.cell) for row in plant.floor_places] for copy in copies])
    current, kept = _current(plant, copies, today)
    pins = _pins(plant, copies, kept)
    start = _first_floor(marked, current, pins)
    pinned = pins[np.arange(len(copies)), start]
    warnings = _released(plant, [copy.machine for copy, lost in zip(copies, pins.any(axis=1) & ~pinned) if lost])
    moving = tie_weight(flow) * np.ptp(points, axis=0).sum() * ~current
    problem = PlaceProblem(flow, points, np.where(marked & (pins | ~pinned[:, None]), moving, np.inf))
    tidy = problem._replace(flow=with_idle_near_mates(copies, flow))
    together, mixed_travel = bool(plant.settings.keep_cells_together), None
    may_split = together and cell_numbers(copies).max() > 0
    own = clock.within(MIXED_SHARE * clock.left) if may_split else clock
    floor, proven = proven_best(problem, best_floor(tidy, start, own), own)
    floor = min(_mirrored(points, floor), key=tidy.cost)
    if may_split:
        rows = _as_rows(plant, copies, tidy, marked, kept)
        if rows.score(layout := RowLayout(floor, rows.rows.left[floor] + 1)).split:
            layout = best_layout(rows, layout, clock, SWAPS_ONLY)
        if together := not rows.score(layout).split:
            mixed_travel, proven = problem.travel(floor), proven and np.array_equal(floor, layout.row)
            floor, pinned = layout.row, pins[np.arange(len(copies)), layout.row]
    places = [
        copy._replace(place=plant.floor_places[p].place, x=points[p, 0].item(), y=points[p, 1].item(), pinned=held)
        for copy, p, held in zip(copies, floor, pinned.tolist())
    ]
    return FloorPlan(
        tuple(places), 0, proven, tuple(today), warnings=warnings, whole_cells=together, mixed_travel=mixed_travel
    )


def _as_rows(plant: Plant, copies: Sequence[Placed], problem: PlaceProblem, marked: Flags, kept: Flags) -> RowProblem:
    """Each place as a row that is two ticks long, like each copy. A Relocation cost weighs, but holds no copy fast."""
    span = float(np.ptp(problem.points, axis=0).sum())
    points = np.rint((problem.points - problem.points.min(axis=0)) * ticks_per_unit(span))
    (x, y), size = np.ascontiguousarray(points.T), len(copies)
    rows = rows_of(x - 1, x + 1, y, np.ones(len(x)), PlaceSearchParams.near_places)
    home_row = np.full((size, max(1, kept.sum(axis=1).max())), -1, np.int64)
    for copy, homes in enumerate(map(np.flatnonzero, kept & marked)):
        home_row[copy, : len(homes)] = homes
    machines = [plant.machine_named[copy.machine] for copy in copies]
    shift_cost = shift_costs(machines, home_row, problem.flow, span * ticks_per_unit(span))
    widths, depths = np.full(size, 2.0), np.zeros(size)
    as_copies = Copies(problem.flow, widths, depths, cell_numbers(copies), marked, home_row, x[home_row], shift_cost)
    return RowProblem(as_copies, rows, float(np.median(abs(points - points[rows.near[:, 1]]).sum(axis=1))) or 1.0)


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


def _first_floor(allowed: Flags, current: Flags, pins: Flags) -> Ints:
    """Holds as many pins as the marked places allow, and then moves as few copies as it can."""
    gain = current + pins * (len(allowed) + 1.0)
    return cheapest_assignment(np.where(allowed, -gain, np.inf))[1]


def _mirrored(points: Reals, floor: Ints) -> Iterator[Ints]:
    """The floor, and those of its mirror images and quarter turns that fall on places. All have the same travel."""
    centred = points - (points.min(axis=0) + points.max(axis=0)) / 2
    number = {tuple(point): p for p, point in enumerate(centred.round(9).tolist())}
    yield floor
    for axes, signs in product(([0, 1], [1, 0]), product((1, -1), repeat=2)):
        image = [number.get(tuple(point)) for point in (centred[floor][:, axes] * signs).round(9).tolist()]
        if None not in image and len(set(image)) == len(image):
            yield np.array(image)


def _released(plant: Plant, machines: Sequence[str]) -> tuple[Problem, ...]:
    message = (
        f"The floor moves {listed(dict.fromkeys(machines))} without a change of cell, as the Cell column of Places "
        "leaves no other way. The total does not include that Relocation cost. Mark the places as the cells stand."
    )
    place = plant.places.get(Limit("floor_places", plant.floor_places[0].place, "cell"), Place("Places"))
    return (Problem(message, place, "warning"),) if machines else ()
