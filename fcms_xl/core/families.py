"""Machines and parts, grouped into families."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from .plant import Plant
from .problems import Problem


@dataclass(frozen=True)
class Families:
    """``optimal`` only with a proof. A machine or part that is left out has the family None."""

    status: Literal["optimal", "feasible", "invalid"]
    problems: tuple[Problem, ...] = ()
    grouping_efficacy: float = 0
    machines: Mapping[str, str | None] = field(default_factory=dict)
    families: Mapping[str, str | None] = field(default_factory=dict)
    """By part."""
    by_count: Mapping[int, float] = field(default_factory=dict)
    """The best efficacy found for each number of families."""
    seconds: float = field(default=0, compare=False)
    chance_efficacy: float | None = None
    """What the search finds in the same routings, shuffled. None if there was no time to try."""
    why_no_cells: str = ""
    """A sentence, if the routings hold no families that are worth a cell."""
    instead: str = ""
    """What would help then."""

    @property
    def cells_help(self) -> bool:
        return not self.why_no_cells

    @property
    def names(self) -> list[str]:
        """The family with the most parts first."""
        sizes = Counter(name for name in self.families.values() if name)
        return sorted(sizes, key=lambda name: (-sizes[name], len(name), name))


def first_visits(plant: Plant) -> dict[str, list[str]]:
    """What families are made from: the first machine of each step of each part's first route, but the shared ones."""
    shared = {row.machine for row in plant.machines if row.shared}
    return {
        part: [name for step in next(iter(routes.values())) if (name := next(iter(step))) not in shared]
        for part, routes in plant.steps.items()
    }
