"""A tiny plant with a floor, a layout of the user's and a scenario for it, all from a seed."""

from __future__ import annotations

from dataclasses import replace
from random import Random

from fcms_xl.core.plant import (
    Bay,
    Cell,
    Change,
    FloorPlace,
    LayoutRow,
    Machine,
    Operation,
    Part,
    Plant,
    Rule,
    Settings,
    YearDemand,
)

from ..numbers import typed
from .ground import Spot, grid_of_spots, same_point, square_at
from .site import Site

LAYOUT, SCENARIO = "Mine", "Other demand"
HALLS = {
    "one aisle": ((0, 0, 4, -2), (0, 1, 3, 2)),
    "back to back": ((0, 0, 4, 2), (0, 4, 3, -2)),
    "gap": ((0, 0, 2, 2), (3, 0, 2, 2), (1, 4, 3, -2)),
    "one front line": ((0, 0, 3, 2), (0, 0, 3, -2)),
}
"""Each bay has its X, Y, Length and Depth, in units of the narrowest machine."""
UNITS = (1, 1, 0.1, 1 / 3, 2.7, 1250)
PRICES = (None, 0, 0.07, 1, 15, 15, 100 / 3, 400, 1e7)


def drawn(seed: int) -> Plant:
    random = Random(seed)
    plant = _shop(random)
    unit = random.choice(UNITS)
    with_floor = _with_places if random.random() < 0.5 else _with_hall
    plant = with_floor(plant, random, unit)
    plant = _with_rule(plant, random)
    change = Change(SCENARIO, "Demand factor", None, random.choice((0.5, 1.7)))
    scenarios = (Change(SCENARIO, "Layout", None, LAYOUT), change)
    return replace(plant, layouts=_layout(plant, random), scenarios=scenarios)


def _shop(random: Random) -> Plant:
    pick = random.choice
    has_today = random.random() < 0.9
    counts = pick(((1, 1, 1), (1, 1, 1, 1), (1, 2, 1), (2, 1, 1), (2, 2)))
    machines = [_machine(random, number, count, has_today=has_today) for number, count in enumerate(counts, 1)]
    parts, routes = [], []
    for name in ("P1", "P2"):
        parts.append(Part(name, pick((10, 30, 7, 100 / 3)), units_per_move=pick((None, None, 3, 0.7))))
        for route in ("R1", "R2")[: pick((1, 1, 2))]:
            visited = random.sample(machines, min(len(machines), pick((2, 3))))
            for step, machine in enumerate(visited, 1):
                routes.append(Operation(name, route, step, machine.machine, pick((1, 1, 2, 1 / 3))))
    if random.random() < 0.4:
        buyer = random.randrange(len(machines))
        capacity, price = pick((20, 35, 60)), pick((1, 50, 900))
        machines[buyer] = machines[buyer]._replace(capacity=capacity, max_extra=1, purchase_cost=price)
    settings = Settings(
        intercell_move_cost=pick((0, 1, 5, 20 / 3)),
        intracell_move_cost=0,
        travel_cost=pick((0, 0, 0.01, 1 / 3, 2)),
        place_extra_machines=pick(("Beside", "Beside", "Anywhere")),
        keep_cells_together=pick((None, None, True, False)),
        time_limit=20,
    )
    if has_today:
        settings = replace(settings, max_relocations=pick((None, None, None, 0, 1, 2)))
    years: tuple[YearDemand, ...] = ()
    if random.random() < 0.3:
        settings = replace(
            settings, present_value=True, planning_horizon=3, annual_cost_increase=0.03, real_interest_rate=0.07
        )
        years = (YearDemand("P1", 1, parts[0].demand), YearDemand("P1", 2, pick((0, 5, 45))))
    cells = (Cell("A", pick((None, None, 1)), pick((None, 2, 3))), Cell("B", None, pick((2, 3))))
    return Plant(settings, tuple(parts), tuple(machines), tuple(routes), cells=cells, demand_by_year=years)


def _machine(random: Random, number: int, count: int, *, has_today: bool) -> Machine:
    machine = Machine(f"M{number}", operating_cost=random.choice((1, 2, 0.35)), count=count)
    if has_today:
        machine = machine._replace(relocation_cost=random.choice(PRICES), fixed=random.random() < 0.15)
    if number > 2 and random.random() < 0.25:
        return machine._replace(shared=True)
    if not has_today:
        return machine
    if random.random() < 0.08:
        return machine._replace(current_cell=("Old",), fixed=random.random() < 0.7)
    return machine._replace(current_cell=tuple(random.choice("AB") for _ in range(count)))


def _copies(plant: Plant) -> list[tuple[Machine, str | None]]:
    site = Site(plant)
    return [(machine, cell) for machine in plant.machines for cell in site.cells_today(machine)]


def _with_places(plant: Plant, random: Random, unit: float) -> Plant:
    copies = _copies(plant)
    known = random.choice((1, 1, 1, 1, 0.7, 0))
    points = random.sample([(x, y) for x in range(4) for y in range(2)], len(copies) + random.choice((0, 1, 1)))
    places = []
    for number, (x, y) in enumerate(points):
        place = FloorPlace(f"S{number + 1}", typed((x - 1) * unit), typed(y * unit))
        mark: str | None = random.choice("AB")
        if number < len(copies) and random.random() < known:
            machine, mark = copies[number]
            place = place._replace(current_machine=machine.machine)
        if mark in ("A", "B") and random.random() < 0.2:
            place = place._replace(cell=mark)
        places.append(place)
    return replace(plant, floor_places=tuple(places))


def _with_hall(plant: Plant, random: Random, unit: float) -> Plant:
    origin = random.choice((0, 0, -7.3, 1000.1))
    bays = []
    for number, (x, y, length, depth) in enumerate(HALLS[random.choice(list(HALLS))], 1):
        bays.append(Bay(f"Bay{number}", typed(origin + x * unit), typed(y * unit), length * unit, depth * unit))
    widths = [1, *(random.choice((1, 1, 2, 1.5)) for _ in plant.machines[1:])]
    machines = tuple(row._replace(width=unit * it, depth=unit * it) for row, it in zip(plant.machines, widths))
    plant = replace(plant, machines=machines, bays=tuple(bays))
    known = random.choice((1, 1, 1, 1, 0.7, 0))
    taken: list[Spot] = []
    places = []
    for number, (machine, _) in enumerate(_copies(plant), 1):
        spot = _free_spot(plant, machine, taken, random)
        # Places allows one row for a point, so today no two machines face each other across a front line.
        if spot is None or any(same_point(spot.point, other.point) for other in taken) or random.random() < 0.06:
            spot = square_at((typed(origin - 3 * number * unit), typed(9 * unit)), machine.width or 0)
        taken.append(spot)
        if random.random() < known:
            places.append(FloorPlace(f"S{number}", *spot.point, current_machine=machine.machine))
    return replace(plant, floor_places=tuple(places))


def _free_spot(plant: Plant, machine: Machine, taken: list[Spot], random: Random) -> Spot | None:
    free = [spot for spot in grid_of_spots(plant, machine) if not any(map(spot.overlaps, taken))]
    if not free:
        return None
    return random.choice(free)


def _with_rule(plant: Plant, random: Random) -> Plant:
    machine = random.choice(plant.machines)
    if random.random() > 0.2 or machine.fixed or machine.shared:
        return plant
    x, y = random.choice(grid_of_spots(plant, machine)).point
    rule = Rule("Require", machine=machine.machine, cell=random.choice((None, None, "A", "B")), x=x, y=y)
    return replace(plant, rules=(rule,))


def _layout(plant: Plant, random: Random) -> tuple[LayoutRow, ...]:
    """Some machines have no row, and some rows have no position. Now and then two machines overlap."""
    site = Site(plant)
    left_out = [row.machine for row in plant.machines[1:] if site.has_today and random.random() < 0.4]
    taken = [spot for name, spot in next(site.floors_today()) if name in left_out]
    wanted = [(machine, False) for machine, _ in _copies(plant) if machine.machine not in left_out]
    if random.random() < 0.2:
        wanted.append((random.choice(wanted)[0], True))
    given = random.choice((1, 1, 0.6, 0))
    rows = []
    for machine, bought in wanted:
        row = LayoutRow(LAYOUT, machine.machine, bought=bought)
        if not machine.shared:
            row = row._replace(cell=random.choice(("A", "A", "B", "B", "New")))
        if random.random() < 0.03:
            taken = []
        spot = _free_spot(plant, machine, taken, random)
        if spot and random.random() < given:
            taken.append(spot)
            row = row._replace(x=spot.point[0], y=spot.point[1])
        rows.append(row)
    return tuple(rows)
