"""The shortcut that needs no macro."""

import pytest

from fcms_xl.excel import drop

from ..sheets import PAPER_TOTAL, cells_of, paper_sheets, save_xlsx
from .test_new_buttons import EXPORT


@pytest.fixture(autouse=True)
def _nobody_at_the_keyboard(monkeypatch):
    monkeypatch.setattr("builtins.input", print)
    monkeypatch.setattr("os.startfile", print, raising=False)


def test_a_dropped_workbook_gets_a_solved_copy_and_no_copy_is_overwritten(template):
    assert [drop.main([str(template)]) for _ in range(2)] == [0, 0]
    for name in ("plant.solved.xlsm", "plant.solved (2).xlsm"):
        assert cells_of(template.with_name(name))["Summary"][5][1] == pytest.approx(PAPER_TOTAL)


def test_a_dropped_export_is_imported_and_solved(tmp_path):
    [solved] = drop.solved_copies([save_xlsx({"List": EXPORT}, tmp_path / "erp.xlsx")])
    assert [row[0] for row in cells_of(solved)["Chosen routes"][5:8]] == ["007", "P2", "P3"]


def test_the_window_stays_open_on_a_fault(tmp_path, capsys):
    sheets = paper_sheets()
    sheets["Parts"][1][1] = "many"
    for names, said in (([], "Drop a saved workbook"), ([str(save_xlsx(sheets, tmp_path / "bad.xlsx"))], "Parts!B2")):
        assert drop.main(names) == 1
        out = capsys.readouterr().out
        assert said in out and "Press Enter" in out
