"""The floor in a hall, true to scale: walls, aisles, bays, footprints and the outline of each cell. Y runs up."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...core.design import Design, Stop
from ...core.floor import FloorPlan, Placed, Rectangle, around, outlines
from ...core.hall import aisles, area_of, distance_unit, walls
from ...core.plant import Plant
from .. import words
from .scene import Box, Ground, Marks, Panel, Point, Scene, Zone
from .views import views_of

LEGIBLE = 46
"""The pixels that four footprints in five get along their shorter side, so that a name fits."""
LEAST_SIDE, MOST_SIDE = 560, 3600
"""Of the drawing's longer side, in pixels."""
_MARGIN = 30  # for the names of the bays, and the size of the hall


def hall_scene(plant: Plant, design: Design, floor: FloorPlan) -> Scene:
    hall, unit = walls(floor.bays), distance_unit(plant)[0]
    extent = around([hall, *floor.footprints, *floor.today_footprints])
    across, down = extent.right - extent.left, extent.high - extent.low
    small = float(np.quantile([min(it.right - it.left, it.high - it.low) for it in floor.footprints], 0.2))
    scale = float(np.clip(LEGIBLE / small, LEAST_SIDE / max(across, down), MOST_SIDE / max(across, down)))

    def pixels(x: float, y: float) -> Point:
        return _MARGIN + (x - extent.left) * scale, _MARGIN / 2 + (extent.high - y) * scale

    def zone(area: Rectangle, cell: str | None = None, title: str | None = None) -> Zone:
        size = (area.right - area.left) * scale, (area.high - area.low) * scale
        return Zone(cell, *pixels(area.left, area.high), *size, title)

    def boxes(places: Sequence[Placed], footprints: Sequence[Rectangle], marks: Sequence[Marks]) -> Iterator[Box]:
        for row, area, own in zip(places, footprints, marks):
            _, left, top, width, height, _ = zone(area)
            centre, served = (left + width / 2, top + height / 2), pixels(row.x, row.y)
            yield Box(Stop(row.machine, row.cell), centre, own, place=row.place, size=(width, height), served=served)

    ground = Ground(
        walls=zone(hall),
        aisles=[zone(area) for area in aisles(floor.bays)],
        bays=[zone(area_of(bay), title=bay.bay) for bay in floor.bays],
        sides=(f"{words.length(hall.right - hall.left)} {unit}", f"{words.length(hall.high - hall.low)} {unit}"),
    )
    size = across * scale + 2.5 * _MARGIN, down * scale + 1.5 * _MARGIN
    views, notes = views_of(
        plant, design, floor,
        lambda places, marks, today: list(boxes(places, floor.today_footprints if today else floor.footprints, marks)),
    )  # fmt: skip
    panels = []
    for view in views:
        footprints = floor.today_footprints if view.is_today else floor.footprints
        cells = outlines((box.stop.cell for box in view.boxes), footprints)
        zones = [zone(area, cell, cell) for cell, area in cells.items()]
        panels.append(Panel(view.title, view.caption, *size, view.boxes, zones, view.lines, ground=ground))
    return Scene(panels, 0, notes, scale, unit)
