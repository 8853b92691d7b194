"""Tiny shops whose lead times can be worked out by hand. A Capacity of 250 makes one time unit a working day."""

from fcms_xl.core.costing import cost_design
from fcms_xl.core.design import Plan, Stop
from fcms_xl.core.plant import Cell, Machine, Operation, Part, Plant, Settings
from fcms_xl.core.queue_estimate import flow_of
from fcms_xl.flow.simulation import simulate
from fcms_xl.solvers.clock import Clock


def line(times=(1,), demand=200, lot=1, *, machine=None, part=None, step=None, **settings):
    """One part over the machines M0, M1 ... Times vary exponentially, unless the settings say otherwise."""
    machine = {"capacity": 250, "operating_cost": 1} | (machine or {})
    return Plant(
        Settings(**{"time_variability": 1} | settings),
        parts=(Part("P", demand, lot_size=lot, **part or {}),),
        machines=tuple(Machine(f"M{n}", **machine) for n in range(len(times))),
        routes=tuple(Operation("P", "1", n, f"M{n}", time, **step or {}) for n, time in enumerate(times)),
        cells=(Cell("A"), Cell("B")),
    )


def laid_out(plant, cells=None, bought=None, teams=None):
    """Each part on its first route, and every machine in the cell A, unless ``cells`` says otherwise."""
    stops = {row.machine: Stop(row.machine, (cells or {}).get(row.machine, "A")) for row in plant.machines}
    plans = [
        Plan(part, route, 1, tuple(stops[row.machine] for row in rows))
        for part, routes in plant.operations.items()
        for route, rows in list(routes.items())[:1]
    ]
    owned = {stops[row.machine]: row.copies for row in plant.machines}
    bought = {stops[name]: count for name, count in (bought or {}).items()}
    return cost_design(plant, plans, owned, teams or {row.cell: [] for row in plant.cells}, bought)


def estimated(plant, **choices):
    return flow_of(plant, laid_out(plant, **choices))


def simulated(plant, design=None, precision=0.02, **options):
    design = design or laid_out(plant)
    return simulate(plant, design, flow_of(plant, design), Clock(), precision=precision, **options)
