"""A heading that means different things in different systems is asked about, and each answer is obeyed."""

import pytest

from fcms_xl.importing import import_book
from fcms_xl.importing.loads import loads_of

from .exports import book_of
from .test_doubtful import answered, asked, open_columns

VARIANTS = "Product,Product Variant,Work Center,Duration\nDesk,Desk (Ash),Saw,2\n,,Mill,3\nDesk,Desk (Tin),Press,7\n"
BILL = "Product,Quantity,Operations/Work Center,Operations/Duration\nPin,20,Saw,40\n,,Mill,60\n"
TIMES_AS_QUANTITIES = "Product,Workstation,Qty,Unit\nLid,Saw,3,minute\nLid,Mill,0.5,hour\n"
PER_PIECE = "item,resource,duration,duration_per\nLid,Saw,00:20:00,00:02:00\nLid,Mill,00:10:00,00:05:00\n"


@pytest.mark.parametrize(
    ("export", "column", "answers", "loads"),
    [
        (VARIANTS, "Product Variant", {"Product_Variant": "Part", "Product": "Ignore"}, [2, 3, 7]),
        (VARIANTS, "Product Variant", {"Product_Variant": "Route"}, [2, 3, 0]),
        (BILL, "Quantity", {"Quantity": "Base quantity"}, [2, 3]),
        (BILL, "Quantity", {"Quantity": "Demand"}, [800, 1200]),
        (TIMES_AS_QUANTITIES, "Qty", {"Qty": "Time", "Unit": "Time unit"}, [3, 30]),
        (PER_PIECE, "duration_per", {"duration_per": "Time", "duration": "Setup"}, [22, 15]),
        (PER_PIECE, "duration_per", {"duration_per": "Ignore"}, [20, 10]),
    ],
)
def test_the_answer_settles_the_loads(export, column, answers, loads):
    tables = {"export": export}
    rows = asked(tables)
    assert open_columns(rows) == [("export", column)]
    plant = import_book(book_of(tables), given=answered(rows, **answers)).plant
    assert list(loads_of(plant).values()) == pytest.approx(loads)
