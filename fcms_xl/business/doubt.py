"""Search on until the saving is known. The Gap tolerance is a share of the total, and can be more than the saving."""

from __future__ import annotations

from dataclasses import replace

from ..core.business import DOUBT, difference
from ..core.design import Design
from ..core.plant import Plant
from ..search.solve import solve_plant
from ..solvers.clock import Clock
from .rivals import but_staff, cheaper, in_place_of, moves_in
from .staging import least_seconds, to_within
from .today import Today

AIM = 0.9 * DOUBT
"""A little less than is needed, as the saving shrinks when today is solved better."""
ROUNDS = 4
FIRST_CUT = 0.05
"""The first round aims at no less than this share of the doubt: a saving that is 0 so far may yet turn up."""
TODAYS_PART = 1 / 3
"""Of the doubt that may remain, and of the time."""


def narrowed(plant: Plant, today: Today, design: Design, clock: Clock) -> tuple[Today, Design]:
    """Both solved on, until their gaps together are within DOUBT of the saving, or time is up."""
    before = float("inf")
    for attempt in range(ROUNDS):
        today, design = exchanged(plant, today, design)
        saving, doubt = abs(difference(but_staff(today.design), but_staff(design))), _gap(today.design) + _gap(design)
        if doubt <= DOUBT * saving or doubt >= before or clock.left < least_seconds(plant) / 2:
            break
        clock.say("Narrowing the doubt in the saving")
        allowed, before = max(AIM * saving, 0 if attempt else FIRST_CUT * doubt), doubt
        # A search that has had all its time gains nothing from a short second go.
        goes_on = _gap(design) > (1 - TODAYS_PART) * allowed and design.stopped == "finished"
        if _gap(today.design) > TODAYS_PART * allowed:
            own = clock.within(clock.left * (TODAYS_PART if goes_on else 1)).silent()
            today = today._replace(design=_solved_on(today.plant, today.design, TODAYS_PART * allowed, own))
        if goes_on and clock.left:
            design = _solved_on(plant, design, (1 - TODAYS_PART) * allowed, clock)
    return exchanged(plant, today, design)


def exchanged(plant: Plant, today: Today, design: Design, *others: Design) -> tuple[Today, Design]:
    """Today may be the best design, and a design that moves nothing may be the best way to run today."""
    for rival in (design, *others):
        if rival.found and not moves_in(rival) and today.design.status != "infeasible":
            today = today._replace(design=cheaper(today.plant, today.design, rival))
    for rival in (today.design, *others):
        design = cheaper(plant, design, rival)
    return today, design


def _gap(design: Design) -> float:
    return difference(design.total_cost, design.bound)


def _solved_on(plant: Plant, design: Design, gap: float, clock: Clock) -> Design:
    found = solve_plant(to_within(plant, gap, design.total_cost), clock, design)
    if not found.found:
        return design
    if found.total_cost > design.total_cost:
        found = replace(design, bound=found.bound, stopped=found.stopped)
    return in_place_of(plant, design, found)
