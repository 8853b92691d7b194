"""The Lead time sheet: the plant, its cells, its stations and its parts, in the design and today."""

from __future__ import annotations

from collections.abc import Sequence

from ..core.design import Design
from ..core.flow import Flow, LeadTime
from ..core.plant import Plant
from ..sheets.layout import CHART_BARS, PALE, REMARK, Chart, Field, SheetLayout, Style
from ..sheets.sheet import NOTE_ROW, Entry, ResultSheet, area
from ..sheets.stacked import MARKS, Table, marked, marked_rows
from ..sheets.words import SHARED
from . import words
from .pools import days_lost

DAYS = "#,##0.00"
VERDICT = Style(bold=True, fill=PALE, size=12)
PLANT, CELLS, STATIONS, PARTS = "Lead time", "Lead time by cell", "Queues", "Lead time by part"
"""The names of the tables."""
_SPLIT = ("Work", "Waiting", "Moving", "Work in progress")
_WIDTH, _PLANT_ROW = 8, 8
LEAD_TIME = SheetLayout(
    PLANT,
    "How long a lot takes from release to finish, and where it spends that time.",
    (Field("", 30), Field("", 18, DAYS, span=_WIDTH - 1), MARKS, Field("", 70)),
    styles={"A5:J5": VERDICT, "A6": REMARK, f"A{_PLANT_ROW + 1}:H{_PLANT_ROW + 1}": Style(bold=True)},
    highlights=marked_rows(_PLANT_ROW, _WIDTH),
    chart=Chart("Days that each queue adds to the lead time", f"J{_PLANT_ROW}", DAYS, size=(495, 440)),
    names={"FCMS_LeadTime": f"B{_PLANT_ROW + 1}", "FCMS_WorkInProgress": f"F{_PLANT_ROW + 1}"},
    freeze=None,
    heights={5: 26},
)


def lead_time_sheets(plant: Plant, design: Design, state: str) -> list[ResultSheet]:
    if not (flow := design.flow):
        return []
    lists = tables(plant, design, flow)
    rows: Table = [[], [words.headline(plant, design)], [words.where_pools_split(plant, design) or None]]
    charted = None
    for name, (headings, *body) in lists.items():
        rows += [[], marked(headings, _WIDTH, "heading")]
        if name == STATIONS:
            top = NOTE_ROW + len(rows)
            charted = area(top, top + min(len(body), CHART_BARS), 2)
        rows += body
    return [ResultSheet(LEAD_TIME, state, note(plant, flow), rows, charted, tables=lists)]


def note(plant: Plant, flow: Flow) -> str:
    unsettled = " The simulation was too short to settle." if flow.simulated and not flow.simulated.settled else ""
    return (
        f"Estimates{words.when(plant, flow)}, in working days and units, weighted by demand. Waiting includes each "
        f"step's Wait. The simulated figure is right to within its error 19 times in 20.{unsettled}"
    )


def tables(plant: Plant, design: Design, flow: Flow) -> dict[str, Table]:
    """By name, each with its headings first. A table without rows is left out."""
    today = design.today if design.today and design.today.flow else None
    before = today.flow if today else None
    found = {
        PLANT: [
            ("The plant", "Lead time", *_SPLIT, "Simulated", "Error, ±"),
            _plant("The design", flow),
            *([_plant("Today", before)] if before else []),
        ],
        CELLS: _cells("Cell", design, flow),
        STATIONS: _stations(plant, design, flow),
        "Today's lead time by cell": _cells("Today's cell", today, before) if today and before else [],
        PARTS: _parts("Part", flow, before),
        "Today's lead time by part": _parts("Part, today", before, None) if before else [],
    }
    return {name: table for name, table in found.items() if table[1:]}


def _figures(time: LeadTime | None) -> Sequence[Entry]:
    return (time.days, time.work, time.waiting, time.moving, time.wip) if time else (None,) * 5


def _plant(name: str, flow: Flow) -> Sequence[Entry]:
    run = flow.simulated
    return name, *_figures(flow.mean), run.lead_time if run else None, run.error if run else None


def _cells(title: str, design: Design, flow: Flow) -> Table:
    crew: dict[str | None, float] = {None: design.shared_crew}
    crew.update(design.crew.items())
    cells = [cell for cell in (*design.cells, None) if cell in flow.cells]
    table: Table = [(title, "Days in the cell", *_SPLIT, "Crew")]
    table += [(cell or SHARED, *_figures(flow.cells[cell]), crew.get(cell)) for cell in cells]
    return table if design.crew else [row[:-1] for row in table]


def _stations(plant: Plant, design: Design, flow: Flow) -> Table:
    """The longest queues first. What splitting a pool costs stands beside its worst station."""
    lost = days_lost(plant, design, flow)
    table: Table = [("Station", "Days added", "Wait per visit", "% full", "Days lost by splitting")]
    for row in sorted(flow.queues, key=lambda row: -row.days_added):
        if row.load is not None:
            name = f"{row.copies} × " * (row.copies > 1) + words.station(row)
            figures = (row.days_added, row.waiting) if row.steady else ("no end", "no end")
            table.append((name, *figures, 100 * row.load, lost.pop(row.machine, None)))
    return table if any(row[-1] for row in table[1:]) else [row[:-1] for row in table]


def _parts(title: str, flow: Flow, before: Flow | None) -> Table:
    """The slowest first."""
    earlier = before.parts if before else {}
    table: Table = [(title, "Lead time", *_SPLIT, *["Today's lead time"] * bool(earlier))]
    for part, time in sorted(flow.parts.items(), key=lambda item: -item[1].days):
        table.append((part, *_figures(time), *([earlier[part].days] if earlier else [])))
    return table
