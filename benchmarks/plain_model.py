"""What the peers get: the whole model of a generated plant, as a capable modeller would type it in, in an MPS file.

It covers what the generators use, and shares nothing with the product's model. Every row is in whole numbers.
"""

from __future__ import annotations

import tempfile
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import partial
from itertools import pairwise
from math import inf
from pathlib import Path

import highspy

from fcms_xl.core.plant import Operation, Plant

from .peers import PEERS, Trace

Terms = Mapping[int, float]
"""Coefficients by variable."""


class Model:
    def __init__(self) -> None:
        self.costs: list[float] = []
        self.most: list[float] = []
        self.whole: list[bool] = []
        self.ranges: list[tuple[float, float]] = []
        self.starts = [0]
        self.variables: list[int] = []
        self.weights: list[float] = []

    def variable(self, cost: float = 0, most: int = 1, *, whole: bool = True) -> int:
        """One that need not be ``whole`` still is so in every best design."""
        self.costs.append(cost)
        self.most.append(most)
        self.whole.append(whole)
        return len(self.costs) - 1

    def row(self, terms: Terms, least: float | None = None, most: float | None = None) -> None:
        self.ranges.append((-inf if least is None else least, inf if most is None else most))
        self.variables += terms
        self.weights += terms.values()
        self.starts.append(len(self.variables))

    def write(self, path: Path) -> None:
        lp, highs = highspy.HighsLp(), highspy.Highs()
        lp.num_col_, lp.num_row_ = len(self.costs), len(self.ranges)
        lp.col_cost_, lp.col_lower_, lp.col_upper_ = self.costs, [0.0] * len(self.costs), self.most
        lp.row_lower_, lp.row_upper_ = map(list, zip(*self.ranges))
        lp.integrality_ = [highspy.HighsVarType(int(whole)) for whole in self.whole]
        matrix = lp.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_, matrix.index_, matrix.value_ = self.starts, self.variables, self.weights
        highs.setOptionValue("output_flag", False)
        highs.passModel(lp)
        highs.writeModel(str(path))


def each(variables: Iterable[int], weight: float = 1) -> dict[int, float]:
    return dict.fromkeys(variables, weight)


def write_model(plant: Plant, path: Path) -> None:
    model = Model()
    copies = _layout(model, plant)
    _staff(model, plant)
    (_plans if plant.settings.alternative_machines else _routes)(model, plant, copies)
    model.write(path)


def _layout(model: Model, plant: Plant) -> dict[str, dict[str, int]]:
    """The copies of each machine in each cell, and those that leave their current one."""
    machines = [row for row in plant.machines if not row.shared]
    copies = {row.machine: {cell.cell: model.variable(0, row.copies) for cell in plant.cells} for row in machines}
    for row in machines:
        model.row(each(copies[row.machine].values()), row.copies, row.copies)
        for name, now in row.current.items():
            model.row(each([copies[row.machine][name], model.variable(row.relocation_cost or 0, now)]), now)
    for cell in plant.cells:
        model.row(each(own[cell.cell] for own in copies.values()), cell.min_machines, cell.max_machines)
    return copies


def _staff(model: Model, plant: Plant) -> None:
    posts = {row: model.variable(row.cost) for row in plant.employee_costs}
    for cell in plant.cells if posts else ():
        model.row(each(z for row, z in posts.items() if row.cell == cell.cell), cell.min_employees, cell.max_employees)
    for person in plant.employees:
        model.row(each(z for row, z in posts.items() if row.employee == person.employee), most=person.max_cells)


def _load(plant: Plant, row: Operation) -> int:
    return round(plant.unit_time(row) * plant.part_named[row.part].demand)


def _cost(plant: Plant, row: Operation) -> float:
    return _load(plant, row) * (plant.rate(row.part, row.machine) or 0) * plant.settings.factor


def _routes(model: Model, plant: Plant, copies: Mapping[str, Mapping[str, int]]) -> None:
    """The paper's model, with the usual variable for each move between cells."""
    loads: dict[str, dict[int, float]] = defaultdict(dict)
    for part, routes in plant.operations.items():
        price = plant.part_named[part].demand * plant.settings.intercell_move_cost * plant.settings.factor
        taken = []
        for route, steps in routes.items():
            x = model.variable(sum(_cost(plant, row) for row in steps) + plant.tool_cost.get((part, route), 0))
            taken.append(x)
            for row in steps:
                loads[row.machine][x] = _load(plant, row)
            for a, b in pairwise(steps if price else ()):
                move = model.variable(price, whole=False)
                for cell, here in copies[a.machine].items():
                    model.row({x: 1, here: 1, copies[b.machine][cell]: -1, move: -1}, most=1)
        model.row(each(taken), 1, 1)
    for machine, terms in loads.items():
        model.row(terms, most=plant.machine_named[machine].capacity)


def _plans(model: Model, plant: Plant, copies: Mapping[str, Mapping[str, int]]) -> None:
    """A shop: each step of the chosen route takes one station, which must have a copy."""
    settings = plant.settings
    loads: dict[tuple[str, str], dict[int, float]] = defaultdict(dict)
    for part in plant.parts:
        trips, taken = part.demand / (part.units_per_move or 1) * settings.factor, []
        for steps in plant.steps[part.part].values():
            inner = [step for step in steps if step.keys() <= copies.keys()]
            shared = sum(_cost(plant, row) for step in steps if step not in inner for row in step.values())
            taken.append(x := model.variable(shared + (len(inner) - 1) * trips * settings.intracell_move_cost))
            visits = []
            for step in inner:
                visits.append(by_cell := defaultdict[str, list[int]](list))
                for machine, row in step.items():
                    cost, load = _cost(plant, row), _load(plant, row)
                    for cell, count in copies[machine].items():
                        by_cell[cell].append(visit := model.variable(cost))
                        loads[machine, cell][visit] = load
                        model.row({visit: 1, count: -1}, most=0)
                model.row(each(visit for own in by_cell.values() for visit in own) | {x: -1}, 0, 0)
            _crossings(model, visits, trips * (settings.intercell_move_cost - settings.intracell_move_cost))
        model.row(each(taken), 1, 1)
    for (machine, cell), terms in loads.items():
        model.row(terms | {copies[machine][cell]: -(plant.machine_named[machine].capacity or 0)}, most=0)


def _crossings(model: Model, visits: Iterable[Mapping[str, list[int]]], price: float) -> None:
    """A move leaves a cell if one step is there and the next is not. A variable for each cell gives the tighter LP."""
    for step, following in pairwise(visits):
        for cell, here in step.items():
            model.row(each(here) | each([*following[cell], model.variable(price, whole=False)], -1), most=0)


def under(peer: str, plant: Plant) -> tuple[Trace, float]:
    """The trace and the bound, in this process. For tests."""
    with tempfile.TemporaryDirectory() as folder:
        write_model(plant, path := Path(folder, "model.mps"))
        return PEERS[peer](path, plant.settings.time_limit, plant.settings.gap_tolerance)()


under_highs = partial(under, "HiGHS")
