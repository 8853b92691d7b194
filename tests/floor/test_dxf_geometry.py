"""The flows, outlines, dimensions, marks and legend of the DXF, read back from the file."""

import ezdxf
import numpy as np
import pytest
from ezdxf import bbox
from ezdxf.path import make_path

from fcms_xl.core.hall import area_of
from fcms_xl.floor.dxf import write_dxf

from .drawings import BAYS, THROUGH, dots_along, entered, mixed_hall, share_inside
from .floors import laid_out, long_names

FLOORS = {
    "metres": lambda: mixed_hall(0, BAYS),
    "millimetres": lambda: mixed_hall(1, THROUGH, 1000),
    "places": lambda: laid_out(long_names(22)),
}


@pytest.fixture(scope="module")
def drawings(tmp_path_factory):
    """For each of the floors, this has its plan and the model space of its drawing."""
    found = {}
    for name, make in FLOORS.items():
        plant, design = make()
        path = tmp_path_factory.mktemp("dxf") / "floor.dxf"
        write_dxf(path, plant, design)
        drawing = ezdxf.readfile(path)
        assert not drawing.audit().errors
        found[name] = design.floor, drawing.modelspace()
    return found


def on(space, layer, kind):
    return list(space.query(f'{kind}[layer=="{layer}"]'))


def extent(*entities):
    box = bbox.extents(entities)
    return box.extmin.x, box.extmax.x, box.extmin.y, box.extmax.y


def footprint_of(insert):
    return extent(next(part for part in insert.virtual_entities() if part.dxftype() == "LWPOLYLINE"))


@pytest.mark.parametrize("name", FLOORS)
def test_no_flow_crosses_a_bay_a_machine_or_a_text(drawings, name):
    floor, space = drawings[name]
    machines = [footprint_of(insert) for insert in space.query("INSERT")]
    size = machines[0][1] - machines[0][0]
    ways = [make_path(flow).flattening(size / 500) for flow in on(space, "Flows", "LWPOLYLINE")]
    dots = np.concatenate([dots_along([(x, y) for x, y, _ in way], size / 30) for way in ways])
    assert not entered(dots, [*map(area_of, floor.bays), *machines], slack=size / 1000)
    figures = [part for each in space.query("DIMENSION") for part in each.virtual_entities()]
    texts = [entity for entity in (*space, *figures) if entity.dxftype() in ("TEXT", "MTEXT")]
    assert not entered(dots, map(extent, texts), slack=0)


def test_a_flow_bends_without_a_kink(drawings):
    _, space = drawings["metres"]
    turns = []
    for flow in on(space, "Flows", "LWPOLYLINE"):
        steps = np.diff([complex(x, y) for x, y, _ in make_path(flow).flattening(0.001)])
        steps = steps[np.abs(steps) > 1e-6]
        turns += list(np.abs(np.angle(steps[1:] / steps[:-1], deg=True)))
    assert 0 < max(turns) < 30


@pytest.mark.parametrize("name", FLOORS)
def test_no_outline_cuts_a_machine_of_another_cell(drawings, name):
    _, space = drawings[name]
    inserts = space.query("INSERT")
    for layer in {insert.dxf.layer for insert in inserts} - {"Shared"}:
        loops = [line.get_points("xy") for line in on(space, layer, "LWPOLYLINE") if line.dxf.const_width]
        shares = [share_inside(footprint_of(insert), loops) for insert in inserts]
        assert shares == [insert.dxf.layer == layer for insert in inserts]


@pytest.mark.parametrize(("name", "step"), [("metres", 1), ("millimetres", 1000)])
def test_the_hall_and_its_rows_have_rendered_dimensions(drawings, name, step):
    _, space = drawings[name]
    written = {0: [], 90: []}
    for dimension in on(space, "Dimensions", "DIMENSION"):
        (text,) = (part.text for part in dimension.virtual_entities() if part.dxftype() == "MTEXT")
        assert float(text) == pytest.approx(dimension.get_measurement())
        written[dimension.dxf.angle].append(float(text) / step)
    assert written[90] == [5, 3, 5, 5, 3, 4, 25]
    assert sum(written[0][:-1]) == written[0][-1] == 40


@pytest.mark.parametrize("name", FLOORS)
def test_each_change_is_written_on_its_machine(drawings, name):
    _, space = drawings[name]
    changed = [insert for insert in space.query("INSERT") if insert.get_attrib_text("CHANGE")]
    marks = on(space, "Changes", "TEXT")
    assert len(marks) == len(changed) > 3
    for insert, mark in zip(changed, marks):
        assert mark.dxf.text == insert.get_attrib_text("CHANGE")
        assert entered(np.array([tuple(mark.dxf.align_point.vec2)]), [footprint_of(insert)], slack=0)


def test_the_layer_today_has_each_current_footprint_and_names_those_that_are_left(drawings):
    floor, space = drawings["metres"]
    drawn = [extent(line) for line in on(space, "Today", "LWPOLYLINE")]
    assert np.array(drawn) == pytest.approx(np.array(floor.today_footprints))
    assert [text.dxf.text for text in on(space, "Today", "TEXT")] == ["A", "B", "C"]


def test_the_legend_explains_the_signs_below_the_plan_and_all_is_in_view(drawings):
    _, space = drawings["places"]
    legend = on(space, "Legend", "*")
    texts = {entity.dxf.text for entity in legend if entity.dxftype() == "TEXT"}
    assert {"Shafts", "Gears", "shared by all cells", "between cells", "moved", "an extra machine"} <= texts
    assert "where a machine stands today" in texts
    plan = [entity for entity in space if entity.dxf.layer != "Legend"]
    assert extent(*legend)[3] < extent(*plan)[2]
    left, _, low, high = extent(*space)
    header = space.doc.header
    assert header["$EXTMIN"][0] < left and header["$EXTMIN"][1] < low and high < header["$EXTMAX"][1]
