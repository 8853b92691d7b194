"""Each rule of the shop on a tiny plant that can be worked out in the head, and its infeasible twin."""

import pytest

from fcms_xl import solve

from ..sheets import mended, read_sheets, tiny
from .test_rules import APART, CAPACITY, check_twin, rules, settings

ALTERNATIVES = "Alternative machines,Yes"
YEARS = ("Present value,Yes", "Planning horizon,2", "Annual cost increase,0", "Real interest rate,25%")
ON_A = ["Part,Machine,Time", "P,A,1", "Q,A,2"]
EITHER = ["Part,Step,Machine,Time", "P,1,A,1", "P,1,B,1", "Q,1,A,2", "Q,1,B,2"]
A_THEN_B = ["Part,Step,Machine,Time", "P,1,A,1", "P,2,B,1", "Q,1,A,1"]
MOVE = "Intercell move cost,1"


def today(cost):
    return ["Machine,Operating cost,Current cell,Relocation cost", f"A,1,X,{cost}", f"B,2,Y,{cost}"]


COSTS = {
    "a step takes its cheapest machine with room": (
        {"Machines": [CAPACITY, "A,1,20", "B,2,"], "Routes": EITHER, "Settings": settings(ALTERNATIVES)},
        {"operation": 40},
    ),
    "an alternative's tools are paid only if it is used": (
        {
            "Routes": EITHER,
            "Settings": settings(ALTERNATIVES),
            "Tool_use": ["Part,Machine,Tool,Quantity", "P,A,T,4", "Q,A,T,4"],
            "Tool_costs": ["Machine,Tool,Cost", "A,T,3"],
        },
        {"operation": 40, "tools": 12},
    ),
    "copies in one cell pool their capacity": (
        {"Machines": [f"{CAPACITY},Count", "A,1,15,2", "B,2"]},
        {"operation": 30},
    ),
    "copies in two cells do not": (
        {"Machines": [f"{CAPACITY},Count", "A,1,15,2", "B,2"], "Rules": rules("Require,,,A,,X", "Require,,,A,,Y")},
        {"operation": 50},
    ),
    "a setup is spread over its lot": (
        {
            "Parts": ["Part,Demand,Lot size", "P,10,5", "Q,10,"],
            "Routes": ["Part,Machine,Time,Setup", "P,A,1,20", "Q,A,2,"],
        },
        {"operation": 70},
    ),
    "a trip carries several units": (
        {
            "Parts": ["Part,Demand,Units per move", "P,10,5", "Q,10,"],
            "Routes": A_THEN_B,
            "Cells": APART,
            "Settings": settings(MOVE),
        },
        {"operation": 40, "intercell_moves": 2},
    ),
    "a shared machine takes no room and causes no move": (
        {
            "Machines": ["Machine,Operating cost,Shared", "A,1,", "B,2,Yes"],
            "Routes": A_THEN_B,
            "Cells": ["Cell,Max machines", "X,1"],
            "Settings": settings(MOVE, "Intracell move cost,1"),
        },
        {"operation": 40},
    ),
    "split demand fills the cheap machine": (
        {"Machines": [CAPACITY, "A,1,25", "B,2,"], "Settings": settings("Split demand,Yes")},
        {"operation": 35},
    ),
    "a copy bought anywhere ends a move": (
        {
            "Machines": ["Machine,Operating cost,Purchase cost,Max extra", "A,1,4,1", "B,2"],
            "Routes": A_THEN_B,
            "Rules": rules("Require,,,A,,X", "Forbid,,,B,,X"),
            "Settings": settings(MOVE, "Place extra machines,Anywhere"),
        },
        {"operation": 40, "purchases": 4},
    ),
    "a relocation that pays": (
        {"Machines": today(9), "Routes": A_THEN_B, "Settings": settings(MOVE)},
        {"operation": 40, "relocations": 9},
    ),
    "a relocation that does not": (
        {"Machines": today(11), "Routes": A_THEN_B, "Settings": settings(MOVE)},
        {"operation": 40, "intercell_moves": 10},
    ),
    "no relocation allowed": (
        {"Machines": today(1), "Routes": A_THEN_B, "Settings": settings(MOVE, "Max relocations,0")},
        {"operation": 40, "intercell_moves": 10},
    ),
    "a copy is bought in the first year that needs it": (
        {
            "Machines": [f"{CAPACITY},Purchase cost,Max extra", "A,1,30,100,1"],
            "Routes": ON_A,
            "Demand_by_year": ["Part,Year,Demand", "P,2,30"],
            "Settings": settings(*YEARS),
        },
        {"operation": 30 / 1.25 + 50 / 1.25**2, "purchases": 80},
    ),
}


@pytest.mark.parametrize(("sheets", "costs"), COSTS.values(), ids=COSTS)
def test_cost(sheets, costs):
    design = solve(read_sheets(tiny(**sheets)))
    assert design.status == "optimal"
    assert {element: cost for element, cost in design.costs.items() if cost} == pytest.approx(costs)


TWINS = {
    "each copy takes room": (
        {"Machines": ["Machine,Operating cost,Count", "A,1,2", "B,2,1"], "Cells": ["Cell,Max machines", "X,2"]},
        "Cells!B2",
        "Raise the Max machines of X from 2 to 3.",
    ),
    "pooled capacity": (
        {"Machines": [f"{CAPACITY},Count", "A,1,14,2"], "Routes": ON_A},
        "Machines!C2",
        "A needs at least 15 time units a year but has 14, on each of 2 copies.",
    ),
    "a shared machine's capacity": (
        {"Machines": [f"{CAPACITY},Shared", "A,1,,", "B,2,9,Yes"], "Routes": A_THEN_B},
        "Machines!C3",
        "B needs at least 10 time units a year but has 9.",
    ),
    "setups take capacity": (
        {
            "Parts": ["Part,Demand,Lot size", "P,10,5", "Q,10,"],
            "Machines": [CAPACITY, "A,1,69"],
            "Routes": ["Part,Machine,Time,Setup", "P,A,1,20", "Q,A,2,"],
        },
        "Machines!C2",
        "A needs at least 70 time units a year but has 69.",
    ),
    "a later year": (
        {
            "Machines": [CAPACITY, "A,1,30"],
            "Routes": ON_A,
            "Demand_by_year": ["Part,Year,Demand", "P,2,30"],
            "Settings": settings(*YEARS),
        },
        "Machines!C2",
        "A needs at least 50 time units a year but has 30.",
    ),
    "an old department must be left": (
        {
            "Machines": ["Machine,Operating cost,Current cell", "A,1,Old", "B,2,Old"],
            "Settings": settings("Max relocations,1"),
        },
        "Settings!B2",
        "Raise the Max relocations from 1 to 2.",
    ),
}


@pytest.mark.parametrize(("sheets", "place", "words"), TWINS.values(), ids=TWINS)
def test_infeasible_twin(sheets, place, words):
    check_twin(sheets, place, words)


def test_without_any_cost_the_least_traffic_is_the_aim():
    routes = ["Part,Step,Machine", "P,1,A", "P,2,C", "Q,1,B", "Q,2,D"]
    sheets = tiny(Machines=["Machine", *"ABCD"], Routes=routes, Cells=["Cell,Max machines", "X,2", "Y,2"])
    design = solve(read_sheets(sheets))
    assert (design.total_cost, design.intercell_traffic, design.traffic_status) == (0, 0, "optimal")


def test_equally_cheap_alternatives_share_the_load():
    parts = [f"P{n}" for n in range(6)]
    sheets = tiny(
        Parts=["Part,Demand", *(f"{part},10" for part in parts)],
        Machines=[CAPACITY, "A,1,100", "B,1,100", "C,1,100"],
        Routes=["Part,Step,Machine,Time", *(f"{part},1,{machine},1" for part in parts for machine in "ABC")],
        Settings=settings(ALTERNATIVES),
    )
    assert solve(read_sheets(sheets)).loads == {"A": 20, "B": 20, "C": 20}


def test_many_changes_of_one_kind_make_one_message():
    sheets = tiny(
        Parts=["Part,Demand", "P,10"],
        Machines=[CAPACITY, *(f"M{n},1,9" for n in range(30))],
        Routes=["Part,Machine,Time", *(f"P,M{n},1" for n in range(30))],
    )
    design = solve(plant := read_sheets(sheets))
    [problem] = design.problems
    assert "to 10 for M0, M1, M2, M3 and 26 more (Machines!C2:C31)" in problem.message
    assert "instead" not in problem.message
    assert solve(mended(plant, design)).status == "optimal"
