"""The methods for large plants, put to small ones: only there does the oracle know the answer."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from unittest.mock import patch

from fcms_xl.core.plant import Plant
from fcms_xl.model.shop import shop_of
from fcms_xl.model.stations import Stations
from fcms_xl.search import joint, ties
from fcms_xl.search.best import Best as Known
from fcms_xl.search.bounds.proofs import loosely
from fcms_xl.search.bounds.relaxations import cells_bound
from fcms_xl.search.plans import routes
from fcms_xl.search.plans.network import Network
from fcms_xl.search.plans.prices import priced
from fcms_xl.solvers.clock import Clock
from fcms_xl.solvers.solver import Solver

from .optimum import Best
from .verdicts import ROUNDING, Finding, versus

SECONDS = 0.4
"""For a solve without a proof, which takes all the time that it has."""


@contextmanager
def as_if_large() -> Iterator[None]:
    """No plant is small enough for the whole program."""
    with (
        patch.multiple(joint, TINY=0, ROOT_IS_QUICK=0, LARGEST_EXACT=0),
        patch.object(routes, "SMALL", 0),
        patch.object(ties, "LARGEST_EXACT", 0),
    ):
        yield


def check_bounds(plant: Plant, best: Best, staffing: float) -> Iterator[Finding]:
    """Each by itself: in a solve, a design in hand would overrule a false one."""
    shop, solver = shop_of(plant), Solver(plant.settings.solver)
    network = Network(Stations.pooled(shop))
    lp = priced(network, solver, Clock()) if network.possible else None
    if lp is None or lp.ruled_out:
        yield Finding("ruled out by prices")
        return
    bounds = {
        "bound of the prices": lp.bound,
        "bound of the cells": cells_bound(network, lp, solver, Clock()) if shop.premium else 0,
        "loose bound": loosely(shop, solver, Known(), Clock(), large=0.5, gap=0)[0] if not shop.split else 0,
    }
    for name, bound in bounds.items():
        if bound + staffing > best.figures.cost * (1 + ROUNDING):
            yield Finding(name, versus(bound + staffing, best.figures.cost))
