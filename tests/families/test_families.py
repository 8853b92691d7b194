"""Families against brute force, and as the cells of a Solve."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fcms_xl
from benchmarks.families import clustered, generated
from fcms_xl.core.plant import Machine, Operation, Part, Plant
from fcms_xl.families.find import find_families
from fcms_xl.families.matrix import matrix_of
from fcms_xl.families.proof import is_best
from fcms_xl.solvers.clock import Clock
from tests.sheets import read_sheets, sheets_of, with_settings

VISITS = st.lists(st.text("ABCD", min_size=1, max_size=4), min_size=1, max_size=5)
TWO_BLOCKS = ["AB", "BA", "AB", "CD", "DCA"]


def plant_of(routes, **machines):
    """A letter is a machine. A keyword gives a machine's fields."""
    names = sorted({*"".join(routes), *machines})
    return Plant(
        parts=tuple(Part(f"P{p}", 10 + p) for p in range(len(routes))),
        machines=tuple(Machine(name, **machines.get(name, {})) for name in names),
        routes=tuple(Operation(f"P{p}", "1", n, m, None) for p, own in enumerate(routes) for n, m in enumerate(own, 1)),
    )


def efficacy(ones, machines, parts):
    inside = sum(machines[m] == parts[p] for m, p in ones)
    return Fraction(inside, len(ones) - inside + sum(a == b for a in machines.values() for b in parts.values()))


def ones_of(plant):
    return {(row.machine, row.part) for row in plant.routes}


def groupings(plant):
    """(number of families, efficacy, family numbers of the machines and then the parts) of every grouping."""
    machines, parts, ones = list(plant.machine_named), list(plant.part_named), ones_of(plant)
    for own in product(range(len(machines)), repeat=len(machines)):
        if list(dict.fromkeys(own)) == list(range(count := max(own) + 1)):
            for theirs in product(range(count), repeat=len(parts)):
                if len(set(theirs)) == count:
                    yield count, efficacy(ones, dict(zip(machines, own)), dict(zip(parts, theirs))), own + theirs


@settings(max_examples=60)
@given(VISITS, st.sampled_from([None, 1, 2, 3, 4]))
def test_the_search_finds_and_proves_the_best_grouping(routes, wanted):
    plant = plant_of(routes)
    best = {count: value for count, value, _ in sorted(groupings(plant))}
    found = find_families(with_settings(plant, number_of_families=wanted), Clock())
    if wanted and wanted not in best:
        assert found.status == "invalid"
        return
    top = best[wanted] if wanted else max(best.values())
    assert (found.status, found.grouping_efficacy) == ("optimal", float(top))
    assert efficacy(ones_of(plant), found.machines, found.families) == top
    assert set(found.machines.values()) == set(found.families.values()) == set(found.names)
    assert len(found.names) == (wanted or min(count for count in best if best[count] == top))
    assert found.by_count == {count: float(value) for count, value in best.items()}


@settings(max_examples=40)
@given(VISITS, st.booleans())
def test_only_a_best_grouping_is_proven(routes, fixed):
    plant, matrix = plant_of(routes), matrix_of({f"P{p}": own for p, own in enumerate(routes)})
    one_of_each = {(count, value): family for count, value, family in groupings(plant)}
    for (count, value), family in one_of_each.items():
        top = max(other for number, other in one_of_each if number == count or not fixed)
        assert is_best(matrix, np.array(family), Clock(), count if fixed else None) == (value == top)


def test_a_larger_matrix_is_not_called_optimal_and_its_row_order_changes_nothing():
    plant = generated(16, 30, 4)
    found = find_families(plant, Clock())
    assert found.status == "feasible"
    assert found.grouping_efficacy > clustered(plant)
    rng = random.Random(1)
    tables = {name: getattr(plant, name) for name in ("parts", "machines", "routes")}
    shuffled = replace(plant, **{name: tuple(rng.sample(rows, len(rows))) for name, rows in tables.items()})
    assert find_families(shuffled, Clock()) == found


def test_a_stopped_search_still_gives_true_families():
    plant, clock = generated(80, 400, 10), Clock()
    clock.stop()
    found = find_families(plant, clock)
    assert found.status == "feasible"
    assert found.grouping_efficacy == float(efficacy(ones_of(plant), found.machines, found.families)) > 0.3
    assert set(found.machines.values()) == set(found.families.values())


def test_only_first_routes_and_first_machines_that_are_not_shared_are_grouped():
    plant = plant_of(["ASB", "CS", "S"], S={"shared": True}, X={}, Y={})
    first, *rest = plant.routes
    found = find_families(
        replace(plant, routes=(first._replace(alternatives=("X",)), *rest, Operation("P0", "2", 1, "Y", None))), Clock()
    )
    assert found.machines == {"A": "F1 P0", "B": "F1 P0", "C": "F2 P1", "S": None, "X": None, "Y": None}
    assert (found.families, found.grouping_efficacy) == ({"P0": "F1 P0", "P1": "F2 P1", "P2": None}, 1)


def test_too_many_families_are_refused_at_the_setting():
    plant = read_sheets(sheets_of(with_settings(plant_of(TWO_BLOCKS), number_of_families=5)))
    for answer in (fcms_xl.find_families(plant), fcms_xl.solve(plant)):
        [error] = [problem for problem in answer.problems if problem.severity == "error"]
        assert (answer.status, error.place.sheet, error.place.cell[0]) == ("invalid", "Settings", "B")
        assert "at most 4" in error.message


def test_a_plant_of_shared_machines_has_no_families_but_solves():
    plant = plant_of(["A"], A={"shared": True})
    assert "only shared machines" in find_families(plant, Clock()).problems[0].message
    assert fcms_xl.solve(plant).found


def test_solve_keeps_a_copy_of_each_machine_in_its_family_and_frees_the_others():
    design = fcms_xl.solve(plant_of(TWO_BLOCKS, A={"count": 2}, Z={}))
    assert design.cells_are_families
    assert [(row.machine, row.cell[:2]) for row in design.stations if row.machine != "Z"] == [
        ("A", "F1"), ("A", "F2"), ("B", "F1"), ("C", "F2"), ("D", "F2"),
    ]  # fmt: skip
    assert design.intercell_traffic == 0


@pytest.mark.parametrize(
    ("today", "names"),
    [
        (["North", "North", "South", "South"], ["North", "South"]),
        (["Mills", "Lathes", "Mills", "Lathes"], ["F1 P2 etc.", "F2 P4 etc."]),
        (["f1", "Saws", "South", "South"], ["F2 P2 etc.", "South"]),
    ],
)
def test_a_family_keeps_the_name_of_a_current_cell_only_if_it_stands_there(today, names):
    plant = plant_of(TWO_BLOCKS, **{name: {"current_cell": (cell,)} for name, cell in zip("ABCD", today)})
    assert find_families(plant, Clock()).names == names


def test_the_sheets_list_families_members_and_counts():
    plant = plant_of([*TWO_BLOCKS, "S"], S={"shared": True})
    frames = fcms_xl.to_frames(plant, fcms_xl.find_families(plant))
    assert frames["Families"].to_numpy().tolist() == [
        ["F1 P2 etc.", "A and B", 2, 3, 33, 3, 1, "P2, P1 and P0"],
        ["F2 P4 etc.", "C and D", 2, 2, 27, 1, 0.8, "P4 and P3"],
    ]
    members, counts = frames["Family members"].set_index("Name"), frames["Efficacy"].set_index("Choice")
    assert list(members.index) == ["A", "B", "P0", "P1", "P2", "C", "D", "P3", "P4", "S", "P5"]
    assert members.loc["P4"].tolist() == ["Part", "F2 P4 etc.", 2, 1, "Leaves for A."]
    assert counts.loc["chosen"].tolist() == ["2", 10 / 11]
    assert frames["Family matrix"].set_index("Part").loc["P4", ["A", "C", "D"]].tolist() == [3, 2, 1]
