"""The quality of the search, whether families are worth a cell, their names, and families against a today."""

import random
from collections import Counter
from dataclasses import replace

import pytest

import fcms_xl
from benchmarks.families import generated
from fcms_xl.core.families import first_visits, what_they_make
from fcms_xl.core.plant import Part, Plant
from fcms_xl.core.run import Run
from fcms_xl.families import search
from fcms_xl.families.chance import Chance, shuffled
from fcms_xl.families.find import find_families
from fcms_xl.families.matrix import matrix_of
from fcms_xl.report.html.decision import decision
from fcms_xl.sheets.words import families_as_cells, no_cells
from fcms_xl.solvers.clock import Clock

from ..sheets import with_settings
from .test_families import TWO_BLOCKS, efficacy, ones_of, plant_of

LETTERS = "ABCDEFGHIJKLMNOPQRST"


def random_routes(seed, parts=50, machines=LETTERS):
    rng = random.Random(seed)
    return ["".join(rng.sample(machines, rng.randint(2, 5))) for _ in range(parts)]


@pytest.mark.parametrize("seed", range(3))
def test_a_fixed_amount_of_work_comes_near_the_best_known_grouping(seed):
    """The best known is 42.58%. Without its kicks the search ends at 40.3% to 41.5%."""
    found = search.best_groupings(matrix_of(dict(enumerate(random_routes(1)))), Clock(), seed=seed, rounds=6)
    assert max(grouping.efficacy for grouping in found.values()) > 0.425


def test_a_stop_while_compiling_gives_a_true_figure_and_a_warning(monkeypatch):
    monkeypatch.setattr(search, "LOOPS", search.Loops(".loops", search._warm_up))
    monkeypatch.setattr(search.LOOPS, "load", lambda clock: None)
    monkeypatch.setattr(search, "walk", None)
    plant, clock = with_settings(plant_of(TWO_BLOCKS), number_of_families=2), Clock()
    clock.stop()
    found = find_families(plant, clock)
    assert (found.status, len(found.names), found.cells_help) == ("feasible", 2, True)
    assert found.grouping_efficacy == float(efficacy(ones_of(plant), found.machines, found.families))
    assert "mean nothing" in found.problems[0].message


def test_a_shuffle_keeps_how_many_machines_each_part_has_and_how_many_parts_each_machine():
    visits = {part: set(own) for part, own in first_visits(generated(16, 30, 4)).items()}
    other = shuffled(visits, random.Random(0))
    assert other != visits and all(len(other[part]) == len(own) for part, own in visits.items())
    assert Counter(m for own in other.values() for m in own) == Counter(m for own in visits.values() for m in own)


@pytest.mark.parametrize(
    ("plant", "why"),
    [
        (generated(16, 30, 4), ""),
        (plant_of(TWO_BLOCKS), ""),
        (plant_of(random_routes(2)), "hardly better than chance"),
        (plant_of(random_routes(3, 30, LETTERS[:12])), "hardly better than chance"),
        (plant_of(list(LETTERS)), "20 of the 20 parts visit a single machine"),
        (plant_of(["ABCDE"] * 6), "5 of the 5 fall into one family"),
    ],
)
def test_real_families_are_told_from_those_of_chance(plant, why):
    found = find_families(with_settings(plant, time_limit=1e6), Clock())
    assert (found.cells_help, why in found.why_no_cells, len(found.problems)) == (not why, True, bool(why))


def test_a_shop_without_families_is_offered_no_cells_but_other_help():
    plant = plant_of([f"Z{route}" for route in random_routes(2, 30, LETTERS[:10])])
    plant = with_settings(replace(plant, parts=(Part("P0", 9000), *plant.parts[1:])), time_limit=1e6)
    top = decision(Run(plant, design := fcms_xl.solve(plant)))
    assert top.headline == "Cells will not help here." and not top.tiles
    assert all(words in design.problems[0].message for words in ("Mark Z as Shared", "a cell for P0 alone", "Places"))


@pytest.mark.parametrize(
    ("names", "notes", "makes"),
    [
        (["Gear 1", "Gear 2", "Pinion 7", "Shaft 3"], [None] * 4, ["Gear + Pinion", "Shaft"]),
        (["4711", "4712", "4713", "4714"], ["Drive shaft, long", "Drive shaft", None, "Hub"], ["Drive shaft", "Hub"]),
        (["Part 1", "Part 2", "Part 3", "Part, 4"], [None] * 4, ["Part 3 etc.", "Part 4"]),
        (
            ["ABC1", "ABC2", "XYZ3", "XYZ4"],
            ["The export", None, "Stand-in: 1", None],
            ["XYZ3 etc.", "XYZ4"],
        ),
    ],
)
def test_a_family_is_named_after_what_it_makes(names, notes, makes):
    plant = Plant(parts=tuple(Part(name, n, note) for n, (name, note) in enumerate(zip(names, notes))))
    found = what_they_make(plant, dict(zip(names, "aaab")))
    assert [found["a"], found["b"]] == makes


@pytest.mark.parametrize(("relocation", "moved"), [(1000, 0), (5, 2)])
def test_with_a_today_the_families_are_a_proposal(relocation, moved):
    today = {name: {"current_cell": (cell,), "relocation_cost": relocation} for name, cell in zip("ABCDE", "XYXYX")}
    plant = with_settings(plant_of(["AB", "BA", "AB", "CD", "DC"], **today), intercell_move_cost=1)
    design = fcms_xl.solve(plant)
    assert design.business_case.saving == (60 - 10 if moved else 0)
    assert len(design.move_list) == moved
    assert design.largest_cell == 3 and "more than 3 machines" in families_as_cells(design)


def test_a_machine_may_join_any_department_and_is_then_not_told_that_cells_will_not_help():
    """All parts are of one family, which nobody needs to gather: it is enough that E leaves Z."""
    costs = {"A": 900, "B": 900, "C": 900, "D": 900, "E": 1}
    today = {name: {"current_cell": (cell,), "relocation_cost": costs[name]} for name, cell in zip("ABCDE", "XXXYZ")}
    design = fcms_xl.solve(with_settings(plant_of(["ABCDE"] * 6, **today), intercell_move_cost=1))
    assert [row.machine for row in design.relocations] == ["E"] and not design.grouping.cells_help
    assert not no_cells(design) and not any("will not help" in problem.message for problem in design.problems)


def test_tiny_families_must_beat_chance_by_more():
    chance = Chance(efficacy=0.46, highest=0.47, own=0.506)
    assert (chance.beaten(tiny=False), chance.beaten(tiny=True)) == (True, False)


def test_weak_families_that_there_was_no_time_to_test_say_so(monkeypatch):
    monkeypatch.setattr("fcms_xl.families.find.by_chance", lambda *_: None)
    [warning] = fcms_xl.solve(plant_of(random_routes(3, 20, LETTERS[:10]))).problems
    assert "no time to test" in warning.message
