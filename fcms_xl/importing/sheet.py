"""The sheet that says how an export was read."""

from __future__ import annotations

import time
from typing import TYPE_CHECKING

from ..core.plant import Plant
from ..sheets.layout import ALERT, Field, Layout, body
from ..sheets.sheet import ResultSheet, table_sheet

if TYPE_CHECKING:
    from . import Imported

_STAND_INS = "Replace the stand-ins on Parts and Routes with true figures when you have them."
IMPORT_NOTES = Layout(
    "Import notes",
    "See that each column was read as you meant it, then click Families or Solve on the Start sheet.",
    (Field("What", 11), Field("In the export", 34), Field("How it was read", 100, wrap=True)),
    highlights=((body("A", "A"), 'OR($A6="Warning",$A6="Stand-in")', ALERT),),
    button="Import",
)


def import_sheet(imported: Imported) -> ResultSheet:
    """What needs a look comes before the columns."""
    notes = sorted(
        imported.notes, key=lambda note: ("Summary", "Stand-in", "Warning", "Note", "Column").index(note.kind)
    )
    state = f"Imported on {time.strftime('%Y-%m-%d at %H:%M')}."
    advice = f" {_STAND_INS}" * any(note.kind == "Stand-in" for note in notes)
    return table_sheet(IMPORT_NOTES, state, IMPORT_NOTES.about + advice, notes)


def carried_sheets(plant: Plant) -> list[ResultSheet]:
    """For a working copy: the import's warnings that still stand, if any do."""
    notes = [("Warning", "", each.message) for each in plant.warnings if each.place.sheet == IMPORT_NOTES.title]
    return [table_sheet(IMPORT_NOTES, "What the import warned of.", IMPORT_NOTES.about, notes)] if notes else []
