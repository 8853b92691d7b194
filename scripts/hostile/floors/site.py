"""What a floor relocates, what its trips cost, and which limits it breaks."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, permutations, product
from statistics import fmean
from typing import NamedTuple

from fcms_xl.core.plant import Cell, Machine, Plant

from ..shop import Plan, Shop, Stop, within
from .ground import Point, Spot, are_apart, same_point, spots_at, trip_length


class Copy(NamedTuple):
    machine: str
    cell: str | None
    bought: bool
    spot: Spot


class Relocated(NamedTuple):
    """``renamed`` counts the copies that change their cell on the spot where they stand."""

    cost: float = 0
    copies: int = 0
    renamed: int = 0


def without_layout_limits(plant: Plant, cells: Sequence[str], *, buys_freely: bool = False) -> Shop:
    """Return the shop that costs everything but the floor and the relocations, whatever limit a layout breaks."""
    settings = replace(plant.settings, max_relocations=None)
    machines = [row._replace(relocation_cost=None) for row in plant.machines]
    if buys_freely:
        settings = replace(settings, place_extra_machines="Anywhere")
        machines = [row._replace(max_extra=9) for row in machines]
    bare = replace(plant, rules=(), floor_places=(), cells=tuple(map(Cell, cells)))
    return Shop(replace(bare, settings=settings, machines=tuple(machines)))


class Site:
    """A plant with its floor. A floor is a sequence of copies."""

    def __init__(self, plant: Plant) -> None:
        self.plant = plant
        self.shop = Shop(plant)
        self.has_today = any(row.current_cell for row in plant.machines)
        self.homes: dict[str, list[Point]] = {row.machine: [] for row in plant.machines}
        for place in plant.floor_places:
            if place.current_machine:
                self.homes[place.current_machine].append((place.x, place.y))
        self.knows_all_homes = all(len(self.homes[row.machine]) == (row.count or 1) for row in plant.machines)
        self.room_in_unlisted: Counter[str] = Counter()
        for row in plant.machines:
            if row.fixed:
                self.room_in_unlisted.update(it for it in self.cells_today(row) if it and it not in self.shop.cells)

    def cells_today(self, machine: Machine) -> list[str | None]:
        return [*self.shop.standing(machine.machine).elements()] or [None] * (machine.count or 1)

    def floors_today(self) -> Iterator[list[tuple[str, Spot]]]:
        """Yield each way in which the machines can stand on today's points."""
        options = []
        for name, points in self.homes.items():
            for point in points:
                options.append([(name, spot) for spot in spots_at(self.plant, self.shop.machine[name], point)])
        for floor in product(*options):
            if are_apart(spot for _, spot in floor):
                yield list(floor)

    def relocated(self, machine: Machine, floor: Sequence[Copy]) -> Relocated:
        """Copies are alike, so try every way to pair today's cells and points with the floor's, and take the least."""
        after = [copy for copy in floor if copy.machine == machine.machine and not copy.bought]
        homes: list[Point | None] = [*self.homes[machine.machine]]
        pays_for_place = self.has_today and len(homes) == len(after)
        homes += [None] * (len(after) - len(homes))
        tries = []
        for cells, points in product(permutations(self.cells_today(machine)), permutations(homes)):
            paying = moving = renamed = 0
            for copy, cell, point in zip(after, cells, points):
                stays = same_point(point, copy.spot.point)
                if self.has_today and cell != copy.cell:
                    paying += 1
                    moving += 1
                    if stays:
                        renamed += 1
                elif point and not stays:
                    moving += 1
                    if pays_for_place:
                        paying += 1
            tries.append((paying, moving, renamed))
        paying, moving, renamed = min(tries)
        return Relocated(paying * (machine.relocation_cost or 0), moving, renamed)

    def all_relocated(self, floor: Sequence[Copy]) -> Relocated:
        each = [self.relocated(machine, floor) for machine in self.plant.machines]
        return Relocated(sum(it.cost for it in each), sum(it.copies for it in each), sum(it.renamed for it in each))

    def travel(self, floor: Sequence[Copy], plans: Sequence[Plan]) -> tuple[float, float]:
        """Return the travel of the mean year, and the present cost of all travel."""
        points: dict[Stop, list[Point]] = defaultdict(list)
        for copy in floor:
            points[copy.machine, copy.cell].append(copy.spot.point)
        travel = cost = 0.0
        for part, _, share, stops in plans:
            length = 0.0
            for source, target in pairwise(stops):
                if source != target:
                    pairs = product(points[source], points[target])
                    length += fmean([trip_length(self.plant.bays, *pair) for pair in pairs])
            length *= float(share)
            load = self.shop.part[part].units_per_move or 1
            travel += length * float(self.shop.haul[part].trips)
            cost += length * float(self.shop.worth[part]) / load * self.plant.settings.travel_cost
        return travel, cost

    def broken_by_cells(self, stations: Sequence[tuple[str, str | None, bool]]) -> Iterator[str]:
        """Name the limits that need no position. Each entry has a copy's machine, its cell and whether it is bought."""
        owned = [(name, cell) for name, cell, bought in stations if not bought]
        sizes = Counter(cell for _, cell, bought in stations if self.shop.anywhere or not bought)
        for row in self.plant.cells:
            if not within(sizes[row.cell], row.min_machines, row.max_machines):
                yield f"machines of {row.cell}"
        if not self.shop.anywhere and any((name, cell) not in owned for name, cell, _ in stations):
            yield "Place extra machines"
        for machine in self.plant.machines:
            copies = [name for name, _, _ in stations].count(machine.machine)
            if copies > (machine.count or 1) + (machine.max_extra or 0):
                yield f"Max extra of {machine.machine}"

    def broken(self, floor: Sequence[Copy]) -> Iterator[str]:
        """Name each limit that the floor breaks, in words that a warning about it must have."""
        plant, settings = self.plant, self.plant.settings
        yield from self.broken_by_cells([copy[:3] for copy in floor])
        for machine in plant.machines:
            if machine.fixed and self.relocated(machine, floor).copies:
                yield f"Fixed for {machine.machine}"
        for rule in plant.rules:
            own = [copy for copy in floor if copy.machine == rule.machine and rule.cell in (None, copy.cell)]
            if not any(same_point(copy.spot.point, (rule.x or 0, rule.y or 0)) for copy in own):
                yield f"Require {rule.machine}"
        for place, copy in product(plant.floor_places, floor):
            if place.cell not in (None, copy.cell) and same_point((place.x, place.y), copy.spot.point):
                yield f"place {place.place}"
        moved = self.all_relocated(floor).copies
        if self.has_today and not within(moved, 0, settings.max_relocations):
            yield "Max relocations"
        together = settings.keep_cells_together
        if together is None:
            together = bool(plant.bays)
        stays_put = self.has_today and any(self.homes.values()) and not moved
        if together and not stays_put and not _cells_are_whole(floor):
            yield "Keep cells together"


def _cells_are_whole(floor: Sequence[Copy]) -> bool:
    for cell in {copy.cell for copy in floor if copy.cell}:
        _, west, east, south, north = zip(*(copy.spot for copy in floor if copy.cell == cell))
        outline = Spot((0, 0), min(west), max(east), min(south), max(north))
        if any(outline.overlaps(copy.spot) for copy in floor if copy.cell not in (None, cell)):
            return False
    return True
