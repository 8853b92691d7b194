"""Without a floor plan: the cells side by side, and each cell's stations in the order of their flow."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from ...core.design import Design, Stop
from ...core.floor import has_floor
from ...core.plant import Plant
from ..order import flow_order
from .flows import Spots, flows_of, heaviest_lines, visits_of
from .scene import BOX_HEIGHT, Box, Line, Mark, Marks, Panel, Point, Scene, Zone, box_width

_AISLE, _STREET, _PAD, _TITLE, _MARGIN = 28, 48, 14, 24, 10
_LEAST_WIDTH = 560
_ONE_ROW = 3  # stations. A cell of more doubles back, as a U
_ASPECTS = {1: 1.9, 2: 0.9}  # the width over the height that a panel aims at, by the number of panels


def schematic_scene(plant: Plant, design: Design) -> Scene:
    runs = {"Today": design.today} if design.today and design.today.found else {}
    runs["The design"] = design
    width = box_width(row.machine for row in design.stations)
    rank = {cell: n for n, cell in enumerate(dict.fromkeys([*design.cells, *runs.get("Today", design).cells, None]))}
    panels = [_panel(title, run, rank, width, _ASPECTS[len(runs)]) for title, run in runs.items()]
    flows = [
        flows_of(run.trips, run, design) if plant.stepped else visits_of(plant, run, design) for run in runs.values()
    ]
    lines, left_out = heaviest_lines(list(zip(flows, map(_spots, panels))))
    if plant.stepped:
        note = "Each cell's machines follow its flow, winding from the top left."
        note += "" if has_floor(plant) else " Give each machine a Width for a floor plan."
    else:
        note = "The routes have no Step, so a line runs from a cell to a machine that its parts use elsewhere."
        lines = [list(_from_edges(own, panel.zones)) for own, panel in zip(lines, panels)]
    panels = [panel._replace(lines=own) for panel, own in zip(panels, lines)]
    return Scene(panels, width, [f"A schematic, not to scale. {note}", *left_out])


def _panel(title: str, run: Design, rank: Mapping[str | None, int], width: float, aspect: float) -> Panel:
    groups = {cell: stops for cell, stops in sorted(flow_order(run).items(), key=lambda it: rank[it[0]]) if stops}
    pitch = (width + _AISLE, BOX_HEIGHT + _AISLE)
    zones = _packed([_zone(cell, len(stops), pitch) for cell, stops in groups.items()], aspect)
    stations, marks = {row.stop: row for row in run.stations}, _marks(run)
    boxes = []
    for zone, stops in zip(zones, groups.values()):
        for n, stop in enumerate(stops):
            row, column = divmod(n, columns := _columns(len(stops)))
            column = columns - 1 - column if row % 2 else column
            x = zone.left + zone.width / 2 + (column - (columns - 1) / 2) * pitch[0]
            y = zone.top + _TITLE + _PAD + BOX_HEIGHT / 2 + row * pitch[1]
            boxes.append(Box(stop, (x, y), marks[stop], stations[stop].count + stations[stop].bought))
    right = max((zone.left + zone.width for zone in zones), default=0)
    bottom = max((zone.top + zone.height for zone in zones), default=0)
    caption = f"{run.intercell_traffic:,.0f} trips a year between cells"
    return Panel(title, caption, right + _MARGIN, bottom + _MARGIN, boxes, zones, [])


def _marks(run: Design) -> Mapping[Stop, Marks]:
    moved: Counter[Stop] = Counter()
    for move in run.relocations:
        moved[Stop(move.machine, move.target)] += move.count
    found = {}
    for row in run.stations:
        counts: dict[Mark, int] = {"moved": moved[row.stop], "bought": row.bought}
        found[row.stop] = tuple((mark, count) for mark, count in counts.items() if count)
    return found


def _columns(stations: int) -> int:
    return stations if stations <= _ONE_ROW else min(math.ceil(stations / 2), math.ceil(math.sqrt(2 * stations)))


def _zone(cell: str | None, stations: int, pitch: Point) -> Zone:
    columns = _columns(stations)
    width, height = columns * pitch[0], math.ceil(stations / columns) * pitch[1] + _TITLE
    return Zone(cell, 0, 0, width - _AISLE + 2 * _PAD, height - _AISLE + 2 * _PAD, "Shared" if cell is None else cell)


def _packed(zones: list[Zone], aspect: float) -> list[Zone]:
    """In their order, on shelves."""
    area = sum((zone.width + _STREET) * (zone.height + _STREET) for zone in zones)
    limit, left, top, bottom, placed = max(1.2 * math.sqrt(area * aspect), _LEAST_WIDTH), 0.0, 0.0, 0.0, []
    for zone in zones:
        if left and left + zone.width > limit:
            left, top = 0, bottom + _STREET
        placed.append(zone._replace(left=left + _MARGIN, top=top + _MARGIN))
        left, bottom = left + zone.width + _STREET, max(bottom, top + zone.height)
    return placed


def _spots(panel: Panel) -> Spots:
    centres = {Stop("", zone.cell): [(zone.left + zone.width / 2, zone.top + zone.height / 2)] for zone in panel.zones}
    return centres | {box.stop: [box.centre] for box in panel.boxes}


def _from_edges(lines: Sequence[Line], zones: Sequence[Zone]) -> Iterator[Line]:
    """A line from a cell starts at its edge, so that it seems to come from no one machine."""
    named = {zone.cell: zone for zone in zones}
    for line in lines:
        zone, (x, y) = named[line.ends[0].cell], line.start
        across, down = line.end[0] - x, line.end[1] - y
        share = 1 / max(2 * abs(across) / zone.width, 2 * abs(down) / zone.height)
        yield line._replace(start=(x + across * share, y + down * share))
