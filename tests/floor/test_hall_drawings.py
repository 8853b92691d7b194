"""The picture of a hall and its DXF, each read back."""

from dataclasses import replace
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest

from fcms_xl import solve
from fcms_xl.core.plant import FloorPlace
from fcms_xl.core.problems import FcmsError
from fcms_xl.examples import paper
from fcms_xl.floor.dxf import is_untouched, write_dxf
from fcms_xl.floor.picture import Picture
from fcms_xl.floor.plan import plan_floor
from fcms_xl.solvers.clock import Clock

from .floors import HOSTILE, laid_out, long_names
from .halls import in_hall


@pytest.fixture(scope="module")
def planned():
    """In millimetres. S stays where it is."""
    plant, design = in_hall(
        {"ACB": 10, "BS": 1}, [(0, 4000, 12_000, -4000), (0, 7000, 5000, 2000)],
        {"A": 2000, "B": 3000, "C": 4000, "S": 5000}, ["A1", "B1", "C2", "S"],
        places=[FloorPlace("P", 2500, 7000, None, "S")], A={"depth": 2500},
    )  # fmt: skip
    return plant, replace(design, floor=plan_floor(plant, design, Clock()))


def test_the_picture_is_to_scale_with_y_up_and_says_the_area_and_the_cost_of_whole_cells(planned):
    picture, floor = Picture(*planned), planned[1].floor
    (today, panel), scale = picture.scene.panels, picture.scene.scale
    hall = panel.ground.walls
    assert (hall.width, hall.height) == pytest.approx((12_000 * scale, 9000 * scale))
    assert [aisle.height for aisle in panel.ground.aisles] == pytest.approx([3000 * scale])
    for box, row, size in zip(panel.boxes, floor.places, [(2, 2.5), (3, 4), (4, 4), (5, 2)]):
        assert box.size == pytest.approx([1000 * scale * side for side in size])
        assert box.served == pytest.approx((hall.left + row.x * scale, hall.top + (9000 - row.y) * scale))
    lengths = {cell: round(np.ptp([x for x, _ in loop]) / scale) for cell, (loop,) in panel.outlines.items()}
    assert lengths == {"1": 5000, "2": 4000}
    assert ([box.stop.machine for box in today.boxes], len(panel.lines)) == (["S"], 3)
    texts = " ".join(it.text or "" for it in ElementTree.fromstring(picture.svg).findall(".//{*}text"))
    for words in (
        "12000 by 9000 mm, or 108 m²",
        "the machines cover 43 m²",
        "mm is a guess",
        "in one piece adds 20,000 mm of travel",
    ):
        assert words in texts
    assert picture.png.startswith(b"\x89PNG")


def test_the_dxf_has_its_unit_its_layers_and_a_labelled_block_where_each_machine_stands(planned, tmp_path):
    write_dxf(path := tmp_path / "floor.dxf", *planned)
    drawing, floor = ezdxf.readfile(path), planned[1].floor
    space = drawing.modelspace()
    assert (drawing.units, drawing.audit().errors) == (ezdxf.units.MM, [])
    released = {"Walls", "Aisles", "Bays", "Flows", "Cell 1", "Cell 2", "Shared"}
    assert {entity.dxf.layer for entity in space} == released | {"Dimensions", "Legend", "Today"}
    assert len(space.query('*[layer=="Flows"]')) == 3
    assert drawing.header["$EXTMAX"][0] > 12_000
    for insert, row, area in zip(space.query("INSERT"), floor.places, floor.footprints, strict=True):
        parts = {entity.dxftype(): entity for entity in insert.virtual_entities()}
        xs, ys = zip(*parts["LWPOLYLINE"].get_points("xy"))
        assert (min(xs), max(xs), min(ys), max(ys)) == pytest.approx(area)
        assert parts["TEXT"].dxf.text == insert.get_attrib_text("MACHINE") == row.machine
        assert insert.dxf.layer == (f"Cell {row.cell}" if row.cell else "Shared")
    assert is_untouched(path)
    drawing.save()
    assert not is_untouched(path)


def test_names_stay_text_in_the_dxf_and_cells_that_cad_would_confuse_get_a_layer_each(tmp_path):
    names = [*HOSTILE, "Mill 50%%c ^J", "a\n0\nEOF", "*Model_Space", "mill", "MILL", r"\U+0041", *long_names(3)]
    write_dxf(path := tmp_path / "floor.dxf", *laid_out(names, cells=("a/b", "a:b")))
    drawing = ezdxf.readfile(path)
    inserts = drawing.modelspace().query("INSERT")
    labels = [insert.get_attrib_text("MACHINE") for insert in inserts]
    assert labels[:11] == [*HOSTILE, "Mill 50%%%%%%c ^ J", "a 0 EOF", "*Model_Space", "mill", "MILL", r"\U+005CU+0041"]
    assert len({insert.dxf.name.casefold() for insert in inserts}) == len(names)
    assert {insert.dxf.layer for insert in inserts} == {"Cell a_b", "Cell a_b (2)", "Shared"}
    assert not drawing.audit().errors


def test_without_a_floor_no_dxf_is_written(tmp_path):
    with pytest.raises(FcmsError, match="no floor to draw"):
        write_dxf(tmp_path / "floor.dxf", paper(), solve(paper()))
    assert not list(tmp_path.iterdir())
