"""The review of a design, on plans made by hand."""

from dataclasses import replace

import pytest

from fcms_xl import solve
from fcms_xl.core.costing import cost_design
from fcms_xl.core.design import Plan, Stop
from fcms_xl.examples import paper
from fcms_xl.review.cells import cell_reviews, common_machines, crossings, sharing_advice
from fcms_xl.review.oddities import oddities
from fcms_xl.review.volumes import from_to, pareto, pareto_verdict

from ..sheets import read_sheets, tiny


def designed(paths, cells, machines=(), also=(), listed=("X", "Y")):
    """``paths`` gives each part's demand and machines, a letter each, and ``cells`` the machines of each cell.

    A part takes the copy in the cell of its first machine where there is one. W is shared.
    """
    where = {}
    for cell, own in cells.items():
        for machine in own:
            where.setdefault(machine, []).append(cell)
    rows = [f"{part},{n},{machine},1" for part, (_, path) in paths.items() for n, machine in enumerate(path, 1)]
    capacity = dict(machines)
    plant = read_sheets(
        tiny(
            Settings=["Setting,Value", "Alternative machines,Yes"],
            Parts=["Part,Demand", *(f"{part},{demand}" for part, (demand, _) in paths.items())],
            Machines=[
                "Machine,Operating cost,Count,Capacity,Shared",
                *(f"{machine},1,{len(own)},{capacity.get(machine, '')}," for machine, own in where.items()),
                "W,1,,,Yes",
            ],
            Routes=["Part,Step,Machine,Time", *rows, *also],
            Cells=["Cell,Min machines,Max machines", *listed],
        )
    )
    where["W"], plans = [None], []
    for part, (_, path) in paths.items():
        home = where[path[0]][0]
        plans.append(Plan(part, "1", 1, tuple(Stop(m, home if home in where[m] else where[m][0]) for m in path)))
    owned = {Stop(machine, cell): 1 for machine, own in where.items() for cell in own}
    return plant, cost_design(plant, plans, owned, {row.cell: [] for row in plant.cells})


PATHS = {"P": (100, "ACWB"), "Q": (10, "ABCDA"), "R": (30, "CD"), "S": (0, "CDA")}
CELLS = {"X": "AB", "Y": "CD"}


def test_each_cell_has_its_parts_volume_load_and_share_inside():
    assert cell_reviews(*designed(PATHS, CELLS)) == [("X", 2, 110, 230, pytest.approx(230 / 350)), ("Y", 2, 30, 180, 1)]


def test_the_moves_that_leave_a_cell_come_largest_first():
    found, count = crossings(*designed(PATHS, CELLS), 9)
    assert [(row.cell, row.destination, row.trips, row.parts) for row in found] == [
        ("X", "C in Y", 200, ("P",)),
        ("X", "C and D in Y", 20, ("Q",)),
    ]
    assert (count, crossings(*designed(PATHS, CELLS), 1)) == (2, (found[:1], 2))


def test_the_crossings_add_up_to_the_intercell_traffic_and_the_paper_gets_no_warning():
    design = solve(paper())
    assert sum(row.trips for row in crossings(paper(), design, 1000)[0]) == pytest.approx(design.intercell_traffic)
    assert design.problems == ()


@pytest.mark.parametrize(
    ("options", "cure"),
    [
        ({}, "Put another C in X, or find another machine there for that step."),
        ({"also": ["P,2,B,1"]}, "Use B in X for that step, which has room."),
        (
            {"also": ["P,2,B,1"], "machines": {"B": 150}},
            "Add a copy of B to X, where it could do that step but is full.",
        ),
    ],
)
def test_what_would_end_a_move(options, cure):
    assert (
        crossings(*designed({"P": (100, "ACB"), "R": (30, "DE")}, {"X": "AB", "Y": "CDE"}, **options), 1)[0][0].cure
        == cure
    )


def test_a_machine_that_most_families_visit_should_be_shared():
    paths = {"P": (1, "ABHW"), "Q": (1, "CDHW"), "R": (1, "EFW")}
    plant, design = designed(paths, {"X": "ABH", "Y": "CD", "Z": "EF"}, listed="XYZ")
    assert sharing_advice(design, common_machines(plant, design)).startswith("Most families visit H (2 of 3).")
    assert crossings(plant, design, 1)[0][0].cure == "Mark H Shared, or put another in Y."
    assert common_machines(*designed(paths, {"X": "ABH", "Y": "CDH", "Z": "EF"}, listed="XYZ")) == {}


def test_pareto_names_few_parts_and_bands_many():
    _, design = designed(PATHS, CELLS)
    assert [bar.label for bar in pareto(design, 20)] == ["P", "R", "Q", "S"]
    assert pareto(design, 2) == [("No. 1 to 2", 130, 130 / 140), ("No. 3 to 4", 10, 1)]
    assert [bar.label for bar in pareto(design, 3)] == ["P", "R", "2 others"]
    assert pareto_verdict(design) == "93% of the volume comes from 2 of the 4 parts."


def test_from_to_keeps_the_busiest_stations_in_the_order_of_the_cells():
    _, design = designed(PATHS, CELLS)
    assert from_to(design, 2) == ([("C", "Y"), ("W", None)], [[0, 100], [0, 0]])
    assert sum(map(sum, from_to(design, 9).trips)) == 370


@pytest.mark.parametrize(
    ("cells", "listed", "warning"),
    [
        (CELLS, ["X", "Y"], None),
        ({"X": "ABCD"}, ["X"], None),
        (CELLS, ["X", "Y", "Z,,0"], None),
        (CELLS, ["X", "Y", "Z,0"], "Z gets no machine"),
        ({"X": "ABCD"}, ["X", "Y"], "X holds all 4 machines"),
        ({"X": "ABCDEFG", "Y": "H"}, ["X", "Y"], "X holds 7 of the 8 machines"),
    ],
)
def test_a_design_that_no_one_would_build_gets_a_warning(cells, listed, warning):
    found = [problem.message[: len(warning or "")] for problem in oddities(*designed(PATHS, cells, listed=listed))]
    assert found == [warning] * bool(warning)


def test_one_family_for_the_whole_shop_points_to_shared_machines():
    plant, design = designed(PATHS, {"X": "ABCD"}, listed="X")
    [warning] = oddities(plant, replace(design, cells_are_families=True))
    assert "as Shared" in warning.message
