"""Whether what rests on a solve is true: today, the stages, the exact rows of sensitivity, and the exported model."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import highspy

from fcms_xl import export
from fcms_xl.core.design import Design, WhatIf
from fcms_xl.core.plant import Cell, Machine, Plant, Rule
from fcms_xl.core.problems import Limit
from fcms_xl.solvers.clock import Clock
from fcms_xl.study import study
from fcms_xl.whatif.sensitivity import solve_with_sensitivity

from .advice import eased
from .optimum import Best, optimum
from .shop import LENIENT, ZERO, Shop, exact
from .verdicts import ROUNDING, Finding, beaten, check_design, unproven, versus

EXPORT_TOLERANCE = 1e-6
"""That of the solver which reads the export. Only plants in kind numbers are clear of it."""


def check_analyses(plant: Plant, best: Best) -> Iterator[Finding]:
    if any(row.current_cell for row in plant.machines):
        design = study(plant, Clock())
        yield from (it._replace(kind=f"study: {it.kind}") for it in check_design(Shop(plant), design, best))
        yield from check_today(plant, design)
        yield from check_stages(plant, design)
    yield from check_sensitivity(plant, solve_with_sensitivity(plant, Clock()))


def check_total(
    kind: str, name: object, shop: Shop, told: float | None, *, proven: bool, wages: Fraction = ZERO
) -> Iterator[Finding]:
    """A total is that of some design, and a proven one is the least. None says that there is no design."""
    if not proven:
        yield unproven(kind)
    elif best := optimum(shop):
        least = best.figures.cost + wages
        if told is None or beaten(shop, told, least):
            yield Finding(kind, f"{name}: {versus(told if told is not None else float('inf'), least)}")
    if told is not None:
        best = optimum(shop, allowance=LENIENT)
        if not best or told < (best.figures.cost + wages) * (1 - ROUNDING):
            yield Finding(kind, f"{name}: no design costs as little as {told:.13g}")


def as_it_stands(plant: Plant) -> Plant:
    """Today, without staff. Of the rules, only those on parts without a Current route hold."""
    cells = dict.fromkeys(cell for row in plant.machines if not row.shared for cell in row.current_cell or ())
    current = {row.part: Rule("Require", row.part, row.current_route) for row in plant.parts if row.current_route}
    return replace(
        plant,
        settings=replace(plant.settings, max_relocations=0, place_extra_machines="Beside"),
        cells=tuple(map(Cell, cells)),
        rules=(*current.values(), *(rule for rule in plant.rules if rule.part and rule.part not in current)),
        employees=(),
        employee_costs=(),
        floor_places=(),
    )


def check_today(plant: Plant, design: Design) -> Iterator[Finding]:
    if today := design.today:
        shop, wages = Shop(as_it_stands(plant)), exact(design.costs["employees"])
        told, proven = today.total_cost if today.found else None, today.status in ("optimal", "infeasible")
        yield from check_total("today", today.status, shop, told, proven=proven, wages=wages)
        if today.found and (best := optimum(shop)) and today.bound > (best.figures.cost + wages) * (1 + ROUNDING):
            yield Finding("today's bound", versus(today.bound, best.figures.cost + wages))
    elif design.found:
        yield Finding("today", "it is missing")


def check_stages(plant: Plant, design: Design) -> Iterator[Finding]:
    for stage in design.stages:
        shop = Shop(eased(plant, {Limit("settings", "", "max_relocations"): stage.most}))
        yield from check_total("stage", f"at most {stage.most}", shop, stage.total_cost, proven=stage.proven)


def after_losing(plant: Plant, lost: Machine) -> Shop:
    """A single machine is lost to all plans. Of several copies the last is, and it then meets no Require rule."""
    if (copies := lost.count or 1) == 1:
        return Shop(plant, lost.machine)
    now = lost.current_cell
    working = lost._replace(count=copies - 1, current_cell=now and (now[:-1] or now))
    idle = lost._replace(machine="Idle", count=1, max_extra=None, current_cell=now and now[-1:])
    barred = (it._replace(machine="Idle") for it in plant.rules if (it.rule, it.machine) == ("Forbid", lost.machine))
    machines = (idle, working, *(row for row in plant.machines if row != lost))
    return Shop(replace(plant, machines=machines, rules=(*plant.rules, *barred)))


def check_sensitivity(plant: Plant, design: Design) -> Iterator[Finding]:
    def check(kind: str, name: str, shop: Shop, row: WhatIf) -> Iterator[Finding]:
        told = None if row.status == "estimate" else row.total_cost
        return check_total(f"sensitivity to {kind}", name, shop, told, proven=row.exact)

    if not design.sensitivity:
        return
    for route in design.sensitivity.routes:
        rules = (*plant.rules, Rule("Forbid", route.part, route.route))
        yield from check("a route", route.part, Shop(replace(plant, rules=rules)), route.without)
    for machine, row in zip(plant.machines, design.sensitivity.machines, strict=True):
        yield from check("a machine", row.machine, after_losing(plant, machine), row.without)
        if machine.capacity:
            roomier = eased(plant, {Limit("machines", row.machine, "capacity"): machine.capacity * 1.1})
            no_gain = WhatIf("optimal" if design.status == "optimal" else "feasible", design.total_cost)
            yield from check("capacity", row.machine, Shop(roomier), row.more_capacity or no_gain)


def check_export(plant: Plant, best: Best | None, suffix: str) -> Iterator[Finding]:
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(option, value)
    with tempfile.TemporaryDirectory() as folder:
        export(plant, path := Path(folder, f"model.{suffix}"))
        highs.readModel(str(path))
    highs.run()
    status = highs.modelStatusToString(highs.getModelStatus())
    if status != ("Optimal" if best else "Infeasible"):
        yield Finding("export", f"{suffix}: {status}")
    elif best and abs(highs.getObjectiveValue() - best.figures.cost) > EXPORT_TOLERANCE * (1 + best.figures.cost):
        yield Finding("export", f"{suffix}: {versus(highs.getObjectiveValue(), best.figures.cost)}")
