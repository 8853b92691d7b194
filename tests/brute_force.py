"""Small random plants, and their optimum by trying everything. No code is shared with the product's model."""

import math
import random
from collections import Counter
from itertools import pairwise, product

from fcms_xl.plant import (
    Cell,
    Employee,
    EmployeeCost,
    Machine,
    OperatingCost,
    Operation,
    Part,
    Plant,
    Rule,
    Settings,
    ToolCost,
    ToolUse,
)


def small_plant(seed):
    draw = random.Random(seed)

    def maybe(value, chance=0.5, otherwise=None):
        return value if draw.random() < chance else otherwise

    parts, machines = [f"P{n}" for n in range(draw.randint(1, 4))], [f"M{n}" for n in range(draw.randint(2, 5))]
    cells, people = [f"C{n}" for n in range(draw.choice((1, 2, 2, 3)))], [f"E{n}" for n in range(draw.randint(2, 3))]
    stepped, demand = draw.random() < 0.5, {part: draw.choice((0, 5, 10, 10, 25, 40)) for part in parts}
    operations, load = [], Counter()
    for part in parts:
        routes = draw.randint(1, 3)
        for route in range(routes):
            length = draw.randint(1, min(4, len(machines)))
            path = draw.choices(machines, k=length) if stepped else draw.sample(machines, length)
            for step, machine in enumerate(path, 1):
                operations.append(Operation(part, f"R{route}", step if stepped else None, machine, draw.randint(1, 9)))
                load[machine] += operations[-1].time * demand[part] / routes
    draw.shuffle(operations)
    pairs = [{"part": row.part, "route": row.route} for row in draw.choices(operations, k=2)]
    pairs += [{"machine": draw.choice(machines), "cell": draw.choice(cells)} for _ in range(2)]
    pairs += [{"employee": draw.choice(people), "cell": draw.choice(cells)}]
    share = math.ceil(len(machines) / len(cells))
    return Plant(
        Settings(
            draw.random() < 0.5, draw.randint(1, 6), draw.choice((0, 0.1, -0.02)), draw.choice((0, 0.05, 0.1)),
            *(maybe(draw.randint(1, 40), 0.45, 0) for _ in range(2)),
            energy_price=maybe(0.3, 0.5, 0), emission_factor=maybe(40, 0.6, 0), carbon_price=maybe(90, 0.5, 0),
            carbon_cap=maybe(round(load.total() * draw.uniform(0.03, 0.12), 1), 0.3),
            gap_tolerance=0, solver=draw.choice(("Auto", "CBC", "HiGHS")),
        ),
        parts=tuple(Part(*row) for row in demand.items()),
        machines=tuple(
            Machine(
                name, maybe(round(load[name] * draw.uniform(0.7, 1.9)), 0.7), draw.randint(1, 20),
                maybe(draw.randint(1, 4)), maybe(draw.randint(1, 5)), draw.randint(0, 900),
                maybe(draw.randint(1, 2), 0.35),
            )
            for name in machines
        ),
        routes=tuple(operations),
        operating_costs=tuple(OperatingCost(p, m, draw.randint(0, 30)) for p in parts for m in machines if maybe(1)),
        tool_use=tuple(
            ToolUse(*key, "T", draw.randint(1, 5))
            for key in dict.fromkeys((row.part, row.route, row.machine) for row in operations)
            if maybe(1)
        ),
        tool_costs=tuple(ToolCost(name, "T", draw.randint(1, 60)) for name in machines),
        cells=tuple(
            Cell(
                name, maybe(share - maybe(1, 0.4, 0), 0.6), maybe(share + maybe(1, 0.4, 0), 0.8),
                maybe(draw.choice((1, 1, 2)), 0.7), maybe(2),
            )
            for name in cells
        ),
        employees=tuple(Employee(name, maybe(draw.randint(1, 2), 0.7)) for name in people),
        employee_costs=tuple(EmployeeCost(e, c, draw.randint(0, 500)) for e in people for c in cells if maybe(1, 0.9)),
        rules=tuple(Rule(draw.choice(("Require", "Forbid")), **pair) for pair in pairs if maybe(1, 0.15)),
    )  # fmt: skip


def optimum(plant):
    """Infinite if there is no design."""
    options = [sorted({row.route for row in plant.routes if row.part == part.part}) for part in plant.parts]
    choices = [dict(zip((part.part for part in plant.parts), routes)) for routes in product(*options)]
    floors = list(placements(plant))
    best = math.inf
    for routes in choices:
        if (making := production_cost(plant, routes)) < best:
            best = min([best, *(making + move_cost(plant, routes, floor) for floor in floors)])
    posts = [(row.employee, row.cell) for row in plant.employee_costs]
    teams = ({post for post, on in zip(posts, flags) if on} for flags in product((0, 1), repeat=len(posts)))
    return best + min(staff_cost(plant, team) for team in teams)


def cost_of(plant, design):
    """Infinite if the design breaks a limit."""
    posts = {(employee, cell) for cell, team in design.employees.items() for employee in team}
    moving = move_cost(plant, design.routes, design.machines) if is_legal(plant, design.machines) else math.inf
    return production_cost(plant, design.routes) + moving + staff_cost(plant, posts)


def placements(plant):
    for cells in product([row.cell for row in plant.cells], repeat=len(plant.machines)):
        if is_legal(plant, floor := dict(zip((row.machine for row in plant.machines), cells))):
            yield floor


def is_legal(plant, floor):
    sizes = Counter(floor.values())
    kept = all((floor[r.machine] == r.cell) == (r.rule == "Require") for r in plant.rules if r.machine)
    return kept and all(_within(sizes[c.cell], c.min_machines, c.max_machines) for c in plant.cells)


def traffic(plant, routes, floor):
    """(intercell, intracell)."""
    between = inside = 0
    for part in plant.parts:
        rows = sorted((r for r in plant.routes if r[:2] == (part.part, routes[part.part])), key=lambda r: r.step or 0)
        path = [row.machine for row in rows]
        if rows[0].step is None:
            home = max(Counter(floor[machine] for machine in path).values())
            between, inside = between + part.demand * (len(path) - home), inside + part.demand * (home - 1)
        else:
            between += part.demand * sum(floor[a] != floor[b] for a, b in pairwise(path))
            inside += part.demand * sum(floor[a] == floor[b] and a != b for a, b in pairwise(path))
    return between, inside


def move_cost(plant, routes, floor):
    between, inside = traffic(plant, routes, floor)
    return _factor(plant) * (between * plant.settings.intercell_move_cost + inside * plant.settings.intracell_move_cost)


def production_cost(plant, routes):
    if any((routes[r.part] == r.route) != (r.rule == "Require") for r in plant.rules if r.part):
        return math.inf
    settings, demand = plant.settings, {row.part: row.demand for row in plant.parts}
    rates = {(row.part, row.machine): row.cost for row in plant.operating_costs}
    prices = {(row.machine, row.tool): row.cost for row in plant.tool_costs}
    once = sum(row.quantity * prices[row.machine, row.tool] for row in plant.tool_use if routes[row.part] == row.route)
    yearly = kwh = 0
    for machine in plant.machines:
        jobs = [row for row in plant.routes if row.machine == machine.machine and routes[row.part] == row.route]
        load = sum(row.time * demand[row.part] for row in jobs)
        yearly += sum(r.time * demand[r.part] * rates.get((r.part, r.machine), machine.operating_cost) for r in jobs)
        yearly += load * (machine.maintenance_cost or 0)
        kwh += load * (machine.energy_use or 0)
        capacity = math.inf if machine.capacity is None else machine.capacity
        copies = [n for n in range(1 + (machine.max_extra or 0)) if load <= capacity * (1 + n) + 1e-9]
        once += copies[0] * (machine.purchase_cost or 0) if copies else math.inf
    tonnes = kwh * settings.emission_factor / 1000
    yearly += kwh * settings.energy_price + tonnes * settings.carbon_price
    return once + yearly * _factor(plant) if _within(tonnes - 1e-9, -1, settings.carbon_cap) else math.inf


def staff_cost(plant, posts):
    teams, duties = Counter(cell for _, cell in posts), Counter(employee for employee, _ in posts)
    legal = all(((r.employee, r.cell) in posts) == (r.rule == "Require") for r in plant.rules if r.employee)
    legal &= all(_within(teams[c.cell], c.min_employees, c.max_employees) for c in plant.cells)
    legal &= all(_within(duties[e.employee], 0, e.max_cells) for e in plant.employees)
    wages = {(row.employee, row.cell): row.cost for row in plant.employee_costs}
    return sum(wages[post] for post in posts) if legal else math.inf


def _factor(plant):
    s = plant.settings
    years = range(1, s.planning_horizon + 1) if s.present_value else ()
    return sum((1 + s.annual_cost_increase) ** (k - 1) / (1 + s.real_interest_rate) ** k for k in years) or 1


def _within(amount, least, most):
    return (least or 0) <= amount and (most is None or amount <= most)
