"""The floor as a drawing for CAD, in the plant's own coordinates and unit."""

from __future__ import annotations

import hashlib
import io
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count, cycle
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ..core.design import Design, Stop
from ..core.distance import straight
from ..core.floor import FloorPlan, Placed, Rectangle, around, outlines
from ..core.hall import aisles, area_of, distance_unit, walls
from ..core.plant import Plant
from ..core.problems import FcmsError
from ..files.writing import written_whole
from .picture.flows import flows_of, heaviest_lines
from .picture.lettering import printable, width_of
from .picture.scene import Point
from .picture.views import marks_of

if TYPE_CHECKING:
    from ezdxf.document import Drawing

UNIT_CODES = {"in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6}
"""Of the header's $INSUNITS."""
NO_FLOOR = "There is no floor to draw. Fill in Width on Machines and Step on Routes, and solve again."
_RED, _SAND, _BLACK, _GREY, _PALE = 1, 43, 7, 8, 9
_CELL_COLOURS = (150, 44, 114, 232, 142, 64, 30, 192)
"""Of the AutoCAD Color Index, which every reader of DXF knows."""
_SEAL = b"999\nfcms-xl "
"""A comment that opens the file, and holds a digest of the rest."""


def write_dxf(path: Path, plant: Plant | None, design: Design | None) -> None:
    """Raises FcmsError if there is no floor."""
    if not (plant and design and design.floor):
        raise FcmsError(NO_FLOOR if design and design.found else f"There is no design, so {path.name} is not written.")
    _drawing(plant, design, design.floor).write(text := io.StringIO())
    body = text.getvalue().encode("utf-8", "replace")
    with written_whole(path) as draft:
        draft.write_bytes(_seal(body) + body)


def is_untouched(path: Path) -> bool:
    """Whether the file is as we wrote it, and so holds no work of the user's."""
    with path.open("rb") as file:
        seal = file.read(len(_seal(b"")))
        return seal.startswith(_SEAL) and seal == _seal(file.read())


def _seal(body: bytes) -> bytes:
    return _SEAL + hashlib.sha256(body).hexdigest().encode() + b"\n"


def _drawing(plant: Plant, design: Design, floor: FloorPlan) -> Drawing:
    from ezdxf import zoom
    from ezdxf.filemanagement import new

    unit, footprints = distance_unit(plant)[0], floor.footprints or _squares(floor.places)
    drawing = new("R2010", units=UNIT_CODES[unit])
    pen = _Pen(drawing, float(np.median([min(it.right - it.left, it.high - it.low) for it in footprints])) / 7)
    if floor.bays:
        pen.rectangle(walls(floor.bays), pen.layer("Walls", _BLACK, weight=70))
        aisle_layer, bay_layer = pen.layer("Aisles", _SAND), pen.layer("Bays", _PALE)
        for aisle in aisles(floor.bays):
            pen.rectangle(aisle, aisle_layer)
        for bay in floor.bays:
            pen.rectangle(area_of(bay), bay_layer)
            pen.text(bay.bay, bay.x + pen.size / 2, bay.y + bay.depth / 2 + 2 * pen.size, bay_layer)
    pen.flows(design, floor)
    cells = outlines((row.cell for row in floor.places), footprints)
    layers = {cell: pen.layer(f"Cell {cell}", colour) for cell, colour in zip(design.cells, cycle(_CELL_COLOURS))}
    shared = pen.layer("Shared", _BLACK) if any(row.cell is None for row in floor.places) else ""
    for cell, area in cells.items():
        pen.rectangle(area, layers[cell], pen.size / 5)
        pen.text(cell, area.left + pen.size / 2, area.low + pen.size / 2, layers[cell])
    for row, area, marks in zip(floor.places, footprints, marks_of(design, floor)):
        pen.machine(row, area, shared if row.cell is None else layers[row.cell], marks[0][0] if marks else "")
    left, right, low, high = around([*footprints, *([walls(floor.bays)] if floor.bays else [])])
    corners = (left - pen.size, low - pen.size, 0), (right + pen.size, high + pen.size, 0)
    drawing.header["$EXTMIN"], drawing.header["$EXTMAX"] = corners
    drawing.modelspace().reset_extents(*corners)
    zoom.center(
        drawing.modelspace(), ((left + right) / 2, (low + high) / 2), (1.1 * (right - left), 1.1 * (high - low))
    )
    return drawing


def _squares(places: Sequence[Placed]) -> list[Rectangle]:
    """On Places a machine has no size, so it gets a square that is clear of its neighbours."""
    points = np.array([(row.x, row.y) for row in places], float)
    apart = straight(points, points)
    half = float(apart[apart > 0].min()) / 4 if apart.any() else 0.5
    return [Rectangle(row.x - half, row.x + half, row.y - half, row.y + half) for row in places]


class _Pen:
    """``size`` is the height of the lettering."""

    def __init__(self, drawing: Drawing, size: float) -> None:
        self.drawing, self.space, self.size = drawing, drawing.modelspace(), size
        self.blocks: dict[tuple[str, Rectangle], str] = {}
        drawing.styles.get("Standard").dxf.font = "arial.ttf"

    def layer(self, name: str, colour: int, weight: int = 25) -> str:
        """``weight`` is that of its lines, in hundredths of a millimetre."""
        name = _free_name(name, (layer.dxf.name for layer in self.drawing.layers))
        self.drawing.layers.add(name, color=colour, lineweight=weight)
        return name

    def rectangle(self, area: Rectangle, layer: str, width: float = 0) -> None:
        self.space.add_lwpolyline(_corners(area), close=True, dxfattribs={"layer": layer, "const_width": width})

    def text(self, text: str, x: float, y: float, layer: str) -> None:
        self.space.add_text(_literal(text), height=self.size, dxfattribs={"layer": layer, "insert": (x, y)})

    def flows(self, design: Design, floor: FloorPlan) -> None:
        """The lines of the picture, each as wide as their trips."""
        spots, layer = defaultdict(list), self.layer("Flows", _GREY)
        for row in floor.places:
            spots[Stop(row.machine, row.cell)].append((row.x, row.y))
        (lines,), _ = heaviest_lines([(flows_of(design.trips, design, design), spots)])
        heaviest = max((line.trips for line in lines), default=0)
        for line in (line for line in lines if not line.hidden):
            looks = {"layer": layer, "const_width": self.size / 2 * line.trips / heaviest}
            colour = {"color": _RED} if line.kind == "between" else {}
            self.space.add_lwpolyline(_way(line.start, line.end, floor), dxfattribs=looks | colour)

    def machine(self, row: Placed, area: Rectangle, layer: str, change: str) -> None:
        """A block whose base point is where the copy is served. Hidden attributes let CAD make a list of them."""
        own = Rectangle(*(round(edge - at, 6) for edge, at in zip(area, (row.x, row.x, row.y, row.y))))
        if (row.machine, own) not in self.blocks:
            self.blocks[row.machine, own] = self._block(row.machine, own)
        insert = self.space.add_blockref(self.blocks[row.machine, own], (row.x, row.y), dxfattribs={"layer": layer})
        facts = {"MACHINE": row.machine, "CELL": row.cell or "", "PLACE": row.place, "CHANGE": change}
        insert.add_auto_attribs({tag: _literal(value) for tag, value in facts.items()})

    def _block(self, machine: str, area: Rectangle) -> str:
        """Drawn on layer 0, so that each copy takes the layer of its cell."""
        from ezdxf.enums import TextEntityAlignment

        block = self.drawing.blocks.new(_free_name(machine, (block.name for block in self.drawing.blocks)))
        block.block_record.dxf.units = self.drawing.units
        block.add_lwpolyline(_corners(area), close=True)
        block.add_circle((0, 0), self.size / 3)
        width, depth = area.right - area.left, area.high - area.low
        fitting = [min(self.size, 0.65 * side / max(width_of(machine, 1), 1)) for side in (width, depth)]
        upright = fitting[1] > 1.2 * fitting[0]
        label = block.add_text(_literal(machine), height=fitting[upright], rotation=90 * upright)
        middle, half = (area.low + area.high) / 2, (width_of(machine, 1.3 * label.dxf.height) / 2, label.dxf.height / 2)
        corner = (half[1], middle - half[0]) if upright else (-half[0], middle - half[1])
        label.set_placement((0, middle), align=TextEntityAlignment.MIDDLE_CENTER)
        label.dxf.insert = corner  # for readers that know no alignment
        for tag in ("MACHINE", "CELL", "PLACE", "CHANGE"):
            block.add_attdef(tag, height=self.size).is_invisible = True
        return block.name


def _way(start: Point, end: Point, floor: FloorPlan) -> list[Point]:
    """A flow along one front swings into its aisle, the further the longer it is. Any other is straight."""
    bay = next((bay for bay in floor.bays if bay.y == start[1] == end[1]), None)
    if not bay:
        return [start, end]
    along = end[0] - start[0]
    swing = -bay.depth / 2 * abs(along) / (abs(along) + abs(bay.depth))
    return [(start[0] + along * share, start[1] + swing * 4 * share * (1 - share)) for share in np.linspace(0, 1, 9)]


def _corners(area: Rectangle) -> list[tuple[float, float]]:
    return [(area.left, area.low), (area.right, area.low), (area.right, area.high), (area.left, area.high)]


def _literal(text: str) -> str:
    """So that CAD reads no code in it: %%c is a diameter sign there, ^J a new line, \\U+ a letter, and %< a field."""
    text = printable(text)[:250].replace("^", "^ ")
    text = re.sub(r"%(?=[%<])|(?<=%)%", "%%%", text)
    return re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", text)


def _free_name(name: str, taken: Iterable[str]) -> str:
    """For a layer or a block. CAD forbids some signs in them, and tells no capitals from small letters."""
    name, used = re.sub(r'[<>/\\":;?*|=,`^]', "_", printable(name))[:200].strip() or "_", set(map(str.casefold, taken))
    names = (name if n == 1 else f"{name} ({n})" for n in count(1))
    return next(each for each in names if each.casefold() not in used)
