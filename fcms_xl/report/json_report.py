"""A run as the JSON of ``--json``."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..analysis.scenarios import differences
from ..design import Design, WhatIf
from ..problems import Problem
from ..run import Run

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
    return _design(run.design) if run.design else {"status": "valid", "problems": _problems(run.problems)}


def _design(design: Design) -> dict[str, Any]:
    if not design.found:
        return {"status": design.status, "problems": _problems(design.problems)}
    answer = {key: getattr(design, key) for key in _KEYS}
    answer["families"] = {row.part: row.family for row in design.parts}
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


def _what_if(answer: WhatIf) -> dict[str, Any]:
    return {"status": answer.status, "total_cost": answer.total_cost, "change": answer.change, "exact": answer.exact}


def _problems(problems: Iterable[Problem]) -> list[dict[str, Any]]:
    return [{"severity": p.severity, **p.place._asdict(), "message": p.message} for p in problems]
