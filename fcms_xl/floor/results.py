"""How the floor is shown."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..core.design import Design
from ..core.plant import Plant
from ..sheets.results import Results, of_design
from .sheets import FLOOR, floor_sheets


def _json(design: Design) -> dict[str, Any]:
    if not (floor := design.floor):
        return {}
    places, status = [row._asdict() for row in floor.places], "optimal" if floor.proven else "feasible"
    return {"floor": {"places": places, "travel": floor.travel, "today_travel": floor.today_travel, "status": status}}


def _lines(plant: Plant, design: Design) -> Iterator[str]:
    if floor := design.floor:
        today = "" if floor.today_travel is None else f", against {floor.today_travel:,.0f} today"
        yield f"Travel on the floor: {floor.travel:,.0f} a year{today}."


RESULTS = Results((FLOOR,), of_design(floor_sheets), _json, _lines)
