"""The travel of fcms-xl's floors in a hall: published row layouts beside their records, and halls with whole cells."""

from __future__ import annotations

import math
import random
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace

from fcms_xl.core.costing import cost_design
from fcms_xl.core.design import Design, Plan, Stop
from fcms_xl.core.floor import FloorPlan
from fcms_xl.core.hall import bays_of_hall
from fcms_xl.core.plant import Cell, Plant
from fcms_xl.floor.plan import plan_floor
from fcms_xl.solvers.clock import Clock

from .__main__ import print_table
from .families import plants_in
from .floors import generated_floor, in_one_cell

RECORDS = {
    "single-row-s11": 6933.5, "single-row-h20": 15549, "double-row-s9": 1179, "double-row-p17": 4655,
    "double-row-n30-05": 57393.5, "double-row-40-01": 99492.5, "double-row-a70-01": 764416,
}  # fmt: skip
"""Optima, and from 30 machines the best known. The instances are those of Simmons, Heragu, Amaral and Anjos, as kept
in the repositories vcoppe/csrflp-mip and GRAFO-URJC/DRFLP."""
SIZES = ((30, 4), (100, 6), (300, 10))
"""Machines and bays of the generated halls."""
FILL, LIMIT = 0.8, 20


def generated_hall(machines: int, bays: int) -> tuple[Plant, Design]:
    """Each hidden family of ten machines is a cell. The machines take ``FILL`` of the length of the bays."""
    rng, plant = random.Random(1), generated_floor(machines, 1, 1)
    sized = [row._replace(width=rng.choice([2, 2.5, 3, 4.5, 6]), depth=rng.choice([2, 3, 5])) for row in plant.machines]
    stop = {row.machine: Stop(row.machine, f"C{n % (machines // 10)}") for n, row in enumerate(sized)}
    cells = list(dict.fromkeys(each.cell or "" for each in stop.values()))
    length = math.ceil(sum(row.width or 0 for row in sized) / FILL / bays)
    plant = replace(plant, machines=tuple(sized), cells=tuple(map(Cell, cells)), floor_places=())
    plans = [
        Plan(part, "1", 1, tuple(stop[row.machine] for row in routes["1"])) for part, routes in plant.operations.items()
    ]
    design = cost_design(plant, plans, dict.fromkeys(stop.values(), 1), {cell: [] for cell in cells})
    return replace(plant, bays=bays_of_hall(length, 6.5 * bays, 3, 5)), design


def _planned(plant: Plant, design: Design) -> tuple[FloorPlan, str]:
    began = time.monotonic()
    floor = plan_floor(plant, design, Clock().within(LIMIT))
    return floor, f"{time.monotonic() - began:.1f}"


def row_layouts(plants: dict[str, Plant]) -> Iterator[Sequence[str]]:
    yield "Instance", "Machines", "Record", "fcms-xl", "Over the record", "Seconds"
    for name in (name for name in RECORDS if name in plants):
        floor, seconds = _planned(plants[name], in_one_cell(plants[name]))
        figures = f"{RECORDS[name]:,.1f}", f"{floor.travel:,.1f}", f"{floor.travel / RECORDS[name] - 1:+.3%}"
        yield name, str(len(floor.places)), *figures, seconds


def halls() -> Iterator[Sequence[str]]:
    yield "Machines", "Cells", "Bays", "Cells whole", "Travel", "Over cells mixed", "Seconds"
    for machines, bays in SIZES:
        plant, design = generated_hall(machines, bays)
        floor, seconds = _planned(plant, design)
        over = f"{floor.travel / floor.mixed_travel - 1:+.1%}" if floor.mixed_travel else ""
        whole = "yes" if floor.whole_cells else "no"
        yield str(machines), str(len(plant.cells)), str(bays), whole, f"{floor.travel:,.0f}", over, seconds


def main(arguments: Sequence[str] | None = None) -> None:
    if plants := plants_in(__doc__, arguments):
        print_table("row layouts", row_layouts(plants))
    else:
        print_table("halls", halls())


if __name__ == "__main__":
    main()
