"""The layouts that a search starts from."""

from dataclasses import replace

from fcms_xl.core.plant import Cell, Machine, Rule
from fcms_xl.model.cells import cells_of
from fcms_xl.search.layout.first import dealt

from .shops import planted

PLANT = replace(
    planted(2, 1),
    machines=(Machine("Saw", count=8), Machine("Mill", count=4)),
    cells=(Cell("Large", 0, 9), Cell("Small", 0, 3)),
)


def test_each_cell_is_dealt_its_share_of_every_machine():
    assert dealt(cells_of(PLANT)).owned.tolist() == [[6, 2, 0], [3, 1, 0]]


def test_no_deal_breaks_a_rule():
    assert dealt(cells_of(replace(PLANT, rules=(Rule("Forbid", machine="Mill", cell="Small"),)))) is None
