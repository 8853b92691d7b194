"""A run as the JSON of ``--json``."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import Any

from ..analyses import RESULTS
from ..core.design import Design
from ..core.families import Families
from ..core.problems import Problem
from ..core.run import Run
from ..whatif.scenarios import differences

_KEYS = (
    "status", "total_cost", "bound", "gap", "solver", "costs", "routes", "machines", "employees", "extra_machines",
    "intercell_traffic", "traffic_status", "intracell_traffic", "grouping_efficacy", "emissions", "loads", "stopped",
    "families", "gap_amount",
)  # fmt: skip


def json_text(run: Run) -> str:
    """A NumPy scalar is written as the plain value that it stands for."""
    return json.dumps(as_json(run), allow_nan=False, default=lambda scalar: scalar.item())


def as_json(run: Run) -> dict[str, Any]:
    guesses = [
        {"title": it.title, "names": it.names, **it.place._asdict()} for it in (run.plant.guesses if run.plant else ())
    ]
    return _answer(run) | ({"guesses": guesses} if guesses else {})


def _answer(run: Run) -> dict[str, Any]:
    if run.scenarios:
        changes = list(differences(run.scenarios))
        return {
            "scenarios": [
                {"name": name, **_design(design)}
                | {"differences": [dict(list(row._asdict().items())[1:]) for row in changes if row.scenario == name]}
                for name, design in run.scenarios.items()
            ]
        }
    if run.layouts is not None:
        layouts = [{"name": name, **_design(design)} for name, design in run.layouts.items()]
        return {"layouts": layouts, "problems": _problems(run.problems)}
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
        "chance_efficacy": found.chance_efficacy,
        "cells_help": found.cells_help,
        "by_count": {str(count): efficacy for count, efficacy in sorted(found.by_count.items())},
    }


def _design(design: Design) -> dict[str, Any]:
    if not design.found:
        return {"status": design.status, "problems": _problems(design.problems)}
    answer = {key: getattr(design, key) for key in _KEYS}
    answer |= _shop(design) | ({"today": _design(design.today)} if design.today else {})
    for results in RESULTS:
        answer |= results.json(design)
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


def _problems(problems: Iterable[Problem]) -> list[dict[str, Any]]:
    return [{"severity": p.severity, **p.place._asdict(), "message": p.message} for p in problems]
