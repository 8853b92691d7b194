"""Compiled loops that allocate nothing, and so count no references: four times as fast where many arrays are passed."""

from __future__ import annotations

from typing import Any, cast

from numba import njit

from .compiled import Loop, compiled


def bare(loop: Loop) -> Loop:
    """For a loop that Python calls."""
    dispatcher: Any = compiled(loop)
    dispatcher.targetoptions["_nrt"] = False
    return cast(Loop, dispatcher)


def inner(loop: Loop) -> Loop:
    """For one that only other loops call, which spares compiling its way in from Python."""
    return cast(Loop, njit(error_model="numpy", no_cfunc_wrapper=True, no_cpython_wrapper=True, _nrt=False)(loop))
