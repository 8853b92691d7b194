"""Designs flexible cellular manufacturing systems at the least present-value cost."""

from .api import compare, from_frames, read, solve, to_frames, write
from .design import Design
from .model.export import export
from .plant import Plant
from .present_value import cost_in_year, present_value, present_value_factor
from .problems import FcmsError, InvalidInput, Problem
from .version import __version__

__all__ = [
    "Design",
    "FcmsError",
    "InvalidInput",
    "Plant",
    "Problem",
    "__version__",
    "compare",
    "cost_in_year",
    "export",
    "from_frames",
    "present_value",
    "present_value_factor",
    "read",
    "solve",
    "to_frames",
    "write",
]
