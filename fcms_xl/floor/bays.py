"""From the bays of a hall and the footprints of the copies to a row layout problem, and back."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..core.design import Stop
from ..core.floor import Placed, Rectangle
from ..core.hall import Standing, fits, footprint, free_stretches
from ..core.plant import Bay, Plant
from .arrays import Flags, Ints, Reals
from .copies import cell_numbers, shift_costs
from .rows.problem import Copies, RowLayout, RowProblem, rows_of, ticks_per_unit

NEAR_ROWS = 5


class HallModel:
    """``homes`` are, for each copy, the places where the copies of its station stand today."""

    def __init__(self, plant: Plant, copies: Sequence[Placed], homes: Sequence[Sequence[Standing]]) -> None:
        self.copies, self.homes = copies, homes
        self.machines = [plant.machine_named[copy.machine] for copy in copies]
        self.fixed = _fixtures(copies, homes)
        self.stretches = free_stretches(plant.bays, [row.footprint for row in self.fixed.values()])
        self.bays = [*self.stretches, *map(_own_bay, self.fixed.values())]
        """The rows of the problem. Each copy that stays has one of its own, at the end."""
        self.origin = min(bay.x for bay in self.bays), min(bay.y for bay in self.bays)
        self.span = max(bay.x + bay.length + bay.y for bay in self.bays) - sum(self.origin)
        self.ticks = ticks_per_unit(self.span)

    def problem(self, flow: Reals) -> RowProblem:
        width = np.maximum(2 * self._length([(row.width or 0) / 2 for row in self.machines]), 2)
        left = self._x([bay.x for bay in self.bays])
        right = self._x([bay.x + bay.length for bay in self.bays])
        right[len(self.stretches) :] = left[len(self.stretches) :] + width[list(self.fixed)]
        front = np.rint((np.array([bay.y for bay in self.bays]) - self.origin[1]) * self.ticks)
        reach = np.copysign(self._length([abs(bay.depth) for bay in self.bays]), [bay.depth for bay in self.bays])
        home_row, home_x = self._homes(width, left, right)
        copies = Copies(
            flow, width, self._length([row.depth or 0 for row in self.machines]), cell_numbers(self.copies),
            self._allowed(), home_row, home_x, shift_costs(self.machines, home_row, flow, self.span * self.ticks),
        )  # fmt: skip
        return RowProblem(copies, rows_of(left, right, front, reach, NEAR_ROWS), float(width.mean()))

    def placed(self, layout: RowLayout, at_home: Flags) -> list[tuple[Placed, Rectangle]]:
        found = []
        for n, (copy, machine) in enumerate(zip(self.copies, self.machines)):
            bay, x = self.bays[layout.row[n]], round(self.origin[0] + layout.x[n].item() / self.ticks, 8)
            if stays := self.fixed.get(n):
                found.append((copy._replace(place=bay.bay, x=stays.place.x, y=bay.y, pinned=True), stays.footprint))
            else:
                pinned = bool(at_home[n] and machine.relocation_cost)
                found.append((copy._replace(place=bay.bay, x=x, y=bay.y, pinned=pinned), footprint(machine, bay, x)))
        return found

    def _length(self, lengths: Sequence[float]) -> Reals:
        """Rounded down, so that three thirds fit into one."""
        return np.asarray(np.floor(np.array(lengths, float) * self.ticks + 0.01))

    def _x(self, xs: Sequence[float]) -> Reals:
        return np.asarray(np.rint((np.array(xs, float) - self.origin[0]) * self.ticks))

    def _allowed(self) -> Flags:
        allowed = np.zeros((len(self.copies), len(self.bays)), bool)
        fitting = {machine: [fits(machine, bay) for bay in self.stretches] for machine in set(self.machines)}
        allowed[:, : len(self.stretches)] = [fitting[machine] for machine in self.machines]
        for row, copy in enumerate(self.fixed, len(self.stretches)):
            allowed[copy] = np.arange(len(self.bays)) == row
        return allowed

    def _homes(self, width: Reals, left: Reals, right: Reals) -> tuple[Ints, Reals]:
        """Only those in which the copy could stand."""
        shape = len(self.copies), max(1, *map(len, self.homes))
        home_row, home_x = np.full(shape, -1, np.int64), np.zeros(shape)
        names = np.array([bay.bay for bay in self.stretches], object)
        for copy, homes in enumerate(self.homes):
            for n, home in enumerate(() if copy in self.fixed else homes):
                x = home_x[copy, n] = self._x([home.place.x])[0]
                holds = ((left <= x - width[copy] / 2) & (x + width[copy] / 2 <= right))[: len(names)]
                home_row[copy, n] = next(iter(np.flatnonzero(holds & (names == (home.bay and home.bay.bay)))), -1)
        return home_row, home_x


def _fixtures(copies: Sequence[Placed], homes: Sequence[Sequence[Standing]]) -> dict[int, Standing]:
    """By copy: the shared ones that have a current place."""
    met: dict[Stop, int] = defaultdict(int)
    fixed = {}
    for n, (copy, own) in enumerate(zip(copies, homes)):
        if copy.cell is None and met[stop := Stop(copy.machine, None)] < len(own):
            fixed[n] = own[met[stop]]
            met[stop] += 1
    return fixed


def _own_bay(standing: Standing) -> Bay:
    """Just long enough for it. Outside the bays it has the name of its place."""
    place, bay, (left, right, low, high) = standing
    return (bay or Bay(place.place, 0, place.y, 0, high - low))._replace(x=left, length=right - left)
