"""Machines and parts, grouped into families."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeVar

from .plant import Plant
from .problems import Problem

Key = TypeVar("Key")
NO_CELLS = "Cells will not help here."
CLEAN = 0.7
"""Blocks of this efficacy work as cells, even in a shop so small that chance gives them too."""
_UNTESTED = "There was no time to test whether these families beat those of random routings. Raise the Time limit."
LONGEST_KIND = 24
_KIND = re.compile(r"(?!The |Stand-in|Guess)[^\W\d_]{3,}(?: [^\W\d_]{3,})?(?![^\W_])")
"""Words, not the letters of a code, and not the start of a remark."""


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
    def caution(self) -> tuple[Problem, ...]:
        if not self.cells_help:
            return (Problem(f"{NO_CELLS} {self.why_no_cells} {self.instead}", severity="warning"),)
        untested = self.status != "invalid" and self.chance_efficacy is None and self.grouping_efficacy < CLEAN
        return (Problem(_UNTESTED, severity="warning"),) if untested else ()

    @property
    def names(self) -> list[str]:
        """The family with the most parts first."""
        sizes = Counter(name for name in self.families.values() if name)
        return sorted(sizes, key=lambda name: (-sizes[name], len(name.split()[0]), name))


def first_visits(plant: Plant) -> dict[str, list[str]]:
    """What families are made from: the first machine of each step of each part's first route, but the shared ones."""
    shared = {row.machine for row in plant.machines if row.shared}
    return {
        part: [name for step in next(iter(routes.values())) if (name := next(iter(step))) not in shared]
        for part, routes in plant.steps.items()
    }


def what_they_make(plant: Plant, family_of: Mapping[str, Key | None]) -> dict[Key, str]:
    """For each family of parts, a few words: "Gear + Pinion", or "P17 etc." after its part of highest demand."""
    kinds = _kinds({row.part: row.part for row in plant.parts}) or _kinds({it.part: it.notes for it in plant.parts})
    members: dict[Key, list[str]] = defaultdict(list)
    for row in sorted(plant.parts, key=lambda row: (-row.demand, row.part)):
        if (family := family_of.get(row.part)) is not None:
            members[family].append(row.part)
    found = {}
    for family, parts in members.items():
        main = Counter(kinds[part] for part in parts if part in kinds).most_common(2)
        main = [(kind, count) for kind, count in main if count >= len(parts) / 5]
        if 2 * sum(count for _, count in main) > len(parts):
            found[family] = " + ".join(kind for kind, _ in main)
        else:
            found[family] = re.sub(r"[,;\s]+", " ", parts[0])[:LONGEST_KIND].strip() + " etc." * (len(parts) > 1)
    return found


def _kinds(texts: Mapping[str, str | None]) -> dict[str, str]:
    """The word or two that each part's text starts with. Empty unless most have one, and they tell parts apart."""
    found = {part: it[0][:LONGEST_KIND] for part, text in texts.items() if (it := _KIND.match(text or ""))}
    return found if 2 * len(found) > len(texts) and len(set(found.values())) > 1 else {}
