"""Each constraint and cost on a tiny plant that can be worked out in the head, and its infeasible twin."""

import pytest

from fcms_xl import FcmsError, solve
from fcms_xl.core.costing import cost_design
from fcms_xl.core.design import Plan, Stop
from fcms_xl.model.export import whole_model

from ..sheets import PAPER, mended, read_sheets, tiny

CAPACITY = "Machine,Operating cost,Capacity"
WAGES = ["Employee,Cell,Cost", "E,X,100", "E,Y,100", "F,X,300", "F,Y,200"]
POWERED = ["Machine,Operating cost,Energy use", "A,1,100", "B,2,10"]
FLOW = ["Part,Route,Step,Machine,Time", "P,a,1,A,1", "P,a,2,B,1", "P,a,3,A,1", "P,b,1,B,3", "Q,a,1,A,0"]
APART = ["Cell,Max machines", "X,1", "Y,1"]


def settings(*rows):
    return ["Setting,Value", *rows]


def rules(*rows):
    return ["Rule,Part,Route,Machine,Employee,Cell", *rows]


COSTS = {
    "Eq. 2, the cheapest route": ({}, {"operation": 30}),
    "Eq. 6, capacity": ({"Machines": [CAPACITY, "A,1,20", "B,2,"]}, {"operation": 40}),
    "a capacity of 0 is not a blank": ({"Machines": [CAPACITY, "A,1,0", "B,2,"]}, {"operation": 60}),
    "a load a hair over": ({"Machines": [CAPACITY, "A,1,29.9999999", "B,2,"]}, {"operation": 40}),
    "a pair's own cost": ({"Operating_costs": ["Part,Machine,Cost", "Q,B,0.5"]}, {"operation": 20}),
    "tools are paid once": (
        {
            "Tool_use": ["Part,Route,Machine,Tool,Quantity", "P,a,A,T,2", "Q,a,A,T,9"],
            "Tool_costs": ["Machine,Tool,Cost", "A,T,3"],
        },
        {"operation": 50, "tools": 6},
    ),
    "Eq. 7, staffing": (
        {"Cells": ["Cell,Min employees", "X,1", "Y,1"], "Employee_costs": WAGES},
        {"operation": 30, "employees": 200},
    ),
    "Eq. 9, cells for each employee": (
        {
            "Cells": ["Cell,Min employees", "X,1", "Y,1"],
            "Employee_costs": WAGES,
            "Employees": ["Employee,Max cells", "E,1", "F,1"],
        },
        {"operation": 30, "employees": 300},
    ),
    "Eq. 17, present value": (
        {
            "Settings": settings(
                "Present value,Yes", "Planning horizon,1", "Annual cost increase,0", "Real interest rate,50%"
            )
        },
        {"operation": 20},
    ),
    "buying a machine": (
        {"Machines": [f"{CAPACITY},Purchase cost,Max extra", "A,1,10,4,5", "B,2"]},
        {"operation": 30, "purchases": 8},
    ),
    "maintenance": (
        {"Machines": ["Machine,Operating cost,Maintenance cost", "A,1,2", "B,2,0.5"]},
        {"operation": 60, "maintenance": 15},
    ),
    "energy": ({"Machines": POWERED, "Settings": settings("Energy price,0.1")}, {"operation": 60, "energy": 30}),
    "a carbon price": (
        {"Machines": POWERED, "Settings": settings("Emission factor,1", "Carbon price,100")},
        {"operation": 60, "carbon": 30},
    ),
    "a carbon cap": (
        {"Machines": POWERED, "Settings": settings("Emission factor,1", "Carbon cap,2.1")},
        {"operation": 40},
    ),
    "intercell moves": (
        {"Routes": FLOW, "Cells": APART, "Settings": settings("Intercell move cost,0.5")},
        {"operation": 40, "intercell_moves": 10},
    ),
    "moves change the route": (
        {"Routes": FLOW, "Cells": APART, "Settings": settings("Intercell move cost,2")},
        {"operation": 60},
    ),
    "dearer intracell moves part the machines": (
        {"Routes": FLOW, "Settings": settings("Intercell move cost,0.1", "Intracell move cost,9")},
        {"operation": 40, "intercell_moves": 2},
    ),
    "a required route": ({"Rules": rules("Require,P,b")}, {"operation": 40}),
    "a forbidden route": ({"Rules": rules("Forbid,Q,a")}, {"operation": 50}),
    "a required employee": (
        {"Rules": rules("Require,,,,F,X"), "Employee_costs": WAGES},
        {"operation": 30, "employees": 300},
    ),
}


@pytest.mark.parametrize(("sheets", "costs"), COSTS.values(), ids=COSTS)
def test_cost(sheets, costs):
    design = solve(read_sheets(tiny(**sheets)))
    assert design.status == "optimal"
    assert {element: cost for element, cost in design.costs.items() if cost} == pytest.approx(costs)


@pytest.mark.parametrize(
    ("sheets", "cells"),
    [
        ({"Cells": ["Cell,Min machines", "X,0", "Y,2"]}, "YY"),
        ({"Cells": ["Cell,Max machines", "X,0", "Y,"]}, "YY"),
        ({"Rules": rules("Require,,,A,,Y"), "Routes": FLOW}, "YY"),
        ({"Rules": rules("Forbid,,,A,,X"), "Cells": APART}, "YX"),
    ],
)
def test_placement(sheets, cells):
    assert "".join(solve(read_sheets(tiny(**sheets))).machines.values()) == cells


TWINS = {
    "one capacity": (
        {"Machines": [CAPACITY, "A,1,25", "B,2,0"], "Rules": rules()},
        "Machines!C2",
        "A needs at least 30 time units a year but has 25. Raise its Capacity to 30.",
    ),
    "capacities that fail only together": (
        {"Machines": [CAPACITY, "A,1,19", "B,2,15"]},
        "Machines!C2",
        "has 19. Raise its Capacity to 20. It conflicts with the Capacity of B (15 in Machines!C3)",
    ),
    "too few extra machines": (
        {"Machines": [f"{CAPACITY},Purchase cost,Max extra", "A,1,12,4,1", "B,2,0"]},
        "Machines!C2",
        "A needs at least 15 time units a year but has 12, on each of 2 copies.",
    ),
    "Eq. 3": ({"Cells": ["Cell,Min machines", "X,2", "Y,1"]}, "Cells!B2", "Lower the Min machines of X from 2 to 1."),
    "Eq. 4": ({"Cells": ["Cell,Max machines", "X,1"]}, "Cells!B2", "Raise the Max machines of X from 1 to 2."),
    "Eq. 7": (
        {"Cells": ["Cell,Min employees", "X,3", "Y,0"], "Employee_costs": WAGES},
        "Cells!B2",
        "Too few employees can work in X. Lower the Min employees of X from 3 to 2, or give more employees a cost "
        "for X on the Employee costs sheet.",
    ),
    "Eq. 8": (
        {
            "Cells": ["Cell,Max employees", "X,1", "Y,"],
            "Employee_costs": WAGES,
            "Rules": rules("Require,,,,E,X", "Require,,,,F,X"),
        },
        "Cells!B2",
        "the rule “Require E in X” (Rules!A2) and the rule “Require F in X” (Rules!A3)",
    ),
    "Eq. 9": (
        {
            "Cells": ["Cell,Min employees", "X,1", "Y,1"],
            "Employee_costs": WAGES[:3],
            "Employees": ["Employee,Max cells", "E,1"],
        },
        "Cells!B2",
        "It conflicts with the Min employees of Y (1 in Cells!B3) and the Max cells of E (1 in Employees!B2)",
    ),
    "the carbon cap": (
        {"Machines": POWERED, "Settings": settings("Emission factor,1", "Carbon cap,0.2")},
        "Settings!B3",
        "The plant needs at least 0.3 tonnes a year, but the Carbon cap is 0.2.",
    ),
    "rules on routes": (
        {"Rules": rules("Forbid,P,a", "Forbid,P,b")},
        "Rules!A2",
        "the rule “Forbid route b for P” (Rules!A3)",
    ),
    "rules on machines": ({"Rules": rules("Require,,,A,,X", "Require,,,A,,Y")}, "Rules!A2", "Delete it."),
    "a rule against the employee costs": (
        {"Rules": rules("Require,,,,E,Y"), "Employee_costs": WAGES[:2]},
        "Rules!A2",
        "No design can keep the rule “Require E in Y”.",
    ),
}


@pytest.mark.parametrize(("sheets", "place", "words"), TWINS.values(), ids=TWINS)
def test_infeasible_twin(sheets, place, words):
    check_twin(sheets, place, words)


def check_twin(sheets, place, words):
    plant = read_sheets(tiny(**sheets))
    design = solve(plant)
    assert (design.status, str(design.problems[0].place)) == ("infeasible", place)
    assert words in design.problems[0].message
    assert solve(mended(plant, design)).status == "optimal"


def test_separate_conflicts_are_all_named_and_all_needed():
    plant = read_sheets(
        tiny(Machines=[CAPACITY, "A,1,25", "B,2,0"], Cells=["Cell,Max machines,Min employees", "X,1,1"])
    )
    design = solve(plant)
    assert {str(problem.place) for problem in design.problems} == {"Cells!B2", "Cells!C2", "Machines!C2"}
    for problem in design.problems:
        assert solve(mended(plant, design, problem.fix.__ne__)).status == "infeasible"


def test_every_equation_is_found_by_its_number():
    assert {row.name.partition("_")[0] for row in whole_model(PAPER).constraints()} == {f"Eq{n}" for n in range(2, 10)}


@pytest.mark.parametrize(
    ("sheets", "breach"),
    [
        ({"Machines": [CAPACITY, "A,1,29", "B,2,"]}, "capacity of A"),
        ({"Cells": APART}, "Max machines of X"),
        ({"Cells": ["Cell,Min employees", "X,2", "Y,0"]}, "staffing of X"),
        ({"Employees": ["Employee,Max cells", "E,0", "F,1"]}, "Max cells of E"),
        ({"Employee_costs": WAGES[::2]}, "each employee can work"),
        ({"Machines": POWERED, "Settings": settings("Emission factor,1", "Carbon cap,2")}, "carbon cap"),
        ({"Rules": rules("Forbid,P,a")}, "Forbid route a"),
    ],
)
def test_a_design_that_breaks_a_limit_is_never_shown(sheets, breach):
    plant = read_sheets(tiny(**{"Employee_costs": WAGES} | sheets))
    with pytest.raises(FcmsError, match=breach):
        plans = [Plan(part, "a", 1, (Stop("A", "X"),)) for part in "PQ"]
        cost_design(plant, plans, {Stop("A", "X"): 1, Stop("B", "X"): 1}, {"X": ["E"], "Y": []})
