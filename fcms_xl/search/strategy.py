"""Which methods suit a shop. This is decided once, before the search begins."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..model.shop import Shop
from .bounds.proofs import size_of
from .params import SizeParams


class Strategy(NamedTuple):
    tiny: bool
    """The exact method comes first, and mostly ends the search."""
    large: bool
    """The exact method is of no use, and each LP takes a while."""
    provable: bool
    """The second core tries for a proof. With queues, that is only within reach for a tiny plant."""
    needs_bound: bool
    """The exact method may not get as far as a bound, so a relaxation gives one first."""
    adds_bounds: bool
    """With queues, the plant is small enough for the solver to bound the other costs well."""
    fixed_stations: bool
    """The first layout is as good as any, or the only one."""
    queues: bool
    """Lead time counts, so the cost is not linear in the plans: only the annealer can choose them."""
    long_routes: bool
    """So many steps have a choice of stations that their plans cannot be listed: again only the annealer will do."""
    anneals_layout: bool
    partitions: bool
    """Each part has one plan, and each of few machines is one copy that is free to move: a graph partitioning."""
    loosens: bool
    """The exact method first keeps only large steps whole. That closes most of the gap in seconds."""


def strategy_of(shop: Shop) -> Strategy:
    cells, size, queues = shop.cells, size_of(shop), shop.plant.weighs_queues
    buys, all_pinned = bool(cells.max_extra.any()), (cells.pinned.sum(1) == cells.count)[~cells.shared].all()
    stuck = cells.max_relocations == 0 or cells.number == 1 or bool(all_pinned)
    fixed = not shop.coupled or (stuck and not (buys and (cells.anywhere or cells.crowded)))
    free = shop.premium and cells.plain and not cells.relocation_cost.any() and not queues
    return Strategy(
        tiny=size <= SizeParams.tiny,
        large=size > SizeParams.exact,
        provable=size <= (min(SizeParams.tiny, SizeParams.exact) if queues else SizeParams.exact),
        needs_bound=queues or (shop.premium and not fixed and size > SizeParams.quick_root),
        adds_bounds=queues and size <= SizeParams.quick_root and not shop.split,
        fixed_stations=fixed,
        queues=queues,
        long_routes=size > SizeParams.exact and shop.coupled and np.diff(shop.steps).mean() > SizeParams.long_route,
        anneals_layout=not fixed or (queues and buys),
        partitions=free and len(cells.count) <= SizeParams.grouping_proof and _one_plan_each(shop),
        loosens=size > SizeParams.loose and bool(cells.spreads.any()) and not (fixed or shop.split or queues),
    )


def _one_plan_each(shop: Shop) -> bool:
    routes = np.unique(shop.option_route[shop.usable])
    one_route = np.array_equal(shop.route_part[routes], np.arange(len(shop.trips)))
    return bool(one_route and shop.usable.sum() == np.diff(shop.steps)[routes].sum())
