"""How the floor is shown."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..core.design import Design
from ..core.plant import Plant
from ..sheets.results import Results, of_design
from .sheets import FLOOR, floor_sheets
from .words import facts, travel_text


def _json(design: Design) -> dict[str, Any]:
    if not (floor := design.floor):
        return {}
    rows = {
        name: [row._asdict() for row in getattr(floor, name)] for name in ("places", "bays", "footprints", "shifts")
    }
    figures = (
        "travel", "today_travel", "status", "whole_cells", "mixed_travel", "proposed", "area_used", "machine_area",
        "shift_cost", "cut_short",
    )  # fmt: skip
    return {"floor": {"places": rows.pop("places"), **{name: getattr(floor, name) for name in figures}, **rows}}


def _lines(plant: Plant, design: Design) -> Iterator[str]:
    if floor := design.floor:
        today = "" if floor.today_travel is None else f", against {floor.today_travel:,.0f} today"
        yield f"Travel on the floor: {travel_text(plant, floor, floor.travel)} a year{today}."
        yield from facts(plant, floor)


RESULTS = Results((FLOOR,), of_design(floor_sheets), _json, _lines)
