"""Cost and check a design from the plant's own data. No figure that a user sees comes from a solver."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from .design import COST_ELEMENTS, Design, PartResult
from .plant import Plant
from .problems import FcmsError

ROUNDING = 1e-10
"""By this share a load may pass its limit, as 0.1 + 0.2 passes 0.3."""


def cost_design(
    plant: Plant, routes: Mapping[str, str], machines: Mapping[str, str], employees: Mapping[str, list[str]]
) -> Design:
    """The ``feasible`` design that these choices make. Raises FcmsError if they break a limit."""
    settings, factor = plant.settings, plant.settings.factor
    costs: dict[str, float] = dict.fromkeys(COST_ELEMENTS, 0.0)
    loads = dict.fromkeys(plant.machine_named, 0.0)
    flows: dict[tuple[str, str], float] = defaultdict(float)
    parts, emissions = [], 0.0
    for part, demand, _ in plant.parts:
        steps = plant.operations[part][routes[part]]
        operation = maintenance = kwh = 0.0
        for step in steps:
            machine, time = plant.machine_named[step.machine], step.time * demand
            loads[step.machine] += time
            operation += time * (plant.rate(part, step.machine) or 0)
            maintenance += time * (machine.maintenance_cost or 0)
            kwh += time * (machine.energy_use or 0)
        path = tuple(step.machine for step in steps)
        family, moves = _moves(path, machines, plant.stepped)
        for move in moves:
            flows[move] += demand
        between = demand * sum(a != b for a, b in moves)
        inside = demand * sum(a == b for a, b in moves)
        tonnes = kwh * settings.emission_factor / 1000
        emissions += tonnes
        other = {
            "intercell_moves": between * settings.intercell_move_cost * factor,
            "intracell_moves": inside * settings.intracell_move_cost * factor,
            "maintenance": maintenance * factor,
            "energy": kwh * settings.energy_price * factor,
            "carbon": tonnes * settings.carbon_price * factor,
        }
        own = {"operation": operation * factor, "tools": plant.tool_cost.get((part, routes[part]), 0.0)}
        for element, cost in (own | other).items():
            costs[element] += cost
        parts.append(
            PartResult(
                part, routes[part], path, demand, family,
                own["operation"], own["tools"], sum(other.values()), between, inside,
            )
        )  # fmt: skip

    extra = {
        row.machine: copies
        for row in plant.machines
        if row.capacity and (copies := math.ceil(loads[row.machine] / (row.capacity * (1 + 2 * ROUNDING))) - 1) > 0
    }
    costs["purchases"] = sum(n * (plant.machine_named[name].purchase_cost or 0.0) for name, n in extra.items())
    costs["employees"] = sum(row.cost for row in plant.employee_costs if row.employee in employees[row.cell])
    design = Design(
        "feasible",
        routes=routes,
        machines=machines,
        employees=employees,
        extra_machines=extra,
        costs={element: float(costs[element]) for element in _elements_in_use(plant)},
        parts=tuple(parts),
        loads=loads,
        flows=dict(flows),
        emissions=emissions,
    )
    for breach in _breaches(plant, design):
        raise FcmsError(f"The solver's design breaks {breach}, so it is not shown. Try another Solver in Settings.")
    return design


def _moves(path: Sequence[str], cell_of: Mapping[str, str], stepped: bool) -> tuple[str, list[tuple[str, str]]]:
    """A route's home cell, and one (from cell, to cell) for each move of one unit."""
    cells = [cell_of[machine] for machine in path]
    home = Counter(cells).most_common(1)[0][0]
    if stepped:
        return home, [(cell_of[a], cell_of[b]) for a, b in pairwise(path) if a != b]
    cells.remove(home)
    return home, [(home, cell) for cell in cells]


def _elements_in_use(plant: Plant) -> list[str]:
    settings = plant.settings
    switches = {
        "intercell_moves": settings.intercell_move_cost,
        "intracell_moves": settings.intracell_move_cost,
        "purchases": any(row.max_extra for row in plant.machines),
        "maintenance": any(row.maintenance_cost for row in plant.machines),
        "energy": settings.energy_price,
        "carbon": settings.carbon_price,
    }
    return [element for element in COST_ELEMENTS if switches.get(element, True)]


def _breaches(plant: Plant, design: Design) -> Iterator[str]:
    def outside(amount: float, least: float | None, most: float | None) -> bool:
        return amount < (least or 0) or (most is not None and amount > most * (1 + 2 * ROUNDING))

    sizes = Counter(design.machines[row.machine] for row in plant.machines)
    for cell in plant.cells:
        if outside(sizes[cell.cell], cell.min_machines, cell.max_machines):
            yield f"the size of {cell.cell} (Eq. 3-4)"
        if outside(len(design.employees[cell.cell]), cell.min_employees, cell.max_employees):
            yield f"the staffing of {cell.cell} (Eq. 7-8)"
    for row in plant.machines:
        most = None if row.capacity is None else row.capacity * (1 + (row.max_extra or 0))
        if outside(design.loads[row.machine], 0, most):
            yield f"the capacity of {row.machine} (Eq. 6)"
    posts = {(employee, cell) for cell, team in design.employees.items() for employee in team}
    if posts - {(row.employee, row.cell) for row in plant.employee_costs}:
        yield "the list of cells in which each employee can work"
    duties = Counter(employee for employee, _ in posts)
    for person in plant.employees:
        if outside(duties[person.employee], 0, person.max_cells):
            yield f"the Max cells of {person.employee} (Eq. 9)"
    if outside(design.emissions, 0, plant.settings.carbon_cap):
        yield "the carbon cap"
    for rule in plant.rules:
        if rule.part:
            holds = design.routes[rule.part] == rule.route
        elif rule.machine:
            holds = design.machines[rule.machine] == rule.cell
        else:
            holds = (rule.employee, rule.cell) in posts
        if holds != rule.required:
            yield f"the rule “{rule}”"
