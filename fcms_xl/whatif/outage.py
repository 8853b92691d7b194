"""The plant with one machine out of service. It still stands in a cell, and takes its room."""

from __future__ import annotations

from dataclasses import replace

from ..core.design import Design
from ..core.plant import Machine, Plant, Rule

IDLE = "\0out of service"
"""A machine's name that no user can have typed."""


def without_machine(plant: Plant, name: str) -> Plant:
    """Of several copies, one is lost. A single machine is lost to all plans, with the copies that could be bought."""
    return _without_a_copy(plant, name) if plant.machine_named[name].copies > 1 else _without_its_steps(plant, name)


def start_without(plant: Plant, base: Design, name: str) -> Design:
    """The base design, with the copy out of service at the machine's least busy station."""
    if plant.machine_named[name].copies == 1:
        return base
    own = min((row for row in base.stations if row.machine == name and row.count), key=lambda row: row.load / row.count)
    stations = (row._replace(count=row.count - 1) if row == own else row for row in base.stations)
    return replace(base, stations=(*stations, own._replace(machine=IDLE, count=1, bought=0)))


def _without_a_copy(plant: Plant, name: str) -> Plant:
    """The last-listed copy becomes a machine that no route uses. A Require rule asks for a working copy."""
    row = plant.machine_named[name]
    cells = row.current_cell and row.current_cell * (row.copies // len(row.current_cell))
    working = row._replace(count=row.copies - 1, current_cell=cells and cells[:-1])
    idle = Machine(IDLE, shared=row.shared, current_cell=cells and cells[-1:], relocation_cost=row.relocation_cost)
    barred = (rule._replace(machine=IDLE) for rule in plant.rules if rule.machine == name and not rule.required)
    machines = (working if other is row else other for other in plant.machines)
    return replace(plant, machines=(*machines, idle), rules=(*plant.rules, *barred))


def _without_its_steps(plant: Plant, name: str) -> Plant:
    """A route that cannot do without it is forbidden. On the others it is no longer an alternative."""
    using = dict.fromkeys(row[:2] for row in plant.routes if name in row.machines)
    closed = {(part, route) for part, route in using if any(set(step) == {name} for step in plant.steps[part][route])}
    spared, routes = using.keys() - closed, []
    for row in plant.routes:
        if row[:2] not in spared:
            routes.append(row)
        elif left := [machine for machine in row.machines if machine != name]:
            routes.append(row._replace(machine=left[0], alternatives=tuple(left[1:])))
    return replace(
        plant,
        routes=tuple(routes),
        tool_use=tuple(row for row in plant.tool_use if row.machine != name or row[:2] not in spared),
        rules=(*plant.rules, *(Rule("Forbid", *key) for key in using if key in closed)),
    )
