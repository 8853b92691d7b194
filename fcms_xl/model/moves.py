"""The rows on moves. Every move pays the cheaper of the two rates, and the variables here carry the rest."""

from __future__ import annotations

from collections import Counter, defaultdict
from itertools import product

import numpy as np

from ..solvers.program import Terms, Variable, ones
from .making import Making


class Moves:
    def __init__(self, making: Making, *, counted: bool = False, placed: bool = True) -> None:
        """With ``counted``, ``traffic`` holds the intercell trips even where they cost nothing more.

        Without ``placed`` no row ties a move to the cells, which leaves a relaxation that is good for a bound.
        """
        self.making, self.shop, self.program, self.placed = making, making.shop, making.program, placed
        shop = self.shop
        self.traffic: Terms = []
        self.premium = np.abs(shop.between - shop.inside)
        self.pairs: Counter[tuple[int, int, int]] = Counter()
        for route, (part, first, inner) in enumerate(
            zip(*(a.tolist() for a in (shop.route_part, shop.steps, shop.inner)))
        ):
            dear = shop.cells.number > 1 and bool(self.premium[part] or (counted and shop.trips[part]))
            if shop.stepped:
                for step in range(first, first + inner - 1) if dear or self.shop.cheaper[part] else ():
                    self._leg(route, step, dear=dear)
            elif inner > 1:
                self._charge(making.x[route], route, inner - 1)
                if dear and placed:
                    (self._operations_at_home if shop.scatter else self._exceptional_elements)(route)
        self._between_single_machines()

    def _options(self, step: int) -> range:
        return range(self.shop.options[step], self.shop.options[step + 1])

    def _in_cell(self, step: int, cell: int, weight: float) -> Terms:
        return ones((self.making.at(option)[cell] for option in self._options(step)), weight)

    def _single(self, step: int) -> int | None:
        """The step's machine, if it has only one and that has only one station."""
        options = self._options(step)
        machine = int(self.shop.option_machine[options[0]])
        return machine if len(options) == 1 and not self.shop.cells.spreads[machine] else None

    def _dear(self, kind: str, route: int, times: int = 1, most: float = 1) -> Variable:
        part = self.shop.route_part[route]
        cost = times * self.premium[part]
        dear = self.program.variable(kind, self.shop.route_names[route], cost=cost, most=most, whole=False)
        self.traffic.append((dear, (-times if self.shop.scatter else times) * self.shop.trips[part]))
        return dear

    def _charge(self, variable: Variable, route: int, moves: int) -> None:
        """The cheaper rate. Where that is the intercell one, these moves count as traffic until shown to be inside."""
        part = self.shop.route_part[route]
        self.program.charge(variable, moves * self.shop.cheaper[part])
        if self.shop.scatter:
            self.traffic.append((variable, moves * self.shop.trips[part]))

    def _leg(self, route: int, step: int, *, dear: bool) -> None:
        """From a step to the next. For each cell: leaves >= the step's share there - the next step's share there.

        Where moves inside are the dearer: inside >= both shares, without those that stay, - (x - all that stay).
        """
        shop, program, x, about = self.shop, self.program, self.making.x[route], self.shop.route_names[route]
        a, b, rate = self._single(step), self._single(step + 1), self.shop.cheaper[shop.route_part[route]]
        if a is not None and b is not None:
            self._charge(x, route, a != b)
            self.pairs[route, min(a, b), max(a, b)] += dear and a != b
            return
        stays = self._stays(step, by_cell=dear and shop.scatter) if rate or (dear and shop.scatter) else []
        moves = program.variable("moves", about, whole=False) if stays else x
        if stays:
            program.row("moves", about, [(moves, 1), *ones(stay for _, stay in stays), (x, -1)], "==", 0)
        self._charge(moves, route, 1)
        for c in range(shop.cells.number) if dear and self.placed else ():
            if shop.scatter:
                both = [*self._in_cell(step, c, -1), *self._in_cell(step + 1, c, -1)]
                staying = [(stay, 1.0 if cell == c else -1.0) for cell, stay in stays]
                program.row("inside", about, [(self._dear("inside", route), 1), *both, *staying, (x, 1)], ">=", 0)
            else:
                shares = [*self._in_cell(step, c, -1), *self._in_cell(step + 1, c, 1)]
                program.row("leaves", about, [(self._dear("leaves", route), 1), *shares], ">=", 0)

    def _stays(self, step: int, *, by_cell: bool) -> list[tuple[int, Variable]]:
        """stays <= the share of each of two steps at one station: that is no move. Returns (cell, stays)."""
        shop, making, found = self.shop, self.making, []
        for one, other in product(self._options(step), self._options(step + 1)):
            if (machine := shop.option_machine[one]) == shop.option_machine[other]:
                apart = by_cell or shop.cells.spreads[machine]
                for c, shares in enumerate(zip(*(making.at(o) if apart else [making.u[o]] for o in (one, other)))):
                    found.append((c, self.program.variable("stays", making.about(one), whole=False)))
                    for share in shares:
                        self.program.row("stays", making.about(one), [(found[-1][1], 1), (share, -1)], "<=", 0)
        return found

    def _between_single_machines(self) -> None:
        """dear >= x - together, or x + together - 1 when moves within a cell are the dearer ones."""
        shop, sign = self.shop, -1 if self.shop.scatter else 1
        together = self._together(sorted({(a, b) for _, a, b in +self.pairs}))
        shared = defaultdict(list)  # a part's shares add up to 1, so its routes can share a row, which is tighter
        for (route, a, b), times in (+self.pairs).items():
            shared[shop.route_part[route], a, b, times].append(route)
        for (_, a, b, times), routes in shared.items():
            taken = ones((self.making.x[route] for route in routes), -1)
            terms = [(self._dear("move", routes[0], times), 1), (together[a, b], sign), *taken]
            self.program.row("move", shop.route_names[routes[0]], terms, ">=", min(sign, 0))

    def _together(self, pairs: list[tuple[int, int]]) -> dict[tuple[int, int], Variable]:
        """together = 1 if two machines share a cell. No machine has more cellmates than the largest cell allows."""
        program, placing, cells = self.program, self.making.placing, self.shop.cells
        together, mates = {}, defaultdict(list)
        for a, b in pairs:
            names = placing.machine_names[a], placing.machine_names[b]
            both = together[a, b] = program.variable("together", names, whole=False)
            for name in names:
                mates[name].append(both)
            for c in range(cells.number if self.placed else 0):
                first, second, about = placing.y[a, c], placing.y[b, c], [*names, placing.cell_names[c]]
                if self.shop.scatter:
                    program.row("together", about, [(first, 1), (second, 1), (both, -1)], "<=", 1)
                else:
                    program.row("together", about, [(both, 1), (first, 1), (second, -1)], "<=", 1)
                    program.row("together", about, [(both, 1), (first, -1), (second, 1)], "<=", 1)
        for name, variables in mates.items() if cells.most[:-1].max() < np.inf else ():
            program.row("cellmates", [name], ones(variables), "<=", max(cells.most[:-1].max() - 1, 0))
        return together

    def _exceptional_elements(self, route: int) -> None:
        """Sum of home over the cells = x. For each step and cell: outside >= home - the step's share there."""
        shop, program, about = self.shop, self.program, self.shop.route_names[route]
        homes = [program.variable("home", about, whole=False) for _ in range(shop.cells.number)]
        program.row("one_home", about, [*ones(homes), (self.making.x[route], -1)], "==", 0)
        for step in range(shop.steps[route], shop.steps[route] + shop.inner[route]):
            machine = self._single(step)
            for c, home in enumerate(homes):
                there = self._in_cell(step, c, 1) if machine is None else [(self.making.placing.y[machine, c], 1)]
                program.row("outside", about, [(self._dear("outside", route), 1), (home, -1), *there], ">=", 0)

    def _operations_at_home(self, route: int) -> None:
        """inside >= the route's operations in any one cell - x. With split demand this is only a bound."""
        shop = self.shop
        steps = range(shop.steps[route], shop.steps[route] + shop.inner[route])
        inside = self._dear("inside", route, most=len(steps))
        for c in range(shop.cells.number):
            there = [term for step in steps for term in self._in_cell(step, c, -1)]
            self.program.row(
                "inside", shop.route_names[route], [(inside, 1), (self.making.x[route], 1), *there], ">=", 0
            )
