"""The result sheet of the floor: each copy's place, and the picture."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..core.design import Design
from ..core.floor import FloorPlan, Placed
from ..core.plant import Plant
from ..sheets import words
from ..sheets.layout import COUNT, HEADER_ROW, TOTAL, Field, Layout, body
from ..sheets.sheet import Entry, ResultSheet, table_sheet
from .order import flow_order
from .picture import Picture

FLOOR = Layout(
    "Floor",
    "Where each machine stands, and the flows between them.",
    (
        Field("Machine", 24), Field("Cell", 13), Field("Place", 10), Field("Change", 21),
        Field("Travel", 13, COUNT),
    ),
    highlights=((body("A", "E"), f'AND($B{HEADER_ROW + 1}="",$E{HEADER_ROW + 1}<>"")', TOTAL),),
    picture=f"G{HEADER_ROW}",
)  # fmt: skip


def floor_sheets(plant: Plant, design: Design, state: str) -> list[ResultSheet]:
    if design.floor:
        note, rows = verdict(design.floor), _places(design, design.floor)
    else:
        note, rows = _without_places(plant), _in_order(design)
    return [table_sheet(FLOOR, state, note, rows)._replace(picture=Picture(plant, design))]


def verdict(floor: FloorPlan) -> str:
    travel = f"Travel is trips a year times distance: {floor.travel:,.0f}"
    if floor.today_travel is not None:
        travel += f", against {floor.today_travel:,.0f} today"
    sure = "Proven least for this design." if floor.proven else "The least found; not proven least."
    return f"{travel}. {sure} A trip counts half for each of its ends."


def _without_places(plant: Plant) -> str:
    if plant.floor_places:
        return "A schematic, not to scale. Solve plans the floor on the Places."
    if plant.stepped:
        return "A schematic, not to scale: each cell's machines in the order of their flow. Fill in Places for a plan."
    return "A schematic, not to scale. With Step on Routes it shows the order of flow, and with Places it is to scale."


def _in_order(design: Design) -> Iterator[Sequence[Entry]]:
    stations = {row.stop: row for row in design.stations}
    for cell, line in flow_order(design).items():
        for stop in line:
            yield words.copies(stations[stop]), cell or words.SHARED


def _places(design: Design, floor: FloorPlan) -> Iterator[Sequence[Entry]]:
    order: dict[str | None, int] = {cell: n for n, cell in enumerate(design.cells)}
    standing = {(row.place, row.machine) for row in floor.today_places}
    for row in sorted(floor.places, key=lambda row: order.get(row.cell, len(order))):
        stays = (row.place, row.machine) in standing
        yield row.machine, row.cell or words.SHARED, row.place, _change(row, stays=stays), row.travel
    yield "Total", None, None, None, floor.travel
    if floor.today_travel is not None:
        yield "Today", None, None, None, floor.today_travel


def _change(row: Placed, *, stays: bool) -> str | None:
    if row.bought:
        return "Bought"
    if row.source:
        return f"From {row.source}"
    return "Stays (costly to move)" if row.pinned else "Stays" if stays else None
