"""The oracle is right on plants with known answers, and its draws hold what they are meant to."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
from scipy.optimize import linprog

from fcms_xl.core.plant import Cell, Machine, Operation, Part, Plant, Rule, Settings, ToolCost, ToolUse, YearDemand
from scripts.hostile.advice import eased, limits_of
from scripts.hostile.analyses import after_losing
from scripts.hostile.costing import relocated
from scripts.hostile.draw import drawn
from scripts.hostile.optimum import optimum
from scripts.hostile.shop import Shop
from scripts.hostile.simplex import cheapest_shares

from ..sheets import PAPER, read_sheets, sheets_of, with_settings


def least(plant, lost=None):
    best = optimum(Shop(plant, lost))
    return best and float(best.figures.cost)


def cheap_or_dear(time=1, demand=10, **cheap):
    """One part, which costs 1 an hour on A and 2 on B."""
    return Plant(
        parts=(Part("P", demand),),
        machines=(Machine("A", operating_cost=1, **cheap), Machine("B", operating_cost=2)),
        routes=(Operation("P", "a", 1, "A", time), Operation("P", "b", 1, "B", time)),
        cells=(Cell("X"), Cell("Y")),
    )


def test_the_papers_totals():
    assert least(with_settings(PAPER, present_value=False)) == 50_864
    assert least(PAPER) == pytest.approx(137_462.5, abs=0.05)


@pytest.mark.parametrize(("time", "cost"), [(0.666666667, 2.000000001), (0.66666667, 4.00000002)])
def test_a_load_fits_within_the_allowance_alone(time, cost):
    assert least(cheap_or_dear(time, 3, capacity=2)) == cost


def test_copies_pool_their_capacity_only_in_one_cell():
    plant = cheap_or_dear(capacity=5, count=2)
    apart = replace(plant, rules=tuple(Rule("Require", machine="A", cell=cell) for cell in "XY"))
    assert (least(plant), least(apart), least(with_settings(apart, split_demand=True))) == (10, 20, 10)
    assert least(plant, lost="A") == optimum(after_losing(plant, plant.machines[0], None)).figures.cost == 20


@pytest.mark.parametrize(("tools", "cost"), [(3, 6 + 8 + 3), (7, 20)])
def test_a_split_pays_for_tools_in_full(tools, cost):
    plant = with_settings(cheap_or_dear(capacity=6), split_demand=True)
    plant = replace(plant, tool_use=(ToolUse("P", "a", "A", "T", 1),), tool_costs=(ToolCost("A", "T", tools),))
    assert least(plant) == pytest.approx(cost)


def test_a_copy_is_bought_in_the_first_year_that_needs_it():
    plant = replace(
        cheap_or_dear(capacity=10, max_extra=1, purchase_cost=4),
        settings=Settings(True, 3, 0, 1),
        demand_by_year=(YearDemand("P", 2, 20),),
    )
    assert least(plant) == 10 / 2 + 20 / 4 + 20 / 8 + 4 / 2


@pytest.mark.parametrize("seed", range(60))
def test_the_simplex_agrees_with_scipy(seed):
    random = Random(seed)
    owners = [0, 0, 0, 1, 1, 2, 2, 2]
    costs, loads = [random.randint(0, 5) for _ in owners], [random.choices(range(5), k=3) for _ in owners]
    rooms = random.choices(range(3, 10), k=3)
    shares = cheapest_shares(owners, costs, loads, rooms)
    peer = linprog(
        costs, list(zip(*loads)), rooms, [[int(it == owner) for it in owners] for owner in range(3)], [1] * 3
    )
    assert (shares and sum(costs[j] * share for j, share in shares.items())) == pytest.approx(peer.fun)


@pytest.mark.parametrize("seed", range(25))
def test_a_drawn_plant_can_be_typed_in(seed):
    plant = drawn(seed)
    assert read_sheets(sheets_of(plant)) == plant


def traits(plant):
    """What shapes the plant's best design: not merely what is filled in."""
    shop, settings = Shop(plant), plant.settings
    if not (best := optimum(shop)):
        return {"infeasible": True}
    layout, plans, cost = best.layout, best.plans, best.figures.cost
    taken = [(step, stop) for plan in plans for step, stop in zip(shop.routes[plan.part][plan.route], plan.stops)]
    working, loads = layout.copies(shop.years[-1]), Counter()
    for step, stop in taken if not settings.split_demand else ():
        loads[stop] += step[stop[0]].loads[-1]
    capacity = {stop: shop.machine[stop[0]].capacity for stop in loads}
    over = [load / Fraction(str(capacity[stop])) / working[stop] - 1 for stop, load in loads.items() if capacity[stop]]
    found = {
        "alternatives": any(len(step) > 1 for step, _ in taken),
        "pooled copies": len(set(layout.owned)) < len(layout.owned),
        "copies apart": len(set(layout.owned)) > len(plant.machines),
        "setup": any(row.setup for row in plant.routes),
        "units per move": best.figures.intercell and any(row.units_per_move for row in plant.parts),
        "shared": any(cell is None for _, (_, cell) in taken),
        "split": any(plan.share < 0.9 for plan in plans),
        "bought beside": layout.bought and not shop.anywhere,
        "bought elsewhere": any(stop not in layout.owned for stop, _ in layout.bought),
        "bought later": any(year for _, year in layout.bought),
        "no step": not shop.stepped and best.figures.intercell,
        "no time": plant.routes[0].time is None,
        "no cost": not cost and best.figures.intercell,
        "tools on alternatives": any(len(step) > 1 and m in step for _, _, m in shop.tools for step, _ in taken),
        "intracell dearer": settings.intracell_move_cost > settings.intercell_move_cost,
        "relocations": relocated(shop, layout),
        "years": any(len(set(own)) > 1 for own in shop.demands.values()),
        "crowd": len(plant.parts) > 20,
        "holding": plant.has_holding_cost,
        "downtime": any(row.downtime for row in plant.machines),
        "zero demand": any(not row.demand for row in plant.parts),
        "prohibitive": any(row.cost >= 1e7 > cost for row in plant.operating_costs),
        "exact fit": 0 in over,
        "within the allowance": any(it > 0 for it in over),
        "places": plant.floor_places and least(replace(plant, floor_places=())) < float(cost),
    }
    for field in {limit.field for limit in limits_of(plant)} - {"max_extra", "max_employees"}:
        lifted = eased(plant, {limit: None for limit in limits_of(plant) if limit.field == field})
        found[field] = least(lifted) < float(cost)
    return found


def test_the_draws_cover_every_addition_and_limit():
    seen = Counter(infeasible=0, places=0, capacity=0, carbon_cap=0, max_relocations=0, rule=0, max_cells=0)
    seen.update(max_load=0, max_lead_time=0)
    for found in map(traits, map(drawn, range(100, 400))):
        seen.update({trait: int(bool(holds)) for trait, holds in found.items()})
        if all(seen.values()):
            break
    assert [trait for trait, plants in seen.items() if not plants] == []
