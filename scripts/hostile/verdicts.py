"""Whether a solve's status, bound, design and traffic are true."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from fcms_xl.core.design import Design

from .costing import Broken, Figures, figures_of
from .optimum import Best
from .shop import Shop, exact, total

ROUNDING = Fraction(1, 10**9)
"""The share by which a float that the product reports may differ from the exact figure."""


class Finding(NamedTuple):
    """Something false, or, with ``false`` off, something that was merely left unproven."""

    kind: str
    detail: str = ""
    false: bool = True


def unproven(kind: str) -> Finding:
    return Finding(kind, false=False)


def differs(told: float, true: Fraction) -> bool:
    return not abs(told - true) <= ROUNDING * true


def beaten(shop: Shop, figure: Fraction | float, least: Fraction) -> bool:
    """Whether the least is lower by more than the Gap tolerance."""
    return least < figure * (1 - exact(shop.settings.gap_tolerance) - ROUNDING)


def versus(told: Fraction | float, true: Fraction | float) -> str:
    return f"{float(told):.13g}, where {float(true):.13g} is true"


def check_design(shop: Shop, design: Design, best: Best | None) -> Iterator[Finding]:
    if not design.found:
        if design.status == "unknown":
            yield unproven("status unknown")
        elif design.status != "infeasible" or best:
            yield Finding(design.status, f"a design costs {float(best.figures.cost):.13g}" if best else "")
        return
    try:
        own = figures_of(shop, design)
    except Broken as error:
        yield Finding("invalid design", str(error))
        return
    told = (design.total_cost, design.intercell_traffic, design.intracell_traffic)
    for name, figure, true in zip(own._fields, told, own):
        if differs(figure, true):
            yield Finding(f"reported {name}", versus(figure, true))
    least = best.figures if best else own  # a valid design that the oracle lacks is on the edge of the allowance
    yield from _check_proof(shop, design, own, least)
    yield from _check_traffic(shop, design, own, least)


def _check_proof(shop: Shop, design: Design, own: Figures, least: Figures) -> Iterator[Finding]:
    if design.status != "optimal":
        yield unproven("status feasible")
    elif beaten(shop, own.cost, least.cost):
        yield Finding("optimal", versus(own.cost, least.cost))
        return
    if not design.bound <= min(own.cost, least.cost) * (1 + ROUNDING):
        yield Finding("bound", versus(design.bound, least.cost))


def _check_traffic(shop: Shop, design: Design, own: Figures, least: Figures) -> Iterator[Finding]:
    """A design that is dearer, within the Gap tolerance, is not as cheap as the best, and so makes no claim on it."""
    if design.traffic_status != "optimal":
        yield unproven("traffic")
    elif design.status == "optimal" and not differs(float(own.cost), least.cost):
        # With split demand the optimum also spends the allowance on capacity, which moves a sliver of the trips.
        sliver = shop.settings.split_demand * 100 * ROUNDING * total(haul.trips for haul in shop.haul.values())
        if beaten(shop, own.intercell, least.intercell + sliver):
            yield Finding("least traffic", versus(own.intercell, least.intercell))
