"""From the page to the Layouts sheet: Evaluate gives the travel and the relocation cost that the page showed."""

import pytest

import fcms_xl
from fcms_xl.examples import shop

from ..sheets import read_sheets, sheets_of, with_settings
from .dragging import drag, figures, open_editor, rows_text
from .test_html import browser  # noqa: F401

pytestmark = pytest.mark.xdist_group("browser")


def test_two_machines_are_dragged_pasted_and_evaluated(browser, tmp_path):  # noqa: F811
    plant = with_settings(shop(), time_limit=8)
    design, noise = fcms_xl.solve(plant), []
    page = open_editor(browser, tmp_path / "shop.html", plant, design, noise)
    before = figures(page)
    assert before == pytest.approx((design.floor.travel, design.costs["relocations"]))
    free = [
        x for x in (2.25, 7.5, 13, 43, 51.5) if all(row.y != 18 or abs(row.x - x) > 5 for row in design.floor.places)
    ]
    drag(page, "Washer", free[0], 18)
    drag(page, "Inspection", free[-1] + (free[-1] < 3) * 5, 18)
    shown = figures(page)
    assert shown.travel != before.travel

    pasted = [line.split("\t") for line in rows_text(page, "Dragged").splitlines()]
    headings = ["Layout", "Machine", "Cell", "X", "Y", "Bought"]
    edited = read_sheets(sheets_of(plant) | {"Layouts": [headings, *pasted]})
    priced = fcms_xl.evaluate_all(edited, design)["Dragged"]
    assert (priced.floor.travel, priced.costs["relocations"]) == pytest.approx(shown)
    assert noise == []
