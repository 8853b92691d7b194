"""The picture of the floor, read back from its SVG."""

import io
import struct
import sys
import zipfile
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from fcms_xl import solve
from fcms_xl.core.design import Stop
from fcms_xl.examples import paper
from fcms_xl.floor.order import flow_order
from fcms_xl.floor.picture import PICTURE_NAME, Picture
from fcms_xl.floor.picture.flows import MOST_LINES
from fcms_xl.floor.picture.lettering import LINE_HEIGHT, fitted, width_of
from fcms_xl.floor.picture.scene import BOX_HEIGHT
from fcms_xl.floor.picture.spacing import spaced

from .floors import HOSTILE, laid_out, long_names

NAMES = long_names(22)
CELLS = tuple(f"Cell {n}" for n in range(1, 41))


def drawn(picture, kind):
    return [it for it in ElementTree.fromstring(picture.svg).iter() if kind in it.get("class", "").split()]


def texts(element):
    return [text.text for text in element.findall(".//{*}text")]


def overlapping(points, width, height):
    return [(a, b) for a, b in combinations(points, 2) if abs(a[0] - b[0]) < width and abs(a[1] - b[1]) < height]


def test_today_and_the_design_stand_side_by_side_on_one_true_scale():
    plant, design = laid_out(NAMES, point=lambda n: (7.5 * (n % 4) - 10, 3 * (n // 4) + 100))
    picture = Picture(plant, design)
    today, then = picture.scene.panels
    given = {row.place: (row.x + 10, row.y - 100) for row in plant.floor_places}
    corner = next(box.centre for box in then.boxes if box.place == "Place 1")
    assert (len(today.boxes), len(then.boxes)) == (22, 23)
    for box in (*today.boxes, *then.boxes):
        expected = [start + picture.scene.scale * offset for start, offset in zip(corner, given[box.place])]
        assert box.centre == pytest.approx(expected)
    assert "234,567" in today.caption and "123,456" in then.caption
    assert "not to scale" not in picture.svg


def test_moved_bought_and_shared_machines_are_marked_in_words():
    plant, design = laid_out(NAMES, places=False)
    for picture in (Picture(plant, design), Picture(*laid_out(NAMES))):
        boxes = drawn(picture, "box")[len(picture.scene.panels[0].boxes) :]

        def marked(word, boxes=boxes):
            return {box[0].text.split(",")[0] for box in boxes if any(word in text for text in texts(box))}

        assert marked("moved") == {row.machine for row in design.relocations} != set()
        assert (marked("bought"), marked("shared")) == ({NAMES[0]}, {NAMES[-1]})


def test_a_new_place_in_the_same_cell_is_not_called_a_move():
    plant, design = laid_out(NAMES, ("One",))
    marks = [mark for box in Picture(plant, design).scene.panels[1].boxes for mark, _ in box.marks]
    assert sorted(marks) == ["bought", *["shifted"] * 4]


def test_the_lines_hold_every_trip_and_the_copies_share_them():
    plant, design = laid_out(NAMES)
    for panel, run in zip(Picture(plant, design).scene.panels, (design.today, design)):
        assert sum(line.trips for line in panel.lines) == pytest.approx(sum(run.trips.values()))
    ends = tuple(Stop(name, "Shafts") for name in NAMES[:2])
    assert [line.trips for line in panel.lines if line.ends == ends] == [design.trips[ends] / 2] * 2


def test_width_shows_the_trips_and_lines_between_cells_are_darkest_in_grey():
    picture = Picture(*laid_out(NAMES))
    lines = [(float(it.get("stroke-width")), it[0].text.split(": ")[1].split()[0]) for it in drawn(picture, "flow")]
    per_trip = [width / float(trips.replace(",", "")) for width, trips in lines if width > 2]
    assert len(per_trip) > 10 and max(per_trip) == pytest.approx(min(per_trip), rel=0.01)

    def grey(kind):
        red, green, blue = bytes.fromhex(drawn(picture, kind)[0].get("stroke")[1:])
        return 0.3 * red + 0.59 * green + 0.11 * blue

    assert 2 * grey("between") < min(grey("inside"), grey("shared"))


def test_without_places_a_schematic_shows_each_cell_in_the_order_of_its_flow():
    plant, design = laid_out(NAMES, places=False, today=False)
    picture = Picture(plant, design)
    (panel,) = picture.scene.panels
    assert "not to scale" in picture.svg
    for cell, stops in flow_order(design).items():
        boxes = [box for box in panel.boxes if box.stop.cell == cell]
        rows = sorted({box.centre[1] for box in boxes})
        boxes.sort(key=lambda box: (row := rows.index(box.centre[1]), box.centre[0] * (-1) ** row))
        assert [box.stop for box in boxes] == stops


def test_without_step_a_line_runs_from_a_cell_to_a_machine_that_it_uses_elsewhere():
    design = solve(paper())
    lines = Picture(paper(), design).scene.panels[0].lines
    assert sum(line.trips for line in lines) == design.intercell_traffic
    assert all(line.ends[0].cell != design.machines[line.ends[1].machine] for line in lines)


@pytest.mark.parametrize("places", [True, False])
def test_a_hundred_long_names_stay_whole_and_apart(places):
    picture = Picture(*laid_out(names := long_names(100), CELLS[:8], 300, places=places))
    for panel in picture.scene.panels:
        centres = [box.centre for box in panel.boxes]
        assert not overlapping(centres, picture.scene.box_width, BOX_HEIGHT)
        assert all(0 < x < panel.width and 0 < y < panel.height for x, y in centres)
    written = [" ".join(texts(box)) for box in drawn(picture, "box")[-100:]]
    assert all(any(text.startswith(name) for text in written) for name in names[1:])


def test_a_thousand_machines_keep_the_heaviest_flows_and_say_so():
    picture = Picture(*laid_out(long_names(1000), CELLS, 2000))
    assert len(drawn(picture, "flow")) == 4 * MOST_LINES
    assert "lighter flows" in picture.svg and len(picture.svg) < 1.5e6 and picture.width < 7000


def test_names_that_differ_only_at_their_ends_are_told_apart():
    first, second = (
        fitted(f"Horizontal five-axis machining centre with pallet changer no {n}", 63, 38) for n in (1, 2)
    )
    assert first != second


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.text(st.sampled_from("Wi1 -_旋й\u0301"), min_size=1, max_size=300))
def test_any_name_fits_its_box(name):
    lines, size = fitted(name, 63, 38)
    assert len(lines) * size * LINE_HEIGHT <= 38 and all(width_of(line, size) <= 63 for line in lines)


AWKWARD = st.sampled_from([0, 0.001, 0.1, 0.3, 1, 2, 3, 2.9999999, -5, 12.5, 100, 5000, 1e9, -1e12])


@settings(max_examples=80, derandomize=True, deadline=None)
@given(st.lists(st.tuples(AWKWARD, AWKWARD), min_size=1, max_size=25, unique=True))
def test_any_places_give_a_picture_of_usable_size_without_overlap(points):
    pixels, scale = spaced(points, (90, 80))
    assert not overlapping(pixels, 89, 79)
    assert max(map(max, pixels)) < 4000
    if scale:
        assert pixels[-1][0] - pixels[0][0] == pytest.approx(scale * (points[-1][0] - points[0][0]), abs=1)


def test_a_far_supplier_is_drawn_near_and_the_picture_admits_it():
    picture = Picture(*laid_out(NAMES, point=lambda n: (n % 5, n // 5) if n != 22 else (9000, 0)))
    assert "Not quite to scale" in picture.svg and picture.width < 2000


def test_today_is_drawn_from_current_machines_alone():
    plant, design = laid_out(NAMES, today=False)
    stood = tuple(row._replace(cell=None) for row in design.floor.places if not row.bought)
    today, _ = Picture(plant, replace(design, floor=design.floor._replace(today_places=stood))).scene.panels
    assert sum(line.trips for line in today.lines) == pytest.approx(sum(design.trips.values()))
    assert {box.stop.cell for box in today.boxes} == {"Shafts", "Gears", None}


def test_hostile_names_stay_text():
    picture = Picture(*laid_out([*HOSTILE, "Bell\x07\ufffe", *NAMES], HOSTILE[:2]))
    tags = {element.tag.split("}")[1] for element in ElementTree.fromstring(picture.svg).iter()}
    assert tags == {"svg", "g", "rect", "path", "text", "title"}
    assert all(any(box[0].text.startswith(name) for box in drawn(picture, "box")) for name in HOSTILE)


def test_the_workbook_gets_a_sharp_png_at_the_drawing_s_size_with_letters_of_any_alphabet():
    first, second = (Picture(*laid_out([name, "B", "C"], ("X",), 3, places=False)) for name in ("Дом", "Сад"))
    assert first.png != second.png
    assert struct.unpack(">II", first.png[16:24]) == (2 * first.width, 2 * first.height)
    with xlsxwriter.Workbook(data := io.BytesIO(), {"in_memory": True}) as book:
        first.insert(book.add_worksheet(), "B2")
    drawing = zipfile.ZipFile(data).read("xl/drawings/drawing1.xml").decode()
    assert f'cx="{first.width * 9525}"' in drawing and f'descr="{PICTURE_NAME}' in drawing


def test_a_picture_that_cannot_be_drawn_does_not_cost_the_workbook(monkeypatch):
    monkeypatch.setitem(sys.modules, "resvg_py", None)
    with xlsxwriter.Workbook(data := io.BytesIO(), {"in_memory": True}) as book:
        Picture(*laid_out(NAMES)).insert(book.add_worksheet(), "B2")
    assert b"could not be drawn" in zipfile.ZipFile(data).read("xl/sharedStrings.xml")
