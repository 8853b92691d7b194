"""Inner loops as machine code. Importing this loads Numba, so import a module of such loops only where it is used.

A loop is compiled on its first call and kept on disk: beside the package, else in the user's cache folder. The kept
code is renewed when its own file changes, so a compiled function calls only those of the same file.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

from ..solvers.clock import Clock

Loop = TypeVar("Loop", bound=Callable[..., Any])
GRACE = 0.3
"""Seconds. Enough for a good answer to a small question, and too few to notice."""


def compiled(loop: Loop) -> Loop:
    """Other threads run while it does, and division by zero raises nothing: checks cost time to compile and run."""
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return cast(Loop, njit(cache=True, **options)(loop))
    except RuntimeError:  # No folder can be written, so each run compiles anew.
        return cast(Loop, njit(**options)(loop))


def is_kept(loop: Any) -> bool:
    """Whether a call would start without compiling. Numba has no public way to ask; if this one goes, calls compile."""
    try:
        return bool(loop.signatures or loop._cache._cache_file._load_index())
    except (AttributeError, OSError):
        return True


def after_compiling(clock: Clock) -> Clock:
    """The clock with at least ``GRACE`` left: compiling may have used up a short Time limit."""
    return clock.at_least(GRACE)
