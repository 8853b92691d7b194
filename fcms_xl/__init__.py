"""Designs flexible cellular manufacturing systems at the least present-value cost."""

from .api import (
    compare,
    export,
    find_families,
    from_frames,
    import_routings,
    read,
    solve,
    to_frames,
    with_grid_of_places,
    write,
)
from .core import design as design
from .core import plant as plant
from .core import problems as problems
from .core.design import Design
from .core.families import Families
from .core.plant import Plant
from .core.present_value import cost_in_year, present_value, present_value_factor
from .core.problems import FcmsError, InvalidInput, Problem
from .released import keep_module_names
from .version import __version__

keep_module_names()

__all__ = [
    "Design",
    "Families",
    "FcmsError",
    "InvalidInput",
    "Plant",
    "Problem",
    "__version__",
    "compare",
    "cost_in_year",
    "export",
    "find_families",
    "from_frames",
    "import_routings",
    "present_value",
    "present_value_factor",
    "read",
    "solve",
    "to_frames",
    "with_grid_of_places",
    "write",
]
