"""Every limit that a costed design breaks. A design with a breach is never shown."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator

from .design import Design
from .fit import ALLOWANCE, fits
from .floor import places_to_fill
from .plant import Plant

MAX_LEAD_TIME = "Max lead time"


def breaches(plant: Plant, design: Design) -> Iterator[str]:
    for check in (_plans, _machines, _cells, _places, _staff, _settings, _rules, _lead_time):
        yield from check(plant, design)


def _outside(amount: int, least: int | None, most: int | None) -> bool:
    return amount < (least or 0) or (most is not None and amount > most)


def _plans(plant: Plant, design: Design) -> Iterator[str]:
    shares: dict[str, list[float]] = defaultdict(list)
    for plan in design.plans:
        shares[plan.part].append(plan.share)
    for row in plant.parts:
        own = shares[row.part]
        if abs(sum(own) - 1) > ALLOWANCE or min(own) <= 0 or (len(own) > 1 and not plant.settings.split_demand):
            yield f"the demand of {row.part} (Eq. 2)"


def _machines(plant: Plant, design: Design) -> Iterator[str]:
    owned: Counter[str] = Counter()
    for station in design.stations:
        row, copies = plant.machine_named[station.machine], station.count + station.bought
        owned[row.machine] += station.count
        known = station.cell is None if row.shared else station.cell in design.employees
        if not known or not copies or not (station.count or plant.settings.anywhere):
            yield f"the place of {row.machine} (Eq. 5)"
        if (limit := plant.load_limit(row)) is not None and not fits(station.load, limit * copies):
            yield f"the capacity of {row.machine} (Eq. 6)"
    for row in plant.machines:
        if owned[row.machine] != row.copies:
            yield f"the Count of {row.machine} (Eq. 5)"
        if design.extra_machines.get(row.machine, 0) > (row.max_extra or 0):
            yield f"the Max extra of {row.machine}"


def _cells(plant: Plant, design: Design) -> Iterator[str]:
    sizes: Counter[str | None] = Counter()
    for station in design.stations:
        sizes[station.cell] += station.count + station.bought * plant.settings.anywhere
    for cell in plant.cells:
        if _outside(sizes[cell.cell], cell.min_machines, cell.max_machines):
            yield f"the size of {cell.cell} (Eq. 3-4)"


def _places(plant: Plant, design: Design) -> Iterator[str]:
    """Copies beyond their cell's own places, and shared ones, need places that are marked for no cell."""
    marked = Counter(row.cell for row in places_to_fill(plant))
    unmarked, copies = marked.pop(None, 0), Counter[str | None]()
    for station in design.stations:
        copies[station.cell] += station.count + station.bought
    if places_to_fill(plant) and (copies - marked).total() > unmarked:
        yield "the number of places"


def _staff(plant: Plant, design: Design) -> Iterator[str]:
    for cell in plant.cells:
        if _outside(len(design.employees[cell.cell]), cell.min_employees, cell.max_employees):
            yield f"the staffing of {cell.cell} (Eq. 7-8)"
    posts = {(employee, cell) for cell, team in design.employees.items() for employee in team}
    if posts - {(row.employee, row.cell) for row in plant.employee_costs}:
        yield "the list of cells in which each employee can work"
    duties = Counter(employee for employee, _ in posts)
    for person in plant.employees:
        if _outside(duties[person.employee], 0, person.max_cells):
            yield f"the Max cells of {person.employee} (Eq. 9)"


def _settings(plant: Plant, design: Design) -> Iterator[str]:
    if not fits(design.emissions, plant.settings.carbon_cap):
        yield "the carbon cap"
    if _outside(sum(row.count for row in design.relocations), 0, plant.settings.max_relocations):
        yield "Max relocations"


def _rules(plant: Plant, design: Design) -> Iterator[str]:
    """With split demand, a required route is the part's only one."""
    stops, routes = {station.stop for station in design.stations}, defaultdict(set)
    for plan in design.plans if plant.rules else ():
        routes[plan.part].add(plan.route)
    for rule in plant.rules:
        if rule.part:
            holds = routes[rule.part] == {rule.route} if rule.required else rule.route in routes[rule.part]
        elif rule.machine:
            holds = (rule.machine, rule.cell) in stops
        else:
            holds = rule.employee in design.employees[rule.cell or ""]
        if holds != rule.required:
            yield f"the rule “{rule}”"


def _lead_time(plant: Plant, design: Design) -> Iterator[str]:
    """It comes last, so that it is the first breach only of a design that has no other."""
    if design.flow and not fits(design.flow.lead_time or 0, plant.settings.max_lead_time):
        yield MAX_LEAD_TIME
