"""The plants that ``fcms-xl new`` can start a workbook with."""

from __future__ import annotations

import random

from .plant import (
    Cell,
    Change,
    Employee,
    EmployeeCost,
    Machine,
    OperatingCost,
    Operation,
    Part,
    Plant,
    Settings,
    ToolCost,
    ToolUse,
)

TABLE_3_NOTE = "Table 3 of the paper prints 9 for T3 on M3. Only 19 gives its published totals."

# Tables 1 and 3 of Yılmaz (2022): for each route, machine number: (time, tools T1 to T3).
_ROUTES = {
    ("P1", "R1"): {1: (5, 5, 3, 4), 2: (4, 4, 0, 5), 3: (8, 0, 2, 2)},
    ("P1", "R2"): {2: (3, 6, 1, 4), 3: (6, 0, 3, 2), 4: (4, 0, 0, 4)},
    ("P1", "R3"): {1: (2, 4, 6, 1), 3: (8, 1, 4, 2), 5: (6, 3, 4, 3)},
    ("P2", "R1"): {3: (4, 4, 4, 6), 4: (4, 2, 4, 2), 5: (8, 3, 3, 6)},
    ("P2", "R2"): {2: (2, 5, 2, 6), 3: (10, 5, 4, 5)},
    ("P2", "R3"): {2: (4, 3, 0, 3), 4: (4, 1, 2, 4), 5: (3, 3, 2, 4)},
    ("P3", "R1"): {1: (6, 6, 2, 3), 3: (8, 4, 2, 5)},
    ("P3", "R2"): {1: (5, 5, 4, 4), 2: (7, 4, 2, 1), 4: (2, 3, 0, 4)},
    ("P4", "R1"): {4: (3, 4, 6, 0), 5: (6, 6, 5, 2)},
    ("P4", "R2"): {1: (2, 0, 3, 2), 3: (3, 3, 3, 4), 5: (6, 7, 2, 1)},
    ("P5", "R1"): {3: (4, 6, 2, 0), 4: (6, 4, 0, 1), 5: (2, 3, 2, 0)},
    ("P5", "R2"): {4: (7, 6, 1, 4), 5: (3, 4, 3, 0)},
    ("P5", "R3"): {3: (2, 2, 2, 7), 5: (8, 4, 4, 2)},
}
_RATES = ((25, 26, 24, 20, 29), (28, 32, 25, 29, 20), (29, 25, 33, 22, 24), (24, 26, 21, 28, 25), (34, 27, 24, 25, 22))
_TOOL_COSTS = ((18, 10, 9), (10, 12, 14), (6, 8, 19), (12, 11, 9), (14, 13, 10))
_WAGES = ((3000, 2900), (3500, 3600), (3250, 3100))


def _numbered(table: tuple[tuple[int, ...], ...], down: str, across: str) -> list[tuple[str, str, float]]:
    return [(f"{down}{r}", f"{across}{c}", value) for r, row in enumerate(table, 1) for c, value in enumerate(row, 1)]


def paper() -> Plant:
    """The worked example of the paper, over three years."""
    steps = [(part, route, f"M{m}", *data) for (part, route), visits in _ROUTES.items() for m, data in visits.items()]
    return Plant(
        Settings(present_value=True, planning_horizon=3, annual_cost_increase=0.1, real_interest_rate=0.05),
        parts=tuple(Part(f"P{p}", demand) for p, demand in enumerate((10, 40, 30, 50, 25), 1)),
        machines=tuple(Machine(f"M{m}", time) for m, time in enumerate((2100, 2400, 3800, 3200, 2800), 1)),
        routes=tuple(Operation(part, route, None, machine, time) for part, route, machine, time, *_ in steps),
        operating_costs=tuple(OperatingCost(*row) for row in _numbered(_RATES, "P", "M")),
        tool_use=tuple(
            ToolUse(part, route, machine, f"T{t}", quantity)
            for part, route, machine, _, *tools in steps
            for t, quantity in enumerate(tools, 1)
            if quantity
        ),
        tool_costs=tuple(
            ToolCost(*row, TABLE_3_NOTE if row[:2] == ("M3", "T3") else None)
            for row in _numbered(_TOOL_COSTS, "M", "T")
        ),
        cells=(Cell("C1", 1, 3, 1, 2), Cell("C2", 1, 3, 1, 2)),
        employees=(Employee("E1", 1), Employee("E2", 2), Employee("E3", 2)),
        employee_costs=tuple(EmployeeCost(*row) for row in _numbered(_WAGES, "E", "C")),
        scenarios=(
            Change("One year", "Present value", None, "No", "Table 4 of the paper"),
            Change("Demand up 20%", "Demand factor", None, 1.2),
            Change("M4 breaks down", "Capacity", "M4", 0),
        ),
    )


# Minutes a year, then operating cost, maintenance and kWh, each per minute.
_SHOP = (
    Machine("Band saw", 105_000, 0.55, 0.03, 0.05),
    Machine("CNC lathe A", 200_000, 1.05, 0.08, 0.25),
    Machine("CNC lathe B", 200_000, 1.15, 0.09, 0.28),
    Machine("Mill-turn centre", 105_000, 1.70, 0.14, 0.42),
    Machine("Cylindrical grinder", 200_000, 1.25, 0.10, 0.18),
    Machine("Gear hobber", 105_000, 1.20, 0.10, 0.22, 160_000, notes="One shift; a second machine has been quoted"),
    Machine("Gear shaper", 200_000, 1.35, 0.12, 0.20),
    Machine("Broach", 105_000, 0.95, 0.07, 0.30),
    Machine("Induction hardener", 105_000, 1.40, 0.09, 1.10),
    Machine("Gear grinder", 200_000, 1.90, 0.16, 0.35),
    Machine("Horizontal mill", 200_000, 1.55, 0.12, 0.45),
    Machine("Vertical mill", 200_000, 1.10, 0.08, 0.28),
    Machine("Radial drill", 105_000, 0.60, 0.03, 0.08),
    Machine("Surface grinder", 105_000, 0.90, 0.06, 0.15),
    Machine("Parts washer", 105_000, 0.40, 0.02, 0.35),
)
# For each family: its prefix, how many parts, and each route's (machine's place in _SHOP, typical minutes).
_FAMILIES: dict[str, tuple[str, int, dict[str, tuple[tuple[int, float], ...]]]] = {
    "Shaft": ("SH", 16, {
        "Turned": ((0, 2), (1, 8), (11, 3), (4, 6)),
        "Mill-turned": ((0, 2), (3, 7.5), (4, 6)),
        "Lathe B": ((0, 2), (2, 8), (11, 3), (4, 6)),
    }),
    "Gear": ("GR", 18, {
        "Hobbed": ((2, 5), (7, 1.5), (5, 8), (8, 2), (9, 7)),
        "Shaped": ((2, 5), (7, 1.5), (6, 13), (8, 2), (9, 7)),
    }),
    "Housing": ("HS", 12, {
        "One set-up": ((10, 22), (14, 3)),
        "Two set-ups": ((11, 20), (12, 9), (11, 6), (14, 3)),
    }),
    "Flange": ("FL", 14, {
        "Drilled": ((0, 1.5), (1, 5), (12, 4), (13, 3), (14, 1)),
        "Mill-turned": ((0, 1.5), (3, 6), (13, 3), (14, 1)),
    }),
}  # fmt: skip
_TOOLING = {"Gear hobber": ("Hob", 420), "Gear shaper": ("Shaper cutter", 310), "Horizontal mill": ("Fixture", 1800)}


def factory() -> Plant:
    """A made-up maker of gearbox parts. Its one gear hobber is the bottleneck."""
    draw = random.Random(7).random  # the one method whose sequence Python promises to keep
    parts, routes, tools = [], [], []
    for family, (prefix, count, ways) in _FAMILIES.items():
        for number in range(count):
            part, size = f"{family} {prefix}-{110 + 5 * number}", 0.7 + 0.7 * draw()
            parts.append(Part(part, 50 * round((3 + 30 * draw() ** 1.5) * (0.6 if family == "Housing" else 1.25))))
            for route, steps in ways.items():
                for step, (m, minutes) in enumerate(steps, 1):
                    machine, time = _SHOP[m].machine, round(minutes * size * (0.88 + 0.24 * draw()), 1)
                    routes.append(Operation(part, route, 10 * step, machine, time))
                    if machine in _TOOLING:
                        tools.append(ToolUse(part, route, machine, _TOOLING[machine][0], 1))
    bays = ("North bay", "Middle bay", "South bay")
    return Plant(
        Settings(True, 5, 0.03, 0.07, 0.9, 0.15, energy_price=0.18, emission_factor=0.35),
        parts=tuple(parts),
        machines=_SHOP,
        routes=tuple(routes),
        tool_use=tuple(tools),
        tool_costs=tuple(ToolCost(machine, *tool) for machine, tool in _TOOLING.items()),
        cells=(Cell(bays[0], 4, 6, 3, 4), Cell(bays[1], 4, 6, 3, 4), Cell(bays[2], 3, 5, 2, 3)),
        employees=tuple(Employee(f"Operator {e}", 2 if e <= 2 else 1) for e in range(1, 9)),
        employee_costs=tuple(
            EmployeeCost(f"Operator {e}", bay, 100 * round(40 + 30 * draw())) for e in range(1, 9) for bay in bays
        ),
        scenarios=(
            Change("Buy a second hobber", "Max extra", "Gear hobber", 1),
            Change("Second shift on the hobber", "Capacity", "Gear hobber", 200_000),
            Change("Second shift on the hobber", "Operating cost", "Gear hobber", 1.28, "With the shift allowance"),
            Change("Demand up 15%", "Demand factor", None, 1.15),
            Change("Demand up 60%", "Demand factor", None, 1.6),
        ),
    )


EXAMPLES = {"paper": paper, "factory": factory}
