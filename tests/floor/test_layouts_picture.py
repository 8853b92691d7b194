"""The picture that sets several layouts side by side."""

import io
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import pytest
import xlsxwriter

from fcms_xl.core.design import Design
from fcms_xl.floor.picture import PICTURE_NAME, LayoutsPicture
from fcms_xl.floor.picture.palette import common_colours

from .drawings import drawn_texts, mixed_hall
from .floors import HOSTILE, laid_out, long_names

NAMES = long_names(12)


def titles(picture):
    return [text for text in ElementTree.fromstring(picture.svg).findall(".//{*}text") if text.get("font-size") == "17"]


@pytest.mark.parametrize("count", [1, 3, 12])
def test_each_design_has_one_panel_and_there_are_two_to_a_row(count):
    plant, design = laid_out(NAMES, parts=8)
    picture = LayoutsPicture(plant, {f"Layout {n}": design for n in range(count)})
    found = titles(picture)
    assert [title.text for title in found] == [f"Layout {n}" for n in range(count)]
    xs, ys = (sorted({float(title.get(axis)) for title in found}) for axis in "xy")
    spots = [(ys.index(float(title.get("y"))), xs.index(float(title.get("x")))) for title in found]
    assert spots == [divmod(n, 2) for n in range(count)]
    assert drawn_texts(picture).count("shared by all cells") == 1
    for panel in picture.scene.panels:
        assert {"moved", "bought"} <= {mark for box in panel.boxes for mark, _ in box.marks}


def test_halls_of_different_sizes_have_one_scale_and_one_width_for_a_trip():
    plant, small = mixed_hall(0)
    _, large = mixed_hall(1, step=2)
    large = replace(large, trips={leg: 3 * trips for leg, trips in large.trips.items()})
    picture = LayoutsPicture(plant, {"Small": small, "Large": large})
    first, second = picture.scene.panels
    assert [first.ground.walls.width, second.ground.walls.width] == pytest.approx(
        [40 * picture.scene.scale, 80 * picture.scene.scale]
    )
    assert max(line.weight for line in first.lines) < max(line.weight for line in second.lines) == 1


def test_designs_may_differ_in_their_cells_and_lack_a_floor_or_any_design():
    plant, first = laid_out(NAMES, ("Shafts", "Gears"), today=False)
    _, second = laid_out(NAMES, ("Gears", "Pins", "Nuts"), places=False, today=False)
    picture = LayoutsPicture(plant, {"Mine": first, "Yours": second, "Broken": Design("infeasible")})
    floor, schematic, empty = picture.scene.panels
    assert all(box.place for box in floor.boxes) and not any(box.place for box in schematic.boxes)
    assert (empty.boxes, empty.caption) == ([], "There is no design to draw")
    assert len({picture.pen.colours[cell] for cell in ("Shafts", "Gears", "Pins", "Nuts")}) == 4
    assert "schematic" in picture.description and picture.png.startswith(b"\x89PNG")


def test_a_hall_and_a_schematic_can_stand_side_by_side():
    plant, design = mixed_hall(0)
    picture = LayoutsPicture(plant, {"None": replace(design, floor=None), "Hall": design})
    assert {"Shared", "aisle", "40 m"} <= set(drawn_texts(picture))


def test_the_cells_of_one_layout_differ_in_colour_when_there_are_more_names_than_colours():
    layouts = [[f"{letter}{n}" for n in range(5)] for letter in "AB"] + [["A2", "A3", *"CDEFGH"]]
    colours = common_colours(layouts)
    assert [len({colours[cell] for cell in cells}) for cells in layouts] == [5, 5, 8]


def test_the_names_of_layouts_stay_text_in_the_picture_and_in_a_workbook():
    plant, design = laid_out(NAMES, parts=8)
    picture = LayoutsPicture(plant, dict.fromkeys([*HOSTILE[1:3], "Bell\x07", "Long " * 200], design))
    *whole, cut = (title.text for title in titles(picture))
    assert whole == [*HOSTILE[1:3], "Bell "] and len(cut) < 80
    with xlsxwriter.Workbook(data := io.BytesIO(), {"in_memory": True}) as book:
        picture.insert(book.add_worksheet(), "B2")
    drawing = ElementTree.fromstring(zipfile.ZipFile(data).read("xl/drawings/drawing1.xml"))
    assert drawing.find(".//{*}cNvPr").get("descr").startswith(PICTURE_NAME)
