"""Today's floor and the design's, as far as they are alike on Places and in a hall: the marks, lines and words."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...core.design import Design, Stop
from ...core.floor import FloorPlan, Placed
from ...core.plant import Plant
from .. import words
from ..today import today_trips
from .flows import Spots, flows_of, heaviest_lines
from .scene import Box, Line, Marks

Draw = Callable[[Sequence[Placed], Sequence[Marks], bool], list[Box]]
"""The boxes of these copies with these marks: today's, or the design's."""


class View(NamedTuple):
    is_today: bool
    caption: str
    boxes: list[Box]
    lines: list[Line]

    @property
    def title(self) -> str:
        return "Today" if self.is_today else "The design"


def views_of(plant: Plant, design: Design, floor: FloorPlan, draw: Draw) -> tuple[list[View], list[str]]:
    """Today, if it is known, and the design; and the notes below them."""
    views = [View(False, _caption(floor.travel, design), draw(floor.places, marks_of(design, floor), False), [])]
    flows, notes = [flows_of(design.trips, design, design)], list(words.facts(plant, floor))

    def known(machine: str, cell: str | None) -> Stop:
        """A machine whose cell today is not known takes the one that it joins."""
        return Stop(machine, cell or design.machines[machine])

    if floor.today_places:
        places = [row._replace(cell=known(row.machine, row.cell).cell) for row in floor.today_places]
        views.insert(
            0, View(True, _caption(floor.today_travel, design.today), draw(places, [()] * len(places), True), [])
        )
        trips = {(known(*source), known(*target)): amount for (source, target), amount in today_trips(design).items()}
        flows.insert(0, flows_of(trips, design.today if design.today and design.today.found else design, design))
        if not plant.has_today:
            notes.append("Today's machines have the colours of the cells that they join.")
    lines, left_out = heaviest_lines([(own, _spots(view.boxes)) for own, view in zip(flows, views)])
    return [view._replace(lines=own) for view, own in zip(views, lines)], notes + left_out


def marks_of(design: Design, floor: FloorPlan) -> list[Marks]:
    """For each copy. The copies of a station are alike, so those that come from another cell count as moved first."""
    arrivals: Counter[Stop] = Counter()
    for move in design.relocations:
        arrivals[Stop(move.machine, move.target)] += move.count
    marks: list[Marks] = [()] * len(floor.places)
    shifting = {row.source for row in floor.shifts}
    for n, row in sorted(enumerate(floor.places), key=lambda it: (it[1].source in shifting, not it[1].source)):
        if row.bought:
            marks[n] = (("bought", 1),)
        elif arrivals[stop := Stop(row.machine, row.cell)]:
            arrivals[stop] -= 1
            marks[n] = (("moved", 1),)
        elif row.source:
            marks[n] = (("shifted", 1),)
    return marks


def _caption(travel: float | None, run: Design | None) -> str:
    facts = [] if travel is None else [f"Travel {travel:,.0f} a year"]
    if run and run.found and len(run.cells) > 1:
        facts.append(f"{run.intercell_traffic:,.0f} trips between cells")
    return "  ·  ".join(facts)


def _spots(boxes: Sequence[Box]) -> Spots:
    spots = defaultdict(list)
    for box in boxes:
        spots[box.stop].append(box.anchor)
    return spots
