"""Which machine first: the best design with at most 1, 2, 3 ... relocations."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..core.business import DOUBT, Stage, difference
from ..core.design import Design
from ..core.plant import Plant
from ..search.solve import solve_plant
from ..solvers.clock import Clock
from .rivals import but_staff, moves_in

MOST_ROWS = 20
"""More would not fit the chart, and would leave each too little time for its proof."""
FIRST_IN_FULL = 5
"""Where rows must be left out, this many of the smallest stay: they are the ones a shop does at a weekend."""
LEAST_SECONDS, OPERATIONS_A_SECOND = 0.1, 10_000
"""What one solve needs for a useful answer. Less gives more rows, and poorer ones."""
FAIR_SHARES = 2
"""A row may take this many times its even share of the time left, as most end early."""
PASSES = 2
"""A row that is not proven gets another try, if the others left it more time than it had."""
PROOF_ROUNDING = 1e-9
ENOUGH = 0.9
"""With this share of the whole saving in hand, more moves hardly pay."""


def least_seconds(plant: Plant) -> float:
    return LEAST_SECONDS + len(plant.routes) / OPERATIONS_A_SECOND


def to_within(plant: Plant, gap: float, total: float) -> Plant:
    """With a Gap tolerance that leaves at most ``gap``, in money, of such a total."""
    tolerance = min(plant.settings.gap_tolerance, gap / total if total else 0)
    return replace(plant, settings=replace(plant.settings, gap_tolerance=tolerance))


def _fine_enough(plant: Plant, today: Design, design: Design) -> Plant:
    """A row is proven to within the Gap tolerance, and to within DOUBT of the whole saving."""
    if not today.found:
        return plant
    saving = abs(but_staff(today) - but_staff(design))
    return to_within(plant, DOUBT * saving, max(today.total_cost, design.total_cost))


def solve_stages(plant: Plant, today: Design, design: Design, clock: Clock) -> dict[int, Design]:
    """By Max relocations, below the design's own number. Each solve starts from the one before."""
    forced, whole, plant = forced_moves(plant), moves_in(design), _fine_enough(plant, today, design)
    # Without a move, a design can still beat today by other routes, or by a purchase for another cell.
    first = max(forced, 0 if plant.settings.anywhere or any(row.current_route for row in plant.parts) else 1)
    limits = spread(first, whole, int(min(MOST_ROWS - 2, clock.left / least_seconds(plant))))
    solved = {forced - 1: Design("infeasible")} if forced > 1 else {}
    for _ in range(PASSES):
        waiting = [most for most in limits if most not in solved or solved[most].status in ("feasible", "unknown")]
        for done, most in enumerate(waiting):
            seconds = max(least_seconds(plant), clock.left * FAIR_SHARES / (len(waiting) - done + FAIR_SHARES - 1))
            earlier = solved.get(most, Design("unknown"))
            if clock.left < least_seconds(plant) / 2 or (earlier.found and seconds < earlier.seconds):
                continue
            clock.say(f"Which machine first: at most {most} of {whole} moves")
            allowed = [it for it in solved.values() if it.found and moves_in(it) <= most]
            start = min(allowed, key=lambda it: it.total_cost, default=today if today.found else None)
            limited = replace(plant, settings=replace(plant.settings, max_relocations=most))
            solved[most] = solve_plant(limited, clock.within(seconds).silent(), start, cost_only=True)
    return solved


def forced_moves(plant: Plant) -> int:
    """The fewest relocations that the cells' sizes allow. A current cell that is not on Cells must be emptied."""
    now = sum((row.current for row in plant.machines), Counter[str]())
    room = Counter({row.cell: now[row.cell] if row.max_machines is None else row.max_machines for row in plant.cells})
    wanted = Counter({row.cell: 0 if plant.settings.anywhere else row.min_machines or 0 for row in plant.cells})
    return max((now - room).total(), (wanted - now).total())


def spread(first: int, end: int, rows: int) -> list[int]:
    """Up to ``rows`` numbers from ``first`` to before ``end``: the smallest in full, then at even steps."""
    if end - first <= rows:
        return list(range(first, end))
    full = min(FIRST_IN_FULL, rows)
    last = first + full - 1
    return [*range(first, last + 1), *(last + n * (end - last) // (rows - full + 1) for n in range(1, rows - full + 1))]


def stages_of(
    plant: Plant, today: Design, design: Design, solved: Mapping[int, Design], priced: Sequence[Design] | None = None
) -> tuple[Stage, ...]:
    """The rows, up to the design itself. A design counts for each row that allows it, and a bound for all below it.

    With a floor, ``priced`` has the designs with their floors, and those that were ``solved`` give only their bounds.
    """
    whole, designs = moves_in(design), solved.values() if priced is None else priced
    found = sorted((it for it in (*designs, design) if it.found), key=moves_in)
    none_up_to = max((most for most, it in solved.items() if it.status == "infeasible"), default=0)
    stages, tolerance = [], _fine_enough(plant, today, design).settings.gap_tolerance
    limits = {*solved, *filter(None, map(moves_in, found))}
    for most in [*sorted(most for most in limits if none_up_to <= most < whole), whole] if whole else ():
        allowed = [it for it in found if moves_in(it) <= most]
        if not allowed:
            stages.append(Stage(most, None, None, (), solved[most].status == "infeasible"))
            continue
        total = min(it.total_cost for it in allowed)
        best = design if most == whole else next(it for it in allowed if not difference(it.total_cost, total))
        bound = min(total, max(it.bound for limit, it in [(whole, design), *solved.items()] if limit >= most))
        proven = difference(total * (1 - tolerance - PROOF_ROUNDING), bound) <= 0
        saving = difference(today.total_cost, best.total_cost) if today.found else None
        stages.append(Stage(most, best.total_cost, saving, best.relocations, proven, bound))
    return tuple(stages)


def enough(stages: Sequence[Stage]) -> Stage | None:
    """The first row past which more moves hardly pay. None if there is no saving."""
    whole = stages[-1].saving if stages else None
    if whole is None or whole <= 0:
        return None
    return next(stage for stage in stages if (stage.saving or 0) >= ENOUGH * whole)
