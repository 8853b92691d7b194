"""A drawn plant goes through the product's reader, as if a user had typed it."""

from __future__ import annotations

from typing import Any

import pandas as pd

import fcms_xl
from fcms_xl.core.plant import Plant, Settings

SHEETS = {
    "Parts": "parts",
    "Machines": "machines",
    "Routes": "routes",
    "Cells": "cells",
    "Rules": "rules",
    "Scenarios": "scenarios",
    "Demand by year": "demand_by_year",
    "Places": "floor_places",
    "Bays": "bays",
    "Layouts": "layouts",
}


def typed_in(plant: Plant) -> Plant:
    """Raises InvalidInput if the reader refuses the plant."""
    changed = {name: value for name, value in vars(plant.settings).items() if value != getattr(Settings(), name)}
    settings = [{"Setting": _title(name), "Value": _cell(value)} for name, value in changed.items()]
    frames = {"Settings": pd.DataFrame(settings)}
    for sheet, field in SHEETS.items():
        if rows := [_filled_in(row._asdict()) for row in getattr(plant, field)]:
            frames[sheet] = pd.DataFrame(rows)
    return fcms_xl.from_frames(frames)


def _filled_in(row: dict[str, Any]) -> dict[str, Any]:
    return {_title(field): _cell(value) for field, value in row.items() if value not in (None, ())}


def _title(field: str) -> str:
    return field.replace("_", " ").capitalize()


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, tuple):
        return ", ".join(value)
    return value
