"""Data as people keep it gives the same plant as clean data."""

from itertools import pairwise

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from fcms_xl import InvalidInput, solve
from fcms_xl.files.grid import DATE, UNCALCULATED, error_cell
from fcms_xl.tables.scenario_changes import CHANGES
from fcms_xl.tables.schema import TABLES

from ..sheets import PAPER, bare, paper_sheets, read_sheets, renamed, tiny, with_settings


def each_table(change):
    return lambda sheets: {name: rows if name == "Settings" else change(rows) for name, rows in sheets.items()}


def blanked(sheets):
    rows = sheets["Routes"]
    later = [
        [None if row[: n + 1] == above[: n + 1] and n < 2 else cell for n, cell in enumerate(row)]
        for above, row in pairwise(rows)
    ]
    return sheets | {"Routes": [rows[0], *later]}


def as_grid(none):
    def across(rows):
        names = sorted({row[-2] for row in rows[1:]})
        values = {tuple(row[:-1]): row[-1] for row in rows[1:]}
        keys = dict.fromkeys(key[:-1] for key in values)
        return [rows[0][:-2] + names, *([*key, *(values.get((*key, name), none) for name in names)] for key in keys)]

    grids = ("Routes", "Operating costs", "Tool use", "Tool costs", "Employee costs")
    return lambda sheets: sheets | {name: across(sheets[name]) for name in grids}


HABITS = {
    "titles and margins": each_table(
        lambda rows: [["Export of the planning data"], [], *([None, None, *r] for r in rows)]
    ),
    "columns in any order": each_table(lambda rows: [row[::-1] for row in rows]),
    "sheets in any order": lambda sheets: dict(reversed(sheets.items())),
    "other spellings of sheets": lambda sheets: {f" {name.upper().replace(' ', '_')}": r for name, r in sheets.items()},
    "other spellings of headings": each_table(
        lambda rows: [[f"{h.lower().replace(' ', '_')} " for h in rows[0]], *rows[1:]]
    ),
    "units in brackets": each_table(lambda rows: [[*rows[0][:-1], f"{rows[0][-1]} (units)"], *rows[1:]]),
    "blank rows": each_table(lambda rows: [row for each in rows for row in (each, [" "])]),
    "a repeated header": each_table(lambda rows: [*rows[:2], rows[0], *rows[2:]]),
    "a Total row": each_table(lambda rows: [*rows, ["Total", *[None] * (len(rows[0]) - 2), 999]]),
    "columns of remarks": each_table(
        lambda rows: [[*rows[0], "Notes", "Owner"], *([*r, "ok?", "stores"] for r in rows[1:])]
    ),
    "sheets of one's own": lambda sheets: {"Budget": [["Item", "Cost"], ["Paint", error_cell("#REF!")]]} | sheets,
    "names in another case": lambda sheets: (
        sheets | {"Routes": renamed(sheets, {"P1": "p1 ", "M2": "\u200bm2"})["Routes"]}
    ),
    "numbers as text": each_table(lambda rows: [[str(cell) for cell in row] for row in rows]),
    "blanks that repeat": blanked,
    "a grid with blanks": as_grid(None),
    "a grid with zeros": as_grid(0),
    "a grid with dashes": as_grid("-"),
    "settings without headings": lambda sheets: sheets | {"Settings": sheets["Settings"][1:]},
}


@pytest.mark.parametrize("habit", HABITS.values(), ids=HABITS)
def test_same_plant_without_complaint(habit):
    plant = read_sheets(habit(paper_sheets()))
    assert (bare(plant), plant.warnings) == (PAPER, ())


def test_tools_under_machines_as_in_table_3():
    rows = [["Part", "Route", "A", None, "B", None], [None, None, "T1", "T2", "T1", "T2"], ["P", "a", 1, 2, 0, "-"]]
    plant = read_sheets(tiny(Tool_costs=["Machine,T1,T2", "A,10,100"]) | {"Tool use": rows})
    assert plant.tool_cost == {("P", "a"): 210}


@pytest.mark.parametrize("matrix", [["Part,A,B", "P,1,1", "Q,0,1"], [",P,Q", "A,1,", "B,1,1"]])
def test_an_incidence_matrix_either_way_round(matrix):
    plant = read_sheets(tiny(Routes=matrix))
    assert sorted((row.part, row.machine) for row in plant.routes) == [("P", "A"), ("P", "B"), ("Q", "B")]


@pytest.mark.parametrize(
    ("texts", "numbers"),
    [
        (("$1,234.50", "$2"), (1234.5, 2)),
        (("1.234,50 €", "2,5"), (1234.5, 2.5)),
        (("3,000", "1,234,567"), (3000, 1_234_567)),
        (("3,000", "2,5"), (3, 2.5)),
        (("3.000", "1.234.567 TL"), (3000, 1_234_567)),
        (("1\u00a0234", "1'234.5"), (1234, 1234.5)),
        (("1e3", "0,125"), (1000, 0.125)),
        (("12,34,567", " +7 "), (1_234_567, 7)),
    ],
)
def test_numbers_typed_as_text(texts, numbers):
    plant = read_sheets(tiny() | {"Parts": [["Part", "Demand"], *zip("PQ", texts)]})
    assert tuple(row.demand for row in plant.parts) == numbers


@pytest.mark.parametrize("rate", ["10%", "10,0 %", "%10", 0.1, "0,1"])
def test_rates(rate):
    assert read_sheets(paper_sheets(), {"annual_cost_increase": rate}).settings.annual_cost_increase == 0.1


def test_an_override_takes_the_place_of_a_bad_setting():
    sheets = renamed(paper_sheets(), {"Yes": "maybe"})
    assert bare(read_sheets(sheets, {"present value": "no"})) == with_settings(PAPER, present_value=False)


def test_a_number_and_its_text_are_one_name():
    routes = [["Part", "Route", "Machine", "Time"], [101.0, 1, "A", 1], ["101", "1", "B", 1], ["007", 1, "A", 1]]
    plant = read_sheets(tiny() | {"Parts": [["Part", "Demand"], [101, 1], ["007", 1]], "Routes": routes})
    assert [row[:2] for row in plant.routes] == [("101", "1"), ("101", "1"), ("007", "1")]


@pytest.mark.parametrize("name", ["NA", "None", "=1+1", "Total", "Part", "1/2", "Şaft Ø20", "Total flow valve"])
def test_odd_names_stay_what_they_are(name):
    assert list(solve(read_sheets(renamed(tiny(), {"Q": name}))).routes) == ["P", name]


WORDS = [column.title for table in TABLES for column in table.all_columns] + list(CHANGES)
ODDITIES = ["P1", "R1", "M1", "T1", "C1", "E1", "Total", "-", "Yes", "Forbid", "3,000", "5%", "#N/A", "1e999", "(", "²"]
CELLS = st.one_of(
    st.none(),
    st.sampled_from(WORDS),
    st.sampled_from([*ODDITIES, DATE, UNCALCULATED, True, 0, 1, -1, 10**30]),
    st.floats(),
    st.text(max_size=6),
)
TITLES = st.sampled_from([table.title for table in TABLES])


def ends_in_a_plant_or_in_problems(sheets):
    try:
        plant = read_sheets(sheets)
    except InvalidInput as error:
        assert error.problems[0].severity == "error"
        assert all(problem.place.sheet for problem in error.problems)
    else:
        assert solve(plant).status in ("optimal", "infeasible")


@settings(max_examples=150)
@given(st.dictionaries(TITLES, st.lists(st.lists(CELLS, max_size=6), max_size=5), max_size=3))
def test_any_grid(sheets):
    ends_in_a_plant_or_in_problems(paper_sheets() | sheets)


@settings(max_examples=150)
@given(st.sampled_from(list(HABITS)), st.lists(st.tuples(*[st.integers(0, 12)] * 3, CELLS), min_size=1, max_size=3))
@example("other spellings of sheets", [(7, 2, 1, 1.0)])
def test_any_slip_in_a_good_workbook(habit, slips):
    extras = tiny(
        Rules=["Rule,Part,Route", "Forbid,P1,R1"], Scenarios=["Scenario,Change,Item,Value", "S,Capacity,M1,5"]
    )
    sheets = HABITS[habit](paper_sheets() | {name: extras[name] for name in ("Rules", "Scenarios")})
    sheets = {name: [[*row, None] for row in rows] for name, rows in sheets.items()}
    for sheet, row, column, value in slips:
        rows = list(sheets.values())[sheet % len(sheets)]
        cells = rows[row % len(rows)]
        cells[column % len(cells)] = value
    ends_in_a_plant_or_in_problems(sheets)
