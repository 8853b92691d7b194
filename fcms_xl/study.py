"""The whole of one Solve, inside one Time limit."""

from __future__ import annotations

import time
from dataclasses import replace
from typing import NamedTuple

from .business.case import business_case
from .business.staging import least_seconds, moves_in, solve_stages, stages_of
from .business.today import solve_today, staffed, today_plant
from .core.business import difference
from .core.costing import Breach, cost_design
from .core.design import Design
from .core.garbage import collected_rarely
from .core.plant import Plant
from .core.problems import InvalidInput
from .review.oddities import oddities
from .search.solve import solve_plant
from .solvers.clock import Clock

SHARES = {"families": 15, "today": 7, "design": 88, "today again": 1, "stages": 4, "floor": 15}
"""Of the time, in their order. Each step takes its share of what is left among the steps still to come, so time that
one does not need passes on. The design has most, as every other figure is only as good as it is."""
MOST_FOR_TODAY = 0.3
"""Under a short Time limit today may pass its share, up to this one: without it there is no saving and no start."""


class Study(NamedTuple):
    """A design, and the plant that it is for: with the families as its cells, if none was listed."""

    plant: Plant
    design: Design


def study(plant: Plant, clock: Clock, *, brief: bool = False) -> Design:
    """All that Solve reports. A ``brief`` one leaves out the stages and the floor."""
    return study_of(plant, clock, brief=brief).design


@collected_rarely()
def study_of(plant: Plant, clock: Clock, *, brief: bool = False) -> Study:
    began, cells_are_families = time.monotonic(), not plant.cells
    budget = _Budget(plant, clock, brief=brief)
    if cells_are_families:
        try:
            plant = _with_families(plant, budget.clock_for("families"))
        except InvalidInput as error:
            return Study(plant, Design("invalid", error.problems))
    today = solve_today(plant, budget.clock_for("today")) if plant.has_today else None
    design = solve_plant(plant, budget.clock_for("design"), today if today and today.found else None)
    if design.status == "unknown" and budget.clock.left > least_seconds(plant):
        design = solve_plant(plant, budget.clock)
    if design.found and today:
        design = _against_today(plant, today, design, budget)
    if design.found and "floor" in budget.shares:
        design = _with_floor(plant, design, budget.clock_for("floor"))
    stopped = "interrupted" if clock.stopped else design.stopped
    design = replace(design, cells_are_families=cells_are_families, stopped=stopped, seconds=time.monotonic() - began)
    return Study(plant, replace(design, problems=(*design.problems, *oddities(plant, design))))


class _Budget:
    """The Time limit, and the shares of the steps that this plant needs."""

    def __init__(self, plant: Plant, clock: Clock, *, brief: bool) -> None:
        needed = {
            "families": not plant.cells,
            "today": plant.has_today,
            "today again": plant.has_today,
            "stages": plant.has_today and not brief,
            "floor": bool(plant.floor_places) and not brief,
        }
        self.shares = {step: share for step, share in SHARES.items() if needed.get(step, True)}
        self.clock, self.least = clock.within(plant.settings.time_limit), least_seconds(plant)
        self.seconds = self.clock.left

    def clock_for(self, step: str) -> Clock:
        left, to_come = self.clock.left, list(self.shares.values())[list(self.shares).index(step) :]
        # Time that the design did not need goes to the stages as much as to the floor.
        spare = left - self.seconds * self.shares.get("floor", 0) / sum(self.shares.values())
        least = {"today": min(self.least, MOST_FOR_TODAY * left), "stages": min(spare, left / 2)}.get(step, 0)
        return self.clock.within(max(least, left * to_come[0] / sum(to_come)))


def _with_families(plant: Plant, clock: Clock) -> Plant:
    from .families.find import find_families, with_family_cells

    return with_family_cells(plant, find_families(plant, clock))


def _with_floor(plant: Plant, design: Design, clock: Clock) -> Design:
    from .floor.plan import plan_floor

    floor = plan_floor(plant, design, clock)
    return replace(design, floor=floor, problems=floor.warnings + design.problems)


def _against_today(plant: Plant, today: Design, design: Design, budget: _Budget) -> Design:
    """With today, the business case and the stages. Whichever search finds the cheapest design, that is the design."""
    again = budget.clock_for("today again")
    if today.status in ("feasible", "unknown") and again.left > budget.least:
        today = solve_today(plant, again, today)
    staged = "stages" in budget.shares and design.total_cost > 0
    solved = solve_stages(plant, today, design, budget.clock_for("stages")) if staged else {}
    for rival in (staffed(today, design), *solved.values()):
        design = _cheaper(plant, design, rival)
    for rival in (design, *solved.values()):
        if rival.found and not moves_in(rival) and today.status != "infeasible":
            today = _cheaper(today_plant(plant), today, rival)
    today = staffed(today, design)
    return replace(
        design,
        problems=today.problems + design.problems,
        today=today,
        business_case=business_case(plant, today, design),
        stages=stages_of(plant, today, design, solved) if staged else (),
    )


def _cheaper(plant: Plant, design: Design, rival: Design) -> Design:
    """The rival's plans and stations with the design's staff and bound, if the plant allows them and they cost less."""
    if not rival.found or any(plan.route not in plant.operations[plan.part] for plan in rival.plans):
        return design
    if design.found and difference(_but_staff(design), _but_staff(rival)) <= 0:
        return design
    owned, bought = ({row.stop: getattr(row, field) for row in rival.stations} for field in ("count", "bought"))
    teams = {row.cell: design.employees.get(row.cell, []) for row in plant.cells}
    try:
        found = cost_design(plant, rival.plans, owned, teams, bought)
    except Breach:
        return design
    found = replace(found, bound=min(design.bound, found.total_cost), solver=design.solver, stopped=design.stopped)
    proven = design.status == "optimal" or found.gap <= plant.settings.gap_tolerance
    return replace(found, status="optimal" if proven else "feasible", problems=design.problems if design.found else ())


def _but_staff(design: Design) -> float:
    return design.total_cost - design.costs["employees"]
