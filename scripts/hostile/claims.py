"""Whether the business case is true as a manager reads it: the headline, the saving's range, each break-even value."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from fcms_xl.business.words import headline
from fcms_xl.core.business import BreakEven
from fcms_xl.core.design import Design
from fcms_xl.core.plant import Cell, Plant, Rule

from .costing import Broken, Layout, Plan, figures
from .optimum import Best, optimum
from .shop import Shop, exact
from .verdicts import ROUNDING, Finding, unproven, versus

ABOUT, NEAR = 0.2, 0.01
"""Shares of the saving, from docs/tasks/business-case.md: for "about" in the headline, and for a break-even."""
_MONEY = r"(-?[\d,]+(?:\.\d+)?)"


def as_it_stands(plant: Plant) -> Plant:
    """Today, without staff. Of the rules, only those on parts without a Current route hold."""
    cells = dict.fromkeys(cell for row in plant.machines if not row.shared for cell in row.current_cell or ())
    current = {row.part: Rule("Require", row.part, row.current_route) for row in plant.parts if row.current_route}
    standing = replace(
        plant,
        settings=replace(plant.settings, max_relocations=0, place_extra_machines="Beside", max_lead_time=None),
        cells=tuple(map(Cell, cells)),
        rules=(*current.values(), *(rule for rule in plant.rules if rule.part and rule.part not in current)),
        employees=(),
        employee_costs=(),
        floor_places=(),
    )
    if plant.settings.max_load < 1 and not optimum(Shop(standing), any_design=True):
        return replace(standing, settings=replace(standing.settings, max_load=1))
    return standing


def check_claims(plant: Plant, design: Design, best: Best) -> Iterator[Finding]:
    case, standing = design.business_case, as_it_stands(plant)
    if not case or case.saving is None or not (today := optimum(Shop(standing))):
        return
    total = today.figures.cost + exact(design.costs["employees"])
    own, most = float(total - Fraction(design.total_cost)), float(total - best.figures.cost)
    noise = float(2 * ROUNDING) * max(float(total), design.total_cost)
    if not (case.least_saving or 0) - noise <= own <= case.saving + noise:
        yield Finding("saving's range", f"{case.least_saving} to {case.saving}, where {own} is true")
    if most > (case.most_saving or 0) + noise:
        yield Finding("most saving", versus(case.most_saving or 0, most))
    said = headline(replace(plant, settings=replace(plant.settings, currency=None)), design)
    if not is_true(said, own, most, noise):
        yield Finding("headline", f"“{said}” The design saves {own:.13g}, and the best {most:.13g}")
    for row in case.break_even:
        yield from check_break_even(plant, standing, design, row, own, NEAR * case.saving + noise)
    changes = [abs(row.value / row.now) for row in case.break_even if row.value and row.now]
    if any(first > later * (1 + 1e-8) for first, later in pairwise(max(it, 1 / it) for it in changes)):
        yield Finding("order of the break-even values", str(case.break_even))


def is_true(said: str, own: float, most: float, noise: float) -> bool:
    """``own`` is what the design truly saves, and ``most`` what the best design does. Only the words are read."""

    def amounts(pattern: str) -> list[float]:
        found = re.search(pattern.replace("$", _MONEY), said)
        return [float(figure.replace(",", "")) for figure in found.groups() if figure] if found else []

    slack = noise + (0.5 if abs(own) >= 99.995 else 0.005)
    if "No costs are given" in said:
        return own == most == 0
    if "No allowed move pays for itself" in said:
        return most <= noise
    if ceiling := amounts("may save up to $"):
        return own <= ceiling[0] + slack
    if saving := amounts("saves (?:about )?$"):
        lowest = saving[0] * (1 - ABOUT) if "about" in said else saving[0]
        return lowest - slack <= own <= saving[0] + slack
    if loss := amounts("costs (?:at least )?$ more"):
        return -own >= loss[0] - slack and ("at least" in said or -own <= loss[0] + slack)
    return own <= noise


def check_break_even(
    plant: Plant, standing: Plant, design: Design, row: BreakEven, own: float, slack: float
) -> Iterator[Finding]:
    """The saving is 0 at the value, and is not below 0 half way there. A poor estimate is only unproven."""
    value = row.value or 0
    if row.input == "Relocation cost":
        at, halfway = own - (value - row.now), own - (value - row.now) / 2
    else:
        factors = value / row.now, (value / row.now + 1) / 2
        at, halfway = (_saving(plant, standing, design, row.input, factor) for factor in factors)
    if not (halfway >= -slack and (at >= -slack if row.value is None else abs(at) <= slack)):
        detail = f"{row}: the saving there is {at:.13g}, and {halfway:.13g} half way"
        yield unproven("break-even estimate") if row.estimate else Finding("break-even", detail)


def _saving(plant: Plant, standing: Plant, design: Design, title: str, factor: float) -> float:
    """Of the design's own choices against the best today. NaN if either breaks a limit."""
    owned = tuple((row.machine, row.cell) for row in design.stations for _ in range(row.count))
    bought = tuple(((row.machine, row.cell), row.year - 1) for row in design.purchases for _ in range(row.count))
    plans = [Plan(row.part, row.route, Fraction(row.share), row.steps) for row in design.plans]
    posts = {(employee, cell) for cell, team in design.employees.items() for employee in team}
    try:
        cost = figures(Shop(_scaled(plant, title, factor)), Layout(owned, bought), plans, posts).cost
    except Broken:
        return float("nan")
    today = optimum(Shop(_scaled(standing, title, factor)))
    return float(today.figures.cost + exact(design.costs["employees"]) - cost) if today else float("nan")


def _scaled(plant: Plant, title: str, factor: float) -> Plant:
    if title != "Demand":
        field = title.lower().replace(" ", "_")
        return replace(plant, settings=replace(plant.settings, **{field: getattr(plant.settings, field) * factor}))
    parts = tuple(row._replace(demand=row.demand * factor) for row in plant.parts)
    years = tuple(row._replace(demand=row.demand * factor) for row in plant.demand_by_year)
    return replace(plant, parts=parts, demand_by_year=years)
