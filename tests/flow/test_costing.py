"""Max load, Max lead time and the holding cost in a costed design, and the year of each purchase."""

from contextlib import suppress
from dataclasses import replace
from itertools import combinations_with_replacement, product
from random import Random

import pytest
from pytest import approx

from fcms_xl.core import queue_purchases
from fcms_xl.core.costing import Breach, TooSlow
from fcms_xl.core.design import Purchase
from fcms_xl.core.plant import YearDemand
from fcms_xl.core.queue_estimate import estimate_of

from .shops import laid_out, line

VALUED = {"part": {"unit_value": 100}, "holding_rate": 0.25}
YEARS = {"present_value": True, "planning_horizon": 4, "annual_cost_increase": 0.02, "real_interest_rate": 0.1}


def growing(demands, times=(1,), price=100, **settings):
    plant = line(times, machine={"max_extra": 2, "purchase_cost": price}, **YEARS | settings)
    return replace(plant, demand_by_year=tuple(YearDemand("P", k, demand) for k, demand in enumerate(demands, 1)))


def test_holding_is_a_yearly_cost_on_the_work_in_progress():
    plant = line(**VALUED, **YEARS)
    design = laid_out(plant)
    assert design.costs["holding"] == approx(4 * 100 * 0.25 * plant.settings.factor)
    assert design.running_costs[0] == approx(laid_out(line(**YEARS)).running_costs[0] * 300 / 200)
    assert "holding" not in laid_out(line(part={"unit_value": 100})).costs


def test_max_load_and_downtime_limit_a_station_and_bring_a_purchase():
    assert laid_out(line(max_load=0.8)).found
    for plant in (line(max_load=0.79), line(machine={"downtime": 0.21}), line(demand=250, **VALUED)):
        with pytest.raises(Breach, match="capacity of M0"):
            laid_out(plant)
    assert laid_out(growing((100, 150, 210, 210), max_load=0.8)).purchases == (Purchase("M0", "A", 3, 1),)


def test_max_lead_time_is_a_limit():
    assert laid_out(line(max_lead_time=5)).flow.lead_time == approx(5)
    with pytest.raises(TooSlow) as caught:
        laid_out(line(max_lead_time=4.99))
    assert caught.value.design.flow.lead_time == approx(5)


def test_a_copy_comes_in_the_year_in_which_it_pays_or_is_needed():
    demands = (100, 200, 240, 300)
    for settings, year in (({}, 4), (VALUED | {"price": 2000}, 3), (VALUED, 2), ({"max_lead_time": 1.6}, 1)):
        assert laid_out(growing(demands, **settings)).purchases == (Purchase("M0", "A", year, 1),)


def cheapest_timing(plant, design):
    """Of all years for all copies: what the purchases and the holding cost."""
    estimate, settings, costs = estimate_of(plant, design.plans, design.stations), plant.settings, []
    for years in product(*(combinations_with_replacement(range(1, 5), row.bought) for row in design.stations)):
        bought = [Purchase(*row.stop, year, 1) for row, own in zip(design.stations, years) for year in own]
        flow, holding = estimate.outcome(bought)
        if flow.mean and flow.lead_time <= settings.max_lead_time:
            prices = sum(plant.machines[0].purchase_cost * settings.purchase_factor(row.year) for row in bought)
            costs.append(prices + sum(cost * weight for cost, weight in zip(holding, settings.weights)))
    return min(costs, default=None)


@pytest.mark.parametrize("seed", range(8))
def test_the_years_of_purchases_agree_with_brute_force(seed, monkeypatch):
    random = Random(seed)
    demands, times = sorted(random.uniform(80, 330) for _ in range(4)), [random.uniform(0.7, 1) for _ in range(2)]
    plant = growing(demands, times, random.choice((300, 3000)), max_lead_time=random.uniform(2.3, 4), **VALUED)
    design = None
    with suppress(TooSlow):
        design = laid_out(plant, bought={"M0": 2, "M1": 1})
    least = cheapest_timing(plant, design or laid_out(growing(demands, times), bought={"M0": 2, "M1": 1}))
    assert (design and design.costs["purchases"] + design.costs["holding"]) == approx(least)
    monkeypatch.setattr(queue_purchases, "MOST_COMBINATIONS", 1)
    if design:
        assert (
            least - 1e-6
            <= laid_out(plant, bought={"M0": 2, "M1": 1}).total_cost - design.costs["operation"]
            < 1.1 * least
        )
