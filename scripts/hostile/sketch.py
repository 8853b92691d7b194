"""The rows of a random small plant with given features, but no capacities yet."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any, TypeVar

from fcms_xl.core import plant as rows
from fcms_xl.core.plant import Plant

from .numbers import Numbers

T = TypeVar("T")
TIME_LIMIT, KIND_TIME_LIMIT = 4, 60
"""A hostile plant may be left unproven, so its limit only caps the wait. A kind one must be proven."""


class Sketch:
    def __init__(self, numbers: Numbers, features: set[str]) -> None:
        random, crowd = numbers.random, "crowd" in features
        self.random, self.numbers, self.has = random, numbers, features.__contains__
        self.machines = [f"M{n}" for n in range(random.randint(2, 3 if crowd else 5))]
        self.shared = self.machines[-random.randint(1, 1 + (len(self.machines) > 3)) :] if self.has("shared") else []
        self.cells = [f"C{n}" for n in range(random.choice((1, 2) if crowd else (1, *[2] * 7, 3, 3, 3)))]
        self.parts = [f"P{n}" for n in range(random.randint(1, 2) if crowd else random.randint(1, 5))]
        self.discounted = self.has("present value") or self.has("years")

    def maybe(self, value: T, chance: float = 0.5, feature: str | None = None) -> T | None:
        return value if self.random.random() < chance and (feature is None or self.has(feature)) else None

    def plant(self) -> Plant:
        routes = [row for part in self.parts for row in self.routes(part)]
        self.random.shuffle(routes)
        machines = tuple(map(self.machine, self.machines))
        people = [f"E{n}" for n in range(2 + (len(self.cells) < 3)) if self.has("staff")]
        posts = [post for post in product(people, self.cells) if self.maybe(True, 0.9)]
        copies = sum(row.count or 1 for row in machines if not row.shared)
        plant = Plant(
            self.settings(),
            parts=tuple(self.part(name, routes) for name in self.parts),
            machines=machines,
            routes=tuple(routes),
            operating_costs=tuple(self.own_rates(routes)),
            tool_use=tuple(self.tools(routes)),
            tool_costs=tuple(rows.ToolCost(m, "T", self.numbers.price()) for m in self.machines if self.has("tools")),
            cells=tuple(self.cell(name, math.ceil(copies / len(self.cells))) for name in self.cells),
            employees=tuple(rows.Employee(name, self.maybe(self.random.randint(1, 2), 0.7)) for name in people),
            employee_costs=tuple(rows.EmployeeCost(*post, self.numbers.price()) for post in posts),
            rules=tuple(self.rules(routes, posts)),
            demand_by_year=tuple(self.years()),
            floor_places=tuple(self.places(copies, sum(row.count or 1 for row in machines if row.shared))),
        )
        stations = min(len(self.cells), (machines[0].count or 1) + (machines[0].max_extra or 0) * self.has("anywhere"))
        most = 40 if stations == 1 else 8  # the ways to load several stations soon become too many to try
        return _crowded(plant, self.random.randint(6, most) // len(self.parts)) if self.has("crowd") else plant

    def settings(self) -> rows.Settings:
        pick, rate = self.random.choice, self.numbers.rate
        return rows.Settings(
            present_value=self.discounted,
            planning_horizon=pick((2, 3, 3, 4) if self.has("years") else (1, 2, 5)),
            annual_cost_increase=pick((0, 0.1, -0.02)),
            real_interest_rate=pick((0, 0.05, 0.1, 0.3)),
            intercell_move_cost=self.maybe(rate(), 0.85, "moves") or 0,
            intracell_move_cost=self.maybe(rate(), 0.5, "moves") or 0,
            energy_price=self.maybe(0.3, 0.5, "carbon") or 0,
            emission_factor=self.maybe(pick((0.4, 40)), 1, "carbon") or 0,
            carbon_price=self.maybe(90, 0.5, "carbon") or 0,
            time_limit=KIND_TIME_LIMIT if self.numbers.style == "kind" else TIME_LIMIT,
            gap_tolerance=0 if self.numbers.style == "kind" else pick((0, 1e-6, 1e-4, 1e-4)),
            alternative_machines=self.has("alternatives"),
            split_demand=self.has("split"),
            place_extra_machines="Anywhere" if self.has("anywhere") else "Beside",
            max_relocations=self.maybe(pick((0, 1, 1, 2, 3)), 0.5, "today"),
        )

    def routes(self, part: str) -> Iterator[rows.Operation]:
        random, stepped, crowd = self.random, not self.has("no step"), self.has("crowd")
        for route in range(2 if crowd else random.randint(1, 3 - self.has("alternatives"))):
            length = random.randint(1, min(2 if crowd else 4 - self.has("count"), len(self.machines)))
            path = random.choices(self.machines, k=length) if stepped else random.sample(self.machines, length)
            taken = set(path)
            for step, machine in enumerate(path, 1):
                row = self.timed(rows.Operation(part, f"R{route}", 10 * step if stepped else None, machine, None))
                alike = [m for m in self.machines if m != machine and (m in self.shared) == (machine in self.shared)]
                others = [m for m in alike if stepped or m not in taken]
                if others and self.has("alternatives") and random.random() < 0.4:
                    taken.add(other := random.choice(others))
                    if stepped and self.maybe(True):
                        yield self.timed(row._replace(machine=other))
                    else:
                        row = row._replace(alternatives=(other,))
                yield row

    def timed(self, row: rows.Operation) -> rows.Operation:
        time = self.numbers.time
        return row if self.has("no time") else row._replace(time=time(), setup=self.maybe(time(), 0.6, "setup"))

    def part(self, name: str, routes: list[rows.Operation]) -> rows.Part:
        pick = self.random.choice
        return rows.Part(
            name,
            self.numbers.demand(),
            lot_size=self.maybe(pick((1, 3, 6, 7, 10)), 1, "setup"),
            units_per_move=self.maybe(pick((2, 3, 7, 25)), 0.7, "units per move"),
            current_route=self.maybe(pick([row.route for row in routes if row.part == name]), 0.4, "today"),
        )

    def machine(self, name: str) -> rows.Machine:
        random, numbers, shared = self.random, self.numbers, name in self.shared
        copies = self.maybe(random.choice((2, 2, 3)), 0.5, "count")
        cells = random.choices([*self.cells * 6, "Old"], k=random.choice((1, copies or 1)))
        extra, costs = self.maybe(random.choice((1, 1, 2)), 0.5, "extra"), not self.has("no cost")
        return rows.Machine(
            name,
            operating_cost=numbers.rate() if costs else None,
            maintenance_cost=self.maybe(numbers.rate(), 0.15 * costs),
            energy_use=self.maybe(random.randint(1, 5), 0.8, "carbon"),
            purchase_cost=numbers.price() if extra else None,
            max_extra=extra,
            count=copies,
            shared=shared or None,
            current_cell=self.maybe(tuple(cells), not shared, "today"),
            relocation_cost=self.maybe(numbers.price(), 0.8 * (not shared), "today"),
        )

    def own_rates(self, routes: list[rows.Operation]) -> Iterator[rows.OperatingCost]:
        pairs = [] if self.has("no cost") else list(dict.fromkeys((row.part, row.machine) for row in routes))
        for number, pair in enumerate(pairs):
            if not number and self.has("prohibitive"):
                yield rows.OperatingCost(*pair, 10 ** self.random.randint(7, 12))
            elif self.maybe(True, 0.5, "own rates"):
                yield rows.OperatingCost(*pair, self.maybe(self.numbers.rate(), 0.9) or 0)

    def tools(self, routes: list[rows.Operation]) -> Iterator[rows.ToolUse]:
        """Now and then on a machine that the route does not visit."""
        keys = [(row.part, row.route, machine) for row in routes for machine in (row.machine, *row.alternatives)]
        for key in dict.fromkeys([*keys, (*keys[0][:2], self.random.choice(self.machines))]):
            if self.maybe(True, 0.35, "tools"):
                yield rows.ToolUse(*key, "T", self.random.randint(1, 5))

    def cell(self, name: str, share: int) -> rows.Cell:
        pick, maybe, least = self.random.choice, self.maybe, self.random.choice((1, 1, 1, 2))
        sizes = maybe(max(share - pick((0, 1, 1, 1)), 0), 0.55), maybe(share + pick((0, 0, 0, 1)), 0.8)
        return rows.Cell(name, *sizes, maybe(least, 0.7, "staff"), maybe(least, 0.5, "staff"))

    def rules(self, routes: list[rows.Operation], posts: list[tuple[str, str]]) -> Iterator[rows.Rule]:
        pick, placed = self.random.choice, [name for name in self.machines if name not in self.shared]
        pairs = [rows.Rule("", row.part, row.route) for row in self.random.choices(routes, k=2)]
        pairs += [rows.Rule("", machine=pick(placed), cell=pick(self.cells)) for _ in range(3)]
        pairs += [rows.Rule("", employee=employee, cell=cell) for employee, cell in posts[:1]]
        for pair in dict.fromkeys(pairs):
            if self.maybe(True, 0.3, "rules"):
                yield pair._replace(rule=pick(("Require", "Require", "Forbid")))

    def years(self) -> Iterator[rows.YearDemand]:
        before = self.random.choice((0, 0, 2029))
        for part, year in product(self.parts, (1, 2, 3)):
            if self.maybe(True, 0.4, "years"):
                yield rows.YearDemand(part, before + year, self.maybe(self.numbers.demand(), 0.9) or 0)

    def places(self, copies: int, shared: int) -> Iterator[rows.FloorPlace]:
        if not self.has("places") or self.has("no step"):
            return
        for n in range(shared + copies + self.random.randint(0, 2)):
            yield rows.FloorPlace(
                f"A{n}", n % 3, n // 3, self.maybe(self.random.choice(self.cells), 0.6 * (n >= shared))
            )


def _crowded(plant: Plant, times: int) -> Plant:
    """With each part so many times over. The first keeps its name, and so its rules."""
    tables: dict[str, Any] = {}
    for table in ("parts", "routes", "operating_costs", "tool_use", "demand_by_year"):
        like = (row._replace(part=f"{row.part}.{n}") for n in range(1, times) for row in getattr(plant, table))
        tables[table] = (*getattr(plant, table), *like)
    return replace(plant, **tables)
