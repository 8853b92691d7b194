"""The moves get no credit for other routes, and their break-even values are looked for on both sides."""

import json
from dataclasses import replace

import pytest

from fcms_xl import solve, to_frames
from fcms_xl.business.conditions import first_condition, must_be_true
from fcms_xl.core.run import Run
from fcms_xl.evaluating.evaluate import evaluate_one
from fcms_xl.report.json_report import json_text
from fcms_xl.solvers.clock import Clock
from fcms_xl.study import whole_study
from fcms_xl.whatif.exchange import with_layouts_exchanged

from ..sheets import with_settings
from .shops import FACTOR, MACHINES, crossed
from .test_case import TWO_ROUTES

ON_A_DEAR_ROUTE = {"Parts": ["Part,Demand,Current route", "P,100,b", "Q,60,"], "Routes": TWO_ROUTES}
"""Today P costs 500 a year. Its other route costs 300 without any move."""


def demand_rows(design):
    return {row.side: row for row in design.business_case.break_even if row.input == "Demand"}


def test_the_saving_is_split_into_other_routes_and_the_moves():
    design = solve(plant := crossed(**ON_A_DEAR_ROUTE))
    case = json.loads(json_text(Run(plant, design)))["business_case"]
    assert case["saving_without_moves"] == pytest.approx(200 * FACTOR)
    assert (case["of_moves"]["saving"], case["of_moves"]["payback_years"]) == pytest.approx((160 * FACTOR - 120, 0.75))
    assert [row["value"] for row in case["break_even"] if "Reloc" in row["input"]] == [pytest.approx(160 * FACTOR)]
    assert list(to_frames(plant, design)["The moves alone"]["Value"][:2]) == pytest.approx(
        [200 * FACTOR, 160 * FACTOR - 120]
    )


def test_a_layout_of_the_users_is_split_in_the_same_way():
    plant = crossed(**ON_A_DEAR_ROUTE, Layouts=["Layout,Machine,Cell", "Mine,A,Y"])
    case = evaluate_one(plant, "Mine", Clock()).business_case
    assert (case.saving_without_moves, case.of_moves.saving) == pytest.approx((200 * FACTOR, 100 * FACTOR - 50))


def test_more_demand_ends_the_saving_where_a_split_pair_needs_a_third_machine():
    """Together the two copies of A hold 240. Apart, the one that makes P is full at 120, which is a fifth more."""
    machines = [f"{MACHINES},Count", "A,1,X,50,120,1,5000,2", "B,1,Y,9000", "D,1,X,9000"]
    routes = ["Part,Route,Step,Machine,Time", "P,a,1,A,1", "P,a,2,B,1", "Q,a,1,A,1", "Q,a,2,D,1"]
    design = solve(plant := crossed(Machines=machines, Routes=routes))
    rows = demand_rows(design)
    assert rows["below"].value == pytest.approx(160 * 50 / (100 * FACTOR))
    assert rows["above"].value == pytest.approx(192, rel=0.002)
    assert "the Demand must be less than 192 units a year" in first_condition(plant, design)


def test_a_full_plant_is_told_from_moves_that_stop_paying():
    design = solve(plant := crossed(Machines=[MACHINES, "A,1,X,50,130", "B,1,Y,90", "C,1,X,80", "D,1,Y,70"]))
    row = demand_rows(design)["above"]
    assert (row.value, row.outcome, row.limit) == (None, "out of capacity", pytest.approx(208, rel=0.002))
    assert "can no longer meet the demand" in must_be_true(plant, row)


def test_a_scenario_adopts_a_layout_that_its_own_search_missed():
    plant = crossed()
    missed = whole_study(with_settings(plant, max_relocations=1), Clock())
    missed = missed._replace(plant=plant, design=replace(missed.design, bound=0, status="feasible"))
    dearer_trips = whole_study(with_settings(plant, intercell_move_cost=2), Clock(), brief=True)
    base = with_layouts_exchanged({"Base": missed, "Dearer": dearer_trips}, Clock())["Base"]
    case = base.business_case
    assert (case.saving, case.of_moves.saving, base.stages[-1].saving) == pytest.approx([160 * FACTOR - 120] * 3)
    assert (case.investment, base.status, len(case.break_even)) == (120, "feasible", 3)


def test_a_scenario_adopts_no_layout_that_breaks_its_limits():
    limited = whole_study(with_settings(crossed(), max_relocations=1), Clock())
    limited = limited._replace(design=replace(limited.design, bound=0))
    designs = with_layouts_exchanged({"Base": whole_study(crossed(), Clock()), "One move": limited}, Clock())
    assert designs["One move"] is limited.design
