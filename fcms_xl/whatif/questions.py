"""The questions of the sensitivity analysis, and the plant that each one asks about."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Literal, NamedTuple

from ..core.design import Design, Plan, Station
from ..core.plant import Machine, Plant, Rule

MORE_CAPACITY = 1.1
IDLE = "\0out of service"
"""A machine's name that no user can have typed."""


class Question(NamedTuple):
    """Forbid this part's route, do without this machine, or raise its capacity."""

    kind: Literal["route", "machine", "capacity"]
    name: str
    cell: str | None = None
    """The Current cell of the copy that is lost."""


def changed_plant(plant: Plant, base: Design, question: Question) -> Plant:
    """Of several copies, one is lost. A single machine is lost to all plans, with the copies that could be bought.

    What is lost still stands in a cell, and takes its room.
    """
    kind, name, cell = question
    if kind == "route":
        return replace(plant, rules=(*plant.rules, Rule("Forbid", name, base.routes[name])))
    row = plant.machine_named[name]
    if kind == "capacity":
        roomier = row._replace(capacity=(row.capacity or 0) * MORE_CAPACITY)
        return replace(plant, machines=tuple(roomier if other is row else other for other in plant.machines))
    return _without_a_copy(plant, row, cell) if row.copies > 1 else _without_its_steps(plant, name)


def start_for(plant: Plant, base: Design, question: Question, plans: Mapping[Plan, Plan]) -> Design:
    """The base design with these new plans for old, and with the lost copy out of service."""
    start = replace(base, plans=tuple(plans.get(plan, plan) for plan in base.plans) if plans else base.plans)
    if question.kind != "machine" or plant.machine_named[question.name].copies == 1:
        return start
    own = station_of(base, question.name, question.cell)
    stations = (row._replace(count=row.count - 1) if row == own else row for row in base.stations)
    return replace(start, stations=(*stations, own._replace(machine=IDLE, count=1, bought=0)))


def station_of(base: Design, machine: str, today: str | None) -> Station:
    """Where the design has a copy that stands in this cell today; of several, the least busy."""
    cells = {today, *(row.target for row in base.relocations if (row.machine, row.source) == (machine, today))}
    own = (row for row in base.stations if row.machine == machine and row.count and (not today or row.cell in cells))
    return min(own, key=lambda row: row.load / row.count)


def _without_a_copy(plant: Plant, row: Machine, cell: str | None) -> Plant:
    """It becomes a machine that no route uses. A Require rule asks for a working copy."""
    others = tuple(sorted((row.current - Counter([cell or ""])).elements()))
    working = row._replace(count=row.copies - 1, current_cell=others or None)
    idle = Machine(IDLE, shared=row.shared, current_cell=(cell,) if cell else None, relocation_cost=row.relocation_cost)
    idle = idle._replace(width=row.width, depth=row.depth, fixed=row.fixed)
    barred = (it._replace(machine=IDLE) for it in plant.rules if it.machine == row.machine and not it.required)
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
