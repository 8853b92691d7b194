"""The checks of the lead-time data, and scenarios that change them."""

import pytest
from pytest import approx

import fcms_xl
from fcms_xl.tables.scenario_changes import scenario_plant
from tests.sheets import errors_of, read_sheets, tiny


def shop(*settings, scenarios=(), **sheets):
    usual = {
        "Settings": ["Setting,Value", "Alternative machines,Yes", *settings],
        "Parts": ["Part,Demand,Lot size", "P,100,10", "Q,50,"],
        "Machines": ["Machine,Operating cost,Capacity", "A,1,250", "B,2,250"],
        "Routes": ["Part,Step,Machine,Time,Setup", "P,1,A,1,2", "P,2,B,1,4", "Q,1,A,1,"],
        "Scenarios": ["Scenario,Change,Item,Value", *scenarios],
    }
    return tiny(**usual | sheets)


NO_LOTS = {"Parts": ["Part,Demand", "P,100"], "Routes": ["Part,Step,Machine,Time", "P,1,A,1", "P,2,B,1"]}


@pytest.mark.parametrize(
    ("sheets", "place", "text"),
    [
        (shop("Holding rate,20%"), "Settings!B3", "Fill in Unit value"),
        (shop("Max lead time,9", **NO_LOTS), "Settings!B3", "Fill in a Lot size on Parts"),
        (shop("Overlap in a cell,Yes", **NO_LOTS), "Settings!B3", "needs a lead time"),
        (shop(Machines=["Machine,Capacity,Downtime", "A,250,", "B,250,100%"]), "Machines!C3", "never works"),
    ],
)
def test_bad_input_is_refused_at_its_cell(sheets, place, text):
    errors = errors_of(read_sheets, sheets)
    assert list(errors) == [place] and text in errors[place]


@pytest.mark.parametrize(
    ("sheets", "place", "text"),
    [
        (shop("Max load,0.85%"), "Settings!B3", "If you mean 85%"),
        (shop("Holding rate,9%", Parts=["Part,Demand,Lot size,Unit value", "P,9,9,5", "Q,9,9,"]), "Parts!D3", "blank"),
        (shop(Machines=["Machine,Capacity,Repair time", "A,250,3", "B,250,"]), "Machines!C2", "without a Downtime"),
        (shop(scenarios=["S,Downtime,A,100%"]), "Scenarios!D2", "never works"),
        (shop(scenarios=["S,Lot size factor,,2", "S,Holding rate,,20%"]), "Scenarios!D3", "Fill in Unit value"),
        (shop(scenarios=["S,Lot size factor,,0"]), "Scenarios!D2", "above 0"),
        (shop(scenarios=["S,Wait,,1"]), "Scenarios!C2", "Name the machine"),
        (shop(scenarios=["S,Setup factor,Z,1"]), "Scenarios!C2", "no part or machine called"),
        (shop(scenarios=["S,Setup factor,Q,0.5"]), "Scenarios!D2", "Q has no Setup"),
    ],
)
def test_doubtful_input_is_a_warning_at_its_cell(sheets, place, text):
    assert [text in it.message for it in read_sheets(sheets).warnings if str(it.place) == place] == [True]


def test_a_max_load_of_85_is_85_percent():
    assert read_sheets(shop("Max load,85")).settings.max_load == 0.85


def changed(*rows, **sheets):
    return scenario_plant(read_sheets(shop(scenarios=[f"S,{row}" for row in rows], **sheets)), "S")


def test_factors_multiply_for_all_for_a_part_and_for_a_machine():
    plant = changed("Setup factor,,0.5", "Setup factor,P,3", "Setup factor,B,0", "Lot size factor,,2", "Lot size,P,7")
    assert [row.setup for row in plant.routes] == [3, 0, None]
    assert [row.lot_size for row in plant.parts] == [14, 2]


def test_time_variability_is_the_setting_or_a_machines_own():
    plant = changed("Time variability,,0.2", "Time variability,B,2")
    assert (plant.settings.time_variability, [row.time_variability for row in plant.machines]) == (0.2, [None, 2])


def test_a_wait_changes_for_one_machine_of_a_list():
    sheets = shop(scenarios=["S,Wait,B,3"])
    sheets["Routes"][1][2] = "A, B"
    step = scenario_plant(read_sheets(sheets), "S").steps["P"]["1"][0]
    assert {machine: row.wait for machine, row in step.items()} == {"A": None, "B": 3}


def test_the_comparison_has_each_scenarios_lead_time():
    plant = read_sheets(
        shop("Time variability,0", "Time limit,1", scenarios=["S,Intracell move time,,2"], Cells=["Cell", "X"])
    )
    frame = fcms_xl.to_frames(plant, fcms_xl.compare(plant))["Comparison"].set_index("Scenario")
    base, moved = frame.loc["Lead time, days (estimate)"]
    assert moved - base == approx(2 * 100 / 150)
