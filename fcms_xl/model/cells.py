"""Where copies may stand, and what it costs to put them there."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..core.floor import places_to_fill
from ..core.known_layouts import held_copies
from ..core.plant import Plant
from ..solvers.matrix import Array


class Allocation(NamedTuple):
    """Copies, machine by cell. One more column, the last, holds the shared machines."""

    owned: Array
    bought: Array

    @property
    def copies(self) -> Array:
        return np.asarray(self.owned + self.bought)

    @property
    def key(self) -> bytes:
        return self.owned.tobytes() + self.bought.tobytes()


@dataclass(frozen=True)
class Cells:
    """Arrays by cell have the column of the shared machines too."""

    least: Array
    most: Array
    count: Array
    shared: Array
    max_extra: Array
    anywhere: bool
    allowed: Array
    required: Array
    """Machine by cell: what the rules leave open, and what they ask for."""
    current: Array
    """Machine by cell. Copies in an old department are in no column."""
    relocation_cost: Array
    max_relocations: float
    marked: Array
    unmarked: float
    """Places for one cell, and for any."""
    pinned: Array
    """Machine by cell: owned copies that a search must leave there."""
    has_today: bool

    @property
    def number(self) -> int:
        return len(self.least) - 1

    @cached_property
    def spreads(self) -> Array:
        """The machines that can have more than one station."""
        return np.asarray((self.count + self.max_extra * self.anywhere > 1) & ~self.shared & (self.number > 1))

    @cached_property
    def short_of_places(self) -> bool:
        """Whether some layout would not find its places."""
        copies = (self.count + self.max_extra).sum()
        return bool(copies > self.unmarked + (self.marked[0] if self.number == 1 and not self.shared.any() else 0))

    @cached_property
    def crowded(self) -> bool:
        """Whether a bought copy takes room that could be lacking, or fills a cell that needs it."""
        return self.short_of_places or (self.anywhere and bool(self.least.any() or (self.most < np.inf).any()))

    @cached_property
    def plain(self) -> bool:
        """Whether each machine is one item that any cell with room can take, as in the paper."""
        single = (self.count[~self.shared] == 1).all() and not (self.anywhere and self.max_extra.any())
        return bool(single) and not self.short_of_places and self.max_relocations >= self.count.sum()

    @cached_property
    def twins(self) -> list[int]:
        """For each cell, the nearest earlier one that it can swap all machines with at no cost, or -1."""
        counts = (self.relocation_cost > 0) | (self.max_relocations < np.inf)
        tables = np.vstack([self.least, self.most, self.marked, self.allowed, self.required, self.pinned])
        last: dict[bytes, int] = {}
        found = []
        for cell, column in enumerate(np.vstack([tables, self.current[counts]]).T[:-1]):
            found.append(last.get(column.tobytes(), -1))
            last[column.tobytes()] = cell
        return found

    def leaving(self, owned: Array) -> Array:
        """By machine: the copies that change cell."""
        return np.asarray((self.count - np.minimum(self.current, owned).sum(1)) * self.has_today)

    def cost(self, layout: Allocation) -> float:
        return float(self.leaving(layout.owned) @ self.relocation_cost)

    def sizes(self, layout: Allocation) -> Array:
        return np.asarray((layout.copies if self.anywhere else layout.owned).sum(0))

    def allows(self, layout: Allocation) -> bool:
        copies, sizes = layout.copies, self.sizes(layout)
        return bool(
            (layout.owned.sum(1) == self.count).all()
            and (layout.bought.sum(1) <= self.max_extra).all()
            and (self.anywhere or layout.owned[layout.bought > 0].all())
            and ((self.least <= sizes) & (sizes <= self.most)).all()
            and not copies[~self.allowed].any()
            and copies[self.required].all()
            and (layout.owned >= self.pinned).all()
            and self.leaving(layout.owned).sum() <= self.max_relocations
            and np.maximum(copies.sum(0) - self.marked, 0).sum() <= self.unmarked
        )


def cells_of(plant: Plant) -> Cells:
    machines, names = plant.machines, [row.cell for row in plant.cells]
    index, shared = {row.machine: m for m, row in enumerate(machines)}, np.array([bool(row.shared) for row in machines])
    allowed = (np.arange(len(names) + 1) == len(names)) == shared[:, None]
    required, count = np.zeros_like(allowed), np.array([row.copies for row in machines])
    for rule in plant.rules:
        if rule.machine and rule.cell:
            (required if rule.required else allowed)[index[rule.machine], names.index(rule.cell)] = rule.required
    current = np.array([[*map(row.current.__getitem__, names), row.copies * bool(row.shared)] for row in machines])
    pinned = np.zeros_like(current)
    for (machine, cell), copies in held_copies(plant).items():
        if cell in names:
            pinned[index[machine], names.index(cell)] = min(copies, count[index[machine]])
    marked, most = Counter(row.cell for row in places_to_fill(plant)), plant.settings.max_relocations
    return Cells(
        least=np.array([*(row.min_machines or 0 for row in plant.cells), 0]),
        most=np.array([*(np.inf if row.max_machines is None else row.max_machines for row in plant.cells), np.inf]),
        count=count,
        shared=shared,
        max_extra=np.array([row.max_extra or 0 for row in machines]),
        anywhere=plant.settings.anywhere,
        allowed=allowed,
        required=required,
        current=current,
        relocation_cost=np.array([(row.relocation_cost or 0.0) * plant.has_today for row in machines], float),
        max_relocations=np.inf if most is None or not plant.has_today else most,
        marked=np.array([*(marked[name] for name in names), 0]),
        unmarked=marked[None] if marked.total() else np.inf,
        pinned=pinned,
        has_today=plant.has_today,
    )
