"""For judging a design: how well each cell stands alone, what leaves it, and what would end that."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import NamedTuple

from ..core.costing import moves_of
from ..core.design import Design, Plan, Stop
from ..core.fit import fits
from ..core.plant import Operation, Plant
from ..core.problems import listed

REGULAR = 0.2
"""A family visits a machine if this share of its parts does. With less, every machine of a large shop would count."""

Step = dict[str, Operation]


class CellReview(NamedTuple):
    """``volume`` is its family's units a year, and ``inside`` the share of that family's work that the cell does.

    Work is time, or operations where there is no Time. Shared steps are left out.
    """

    cell: str
    parts: int
    volume: float
    load: float
    inside: float | None


class Crossing(NamedTuple):
    """Parts leave their cell for these stations in a row. All crossings' trips add up to the intercell traffic."""

    cell: str
    stops: tuple[Stop, ...]
    trips: float
    parts: tuple[str, ...]
    """The one with most trips first."""
    cure: str

    @property
    def destination(self) -> str:
        runs = groupby(self.stops, lambda stop: stop.cell)
        return ", then ".join(f"{listed(stop.machine for stop in run)} in {cell}" for cell, run in runs)


def cell_reviews(plant: Plant, design: Design) -> list[CellReview]:
    family = {row.part: row for row in design.parts}
    work: dict[tuple[str | None, bool], float] = defaultdict(float)
    timed = any(design.loads.values())
    for plan in design.plans:
        part = family[plan.part]
        for stop, step in _inner_steps(plant, plan):
            time = plant.unit_time(step[stop.machine]) if timed else 1
            work[part.family, stop.cell == part.family] += time * plan.share * part.demand
    parts, volume, load = Counter(row.family for row in design.parts), _sums(), _sums()
    for row in design.parts:
        volume[row.family] += row.demand
    for station in design.stations:
        load[station.cell] += station.load
    reviews = []
    for cell in design.cells:
        whole = work[cell, True] + work[cell, False]
        reviews.append(
            CellReview(cell, parts[cell], volume[cell], load[cell], work[cell, True] / whole if whole else None)
        )
    return reviews


def _sums() -> dict[str | None, float]:
    return defaultdict(float)


def common_machines(plant: Plant, design: Design) -> dict[str, int]:
    """Those that most families visit, some from outside: the number of these families, the largest first."""
    sizes = Counter(row.family for row in design.parts if row.family)
    visits = Counter((machine, row.family) for row in design.parts if row.family for machine in dict.fromkeys(row.path))
    regular = [Stop(*visit) for visit, parts in visits.items() if parts >= REGULAR * sizes[visit[1]]]
    stations = {row.stop for row in design.stations}
    outside = {it.machine for it in regular if it not in stations and not plant.machine_named[it.machine].shared}
    families = Counter(it.machine for it in regular if it.machine in outside)
    return {machine: count for machine, count in families.most_common() if count > max(1, len(sizes) / 2)}


def sharing_advice(design: Design, common: dict[str, int]) -> str:
    """For the ``common_machines``. Empty if there are none."""
    if not common:
        return ""
    families = len({row.family for row in design.parts if row.family})
    names = listed(f"{machine} ({count} of {families})" for machine, count in common.items())
    it = "it" if len(common) == 1 else "one"
    return f"Most families visit {names}. If {it} can serve all cells, mark it Shared on the Machines sheet."


def crossings(plant: Plant, design: Design, most: int) -> tuple[list[Crossing], int]:
    """The ``most`` largest, and how many there are in all."""
    found: dict[tuple[str, tuple[Stop, ...]], _Outing] = defaultdict(_Outing)
    demand = {row.part: row.demand for row in design.parts}
    for plan in design.plans:
        units = plan.share * demand[plan.part]
        trips = units / (plant.part_named[plan.part].units_per_move or 1)
        for home, away, moves in _outings(_inner_steps(plant, plan), stepped=plant.stepped) if units else ():
            outing = found[home, tuple(dict.fromkeys(stop for stop, _ in away))]
            outing.trips[plan.part] += moves * trips
            outing.steps += ((stop.machine, step, units) for stop, step in away)
    cures = _Cures(plant, design)
    largest = sorted(found.items(), key=lambda item: -sum(item[1].trips.values()))[:most]
    return [
        Crossing(home, stops, sum(it.trips.values()), it.parts, cures.of(home, it)) for (home, stops), it in largest
    ], len(found)


def _inner_steps(plant: Plant, plan: Plan) -> list[tuple[Stop, Step]]:
    return [pair for pair in zip(plan.steps, plant.steps[plan.part][plan.route]) if pair[0].cell is not None]


def _outings(
    steps: Sequence[tuple[Stop, Step]], *, stepped: bool
) -> Iterator[tuple[str, list[tuple[Stop, Step]], int]]:
    """(home cell, successive steps outside it, their intercell moves). Without Step, each such step is one move."""
    home, _ = moves_of([stop for stop, _ in steps], stepped=stepped)
    if home is None:
        return
    if not stepped:
        yield from ((home, [step], 1) for step in steps if step[0].cell != home)
        return
    runs = [list(run) for _, run in groupby(steps, lambda step: step[0].cell == home)]
    for at, run in enumerate(runs):
        if run[0][0].cell != home:
            between = sum(a.cell != b.cell for (a, _), (b, _) in pairwise(run))
            yield home, run, between + (at > 0) + (at < len(runs) - 1)


@dataclass
class _Outing:
    trips: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    """By part."""
    steps: list[tuple[str, Step, float]] = field(default_factory=list)
    """(machine, step, units a year)."""

    @property
    def parts(self) -> tuple[str, ...]:
        return tuple(sorted(self.trips, key=lambda part: -self.trips[part]))


class _Cures:
    """What would keep parts at home: for each machine outside, the change that is nearest to hand."""

    def __init__(self, plant: Plant, design: Design) -> None:
        self.plant, self.common = plant, common_machines(plant, design)
        self.stations = {row.stop: row for row in design.stations}

    def of(self, home: str, outing: _Outing) -> str:
        by_machine: dict[str, list[tuple[Step, float]]] = defaultdict(list)
        for machine, step, units in outing.steps:
            by_machine[machine].append((step, units))
        cures = {machine: self.at_hand(home, machine, steps) for machine, steps in by_machine.items()}
        clauses = list(filter(None, cures.values()))
        if lacking := [machine for machine, cure in cures.items() if not cure]:
            others = (
                "another machine there for that step" if len(lacking) == 1 else "other machines there for those steps"
            )
            clauses.append(f"put another {listed(lacking)} in {home}, or find {others}")
        text = ". Also ".join(clauses)
        return f"{text[0].upper()}{text[1:]}."

    def at_hand(self, home: str, machine: str, steps: Sequence[tuple[Step, float]]) -> str | None:
        able = [name for name in steps[0][0] if (name, home) in self.stations and all(name in it for it, _ in steps)]
        for name in able:
            station, capacity = self.stations[Stop(name, home)], self.plant.machine_named[name].capacity
            load = station.load + sum(self.plant.unit_time(step[name]) * units for step, units in steps)
            if fits(load, None if capacity is None else capacity * (station.count + station.bought)):
                return f"use {name} in {home} for that step, which has room"
        if able:
            return f"add a copy of {able[0]} to {home}, where it could do that step but is full"
        return f"mark {machine} Shared, or put another in {home}" if machine in self.common else None
