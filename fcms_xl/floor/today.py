"""The floor as it is today: the places that Current machine gives, and the trips between them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from ..core.design import Design, Stop
from ..core.floor import Placed
from ..core.plant import FloorPlace, Plant
from .copies import Trips


def today_places(plant: Plant) -> list[Placed]:
    """Each with today's cell, where that is known."""
    held: dict[str, list[FloorPlace]] = defaultdict(list)
    for row in plant.floor_places:
        if row.current_machine:
            held[row.current_machine].append(row)
    current = {name: plant.machine_named[name].current for name in held}
    whole: dict[str, list[FloorPlace]] = defaultdict(list)
    for name, cells in current.items():
        if len(cells) == 1:
            whole[next(iter(cells))] += held[name]
    cell_of = {place: cell for name, rows in held.items() for place, cell in _cells(rows, current[name], whole).items()}
    return [
        Placed(row.place, row.current_machine, cell_of.get(row.place), row.x, row.y)
        for row in plant.floor_places
        if row.current_machine
    ]


def _cells(rows: Sequence[FloorPlace], cells: Counter[str], whole: Mapping[str, list[FloorPlace]]) -> dict[str, str]:
    """Which of a machine's places is in which of its current cells.

    The place's own Cell decides; then how near it is to the machines that are ``whole`` in a cell; then the order.
    """

    def doubt(row: FloorPlace, cell: str) -> tuple[bool, float]:
        gaps = (abs(row.x - other.x) + abs(row.y - other.y) for other in whole.get(cell, ()))
        return row.cell != cell, min(gaps, default=float("inf"))

    found: dict[str, str] = {}
    for row, cell in sorted(((row, cell) for row in rows for cell in cells), key=lambda pair: doubt(*pair)):
        if cells[cell] and row.place not in found:
            found[row.place] = cell
            cells[cell] -= 1
    return found


def today_trips(design: Design, places: Sequence[Placed] | None = None) -> Trips:
    """Between the (machine, cell) of today's places, by default those of the design's floor.

    They are those of today's own plans. Without such, the design's trips are shared among all copies of a machine.
    """
    if design.today and design.today.found:
        return design.today.trips
    shares: dict[str, Counter[Stop]] = defaultdict(Counter)
    for row in places or (design.floor.today_places if design.floor else ()):
        shares[row.machine][Stop(row.machine, row.cell)] += 1
    trips: dict[tuple[Stop, Stop], float] = defaultdict(float)
    for leg, amount in design.trips.items():
        if leg[0].machine != leg[1].machine:
            sources, targets = (shares.get(stop.machine) or Counter([Stop(stop.machine, None)]) for stop in leg)
            for source, m in sources.items():
                for target, n in targets.items():
                    trips[source, target] += amount * m / sources.total() * n / targets.total()
    return dict(trips)
