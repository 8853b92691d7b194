"""The cheapest design with its floor, by brute force. In a hall it tries a grid, so a cheaper one may exist."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import inf

from ..costing import Broken, Layout, figures
from ..optimum import choices
from ..shop import Plan
from .ground import Spot, grid_of_spots, spots_at
from .site import Copy, Site, without_layout_limits

Station = tuple[str, str | None, bool]
"""A copy without a position: its machine, its cell, and whether it is bought."""
Routing = tuple[float, tuple[Plan, ...]]
"""Plans that fit, with their cost before the floor."""


def stations_of(layout: Layout) -> tuple[Station, ...]:
    owned = [(name, cell, False) for name, cell in layout.owned]
    bought = [(name, cell, True) for (name, cell), _ in layout.bought]
    return tuple(sorted([*owned, *bought], key=str))


class Search:
    """It holds every way to give the copies cells that keeps the limits, with every routing for it."""

    def __init__(self, site: Site) -> None:
        self.site = site
        shop = without_layout_limits(site.plant, [*site.shop.cells, *site.room_in_unlisted])
        self.routings: dict[tuple[Station, ...], list[Routing]] = defaultdict(list)
        for layout, plans in choices(shop):
            stations = stations_of(layout)
            if self._cells_are_allowed(stations):
                with suppress(Broken):
                    cost = float(figures(shop, layout, plans, ()).cost)
                    self.routings[stations].append((cost, plans))
        self.spots = {name: self._spots_for(name) for name in site.shop.machine}

    def _cells_are_allowed(self, stations: Sequence[Station]) -> bool:
        site = self.site
        if any(site.broken_by_cells(stations)):
            return False
        sizes = Counter(cell for _, cell, bought in stations if site.shop.anywhere or not bought)
        return all(sizes[cell] <= room for cell, room in site.room_in_unlisted.items())

    def _spots_for(self, name: str) -> list[Spot]:
        """Today's spots come first, then those that a rule names, and then the grid."""
        plant, machine = self.site.plant, self.site.shop.machine[name]
        spots = [spot for owner, spot in next(self.site.floors_today()) if owner == name]
        for rule in plant.rules:
            if rule.machine == name:
                spots += spots_at(plant, machine, (rule.x or 0, rule.y or 0))
        return list(dict.fromkeys([*spots, *grid_of_spots(plant, machine)]))

    def least(self, *, renames: bool = True) -> float:
        """Return the least total, which is infinite if there is no design.

        Without ``renames``, no copy changes its cell on its spot.
        """
        site, best = self.site, inf
        most = site.plant.settings.max_relocations
        for stations, routings in sorted(self.routings.items(), key=lambda entry: min(entry[1])[0]):
            cheapest = min(routings)[0]
            for floor in self._floors(stations, (), best - cheapest, most):
                running = min(cost + site.travel(floor, plans)[1] for cost, plans in routings if cost < best)
                if running >= best:
                    continue
                moved = site.all_relocated(floor)
                if moved.renamed and not renames:
                    continue
                if running + moved.cost < best and not any(site.broken(floor)):
                    best = running + moved.cost
                if best <= cheapest:
                    break
        return best

    def least_on(self, floor: Sequence[Copy]) -> float:
        """Return the least total with exactly this floor, which is infinite if the floor breaks a limit."""
        routings = self.routings.get(tuple(sorted((copy[:3] for copy in floor), key=str)))
        if not routings or any(self.site.broken(floor)):
            return inf
        running = min(cost + self.site.travel(floor, plans)[1] for cost, plans in routings)
        return running + self.site.all_relocated(floor).cost

    def has_room(self, stations: Sequence[Station], given: tuple[Copy, ...]) -> bool:
        """Tell whether these copies find room on the grid beside the given ones, whatever they relocate."""
        if not stations:
            return True
        return any(self.has_room(stations[1:], (*given, copy)) for copy in self._free(stations[0], given))

    def _free(self, station: Station, placed: Sequence[Copy]) -> Iterator[Copy]:
        plant = self.site.plant
        kept = [(row.x, row.y) for row in plant.floor_places if row.cell not in (None, station[1])]
        for spot in self.spots[station[0]]:
            if spot.point in kept or any(spot.overlaps(other.spot) for other in placed):
                continue
            is_outside = plant.bays and spot.point[1] not in [bay.y for bay in plant.bays]
            if not (is_outside and station[2]):
                yield Copy(*station, spot)

    def _floors(
        self, waiting: Sequence[Station], placed: tuple[Copy, ...], money: float, moves: int | None
    ) -> Iterator[tuple[Copy, ...]]:
        """Place the waiting copies in every way whose relocations take less than ``money``, and at most ``moves``."""
        if placed and (not waiting or waiting[0][0] != placed[-1].machine):
            machine = self.site.shop.machine[placed[-1].machine]
            moved = self.site.relocated(machine, placed)
            if moved.copies and (machine.fixed or (machine.shared and self.site.plant.bays)):
                return
            money -= moved.cost
            if moves is not None:
                moves -= moved.copies
        if money <= 0 or (moves is not None and moves < 0):
            return
        if not waiting:
            yield placed
            return
        for copy in self._free(waiting[0], placed):
            repeats_a_floor = placed and placed[-1][:3] == copy[:3] and placed[-1].spot > copy.spot
            if not repeats_a_floor:
                yield from self._floors(waiting[1:], (*placed, copy), money, moves)
