"""A shop as the flat arrays that the annealing loops work on."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model.shop import Shop, offsets
from ...solvers.matrix import Array

MOST_SHIFTS = 6
"""Copies in one move: the one that is meant, and those that make room for it."""
RAMP = 0.2
"""Over this share of its capacity a station's price rises by the usual cost of sending work elsewhere. Narrower is
truer to the limits, wider lets the plans settle in fewer rounds."""
AT_FULL = 0.25
"""A full station's price, as a share of that cost, above the price of the machine's time."""
WITHOUT_MOVE_COSTS = 0.01
"""Where moves cost nothing, this share of the making stands in for them as the scale of all else."""
LEAST_CHARGE = 0.1
"""For one copy's load too much, in the unit of ``scale_of``, however cheap it would be to send that elsewhere."""
NEEDLESS_MOVE = 1e-6
"""Likewise, for each relocation, so that none is made for nothing."""
REMEMBERED = 2**15
"""Moves whose outcome is kept, so that they are not worked out again while nothing near them has changed."""


class Ways(NamedTuple):
    """The parts and their routes, as in Shop. What is closed costs infinity."""

    routes: Array
    steps: Array
    options: Array
    inner: Array
    route_cost: Array
    machine: Array
    time: Array
    cost: Array
    demand: Array
    between: Array
    inside: Array
    users: Array
    user: Array
    """The parts that could use each machine, and where each machine's begin."""
    by_trips: Array
    """Parts to draw from, each as often as its moves weigh."""
    stepped: bool


class Limits(NamedTuple):
    """As in Cells. The price of a station's time is ``price`` when it is empty, and ``stiffness`` more when full."""

    capacity: Array
    price: Array
    stiffness: Array
    least: Array
    most: Array
    allowed: Array
    at_least: Array
    pinned: Array
    current: Array
    relocation_cost: Array
    purchase_cost: Array
    marked: Array
    copy_machine: Array
    copy_kind: Array
    """0 if owned, 1 if it can be bought."""
    anywhere: bool
    unmarked: float
    must_stay: float


class State(NamedTuple):
    copy_cell: Array
    """-1 if it is not bought."""
    best: Array
    """The same, for the best layout seen."""
    copies: Array
    """Kind by machine by cell."""
    sizes: Array
    cells: Array
    """For each machine: the number of its stations, and then their cells."""
    load: Array
    slope: Array
    """Machine by cell: the rise in price for a unit of load, and half its inverse. 0 without a limit."""
    plan: Array
    """For each part: its route, and the option and the cell of each step. The last row is for trials."""
    totals: Array
    """The whole cost, the least seen, the copies that stay, and the work done."""
    random: Array
    shifts: Array
    saved: Array
    saved_plan: Array
    marks: Array
    """The move on trial, the parts that it touches, their plans before it, and the same parts as flags."""
    nodes: Array
    values: Array
    in_cell: Array
    """Of one shortest path: each node's option, cell, parent and neighbour in its cell; its cost; each cell's first."""
    signs: Array
    """For each cell and then each machine: a number that tells where its copies stand."""
    memory: Array
    """What moves were found to change, by a number for the move and the copies around it."""


def scale_of(shop: Shop) -> float:
    """What the moves to and from one copy would cost if all left its cell."""
    cells = shop.cells
    moving = _moving(shop).sum() or WITHOUT_MOVE_COSTS * shop.option_cost[shop.usable].sum()
    return float((moving or cells.relocation_cost @ cells.count or 1) / cells.count.sum())


def ways_of(shop: Shop, prices: Array) -> Ways:
    """``prices`` are those of the pooled machines, by period, and last of the carbon cap."""
    parts, idle = len(shop.trips), shop.option_time * shop.demand.max(1)[shop.option_part] == 0
    usable = replace(shop, option_open=shop.usable & (idle | (shop.capacity > 0)[shop.option_machine])).usable
    carbon = (shop.demand @ prices[-1])[shop.option_part] * shop.option_time * shop.tonnes[shop.option_machine]
    pairs = np.unique((shop.option_machine * parts + shop.option_part)[usable])
    weight = np.cumsum(_moving(shop) if _moving(shop).any() else np.ones(parts))
    return Ways(
        shop.routes,
        shop.steps,
        shop.options,
        shop.inner,
        route_cost=np.where(np.bincount(shop.option_route, usable) > 0, shop.route_cost, np.inf),
        machine=shop.option_machine,
        time=shop.option_time,
        cost=np.where(usable, shop.least_option_cost + carbon, np.inf),
        demand=np.ascontiguousarray(shop.demand),
        between=shop.between,
        inside=shop.inside,
        users=offsets(pairs // parts, len(shop.capacity)),
        user=pairs % parts,
        by_trips=np.searchsorted(weight, np.linspace(0, weight[-1], 4 * parts, endpoint=False), "right"),
        stepped=shop.stepped,
    )


def limits_of(shop: Shop, prices: Array) -> Limits:
    cells, machines, scale = shop.cells, len(shop.capacity), scale_of(shop)
    capacity = np.where(shop.capacity > 0, shop.capacity, np.inf)
    work = np.bincount(
        shop.option_machine, shop.option_time * shop.demand.sum(1)[shop.option_part] * shop.usable, machines
    )
    moves = np.bincount(shop.option_machine, _premium(shop)[shop.option_part] * shop.usable, machines)
    # An overload must weigh enough to be worth a purchase, and a relocation where nothing else would be.
    cure = shop.purchase_cost.max(1) * (cells.max_extra > 0) + cells.relocation_cost * (not shop.premium)
    least = (LEAST_CHARGE * scale + cure) / np.minimum(capacity, 1e100) / len(shop.years)
    usual = np.maximum(moves / np.where(work > 0, work, np.inf), least)
    stiffness = np.maximum(usual, prices[:-1].max(1)) / RAMP
    extra = np.minimum(cells.max_extra, cells.number + cells.least.sum() + work // capacity).astype(int)
    return Limits(
        capacity,
        prices[:-1] + (AT_FULL * usual * cells.spreads - stiffness)[:, None],
        stiffness,
        cells.least,
        cells.most,
        cells.allowed,
        at_least=cells.required.astype(int),
        pinned=cells.pinned,
        current=cells.current,
        relocation_cost=cells.relocation_cost + NEEDLESS_MOVE * scale * cells.has_today,
        purchase_cost=shop.purchase_cost.mean(1),
        marked=cells.marked,
        copy_machine=np.repeat(np.tile(np.arange(machines), 2), np.r_[cells.count, extra]),
        copy_kind=np.repeat([0, 1], [cells.count.sum(), extra.sum()]),
        anywhere=cells.anywhere,
        unmarked=float(cells.unmarked),
        must_stay=float(cells.count.sum() - cells.max_relocations),
    )


def empty_state(shop: Shop, limits: Limits, seed: int) -> State:
    parts, (machines, cells), copies = len(shop.trips), limits.allowed.shape, len(limits.copy_kind)
    stations = np.minimum(shop.cells.count + shop.cells.max_extra, cells)
    width = 1 + 2 * int(np.diff(shop.steps).max())
    nodes = int(np.bincount(shop.option_route, stations[shop.option_machine]).max())
    return State(
        copy_cell=np.full(copies, -1),
        best=np.full(copies, -1),
        copies=np.zeros((2, machines, cells), int),
        sizes=np.zeros((2, cells), int),
        cells=np.zeros((machines, cells + 1), int),
        load=np.zeros((machines, cells, len(shop.years))),
        slope=np.zeros((machines, cells, 2)),
        plan=np.zeros((parts + 1, width), int),
        totals=np.zeros(4),
        random=np.random.default_rng(seed).integers(2**63, size=1, dtype=np.uint64),
        shifts=np.zeros((MOST_SHIFTS, 3), int),
        saved=np.zeros(parts, int),
        saved_plan=np.zeros((parts, width), int),
        marks=np.zeros(parts, bool),
        nodes=np.zeros((nodes, 4), int),
        values=np.zeros(nodes),
        in_cell=np.full(cells, -1),
        signs=np.zeros(cells + machines, int),
        memory=np.zeros((REMEMBERED, 2)),
    )


def _premium(shop: Shop) -> Array:
    return np.asarray(np.abs(shop.between - shop.inside) * shop.premium)


def _moving(shop: Shop) -> Array:
    """By part: the premium on all moves of its mean route."""
    return np.asarray(
        _premium(shop) * np.bincount(shop.route_part, np.maximum(shop.inner - 1, 0)) / np.diff(shop.routes)
    )
