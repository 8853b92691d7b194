"""A scene's panels as SVG. Names are only ever the text of an element, so that they stay text.

The classes and ``data-`` numbers are for the page's script: ``b`` holds boxes, ``m`` machines, and ``f`` families.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from xml.etree.ElementTree import Element, SubElement, tostring

from .lettering import LINE_HEIGHT, fitted, printable, shortened, width_of
from .palette import INK, LINES, MUTED, PAPER, RULE, shade
from .scene import BOX_HEIGHT, Box, Line, Mark, Panel, Point, Scene, Zone

FONTS = "Arial, Helvetica, 'Liberation Sans', 'DejaVu Sans', 'Noto Sans', sans-serif"
_THINNEST, _THICKEST, _THICKEST_IN_A_CROWD = 0.9, 8, 4
_INK = 0.13  # the share of a panel that its lines may cover before they are thinned
_BOW = 0.16  # of a line's length. More keeps it clearer of the boxes in its way, and makes it harder to follow
_MARK_SIZE, CELL_SIZE = 8.5, 8.5
_MARK_COLOURS = {"moved": (INK, PAPER), "shifted": (PAPER, INK), "bought": ("#FFD23F", INK)}


def add(parent: Element, tag: str, text: str | None = None, **attributes: object) -> Element:
    """``stroke_width`` is stroke-width, ``class_`` is class, and None is left out."""
    element = SubElement(parent, tag)
    for name, value in attributes.items():
        if value is not None:
            shown = f"{round(value, 2):.8g}" if isinstance(value, float) else str(value)
            element.set(name.rstrip("_").replace("_", "-"), shown)
    element.text = text and printable(text)
    return element


def canvas(width: float, height: float) -> Element:
    width, height = math.ceil(width), math.ceil(height)
    size = {"width": str(width), "height": str(height), "viewBox": f"0 0 {width} {height}"}
    return Element("svg", size | {"xmlns": "http://www.w3.org/2000/svg", "font-family": FONTS, "fill": INK})


def as_text(svg: Element) -> str:
    return tostring(svg, encoding="unicode")


class Pen:
    """Draws all panels of a scene alike."""

    def __init__(self, scene: Scene, colours: Mapping[str | None, str], machines: Iterable[str]) -> None:
        self.scene, self.colours = scene, colours
        self.machine_number = {name: n for n, name in enumerate(machines)}
        self.cell_number = {name: n for n, name in enumerate(colours)}
        self.heaviest = max((line.trips for panel in scene.panels for line in panel.lines), default=0)
        self.thickest = max(min(_THICKEST, *map(self._room, scene.panels)), _THICKEST_IN_A_CROWD)

    def _room(self, panel: Panel) -> float:
        """How thick the heaviest line may be."""
        ink = sum(math.dist(line.start, line.end) * line.trips for line in panel.lines if not line.hidden)
        return _INK * panel.width * panel.height * self.heaviest / ink if ink else math.inf

    def thickness(self, trips: float) -> float:
        return max(self.thickest * trips / self.heaviest, _THINNEST)

    def panel(self, panel: Panel, *, for_sheet: bool = False) -> Element:
        svg = canvas(panel.width, panel.height)
        self._below(svg, panel)
        lines = add(svg, "g", fill="none", stroke_linecap="round")
        number = {box.anchor: str(n) for n, box in enumerate(panel.boxes)}
        for kind in LINES:
            for line in (line for line in panel.lines if line.kind == kind and (for_sheet or not line.hidden)):
                ends = " ".join(number[end] for end in (line.start, line.end) if end in number)
                self._line(lines, line, panel).set("data-b", ends)
        boxes = add(svg, "g", text_anchor="middle")
        for box in panel.boxes:
            self._box(boxes, box).set("data-b", number[box.anchor])
        self._above(svg, panel)
        return svg

    def _below(self, svg: Element, panel: Panel) -> None:
        """What lies under the lines."""
        for zone in panel.zones:
            self._zone(svg, zone)
        for point in panel.free:
            free_place(svg, point)

    def _above(self, svg: Element, panel: Panel) -> None:
        """What lies over the lines and the boxes."""
        titled = add(svg, "g", font_size=12, font_weight="bold")
        for zone in panel.zones:
            if zone.title:
                self._title(titled, zone, zone.title)

    def _path(self, line: Line, panel: Panel) -> str:
        return _curve(line.start, line.end, panel)

    def _ground(self, cell: str | None) -> str:
        return "#F3F5F8" if cell is None else shade(self.colours[cell], 0.2)

    def _zone(self, parent: Element, zone: Zone) -> None:
        edge = shade(self.colours[zone.cell], 1.1) if zone.title else None
        size = {"x": zone.left, "y": zone.top, "width": zone.width, "height": zone.height}
        add(parent, "rect", None, **size, rx=10, fill=self._ground(zone.cell), stroke=edge)

    def _title(self, parent: Element, zone: Zone, title: str) -> None:
        """On a patch of its ground, so that lines pass behind it."""
        text, left = shortened(title, zone.width - 24, 13), zone.left + 13
        patch = {"x": left - 3, "y": zone.top + 7, "width": width_of(text, 13) + 4, "height": 16}
        add(parent, "rect", None, **patch, rx=4, fill=self._ground(zone.cell), opacity=0.85)
        add(parent, "text", text, x=left, y=zone.top + 19)

    def _line(self, parent: Element, line: Line, panel: Panel) -> Element:
        looks = stroke(line.kind, self.thickness(line.trips)) | {"display": "none" if line.hidden else None}
        machines = " ".join(str(self.machine_number[end.machine]) for end in line.ends if end.machine)
        families = " ".join(sorted(str(self.cell_number[family]) for family in line.families))
        hooks = {"class_": f"flow {line.kind}", "data_m": machines, "data_f": families}
        path = add(parent, "path", None, d=self._path(line, panel), **looks, **hooks)
        first, second = (shortened(end.machine or end.cell or "", 300, 12) for end in line.ends)
        add(path, "title", f"{first} – {second}: {trips_in_words(line.trips)} trips a year")
        return path

    def _box(self, parent: Element, box: Box) -> Element:
        machine, cell = box.stop
        group = add(
            parent, "g", transform=f"translate({box.centre[0]:.1f} {box.centre[1]:.1f})", class_="box",
            data_m=self.machine_number[machine], data_f=self.cell_number[cell],
        )  # fmt: skip
        facts = [machine, "shared" if cell is None else cell, box.place and f"place {box.place}"]
        add(group, "title", ", ".join(shortened(fact, 900, 12) for fact in facts if fact))
        self._machine(group, box)
        return group

    def _machine(self, group: Element, box: Box) -> None:
        """Around (0, 0)."""
        (machine, cell), width = box.stop, self.scene.box_width
        outline(group, width, BOX_HEIGHT, None if cell is None else self.colours[cell])
        below = "shared" if cell is None else cell if box.place else None
        below = "  ·  ".join(filter(None, [below, f"{box.copies} copies" if box.copies > 1 else None]))
        lines, size = fitted(machine, width - 7, BOX_HEIGHT - (18 if below else 9))
        for n, text in enumerate(lines):
            middle = (n - (len(lines) - 1) / 2) * size * LINE_HEIGHT - (4 if below else 0)
            add(group, "text", text, y=middle + 0.35 * size, font_size=size)
        if below:
            text = shortened(below, width - 14, CELL_SIZE)
            add(group, "text", text, y=BOX_HEIGHT / 2 - 5, font_size=CELL_SIZE, fill="#38434F")
        right = width / 2 + (4 if box.marks[1:] else -3)
        for mark, count in reversed(box.marks):
            right -= tag(group, (right, -BOX_HEIGHT / 2 - 2), mark, count if box.copies > 1 else None) + 2


def trips_in_words(trips: float) -> str:
    return f"{trips:,.0f}" if trips >= 10 else f"{trips:.2g}"


def stroke(kind: str, thickness: float) -> dict[str, object]:
    looks: dict[str, object] = {"stroke": LINES[kind], "stroke_width": thickness, "stroke_opacity": 0.9}
    return looks | ({"stroke_dasharray": f"0.1 {1.3 * thickness + 2.2:.1f}"} if kind == "shared" else {})


def outline(parent: Element, width: float, height: float, colour: str | None) -> None:
    """Around (0, 0). A shared machine has no colour, and is round at the corners."""
    size = {"x": -width / 2, "y": -height / 2, "width": width, "height": height}
    if colour is None:
        add(
            parent,
            "rect",
            None,
            **size,
            rx=min(width, height, BOX_HEIGHT) / 3,
            fill=PAPER,
            stroke=MUTED,
            stroke_width=1.8,
        )
    else:
        add(parent, "rect", None, **size, rx=3, fill=shade(colour, 0.68), stroke=shade(colour, 1.38))


def tag(parent: Element, right: Point, mark: Mark, count: int | None = None) -> float:
    """A word on the edge of a box. Gives its width."""
    text, (fill, ink), (x, y) = f"{count} {mark}" if count else mark, _MARK_COLOURS[mark], right
    width = width_of(text, _MARK_SIZE) + 11
    add(parent, "rect", x=x - width, y=y - 6, width=width, height=12, rx=6, fill=fill, stroke=INK, stroke_width=0.7)
    looks = {"font_size": _MARK_SIZE, "font_weight": "bold", "fill": ink, "text_anchor": "middle"}
    add(parent, "text", text, x=x - width / 2, y=y + 2.9, **looks)
    return width


def free_place(parent: Element, centre: Point) -> None:
    x, y = centre
    add(parent, "rect", x=x - 7, y=y - 7, width=14, height=14, rx=2, fill="none", stroke=RULE, stroke_dasharray="3 2")


def _curve(start: Point, end: Point, panel: Panel) -> str:
    """Neighbours are joined straight. A longer line bows, so that it does not hide behind a row of boxes."""
    (x, y), (u, v) = start, end
    length = math.dist(start, end) or 1
    bow = 0 if length < 2.7 * BOX_HEIGHT else min(max(2 * _BOW * length, 1.55 * BOX_HEIGHT), 2.4 * BOX_HEIGHT) / length
    bends = [((x + u) / 2 + side * bow * (v - y), (y + v) / 2 - side * bow * (u - x)) for side in (1, -1)]
    i, j = next((bend for bend in bends if 0 < bend[0] < panel.width and 0 < bend[1] < panel.height), bends[0])
    i, j = min(max(i, -BOX_HEIGHT / 2), panel.width + BOX_HEIGHT / 2), min(max(j, -BOX_HEIGHT / 2), panel.height + 20)
    return f"M{x:.0f} {y:.0f}Q{i:.0f} {j:.0f} {u:.0f} {v:.0f}"
