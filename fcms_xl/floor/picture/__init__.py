"""The picture of the floor: one drawing, as SVG for the page and as PNG for a workbook."""

from __future__ import annotations

import io
import math
from functools import cached_property
from typing import Any
from xml.etree.ElementTree import Element

from ...core.design import Design
from ...core.plant import Plant
from .hall import hall_scene
from .hall_pen import HallPen
from .palette import cell_colours
from .pen import Pen, as_text
from .places import places_scene
from .poster import poster
from .scene import Scene
from .schematic import schematic_scene

PICTURE_NAME = "FCMS picture"
SHARPNESS, USUAL_DOTS, MOST_DOTS = 2, 5e6, 25e6
"""The PNG's dots for each pixel, as far as the usual number allows, and one each up to the most. More dots print
sharper, and take longer."""


class Picture:
    """Of a design that was found: to scale if it has a floor, else a schematic. Nothing is drawn until it is asked."""

    def __init__(self, plant: Plant, design: Design) -> None:
        self.plant, self.design = plant, design

    @cached_property
    def scene(self) -> Scene:
        plant, design = self.plant, self.design
        if not (design.floor and design.floor.places):
            return schematic_scene(plant, design)
        return (hall_scene if design.floor.bays else places_scene)(plant, design, design.floor)

    @cached_property
    def pen(self) -> Pen:
        cells = (box.stop.cell for panel in self.scene.panels for box in panel.boxes)
        kind = HallPen if self.scene.panels[0].ground else Pen
        return kind(self.scene, cell_colours(self.design, cells), self.plant.machine_named)

    @cached_property
    def _poster(self) -> Element:
        return poster(self.pen)

    @property
    def width(self) -> int:
        """In pixels, at 96 an inch."""
        return int(self._poster.attrib["width"])

    @property
    def height(self) -> int:
        return int(self._poster.attrib["height"])

    @property
    def description(self) -> str:
        """For those who cannot see it."""
        panels = " ".join(f"{panel.title}: {panel.caption}." for panel in self.scene.panels)
        return " ".join([f"{PICTURE_NAME} of the machines and their flows. {panels}", *self.scene.notes])

    @property
    def svg(self) -> str:
        return as_text(self._poster)

    @property
    def _zoom(self) -> float:
        usual, most = (math.sqrt(dots / (self.width * self.height)) for dots in (USUAL_DOTS, MOST_DOTS))
        return min(max(usual, 1), most, SHARPNESS)

    @cached_property
    def png(self) -> bytes:
        """Letters come from the computer's own fonts, whichever has them."""
        import resvg_py

        return bytes(resvg_py.svg_to_bytes(self.svg, zoom=self._zoom))

    def insert(self, sheet: Any, anchor: str) -> None:
        """Into a sheet of XlsxWriter's, which cannot name it."""
        try:
            options = {"image_data": io.BytesIO(self.png), "description": self.description, "object_position": 2}
        except Exception as error:  # looks must not cost the results
            sheet.write_string(anchor, f"The picture could not be drawn ({error}). Run fcms-xl doctor.")
        else:
            sheet.insert_image(anchor, "floor.png", options | {"x_scale": 1 / self._zoom, "y_scale": 1 / self._zoom})
