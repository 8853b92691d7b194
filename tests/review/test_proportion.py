"""Warnings for an input that is out of proportion and drives the answer."""

import pytest

from fcms_xl import solve
from fcms_xl.examples import paper

from ..business.shops import MACHINES, crossed

STEPS = "Part,Route,Step,Machine,Time"


def warnings(plant):
    return {str(problem.place): problem.message for problem in solve(plant).problems}


@pytest.mark.parametrize(
    ("settings", "sheets", "place", "words"),
    [
        ([], {"Parts": ["Part,Demand,Lot size,Units per move", "P,100,,", "Q,60,20,"]}, "Parts!D3", "adds 142 to the"),
        ([], {"Machines": [MACHINES, "A,1,X,50", "B,60,Y,90", "C,1,X,80", "D,1,Y,70"]}, "Machines!B3", "where 1 is"),
        ([], {"Machines": [MACHINES, "A,1,X,0.5", "B,1,Y,90", "C,1,X,80", "D,1,Y,70"]}, "Machines!D2", "moves A for"),
        ([], {"Routes": [STEPS, "P,a,1,A,1", "P,a,2,B,1", "Q,a,1,C,60", "Q,a,2,D,1"]}, "Routes!E4", "Time of Q on C"),
        (["Energy price,30"], {"Machines": ["Machine,Operating cost,Energy use", *(f"{m},1,2" for m in "ABCD")]},
         "Settings!B8", "60 times that of the operations"),
    ],
)  # fmt: skip
def test_the_warning_stands_at_the_input(settings, sheets, place, words):
    assert words in warnings(crossed(*settings, **sheets))[place]


@pytest.mark.parametrize(
    "plant",
    [
        paper(),
        crossed(Parts=["Part,Demand,Lot size,Units per move", "P,100,20,1", "Q,60,20,1"]),
        crossed(Machines=[MACHINES, "A,1,X,50", "B,1,Y,90000", "C,1,X,80", "D,1,Y,70", "E,999,X,60"]),
    ],
)
def test_a_figure_that_is_meant_or_drives_nothing_passes(plant):
    assert not any("Check the" in message or "Units per move" in message for message in warnings(plant).values())
