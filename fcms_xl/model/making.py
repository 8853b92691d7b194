"""The rows on how each part is made: its route, its machines and their stations. Shares are 0 or 1 unless split."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ..core.fit import ROOM
from ..core.problems import Limit
from ..solvers.program import Program, Terms, Variable, ones
from .placing import Placing
from .shop import Shop
from .staffing import add_rule, rules_on


class Load(NamedTuple):
    """A row of Eq. 6: ``terms`` <= ``capacity`` * (``count`` + ``copies``)."""

    limit: Limit
    terms: Terms
    capacity: float
    count: int  # type: ignore[assignment]
    copies: Terms
    most: int
    """Copies in all."""


class Making:
    """Eq. 10: x = a route's share of its part. u = an option's share, and v = that at its station in one cell."""

    def __init__(self, program: Program, shop: Shop, placing: Placing) -> None:
        self.program, self.shop, self.placing, self.whole = program, shop, placing, not shop.split
        self.x = [
            program.variable("x", name, cost=cost, whole=self.whole)
            for name, cost in zip(
                shop.route_names, shop.route_cost.tolist() if self.whole else [0] * len(shop.route_cost)
            )
        ]
        self.u: list[Variable] = []
        self.v: dict[int, list[Variable]] = {}
        self.tools: dict[tuple[int, int], Variable] = {}
        """By route and machine; by route and -1 for those that a split route always needs."""
        self.loads: list[Load] = []
        self._one_route_for_each_part()
        self._one_machine_for_each_step()
        self._tools()
        self._capacities()
        self._carbon_cap()

    def about(self, option: int) -> list[str]:
        shop = self.shop
        return [*shop.route_names[shop.option_route[option]], self.placing.machine_names[shop.option_machine[option]]]

    def at(self, option: int) -> list[Variable]:
        """v, by cell: sum of v = u, and v <= the copies there in the first year that the part is made."""
        if option in self.v:
            return self.v[option]
        shop, placing, program = self.shop, self.placing, self.program
        m, part, step = int(shop.option_machine[option]), shop.option_part[option], shop.option_step[option]
        spreads, cells = shop.cells.spreads[m], placing.cells_for(m)
        if (
            not spreads
            and shop.routes[part + 1] - shop.routes[part] == shop.options[step + 1] - shop.options[step] == 1
        ):
            return [placing.y[m, c] for c in cells]
        about, year = self.about(option), shop.years[shop.demand[part] > 0].min(initial=10**6) if spreads else 0
        self.v[option] = v = [
            program.variable("v", [*about, placing.cell_names[c]], whole=self.whole and spreads) for c in cells
        ]
        program.row("one_station", about, [*ones(v), (self.u[option], -1)], "==", 0)
        for c in cells:
            copies = placing.copies(m, c, year if shop.cells.anywhere else 0)
            program.row("station", [*about, placing.cell_names[c]], [*copies, (v[c], -1)], ">=", 0)
        return v

    def _one_route_for_each_part(self) -> None:
        """Eq. 2: sum of x over a part's routes = 1."""
        shop = self.shop
        for row, first, end in zip(shop.plant.parts, shop.routes.tolist(), shop.routes[1:].tolist()):
            self.program.row("Eq2_one_route", [row.part], ones(self.x[first:end]), "==", 1)
        x = dict(zip(shop.route_names, self.x))
        for number, rule in rules_on(shop.plant, "part"):
            pair = rule.part or "", rule.route or ""
            add_rule(self.program, number, rule, ones([x[pair]] if pair in x else []))

    def _one_machine_for_each_step(self) -> None:
        """Sum of u over a step's options = x, at their costs in Eq. 1 or 17. A step with one option has x for u."""
        shop, program = self.shop, self.program
        for route, first, end in zip(shop.step_route.tolist(), shop.options.tolist(), shop.options[1:].tolist()):
            if end - first == 1:
                self.u.append(self.x[route])
            else:
                self.u += [program.variable("u", self.about(o), whole=self.whole) for o in range(first, end)]
                program.row(
                    "one_machine", shop.route_names[route], [*ones(self.u[first:]), (self.x[route], -1)], "==", 0
                )
        for u, cost, is_open in zip(self.u, shop.option_cost.tolist(), shop.option_open.tolist()):
            program.charge(u, cost)
            if not is_open:
                program.row("closed", [], [(u, 1)], "<=", 0)

    def _tools(self) -> None:
        """tools >= u for those of an alternative machine, and tools >= x for a split route's others."""
        shop = self.shop
        users = [
            (int(shop.option_route[o]), int(shop.option_machine[o]), shop.option_tools[o], self.u[o])
            for o in np.flatnonzero(shop.option_tools)
        ]
        users += [(int(r), -1, shop.route_cost[r], self.x[r]) for r in np.flatnonzero(shop.route_cost * shop.split)]
        for route, machine, cost, user in users:
            if (route, machine) not in self.tools:
                self.tools[route, machine] = self.program.variable("tools", shop.route_names[route], cost=cost)
            self.program.row("tools", shop.route_names[route], [(self.tools[route, machine], 1), (user, -1)], ">=", 0)

    def _capacities(self) -> None:
        """Eq. 6, for each station and period: sum of share * time * demand <= the load limit * copies."""
        shop, placing = self.shop, self.placing
        options_of = defaultdict(list)
        for option, m in enumerate(shop.option_machine.tolist()):
            options_of[m].append(option)
        for m, name in enumerate(placing.machine_names):
            options, limit, capacity = options_of[m], Limit("machines", name, "capacity"), float(shop.capacity[m])
            most = shop.cells.count[m] + shop.cells.max_extra[m]
            stations = [self.at(o) for o in options] if shop.cells.spreads[m] else None
            for t, year in enumerate(shop.years.tolist() if capacity < np.inf else ()):
                amounts = (shop.option_time[options] * shop.demand[shop.option_part[options], t]).tolist()
                if stations is None:
                    bought = [term for c in placing.cells_for(m) for term in placing.bought(m, c, year)]
                    terms = list(zip((self.u[o] for o in options), amounts))
                    self._load("Eq6_capacity", [name], Load(limit, terms, capacity, shop.cells.count[m], bought, most))
                for c in () if stations is None else placing.cells_for(m):
                    terms = list(zip((v[c] for v in stations or ()), amounts))
                    load = Load(limit, terms, capacity, 0, placing.copies(m, c, year), most)
                    self._load("Eq6_capacity", [name, placing.cell_names[c]], load)

    def _carbon_cap(self) -> None:
        """For each period: sum of share * time * demand * emissions <= Carbon cap."""
        shop, cap = self.shop, self.shop.plant.settings.carbon_cap
        for t in () if cap is None else range(len(shop.years)):
            tonnes = shop.option_time * shop.tonnes[shop.option_machine] * shop.demand[shop.option_part, t]
            terms = list(zip(self.u, tonnes.tolist()))
            self._load("carbon_cap", [], Load(Limit("settings", "", "carbon_cap"), terms, cap or 0, 1, [], 1))

    def _load(self, kind: str, about: list[str], load: Load) -> None:
        """A weight far above all else in the row is cut down, which changes no verdict and spares the solver."""
        self.loads.append(load)
        unit = min(load.capacity * ROOM, 2 * sum(amount for _, amount in load.terms) if load.copies else np.inf)
        most = 2 * unit * load.most if self.whole else np.inf
        terms = [
            *((x, min(amount, most) if unit else bool(amount)) for x, amount in load.terms),
            *((n, -unit) for n, _ in load.copies),
        ]
        self.program.row(kind, about, terms, "<=", unit * load.count, load.limit, strict=True)
