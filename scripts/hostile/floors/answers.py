"""Whether the answers of Solve and Evaluate are true, with their status, their warnings and their saving."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product
from math import inf

from fcms_xl.core.design import Design

from ..costing import Broken, figures
from ..optimum import choices
from ..verdicts import Finding, unproven, versus
from .ground import Point, are_apart, same_point, spots_at
from .optimum import Routing, Search, Station, stations_of
from .priced import check_priced, differs, exceeds, floor_of
from .site import Copy, Site, without_layout_limits

MISSED = "feasible, and dearer than brute force"


def _words(design: Design) -> str:
    return " ".join(problem.message for problem in design.problems)


def check_solve(site: Site, design: Design) -> Iterator[Finding]:
    search = Search(site)
    least = search.least()
    if not design.found:
        if least < inf and design.status == "unknown":
            yield unproven("unknown, though brute force has a design")
        elif least < inf:
            yield Finding(design.status, f"a design costs {least}: {_words(design)}")
        return
    floor = floor_of(site, design)
    yield from check_priced(site, design, floor)
    yield from _check_today(site, design)
    yield from _check_proof(site, design, least)
    for limit in site.broken(floor):
        if limit != "Keep cells together" or "cells mix" not in _words(design):
            yield Finding("limit broken", limit)
        elif least < inf:
            yield unproven("cells mix, though brute force keeps them whole")
    staying = inf
    if site.knows_all_homes and design.today and design.today.found:
        staying = search.least_on(floor_of(site, design.today))
    if exceeds(design.total_cost * (1 - site.plant.settings.gap_tolerance), staying):
        yield Finding("dearer than staying put", versus(design.total_cost, staying))
    renames_are_excused = staying == inf and "only the cell's name" in _words(design)
    if site.all_relocated(floor).renamed and not renames_are_excused:
        yield Finding("change of cell on the spot", str(design.move_list))
    is_dearer = design.status == "feasible" and exceeds(design.total_cost, least)
    if is_dearer and exceeds(design.total_cost, search.least(renames=False)):
        yield Finding(MISSED, versus(design.total_cost, least), false=False)


def _check_proof(site: Site, design: Design, least: float) -> Iterator[Finding]:
    if exceeds(design.bound, min(least, design.total_cost)):
        yield Finding("bound", versus(design.bound, least))
    if design.status == "optimal" and exceeds(design.total_cost * (1 - site.plant.settings.gap_tolerance), least):
        yield Finding("optimal", versus(design.total_cost, least))


def _check_today(site: Site, design: Design) -> Iterator[Finding]:
    today, case = design.today, design.business_case
    if not site.has_today:
        return
    if today is None or case is None:
        yield Finding("today is missing")
        return
    if not today.found:
        return
    saving = today.total_cost - design.total_cost
    if case.saving is None or differs(case.saving + design.total_cost, today.total_cost):
        yield Finding("saving", f"{case.saving}, where {saving} is true")
    if site.knows_all_homes or today.floor:
        floor = floor_of(site, today)
        findings = [*check_priced(site, today, floor), *_check_routing(site, today, floor)]
        if site.all_relocated(floor).copies:
            findings.append(Finding("a machine moves"))
        yield from (it._replace(kind=f"today's {it.kind}") for it in findings)


def _routings(site: Site, stations: Sequence[Station]) -> list[Routing]:
    """Return every routing for exactly these copies, with every timing of the purchases."""
    cells = list({cell for _, cell, _ in stations if cell})
    shop = without_layout_limits(site.plant, cells, buys_freely=True)
    bought = Counter(name for name, _, is_bought in stations if is_bought)
    shop.machine = {name: row._replace(max_extra=bought[name]) for name, row in shop.machine.items()}
    wanted = tuple(sorted(stations, key=str))
    found = []
    for layout, plans in choices(shop):
        if stations_of(layout) == wanted:
            with suppress(Broken):
                found.append((float(figures(shop, layout, plans, ()).cost), plans))
    return found


def _check_routing(site: Site, design: Design, floor: Sequence[Copy]) -> Iterator[Finding]:
    """Hold the status and the bound against the cheapest routing on the design's own floor."""
    routings = _routings(site, [copy[:3] for copy in floor])
    least = site.all_relocated(floor).cost + min(cost + site.travel(floor, plans)[1] for cost, plans in routings)
    yield from _check_proof(site, design, least)
    if design.status == "feasible" and exceeds(design.total_cost, least):
        yield unproven("routing is feasible, and dearer than brute force")


def _asked_for(site: Site) -> list[tuple[Station, Point | None]]:
    """Return the copies of the user's layout. Those of a machine without a row have no position here."""
    asked: list[tuple[Station, Point | None]] = []
    for machine in site.plant.machines:
        rows = [row for row in site.plant.layouts if row.machine == machine.machine]
        for row in rows:
            point = None if row.x is None else (row.x, row.y)
            asked.append(((machine.machine, row.cell, row.bought), point))
        if not rows:
            asked += [((machine.machine, cell, False), None) for cell in site.cells_today(machine)]
    return asked


def check_layout(site: Site, design: Design) -> Iterator[Finding]:
    """Check the answer for the one layout on the plant's Layouts sheet."""
    if not design.found:
        if design.status == "unknown":
            yield unproven("unknown")
        elif _can_be_priced(site):
            yield Finding(design.status, _words(design))
        return
    floor = floor_of(site, design)
    yield from check_priced(site, design, floor)
    yield from _check_today(site, design)
    yield from _check_routing(site, design, floor)
    asked = _asked_for(site)
    if Counter(station for station, _ in asked) - Counter(copy[:3] for copy in floor):
        yield Finding("copies of the layout")
    for station, point in asked:
        if point and not any(copy[:2] == station[:2] and same_point(copy.spot.point, point) for copy in floor):
            yield Finding("position of the layout", f"{station} at {point}")
    named = {row.machine for row in site.plant.layouts}
    if any(site.relocated(row, floor).copies for row in site.plant.machines if row.machine not in named):
        yield Finding("a machine without a row moves")
    broken = list(site.broken(floor))
    warnings = [it.message for it in design.problems if "layout breaks" in it.message]
    for limit in broken:
        if not any(limit in warning for warning in warnings):
            yield Finding("no warning", limit)
    if warnings and not broken:
        yield Finding("false warning", " ".join(warnings))


def _can_be_priced(site: Site) -> bool:
    """Tell whether the layout's own copies meet the demand, and find room."""
    asked = _asked_for(site)
    if not _routings(site, [station for station, _ in asked]):
        return False
    named = {row.machine for row in site.plant.layouts}
    homes = {name: list(points) for name, points in site.homes.items() if name not in named}
    options, waiting = [], []
    for station, point in asked:
        if homes.get(station[0]):
            point = homes[station[0]].pop()
        if point:
            spots = spots_at(site.plant, site.shop.machine[station[0]], point)
            options.append([Copy(*station, spot) for spot in spots])
        else:
            waiting.append(station)
    search = Search(site)
    floors = (given for given in product(*options) if are_apart(copy.spot for copy in given))
    return any(search.has_room(waiting, given) for given in floors)
