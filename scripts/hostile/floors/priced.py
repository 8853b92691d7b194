"""Whether one priced design is true: its floor, its costs and its move list."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from fcms_xl.core.design import Design
from fcms_xl.core.layout import Move

from ..costing import Layout, figures, need
from ..shop import Plan
from ..verdicts import Finding, versus
from .ground import Spot, are_apart, in_bay, same_point, spots_at
from .site import Copy, Site, without_layout_limits

ROUNDING = 1e-7
"""The product gives a position in a hall to eight decimals, so a total may differ by this share."""


def exceeds(one: float, other: float) -> bool:
    return one > other + ROUNDING * abs(other) + 1e-9


def differs(one: float, other: float) -> bool:
    return exceeds(one, other) or exceeds(other, one)


def floor_of(site: Site, design: Design) -> list[Copy]:
    """Take only the design's choices. Raises Broken if its floor cannot be built."""
    need(design.floor, "there is no floor")
    assert design.floor
    bays = {bay.bay: bay for bay in site.plant.bays}
    floor = []
    for row in design.floor.places:
        machine = site.shop.machine[row.machine]
        spot = next(iter(spots_at(site.plant, machine, (row.x, row.y))), None)
        if row.place in bays:
            spot = in_bay(machine, bays[row.place], row.x)
        need(spot and same_point(spot.point, (row.x, row.y)), f"{row.machine} cannot stand at {row.x}, {row.y}")
        assert spot
        floor.append(Copy(row.machine, row.cell, row.bought, spot))
    need(are_apart(copy.spot for copy in floor), "two machines overlap")
    return floor


def check_priced(site: Site, design: Design, floor: Sequence[Copy]) -> Iterator[Finding]:
    """Raises Broken if the plans do not fit the floor's copies."""
    assert design.floor
    owned = tuple((copy.machine, copy.cell) for copy in floor if not copy.bought)
    bought = tuple(((row.machine, row.cell), row.year - 1) for row in design.purchases for _ in range(row.count))
    on_the_floor = Counter((copy.machine, copy.cell) for copy in floor if copy.bought)
    need(on_the_floor == Counter(stop for stop, _ in bought), "the floor does not have the copies that are bought")
    plans = [Plan(row.part, row.route, Fraction(row.share), row.steps) for row in design.plans]
    shop = without_layout_limits(site.plant, list({copy.cell for copy in floor if copy.cell}), buys_freely=True)
    before_the_floor = float(figures(shop, Layout(owned, bought), plans, ()).cost)
    moved = site.all_relocated(floor)
    travel, travel_cost = site.travel(floor, plans)
    claims = {
        "travel": (design.floor.travel, travel),
        "travel cost": (design.costs.get("travel", 0), travel_cost),
        "relocation cost": (design.costs.get("relocations", 0), moved.cost),
        "cost of the move list": (sum(move.cost for move in design.move_list), moved.cost),
        "length of the move list": (len(design.move_list), moved.copies),
        "total": (design.total_cost, before_the_floor + moved.cost + travel_cost),
    }
    for kind, (told, true) in claims.items():
        if differs(told, true):
            yield Finding(kind, versus(told, true))
    if not any(_can_be_followed(design.move_list, today, floor) for today in site.floors_today()):
        yield Finding("move list", str(design.move_list))


def _can_be_followed(moves: Sequence[Move], today: Sequence[tuple[str, Spot]], floor: Sequence[Copy]) -> bool:
    """Carry out the moves. Each target must be free, and every copy must end where the floor has it."""
    standing = list(today)
    owned = [(copy.machine, copy.spot) for copy in floor if not copy.bought]
    for turn, move in enumerate(moves, 1):
        lifted = [other for other in moves if other.parked_before == turn]
        if move.parked_before is None:
            lifted.append(move)
        for other in lifted:
            if other.from_x is not None:
                sources = _at(standing, other.machine, other.from_x, other.from_y)
                if not sources:
                    return False
                leaving = [it for it in sources if not _is_among(it, owned)] or sources
                standing.remove(leaving[0])
        targets = _at(owned, move.machine, move.to_x, move.to_y)
        free = [it for it in targets if not any(it[1].overlaps(spot) for _, spot in standing)]
        if not free or (move.parked_before or 0) > turn:
            return False
        standing.append(free[0])
    return all(_is_among(entry, owned) for entry in standing)


def _at(copies: Sequence[tuple[str, Spot]], machine: str, x: float | None, y: float | None) -> list[tuple[str, Spot]]:
    return [(name, spot) for name, spot in copies if name == machine and same_point(spot.point, (x or 0, y or 0))]


def _is_among(entry: tuple[str, Spot], copies: Sequence[tuple[str, Spot]]) -> bool:
    name, spot = entry
    return any(spot.overlaps(other) for _, other in _at(copies, name, *spot.point))
