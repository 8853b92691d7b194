"""The floor in a hall: each copy at the front of a bay."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ..core.floor import FloorPlan, Placed
from ..core.hall import proposed_bays, shortfall, standing_today
from ..core.plant import Plant
from ..core.problems import InvalidInput, Limit, Place, Problem, listed, plain
from ..solvers.clock import Clock
from .arrays import Reals
from .bays import HallModel
from .copies import with_idle_near_mates
from .rows.packing import NoRoom, packed
from .rows.problem import RowLayout, RowProblem
from .rows.search import RowSearchParams, best_layout
from .today import today_places

WHOLE_SHARE = 0.8
"""Of the time. The rest goes to a search with the cells mixed, which shows what whole cells cost."""
MIXED = RowSearchParams(patience=6, agreeing=3)


def plan_in_hall(plant: Plant, copies: Sequence[Placed], flow: Reals, clock: Clock) -> FloorPlan:
    """Still without its travel. A plant without Bays gets a proposed hall. Raises InvalidInput if there is no room."""
    proposed = not plant.bays
    if proposed:
        plant = replace(plant, bays=proposed_bays(plant, Counter(copy.machine for copy in copies)))
    standing = standing_today(plant)
    today = [row._replace(y=it.bay.y) if it.bay else row for row, it in zip(today_places(plant), standing)]
    homes = [
        [it for row, it in zip(today, standing) if row.machine == copy.machine and row.cell in (None, copy.cell)]
        for copy in copies
    ]
    model = HallModel(plant, copies, [() if copy.bought else own for copy, own in zip(copies, homes)])
    problem = model.problem(with_idle_near_mates(copies, flow))
    start = _start(plant, model, problem, clock)
    together, mixed_travel = plant.settings.keep_cells_together is not False, None
    if together and problem.copies.cell.max() > 0:
        layout = best_layout(problem, start, clock.within(WHOLE_SHARE * clock.left))
        has_time = bool(clock.left)
        mixed = best_layout(problem.mixed(), layout, clock, MIXED)
        layout = min(layout, mixed, key=problem.score)
        together = not problem.score(layout).split
        if together and has_time and not clock.stopped:
            mixed_travel = problem._replace(copies=problem.copies._replace(flow=flow)).travel(mixed) / model.ticks
    else:
        layout = best_layout(problem.mixed(), start, clock)
    places, footprints = zip(*model.placed(_to_the_left(problem, layout), problem.at_home(layout)))
    return FloorPlan(
        places, 0, today_places=tuple(today), bays=plant.bays, proposed=proposed, footprints=footprints,
        today_footprints=tuple(it.footprint for it in standing), whole_cells=together, mixed_travel=mixed_travel,
    )  # fmt: skip


def _to_the_left(problem: RowProblem, layout: RowLayout) -> RowLayout:
    """All copies together, as far as they go, so that the free floor is in one piece."""
    room = layout.x - problem.copies.width / 2 - problem.rows.left[layout.row]
    return layout if problem.at_home(layout).any() else layout._replace(x=layout.x - room.min())


def _start(plant: Plant, model: HallModel, problem: RowProblem, clock: Clock) -> RowLayout:
    """The reader has seen to the total length of the owned copies. Those that are bought may be too much."""
    moving = Counter(copy.machine for n, copy in enumerate(model.copies) if n not in model.fixed)
    bay, lack = plant.bays[-1].bay, shortfall(plant, model.stretches, moving)
    if homeless := [copy.machine for copy, rows in zip(model.copies, problem.copies.allowed) if not rows.any()]:
        width = plain(plant.machine_named[homeless[0]].width or 0)
        lack = f"The hall is too small: {homeless[0]} needs a free Length of {width} in a bay that is deep enough."
    if not lack:
        if not isinstance(found := packed(problem, clock), NoRoom):
            return found
        bay, amount = model.bays[found.row].bay, plain(round(found.overflow / model.ticks, 6))
        lack = f"The hall is too small by {amount}: however the machines are shared among the bays, so much sticks out."
        if not found.proven:
            lack = f"The hall seems too small by {amount}: so much sticks out of the bays in the best packing found."
    bought = [f"{count} × {name}" for name, count in Counter(c.machine for c in model.copies if c.bought).items()]
    advice = "Lengthen a bay, or add one."
    if bought:
        advice = f"That is with the {listed(bought)} that the design buys. Lengthen a bay, or lower Max extra."
    raise InvalidInput([Problem(f"{lack} {advice}", plant.places.get(Limit("bays", bay, "length"), Place("Bays")))])
