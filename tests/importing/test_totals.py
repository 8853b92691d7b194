"""The totals to hold against the ERP: the rows of each table, and the hours of each machine."""

import pytest

from fcms_xl.importing import import_book
from fcms_xl.importing.counts import RowCount
from fcms_xl.importing.maps.rows import MapRow
from fcms_xl.importing.reconciliation import MachineLoad

from .exports import book_of, imported, notes

EXPORT = {
    "routings": """
        Part,Op,Machine,Run (min),Deleted
        A,10,Saw,6,no
        A,10,Saw,6,no
        A,20,Mill,30,no
        A,30,Press,9,yes
        A,40,,9,no
        Part,Op,Machine,Run (min),Deleted
        Total,,,60,""",
    "orders": "Order,Part,Qty\n1,A,600\n2,A,400\n3,A,-5\n4,A,",
    "machines": "Machine,Count,Hours per year\nSaw,1,1000\nMill,2,1000\nDrill,1,1000",
    "suppliers": "Supplier,Town\nAcme,Leeds\nBolt,York",
}


def test_every_row_is_kept_or_left_out_for_a_reason():
    result = imported(EXPORT)
    counts = {count.table: count for count in result.row_counts}
    reasons = ("of repeated headings", "of totals", "deleted, by “Deleted” (E)", "without a machine")
    assert counts == {
        "routings": RowCount("routings", 7, 2, dict.fromkeys([*reasons, "that repeat an earlier operation"], 1)),
        "orders": RowCount("orders", 4, 2, {"with a quantity below 0, as of a return": 1, "without a quantity": 1}),
        "machines": RowCount("machines", 3, 2, {"of machines that no route uses": 1}),
        "suppliers": RowCount("suppliers", 2, 0, {"of a table that is not used": 2}),
    }
    assert "machines: 3 rows read, 2 kept and 1 left out: 1 of machines that no route uses." in notes(result, "Rows")


def test_a_row_that_adds_a_setup_to_an_operation_is_kept():
    result = imported("Part,Op,Machine,Setup (min),Run (min)\nA,10,Saw,,6\nA,10,Saw,20,")
    assert result.row_counts == (RowCount("export", 2, 2, {}),)


def test_each_machine_has_its_hours_and_its_load():
    result = imported(EXPORT)
    assert result.loads == (MachineLoad("Mill", 2, 500, None, 0.25), MachineLoad("Saw", 1, 100, None, 0.1))
    assert "Mill: 500 hours a year on 2 copies, which is 25% of the Capacity." in notes(result, "Load")


def test_the_load_is_a_share_of_the_exports_capacity_and_not_of_its_stand_in():
    result = imported(EXPORT | {"machines": "Machine,Hours per year\nSaw,1000\nMill,250"})
    assert result.loads[0].load == 2


def test_the_hours_of_a_log_stand_beside_those_of_the_routes():
    rows = [f"{n},A,5,10,{'M1' if n else 'M2'},1" for n in range(100)]
    result = imported("\n".join(["Job,Part,Order qty,Op,Machine,Actual hours", *rows]), period=0.5)
    assert "M1: 200 hours a year. The log has 198 a year for it." in notes(result, "Load")


@pytest.mark.parametrize(("hours", "count", "warned"), [(8784, 1, False), (8785, 1, True), (8785, 2, False)])
def test_more_hours_than_a_year_has_cannot_be_true(hours, count, warned):
    result = imported(f"Part,Demand per year,Machine,Count,Run (h)\nA,{hours},Saw,{count},1")
    assert ("cannot be true" in notes(result, "Warning")) == warned
    assert any("Saw has 8,785" in warning.message for warning in result.plant.warnings) == warned


def test_rows_that_the_map_does_not_keep_are_counted():
    export = "Part,Op,Machine,Run (min),Site\nA,10,Saw,6,North\nA,20,Mill,6,South\nB,10,Saw,6,North"
    [count] = import_book(book_of({"export": export}), given=[MapRow("export", "Site", keep="North")]).row_counts
    assert (count.read, count.kept, list(count.left_out.values())) == (3, 2, [1])
