"""The panels of a hall as SVG: each machine at its true size, and the flows through the aisles."""

from __future__ import annotations

import math
from xml.etree.ElementTree import Element

from .lettering import LINE_HEIGHT, SIZES, fitted, shortened, width_of
from .palette import AISLE, INK, MUTED, PAPER, RULE, shade
from .pen import CELL_SIZE, Pen, add, outline, tag
from .scene import Box, Ground, Line, Panel, Point, Zone

_INSET = 2.5  # of a box within its footprint, which includes its clearance
_LEAST_FOR_A_NAME = 13  # pixels, along the shorter side of a box
_LEAST_FOR_A_CELL = 56  # pixels of height, for the cell's name below the machine's


class HallPen(Pen):
    def _below(self, svg: Element, panel: Panel) -> None:
        if panel.ground:
            _ground(svg, panel.ground)
        for zone in panel.zones:
            edge = shade(self.colours[zone.cell], 1.3)
            _rect(svg, zone, fill=self.colours[zone.cell], fill_opacity=0.17, stroke=edge, stroke_width=1.8)

    def _above(self, svg: Element, panel: Panel) -> None:
        """Each cell's name, on the lower edge of its outline. The marks of the machines are at the top."""
        names = add(svg, "g", font_size=10.5, font_weight="bold", pointer_events="none")
        for zone in panel.zones:
            text, bottom = shortened(zone.title or "", max(zone.width - 16, 40), 11.5), zone.top + zone.height
            plate = Zone(None, zone.left + 3, bottom - 10, width_of(text, 11.5) + 8, 14)
            _rect(names, plate, rx=3, fill=shade(self.colours[zone.cell], 1.55))
            add(names, "text", text, x=plate.left + plate.width / 2, y=bottom + 0.7, fill=PAPER, text_anchor="middle")

    def _path(self, line: Line, panel: Panel) -> str:
        """It leaves each machine through the front, and swings further into the aisle the longer it is."""
        aisles = panel.ground.aisles if panel.ground else []
        reach = min(10 + math.dist(line.start, line.end) / 5, 1.2 * min((it.height for it in aisles), default=30))
        (x, y), (u, v) = line.start, line.end
        out, back = (reach * _facing(panel, point) for point in (line.start, line.end))
        return f"M{x:.0f} {y:.0f}C{x:.0f} {y + out:.0f} {u:.0f} {v + back:.0f} {u:.0f} {v:.0f}"

    def _machine(self, group: Element, box: Box) -> None:
        (machine, cell), (width, height) = box.stop, (max(side - 2 * _INSET, side / 2) for side in box.size)
        outline(group, width, height, None if cell is None else self.colours[cell])
        if min(width, height) < _LEAST_FOR_A_NAME:
            return
        upright = height > width and _legibility(machine, height, width) > _legibility(machine, width, height - 8)
        along, across = (height - 8, width) if upright else (width, height - 4)
        below = ("shared" if cell is None else cell) if across >= _LEAST_FOR_A_CELL else None
        label = add(group, "g", transform="rotate(-90)") if upright else group
        lines, size = fitted(machine, along - 4, across - (16 if below else 2))
        for n, text in enumerate(lines):
            y = (n - (len(lines) - 1) / 2) * size * LINE_HEIGHT + 0.35 * size - (5 if below else -2 * bool(box.marks))
            add(label, "text", text, y=y, font_size=size)
        if below:
            add(label, "text", shortened(below, along - 4, CELL_SIZE), y=y + 12, font_size=CELL_SIZE, fill="#38434F")
        for mark, _ in box.marks:
            tag(group, (max(width / 2 - 2, 20), -height / 2 - 1), mark)


def _legibility(name: str, width: float, height: float) -> tuple[bool, bool]:
    """Whether the name keeps its words whole, and then whether it does so above the smallest size."""
    lines, size = fitted(name, width - 4, height - 2)
    whole = "".join(lines).replace(" ", "") == name.replace(" ", "")
    whole = whole and all(width_of(word, size) <= width - 4 for word in name.replace("-", " ").split())
    return whole, whole and size > SIZES[-1]


def _facing(panel: Panel, served: Point) -> float:
    """1 if the aisle is below the machine that is served here, and -1 if it is above."""
    return next((math.copysign(1, served[1] - box.centre[1]) for box in panel.boxes if box.served == served), 1)


def _ground(svg: Element, ground: Ground) -> None:
    """What is neither bay nor aisle is grey: a pillar, a door, an office."""
    hall, labels = ground.walls, {"font_size": 11, "fill": MUTED}
    _rect(svg, hall, fill=RULE)
    for aisle in ground.aisles:
        _rect(svg, aisle, fill=AISLE)
    for bay in ground.bays:
        add(_rect(svg, bay, fill=PAPER, stroke=RULE), "title", f"bay {shortened(bay.title or '', 900, 12)}")
        name, middle = shortened(bay.title or "", max(bay.height, 20), 11), bay.top + bay.height / 2
        if bay.left < hall.left + 1:
            _upright(svg, name, (hall.left - 8, middle), **labels)
        elif bay.left + bay.width > hall.left + hall.width - 1:
            _upright(svg, name, (hall.left + hall.width + 15, middle), **labels)
        else:
            add(svg, "text", shortened(name, bay.width - 6, 11), x=bay.left + 3, y=middle + 4, **labels)
    wall = Zone(None, hall.left - 1.5, hall.top - 1.5, hall.width + 3, hall.height + 3)
    _rect(svg, wall, fill="none", stroke=INK, stroke_width=3)
    along, across = ground.sides
    add(svg, "text", along, x=hall.left + hall.width / 2, y=hall.top + hall.height + 23, text_anchor="middle", **labels)
    _upright(svg, across, (hall.left + hall.width + 34, hall.top + hall.height / 2), **labels)


def _upright(parent: Element, text: str, middle: Point, **looks: object) -> None:
    turned = f"translate({middle[0]:.0f} {middle[1]:.0f}) rotate(-90)"
    add(parent, "text", text, transform=turned, text_anchor="middle", **looks)


def _rect(parent: Element, zone: Zone, **looks: object) -> Element:
    return add(parent, "rect", None, x=zone.left, y=zone.top, width=zone.width, height=zone.height, **looks)
