"""The floor against brute force, and what holds a copy in its place."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise, permutations, product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import fcms_xl
from benchmarks.floors import by_scipy, generated_floor, in_one_cell
from fcms_xl.core.costing import Breach
from fcms_xl.core.design import Stop
from fcms_xl.core.distance import straight as distances
from fcms_xl.core.floor import grid_of_places, grid_size
from fcms_xl.core.floor_costing import flow_between
from fcms_xl.core.plant import FloorPlace, Settings
from fcms_xl.floor.order import flow_order
from fcms_xl.floor.places.problem import PlaceProblem
from fcms_xl.floor.places.proof import proven_best
from fcms_xl.floor.places.search import PlaceSearchParams, best_floor
from fcms_xl.floor.plan import plan_floor
from fcms_xl.floor.rows.loops import try_moves
from fcms_xl.layouts.choosing import with_cheapest_floor
from fcms_xl.solvers.clock import Clock

from . import halls
from .halls import designed

AWKWARD = st.sampled_from([0, 1, 2, 3, -4, 0.1, 0.3, 2.5, 1000])
POINTS = st.lists(st.tuples(AWKWARD, AWKWARD), min_size=5, max_size=6, unique=True)
DEMANDS = st.sampled_from([0, 1, 7, 0.1, 250_000])


def aisle(today, cells=""):
    """Places 0, 1, 2 ... in a line, with a letter for each one's machine and cell, or a dot."""
    marks = [None if mark == "." else mark for mark in cells.ljust(len(today), ".")]
    return [FloorPlace(str(x), x, 0, marks[x], None if name == "." else name) for x, name in enumerate(today)]


def shown(plant, floor):
    taken = {row.place: row.machine for row in floor.places}
    return "".join(taken.get(row.place, ".") for row in plant.floor_places)


def travel(design, stops, places):
    total = 0
    for plan, part in zip(design.plans, design.parts):
        for leg in pairwise(plan.steps):
            pairs = list(product(*([at for stop, at in zip(stops, places) if stop == end] for end in leg)))
            total += (leg[0] != leg[1]) * part.demand * np.mean([abs(a.x - b.x) + abs(a.y - b.y) for a, b in pairs])
    return total


@settings(max_examples=40)
@given(
    st.dictionaries(st.text("ABCS", min_size=2, max_size=4), DEMANDS, min_size=1, max_size=3),
    POINTS,
    st.lists(st.sampled_from([None, None, "1", "2"]), min_size=6, max_size=6),
    st.sampled_from(["A1", "A2", None]),
)
def test_the_floor_has_the_least_travel_of_all(routes, points, marks, fifth):
    places = [FloorPlace(f"L{n}", *point, mark) for n, (point, mark) in enumerate(zip(points, marks))]
    stations, bought = ["A1", "B1", "C2", "S", *filter(None, [fifth])], {} if fifth else {Stop("C", "2"): 1}
    try:
        plant, design = designed(routes, places, stations, bought, C={"max_extra": 1})
    except Breach:
        assume(False)
    floor = plan_floor(plant, design, Clock())
    stops = [Stop(row.machine, row.cell) for row in floor.places]
    assert Counter(stops) == {row.stop: row.count + row.bought for row in design.stations}
    assert [row.machine for row in floor.places if row.bought] == ["C"] * len(bought)
    ways = [way for way in permutations(places, 5) if all(at.cell in (None, it.cell) for it, at in zip(stops, way))]
    assert [row.place for row in floor.places] in [[at.place for at in way] for way in ways]
    assert floor.travel == pytest.approx(travel(design, stops, floor.places), rel=1e-9)
    assert floor.travel == pytest.approx(min(travel(design, stops, way) for way in ways), rel=1e-8)
    assert floor.proven


@pytest.mark.parametrize("seed", range(15))
def test_the_search_and_the_proof_each_reach_the_best_floor_alone(seed):
    rng, start = np.random.default_rng(seed), np.arange(5)
    flow = np.triu(rng.integers(0, 9, (5, 5)) ** 2.0, 1)
    extra = np.where(rng.random((5, 6)) < 0.15, np.inf, 0)
    extra[: seed % 3] = extra[:, : seed % 3] = np.inf
    extra[start, start] = 0
    task = PlaceProblem(flow + flow.T, rng.random((6, 2)).round(2), extra)
    least = pytest.approx(min(task.cost(np.array(way)) for way in permutations(range(6), 5)))
    floor, proven = proven_best(task, start, Clock())
    assert (task.cost(floor), proven) == (least, True)
    assert task.cost(best_floor(task, start, Clock())) == least


def test_a_larger_floor_repeats_is_not_called_proven_and_is_no_longer_than_scipy_s():
    plant = generated_floor(14, 4, 4)
    design = in_one_cell(plant)
    floor = plan_floor(plant, design, Clock())
    assert not floor.proven
    assert plan_floor(plant, design, Clock()) == floor
    points = np.array([(row.x, row.y) for row in plant.floor_places])
    assert floor.travel <= by_scipy(flow_between(floor.places, design.trips), points, 0)


def test_a_stopped_search_gives_a_valid_floor_without_a_proof():
    plant, design = designed({"ACB": 1}, aisle("ABC"))
    clock = Clock()
    clock.stop()
    floor = plan_floor(plant, design, clock)
    assert (sorted(shown(plant, floor)), floor.proven) == (["A", "B", "C"], False)
    assert floor.travel <= floor.today_travel == 3


HELD = {"current_cell": ("1",), "relocation_cost": 5}
FREE = {"current_cell": ("1",)}


def test_a_relocation_cost_holds_a_copy_that_keeps_its_cell():
    plant, design = designed({"ABC": 10, "AB": 1}, aisle("A..CB"), A=HELD, B=FREE, C=HELD)
    floor = plan_floor(plant, design, Clock())
    assert (shown(plant, floor), floor.travel, floor.today_travel, floor.proven) == ("AB.C.", 31, 54, True)
    assert fcms_xl.to_frames(plant, replace(design, floor=floor))["Floor"].iloc[:, :5].fillna(
        ""
    ).to_numpy().tolist() == [
        ["A", "1", "0", "Stays (costly to move)", 5.5],
        ["B", "1", "1", "Shifts from 4", 15.5],
        ["C", "1", "3", "Stays (costly to move)", 10],
        ["Total", "", "", "", 31],
        ["Today", "", "", "", 54],
    ]


def test_a_copy_that_changes_cell_is_free_and_a_shared_one_is_held():
    moving = {"current_cell": ("Old",), "relocation_cost": 5}
    plant, design = designed({"AS": 1}, aisle("A..S"), ["A1", "S"], A=moving, S={"relocation_cost": 5})
    assert shown(plant, plan_floor(plant, design, Clock())) == "..AS"


@pytest.mark.parametrize("today", ["A..AB", "BA..A"])
def test_of_two_copies_the_one_that_is_better_placed_stays_in_the_cell(today):
    plant, design = designed({"AB": 1}, aisle(today), ["A1", "A2", "B1"], A=HELD, B=HELD)
    floor = plan_floor(plant, design, Clock())
    assert (shown(plant, floor), floor.travel, [move.to_cell for move in floor.moves]) == (today, 1, ["2"])


def test_marked_places_overrule_a_pin_and_the_move_is_paid():
    plant, design = designed({"AS": 1}, aisle("A.S", ".11"), ["A1", "S"], A=HELD)
    floor = plan_floor(plant, design, Clock())
    assert shown(plant, floor) == "SA."
    assert (floor.shift_cost, floor.warnings) == (HELD["relocation_cost"], ())


def test_without_current_cells_a_warning_says_that_a_move_is_not_in_the_total():
    plant, design = designed({"AS": 1}, aisle("A.S", ".11"), ["A1", "S"], A={"relocation_cost": 5})
    assert "moves A, but the total does not include" in plan_floor(plant, design, Clock()).warnings[0].message


@pytest.mark.parametrize("today", ["ABCD..", "..DCBA", "D.CBA."])
def test_nothing_moves_for_nothing(today):
    plant, design = designed({"ABC": 1}, aisle(today), D={})
    assert shown(plant, plan_floor(plant, design, Clock())) == today


def test_a_machine_without_trips_stands_by_its_cell():
    plant, design = designed({"AB": 1}, aisle("." * 30), D={})
    assert "." not in shown(plant, plan_floor(plant, design, Clock())).strip(".")


def test_today_s_travel_is_that_of_today_s_plans_and_each_copy_is_in_the_cell_that_it_stands_by():
    two = {"current_cell": ("1", "2")}
    fields = {"A": two, "B": FREE, "C": {"current_cell": ("2",)}}
    plant, design = designed({"AB": 1}, aisle("AC..BA"), ["A1", "A2", "B1", "C2"], **fields)
    _, today = designed({"AB": 1}, (), ["A2", "A1", "B1", "C2"], **fields)
    floor = plan_floor(plant, replace(design, today=today), Clock())
    assert ([row.cell for row in floor.today_places], floor.today_travel) == (["2", "2", "1", "1"], 4)
    assert plan_floor(plant, design, Clock()).today_travel == (4 + 1) / 2


def test_today_s_travel_is_not_guessed_when_a_machine_has_no_place():
    floor = plan_floor(*designed({"ABC": 1}, aisle("A.C")), Clock())
    assert (floor.today_travel, len(floor.today_places)) == (None, 2)


def test_a_cell_s_machines_stand_in_the_order_of_the_larger_flow():
    _, design = designed({"CAB": 100, "BA": 1, "BAS": 1, "BC": 1}, stations=["A1", "B1", "C1", "S"])
    assert flow_order(design) == {"1": [("C", "1"), ("A", "1"), ("B", "1")], None: [("S", None)]}


def test_a_grid_has_round_coordinates_and_room_for_all():
    assert grid_of_places(2, 4, 0.1)[-1] == FloorPlace("B4", 0.3, 0.1)
    assert [grid_size(copies) for copies in (1, 12, 17, 100)] == [(1, 1), (3, 4), (4, 5), (10, 10)]


@pytest.mark.parametrize("size", [(0, 3, 1), (51, 50, 1), (2, 2, 0), (2, 2, float("nan"))])
def test_a_grid_that_cannot_be_is_refused(size):
    with pytest.raises(fcms_xl.InvalidInput, match="grid"):
        grid_of_places(*size)


def test_annealing_finds_a_planted_floor_at_a_fixed_amount_of_work():
    """The flows join the neighbours of a 7 x 7 grid, so the least travel is one for each."""
    points = np.array(list(product(range(7), repeat=2)), float)
    problem = PlaceProblem(1.0 * (distances(points, points) == 1), points, np.zeros((49, 49)))
    start = np.random.default_rng(0).permutation(49)
    assert problem.travel(best_floor(problem, start, Clock(), PlaceSearchParams(most_pairs=3))) == 2 * 7 * 6


def is_split(points, cells):
    return halls.is_split(cells, [(x - 1e-5, x + 1e-5, y - 1e-5, y + 1e-5) for x, y in points])


@pytest.mark.parametrize("seed", range(5))
def test_whole_cells_on_places_have_the_least_travel_of_all_such_floors(seed):
    random = np.random.default_rng(seed)
    grid = [FloorPlace(f"{x},{y}", 0.1 * x, 0.3 * y) for x in range(3) for y in range(2)]
    routes = {"AC": 50, "BD": 50, "AD": 20} | {"".join(random.choice([*"ABCDE"], 3)): 9 for _ in range(3)}
    plant, design = designed(routes, grid, ["A1", "B1", "C2", "D2", "E2"])
    floor = plan_floor(replace(plant, settings=Settings(keep_cells_together=True)), design, Clock())
    stops, cells = [row.stop for row in design.stations], [row.cell for row in floor.places]
    ways = {way: travel(design, stops, way) for way in permutations(grid, 5)}
    whole = [cost for way, cost in ways.items() if not is_split([(at.x, at.y) for at in way], cells)]
    assert floor.whole_cells and not is_split([(row.x, row.y) for row in floor.places], cells)
    assert (floor.travel, floor.mixed_travel) == pytest.approx((min(whole), min(ways.values())))


def test_on_places_cells_mix_unless_asked_and_a_whole_cell_may_shift_a_held_copy():
    other = {"current_cell": ("2",), "relocation_cost": 900}
    plant, design = designed(
        {"ACB": 1}, aisle("ACB."), ["A1", "B1", "C2"], A=HELD, B=HELD | {"relocation_cost": 70}, C=other
    )
    assert shown(plant, plan_floor(plant, design, Clock())) == "ACB."
    floor = plan_floor(replace(plant, settings=Settings(keep_cells_together=True)), design, Clock())
    assert (shown(plant, floor), floor.shifts, floor.proven) == (".CBA", (("A", "1", "0", 5),), False)
    assert len(try_moves.signatures) == 1, "The loop was compiled again, within the Time limit."


def test_marks_that_split_a_cell_give_a_warning():
    plant, design = designed({"ACB": 1}, aisle("...", "121"), ["A1", "B1", "C2"])
    plant = replace(plant, settings=Settings(keep_cells_together=True))
    chosen = with_cheapest_floor(halls.with_cells_held(plant, design), design, {}, Clock()).design
    assert (chosen.floor.whole_cells, chosen.floor.mixed_travel, chosen.floor.travel) == (False, None, 2)
    assert "cells mix on this one" in chosen.problems[0].message
