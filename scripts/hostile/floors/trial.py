"""One plant with a floor, under every check."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Iterator
from dataclasses import replace

import fcms_xl
from fcms_xl.core.design import Design
from fcms_xl.core.known_layouts import layout_of
from fcms_xl.core.plant import LayoutRow, Plant

from ..costing import Broken
from ..verdicts import Finding, unproven, versus
from .answers import check_layout, check_solve
from .draw import LAYOUT, SCENARIO, drawn
from .priced import differs
from .site import Site
from .typing_in import typed_in


def trial(seed: int) -> list[Finding]:
    """Return what is false or unproven. Each kind begins with the answer that it is about."""
    plant = drawn(seed)
    try:
        read = typed_in(plant)
    except fcms_xl.InvalidInput as refusal:
        refused = Design("invalid", tuple(refusal.problems))
        return [unproven("Reader: refused"), *_guarded("Reader", lambda: check_solve(Site(plant), refused))]
    designs: dict[str, Design] = {}

    def solve_and_scenario() -> Iterator[Finding]:
        designs.update(fcms_xl.compare(read))
        yield from check_solve(Site(plant), designs["Base"])

    findings = _guarded("Solve", solve_and_scenario)
    findings += _guarded("Evaluate", lambda: check_layout(Site(plant), fcms_xl.evaluate(read, LAYOUT)))
    if designs:
        findings += _guarded("Scenario", lambda: check_layout(Site(_in_the_scenario(plant)), designs[SCENARIO]))
        findings += _guarded("Own answer", lambda: check_own_answer(plant, designs["Base"]))
    return findings


def check_own_answer(plant: Plant, design: Design) -> Iterator[Finding]:
    """Solve's answer, typed on the Layouts sheet, must cost what Solve said."""
    if not design.found:
        return
    rows = tuple(LayoutRow(LAYOUT, it.machine, it.cell, it.x, it.y, it.bought) for it in layout_of(design).copies)
    again = fcms_xl.evaluate(typed_in(replace(plant, layouts=rows)), LAYOUT)
    if not again.found:
        yield Finding(again.status, str(again.problems))
    elif differs(again.total_cost, design.total_cost):
        yield Finding("total", versus(again.total_cost, design.total_cost))


def _in_the_scenario(plant: Plant) -> Plant:
    factor = plant.scenarios[-1].value
    parts = tuple(row._replace(demand=row.demand * factor) for row in plant.parts)
    years = tuple(row._replace(demand=row.demand * factor) for row in plant.demand_by_year)
    return replace(plant, parts=parts, demand_by_year=years)


def _guarded(answer: str, check: Callable[[], Iterator[Finding]]) -> list[Finding]:
    findings: list[Finding] = []
    try:
        findings.extend(check())
    except Broken as error:
        findings.append(Finding("invalid design", str(error)))
    except Exception as error:
        last = traceback.extract_tb(error.__traceback__)[-1]
        findings.append(Finding(f"raises {type(error).__name__}", f"{error} ({last.filename}:{last.lineno})"))
    return [finding._replace(kind=f"{answer}: {finding.kind}") for finding in findings]
