"""Faults in layouts and floors that the oracle has found."""

from dataclasses import replace

import pytest

import fcms_xl
from fcms_xl.core.plant import Bay, Cell, FloorPlace, Machine, Operation, Part, Plant, Rule, Settings
from scripts.hostile.floors.typing_in import typed_in


def hall_for_one_of_two(*places):
    machines = tuple(
        Machine(name, operating_cost=1, current_cell=("A",), relocation_cost=5, width=2) for name in ("Saw", "Mill")
    )
    routes = (Operation("P", "R", 1, "Saw", 1), Operation("P", "R", 2, "Mill", 1))
    return Plant(
        Settings(time_limit=10),
        (Part("P", 10),),
        machines,
        routes,
        cells=(Cell("A"),),
        floor_places=(FloorPlace("In", 1, 0, current_machine="Saw"), *places),
        bays=(Bay("Bay", 0, 0, 3, 2),),
    )


def test_a_machine_that_stands_outside_the_hall_needs_no_room_in_it():
    design = fcms_xl.solve(typed_in(hall_for_one_of_two(FloorPlace("Out", 20, 20, current_machine="Mill"))))
    assert (design.status, design.total_cost, design.move_list) == ("optimal", 20, ())


def test_a_machine_without_a_place_still_needs_room_in_the_hall():
    with pytest.raises(fcms_xl.InvalidInput, match="too small"):
        typed_in(hall_for_one_of_two())


def test_a_rule_may_ask_for_a_spot_that_takes_more_moves_than_are_allowed():
    places = (FloorPlace("One", 0, 0, current_machine="Saw"), FloorPlace("Two", 1, 0, current_machine="Mill"))
    plant = replace(
        hall_for_one_of_two(),
        settings=Settings(time_limit=10, max_relocations=1),
        floor_places=places,
        bays=(),
        rules=(Rule("Require", machine="Mill", x=0, y=0),),
    )
    design = fcms_xl.solve(typed_in(plant))
    assert not design.found
    assert "No floor was found" in design.problems[0].message


def test_a_rule_puts_no_machine_on_top_of_one_that_stays():
    plant = replace(
        hall_for_one_of_two(),
        floor_places=(FloorPlace("One", 0, 0, current_machine="Saw"), FloorPlace("Two", 1, 0)),
        bays=(),
        rules=(Rule("Require", machine="Mill", x=0, y=0),),
    )
    design = fcms_xl.solve(typed_in(plant))
    assert {row.machine: row.place for row in design.floor.places} == {"Mill": "One", "Saw": "Two"}
