"""The floor as Places gives it: each copy where it stands today, and where the design puts it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from ...core.design import Design, Stop
from ...core.floor import FloorPlan, Placed
from ...core.plant import Plant
from .scene import BOX_HEIGHT, Box, Marks, Panel, Point, Scene, Zone, box_width
from .spacing import spaced, tile
from .views import views_of

AISLE = 26
"""Between two boxes. A wider one shows more of the lines, and makes the letters smaller in print."""
_GUTTER = 6  # of white, between the grounds of two cells
_MARGIN = 7
_NEIGHBOURS = 1.7  # in pitches: boxes of a cell that are closer stand on one piece of ground


def places_scene(plant: Plant, design: Design, floor: FloorPlan) -> Scene:
    width = box_width(row.machine for row in floor.places)
    pitch = (width + AISLE, BOX_HEIGHT + AISLE)
    used = {row.place: (row.x, row.y) for row in (*floor.places, *floor.today_places)}
    points, scale = spaced(list(used.values()), pitch)
    ground = tile(points, pitch)
    at = {place: (x + ground[0] / 2 + _MARGIN, y + ground[1] / 2 + _MARGIN) for place, (x, y) in zip(used, points)}
    size = [max(point[axis] for point in at.values()) + ground[axis] / 2 + _MARGIN for axis in (0, 1)]
    spare = list(_spare_places(plant, used, at, scale)) if scale else []

    def boxes(places: Sequence[Placed], marks: Sequence[Marks], _: bool) -> list[Box]:
        return [Box(Stop(r.machine, r.cell), at[r.place], own, place=r.place) for r, own in zip(places, marks)]

    views, notes = views_of(plant, design, floor, boxes)
    if not scale:
        notes.insert(0, "Not quite to scale: empty stretches are shortened, or close places drawn apart.")
    panels = []
    for view in views:
        free = (*sorted(set(at.values()) - {box.centre for box in view.boxes}), *spare)
        zones = list(_zones(view.boxes, ground))
        panels.append(Panel(view.title, view.caption, size[0], size[1], view.boxes, zones, view.lines, free))
    return Scene(panels, width, notes, scale)


def _spare_places(plant: Plant, used: Mapping[str, Point], at: Mapping[str, Point], scale: float) -> Iterator[Point]:
    """Those that never hold a machine, as far as they lie among the others."""
    (xs, ys), (left, top) = zip(*used.values()), map(min, zip(*at.values()))
    low, high = (min(xs), min(ys)), (max(xs), max(ys))
    for row in plant.floor_places:
        if row.place not in used and low[0] <= row.x <= high[0] and low[1] <= row.y <= high[1]:
            yield left + (row.x - low[0]) * scale, top + (row.y - low[1]) * scale


def _zones(boxes: Sequence[Box], pitch: Point) -> Iterator[Zone]:
    """Ground under each box, and under each pair of a cell's neighbours that have only that cell's boxes between."""

    def ground(first: Box, second: Box) -> Zone:
        (left, right), (top, bottom) = map(sorted, zip(first.centre, second.centre))
        width, height = pitch[0] - _GUTTER, pitch[1] - _GUTTER
        return Zone(first.stop.cell, left - width / 2, top - height / 2, right - left + width, bottom - top + height)

    def covers(zone: Zone, box: Box) -> bool:
        across, down = box.centre[0] - zone.left - zone.width / 2, box.centre[1] - zone.top - zone.height / 2
        return 2 * abs(across) < zone.width + pitch[0] and 2 * abs(down) < zone.height + pitch[1]

    reach = _NEIGHBOURS * max(pitch)
    squares = defaultdict(list)  # each box is in all those around it, so that it is compared with few others
    for box in boxes:
        i, j = (int(value // reach) for value in box.centre)
        for key in ((i + di, j + dj) for di in (-1, 0, 1) for dj in (-1, 0, 1)):
            squares[key].append(box)
    for box in boxes:
        if box.stop.cell is None:
            continue
        near = squares[int(box.centre[0] // reach), int(box.centre[1] // reach)]
        pairs = (
            ground(box, other)
            for other in near
            if other.stop.cell == box.stop.cell
            and other.centre > box.centre
            and max(abs(a - b) for a, b in zip(box.centre, other.centre)) < reach
        )
        strangers = [other for other in near if other.stop.cell != box.stop.cell]
        joined = [zone for zone in pairs if not any(covers(zone, other) for other in strangers)]
        yield from joined or [ground(box, box)]
