"""How sensitivity and scenarios are shown."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..core.design import Design, WhatIf
from ..core.plant import Plant
from ..sheets import words
from ..sheets.results import Results, of_design
from ..sheets.sheet import ResultSheet
from ..sheets.text import MOST_LINES, amounts, table
from .comparison_sheets import CHANGES, COMPARISON, comparison_sheets
from .sensitivity_sheets import RESILIENCE, SENSITIVITY, copy_lost, sensitivity_sheets


def _sheets(plant: Plant, design: Design, state: str) -> list[ResultSheet]:
    return sensitivity_sheets(plant, design, design.sensitivity, state) if design.sensitivity else []


def _json(design: Design) -> dict[str, Any]:
    answer: dict[str, Any] = {}
    if design.sensitivity:
        answer["sensitivity"] = [
            {"part": row.part, "route": row.route, **_what_if(row.without), "route_instead": row.without.route}
            for row in design.sensitivity.routes
        ]
        answer["resilience"] = [
            {"machine": row.machine, **_what_if(row.without), "parts_lost": row.parts_lost, "copy": row.copy}
            | {"more_capacity": row.more_capacity and _what_if(row.more_capacity)}
            for row in design.sensitivity.machines
        ]
    return answer


def _what_if(answer: WhatIf) -> dict[str, Any]:
    return {key: getattr(answer, key) for key in ("status", "total_cost", "change", "exact", "doubt", "lead_time")}


def _lines(plant: Plant, design: Design) -> Iterator[str]:
    if not (found := design.sensitivity):
        return
    routes = [(f"  {row.part} {row.route}", row.without) for row in found.routes]
    machines = [
        (f"  {it.machine}" + (f" ({copy})" if (copy := copy_lost(plant, it)) else ""), it.without)
        for it in found.machines
    ]
    more = [(f"  {row.machine}", it) for row in found.machines if (it := row.more_capacity) and it.change]
    for title, rows, worst_first in (
        ("Without the route", routes, False),
        (f"Without {'the worst copy of ' * words.has_copies(design)}the machine", machines, True),
        ("With 10% more capacity", more, False),
    ):
        if len(rows) > MOST_LINES:
            title += (
                f" ({MOST_LINES} of {len(rows):,}, {'the worst first' if worst_first else 'by the change in cost'})"
            )
            rows = sorted(rows, key=lambda row: row[1].rank if worst_first else (-abs(row[1].change or 0),))[
                :MOST_LINES
            ]
        if rows:
            yield f"{title}:"
            yield from table(
                [(name, *amounts(it.total_cost, it.change), words.exactness(it, plant)) for name, it in rows]
            )


RISKS = Results((SENSITIVITY, RESILIENCE), of_design(_sheets), _json, _lines)
SCENARIOS = Results(
    (COMPARISON, CHANGES), lambda run, state: comparison_sheets(run.scenarios, state) if run.scenarios else ()
)
