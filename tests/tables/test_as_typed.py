"""Cells of a plant's own workbook as people fill them: lists, units, years, ticks and shares."""

import datetime
import pickle

import pytest

from fcms_xl.core.problems import Limit

from ..sheets import errors_of, read_sheets, tiny

ROUTES = ["Part,Step,Machine,Time", "P,1,A,1", "Q,1,B,2"]
YEARS = {"Present value": "Yes", "Planning horizon": 3, "Annual cost increase": 0, "Real interest rate": 0}


def shop(headings, first, second, **sheets):
    machines = [["Machine", *headings.split(",")], ["A", *first], ["B", *second]]
    return tiny(Routes=ROUTES, **sheets) | {"Machines": machines}


def warned(plant):
    return {str(problem.place): problem.message for problem in plant.warnings}


@pytest.mark.parametrize("typed", ["X\nY", "X / Y", "X/Y", "X + Y", "X and Y", "X Y"])
def test_the_cells_of_two_copies(typed):
    plant = read_sheets(shop("Count,Current cell", [2, typed], [1, "Y"]))
    assert (plant.machines[0].current_cell, plant.warnings) == (("X", "Y"), ())


def test_what_only_looks_like_a_list_of_cells_is_not_taken_in_silence():
    assert "one old department" in warned(read_sheets(shop("Count,Current cell", [2, "U/V"], [1, "Y"])))["Machines!C2"]
    sheets = shop("Count,Current cell", [2, 1.2], [1, 2], Cells=["Cell", "1", "2"])
    assert "type 1; 2" in errors_of(read_sheets, sheets)["Machines!C2"]
    assert not read_sheets(shop("Count,Current cell", [2, "Old hall"], [1, "Cut/weld"])).warnings


@pytest.mark.parametrize(
    ("typed", "unit", "capacity"),
    [
        ("3600 h", "minutes", 216_000),
        ("2 shifts", "hours", 4000),
        ("16 h/day", "min", 240_000),
        ("40 h a week", "h", 2000),
    ],
)
def test_capacity_in_hours_or_shifts(typed, unit, capacity):
    sheets = shop("Capacity", [typed], [9])
    assert [row.capacity for row in read_sheets(sheets, {"Time unit": unit}).machines] == [capacity, 9]
    assert "Set Time unit" in errors_of(read_sheets, sheets)["Machines!B2"]


def test_distances_are_converted_to_one_unit_and_times_are_warned_of():
    places = ["Place,X (m),Y (mm)", "L1,0,0", "L2,10,5000"]
    plant = read_sheets(shop("Capacity (h)", [99], [99], Places=places), {"Time unit": "minutes"})
    assert [(row.x, row.y) for row in plant.floor_places] == [(0, 0), (10, 5)]
    assert ("converted to m" in warned(plant)["Places!C1"], "counts as minutes" in warned(plant)["Machines!B1"]) == (
        True,
        True,
    )


@pytest.mark.parametrize(
    "years",
    [("FY25", "FY26"), (25, 26), ("2025/26", "2026/27"), ("FY25/26", "FY 2026"), ("2025-01-01", "31.12.2026"),
     (datetime.date(2025, 1, 1), datetime.date(2026, 1, 1))],
)  # fmt: skip
@pytest.mark.parametrize("across", [False, True])
def test_years_as_people_write_them(years, across):
    rows = (
        [["Part", *years], ["P", 5, 7]]
        if across
        else [["Part", "Year", "Demand"], ["P", years[0], 5], ["P", years[1], 7]]
    )
    plant = read_sheets(tiny() | {"Demand by year": rows}, YEARS)
    assert (plant.first_year, plant.demands["P"], plant.warnings) == (2025, (5, 7, 7), ())


def test_year_25_of_a_long_horizon_stays():
    plant = read_sheets(tiny(Demand_by_year=["Part,Year,Demand", "P,25,5"]), YEARS | {"Planning horizon": 30})
    assert plant.demands["P"][23:25] == (10, 5)


@pytest.mark.parametrize("tick", ["X", "x", "✓", "Ja"])
def test_a_tick_is_a_yes(tick):
    assert [row.shared for row in read_sheets(shop("Shared", [tick], [None])).machines] == [True, None]


@pytest.mark.parametrize(("typed", "share"), [(85, 0.85), ("85", 0.85), ("85%", 0.85), (0.85, 0.85), (1, 1), (100, 1)])
def test_max_load_as_a_number(typed, share):
    assert read_sheets(shop("Capacity", [99], [99]), {"Max load": typed}).settings.max_load == share
    assert "percent sign" in errors_of(read_sheets, tiny(), {"Max load": 1.5})["--set"]


@pytest.mark.parametrize(
    ("sheets", "place"),
    [
        (shop("Width", ["wide"], ["narrow"]), "Machines!B1"),
        (shop("Downtime", [120], [35]), "Machines!B2"),
        (tiny(Routes=["Part,Machine,Time,Wait", "P,A,1,for Joe", "Q,B,1,no"]), "Routes!D1"),
        (tiny(Routes=ROUTES, Bays=["Bay,Length,Crane", "North,40,5 t"]), "Bays!A1"),
    ],
)
def test_an_older_workbooks_own_column_or_sheet_is_left_out(sheets, place):
    assert "taken for your own" in warned(read_sheets(sheets))[place]


def test_a_stand_in_of_the_last_release_is_a_guess_while_it_stands():
    parts = ["Part,Demand,Notes", "P,1,Stand-in: Demand.", "Q,500,Stand-in: Demand."]
    assert [(guess.title, guess.names) for guess in read_sheets(tiny(Parts=parts)).guesses] == [("Demand", ("P",))]


def test_groups_that_cannot_be_used():
    sheets = shop("Group,Shared", ["G", "Yes"], ["g", None])
    assert "cannot be in one Group" in errors_of(read_sheets, sheets, {"Use groups": "Yes"})["Machines!B3"]
    assert "no effect" in warned(read_sheets(shop("Group", ["G"], ["H"]), {"Use groups": "Yes"}))["Machines!B2"]


def test_a_plant_knows_the_cell_of_each_figure():
    places = pickle.loads(pickle.dumps(read_sheets(tiny()))).places
    limits = Limit("parts", "Q", "demand"), Limit("routes", "2", "time"), Limit("parts", "R", "demand")
    assert [str(places.get(limit)) for limit in limits] == ["Parts!B3", "Routes!D4", "None"]
