"""A run as the JSON of ``--json``."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..core.design import Design, Relocation, WhatIf
from ..core.families import Families
from ..core.floor import FloorPlan
from ..core.problems import Problem
from ..run import Run
from ..whatif.scenarios import differences

_KEYS = (
    "status", "total_cost", "bound", "gap", "solver", "costs", "routes", "machines", "employees", "extra_machines",
    "intercell_traffic", "traffic_status", "intracell_traffic", "grouping_efficacy", "emissions", "loads", "stopped",
)  # fmt: skip


def as_json(run: Run) -> dict[str, Any]:
    if run.scenarios:
        changes = list(differences(run.scenarios))
        return {
            "scenarios": [
                {"name": name, **_design(design)}
                | {"differences": [dict(list(row._asdict().items())[1:]) for row in changes if row.scenario == name]}
                for name, design in run.scenarios.items()
            ]
        }
    if run.design:
        return _design(run.design)
    answer = _families(run.families) if run.families else {"status": "valid"}
    return answer | {"problems": _problems(run.problems)}


def _families(found: Families) -> dict[str, Any]:
    if found.status == "invalid":
        return {"status": found.status}
    return {
        "status": found.status,
        "grouping_efficacy": found.grouping_efficacy,
        "machines": dict(found.machines),
        "families": dict(found.families),
        "by_count": {str(count): efficacy for count, efficacy in sorted(found.by_count.items())},
    }


def _design(design: Design) -> dict[str, Any]:
    if not design.found:
        return {"status": design.status, "problems": _problems(design.problems)}
    answer = {key: getattr(design, key) for key in _KEYS}
    answer["families"] = {row.part: row.family for row in design.parts}
    answer |= _shop(design) | _against_today(design)
    if design.floor:
        answer["floor"] = _floor(design.floor)
    if design.sensitivity:
        answer["sensitivity"] = [
            {"part": row.part, "route": row.route, **_what_if(row.without), "route_instead": row.without.route}
            for row in design.sensitivity.routes
        ]
        answer["resilience"] = [
            {"machine": row.machine, **_what_if(row.without), "parts_lost": row.parts_lost}
            | {"more_capacity": row.more_capacity and _what_if(row.more_capacity)}
            for row in design.sensitivity.machines
        ]
    return answer | {"problems": _problems(design.problems)}


def _shop(design: Design) -> dict[str, Any]:
    return {
        "plans": [
            {
                "part": plan.part,
                "route": plan.route,
                "share": plan.share,
                "steps": [{"machine": machine, "cell": cell} for machine, cell in plan.steps],
            }
            for plan in design.plans
        ],
        "stations": [row._asdict() for row in design.stations],
        "purchases": [row._asdict() for row in design.purchases],
        "cells_are_families": design.cells_are_families,
    }


def _against_today(design: Design) -> dict[str, Any]:
    """Nothing, for a plant without current cells."""
    answer: dict[str, Any] = {}
    if "relocations" in design.costs:
        answer["relocations"] = _relocations(design.relocations)
    if design.today:
        answer["today"] = _design(design.today)
    if case := design.business_case:
        answer["business_case"] = case._asdict() | {"cash_flows": [row._asdict() for row in case.cash_flows]}
    if design.stages:
        answer["stages"] = [row._asdict() | {"relocations": _relocations(row.relocations)} for row in design.stages]
    return answer


def _relocations(rows: Iterable[Relocation]) -> list[dict[str, Any]]:
    return [{"machine": row.machine, "from": row.source, "to": row.target, "count": row.count} for row in rows]


def _floor(floor: FloorPlan) -> dict[str, Any]:
    return {
        "places": [row._asdict() for row in floor.places],
        "travel": floor.travel,
        "today_travel": floor.today_travel,
        "status": "optimal" if floor.proven else "feasible",
    }


def _what_if(answer: WhatIf) -> dict[str, Any]:
    return {"status": answer.status, "total_cost": answer.total_cost, "change": answer.change, "exact": answer.exact}


def _problems(problems: Iterable[Problem]) -> list[dict[str, Any]]:
    return [{"severity": p.severity, **p.place._asdict(), "message": p.message} for p in problems]
