"""The worst copy, and what is said of a loss that there was no time to solve."""

from dataclasses import replace

import pytest

from fcms_xl import solve, to_frames
from fcms_xl.solvers.clock import Clock
from fcms_xl.whatif import sensitivity
from fcms_xl.whatif.estimates import Estimates
from fcms_xl.whatif.questions import Question

from ..sheets import read_sheets, tiny, with_settings


def lathes(today):
    """P goes from the saw in X to a lathe, and nothing else can move. Without the lathe in X, its trips cost 50."""
    return read_sheets(
        {
            "Settings": [["Setting", "Value"], ["Intercell move cost", 5], ["Max relocations", 0]],
            "Parts": [["Part", "Demand"], ["P", 10]],
            "Machines": [["Machine", "Count", "Current cell"], ["Saw", 1, "X"], ["Lathe", 2, today]],
            "Routes": [["Part", "Step", "Machine"], ["P", 1, "Saw"], ["P", 2, "Lathe"]],
            "Cells": [["Cell"], ["X"], ["Y"]],
        }
    )


@pytest.mark.parametrize("today", ["X, Y", "Y, X"])
def test_the_worst_copy_is_priced_and_named(today):
    design = solve(plant := lathes(today), sensitivity=True)
    row = design.resilience[1]
    assert (row.copy, row.without.change, row.without.exact) == ("X", 50, True)
    assert to_frames(plant, design)["Resilience"]["Copy lost"][1] == "one now in X"
    assert Estimates(plant, design, Clock()).answers[Question("machine", "Lathe", "X")][:3] == ("estimate", 50, 50)


def test_without_time_a_loss_gets_a_figure_only_where_a_way_round_is_known(monkeypatch):
    monkeypatch.setattr(sensitivity, "run_all", lambda jobs, *_: [None] * len(jobs))
    machines = ["Machine,Operating cost,Capacity,Count", "A,1,,", "B,2,,", "C,1,15,2", "D,1,,", "E,2,5,", "F,2,5,"]
    routes = ["Part,Route,Machine,Time", "P,a,A,1", "P,b,B,1", "Q,a,C,2", "R,a,D,1", "R,b,E,1", "R,c,F,1"]
    sheets = tiny(Parts=["Part,Demand", "P,10", "Q,10", "R,10"], Machines=machines, Routes=routes, Cells=["Cell", "X"])
    frame = to_frames(plant := read_sheets(sheets), solve(plant, sensitivity=True))["Resilience"]
    assert frame[["Machine", "Result"]].to_numpy().tolist()[:3] == [
        ["C", "infeasible"], ["D", "not known"], ["A", "estimate (not solved)"],
    ]  # fmt: skip
    assert frame["Rise in cost without it"][:3].fillna(-1).tolist() == [-1, -1, 10]


def test_a_row_is_not_exact_while_the_base_has_a_gap():
    design = solve(plant := read_sheets(tiny()))
    answer = sensitivity._answer(plant, replace(design, bound=28), Question("machine", "A"), {}, Clock())
    assert (answer.change, answer.doubt, answer.exact) == (30, 2, False)


def test_each_row_carries_its_lead_time():
    """Alone on a machine of 100 a year, a lot of 1 takes 2.5 days on A, and 5 on B."""
    routes = ["Part,Route,Step,Machine,Time", "P,a,1,A,1", "P,b,1,B,2"]
    machines = ["Machine,Operating cost,Capacity", "A,1,100", "B,1,100"]
    plant = read_sheets(tiny(Parts=["Part,Demand,Lot size", "P,10,1"], Machines=machines, Routes=routes))
    design = solve(with_settings(plant, order_variability=0, time_variability=0), sensitivity=True)
    assert [row.without.lead_time for row in design.resilience] == pytest.approx([5, 2.5])
