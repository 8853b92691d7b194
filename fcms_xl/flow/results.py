"""How lead time, crew and the advice on them are shown."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..core.design import Design
from ..core.flow import Flow, LeadTime
from ..core.plant import Plant
from ..core.problems import listed, plain
from ..sheets.results import Results, of_design
from ..sheets.text import MOST_LINES, table
from . import words
from .advice_sheet import TRADEOFF, advice_sheets, curve_verdict, lots_verdict
from .sheets import LEAD_TIME, lead_time_sheets


def _json(design: Design) -> dict[str, Any]:
    crew = {"crew": dict(design.crew), "shared_crew": design.shared_crew} if design.crew else {}
    return {"flow": design.flow and _flow(design.flow), **crew}


def _flow(flow: Flow) -> dict[str, Any]:
    """The figures are null while a station is full."""
    queues = [row._asdict() | ({} if row.steady else {"waiting": None}) for row in flow.queues]
    return {
        "year": flow.year,
        **_split(flow.mean),
        "highest_load": flow.highest_load,
        "parts": {part: time.days for part, time in flow.parts.items()} or None,
        "by_part": [{"part": part, **_split(time)} for part, time in flow.parts.items()] or None,
        "by_cell": [{"cell": cell, **_split(time)} for cell, time in flow.cells.items()] or None,
        "queues": queues,
        "simulated": flow.simulated and flow.simulated._asdict(),
    }


def _split(time: LeadTime | None) -> dict[str, float | None]:
    return {"lead_time": time.days, **time._asdict()} if time else dict.fromkeys(("lead_time", *LeadTime._fields))


def _lines(plant: Plant, design: Design) -> Iterator[str]:
    if design.flow and (mean := design.flow.mean):
        work, waiting, moving, wip = map(words.number, mean)
        yield f"Days of work {work}, waiting {waiting} and moving {moving}; work in progress {wip} units."
    if design.crew:
        crew = [*design.crew.items(), *[("the shared machines", design.shared_crew)] * bool(design.shared_crew)]
        yield f"Crew in people: {listed(f'{words.number(people)} for {cell}' for cell, people in crew)}."


def _advice_json(design: Design) -> dict[str, Any]:
    if not (advice := design.flow_advice):
        return {}
    return {
        "tradeoff": [point._asdict() for point in advice.tradeoff],
        "lot_sizes": dict(advice.lots.sizes),
        "with_lot_sizes": {"total_cost": advice.lots.total_cost, "lead_time": advice.lots.lead_time},
    }


def _advice_lines(plant: Plant, design: Design) -> Iterator[str]:
    if not (advice := design.flow_advice):
        return
    yield curve_verdict(plant, advice)
    points = [
        ("", f"{it.total_cost:,.0f}", words.number(it.lead_time), words.percent(it.highest_load), "")
        for it in advice.tradeoff
    ]
    yield from table([("", "Total without holding", "Days", "Highest load", ""), *points]) if points else ()
    yield lots_verdict(plant, design, advice.lots)
    sizes = ((row.part, row.lot_size or 1, advice.lots.sizes[row.part]) for row in plant.parts)
    if changes := [f"{part} {plain(now)} → {plain(advised)}" for part, now, advised in sizes if advised != now]:
        yield f"  {listed(changes, MOST_LINES)}."


RESULTS = Results((LEAD_TIME,), of_design(lead_time_sheets), _json, _lines)
ADVICE = Results((TRADEOFF,), of_design(advice_sheets), _advice_json, _advice_lines)
