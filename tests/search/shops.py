"""Small shops for the tests of the search's methods."""

from dataclasses import replace
from random import Random

from benchmarks.shops import shop
from fcms_xl.core.plant import Cell, Machine, Operation, Part, Plant, Settings, YearDemand
from fcms_xl.model.shop import shop_of
from fcms_xl.search.layout.first import first_layout
from fcms_xl.search.solution import Evaluator
from fcms_xl.solvers.clock import Clock
from fcms_xl.solvers.solver import Solver

from ..sheets import with_settings


def prepared(plant):
    """Its evaluator, and a first layout."""
    model = shop_of(plant)
    return Evaluator(model, {row.cell: [] for row in plant.cells}), first_layout(model, Solver(), Clock()).found


def with_queues(parts, cells, **settings):
    """A job shop with all that bears on its lead time. Half its parts grow in the third year."""
    plant, random = shop(parts, cells), Random(0)
    machines = [
        row._replace(capacity=row.capacity and 1.5 * row.capacity, downtime=0.1, repair_time=300) if m % 2 else row
        for m, row in enumerate(plant.machines)
    ]
    plant = replace(
        plant,
        parts=tuple(row._replace(unit_value=random.choice((20, 150)), units_per_move=5) for row in plant.parts),
        machines=tuple(row._replace(capacity=row.capacity and 1.2 * row.capacity) for row in machines),
        routes=tuple(
            row._replace(step=15, wait=0.5) if row.machine == "Washer" and row.route == "R0" else row
            for row in plant.routes
        ),
        demand_by_year=tuple(YearDemand(row.part, 3, 1.1 * row.demand) for row in plant.parts[::2]),
    )
    times = {"intercell_move_time": 1, "intracell_move_time": 0.1, "overlap_in_a_cell": True}
    return with_settings(plant, **{"holding_rate": 0.25} | times | settings)


def planted(families, parts_each, copies=2, steps=4, **settings):
    """Families that need no move between cells, if each gets its two machines and a copy of two common ones.

    Today the machines stand by type. The copies of a common machine have room for one family each.
    """
    random, routes, common = Random(0), [], 2 * families // copies
    for p in range(families * parts_each):
        f = p % families
        own = [f"A{f}", f"B{f}", f"Common {f % common}", f"Common {(f + 1 + f // common) % common}"]
        path = [machine for _ in range(steps // 4) for machine in random.sample(own, 4)]
        routes += [Operation(f"P{p}", "R", step, machine, 1) for step, machine in enumerate(path)]
    names, capacity = sorted({row.machine for row in routes}), 110 * parts_each * (steps // 4)
    users = {name: len({int(row.part[1:]) % families for row in routes if row.machine == name}) for name in names}
    return Plant(
        Settings(**{"intercell_move_cost": 1} | settings),
        parts=tuple(Part(f"P{p}", 100, lot_size=10, unit_value=10) for p in range(families * parts_each)),
        machines=tuple(Machine(name, capacity, count=users[name]) for name in names),
        routes=tuple(routes),
        cells=tuple(Cell(f"C{c}", 4, 4) for c in range(families)),
    )
