"""Names and spots on Layouts and Rules, as people mistype them."""

from ..layouts.plants import LAYOUTS, row_shop, sheets
from ..sheets import errors_of, read_sheets
from .test_as_typed import warned


def test_names_that_look_alike_are_one_layout_and_one_cell():
    plant = row_shop(Layouts=[LAYOUTS, "Swap,A,Ｅａｓｔ,5,0,", "Ｓｗａｐ,C,West,1,0,"])
    assert [(row.layout, row.cell) for row in plant.layouts] == [("Swap", "East"), ("Swap", "West")]


def test_a_mistyped_cell_is_questioned_and_a_new_one_is_not():
    warnings = warned(row_shop(Layouts=[LAYOUTS, "Swap,A,Eats,5,0,", "Swap,C,North,1,0,"]))
    assert "Did you mean “East”?" in warnings["Layouts!C2"]
    assert "Layouts!C3" not in warnings


def test_a_rules_x_that_is_no_number_is_refused_at_its_own_cell():
    errors = errors_of(read_sheets, sheets(Rules=["Rule,Machine,Cell,X,Y", "Require,B,West,about 3,0"]))
    assert "not a number" in errors["Rules!D2"]
