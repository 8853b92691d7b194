"""The floor in a hall: against brute force, at a fixed amount of work, and beside today's."""

from dataclasses import replace

import numpy as np
import pytest

import fcms_xl
from benchmarks.halls import generated_hall
from fcms_xl.core.design import Stop
from fcms_xl.core.known_layouts import layout_of
from fcms_xl.core.plant import FloorPlace
from fcms_xl.floor.bays import HallModel
from fcms_xl.floor.plan import plan_floor
from fcms_xl.floor.rows import walk
from fcms_xl.floor.rows.blocks import block_layouts
from fcms_xl.floor.rows.loops import try_moves
from fcms_xl.floor.rows.packing import packed
from fcms_xl.floor.rows.search import RowSearchParams, best_layout
from fcms_xl.floor.task import Aims, FloorTask
from fcms_xl.layouts.choosing import with_cheapest_floor
from fcms_xl.solvers.clock import Clock

from .halls import brute_force, checked, in_hall, tiny_hall, with_cells_held

ONE_ROUND = RowSearchParams(most_trials=1)


def as_rows(plant, design):
    model = HallModel(FloorTask(plant, design, layout_of(design), Aims()))
    problem = model.problem()
    return problem, packed(problem, Clock()), model.ticks


def at(floor):
    return {row.machine: (row.place, row.x) for row in floor.places}


@pytest.mark.parametrize("seed", range(15))
def test_a_tiny_hall_agrees_with_brute_force(seed):
    plant, design, step = tiny_hall(seed)
    whole, mixed = brute_force(plant, design, step)
    if mixed == np.inf:
        with pytest.raises(fcms_xl.InvalidInput, match="too small"):
            plan_floor(plant, design, Clock())
        return
    floor = plan_floor(plant, design, Clock())
    assert checked(plant, design, floor) == floor.whole_cells == (whole < np.inf)
    expected = (whole, mixed) if floor.whole_cells else (mixed, None)
    assert (floor.travel, floor.mixed_travel) == pytest.approx(expected, rel=1e-5)


def test_one_round_finds_the_best_order_of_a_line_of_forty():
    """Each machine feeds the next, so they belong side by side in that order."""
    random, names = np.random.default_rng(1), [chr(0x410 + n) for n in range(40)]
    widths, line = {name: random.integers(1, 9) for name in names}, "".join(random.permutation(names))
    problem, start, ticks = as_rows(*in_hall({line: 1}, [(0, 0, 400, 2)], widths))
    least = sum(widths.values()) - (widths[line[0]] + widths[line[-1]]) / 2
    assert problem.travel(best_layout(problem, start, Clock(), ONE_ROUND)[0]) / ticks == least


def test_one_round_beats_the_shelf_packing_and_keeps_cells_whole():
    """Annealing reaches 0.76 of its travel, and descent alone 0.82."""
    problem, start, _ = as_rows(*generated_hall(40, 4))
    score = problem.score(best_layout(problem, start, Clock(), ONE_ROUND)[0])
    assert not score.split
    assert score.cost < 0.79 * min(problem.score(layout).cost for layout in block_layouts(problem, start))


def test_the_compiled_loop_counts_the_detours_as_the_distances_do(monkeypatch):
    def watched(state, *arguments):
        try_moves(state, *arguments)
        costs.append((state.cost[0], problem.score(state.current).cost))

    (problem, start, _), costs = as_rows(*generated_hall(40, 4)), []
    monkeypatch.setattr(walk, "try_moves", watched)
    walk.cooled(problem, start, ONE_ROUND.restart, ONE_ROUND.moves, 6000, 0, Clock())
    counted, true = zip(*costs)
    assert problem.detours.exist and len(set(true)) > 10 and counted == pytest.approx(true, rel=1e-9)


def test_without_any_time_300_machines_get_a_valid_floor_with_whole_cells():
    plant, design = generated_hall(300, 10)
    floor = plan_floor(plant, design, Clock().within(0))
    assert checked(plant, design, floor) and floor.whole_cells
    assert floor.mixed_travel is None


def test_a_gap_is_left_where_it_shortens_travel():
    """The narrow C and D each stand opposite their wide partner, and so apart."""
    deep = {"depth": 5}
    widths = {"A": 10, "B": 10, "C": 1, "D": 1}
    plant, design = in_hall({"AC": 9, "BD": 9, "AB": 1}, [(0, 0, 20, 5), (0, 0, 20, -1)], widths, A=deep, B=deep)
    floor = plan_floor(plant, design, Clock())
    assert (floor.travel, abs(at(floor)["C"][1] - at(floor)["D"][1])) == (10, 10)


def test_with_keep_cells_together_off_cells_mix():
    arguments = {"ACB": 1}, [(0, 0, 3, 1)], dict.fromkeys("ABC", 1), ["A1", "B1", "C2"]
    assert plan_floor(*in_hall(*arguments, together=False), Clock()).travel == 2
    plant, design = in_hall(*arguments)
    floor = plan_floor(plant, design, Clock())
    assert (floor.travel, floor.mixed_travel) == (3, 2)


def test_cells_that_cannot_be_whole_mix_with_a_warning():
    deep = {"depth": 2}
    bays = [(0, 0, 1, 2), (1, 0, 1, 1), (2, 0, 1, 2)]
    plant, design = in_hall({"ACB": 1}, bays, dict.fromkeys("ABC", 1), ["A1", "B1", "C2"], A=deep, B=deep)
    chosen = with_cheapest_floor(with_cells_held(plant, design), design, {}, Clock()).design
    assert (chosen.floor.whole_cells, [each.severity for each in chosen.problems]) == (False, ["warning"])


def test_a_packing_that_best_fit_misses_is_found():
    widths = dict(zip("ABCDEF", [0.5, 0.4, 0.4, 0.3, 0.2, 0.2]))
    plant, design = in_hall({"ABCDEF": 1}, [(0, 0, 1, 1), (0, 0, 1, -1)], widths)
    assert checked(plant, design, plan_floor(plant, design, Clock()))


def test_bays_that_are_long_enough_only_in_sum_say_what_sticks_out():
    plant, design = in_hall({"ABC": 1}, [(0, 0, 5, 1), (0, 0, 5.5, -1)], dict.fromkeys("ABC", 3))
    with pytest.raises(fcms_xl.InvalidInput, match=r"too small by 0\.5:"):
        plan_floor(plant, design, Clock())


def test_a_purchase_without_room_is_named():
    plant, design = in_hall({"AB": 1}, [(0, 0, 6, 1)], {"A": 2, "B": 3}, bought={Stop("B", "1"): 1}, B={"max_extra": 1})
    with pytest.raises(fcms_xl.InvalidInput, match=r"too small by 2:.*1 × B that the design buys"):
        plan_floor(plant, design, Clock())


def test_footprints_alone_get_a_proposed_hall_and_a_word_on_it():
    plant, design = in_hall({"ABCD": 1}, [], {"A": 2, "B": 30, "C": 2.5, "D": 4}, ["A1", "B1", "C2", "D2"])
    floor = plan_floor(plant, design, Clock())
    assert checked(plant, design, floor) and floor.proposed
    assert "proposed hall of 50 by 9.5 m" in floor.warnings[0].message


def standing(**xs):
    return [FloorPlace(f"was {name}", *x if isinstance(x, tuple) else (x, 0), None, name) for name, x in xs.items()]


@pytest.mark.parametrize(("point", "place"), [((5, 0), "Bay 1"), ((5, 1), "Bay 1"), ((5, -0.5), "was S")])
def test_a_shared_machine_stays_and_the_others_keep_clear(point, place):
    widths = {"A": 2, "B": 2, "S": 3}
    plant, design = in_hall({"AB": 9, "AS": 1}, [(0, 0, 9, 2)], widths, ["A1", "B1", "S"], places=standing(S=point))
    floor = plan_floor(plant, design, Clock())
    assert (at(floor)["S"], {at(floor)["A"][1], at(floor)["B"][1]}) == ((place, 5), {2.5, 7.5})
    assert not floor.shifts


def test_only_the_machine_that_is_cheapest_to_move_shifts_and_is_listed():
    costs = {"A": ("1", 5000), "B": ("1", 700), "C": ("2", 9000), "D": ("Old", 400)}
    fields = {name: {"current_cell": (cell,), "relocation_cost": cost} for name, (cell, cost) in costs.items()}
    plant, design = in_hall(
        {"ABCD": 1}, [(0, 0, 12, 2)], dict.fromkeys("ABCD", 2), ["A1", "B1", "C2", "D2"],
        places=standing(A=1, C=7, B=9, D=11), **fields,
    )  # fmt: skip
    floor = plan_floor(plant, design, Clock())
    assert checked(plant, design, floor)
    assert (floor.shifts, floor.shift_cost, floor.today_travel) == ((("B", "1", "was B", 700),), 700, 14)
    rows = fcms_xl.to_frames(plant, replace(design, floor=floor))["Floor"].set_index("Machine")
    assert rows["Change"][:4].tolist() == [
        "Stays (costly to move)",
        "Shifts from was B",
        "Stays (costly to move)",
        "From was D",
    ]
    assert rows["Cost of a shift"].dropna().to_dict() == {"B": 700, "Total": 700}
    assert (rows["X"]["A"], rows["X"]["C"]) == (1, 7)


def test_nothing_shifts_for_nothing():
    plant, design = in_hall({"AB": 1}, [(0, 0, 30, 2)], dict.fromkeys("ABC", 2), places=standing(A=12.3, B=10.3, C=25))
    floor = plan_floor(plant, design, Clock())
    assert ([row.x for row in floor.places], floor.shifts) == ([12.3, 10.3, 25], ())
    assert len(try_moves.signatures) == 1, "The loop was compiled again, within the Time limit."
