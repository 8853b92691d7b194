"""Kinds of orders, bills, routings and files that are easy to misread. Every figure is worked out by hand."""

from dataclasses import replace

import pytest

from fcms_xl.importing import import_book
from fcms_xl.importing.maps.rows import Questions

from .exports import book_of, demands, machines, notes, paths, refused, times

ROUTINGS = {"routings": "Item,Op,Work center,Run time (min)\nA,10,Saw,2\nA,20,Mill,6\nB,10,Saw,1"}
ITEMS = {"items": "Item,Annual demand,Lot size\nA,100,10\nB,50,10"}


def read(tables, given=()):
    """Import the tables, and see that the map which comes out leads to the same plant."""
    result = import_book(book_of(tables), given=given)
    again = import_book(book_of(tables), given=result.map).plant
    assert (again.parts, again.machines, again.routes) == (
        result.plant.parts,
        result.plant.machines,
        result.plant.routes,
    )
    return result


def answered(tables, column, **answer):
    """See that the import asks about this column alone, and that its question names the answer. Then give that."""
    with pytest.raises(Questions) as caught:
        import_book(book_of(tables))
    [question] = [row for row in caught.value.rows if row.mark == "Question"]
    assert question.column == column
    assert answer["read_as"] in question.reason
    return read(tables, [replace(row, **answer) if row is question else row for row in caught.value.rows])


def corrected(tables, column, **entries):
    """See that the import marks this column, and then correct its row."""
    rows = read(tables).map
    [marked] = [row for row in rows if row.mark == "Check" and row.column == column]
    return read(tables, [replace(row, **entries) if row is marked else row for row in rows])


def checks(result):
    return {row.column: row.reason for row in result.map if row.mark == "Check"}


def orders(text):
    return ROUTINGS | {"orders": text}


@pytest.mark.parametrize("heading", ["Status", "Document type", "Phase of sale"])
def test_drafts_are_no_demand_unless_the_map_keeps_them(heading):
    tables = orders(f"Order,Item,Qty,{heading}\n1,A,10,Firm\n2,A,500,Draft\n3,B,7,Firm")
    assert demands(read(tables)) == {"A": 10, "B": 7}
    assert demands(corrected(tables, heading, read_as="Filter", keep="Firm; Draft")) == {"A": 510, "B": 7}


def test_a_flag_may_mark_the_drafts():
    assert demands(read(orders("Order,Item,Qty,Draft\n1,A,10,No\n2,A,500,Yes"))) == {"A": 10, "B": 0}


def test_orders_that_are_all_drafts_are_asked_about():
    tables = orders("Order,Item,Qty,Status\n1,A,10,Draft\n2,B,5,Draft")
    assert demands(answered(tables, "Status", read_as="Filter", keep="Draft")) == {"A": 10, "B": 5}


@pytest.mark.parametrize(
    ("column", "text"),
    [
        ("Order type", "1,A,100,Blanket\n2,A,40,Call-off\n3,A,50,Call-off\n4,B,7,Blanket"),
        ("Blanket order", "1,A,100,\n2,A,40,1\n3,A,50,1\n4,B,7,"),
    ],
)
def test_call_offs_count_in_place_of_their_blanket_order(column, text):
    tables = orders(f"Order,Item,Qty,{column}\n{text}")
    assert demands(read(tables)) == {"A": 90, "B": 7}
    assert demands(corrected(tables, column, read_as="Ignore")) == {"A": 190, "B": 7}


def test_a_blanket_order_beside_plain_orders_is_asked_about():
    tables = orders("Order,Item,Qty,Type\n1,A,100,Blanket\n2,A,40,Standard\n3,B,7,Standard")
    assert demands(answered(tables, "Type", read_as="Filter", keep="not Blanket")) == {"A": 40, "B": 7}
    assert demands(answered(tables, "Type", read_as="Ignore")) == {"A": 140, "B": 7}


def test_a_table_of_blanket_orders_is_not_added_to_one_of_call_offs():
    tables = {
        "blanket orders": "Order,Item,Date,Qty\n1,A,2025-01-01,100",
        "call-offs": "Order,Item,Date,Qty\n2,A,2025-01-05,40\n3,A,2025-12-28,50",
    }
    assert demands(read(ROUTINGS | tables)) == {"A": 90, "B": 0}


@pytest.mark.parametrize(("unit", "pieces"), [("Dozens", 36), ("Box of 24", 72), ("6-pack", 18), ("EA", 3)])
def test_a_unit_that_names_its_size_is_turned_into_pieces(unit, pieces):
    result = read(orders(f"Order,Item,Qty,UoM\n1,A,10,Units\n2,A,3,{unit}"))
    assert demands(result) == {"A": 10 + pieces, "B": 0}
    assert result.plant.parts[0].lot_size == (10 + pieces) / 2


def test_the_size_of_a_box_comes_from_its_row_the_items_or_the_map():
    boxes = orders("Order,Item,Qty,Unit\n1,A,10,pcs\n2,A,3,Box\n3,B,2,Box")
    assert demands(answered(boxes, "Unit", read_as="Quantity unit", unit="box = 20")) == {"A": 70, "B": 40}
    assert demands(read(boxes | {"items": "Item,Pieces per box\nA,5\nB,8"})) == {"A": 25, "B": 16}
    beside = orders("Order,Item,Qty,Unit,Pack size\n1,A,10,pcs,6\n2,A,3,Box,6")
    assert demands(read(beside)) == {"A": 28, "B": 0}


def test_units_are_known_by_their_values_too():
    assert demands(read(orders("Order,Item,Qty,Sold in\n1,A,10,each\n2,A,3,dozen"))) == {"A": 46, "B": 0}


def test_a_pack_size_without_a_unit_counts_only_if_the_map_says_so():
    tables = orders("Order,Item,Qty,Pack size\n1,A,10,6")
    assert demands(read(tables)) == {"A": 10, "B": 0}
    assert demands(corrected(tables, "Pack size", read_as="Pack size")) == {"A": 60, "B": 0}


def test_a_heading_may_name_dozens():
    assert demands(read(ROUTINGS | {"items": "Item,Annual demand (dozens)\nA,10\nB,2"})) == {"A": 120, "B": 24}


def test_a_part_that_is_always_ordered_by_weight_is_only_marked():
    tables = orders("Order,Item,Qty,Unit\n1,A,10,kg\n2,B,3,pcs")
    assert demands(read(tables)) == {"A": 10, "B": 3}
    assert demands(corrected(tables, "Unit", unit="kg = 4")) == {"A": 40, "B": 3}


def test_two_lines_that_look_alike_both_count_where_orders_have_several_lines():
    tables = orders("Order,Item,Qty\n1,A,10\n1,A,10\n1,B,3")
    assert demands(read(tables)) == {"A": 20, "B": 3}
    assert demands(corrected(tables, "Order", read_as="Order line")) == {"A": 10, "B": 3}


def test_two_rows_that_look_alike_are_asked_about_where_orders_have_one_line():
    tables = orders("Order,Item,Qty\n1,A,10\n1,A,10\n2,B,3")
    assert demands(answered(tables, "Order", read_as="Order")) == {"A": 20, "B": 3}
    assert demands(answered(tables, "Order", read_as="Order line")) == {"A": 10, "B": 3}


def test_a_row_counts_once_if_its_line_number_or_a_whole_stretch_repeats():
    assert demands(read(orders("Order,Line,Item,Qty\n1,1,A,10\n1,2,A,10\n1,2,A,10"))) == {"A": 20, "B": 0}
    stretch = "1,A,1\n2,A,2\n3,A,4\n"
    assert demands(read(orders(f"Order,Item,Qty\n{stretch}{stretch}4,B,8"))) == {"A": 7, "B": 8}


@pytest.mark.parametrize("year", [2052, 2015, 2024, 2026])
def test_one_mistyped_year_does_not_stretch_the_span(year):
    rows = [f"{month},A,{year if month == 6 else 2025}-{month:02}-{2 * month:02},10" for month in range(1, 13)]
    result = read(orders("\n".join(["Order,Item,Date,Qty", *rows])))
    assert demands(result) == {"A": 120, "B": 0}
    assert f"{year}-06-12" in checks(result)["Date"]


def test_a_far_date_among_few_is_asked_about():
    tables = orders("Order,Item,Date,Qty\n1,A,2025-01-03,10\n2,A,2025-03-09,10\n3,A,2052-04-01,10\n4,B,2025-06-27,5")
    assert demands(answered(tables, "Qty", read_as="Demand", unit="per 6 months")) == {"A": 60, "B": 10}


def test_a_demand_without_a_period_is_marked():
    tables = ROUTINGS | {"demand": "Item,Units\nA,30\nB,8"}
    assert "period" in checks(read(tables))["Units"]
    assert demands(corrected(tables, "Units", unit="per 20 working days")) == {"A": 375, "B": 100}
    assert demands(read(ROUTINGS | {"monthly demand": tables["demand"]})) == {"A": 360, "B": 96}
    assert not checks(read(ROUTINGS | ITEMS))


def bill(text):
    return ROUTINGS | {"items": "Item,Annual demand\nKit,100", "bom": text}


@pytest.mark.parametrize(
    "text",
    [
        "Parent,BOM Quantity,Component,Qty\nKit,10,A,40\nKit,10,B,20",
        "Parent,Component,Qty,Batch size\nKit,A,40,10\nKit,B,20,10",
        "Parent,Component,Qty,BOM qty\nKit,A,40,10\nKit,B,20,10",
        "Level,Item,Qty\n0,Kit,10\n1,A,40\n1,B,20",
        "Product,Quantity,BoM Lines/Component,BoM Lines/Quantity\nKit,10,A,40\n,,B,20",
    ],
)
def test_a_bill_for_ten_is_divided_by_ten(text):
    assert demands(read(bill(text))) == {"A": 400, "B": 200}


def test_the_map_can_say_that_a_bill_is_for_one_piece():
    tables = bill("Parent,BOM Quantity,Component,Qty\nKit,10,A,40\nKit,10,B,20")
    assert demands(corrected(tables, "BOM Quantity", read_as="Ignore")) == {"A": 4000, "B": 2000}


def test_a_quantity_that_may_be_the_bills_or_the_components_is_asked_about():
    tables = bill("Parent,Component,Qty,BOM qty\nKit,A,40,10")
    assert demands(answered(tables, "BOM qty", read_as="Base quantity"))["A"] == 400
    assert demands(answered(tables, "BOM qty", read_as="Quantity per"))["A"] == 1000


@pytest.mark.parametrize("row", ["A,B,-0.5,Component", "A,B,0.5,By-product", "A,Kit,-1,Component"])
def test_a_by_product_gets_no_demand_from_its_parent(row):
    result = read(bill(f"Parent,Component,Quantity per,Type\nKit,A,4,Component\nKit,B,2,Component\n{row}"))
    assert demands(result) == {"A": 400, "B": 200}
    assert "by-products" in notes(result, "Left out")


def steps(rows):
    return {"routings": f"Item,Op,Operation name,Work center,Run time (min)\nA,10,Cut,Saw,1\n{rows}\nA,30,Wash,Tank,1"}


def test_different_operations_with_one_number_are_all_done():
    tables = steps("A,20,Bore,Mill,6\nA,20,Turn,Lathe,4\nA,20,Turn,Turret,5")
    assert paths(read(tables)) == {"A": "Saw > Mill > Lathe|Turret > Tank"}
    assert paths(corrected(tables, "Operation name", read_as="Ignore")) == {"A": "Saw > Mill|Lathe|Turret > Tank"}
    twice = read(steps("A,20,Bore,Mill,6\nA,20,Face,Mill,4"))
    assert [time for time, _ in times(twice)] == [1, 6, 4, 1]


def test_a_row_for_the_setup_and_one_for_the_run_stay_one_operation():
    rows = "Item,Op,Operation name,Work center,Setup (min),Run (min)\nA,10,Set up,Saw,30,\nA,10,Cut,Saw,,2"
    assert times(read({"routings": f"{rows}\nA,20,Bore,Mill,,3"})) == [(2, 30), (3, None)]


def test_operations_with_one_number_and_like_names_are_asked_about():
    tables = steps("A,20,Turn,CNC,6\nA,20,Turn by hand,Lathe,9")
    assert paths(answered(tables, "Operation name", read_as="Operation")) == {"A": "Saw > CNC|Lathe > Tank"}
    assert paths(answered(tables, "Operation name", read_as="Distinct operation")) == {"A": "Saw > CNC > Lathe > Tank"}


def test_related_names_are_alternatives_in_a_table_that_lists_others():
    tables = steps("A,20,Hob teeth,Hobber,6\nA,20,Shape teeth,Shaper,9\nA,30,Wash,Spray,1")
    assert paths(read(tables)) == {"A": "Saw > Hobber|Shaper > Spray|Tank"}
    done = corrected(tables, "Operation name", read_as="Distinct operation")
    assert paths(done) == {"A": "Saw > Hobber > Shaper > Spray|Tank"}


def test_rows_with_one_number_and_no_names_can_be_made_steps_on_the_map():
    tables = {"routings": "Item,Op,Work center\nA,10,Saw\nA,20,Mill\nA,20,Lathe"}
    assert paths(corrected(tables, "Op", read_as="Ignore")) == {"A": "Saw > Mill > Lathe"}


def test_the_hours_of_a_job_count_once():
    rows = "J1,A,6,1,Saw,20\nJ1,A,6,2,Mill,20\nJ1,A,6,3,Tank,20\nJ2,B,9,1,Saw,30\nJ2,B,9,2,Mill,30"
    tables = {"jobs": f"Job,Part,Total hours,Op,Work center,Order qty\n{rows}"}
    shared = answered(tables, "Total hours", read_as="Time", unit="h per order")
    assert [time for time, _ in times(shared)] == [6, 6, 6, 9, 9]
    each = answered(tables, "Total hours", read_as="Time", unit="h per lot")
    assert [time for time, _ in times(each)] == [18, 18, 18, 18, 18]


def centres(text):
    return ROUTINGS | ITEMS | {"work centres": text}


@pytest.mark.parametrize(("headings", "setup"), [("Setup time (h),Cleanup time", 0.75), ("time_start,time_stop", 45)])
def test_a_work_centres_setup_and_cleanup_go_to_its_operations(headings, setup):
    result = read(centres(f"Work center,{headings}\nSaw,0,0\nMill,{setup},15"))
    assert times(result) == [(2, None), (6, 60), (1, None)]


def test_an_operations_own_setup_wins_and_each_alternative_takes_its_own():
    routings = "Item,Op,Work center,Setup (min),Run (min)\nA,10,Saw,5,2\nB,10,Saw; Mill,,1"
    result = read(centres("Work center,Setup (min)\nSaw,20\nMill,30") | {"routings": routings})
    assert (times(result), paths(result)["B"]) == ([(2, 5), (1, 20), (1, 30)], "Saw|Mill")
    assert "Setup of their own" in checks(result)["Setup (min)"]


def test_a_plain_capacity_is_asked_about():
    tables = centres("Work center,Capacity\nSaw,1\nMill,12")
    pieces = answered(tables, "Capacity", read_as="Batch size")
    assert (times(pieces)[1], machines(pieces, "copies")["Mill"]) == ((0.5, None), (1,))
    copies = answered(tables, "Capacity", read_as="Count")
    assert (times(copies)[1], machines(copies, "copies")["Mill"]) == ((6, None), (12,))
    hours = answered(tables, "Capacity", read_as="Capacity", unit="h per day")
    assert machines(hours, "capacity")["Mill"] == (12 * 60 * 250,)
    weekly = answered(tables, "Capacity", read_as="Capacity", unit="h per week")
    assert machines(weekly, "capacity")["Mill"] == (12 * 60 * 50,)


def test_a_capacity_in_pieces_is_asked_about():
    tables = centres("Work center,Count,Capacity (pieces)\nSaw,1,1\nMill,1,12")
    assert times(answered(tables, "Capacity (pieces)", read_as="Batch size"))[1] == (0.5, None)
    assert times(answered(tables, "Capacity (pieces)", read_as="Ignore"))[1] == (6, None)


def test_a_small_capacity_beside_a_count_is_asked_about():
    tables = centres("Work center,Count,Capacity\nSaw,1,8\nMill,1,16")
    assert machines(answered(tables, "Capacity", read_as="Capacity"), "capacity")["Mill"] == (16 * 60 * 250,)


def test_a_heading_that_names_boxes_is_asked_about():
    tables = ROUTINGS | {"items": "Item,Annual demand (boxes)\nA,10\nB,2"}
    assert demands(answered(tables, "Annual demand (boxes)", read_as="Demand")) == {"A": 10, "B": 2}
    assert demands(read({**tables, "items": "Item,Annual demand (boxes),Pack size\nA,10,6\nB,2,4"})) == {
        "A": 60,
        "B": 8,
    }


def test_twenty_working_days_are_those_of_a_month():
    result = read(centres("Work center,Shifts,Working days\nSaw,1,20\nMill,2,5"))
    assert machines(result, "capacity") == {"Saw": (8 * 60 * 240,), "Mill": (16 * 60 * 250,)}


@pytest.mark.parametrize(
    "text",
    [
        "Work center,Count,Capacity (pcs/day)\nSaw,1,400\nMill,2,90",
        "Work center,Count,Capacity,Unit\nSaw,1,400,pcs/h\nMill,2,90,pcs/h",
    ],
)
def test_pieces_a_day_are_no_hours(text):
    result = read(centres(text))
    assert machines(result, "capacity") == {"Saw": (None,), "Mill": (None,)}
    assert "counts pieces" in "".join(checks(result).values())


@pytest.mark.parametrize(("saw", "mill"), [("2", "n/a"), ("2", "0"), ("?", "n/a")])
def test_a_count_that_is_not_known_is_marked(saw, mill):
    result = read(centres(f"Work center,Count,Hours per year\nSaw,{saw},2000\nMill,{mill},2000"))
    assert machines(result, "copies")["Mill"] == (1,)
    assert f"Mill (“{mill}”)" in checks(result)["Count"]


@pytest.mark.parametrize(
    "below",
    [
        "\n\nPart,Size,,Stock\nCode,Length,Width,Price\nK1,7,3,11\nK2,9,5,40",
        "\nPart,Length,Width\nK1,7,3\nK2,9,5",
        "Part,Length,Width\nK1,7,3\nK2,9,5",
        "\nCode,Length,Width\nK1,7,3\nK2,9,5",
    ],
)
def test_a_second_table_below_is_no_part_of_the_first(below):
    result = read({"specs": f"Part,Step 1,Step 2,Step 3\nK1,Saw,Mill,Wash\nK2,Saw,Drill,\n{below}"})
    assert paths(result) == {"K1": "Saw > Mill > Wash", "K2": "Saw > Drill"}


def test_a_quoted_comma_in_a_comma_file_parts_thousands_unless_other_figures_deny_it():
    text = 'Item,Op,Work center,Run (min)\nA,10,Saw,120\nA,20,Mill,"1,200"'
    result = read({"routings": text})
    assert (times(result)[1], list(checks(result))) == ((1200, None), ["Run (min)"])
    assert times(read({"routings": f'{text}\nA,30,Saw,"0,5"'}))[1] == (1.2, None)
    assert "could be 1200 or 1.2" in refused("Item;Op;Work center;Run (min)\nA;10;Saw;120\nA;20;Mill;1,200")


@pytest.mark.parametrize(("name", "text"), [("export", "Item,Op,Work center,Run (min)"), ("routings", "")])
def test_routings_without_rows_are_refused(name, text):
    message = refused(
        {
            name: text,
            "orders": "Order,Item,Qty\n1,A,5",
            "centres": "Work center,Machines,Hours per year,Rate\nSaw,2,2000,30\nMill,1,1800,60",
        }
    )
    assert message.startswith(name)
    assert "has no rows" in message
