"""The shop's columns, sheets and settings: read, checked against each other, and changed by scenarios."""

import pytest

from fcms_xl.examples import shop
from fcms_xl.files.grid import Grid, rows_of
from fcms_xl.tables.read import is_partial, read_book
from fcms_xl.tables.scenario_changes import scenario_plant
from fcms_xl.tables.schema import MOST_ALTERNATIVES

from ..sheets import bare, errors_of, read_sheets, sheets_of, tiny

STEPS = ["Part,Step,Machine,Time", "P,1,A,1", "Q,1,B,1"]
UNTIMED = ["Part,Machine", "P,A", "Q,B"]
EITHER = ["Setting,Value", "Alternative machines,Yes"]
YEARS = ["Setting,Value", "Present value,Yes", "Planning horizon,3", "Annual cost increase,0", "Real interest rate,0"]
PLACES = ["Place,X,Y,Cell,Current machine", "a,0,0"]
SHARED = ["Machine,Shared", "A,Yes", "B"]


def listing(text, names=("A", "B")):
    """A plant whose part P may run on the machines in this text."""
    routes = [["Part", "Step", "Machine"], ["P", 1, text], ["Q", 1, names[0]]]
    return tiny(Settings=EITHER) | {"Machines": [["Machine"], *([name] for name in names)], "Routes": routes}


def test_the_shop_example_is_read_back_whole():
    plant = read_sheets(sheets_of(shop()))
    assert (bare(plant), plant.warnings, plant.scenario_errors) == (bare(shop()), (), {})


def test_parts_machines_and_their_visits_are_enough():
    plant = read_sheets(
        {name: rows for name, rows in tiny(Machines=["Machine", "A", "B"], Routes=UNTIMED).items() if name != "Cells"}
    )
    assert ([(row.route, row.time) for row in plant.routes], plant.cells, plant.warnings) == ([("1", None)] * 2, (), ())


@pytest.mark.parametrize(("routes", "name"), [(STEPS, "1"), (["Part,A,B", "P,1,", "Q,,1"], "R1")])
def test_an_only_route_needs_no_name(routes, name):
    tools = {"Tool_use": ["Part,Machine,Tool,Quantity", "P,A,T,2"], "Tool_costs": ["Machine,Tool,Cost", "A,T,5"]}
    plant = read_sheets(tiny(Routes=routes, Rules=["Rule,Part,Route", "Require,Q,1"], **tools))
    assert (plant.tool_cost, plant.rules[0].route) == ({("P", name): 10}, name)


@pytest.mark.parametrize(
    ("text", "machines"),
    [("a; B,", ("A", "B")), ("Saw, big", ("Saw, big",)), ("B, saw, big, A", ("B", "Saw, big", "A"))],
)
def test_a_list_of_machines(text, machines):
    plant = read_sheets(listing(text, ("A", "B", "Saw, big")))
    assert plant.routes[0].machines == machines
    assert not any(machine in warning.message for machine in machines for warning in plant.warnings)


def test_the_limit_on_alternatives():
    names = [f"M{number}" for number in range(MOST_ALTERNATIVES + 1)]
    assert len(read_sheets(listing(", ".join(names[1:]), names)).routes[0].machines) == MOST_ALTERNATIVES
    assert "which is the limit" in errors_of(read_sheets, listing(", ".join(names), names))["Routes!C2"]


@pytest.mark.parametrize(
    ("rows", "demands"),
    [
        (["Part,Year,Demand", "P,2,0", ",3,7"], (10, 0, 7)),
        (["Part,Year 1,Year 2,Year 3", "P,,0,"], (10, 0, 0)),
        (["Part,2027,2028,2029", "P,,,7"], (10, 10, 7)),
        (["Year,P,Q", "2027,4,", "2029,7,"], (4, 4, 7)),
    ],
)
def test_demand_by_year(rows, demands):
    plant = read_sheets(tiny(Settings=YEARS, Demand_by_year=rows))
    assert (plant.demands, plant.warnings) == ({"P": demands, "Q": (10, 10, 10)}, ())


REFUSALS = {
    "no copy": ({"Machines": ["Machine,Count", "A,0", "B"]}, "Machines!B2", "at least 1"),
    "half a copy": ({"Machines": ["Machine,Count", "A,2.5", "B"]}, "Machines!B2", "whole number"),
    "too many copies": ({"Machines": ["Machine,Count", "A,1001", "B"]}, "Machines!B2", "at most 1,000"),
    "no lot sizes": ({"Routes": [f"{STEPS[0]},Setup", "P,1,A,1,5", STEPS[2]]}, "Routes!E2", "Lot size"),
    "a blank lot size": (
        {"Routes": [f"{STEPS[0]},Setup", "P,1,A,1,5", STEPS[2]], "Parts": ["Part,Demand,Lot size", "P,1", "Q,1,5"]},
        "Parts!C2",
        "Setup in Routes!E2",
    ),
    "some times": ({"Routes": [*STEPS[:2], "Q,1,B"]}, "Routes!D3", "every row"),
    "a capacity without times": (
        {"Routes": UNTIMED, "Machines": ["Machine,Capacity", "A,5", "B"]},
        "Machines!B2",
        "Time",
    ),
    "a repeated step": ({"Routes": [*STEPS, "Q,1,A,1"]}, "Routes!B4", "Alternative machines"),
    "a list": ({"Routes": [*STEPS, "Q,2,A;B,1"]}, "Routes!C4", "Alternative machines"),
    "an alternative twice": ({"Routes": [*STEPS, "Q,1,A;B,2"], "Settings": EITHER}, "Routes!C4", "already in C3"),
    "an unknown alternative": ({"Routes": [*STEPS, "Q,2,A;Z,2"], "Settings": EITHER}, "Routes!C4", "“Z” is not on"),
    "an alternative without a cost": (
        {"Routes": [*STEPS[:2], "Q,1,A;B,1"], "Settings": EITHER, "Machines": ["Machine,Operating cost", "A,1", "B"]},
        "Routes!C3",
        "runs on B",
    ),
    "a mixed step": (
        {"Routes": [*STEPS, "Q,1,A,1"], "Settings": EITHER, "Machines": SHARED},
        "Routes!C4",
        "A is shared",
    ),
    "a shared machine's rule": (
        {"Machines": SHARED, "Rules": ["Rule,Machine,Cell", "Require,A,X"]},
        "Rules!B2",
        "shared",
    ),
    "whose tool": ({"Tool_use": ["Part,Machine,Tool,Quantity", "P,A,T,0"]}, "Tool use!A2", "several routes"),
    "some current cells": ({"Machines": ["Machine,Current cell", "A,X", "B"]}, "Machines!B3", "or for none"),
    "two cells for three": (
        {"Machines": ["Machine,Count,Current cell", "A,3,X;Y", "B,,X"]},
        "Machines!C2",
        "Count is 3",
    ),
    "an unknown current route": ({"Parts": ["Part,Demand,Current route", "P,1,c", "Q,1"]}, "Parts!C2", "no route “c”"),
    "undiscounted years": ({"Demand_by_year": ["Part,Year,Demand", "P,2,1"]}, "Demand by year!B2", "Present value"),
    **{
        name: ({"Settings": YEARS, "Demand_by_year": ["Part,Year,Demand", "P,2,1", row]}, place, words)
        for name, row, place, words in [
            ("a year twice", "P,2,5", "Demand by year!B3", "already in B2"),
            ("half a year", "P,2.5,5", "Demand by year!B3", "whole number"),
            ("years of two kinds", "P,2027,5", "Demand by year!B2", "calendar years"),
        ]
    },
    "too few places": ({"Routes": STEPS, "Places": PLACES}, "Places!A2", "places for only 1"),
    "one point": ({"Routes": STEPS, "Places": [*PLACES, "b,0,0"]}, "Places!B3", "in row 2"),
    "a place's cell": ({"Routes": STEPS, "Places": [*PLACES, "b,0,1,Z"]}, "Places!D3", "not on the Cells"),
    "a place's machine": ({"Routes": STEPS, "Places": [*PLACES, "b,0,1,,Z"]}, "Places!E3", "not on the Machines"),
    "in two places": ({"Routes": STEPS, "Places": [*PLACES, "b,0,1,,A", "c,0,2,,A"]}, "Places!E4", "its Count of 1"),
    "places without steps": ({"Places": [*PLACES, "b,0,1"]}, "Places!A2", "Step"),
    "a place without Y": ({"Routes": STEPS, "Places": ["Place,X", "a,0", "b,1"]}, "Places!A1", "no Y column"),
}


@pytest.mark.parametrize(("sheets", "place", "words"), REFUSALS.values(), ids=REFUSALS)
def test_refusal(sheets, place, words):
    errors = errors_of(read_sheets, tiny(**sheets))
    assert list(errors) == [place]
    assert words in errors[place]


@pytest.mark.parametrize(
    ("sheets", "place", "words"),
    [
        ({"Settings": YEARS, "Demand_by_year": ["Part,Year,Demand", "P,4,1"]}, "Demand by year!B2", "past the"),
        ({"Routes": UNTIMED}, "Routes!A2", "no Time"),
        ({"Settings": ["Setting,Value", "Max relocations,0"]}, "Settings!B2", "no effect"),
        (
            {"Cells": ["Cell", "North"], "Machines": ["Machine,Current cell", "A,Nroth", "B,Annex"]},
            "Machines!B2",
            "“North”",
        ),
    ],
)
def test_what_is_doubtful_gets_a_warning(sheets, place, words):
    [warning] = read_sheets(tiny(**sheets)).warnings
    assert (str(warning.place), words in warning.message) == (place, True)


@pytest.mark.parametrize(
    "own",
    [
        {"Places": ["Customer,Town", "Works,Leeds"]},
        {"Places": ["Place,Rent", "Leeds,5"]},
        {"Demand_by_year": ["Market,2024,2025", "Export,5,6"]},
        {"Demand_by_year": ["Year,Demand", "2024,5"]},
        {"Machines": ["Machine,Operating cost,Count", "A,1,due in May", "B,2"]},
        {"Machines": ["Machine,Operating cost,Shared", "A,1,with stores", "B,2"]},
        {"Machines": ["Machine,Operating cost,Current cell", "A,1,ask the foreman", "B,2"]},
        {"Parts": ["Part,Demand,Current route", "P,10,by lorry", "Q,10"]},
        {"Parts": ["Part,Demand,Batch size", "P,10,5", "Q,10,5"]},
    ],
)
def test_an_older_workbooks_own_sheet_or_column_is_left_out(own):
    plant = read_sheets(tiny(**own))
    assert (plant, len(plant.warnings)) == (read_sheets(tiny()), 1)


@pytest.mark.parametrize(
    ("heading", "suggested"),
    [("CycleTime_Sec", "“Time (sec)”?"), ("Tiem", "“Time”?"), ("Queue time", None), ("Time per 100", None)],
)
def test_only_a_time_is_offered_as_time(heading, suggested):
    [message] = errors_of(read_sheets, tiny(Routes=[f"Part,Step,Machine,{heading}", *STEPS[1:]])).values()
    assert (suggested or "only if the following is true of it") in message
    assert ("Did you mean" in message) == bool(suggested)


def test_setup_times_are_offered_as_setup():
    [warning] = read_sheets(tiny(Routes=[f"{STEPS[0]},SetupTime_Min", "P,1,A,1,5", "Q,1,B,1,5"])).warnings
    assert "Did you mean “Setup (min)”?" in warning.message


def test_families_do_not_wait_for_costs():
    def for_families(sheets):
        return read_book({n: lambda n=n: Grid(n, rows_of(sheets[n])) for n in sheets}, families_only=True)

    plant = for_families(tiny(Machines=["Machine,Operating cost,Capacity", "A,1,lots", "B"], Settings=YEARS[:2]))
    assert (len(plant.routes), is_partial(plant)) == (4, True)
    assert "Machines!C2" in [str(warning.place) for warning in plant.warnings]
    assert (for_families(tiny()), is_partial(for_families(tiny()))) == (read_sheets(tiny()), False)
    assert list(errors_of(for_families, tiny(Routes=[*STEPS, "Q,2,Z,1"]))) == ["Routes!C4"]


def with_changes(*rows, **sheets):
    return read_sheets(tiny(Scenarios=["Scenario,Change,Item,Value", *(f"S,{row}" for row in rows)], **sheets))


def test_a_scenario_changes_the_shops_figures():
    rows = "Count,a,3", "Units per move,P,5", "Split demand,,yes", "Demand factor,P,2", "Demand,P,4"
    plant = with_changes(*rows, Settings=YEARS, Demand_by_year=["Part,Year,Demand", "P,3,7"])
    new = scenario_plant(plant, "S")
    assert (new.machines[0].count, new.parts[0].units_per_move, new.settings.split_demand) == (3, 5, True)
    assert new.demands["P"] == (8, 8, 14)
    assert ["from year 3 on" in warning.message for warning in plant.warnings] == [True]


@pytest.mark.parametrize(
    ("change", "sheets"),
    [
        ("Count,A,3", {"Machines": ["Machine,Count,Current cell", "A,2,X;Y", "B,,X"]}),
        ("Count,A,3", {"Routes": STEPS, "Places": [*PLACES, "b,0,1"]}),
        ("Capacity,A,5", {"Routes": UNTIMED}),
        ("Alternative machines,,No", {"Routes": [*STEPS, "Q,1,A,1"], "Settings": EITHER}),
        ("Present value,,No", {"Settings": YEARS, "Demand_by_year": ["Part,Year,Demand", "P,3,7"]}),
    ],
)
def test_a_scenario_that_makes_the_plant_inconsistent_is_refused_at_its_cell(change, sheets):
    [error] = with_changes("Time limit,,5", change, **sheets).scenario_errors["S"]
    assert str(error.place) == "Scenarios!D3"
