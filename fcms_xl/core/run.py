"""All that one command, or one press of a button, has to report."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from .design import Design
from .families import Families
from .plant import Plant
from .problems import Problem

BASE = "Base"
"""The name of the unchanged plant among its scenarios."""


class Run(NamedTuple):
    """There is no plant if the input is invalid, and no design after a check that it passed, or beside families."""

    plant: Plant | None = None
    design: Design | None = None
    scenarios: Mapping[str, Design] | None = None
    families: Families | None = None
    layouts: Mapping[str, Design] | None = None
    """After Evaluate, these are the designs by the names of their layouts."""

    @property
    def failed(self) -> bool:
        return self.design is not None and not self.design.found

    @property
    def problems(self) -> tuple[Problem, ...]:
        """The plant's own, then each scenario's."""
        answer = self.design or self.families
        own = answer.problems if answer else self.plant.warnings if self.plant else ()
        others = [
            replace(problem, message=f"In the scenario “{name}”: {problem.message}")
            for name, design in (self.scenarios or {}).items()
            for problem in design.problems
            if name != BASE
        ]
        for name, design in (self.layouts or {}).items():
            others += [replace(it, message=f"In the layout “{name}”: {it.message}") for it in design.problems]
        errors = {problem.place for problem in others}
        return (*others, *(problem for problem in own if problem.severity == "error" or problem.place not in errors))


def refused(*problems: Problem) -> Run:
    return Run(design=Design("invalid", problems))


def grouped(plant: Plant, families: Families) -> Run:
    if families.status == "invalid":
        return Run(plant, Design("invalid", families.problems))
    return Run(plant, families=families)
