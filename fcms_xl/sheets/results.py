"""How the results of one analysis are shown."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from ..core.design import Design
from ..core.plant import Plant
from ..core.run import Run
from .layout import SheetLayout
from .sheet import ResultSheet

Sheets = Callable[[Run, str], Iterable[ResultSheet]]


class Results(NamedTuple):
    """Each function gives nothing where a run lacks these results."""

    layouts: tuple[SheetLayout, ...]
    """In the order of their tabs."""
    sheets: Sheets
    """From a run, and the words that say when it was made."""
    json: Callable[[Design], Mapping[str, Any]] = lambda design: {}
    """The keys that it adds to a design that was found."""
    lines: Callable[[Plant, Design], Iterable[str]] = lambda plant, design: ()
    """What it adds to that design on the terminal."""


def of_design(sheets: Callable[[Plant, Design, str], Iterable[ResultSheet]]) -> Sheets:
    """For sheets that need a design."""
    return lambda run, state: (
        sheets(run.plant, run.design, state) if run.plant and run.design and run.design.found else ()
    )
