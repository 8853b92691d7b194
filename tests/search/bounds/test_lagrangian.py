"""Each part of the relaxation lifts the bound close to the optimum of a plant that needs it, and never past it."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.shops import shop as generated_shop
from fcms_xl.core.plant import Cell, Machine, Operation, Part, Plant, Rule, Settings
from fcms_xl.model.queues import waiting_factor
from fcms_xl.model.shop import shop_of
from fcms_xl.model.whole import Whole
from fcms_xl.search.bounds.params import AscentParams, RelaxationParams
from fcms_xl.search.bounds.relaxations import lower_bound
from fcms_xl.solvers.clock import Clock
from fcms_xl.solvers.solver import Solver
from scripts.hostile.optimum import optimum
from scripts.hostile.shop import Shop


@pytest.fixture(autouse=True)
def few_steps(monkeypatch):
    monkeypatch.setattr(AscentParams, "most_steps", 500)


def bound_of(plant):
    return lower_bound(shop_of(plant), Solver(), Clock())


def share_of_optimum(plant):
    return bound_of(plant) / float(optimum(Shop(plant)).figures.cost)


def moving(paths, most, **changes):
    """A part for each path, with ten trips at a cost of 1."""
    plant = Plant(
        Settings(intercell_move_cost=1),
        parts=tuple(Part(path, 10) for path in paths),
        machines=tuple(map(Machine, sorted({*"".join(paths)}))),
        routes=tuple(Operation(path, "R", step, name, 1) for path in paths for step, name in enumerate(path)),
        cells=tuple(Cell(name, None, most) for name in "XYZ"),
    )
    return replace(plant, **changes)


def queued(count, **settings):
    """Four parts that may take A, or the dearer and slower B."""
    parts = (
        Part(f"P{n}", 100, lot_size=lot, unit_value=value) for n, (lot, value) in enumerate([(5, 90), (10, 40)] * 2)
    )
    return Plant(
        Settings(**{"holding_rate": 0.25} | settings),
        parts=tuple(parts),
        machines=(Machine("A", 440 / count, 0.1, count=count), Machine("B", 300, 0.2)),
        routes=tuple(Operation(f"P{n}", m, 1, m, time) for n in range(4) for m, time in (("A", 1), ("B", 2))),
        cells=(Cell("X"),),
    )


TODAY = tuple(Machine(name, current_cell=(cell,), relocation_cost=4) for name, cell in zip("ABCD", "XYXY"))
PLANTS = {
    "a machine has few cellmates": (moving(["AB", "AC", "AD", "BC", "BD", "CD"], 2), 0.9),
    "cellmates are needed along the whole route": (moving(["ABC", "CDE", "EFA", "BDF"], 3), 0.98),
    "being together takes relocations": (moving(["AB", "CD"], 3, machines=TODAY), 0.95),
    "rules keep machines apart": (
        moving(["AB"], 3, rules=tuple(Rule("Require", machine=m, cell=c) for m, c in ("AX", "BY"))),
        0.95,
    ),
    "one copy waits": (queued(1), 0.8),
    "pooled copies wait": (queued(3), 0.85),
    "Max lead time sends work to the dearer machine, or the share would be 4/7": (
        queued(1, holding_rate=0, max_lead_time=16),
        0.59,
    ),
}


@pytest.mark.parametrize("name", PLANTS)
def test_the_bound_is_true_and_close(name):
    plant, least = PLANTS[name]
    assert least < share_of_optimum(plant) <= 1


def test_twin_cells_are_numbered_so_that_parts_cannot_spread_evenly(monkeypatch):
    monkeypatch.setattr(RelaxationParams, "reach", 0)
    assert 0.4 < share_of_optimum(moving(["ABAB", "ACAC", "ADAD"], 2)) <= 1


def test_a_route_crosses_each_time_that_it_has_passed_more_machines_than_a_cell_holds(monkeypatch):
    monkeypatch.setattr(AscentParams, "most_steps", 1)
    assert share_of_optimum(moving(["ABACDCAB"], 2)) == pytest.approx(1)


def test_a_plant_too_large_for_its_cells_keeps_its_waiting(monkeypatch):
    monkeypatch.setattr(RelaxationParams, "most_visits", 0)
    assert 0.8 < share_of_optimum(replace(queued(1), cells=(Cell("X"), Cell("Y")))) <= 1


def test_a_plant_of_many_single_machines_gets_the_lp(monkeypatch):
    monkeypatch.setattr(RelaxationParams, "most_pairs", 0)
    assert share_of_optimum(PLANTS["a machine has few cellmates"][0]) == pytest.approx(1)


def test_on_a_generated_shop_it_is_as_good_as_the_whole_models_lp():
    plant = generated_shop(60, 3)

    lp = Solver().relax(Whole(shop_of(plant)).matrix, Clock()).bound
    assert bound_of(plant) > lp * 0.999


@pytest.mark.parametrize("copies", [1, 2, 5, 12, 40])
def test_the_inverse_of_the_waiting_factor_is_convex_and_falls(copies):
    inverse = 1 / waiting_factor(np.full(200, copies), np.linspace(0.3, 0.999, 200) * copies)
    assert (np.diff(inverse) < 0).all() and (np.diff(inverse, 2) > -1e-12).all()
