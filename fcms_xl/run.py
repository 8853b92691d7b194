"""One press of a button, or one command: from sheets to all that there is to report."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Literal, NamedTuple

from .core.design import Design
from .core.families import Families
from .core.plant import Plant
from .core.problems import InvalidInput, Problem
from .files.grid import Book
from .solvers.clock import Clock
from .study import study
from .tables.read import read_book
from .tables.schema import BASE
from .whatif.scenarios import compare_scenarios
from .whatif.sensitivity import solve_with_sensitivity

Action = Literal["check", "solve", "sensitivity", "compare", "families"]


class Run(NamedTuple):
    """There is no plant if the input is invalid, and no design after a check that it passed, or beside families."""

    plant: Plant | None = None
    design: Design | None = None
    scenarios: Mapping[str, Design] | None = None
    families: Families | None = None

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
        errors = {problem.place for problem in others}
        return (*others, *(problem for problem in own if problem.severity == "error" or problem.place not in errors))


def refused(*problems: Problem) -> Run:
    return Run(design=Design("invalid", problems))


def grouped(plant: Plant, families: Families) -> Run:
    if families.status == "invalid":
        return Run(plant, Design("invalid", families.problems))
    return Run(plant, families=families)


def perform(action: Action, book: Book, clock: Clock, overrides: Mapping[str, object] | None = None) -> Run:
    clock.say("Reading the data")
    try:
        plant = read_book(book, overrides, families_only=action == "families")
    except InvalidInput as error:
        return refused(*error.problems)
    if action == "check":
        return Run(plant)
    if action == "families":
        from .families.find import find_families

        return grouped(plant, find_families(plant, clock))
    if action == "compare":
        designs = compare_scenarios(plant, clock)
        return Run(plant, designs[BASE], designs)
    return Run(plant, (solve_with_sensitivity if action == "sensitivity" else study)(plant, clock))
