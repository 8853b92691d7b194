"""Tiny halls, their floors by brute force, and a check of a floor that shares only the distances with the search."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from fcms_xl.core.costing import cost_design
from fcms_xl.core.design import Plan, Stop
from fcms_xl.core.distance import distances
from fcms_xl.core.plant import Bay, Cell, Machine, Operation, Part, Plant, Rule, Settings

HAIR = 1e-6


def designed(routes, places=(), stations=None, bought=None, **machines):
    """A plant and its design. ``routes`` are demands by a string of machines; each visits a machine's first station.

    ``stations`` has an entry for each owned copy, such as "A1" for A in cell 1 and "S" for a shared S.
    """
    stations = stations or [f"{name}1" for name in sorted({*"".join(routes), *machines})]
    owned = Counter(Stop(name[0], name[1:] or None) for name in stations)
    first, copies = {stop.machine: stop for stop in reversed(owned)}, Counter(name[0] for name in stations)
    cells = sorted({stop.cell for stop in owned if stop.cell})
    plant = Plant(
        parts=tuple(Part(*pair) for pair in routes.items()),
        machines=tuple(Machine(m, count=n, shared=not first[m].cell, **machines.get(m, {})) for m, n in copies.items()),
        routes=tuple(Operation(part, "1", n, m, None) for part in routes for n, m in enumerate(part, 1)),
        cells=tuple(map(Cell, cells)),
        floor_places=tuple(places),
    )
    plans = [Plan(part, "1", 1, tuple(first[m] for m in part)) for part in routes]
    return plant, cost_design(plant, plans, owned, {cell: [] for cell in cells}, bought)


def with_cells_held(plant, design):
    """Rules keep each machine in the cell that the design gives it."""
    return replace(plant, rules=tuple(Rule("Require", machine=it.machine, cell=it.cell) for it in design.stations))


def in_hall(routes, bays, widths, stations=None, *, places=(), bought=None, together=None, **machines):
    """As ``designed``. ``bays`` are (x, y, length, depth), and ``widths`` are by machine."""
    fields = {name: {"width": width, **machines.get(name, {})} for name, width in widths.items()}
    plant, design = designed(routes, (), stations, bought, **fields)
    bays = tuple(Bay(f"Bay {n}", *bay) for n, bay in enumerate(bays, 1))
    return replace(
        plant, bays=bays, floor_places=tuple(places), settings=Settings(keep_cells_together=together)
    ), design


def box(machine, bay, x):
    back = bay.y + np.sign(bay.depth) * (machine.depth or abs(bay.depth))
    return x - machine.width / 2, x + machine.width / 2, min(bay.y, back), max(bay.y, back)


def meet(one, other):
    """Works on arrays of boxes too."""
    along = np.minimum(one[1], other[1]) - np.maximum(one[0], other[0])
    return (along > HAIR) & (np.minimum(one[3], other[3]) - np.maximum(one[2], other[2]) > HAIR)


def is_split(cells, boxes):
    split = False
    for cell in set(cells) - {None}:
        own = np.array([each for each, home in zip(boxes, cells) if home == cell])
        around = own[:, 0].min(axis=0), own[:, 1].max(axis=0), own[:, 2].min(axis=0), own[:, 3].max(axis=0)
        for each, home in zip(boxes, cells):
            split = split | (meet(around, each) & (home not in (cell, None)))
    return split


def travel_of(design, stops, xs, ys, bays):
    """``xs`` and ``ys`` are by copy, and may be arrays with an entry for each of many floors."""
    points, number = np.unique(np.stack([np.ravel(xs), np.ravel(ys)], axis=1), axis=0, return_inverse=True)
    apart, number = distances(bays, list(map(tuple, points))), number.reshape(np.shape(xs))
    total, copies = 0, defaultdict(list)
    for n, stop in enumerate(stops):
        copies[stop].append(n)
    for plan, part in zip(design.plans, design.parts):
        for source, target in (leg for leg in pairwise(plan.steps) if leg[0] != leg[1]):
            pairs = list(product(copies[source], copies[target]))
            total = total + part.demand * sum(apart[number[a], number[b]] for a, b in pairs) / len(pairs)
    return total


def checked(plant, design, floor):
    """Asserts that the floor can be built and has the travel that it says. Gives whether its cells are whole."""
    bays, boxes = {bay.bay: bay for bay in floor.bays}, []
    for row in floor.places:
        bay, machine = bays[row.place], plant.machine_named[row.machine]
        boxes.append(own := box(machine, bay, row.x))
        assert row.y == bay.y and (machine.depth or 0) <= abs(bay.depth)
        assert bay.x - HAIR <= own[0] and own[1] <= bay.x + bay.length + HAIR
    edges = np.array(boxes).T
    assert meet(edges[:, :, None], edges).sum() == len(boxes)  # each meets only itself
    stops = [Stop(row.machine, row.cell) for row in floor.places]
    assert Counter(stops) == {row.stop: row.count + row.bought for row in design.stations}
    true = travel_of(design, stops, [row.x for row in floor.places], [row.y for row in floor.places], floor.bays)
    assert abs(floor.travel - true) <= 1e-9 * true
    return not is_split([row.cell for row in floor.places], boxes)


def brute_force(plant, design, step):
    """The least travel with whole cells, and with mixed ones; infinite if there is no such floor.

    All widths and bays are whole multiples of ``step``, so that some best floor has each X on half a step.
    """
    stops = [row.stop for row in design.stations for _ in range(row.count)]
    floors = np.zeros((0, 6, 1))  # by copy: its box, X and Y, in each floor
    for stop in stops:
        machine = plant.machine_named[stop.machine]
        spots = [
            (*box(machine, bay, x), x, bay.y)
            for bay in plant.bays
            if (machine.depth or 0) <= abs(bay.depth)
            for x in bay.x
            + machine.width / 2
            + step / 2 * np.arange(round(2 * (bay.length - machine.width) / step) + 1)
        ]
        grown = [np.zeros((len(floors) + 1, 6, 0))]
        for spot in spots:
            clear = floors[:, :, ~meet(floors.transpose(1, 0, 2), spot).any(axis=0)]
            grown.append(np.concatenate([clear, np.tile(np.array(spot)[None, :, None], clear.shape[2])]))
        floors = np.concatenate(grown, axis=2)
    if not floors.size:
        return np.inf, np.inf
    travel = travel_of(design, stops, floors[:, 4], floors[:, 5], plant.bays) + np.zeros(floors.shape[2])
    whole = ~is_split([stop.cell for stop in stops], floors[:, :4])
    return travel[whole].min(initial=np.inf), travel.min(initial=np.inf)


def tiny_hall(seed):
    """(plant, design, step): five copies in two cells, in one to three short bays, at an awkward scale."""
    random = np.random.default_rng(seed)
    step, left = random.choice([1, 0.1, 2.54, 1 / 3, 250]), random.choice([0, -7.3, 1000.1])
    shapes = (
        [(0, 0, 12, 2)],
        [(0, 0, 7, 2), (0, 0, 6, -2)],
        [(0, 2, 6, -2), (1, 3, 5, 1)],
        [(0, 2, 6, -2), (0, 3, 3, 2), (4, 3, 2, 2)],
        [(0, 0, 4, 2), (0, 4, 4, -2), (1, 5, 4, 1)],
    )
    bays = [(left + step * x, step * y, step * length, step * depth) for x, y, length, depth in shapes[seed % 5]]
    stations = ["A1", "B1", "C2", "D2", random.choice(["E", "E1", "E3", "A1", "A2"])]
    names = sorted({name[0] for name in stations})
    widths = {name: step * random.integers(1, 4) for name in names}
    depths = {name: {"depth": random.choice([None, step, step, 2 * step])} for name in names}
    routes = {"".join(random.choice(names, 3)): random.choice([0, 1, 7, 0.3, 40]) for _ in range(6)}
    return *in_hall(routes, bays, widths, stations, **depths), step
