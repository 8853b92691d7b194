"""Make cells of the families, for a plant that lists none."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from ..core.families import Families
from ..core.plant import Cell, Plant, Rule
from ..core.problems import InvalidInput

REGULAR = 0.2
"""A family has a use for a machine if this share of its parts can go there."""


def with_family_cells(plant: Plant, families: Families) -> Plant:
    """The plant with cells of any size. Raises InvalidInput if the Number of families cannot be had.

    Without a today, each machine keeps a copy in its family's cell. Further copies, and machines that are in no
    family, may stand in any cell. A plant with nothing to group gets one cell.
    """
    if families.status == "invalid" and plant.settings.number_of_families:
        raise InvalidInput(families.problems)
    if plant.has_today:
        return _proposed(plant, families)
    rules = (Rule("Require", machine=name, cell=cell) for name, cell in families.machines.items() if cell)
    return replace(plant, cells=tuple(map(Cell, families.names or ["F1"])), rules=(*plant.rules, *rules))


def _proposed(plant: Plant, families: Families) -> Plant:
    """Each copy may stay where it is, or join its family. Left free, all would gather in one cell to save the trips."""
    cell_of = _homes(plant, families)
    cells = list(dict.fromkeys([*(cell for row in plant.machines for cell in row.current), *cell_of.values()]))
    users = _regular_users(plant, families)

    def barred() -> Iterator[Rule]:
        for row in plant.machines:
            own = families.machines.get(row.machine)
            spare = row.copies > 1 or not own or (row.max_extra and plant.settings.anywhere)
            wanted = {*row.current, *(cell_of[it] for it in (own, *(users[row.machine] if spare else ())) if it)}
            if wanted and not row.shared:
                yield from (Rule("Forbid", machine=row.machine, cell=cell) for cell in cells if cell not in wanted)

    return replace(plant, cells=tuple(map(Cell, cells)), rules=(*plant.rules, *barred()))


def _homes(plant: Plant, families: Families) -> dict[str, str]:
    """Each family gathers in a current cell that holds many of its machines, or else in a new one under its name."""
    held: Counter[tuple[str, str]] = Counter()
    for name, family in sorted(families.machines.items()):
        for cell, copies in sorted(plant.machine_named[name].current.items()) if family else ():
            held[family or "", cell] += copies
    homes = {family: cell for family, cell in held if family == cell}
    for (family, cell), _ in held.most_common():
        if family not in homes and cell not in homes.values():
            homes[family] = cell
    return {family: homes.get(family, family) for family in families.names}


def _regular_users(plant: Plant, families: Families) -> dict[str, list[str]]:
    """By machine: the families that have a use for it, on any route and as any alternative."""
    sizes = Counter(families.families.values())
    uses = {(machine, row.part) for row in plant.routes for machine in row.machines}
    found = defaultdict(list)
    for (machine, family), parts in Counter((machine, families.families.get(part)) for machine, part in uses).items():
        if family and parts >= REGULAR * sizes[family]:
            found[machine].append(family)
    return found
