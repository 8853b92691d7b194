"""Every period, unit and threshold of the import, each against a figure that was worked out by hand."""

import datetime

import pytest

from fcms_xl.files.grid import DURATION, EPOCH
from fcms_xl.importing import import_book
from fcms_xl.importing.columns.dates import day_of

from .exports import book_of, demands, imported, machines, notes, paths, refused, times

ROUTINGS = "Part,Op,Machine,Run (min)\nA,10,Saw,6"


@pytest.mark.parametrize(("period", "yearly"), [("day", 2500), ("week", 520), ("month", 120), ("quarter", 40)])
def test_a_demand_of_ten_in_a_period(period, yearly):
    assert demands(imported(f"Part,Machine,Run (min),Demand per {period}\nA,Saw,6,10")) == {"A": yearly}


@pytest.mark.parametrize(("period", "yearly"), [("Week ", 520), ("Month ", 120), ("Q", 40)])
def test_a_forecast_of_ten_in_each_of_two_periods(period, yearly):
    forecast = f"Part,{period}1,{period}2\nA,10,10"
    assert demands(imported({"routings": ROUTINGS, "forecast": forecast})) == {"A": yearly}


@pytest.mark.parametrize(("last", "yearly"), [("2025-12-02", 100), ("2025-11-20", 100 * 365.25 / 323)])
def test_orders_count_as_a_years_only_if_they_miss_it_by_a_month_at_most(last, yearly):
    log = f"Job,Part,Order qty,Machine,Date,Actual hours\n1,A,50,Saw,2025-01-02,1\n2,A,50,Saw,{last},1"
    assert demands(imported(log)) == {"A": yearly}


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("31.01.2025 12:30 am", "2025-01-31 00:30"),
        ("31.01.2025 12:30 pm", "2025-01-31 12:30"),
        ("31.01.2025 1:02:36 pm", "2025-01-31 13:02:36"),
        ("2025 Q3", "2025-07-01"),
        ("2025-W02", "2025-01-06"),
    ],
)
def test_the_moment_that_a_text_names(text, moment):
    days = (datetime.datetime.fromisoformat(moment) - EPOCH) / datetime.timedelta(days=1)
    assert day_of(text) == pytest.approx(days, abs=1e-7)


@pytest.mark.parametrize(
    ("unit", "figure"), [("msec", 180_000), ("s", 180), ("cmin", 300), ("TMU", 5000), ("h", 0.05), ("pcs/h", 20)]
)
def test_three_minutes_in_each_unit(unit, figure):
    assert times(imported(f"Part,Machine,Run ({unit})\nA,Saw,{figure}")) == [(pytest.approx(3), None)]


@pytest.mark.parametrize(("basis", "minutes"), [("E", 3), ("C", 300), ("M", 3000), ("T", 30_000)])
def test_three_minutes_for_each_of_epicors_numbers_of_pieces(basis, minutes):
    assert times(imported(f"Part,Machine,Run (min),StdBasis\nA,Saw,{minutes},{basis}")) == [(3, None)]


def test_a_cell_in_a_time_format_holds_a_share_of_24_hours():
    grid = book_of({"log": "Job,Part,Order qty,Machine,Actual hours\n1,A,10,Saw,0"})["log"]()
    grid.rows[2][5] = DURATION._replace(days=0.25)
    assert times(import_book({"log": lambda: grid})) == [(36, None)]


@pytest.mark.parametrize(
    ("headings", "figures", "hours"),
    [
        ("Hours per day", "8", 2000),
        ("Hours per week", "40", 2000),
        ("Hours per month", "100", 1200),
        ("Hours per day,Days per week", "8,7", 2800),
        ("Hours per day,Days per year", "8,220", 1760),
        ("Shifts", "2", 4000),
        ("Shifts per week", "10", 4000),
        ("Shifts,Hours per shift", "2,7.5", 3750),
    ],
)
def test_the_hours_of_a_year(headings, figures, hours):
    result = imported({"routings": ROUTINGS, "machines": f"Machine,{headings}\nSaw,{figures}"})
    assert machines(result, "capacity") == {"Saw": (60 * hours,)}


def test_a_suppliers_hours_count_in_days_of_one_shift():
    result = imported("Part,Op,Machine,Run (h),Subcontract\nA,10,Saw,1,no\nA,20,Plating,24,yes")
    assert [row.wait for row in result.plant.routes] == [3]


@pytest.mark.parametrize(("demand", "raised"), [(975, False), (985, True)])
def test_a_capacity_is_raised_from_a_load_of_98_percent(demand, raised):
    routings = f"Part,Machine,Run (h),Demand per year\nA,Saw,1,{demand}"
    result = imported({"routings": routings, "machines": "Machine,Hours per year\nSaw,1000"})
    assert (result.plant.machines[0].capacity > 60_000) == raised


@pytest.mark.parametrize(("end", "warned"), [("22:00", False), ("22:01", True)])
def test_a_booking_is_long_from_16_hours(end, warned):
    result = imported(f"Job,Part,Order qty,Machine,Start,End\n1,A,9,Saw,2025-01-06 06:00,2025-01-06 {end}")
    assert ("over 16 hours" in notes(result, "Warning")) == warned


@pytest.mark.parametrize(("other_hours", "asked"), [(17, True), (19, False)])
def test_a_crew_is_asked_about_from_5_percent_of_the_log(other_hours, asked):
    log = "Job,Part,Order qty,Machine,Employee,Actual hours\n1,A,9,Saw,Jo,1\n1,A,9,Saw,Al,1\n2,A,9,Saw,Jo,"
    if asked:
        assert "worked together" in refused(f"{log}{other_hours}")
    else:
        assert times(imported(f"{log}{other_hours}")) == [(70, None)]


@pytest.mark.parametrize(("hours", "route"), [(9, "Lathe A"), (11, "Lathe A > Lathe B")])
def test_a_machine_is_relieved_from_10_percent_more_than_it_booked(hours, route):
    log = f"Job,Part,Order qty,Machine,Actual hours\n1,A,9,Lathe A,100\n2,A,9,Lathe B,{hours}"
    assert paths(imported(log)) == {"A": route}
