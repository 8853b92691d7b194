"""The travel of fcms-xl's floors, beside published figures and beside SciPy's quadratic_assignment in the same time."""

from __future__ import annotations

import random
import time
from collections.abc import Iterator, Sequence

import numpy as np
from scipy.optimize import quadratic_assignment

from fcms_xl.core.costing import cost_design
from fcms_xl.core.design import Design, Plan, Stop
from fcms_xl.core.distance import straight
from fcms_xl.core.floor import grid_of_places
from fcms_xl.core.floor_costing import flow_between
from fcms_xl.core.plant import Cell, Plant
from fcms_xl.floor.arrays import Reals
from fcms_xl.floor.plan import plan_floor
from fcms_xl.solvers.clock import Clock

from .__main__ import print_table
from .families import generated, plants_in

PUBLISHED = {"nug12": 578, "nug30": 6124, "ste36a": 9526, "sko49": 23386, "sko100a": 152002}
"""From QAPLIB (Burkard, Karisch and Rendl), which counts each pair twice. The sko figures are the best known."""
SIZES = ((20, 4, 5), (50, 8, 8), (100, 10, 12), (300, 18, 20))
"""Machines, and rows and columns of places, of the generated plants."""
LIMIT = 20


def generated_floor(machines: int, rows: int, columns: int) -> Plant:
    """Hidden families of ten machines, and demands from 10 to 10,000."""
    rng, plant = random.Random(1), generated(machines, 5 * machines, machines // 10)
    parts = tuple(row._replace(demand=round(10 ** rng.uniform(1, 4))) for row in plant.parts)
    return Plant(plant.settings, parts, plant.machines, plant.routes, floor_places=grid_of_places(rows, columns))


def in_one_cell(plant: Plant) -> Design:
    """Each part on its first route and machines, so that only the floor is left to choose."""
    plans = [
        Plan(part, route, 1, tuple(Stop(next(iter(step)), "All") for step in steps))
        for part, routes in plant.steps.items()
        for route, steps in list(routes.items())[:1]
    ]
    owned = {Stop(row.machine, "All"): row.copies for row in plant.machines}
    bare = Plant(parts=plant.parts, machines=plant.machines, routes=plant.routes, cells=(Cell("All"),))
    return cost_design(bare, plans, owned, {"All": []})


def by_scipy(flow: Reals, points: Reals, seconds: float) -> float:
    """The least travel of its default method, FAQ, from as many random starts as fit in these CPU seconds."""
    flow, apart = np.pad(flow, (0, len(points) - len(flow))), straight(points, points)
    options, least = {"P0": "randomized", "rng": np.random.default_rng(1)}, np.inf
    end = time.process_time() + seconds
    while least == np.inf or time.process_time() < end:
        least = min(least, quadratic_assignment(flow, apart, options=options).fun / 2)
    return least


def rows(plants: dict[str, Plant]) -> Iterator[Sequence[str]]:
    yield "Floor", "Machines", "Places", "Published", "fcms-xl", "CPU s", "SciPy", "SciPy over ours"
    for name, plant in plants.items():
        if any(row.cell or row.current_machine for row in plant.floor_places):
            continue  # SciPy knows no marked places.
        design, began = in_one_cell(plant), time.process_time()
        floor = plan_floor(plant, design, Clock().within(LIMIT))
        seconds = time.process_time() - began
        points = np.array([(row.x, row.y) for row in plant.floor_places], float)
        peer = by_scipy(flow_between(floor.places, design.trips), points, seconds)
        yield (
            name, str(len(floor.places)), str(len(points)), f"{PUBLISHED[name] / 2:,.0f}" if name in PUBLISHED else "",
            f"{floor.travel:,.0f}", f"{seconds:.1f}", f"{peer:,.0f}", f"{peer / floor.travel - 1:+.2%}",
        )  # fmt: skip


def main(arguments: Sequence[str] | None = None) -> None:
    plants = plants_in(__doc__, arguments) or {f"generated {size[0]}": generated_floor(*size) for size in SIZES}
    print_table("travel", rows(dict(sorted(plants.items(), key=lambda pair: len(pair[1].machines)))))


if __name__ == "__main__":
    main()
