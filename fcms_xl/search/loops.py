"""The search's compiled loops, and the tiny question that warms them up."""

from __future__ import annotations

import numpy as np

from ..compiling.loops import Loops
from ..core.plant import Cell, Machine, Operation, Part, Plant
from ..model.cells import Layout
from ..model.shop import Shop, shop_of
from ..model.stations import Stations
from ..solvers.clock import Clock
from ..solvers.solver import Solver
from .plans.network import Network
from .plans.prices import priced


def _tiny_shop() -> Shop:
    routes = tuple(Operation("part", route, 1, "machine", 1) for route in "ab")
    return shop_of(
        Plant(parts=(Part("part", 1),), machines=(Machine("machine", 1),), routes=routes, cells=(Cell("cell"),))
    )


def _anneal() -> None:
    from .layout.anneal import Annealer

    lp = priced(Network(Stations.pooled(shop := _tiny_shop())), Solver(), Clock())
    Annealer(shop, lp.prices).run(Layout(np.array([[1, 0]]), np.zeros((1, 2), int)), 1e-9, 1, 0, Clock())


def _tabu() -> None:
    from .plans.tabu import tabu_search

    lp = priced(Network(Stations.pooled(_tiny_shop())), Solver(), Clock())
    tabu_search(lp.routing, lp.routing.allowed, lp.prices, lp.routing.first, lp.bought, 1, 0, Clock())


ANNEALING = Loops(".layout.anneal_loops", _anneal)
TABU = Loops(".plans.tabu_loop", _tabu)
