"""The user's own layouts: their price, their warnings and their mistakes."""

import json

import pytest

import fcms_xl

from ..sheets import cells_of, save_xlsx
from .plants import LAYOUTS, SWAPPED, TODAY_TOTAL, machines, row_shop, said, sheets, spots


def evaluated(*rows, settings=(), **changes):
    return fcms_xl.evaluate(row_shop(settings, Layouts=[LAYOUTS, *rows], **changes), rows[0].split(",")[0])


def test_a_layout_is_priced_against_today():
    design = evaluated(*SWAPPED)
    assert spots(design) == {"A": ("East", 5), "B": ("West", 3), "C": ("West", 1), "D": ("East", 7)}
    assert (design.status, design.total_cost, design.costs["relocations"]) == ("optimal", 620, 400)
    assert (design.business_case.saving, said(design)) == (TODAY_TOTAL - 620, {})
    assert (design.floor.travel, design.floor.today_travel) == (220, 620)


def test_a_change_of_place_alone_is_paid_and_counts_toward_max_relocations():
    design = evaluated("Mine,A,West,3,0,", "Mine,B,West,1,0,", settings=["Max relocations,1"])
    assert (design.total_cost, design.floor.shift_cost) == (TODAY_TOTAL + 300, 300)
    assert list(said(design)) == ["Settings!B4"] and "breaks Max relocations" in said(design)["Settings!B4"]


def test_travel_is_a_yearly_cost_that_follows_the_demand():
    terms = ["Present value,Yes", "Planning horizon,2", "Annual cost increase,0", "Real interest rate,25%"]
    years = ["Part,Year,Demand", "P,2,200"]
    design = evaluated(*SWAPPED, settings=[*terms, "Travel cost,3"], Demand_by_year=years)
    assert design.costs["travel"] == pytest.approx(3 * (220 / 1.25 + 420 / 1.25**2))
    assert design.today.costs["travel"] == pytest.approx(3 * (620 / 1.25 + 1220 / 1.25**2))
    flows = design.business_case.cash_flows
    assert sum(flow.discounted for flow in flows) == pytest.approx(design.business_case.saving)


def test_with_a_travel_cost_a_part_takes_the_nearer_of_two_equal_machines():
    routes = ["Part,Step,Machine,Time", "P,1,A,1", "P,2,D,1", "P,2,C,1.5", "Q,1,B,1"]
    plant = row_shop(["Alternative machines,Yes", "Travel cost,1"], Routes=routes)
    design = fcms_xl.evaluate(plant, "Today")
    assert [stop.machine for stop in design.plans[0].steps] == ["A", "C"]
    assert (design.status, design.total_cost) == ("optimal", 260 + 1000 + 400)


def test_the_floor_search_places_a_copy_without_a_position():
    design = evaluated("Mine,A,East,,,", "Mine,C,West,,,")
    assert spots(design) == spots(evaluated(*SWAPPED))


def test_broken_limits_are_warnings_at_their_cells():
    rules = ["Rule,Machine,Cell", "Forbid,A,East"]
    design = evaluated("Mine,A,East,1,0,", Rules=rules, Machines=machines(A="1,2,West,100,"))
    assert design.total_cost == 220 + 10 * 10 + 100
    assert set(said(design)) == {"Cells!B3", "Rules!A2", "Layouts!A2"}
    assert "Keep cells together" in said(design)["Layouts!A2"]
    assert "Fixed for A" in said(evaluated(*SWAPPED, Machines=machines(A="1,2,West,100,Yes")))["Machines!F2"]


def test_a_layout_may_name_a_new_cell_and_buy_a_copy_for_it():
    table = ["Machine,Operating cost,Current cell,Purchase cost,Max extra", "A,1,West,50,1"]
    table += ["B,1,West,,", "C,1,East,,", "D,1,East,,"]
    design = evaluated("Mine,D,New,,,", "Mine,A,New,,,Yes", Machines=table, Places=None, Bays=None)
    assert design.plans[0].steps == (("A", "New"), ("D", "New"))
    assert design.total_cost == 220 + 10 * 10 + 50


def test_a_bought_copy_is_paid_for_even_if_nothing_needs_it():
    table = ["Machine,Operating cost,Current cell,Purchase cost", "A,1,West,50", "B,1,West,", "C,1,East,", "D,1,East,"]
    design = evaluated("Mine,A,West,,,Yes", Machines=table, Places=None, Bays=None)
    assert (design.status, design.total_cost) == ("optimal", TODAY_TOTAL + 50)
    assert "the Max extra of A" in said(design)["Machines!A2"]


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        (["Bad,Z,West,,,"], "B4", "“Z” is not on the Machines sheet"),
        (["Bad,A,West,,,", "Bad,A,East,,,"], "B5", "has 2 rows in this layout, but its Count is 1"),
        (["Bad,A,West,2,0,"], "D4", "A overlaps the B at X 3, Y 0, which stays where it is today"),
        (["Bad,A,West,1,1,"], "E4", "stands in no bay"),
        (["Bad,A,West,0.5,0,"], "D4", "from 1 to 7"),
        (["Bad,A,West,left,0,"], "D4", "left"),
        (["Bad,A,West,1,,"], "E4", "needs both X and Y"),
        (["Bad,A,,1,0,"], "C4", "Cell is blank"),
        (["Bad,,West,1,0,"], "B4", "Machine is blank"),
        (["Bad,A,West,1,0,perhaps"], "F4", "Yes"),
    ],
)
def test_a_mistake_stops_its_own_layout_and_nothing_else(rows, cell, words):
    plant = row_shop(Layouts=[LAYOUTS, *SWAPPED, *rows])
    assert [(str(it.place), it.severity) for it in plant.warnings] == [(f"Layouts!{cell}", "warning")]
    found = fcms_xl.evaluate_all(plant)
    assert (found["Swap"].total_cost, found["Bad"].status) == (620, "invalid")
    assert words in said(found["Bad"])[f"Layouts!{cell}"]


def test_a_sheet_of_the_users_own_under_that_name_is_left_out():
    plant = row_shop(Layouts=["Drawing,Revision", "Hall 2,C"])
    assert plant.layouts == () and "taken for your own" in plant.warnings[0].message


def test_a_scenario_tries_a_layout_under_another_demand():
    scenarios = ["Scenario,Change,Item,Value", "Boom,Layout,,swap", "Boom,Demand factor,,2", "Odd,Layout,,Swop"]
    found = fcms_xl.compare(row_shop(Layouts=[LAYOUTS, *SWAPPED], Scenarios=scenarios))
    assert (found["Boom"].layout_name, found["Boom"].total_cost) == ("Swap", 440 + 400)
    assert "Did you mean “Swap”?" in said(found["Odd"])["Scenarios!D4"]


def test_the_command_sets_today_the_layouts_and_the_last_answer_side_by_side(command, tmp_path):
    book = save_xlsx(sheets(Layouts=[LAYOUTS, "Mine,A,West,3,0,", "Mine,B,West,1,0,"]), tmp_path / "row.xlsx")
    assert "Click Solve" in command("evaluate", book)[1]
    command("solve", book, "-o", solved := tmp_path / "solved.xlsm")
    code, out, _ = command("evaluate", solved, "--json", "-o", tmp_path / "out.xlsx", "-o", tmp_path / "out.html")
    totals = [(it["name"], it["total_cost"]) for it in json.loads(out)["layouts"]]
    assert (code, totals) == (0, [("Today", 1320), ("Mine", 1620), ("Best found", 620)])
    table = {row[0]: row[1:4] for row in cells_of(tmp_path / "out.xlsx")["Side by side"]}
    assert (table["Saving against today"], table["Relocation cost"]) == ([0, -300, 700], [0, 300, 400])
    assert table["Travel a year, m"] == [620, 440, 220]
    page = (tmp_path / "out.html").read_text("utf-8")
    assert "“Best found” costs least" in page and page.count('class="view"') == 3


def test_one_layout_gives_the_keys_and_sheets_of_a_solve(command, tmp_path):
    book = save_xlsx(sheets(Layouts=[LAYOUTS, *SWAPPED]), tmp_path / "row.xlsx")
    solved = json.loads(command("solve", book, "--json", "-o", tmp_path / "a.xlsx")[1])
    outputs = ["-o", tmp_path / "b.xlsx", "-o", tmp_path / "b.dxf"]
    priced = json.loads(command("evaluate", book, "--layout", "swap", "--json", *outputs)[1])
    assert priced.keys() == solved.keys() | {"layout_name"}
    assert cells_of(tmp_path / "a.xlsx").keys() == cells_of(tmp_path / "b.xlsx").keys()
    assert "cheapest routing for the layout “Swap”" in command("evaluate", book, "--layout", "Swap")[1]
    assert command("evaluate", book, "--layout", "Nothing")[0] == 2


def test_a_working_copy_keeps_the_rows_that_have_mistakes(command, tmp_path):
    book = save_xlsx(sheets(Layouts=[LAYOUTS, "Bad,Z,West,left,0,"]), tmp_path / "row.xlsx")
    assert command("evaluate", book)[0] == 2
    assert fcms_xl.read(tmp_path / "row.evaluated.xlsm").layouts == (("Bad", "Z", "West", "left", 0, None, None),)
