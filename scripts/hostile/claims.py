"""Whether the business case is true as a manager reads it: the headline, the saving's range, each break-even value."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from math import inf

from fcms_xl.business.words import headline
from fcms_xl.core.business import BreakEven
from fcms_xl.core.design import Design
from fcms_xl.core.plant import Cell, Plant, Rule

from .optimum import Best, optimum
from .shop import Shop, exact
from .verdicts import ROUNDING, Finding, unproven, versus

ABOUT, NEAR = 0.2, 0.01
"""Shares of the saving, from docs/tasks/business-case.md: for "about" in the headline, and for a break-even."""
STEP = 0.01
"""A break-even value is checked at this share of itself to either side."""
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


def staying_put(plant: Plant) -> Plant | None:
    """This is today with free routes and purchases. It is None if the rules leave no way to run it."""
    free = as_it_stands(replace(plant, parts=tuple(row._replace(current_route=None) for row in plant.parts)))
    if plant.settings.anywhere:
        cells = dict.fromkeys(row.cell for row in (*free.cells, *plant.cells))
        settings = replace(free.settings, place_extra_machines="Anywhere", max_load=plant.settings.max_load)
        free = replace(free, settings=settings, cells=tuple(map(Cell, cells)))
        if not optimum(Shop(free), any_design=True):
            free = replace(free, settings=replace(settings, max_load=1))
    return free if optimum(Shop(free), any_design=True) else None


def after_the_moves(plant: Plant, design: Design) -> Plant:
    """Return a plant without staff whose machines stand, and may be bought, only where the design has them."""
    machines = []
    for row in plant.machines:
        cells = tuple(
            it.cell for it in design.stations if it.machine == row.machine and it.cell for _ in range(it.count)
        )
        machines.append(row._replace(current_cell=cells or None, fixed=None))
    rules = [rule for rule in plant.rules if rule.part]
    opens_a_station = any(not row.count for row in design.stations)
    if opens_a_station:
        stops = {(row.machine, row.cell) for row in design.stations}
        for name in (row.machine for row in plant.machines if not row.shared):
            for cell in design.cells:
                rules.append(Rule("Require" if (name, cell) in stops else "Forbid", machine=name, cell=cell))
    placing = "Anywhere" if opens_a_station else "Beside"
    return replace(
        plant,
        settings=replace(plant.settings, max_relocations=0, place_extra_machines=placing, max_lead_time=None),
        machines=tuple(machines),
        cells=tuple(map(Cell, design.cells)),
        rules=tuple(rules),
        employees=(),
        employee_costs=(),
        floor_places=(),
    )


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
    if case.of_moves:
        staying = staying_put(plant) or standing
        for row in case.break_even:
            yield from check_break_even(plant, staying, design, row, NEAR * case.of_moves.saving + noise)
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


def check_break_even(plant: Plant, staying: Plant, design: Design, row: BreakEven, slack: float) -> Iterator[Finding]:
    """The moves pay just before the value and half way there, but not just after it. A poor estimate is unproven."""
    moved, relocations = after_the_moves(plant, design), design.costs["relocations"]

    def saving(factor: float) -> float:
        """This is minus infinity if the plant with its moves cannot meet the demand."""
        if row.input == "Relocation cost":
            return _cost(staying) - _cost(moved) - relocations - (factor - 1) * (row.now or 1)
        after = _cost(_scaled(moved, row.input, factor))
        return -inf if after == inf else _cost(_scaled(staying, row.input, factor)) - after - relocations

    if row.outcome == "not found":
        holds = row.value is None
    elif row.outcome == "pays at 0":
        holds = min(saving(0), saving(0.5)) >= -slack
    elif row.input == "Relocation cost":
        holds = abs(saving(1 + ((row.value or 0) - row.now) / (row.now or 1))) <= slack
    else:
        factor = (row.limit or row.value or 0) / row.now
        step = STEP * factor if factor > 1 else -STEP * factor
        ceiling = -inf if row.outcome == "out of capacity" else slack
        has_ended = min(saving(factor), saving(factor + step)) <= ceiling
        before = max(1, factor - step) if factor > 1 else min(1, factor - step)
        holds = has_ended and min(saving(before), saving((before + 1) / 2)) >= -slack
    if not holds:
        yield unproven("break-even estimate") if row.estimate else Finding("break-even", str(row))


def _cost(plant: Plant) -> float:
    best = optimum(Shop(plant))
    return float(best.figures.cost) if best else inf


def _scaled(plant: Plant, title: str, factor: float) -> Plant:
    if title != "Demand":
        field = title.lower().replace(" ", "_")
        return replace(plant, settings=replace(plant.settings, **{field: getattr(plant.settings, field) * factor}))
    parts = tuple(row._replace(demand=row.demand * factor) for row in plant.parts)
    years = tuple(row._replace(demand=row.demand * factor) for row in plant.demand_by_year)
    return replace(plant, parts=parts, demand_by_year=years)
