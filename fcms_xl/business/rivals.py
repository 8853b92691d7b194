"""Designs that were found on the way, and designs with a move undone: whichever is cheapest is the design."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..core.business import Relocation, difference
from ..core.costing import Breach, cost_design
from ..core.design import Design, Stop
from ..core.plant import Plant
from ..solvers.clock import Clock


def moves_in(design: Design) -> int:
    return sum(row.count for row in design.relocations)


def but_staff(design: Design) -> float:
    return design.total_cost - design.costs["employees"]


def recosted(plant: Plant, design: Design, staff: Design, undone: Sequence[Relocation] = ()) -> Design | None:
    """A design's choices in this plant, with the teams of ``staff``. None if they break a limit here.

    One copy of each of the ``undone`` moves goes back. The last copy of a station takes its work along.
    """
    owned, bought = (Counter({row.stop: getattr(row, it) for row in design.stations}) for it in ("count", "bought"))
    plans = design.plans
    for move in undone:
        home, away = Stop(move.machine, move.source), Stop(move.machine, move.target)
        owned.update({home: 1, away: -1})
        if not owned[away]:
            bought[home] += bought.pop(away, 0)
            plans = tuple(it._replace(steps=tuple(home if at == away else at for at in it.steps)) for it in plans)
    if any(plan.route not in plant.operations[plan.part] for plan in plans):
        return None
    try:
        teams = {row.cell: staff.employees.get(row.cell, []) for row in plant.cells}
        return cost_design(plant, plans, owned, teams, bought)
    except Breach:
        return None


def without_floor(plant: Plant, design: Design) -> Design:
    """Return the design with the costs that the search counts, which leave out the floor."""
    bare = recosted(plant, design, design) if design.floor else None
    if bare is None:
        return design
    costs = {name: getattr(bare, name) for name in ("costs", "parts", "relocations", "move_list", "running_costs")}
    return replace(design, floor=None, bound=min(design.bound, bare.total_cost), **costs)


def cheaper(plant: Plant, design: Design, rival: Design) -> Design:
    """The rival's plans and stations with the design's staff and bound, if they are allowed and better."""
    if not rival.found or (design.found and not _is_better(rival, design)):
        return design
    found = recosted(plant, rival, design)
    return in_place_of(plant, design, found) if found and (not design.found or _is_better(found, design)) else design


def _is_better(rival: Design, design: Design) -> bool:
    """By cost, then by intercell traffic, and then by the number of moves."""
    cost, traffic = difference(but_staff(rival), but_staff(design)), design.intercell_traffic
    return (cost, difference(rival.intercell_traffic, traffic), moves_in(rival) - moves_in(design)) < (0, 0, 0)


def in_place_of(plant: Plant, design: Design, found: Design) -> Design:
    """What is known of a design's bound holds for one that is no dearer."""
    bound = min(max(design.bound, found.bound), found.total_cost)
    found = replace(found, bound=bound, solver=found.solver or design.solver)
    proven = "optimal" in (design.status, found.status) or found.gap <= plant.settings.gap_tolerance
    stopped = design.stopped if found.stopped == "finished" and not proven else found.stopped
    if design.found and not difference(found.total_cost, design.total_cost) and design.traffic_status == "optimal":
        same = not difference(found.intercell_traffic, design.intercell_traffic)
        found = replace(found, traffic_status="optimal") if same else found
    problems = design.problems if design.found else ()
    return replace(found, status="optimal" if proven else "feasible", stopped=stopped, problems=problems)


def without_needless_moves(plant: Plant, design: Design, clock: Clock) -> Design:
    """Each move, or swap, is undone if that keeps the limits and adds neither cost nor intercell traffic."""
    tried: set[tuple[Relocation, ...]] = set()
    while clock.left and (moves := next((it for it in _undoable(plant, design) if it not in tried), None)):
        tried.add(moves)
        if (back := recosted(plant, design, design, moves)) and _is_better(back, design):
            design = in_place_of(plant, design, back)
    return design


def _undoable(plant: Plant, design: Design) -> Iterator[tuple[Relocation, ...]]:
    """All idle machines at once. Then each machine, the least busy first; an idle or free one also in each swap."""
    load, cells = {row.stop: row.load / max(row.count, 1) for row in design.stations}, {row.cell for row in plant.cells}
    busy = {stop for plan in design.plans for stop in plan.steps}
    moves = [move for move in design.relocations if move.source in cells]
    moves.sort(key=lambda it: ((stop := Stop(it.machine, it.target)) in busy, load[stop]))
    if idle := tuple(move for move in moves if Stop(move.machine, move.target) not in busy):
        yield idle
    for move in moves:
        yield (move,)
        if Stop(move.machine, move.target) not in busy or not plant.machine_named[move.machine].relocation_cost:
            yield from ((move, it) for it in moves if (it.source, it.target) == (move.target, move.source))
