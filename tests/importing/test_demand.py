"""Orders, forecasts and bills of materials as a year's demand."""

import datetime

import pytest

import fcms_xl

from ..sheets import save_xlsx
from .exports import demands, imported, notes, refused

ROUTINGS = {"routings": "Item,Op,Machine,Setup,Run\nA,10,Saw,5,1\nB,10,Saw,5,1"}


def ordered(*dates, period=None):
    rows = [f'{n},{part},"{date}",60' for n, date in enumerate(dates) for part in "AB"]
    return imported(ROUTINGS | {"orders": "\n".join(["Order,Item,Due date,Qty", *rows])}, period)


@pytest.mark.parametrize(
    ("dates", "demand"),
    [
        (["2025-01-03", "2025-12-09"], 120),
        (["2025-01-03", "2026-01-28"], 120),
        (["2025-01-01", "2025-12-01"], 120),
        (["03.01.2024", "02.01.2026"], 120 * 365.25 / 731),
        (["1/3/2025", "7/14/2025 2:00 PM"], 120 * 365.25 / 193),
        (["2025-01", "2025-02", "2025-03"], 720),
        (["31-Jan-25", "28-Feb-25", "31-Mar-25"], 720),
        (["Jan 1, 2025", "Apr 1, 2025"], 240),
        (["01/01/2025", "02/01/2025", "03/01/2025"], 720),
        (["2025-W01", "2025-W02", "2025-W03", "2025-W04"], 240 * 365.25 / 28),
        (["45660", "46000,5"], 120),
        (["45660", "45842"], 120 * 365.25 / 183),
        (["2025", "2026", "2027"], 60),
        (["FY25", "FY26"], 60),
        (["2025-01-03", "2025-12-09", "9999-12-31", "1900-01-01"], 240),
        (["2025-03-01"], 60),
    ],
)
def test_orders_are_scaled_to_a_year_and_the_notes_say_so(dates, demand):
    result = ordered(*dates)
    assert demands(result) == {"A": demand, "B": demand}
    assert ("scaled to a year" in notes(result, "Warning")) == (demand != 60 * len(dates))
    assert (result.plant.parts[0].lot_size, result.plant.guesses) == (60, ())


def test_the_period_overrides_the_dates():
    assert demands(ordered("2025-01-03", "2025-12-09", period=0.5))["A"] == 240
    assert "must be above 0" in refused(ROUTINGS, period=0)


def test_dates_in_a_workbook(tmp_path):
    days = [datetime.date(2025, month, 1) for month in (1, 2, 3)]
    routings = [["Item", "Machine"], ["A", "Saw"]]
    for name, plan in {"down": [["Item", "Date", "Qty"], *(["A", day, 5] for day in days)],
                       "across": [["Item", *days], ["A", 5, 5, 5]]}.items():  # fmt: skip
        path = save_xlsx({"Routings": routings, "Forecast": plan}, tmp_path / f"{name}.xlsx")
        assert demands(fcms_xl.import_routings(path)) == {"A": 60}


def test_months_by_number():
    plan = "Item,Year,Month,Qty\nA,2025,11,10\nA,2025,12,10\nA,2026,1,10\nB,2026,1,5"
    assert demands(imported(ROUTINGS | {"plan": plan})) == {"A": 120, "B": 20}


def test_cancelled_returned_and_repeated_orders_are_left_out():
    orders = "Order,Item,Qty,Status,Line\n1,A,10,Closed,1\n2,A,99,Cancelled,1\n3,A,-4,Closed,1\n"
    orders += "4,A,5,Open,1\n4,A,5,Open,1\n5,A,,Open,1"
    result = imported(ROUTINGS | {"orders": orders})
    assert (demands(result), notes(result, "Left out").count("1 row")) == ({"A": 15, "B": 0}, 3)
    assert "whose Demand is 0: B" in notes(result, "Warning")
    assert "orders!C7: This row has no quantity" in notes(result, "Warning")


def test_two_tables_are_added_only_if_one_follows_the_other():
    early, late = (f"Order,Item,Date,Qty\n{m},A,2025-{m:02}-02,10\n0,B,2025-{m + 5:02}-28,1" for m in (1, 7))
    assert demands(imported(ROUTINGS | {"orders 1": early, "orders 2": late})) == {"A": 20, "B": 2}
    tables = ROUTINGS | {"orders": "Order,Item,Qty\n1,A,10", "forecast": "Item,Annual demand\nA,70\nB,5"}
    result = imported(tables)
    assert (demands(result), "not added to the Demand that forecast" in notes(result, "Warning")) == (
        {"A": 70, "B": 5},
        True,
    )
    assert demands(imported(tables, **{"forecast:Demand": ""})) == {"A": 10, "B": 0}


@pytest.mark.parametrize(
    "bills",
    [
        {"bom": "Parent item,Component,Quantity per\nPump,Kit,2\nKit,A,3\nPump,A,1\nKit,B,0.5\nKit,Bolt,8"},
        {"bom": "Item,Component,Qty,Valid to\nPump,Kit,2,\n,A,1,\nKit,A,3,\n,B,0.5,\n,B,9,2019-01-01"},
        {"bom": "Level,Item,Qty\n0,Pump,1\n1,Kit,1\n2,A,3\n2,B,0.5\n1,A,1\n1,Kit,1\n2,A,3\n2,B,0.5"},
        {"STPO": "STLNR,IDNRK,MENGE\n1,Kit,2\n1,A,1\n2,A,3\n2,B,0.5", "MAST": "MATNR,STLNR\nPump,1\nKit,2"},
        {"BOM Item": "parent,item_code,qty\nX,Kit,2\nX,A,1\nY,A,30\nY,B,5",
         "BOM": "name,item,quantity\nX,Pump,1\nY,Kit,10"},
        {"Lines": "Production BOM No.,No.,Quantity per\nX,Kit,2\nX,A,1\nY,A,3\nY,B,0.5",
         "Items": "No.,Description,Production BOM No.\nPump,p,X\nKit,k,Y\nA,a,\nB,b,"},
    ],
)  # fmt: skip
def test_a_bill_passes_demand_down_through_all_levels(bills):
    assert demands(imported(ROUTINGS | bills | {"forecast": "Item,Annual demand\nPump,10\nB,4"})) == {"A": 70, "B": 14}


def test_the_shops_own_orders_for_a_component_hold_its_share_already():
    tables = ROUTINGS | {"bom": "Parent,Component,Qty\nA,B,2"}
    assert demands(imported(tables | {"jobs": "Work order,Item,Qty\n1,A,10\n2,B,21"})) == {"A": 10, "B": 21}
    assert demands(imported(tables | {"sales": "Order,Item,Qty\n1,A,10\n2,B,1"})) == {"A": 10, "B": 21}
    assert "as if that were spares" in notes(imported(tables | {"t": "Order,Item,Qty\n1,A,10\n2,B,1"}), "Warning")


def test_a_bill_that_contains_itself_is_refused():
    assert refused(ROUTINGS | {"bom": "Parent,Component,Qty\nA,B,1\nB,B,2"}).startswith("bom!B3: “B” contains itself")
