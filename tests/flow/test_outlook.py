"""Warnings, crew, and how lead time is shown."""

import json
from dataclasses import replace

from pytest import approx

from fcms_xl import to_frames
from fcms_xl.core.costing import cost_design
from fcms_xl.core.design import Plan, Stop
from fcms_xl.core.flow import Simulated
from fcms_xl.core.plant import Employee, EmployeeCost, Operation, Part, YearDemand
from fcms_xl.core.run import Run
from fcms_xl.flow import words
from fcms_xl.flow.outlook import with_flow
from fcms_xl.flow.warnings import warnings
from fcms_xl.report.json_report import as_json
from fcms_xl.solvers.clock import Clock
from fcms_xl.study import study
from tests.sheets import PAPER

from .shops import laid_out, line


def running(plant, design=None):
    return with_flow(plant, design or laid_out(plant), Clock().within(0))


def said(design):
    return " ".join(problem.message for problem in design.problems)


def test_a_station_over_95_percent_is_named_with_the_lead_time():
    assert "95%" not in said(running(line(demand=237.5)))
    text = said(running(line((1, 0.5), 240)))
    assert "M0 in A (96.0%)" in text and "M1" not in text and "26.0 working days" in text and "Max load" in text
    assert "M0 in A (96.0%)" in said(running(line((0.8,), 240, None, machine={"downtime": 0.2})))


def test_a_station_is_fullest_in_the_year_before_its_purchase():
    plant = line((1,), 240, None, machine={"max_extra": 1}, present_value=True, planning_horizon=2)
    plant = replace(plant, demand_by_year=(YearDemand("P", 2, 300),))
    assert "M0 in A (96.0%)" in said(running(plant))


def test_a_full_station_gives_null_figures_and_a_warning():
    plant = line(demand=250)
    design = running(plant)
    flow = json.loads(json.dumps(as_json(Run(plant, design)), allow_nan=False))["flow"]
    assert [flow[key] for key in ("lead_time", "wip", "parts", "simulated")] == [None] * 4
    assert "no steady lead time, as M0 in A" in said(design)
    assert to_frames(plant, design)["Queues"].iloc[0, 1] == "no end"


def test_a_disagreement_of_more_than_a_tenth_is_a_warning():
    plant = line()
    design = running(plant)

    def warned(*run):
        shown = replace(design, flow=replace(design.flow, simulated=Simulated(*run)))
        return " ".join(problem.message for problem in warnings(plant, shown))

    assert not warned(4.6, 0.1, 1000) and not warned(5.5, 0.1, 1000)
    assert "Trust the simulation" in warned(4.5, 0.1, 1000) and "Trust the simulation" in warned(5.6, 0.1, 1000)
    assert "too short" in warned(4.5, 0.6, 1000) and "too short" in warned(4.5, 0.1, 1000, False)


def test_a_split_pool_is_named_with_the_days_that_it_costs():
    plant = line(machine={"count": 2})
    plant = replace(
        plant,
        parts=(*plant.parts, Part("Q", 200, lot_size=1)),
        routes=(*plant.routes, Operation("Q", "1", 1, "M0", 1)),
    )
    pooled, stops = laid_out(plant), [Stop("M0", cell) for cell in "AB"]
    plans = [Plan(part, "1", 1, (stop,)) for part, stop in zip("PQ", stops)]
    split = cost_design(plant, plans, dict.fromkeys(stops, 1), pooled.employees)
    worse = running(plant, replace(split, today=pooled))
    assert "from 2.8 to 5.0 working days" in said(worse) and "M0 over A and B (2.2)" in said(worse)
    assert words.headline(plant, worse) == "The estimated lead time rises from 2.8 to 5.0 working days."
    assert "M0 over A and B" in said(running(plant, split))
    assert not said(running(plant, replace(pooled, today=split))) + said(running(plant, replace(split, today=split)))
    answer = as_json(Run(plant, worse))
    assert (answer["flow"]["parts"]["Q"], answer["today"]["flow"]["lead_time"]) == approx((5, 1 / 0.36))
    assert list(to_frames(plant, worse)["Lead time"]["Lead time"]) == approx([5, 1 / 0.36])


def staffed(teams, capacity):
    plant = line((1, 0.5), 100, 10, machine={"attendance": 0.5}, step={"setup": 2}, operator_capacity=capacity)
    posts = tuple(EmployeeCost(name, cell, 0) for name in "EF" for cell in "AB")
    plant = replace(plant, employees=(Employee("E"), Employee("F")), employee_costs=posts)
    return plant, running(plant, laid_out(plant, {"M1": "B"}, teams=teams))


def test_the_crew_is_setups_and_attended_run_time():
    plant, design = staffed({"A": ["E"], "B": ["F"]}, 100)
    assert design.crew == approx({"A": 0.7, "B": 0.45}) and not said(design)
    assert list(to_frames(plant, design)["Cell layout"]["Crew needed"]) == approx([0.7, 0.45])
    assert "A needs a crew of 1.4, but has 1 employee" in said(staffed({"A": ["E"], "B": ["F"]}, 50)[1])
    assert "A and B need a crew of 1.1 together, but share 1" in said(staffed({"A": ["E"], "B": ["E"]}, 100)[1])


def test_a_solve_has_a_lead_time_and_the_papers_example_has_none():
    design = study(line(demand=125), Clock())
    assert design.flow.lead_time == approx(2) and design.flow.simulated.lead_time == approx(2, rel=0.05)
    paper = study(PAPER, Clock())
    assert paper.flow is None and not paper.problems and "Lead time" not in to_frames(PAPER, paper)
