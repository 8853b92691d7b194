"""Lot sizes, and the curve of cost against lead time."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from itertools import product

import pytest
from pytest import approx

import fcms_xl
from fcms_xl.core.costing import Breach
from fcms_xl.core.flow import TradeoffPoint
from fcms_xl.core.plant import Cell, Operation, Part
from fcms_xl.core.queue_estimate import flow_of
from fcms_xl.core.run import Run
from fcms_xl.flow.lots import lot_sizes
from fcms_xl.flow.points import unbeaten
from fcms_xl.report.html import report_html
from fcms_xl.report.json_report import as_json
from fcms_xl.solvers.clock import Clock
from tests.sheets import PAPER, cells_of

from .shops import laid_out, line


def two_parts(lots=(40, 8), least=1, **settings):
    plant = line((1, 1), machine={"energy_use": 10}, **settings)
    parts = (Part("P", 1000, None, lots[0], least, None, 30), Part("Q", 300, None, lots[1], least, None, 5))
    routes = [("P", 1, "M0", 0.08, 0.6), ("P", 2, "M1", 0.1, 0.3), ("Q", 1, "M1", 0.1, 1.0)]
    return replace(
        plant, parts=parts, routes=tuple(Operation(part, "1", *step, setup=setup) for part, *step, setup in routes)
    )


def advised(plant):
    design = laid_out(plant)
    design = replace(design, flow=flow_of(plant, design))
    return design, lot_sizes(plant, design, Clock())


@pytest.mark.parametrize(
    "settings",
    [
        {"holding_rate": 0.25},
        {"holding_rate": 2, "max_load": 0.71},
        {"holding_rate": 0.25, "least": 25},
        {"holding_rate": 2, "emission_factor": 100, "carbon_cap": 272},
        {"max_lead_time": 24},
        {},
    ],
)
def test_lot_sizes_are_as_good_as_the_best_on_a_grid(settings):
    design, lots = advised(two_parts(**settings))
    longest, totals = float("inf") if settings else design.flow.lead_time, []
    for sizes in product(range(max(settings.get("least", 0), 10), 50, 5), range(settings.get("least", 10), 70, 6)):
        with suppress(Breach):
            other = laid_out(plant := two_parts(sizes, **settings))
            totals += [other.total_cost] * (flow_of(plant, other).lead_time <= longest)
    again = laid_out(two_parts(tuple(lots.sizes.values()), **settings))
    assert lots.total_cost == approx(again.total_cost) and lots.lead_time <= longest
    assert lots.total_cost <= min(totals) * 1.004 < design.total_cost
    assert all(size == round(size) >= settings.get("least", 1) for size in lots.sizes.values())


def test_lots_that_cannot_be_bettered_stay():
    plant = line(part={"unit_value": 10}, holding_rate=0.1)
    design, lots = advised(plant)
    assert lots == ({"P": 1}, design.total_cost, approx(5))


def test_lots_give_a_full_station_a_lead_time_but_not_an_endless_one():
    design, lots = advised(line((0.5,), 250, 10, step={"setup": 5}))
    assert design.flow.lead_time is None and lots.total_cost < design.total_cost and 150 < lots.lead_time <= 200


def test_no_point_is_beaten_on_both_counts():
    points = [
        TradeoffPoint(cost, days, 0.5, 1, 0, 0) for cost, days in ((3, 5), (1, 9), (2, 9), (4, 5), (3, 4), (1, 9))
    ]
    assert [point[:2] for point in unbeaten([None, *points])] == [(1, 9), (3, 4)]


def test_the_curve_buys_one_copy_after_another(tmp_path):
    machine = {"max_extra": 2, "purchase_cost": 5, "current_cell": ("A",)}
    plant = replace(line(demand=225, machine=machine, time_limit=30), cells=(Cell("A"),))
    with ThreadPoolExecutor(1) as executor:
        design = fcms_xl.lead_time(plant, executor=executor)
    answer = as_json(Run(plant, design))
    curve = [point[key] for point in answer["tradeoff"] for key in ("total_cost", "lead_time", "highest_load")]
    assert curve == approx([225, 10, 0.9, 230, 1.253918, 0.45, 235, 1.033347, 0.3], rel=1e-5)
    assert answer["lot_sizes"] == {"P": 1}
    fcms_xl.write(tmp_path / "curve.xlsx", plant, design)
    drawn = [row[9:12] for row in cells_of(tmp_path / "curve.xlsx")["Cost and lead time"][8:12]]
    assert [approx(1.033347), 235, None] in drawn and [approx(10), None, 225] in drawn
    assert "What a shorter lead time costs" in report_html(Run(plant, design), None)


def test_data_without_a_lead_time_are_told_what_they_lack():
    design = fcms_xl.lead_time(PAPER)
    assert design.status == "invalid" and "Step on Routes and a Lot size on Parts" in design.problems[0].message
