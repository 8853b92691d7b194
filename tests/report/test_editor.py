"""Dragging machines on the page, in a real browser."""

import random
from dataclasses import replace
from itertools import product
from statistics import mean

import pytest

from fcms_xl.core.distance import distances
from fcms_xl.core.floor import FloorPlan, Placed
from fcms_xl.core.hall import footprint
from fcms_xl.core.known_layouts import layout_of, today_places
from fcms_xl.core.plant import Bay, FloorPlace, LayoutRow
from fcms_xl.core.spots import standing_today
from fcms_xl.floor.task import Aims, FloorTask
from fcms_xl.tables.names import name_of

from ..floor.floors import HOSTILE, laid_out, long_names
from ..floor.halls import in_hall
from .dragging import (
    ZERO_WIDTH_SPACE,
    choose_cell,
    drag,
    figures,
    grip,
    machine,
    open_editor,
    position,
    press,
    rows,
    rows_text,
)
from .test_html import browser  # noqa: F401

pytestmark = pytest.mark.xdist_group("browser")

BAYS = [(0, 4, 40, -4), (0, 7, 40, 4), (0, 13, 18, -2), (22, 13, 18, -2)]
"""Bays 1 and 2 share an aisle. Bays 3 and 4 are shallow, stand back to back with bay 2, and have a gap between them."""
TODAY = [("A", 2, 4), ("A", 6.13, 4), ("B", 2, 7), ("C", 30, 4), ("D", 30, 7), ("E", -6, 9), ("S", 10, 13)]
DESIGNED = [("A", 2, 4), ("A", 6.13, 4), ("B", 2, 7), ("B", 6, 7), ("C", 30, 4), ("D", 30, 7), ("E", 35, 4)]
DESIGNED += [("S", 10, 13)]
NAMES = long_names(14)


def small_hall(bays=BAYS, today=TODAY):
    """Return a plant and its design. The design brings E in from outside and buys a B, and S is shared."""
    cells = {"A": "1", "B": "1", "C": "2", "D": "2", "E": "Yard"}
    fields = {name: {"current_cell": (cell,), "depth": 2} for name, cell in cells.items()}
    fields["C"]["depth"], fields["S"] = 3, {}
    for name, cost in zip("ABCDES", (1, 10, 100, 1000, 10_000, 100_000)):
        fields[name]["relocation_cost"] = cost
    places = [FloorPlace(f"P{n}", x, y, current_machine=name) for n, (name, x, y) in enumerate(today)]
    widths = {"A": 3, "B": 3, "C": 3.3, "D": 3, "E": 3, "S": 4}
    stations = ["A1", "A1", "B1", "C2", "D2", "E2", "S"]
    plant, design = in_hall({"ABS": 10, "CDES": 7, "AD": 3}, bays, widths, stations, places=places, **fields)
    bought = tuple(row._replace(bought=1) if row.machine == "B" else row for row in design.stations)
    design = replace(design, stations=bought)
    copies, footprints = [], []
    for copy, (name, x, y) in zip(FloorTask(plant, design, layout_of(design), Aims()).copies, DESIGNED, strict=True):
        bay = next(bay for bay in plant.bays if bay.y == y)
        copies.append(copy._replace(place=bay.bay, x=x, y=y))
        footprints.append(footprint(plant.machine_named[name], bay, x))
    floor = FloorPlan(
        tuple(copies),
        0,
        today_places=tuple(today_places(plant)),
        bays=plant.bays,
        footprints=tuple(footprints),
        today_footprints=tuple(row.spot.footprint for row in standing_today(plant)),
    )
    return plant, replace(design, floor=floor)


def true_travel(design, pasted):
    """Work out the travel of the pasted rows. Each copy keeps the trips of its station in the design."""
    lengths = distances(design.floor.bays, [(row.x, row.y) for row in pasted])
    copies = {}
    for number, row in enumerate(design.floor.places):
        copies.setdefault((row.machine, row.cell), []).append(number)
    travel = 0
    for (source, target), trips in design.trips.items():
        travel += trips * mean(lengths[pair] for pair in product(copies[source], copies[target]))
    return travel


def with_fixed(plant, name):
    return replace(plant, machines=tuple(row._replace(fixed=row.machine == name) for row in plant.machines))


@pytest.fixture
def editor(browser, tmp_path):  # noqa: F811
    """Opens the page of a plant and its design. The test fails on any error in a script, and on any request."""
    noise, pages = [], []

    def open_page(plant, design, **options):
        pages.append(open_editor(browser, tmp_path / "report.html", plant, design, noise, **options))
        return pages[-1]

    yield open_page
    for page in pages:
        page.close()
    assert noise == []


def test_the_section_follows_the_floor_and_starts_from_the_design(editor):
    plant, design = small_hall()
    page = editor(plant, design)
    assert page.locator("h2").all_inner_texts()[:2] == ["The floor", "Try your own layout"]
    designed = [("My layout", row.machine, row.cell, row.x, row.y, row.bought) for row in design.floor.places]
    assert rows(page) == designed
    assert figures(page) == pytest.approx((true_travel(design, design.floor.places), 10_000))
    assert "the saving, the loads and the lead time need Evaluate" in page.inner_text("#editor")


def test_the_section_is_hidden_in_print_and_without_scripts(editor):
    page = editor(*small_hall())
    parts = page.locator("#editor:visible, a[href='#editor']:visible")
    assert parts.count() == 2
    page.emulate_media(media="print")
    assert parts.count() == 0
    assert "Try your own layout" not in editor(*small_hall(), java_script_enabled=False).inner_text("body")


def test_the_figures_change_during_a_drag_and_escape_gives_it_up(editor):
    page = editor(*small_hall())
    designed = figures(page)
    drag(page, "D", 20, 7, drop=False)
    assert figures(page).travel != designed.travel
    assert page.inner_text("#editor-relocation").split()[2:] == ["11,000", "+1,000", "The", "design:", "10,000"]
    page.keyboard.press("Escape")
    page.mouse.up()
    assert figures(page) == designed


@pytest.mark.parametrize("more_bays", [[], [(3, 13, 11.5, 2), (45, 1, 9, 2.5), (-3, 19.5, 30, -3)]])
def test_travel_is_that_of_core_distance_wherever_the_machines_stand(editor, more_bays):
    plant, design = small_hall([*BAYS, *more_bays])
    page, draw = editor(plant, design), random.Random(1)
    drag(page, "E", -6, 9)
    for _ in range(14):
        bay = draw.choice(plant.bays)
        drag(page, draw.choice("ABCDS"), draw.uniform(bay.x + 2, bay.x + bay.length - 2), bay.y)
        assert figures(page).travel == pytest.approx(true_travel(design, rows(page)), rel=1e-9)


def test_a_machine_snaps_to_steps_and_neighbours_and_stays_in_a_bay_that_fits(editor):
    page = editor(*small_hall())
    drag(page, "D", 20.1, 7)
    assert position(page, "D") == ("2", 20, 7)
    drag(page, "D", 26.7, 4)
    assert position(page, "D") == ("2", 26.85, 4)
    assert page.inner_text("#editor-overlaps") == ""
    drag(page, "D", 21.5, 12)
    assert position(page, "D") == ("2", 23.5, 13)
    drag(page, "C", 30, 13)
    assert position(page, "C") == ("2", 30, 7)


def test_putting_a_machine_back_is_exact_and_free(editor):
    page = editor(*small_hall())
    drag(page, "A", 15, 4, copy=0)
    drag(page, "A", 20, 4, copy=1)
    assert figures(page).relocation == 10_002
    drag(page, "A", 6, 4, copy=0)
    assert position(page, "A") == ("1", 6.13, 4)
    assert figures(page).relocation == 10_001
    drag(page, "E", -5.5, 9.5)
    assert position(page, "E") == ("Yard", -6, 9)
    assert figures(page).relocation == 1
    assert page.locator("#editor .today.own").count() == 1
    assert page.locator("#editor .copy", has_text="moved").count() == 1


def test_a_copy_that_starts_outside_the_bays_can_go_in_and_out(editor):
    plant, design = small_hall()
    floor = design.floor
    outside = Placed("P5", "E", "2", -6, 9)
    places = (*floor.places[:6], outside, floor.places[7])
    footprints = (*floor.footprints[:6], floor.today_footprints[5], floor.footprints[7])
    design = replace(design, floor=floor._replace(places=places, footprints=footprints))
    page = editor(plant, design)
    assert figures(page).travel == pytest.approx(true_travel(design, places))
    press(page, "E", "ArrowRight")
    assert position(page, "E") == ("2", 1.5, 7)
    drag(page, "E", -6, 9)
    assert position(page, "E") == ("2", -6, 9)


def test_who_pays_the_relocation_cost(editor):
    page = editor(*small_hall())
    drag(page, "B", 12, 7, copy=1)
    assert figures(page).relocation == 10_000, "A bought copy pays nothing."
    choose_cell(page, "C", "1")
    assert figures(page).relocation == 10_100, "A change of cell is paid, even on the same spot."
    drag(page, "C", 15, 4)
    assert figures(page).relocation == 10_100, "A change of both cell and place is paid once."
    drag(page, "S", 5, 13)
    assert figures(page).relocation == 110_100, "A shared machine pays for its place."


def test_where_places_of_today_are_missing_only_the_cell_counts(editor):
    page = editor(*small_hall(today=TODAY[1:-1]))
    drag(page, "A", 15, 4, copy=1)
    drag(page, "S", 5, 13)
    assert figures(page).relocation == 10_000
    choose_cell(page, "A", "2")
    assert figures(page).relocation == 10_001
    page = editor(*laid_out(NAMES, today=False))
    drag(page, NAMES[1], 12, 12)
    assert figures(page).relocation == 0


def test_a_machine_joins_the_cell_that_it_is_dropped_in_unless_it_is_shared(editor):
    page = editor(*small_hall())
    drag(page, "B", 35, 7)
    assert position(page, "B") == ("2", 35, 7)
    assert "B now stands in bay Bay 2 at X 35 and belongs to 2." in page.inner_text("#editor-status")
    drag(page, "S", 25, 7)
    assert position(page, "S") == (None, 25, 7)
    assert page.is_disabled("#editor-cell")


def test_overlaps_are_red_and_named_and_the_covered_machine_stays_within_reach(editor):
    page = editor(*small_hall())
    drag(page, "S", 30, 7)
    assert page.inner_text("#editor-overlaps").startswith("D overlaps S.")
    strokes = page.eval_on_selector_all(".copy .body", "all => all.map(body => getComputedStyle(body).stroke)")
    assert strokes.count("rgb(168, 30, 18)") == 2
    machine(page, "A").click()
    drag(page, "D", 20, 7)
    assert page.inner_text("#editor-overlaps") == ""
    assert position(page, "D") == ("2", 20, 7)


def test_undo_takes_back_one_step_and_even_a_new_start(editor):
    page = editor(*small_hall())
    designed = rows(page)
    drag(page, "D", 20, 7)
    after_one_step = rows(page)
    choose_cell(page, "C", "1")
    page.keyboard.press("Control+z")
    assert page.is_hidden("#editor-rows"), "Rows that are out of date are taken away."
    assert rows(page) == after_one_step
    page.click("#editor-restart")
    assert rows(page) == designed
    page.click("#editor-undo")
    assert rows(page) == after_one_step != designed


def test_the_keyboard_moves_a_machine_and_changes_its_cell(editor):
    page = editor(*small_hall())
    page.focus("#editor-restart")
    for key in ("Tab", "ArrowRight"):
        page.keyboard.press(key)
    assert page.text_content("#editor-status").startswith("S now stands in bay Bay 3 at X 10.5. Travel is")
    press(page, "S", "Shift+ArrowRight", "ArrowRight")
    assert position(page, "S") == (None, 24, 13)
    press(page, "D", "ArrowDown", "Shift+ArrowLeft", "c")
    assert position(page, "D") == ("Yard", 26.85, 4)
    press(page, "C", "ArrowUp", "ArrowUp")
    assert page.inner_text("#editor-status").strip() == "C can go no further that way."


def test_a_finger_drags_too(editor):
    page = editor(*small_hall(), has_touch=True)
    start, end = grip(page, "D", 20, 4)
    session = page.context.new_cdp_session(page)
    for kind, points in (("touchStart", [start]), ("touchMove", [end]), ("touchEnd", [])):
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in points]})
    assert position(page, "D") == ("2", 20, 4)


def test_on_places_a_machine_takes_a_free_place_or_swaps(editor):
    plant, design = laid_out(NAMES)
    page = editor(plant, design)
    drag(page, NAMES[1], 11, 13)
    assert position(page, NAMES[1]) == ("Gears", 12, 12)
    drag(page, NAMES[2], 0, 4)
    assert (position(page, NAMES[2]), position(page, NAMES[3])) == (("Shafts", 0, 4), ("Shafts", 12, 0))
    assert figures(page).travel == pytest.approx(true_travel(design, rows(page)))


def test_on_places_the_arrows_swap_only_with_the_last_place(editor):
    page = editor(*laid_out(NAMES))
    press(page, NAMES[3], "ArrowRight", "ArrowRight", "ArrowUp")
    found = [position(page, NAMES[number])[1:] for number in (3, 4, 5, 1)]
    assert found == [(8, 0), (4, 4), (8, 4), (0, 4)]


def test_a_fixed_machine_is_not_dragged_swapped_or_put_into_another_cell(editor):
    plant, design = laid_out(NAMES)
    page = editor(with_fixed(plant, NAMES[4]), design)
    designed = rows(page)
    drag(page, NAMES[4], 12, 12)
    press(page, NAMES[4], "ArrowRight", "c")
    assert "is Fixed" in page.inner_text("#editor-status") and page.is_disabled("#editor-cell")
    drag(page, NAMES[1], 4, 4)
    assert rows(page) == designed


@pytest.mark.parametrize(
    ("locale", "x"), [("en-US", "-1234.5678901"), ("de", "-1234,5678901"), ("sv", "-1234,5678901")]
)
def test_numbers_have_the_decimal_mark_of_the_browser_and_nothing_else_of_it(editor, locale, x):
    page = editor(*laid_out(NAMES, point=lambda n: (-1234.5678901 + n % 4, n // 4)), locale=locale)
    assert rows_text(page).splitlines()[-1].split("\t")[3:] == [x, "0", "Yes"]


def test_names_that_a_spreadsheet_would_change_stay_text(editor):
    risky = ["=1+1", "+A", "-B", "@C", '"Big" saw', "'Old", "007", "1-2", "Mar 1", "TRUE", "Wahr", "#N/A"]
    page = editor(*laid_out([*risky, "Lathe", "Oven"], ("1.5", "Gears")))
    table = [line.split("\t") for line in rows_text(page, "=A1\tx").splitlines()]
    assert {row[1] for row in table} == {"Lathe", "Oven", *(ZERO_WIDTH_SPACE + name for name in risky)}
    assert table[0][:3] == [ZERO_WIDTH_SPACE + name for name in ("=A1 x", "=1+1", "1.5")]
    assert [name_of(row[1]) for row in table[: len(risky)]] == risky


def test_the_rows_are_copied_and_are_selected_in_case_that_is_refused(editor):
    page = editor(*small_hall(), permissions=["clipboard-read", "clipboard-write"])
    text = rows_text(page)
    page.get_by_text("The rows are copied.").wait_for()
    assert page.evaluate("navigator.clipboard.readText()") == text
    page.evaluate("() => { navigator.clipboard.writeText = () => Promise.reject(new Error()) }")
    rows_text(page)
    page.get_by_text("press Ctrl+C").wait_for()
    assert page.evaluate("document.activeElement.selectionEnd - document.activeElement.selectionStart") == len(text)


def test_the_offered_name_is_not_that_of_another_layout(editor):
    plant, design = small_hall()
    plant = replace(plant, layouts=tuple(LayoutRow(name, None) for name in ("my layout", "My layout 2")))
    page = editor(plant, design)
    assert rows(page, "")[0].layout == "My layout 3"
    rows(page, "My layout")
    page.get_by_text("already has a layout of this name").wait_for()


def test_hostile_names_stay_text(editor):
    page = editor(*laid_out([*HOSTILE, *NAMES], HOSTILE[:3]))
    for name in HOSTILE:
        drag(page, name, 16, 12)
        assert name in page.inner_text("#editor-status") and name in machine(page, name).text_content()
    assert page.locator("#editor-cell option").all_text_contents() == list(HOSTILE[:3])
    assert [row.machine for row in rows(page, HOSTILE[0])[:5]] == list(HOSTILE)
    assert page.evaluate("[window.hit, document.scripts.length, document.images.length]") == [None, 1, 0]


def test_a_floor_that_is_too_large_gets_a_sentence_instead(editor):
    page = editor(*laid_out(long_names(200)))
    assert "This floor has 201 machines" in page.inner_text("#editor")
    plant, design = small_hall()
    staggered = tuple(Bay(f"Far {n}", n, 20 + 5 * n, 40.5, 2) for n in range(15))
    page = editor(plant, replace(design, floor=design.floor._replace(bays=plant.bays + staggered)))
    assert "too many different ways" in page.inner_text("#editor")
    assert page.locator("#editor svg").count() == 0
