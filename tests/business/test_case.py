"""Today, the saving, and the figures taken from the cash flows."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fcms_xl import compare, solve
from fcms_xl import study as steps
from fcms_xl.business.case import business_case, irr, payback
from fcms_xl.business.tables import tasks
from fcms_xl.business.words import doubt, figures, headline
from fcms_xl.examples import paper
from fcms_xl.solvers.clock import Clock
from fcms_xl.whatif.scenarios import differences

from .shops import FACTOR, MACHINES, crossed

TWO_ROUTES = ["Part,Route,Step,Machine,Time", "P,a,1,A,1", "P,a,2,B,1", "P,b,1,A,5", "Q,a,1,C,1", "Q,a,2,D,1"]
IMMOVABLE = [MACHINES, "A,1,X,9000", "B,1,Y,9000", "C,1,X,9000", "D,1,Y,9000"]


def amounts(design):
    return [flow.amount for flow in design.business_case.cash_flows]


def remarks(plant, design):
    return {figure.label: figure.remark for figure in figures(plant, design)}


def test_the_figures_of_a_case_worked_by_hand():
    design = solve(plant := crossed())
    case = design.business_case
    assert (design.today.status, design.today.total_cost) == ("optimal", pytest.approx(480 * FACTOR))
    assert amounts(design) == pytest.approx([-120, 160, 160, 160])
    assert (case.investment, case.saving, case.payback_years) == pytest.approx((120, 160 * FACTOR - 120, 0.75))
    assert sum(160 / (1 + case.irr) ** year for year in (1, 2, 3)) == pytest.approx(120)
    assert headline(plant, design).startswith("Move 2 machines, for 120. That saves 278 over 3 years")
    assert (doubt(design), design.problems) == ("", ())


def test_a_plant_without_a_today_has_none_of_it():
    design = solve(paper())
    assert (design.today, design.business_case, design.stages, headline(paper(), design)) == (None, None, (), "")


def test_purchases_fall_in_their_years_and_the_discounted_flows_add_up_to_the_saving():
    plant = crossed(
        Parts=["Part,Demand,Current route", "P,100,b", "Q,60,"],
        Machines=[MACHINES, "A,1,X,50,500,1,33", "B,1,Y,90,110,1,44", "C,1,X,80", "D,1,Y,70"],
        Routes=TWO_ROUTES,
        Demand_by_year=["Part,Year,Demand", "P,2031,100", "P,2032,105", "P,2033,120"],
    )
    design = solve(plant)
    case = design.business_case
    # Today needs a second A in year 2, and the design a second B in year 3.
    assert amounts(design) == pytest.approx([-120, 360 + 33, 375 - 44, 420])
    assert sum(flow.discounted for flow in case.cash_flows) == pytest.approx(case.saving)
    assert case.investment == pytest.approx(120 + 44 / 1.1**2 - 33 / 1.1)
    assert tasks(plant, design)[-1] == ("Buy", "B", 1, None, "Y", "Start of year 2033", 44)


def test_staffing_costs_today_what_it_costs_the_design():
    cells = ["Cell,Max machines,Min employees", "X,3,1", "Y,3,0"]
    design = solve(crossed(Cells=cells, Employees=["Employee", "E"], Employee_costs=["Employee,Cell,Cost", "E,X,77"]))
    assert design.today.total_cost == design.today.bound == pytest.approx(480 * FACTOR + 77)
    assert amounts(design)[0] == -120


def test_staying_put():
    design = solve(plant := crossed(Machines=IMMOVABLE))
    assert (design.business_case[:4], design.stages) == ((0, 0, None, None), ())
    assert headline(plant, design).startswith("Leave every machine where it stands. No allowed move pays")
    assert "nothing to pay back" in remarks(plant, design)["Payback"]


def test_a_current_route_binds_today_even_against_a_rule():
    parts, rules = ["Part,Demand,Current route", "P,100,b", "Q,60,"], ["Rule,Part,Route", "Forbid,P,b"]
    design = solve(plant := crossed(Parts=parts, Routes=TWO_ROUTES, Rules=rules, Machines=IMMOVABLE))
    assert (design.today.routes["P"], design.routes["P"]) == ("b", "a")
    assert design.business_case[:4] == (0, pytest.approx(200 * FACTOR), 0, None)
    assert "where it stands, and give 1 part another route. That saves" in headline(plant, design)


def test_a_forced_move_can_cost_more_than_today():
    design = solve(plant := crossed(Machines=[*IMMOVABLE[:4], "D,1,Old,9000"]))
    assert design.business_case.saving == pytest.approx(60 * FACTOR - 9000)
    assert "Today breaks one of your limits" in headline(plant, design)
    assert "Not paid back within the Planning horizon of 3 years" in remarks(plant, design)["Payback"]


@pytest.mark.parametrize("time_for_the_trial", [True, False])
def test_where_today_cannot_meet_the_demand_no_saving_is_claimed(time_for_the_trial, monkeypatch):
    if not time_for_the_trial:
        monkeypatch.setattr("fcms_xl.business.today._lacking", lambda *_: {})
    plant = crossed(
        Parts=["Part,Demand,Current route", "P,100,b", "Q,60,"],
        Machines=[MACHINES, "A,1,X,50,520", "B,1,Y,90", "C,1,X,80,60", "D,1,Y,70"],
        Routes=TWO_ROUTES,
        Demand_by_year=["Part,Year,Demand", "P,2,105"],
    )
    design = solve(plant)
    assert (design.status, design.today.status) == ("optimal", "infeasible")
    assert design.business_case[:5] == (120, None, None, None, ())
    [warning] = design.today.problems
    assert warning in design.problems
    assert (warning.severity, str(warning.place)) == ("warning", "Machines!E2")
    assert "in year 2: A runs out of capacity" in warning.message
    assert headline(plant, design).startswith("Today's layout cannot meet the demand, so no saving is claimed.")


def test_an_unproven_today_says_how_far_the_saving_could_shrink():
    design = solve(plant := crossed())
    today = replace(design.today, status="feasible", bound=design.today.total_cost - 100)
    design = replace(design, today=today, business_case=business_case(plant, today, design))
    assert "between 177 and 278, because today's layout may be cheaper to run" in doubt(design)
    assert "That may save up to 278 over 3 years" in headline(plant, design)
    assert figures(plant, design)[2].text == "9 months at best"


def test_a_stop_after_today_still_gives_a_design_that_is_no_dearer(monkeypatch):
    clock, solve_today = Clock(), steps.solve_today
    monkeypatch.setattr(steps, "solve_today", lambda *arguments: (solve_today(*arguments), clock.stop())[0])
    design = steps.study(crossed(), clock)
    assert design.stopped == "interrupted"
    assert design.business_case.saving >= 0


def test_each_scenario_has_its_own_saving_and_moves():
    designs = compare(crossed(Scenarios=["Scenario,Change,Item,Value", "Half,Demand factor,Q,0.25"]))
    assert designs["Half"].business_case.saving == pytest.approx(100 * FACTOR - 50)
    assert [row[1:] for row in differences(designs)] == [
        ("Machine", "D", "X", "Y"),
        ("Relocation", "D", "Y → X", "none"),
    ]
    assert (len(designs["Base"].stages), designs["Half"].stages) == (2, ())


@pytest.mark.parametrize(
    ("flows", "years", "rate"),
    [
        ([-100, 110], 100 / 110, 0.1),
        ([-100, 50, 50], 2, 0),
        ([-0.3, 0.1, 0.1, 0.1], 3, 0),
        ([-100, 50], None, -0.5),
        ([0, -100, 0, 121, 0], 2 + 100 / 121, 0.1),
        ([-100, 230, -132], None, None),  # both 10% and 20%
        ([-100, 200, -200, 200], 2.5, 0.543689),  # three changes of sign, but one rate
        ([100, -110], None, None),
        ([0, 5], 0, None),
        ([-5, -5], None, None),
        ([0, 0], None, None),
    ],
)
def test_payback_and_irr(flows, years, rate):
    assert (payback(flows), irr(flows)) == pytest.approx((years, rate), abs=1e-6)


@given(
    st.sampled_from([0.01, 1, 999.99, 1e6]),
    st.lists(st.sampled_from([0.1, 1 / 3, 2500, 1e9]), min_size=1, max_size=100),
)
def test_an_outlay_and_then_gains_always_have_an_irr(outlay, gains):
    def worth(growth):
        return sum(gain * (1 / growth) ** year for year, gain in enumerate(gains, 1))

    growth = 1 + irr([-outlay, *gains])
    assert worth(growth * 1.000001) < outlay < worth(growth * 0.999999)
