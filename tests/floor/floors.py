"""Plants with a design and a floor that are laid out by hand, so that no search runs."""

import math
import random
from dataclasses import replace

from fcms_xl.business.case import business_case
from fcms_xl.business.today import today_plant
from fcms_xl.core.costing import cost_design
from fcms_xl.core.design import Plan, Stop
from fcms_xl.core.floor import FloorPlan, Placed
from fcms_xl.core.plant import Cell, FloorPlace, Machine, Operation, Part, Plant, Settings

KINDS = ("Band saw", "CNC turning centre", "Vertical machining centre", "Gear hobber", "Cylindrical grinder", "Drill")
HOSTILE = (
    "</title></svg></script><script>window.hit=1</script>",
    '"><img src=x onerror="window.hit=1">',
    "{{ 7 * 7 }} &amp; ]]> <!--",
    "' onmouseover='window.hit=1",
    "Токарный станок 旋盤 مخرطة",
)


def long_names(count):
    return [f"{KINDS[n % len(KINDS)]} {n + 1}" for n in range(count)]


def laid_out(names, cells=("Shafts", "Gears"), parts=30, *, places=True, today=True, point=None):
    """(plant, design). The last machine is shared, and the first needs a second copy. A fifth stand elsewhere today.

    ``point`` gives the coordinates of the nth place; without it they are a square grid, 4 apart.
    """
    draw, (*inner, shared) = random.Random(1), names
    home = {name: cells[n * len(cells) // len(inner)] for n, name in enumerate(inner)}
    strays = draw.sample(inner, len(inner) // 10 * 2)
    swapped = dict(zip(strays, reversed(strays)))
    now = {name: home[swapped.get(name, name)] for name in inner}
    members = {cell: [name for name in inner if home[name] == cell] for cell in cells}
    paths = {}
    for n in range(parts):
        own = members[cells[n % len(cells)]]
        path = sorted(draw.sample(own, min(4, len(own))), key=own.index) if n else own[:2]
        visit = draw.choice(inner)
        paths[f"Part {n + 1}"] = path + [visit] * (n % 7 == 3 and visit not in path) + [shared] * (n % 5 == 0)
    demand = {part: draw.randrange(1, 40) ** 2 for part in paths}
    first_load = sum(demand[part] for part, path in paths.items() if inner[0] in path)
    machines = [
        Machine(name, 1500 * parts / len(cells), 1, current_cell=(now[name],) if today else None, relocation_cost=500)
        for name in inner
    ]
    machines[0] = machines[0]._replace(capacity=0.6 * first_load, purchase_cost=9000, max_extra=1)
    side = math.ceil(math.sqrt(len(names) + 2))
    point = point or (lambda n: (4 * (n % side), 4 * (n // side)))
    spots = [FloorPlace(f"Place {n + 1}", *point(n)) for n in range(len(names) + 2)]
    plant = Plant(
        Settings(True, 5, 0.02, 0.08, intercell_move_cost=3, intracell_move_cost=0.5),
        parts=tuple(Part(*row) for row in demand.items()),
        machines=(*machines, Machine(shared, None, 1, shared=True)),
        routes=tuple(
            Operation(part, "1", n, name, 1) for part, path in paths.items() for n, name in enumerate(path, 1)
        ),
        cells=tuple(map(Cell, cells)),
        floor_places=tuple(spots) if places else (),
    )

    def costed(plant, cell_of):
        stop = {name: Stop(name, cell_of.get(name)) for name in names}
        plans = [Plan(part, "1", 1, tuple(map(stop.get, path))) for part, path in paths.items()]
        return cost_design(plant, plans, dict.fromkeys(stop.values(), 1), {row.cell: [] for row in plant.cells})

    design = costed(plant, home)
    design = replace(design, bound=0.99 * design.total_cost)
    if today:
        before = replace(costed(today_plant(plant), now), status="optimal")
        design = replace(design, today=before, business_case=business_case(plant, before, design))
    if places:
        at = dict(zip([None, *names], spots))
        then = [Placed(at[m].place, m, home.get(m), at[m].x, at[m].y) for m in names]
        then = [row._replace(source=at[swapped[row.machine]].place) if row.machine in swapped else row for row in then]
        then.append(Placed(at[None].place, inner[0], cells[0], at[None].x, at[None].y, bought=True))
        stood = [(at[swapped.get(name, name)], name) for name in names] if today else []
        old = tuple(Placed(spot.place, name, now.get(name), spot.x, spot.y) for spot, name in stood)
        design = replace(design, floor=FloorPlan(tuple(then), 123_456, False, old, 234_567 if today else None))
    return plant, design
