"""The whole model as one file, for other solvers."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ..core.plant import Plant
from ..core.problems import FcmsError
from ..files.writing import written_whole
from .shop import shop_of
from .staffing import add_staffing
from .whole import Whole


def whole_model(plant: Plant) -> Any:
    """As a PuLP problem: Eq. 1-17, with all that the plant adds. Its optimum is the total cost."""
    program = Whole(shop_of(plant)).program
    add_staffing(program, plant)
    return program.to_pulp()


def export(plant: Plant, path: str | Path) -> None:
    """Write the model in LP or free MPS format, as the name's ending says."""
    ending = Path(path).suffix.lower()
    if ending not in (".lp", ".mps"):
        raise FcmsError(f"The model's file name must end in .lp or .mps, and {path} does not.")
    problem = whole_model(plant)
    with written_whole(Path(path)) as draft:
        (problem.writeLP if ending == ".lp" else problem.writeMPS)(str(draft))
