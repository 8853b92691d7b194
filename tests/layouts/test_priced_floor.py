"""Solve weighs what the floor costs, works around machines that stay, and says how to get there."""

import pytest

import fcms_xl
from fcms_xl.core.distance import distances
from fcms_xl.core.plant import Bay
from fcms_xl.layouts.choosing import with_cheapest_floor
from fcms_xl.search.solve import solve_plant
from fcms_xl.solvers.clock import Clock

from ..sheets import errors_of, read_sheets
from .plants import LAYOUTS, ROW, SWAPPED, TODAY_TOTAL, machines, row_shop, said, sheets, spots

AS_TODAY = {"A": ("West", 1), "B": ("West", 3), "C": ("East", 5), "D": ("East", 7)}
ROOMY = ["Cell,Max machines", "West,3", "East,3"]


def test_a_trip_goes_through_a_gap_or_round_the_end_of_a_row():
    back_to_back = [Bay("S", 0, 0, 20, 2), Bay("N", 0, 5, 20, -3)]
    assert distances(back_to_back, [(4, 0), (6, 5), (19, 5)])[0].tolist() == [0, 4 + 5 + 6, 16 + 5 + 1]
    with_a_gap = [Bay("S", 0, 0, 8, 2), Bay("S2", 9, 0, 11, 2), Bay("N", 0, 5, 8, -3), Bay("N2", 9, 5, 11, -3)]
    assert distances(with_a_gap, [(4, 0), (6, 5)])[0, 1] == 4 + 5 + 2
    rounded = [Bay("S", 0, 0.1, 20, 0.2), Bay("N", 0, 0.7, 20, -0.4)]
    assert distances(rounded, [(10, 0.1), (10, 0.7)])[0, 1] == pytest.approx(20.6)


def test_the_best_design_swaps_two_machines():
    design = fcms_xl.solve(row_shop())
    assert (design.status, design.total_cost, design.stopped) == ("optimal", 620, "finished")
    assert sum(move.cost for move in design.move_list) == design.costs["relocations"] == 400


def test_a_move_that_pays_only_without_its_shifts_is_not_advised():
    """A alone would join D for 100. But then B and C must make room, and nothing is saved."""
    dear = machines(B="1,2,West,2000,", C="1,2,East,2000,", D="1,2,East,2000,")
    design = fcms_xl.solve(row_shop(Machines=dear, Cells=ROOMY))
    assert (spots(design), design.total_cost, design.business_case.saving) == (AS_TODAY, TODAY_TOTAL, 0)
    assert design.status == "feasible" and design.bound == 220 + 100 + 100


def test_max_relocations_counts_the_shifts():
    design = fcms_xl.solve(row_shop(["Max relocations,1"], Cells=ROOMY))
    assert (spots(design), design.move_list) == (AS_TODAY, ())


@pytest.mark.parametrize("bays", [ROW["Bays"], ["Bay,X,Y,Length,Depth", "Row,0,0,12,2"], None])
def test_a_machine_is_not_moved_only_to_change_the_name_of_its_cell(bays):
    routes = ["Part,Step,Machine,Time", "P,1,B,1", "P,2,C,1", "Q,1,A,1", "Q,2,D,1"]
    dear = machines(A="1,2,West,2000,", C="1,2,East,2000,", D="1,2,East,2000,")
    design = fcms_xl.solve(row_shop(Routes=routes, Machines=dear, Cells=ROOMY, Bays=bays))
    assert (spots(design), design.total_cost) == (AS_TODAY, TODAY_TOTAL)


def test_a_floor_on_which_nothing_moves_need_not_have_whole_cells():
    mixed = machines(B="1,2,East,2000,", C="1,2,West,2000,", A="1,2,West,2000,", D="1,2,East,2000,")
    design = fcms_xl.solve(row_shop(Machines=mixed))
    assert (design.move_list, design.floor.whole_cells, said(design)) == ((), False, {})


@pytest.mark.parametrize("bays", [ROW["Bays"], None])
@pytest.mark.parametrize(("price", "most", "moves"), [(0.1, 9, 0), (5, 9, 2), (5, 1, 0)])
def test_a_travel_cost_is_weighed_against_the_relocations(bays, price, most, moves):
    one_cell = machines(C="1,2,West,300,", D="1,2,West,400,")
    settings = [f"Travel cost,{price}", f"Max relocations,{most}"]
    design = fcms_xl.solve(row_shop(settings, Machines=one_cell, Cells=["Cell", "West"], Bays=bays))
    assert len(design.move_list) == moves
    assert design.total_cost == (220 + 400 + 220 * price if moves else 220 + 620 * price)


@pytest.mark.parametrize("together", ["Yes", "No"])
def test_with_a_travel_cost_a_cheap_move_is_made_and_a_dear_one_is_not(together):
    """A and B swap for 30 and save 180. To bring A next to D would save 220 more, but C costs 5,000 to move."""
    table = machines(A="1,2,West,10,", B="1,2,West,20,", C="1,2,East,5000,", D="1,2,East,5000,")
    design = fcms_xl.solve(row_shop(["Travel cost,1", f"Keep cells together,{together}"], Machines=table))
    assert (spots(design)["A"], design.total_cost) == (("West", 3), TODAY_TOTAL + 30 + 440)


def test_a_fixed_machine_keeps_its_cell_and_its_spot():
    design = fcms_xl.solve(row_shop(Machines=machines(A="1,2,West,100,Yes")))
    assert (spots(design)["A"], spots(design)["D"], design.total_cost) == (("West", 1), ("West", 3), 220 + 600)


def test_a_fixed_machine_may_stay_outside_the_hall_in_a_cell_that_is_not_listed():
    places = [row.replace("1,1,0,A", "1,1,9,A") for row in ROW["Places"]]
    design = fcms_xl.solve(row_shop(Machines=machines(A="1,2,Yard,100,Yes"), Places=places))
    assert [(row.cell, row.x, row.y) for row in design.floor.places if row.machine == "A"] == [("Yard", 1, 9)]
    assert [row.machine for row in design.stations if row.cell == "Yard"] == ["A"]


def test_a_require_rule_holds_a_free_machine_on_its_spot():
    free = machines(A="1,2,West,,", B="1,2,West,,", C="1,2,West,,", D="1,2,West,,")
    rules = ["Rule,Machine,Cell", "Require,A,West", "Require,D,West"]
    design = fcms_xl.solve(row_shop(Machines=free, Cells=["Cell", "West"], Rules=rules))
    assert design.move_list == ()


@pytest.mark.parametrize("bays", [ROW["Bays"], None])
def test_a_rule_puts_a_copy_on_a_spot(bays):
    design = fcms_xl.solve(row_shop(Rules=["Rule,Machine,Cell,X,Y", "Require,A,,7,0"], Bays=bays))
    assert spots(design)["A"][1] == 7


@pytest.mark.parametrize(
    ("rule", "cell", "words"),
    [
        ("Require,B,West,2,0", "D2", "would overlap A"),
        ("Require,B,West,3,", "E2", "both X and Y"),
        ("Forbid,B,West,3,0", "D2", "only with Require"),
        ("Require,B,West,3,5", "E2", "stands in no bay"),
        ("Require,A,East,,", "B2", "A is Fixed"),
    ],
)
def test_a_rule_that_cannot_hold_is_an_error_at_its_cell(rule, cell, words):
    book = sheets(Rules=["Rule,Machine,Cell,X,Y", rule], Machines=machines(A="1,2,West,100,Yes"))
    assert words in errors_of(read_sheets, book)[f"Rules!{cell}"]


def buying(capacity):
    """A second A would save 1,000 in trips for 50, but the bay is full."""
    table = ["Machine,Operating cost,Width,Capacity,Purchase cost,Max extra", f"A,1,2,{capacity},50,1"]
    table += ["B,1,2,,,", "C,9,2,,,", "D,1,2,,,"]
    routes = ["Part,Step,Machine,Time", "P,1,A,1", "P,1,C,1", "Q,1,A,1", "Q,2,B,1", "Q,3,D,1"]
    return {"Machines": table, "Routes": routes, "Places": None, "Cells": ["Cell", "West"]}


def test_a_purchase_that_does_not_fit_is_done_without():
    design = fcms_xl.solve(row_shop(["Alternative machines,Yes"], **buying(60)))
    assert (design.status, design.extra_machines, design.total_cost) == ("optimal", {}, 900 + 30)


def test_a_scenario_whose_purchase_cannot_fit_has_no_design():
    scenarios = ["Scenario,Change,Item,Value", "Boom,Demand,Q,100"]
    found = fcms_xl.compare(row_shop(["Alternative machines,Yes"], Scenarios=scenarios, **buying(60)))
    assert found["Base"].found and not found["Boom"].found
    assert "1 × A that the design buys" in said(found["Boom"])["Bays!D2"]


def test_a_floor_search_without_time_leaves_the_machines_where_they_are_and_says_so():
    plant = row_shop(Cells=ROOMY, Machines=machines(B="1,2,West,2000,", C="1,2,East,2000,", D="1,2,East,2000,"))
    design = with_cheapest_floor(plant, solve_plant(plant, Clock()), {}, Clock().within(0)).design
    assert {name: x for name, (_, x) in spots(design).items()} == {"A": 1, "B": 3, "C": 5, "D": 7}
    assert (design.stopped, design.floor.cut_short) == ("time limit", True)


def test_the_riggers_park_the_cheaper_of_two_machines_that_block_each_other():
    plant = row_shop(Layouts=[LAYOUTS, *SWAPPED])
    frames = fcms_xl.to_frames(plant, fcms_xl.evaluate(plant, "Swap"))
    steps = frames["Move list"][["Do", "Machine", "From X", "To X"]].fillna(0).to_numpy().tolist()
    assert steps == [["Park", "A", 1, 0], ["Move", "C", 5, 1], ["Set down", "A", 1, 5]]
    assert frames["Step changes"][["Part", "Work centre today", "New work centre"]].to_numpy().tolist() == [
        ["P", "A in West", "A in East"],
        ["Q", "C in East", "C in West"],
    ]


def test_a_chain_of_moves_begins_at_its_free_end():
    rows = ["Mine,A,West,3,0,", "Mine,B,West,5,0,", "Mine,C,East,9,0,"]
    plant = row_shop(Layouts=[LAYOUTS, *rows], Bays=["Bay,X,Y,Length,Depth", "Row,0,0,10,2"])
    moves = fcms_xl.evaluate(plant, "Mine").move_list
    assert [(move.machine, move.parked_before) for move in moves] == [("C", None), ("B", None), ("A", None)]
