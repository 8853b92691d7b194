"""Small random plants of the paper's kind, and the exact oracle's figures for a design."""

import math
import random
from collections import Counter

from fcms_xl.core.plant import (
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
from scripts.hostile.costing import figures_of
from scripts.hostile.shop import Shop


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


def cost_of(plant, design):
    """Raises Broken if the design breaks a limit."""
    return float(figures_of(Shop(plant), design).cost)


def traffic(plant, routes, floor):
    """(intercell, intracell) of a plant without alternatives, by each part's route and each machine's cell."""
    shop, between, inside = Shop(plant), 0, 0
    for part, route in routes.items():
        moves = shop.moves([(machine, floor[machine]) for (machine,) in shop.routes[part][route]])
        between, inside = between + moves[0] * shop.haul[part].trips, inside + moves[1] * shop.haul[part].trips
    return float(between), float(inside)
