"""Decorators that turn an inner loop into machine code. Importing this loads Numba."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

from .loops import DISPATCHERS

Loop = TypeVar("Loop", bound=Callable[..., Any])
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
"""Division by zero raises nothing: checks cost time to compile and to run."""


def compiled(loop: Loop) -> Loop:
    """For a loop that Python calls. Other threads run while it does."""
    dispatcher = njit(nogil=True, **_OPTIONS)(loop)
    DISPATCHERS[loop.__module__].append(dispatcher)
    return cast(Loop, dispatcher)


def allocation_free(loop: Loop) -> Loop:
    """As ``compiled``, for a loop that makes no arrays. It counts no references, which is four times as fast where
    many arrays are passed. Numba's switch for that is private; without it the loop is only slower."""
    dispatcher: Any = compiled(loop)
    dispatcher.targetoptions["_nrt"] = False
    return cast(Loop, dispatcher)


def inner(loop: Loop) -> Loop:
    """For an allocation-free loop that only other loops call, which spares compiling its way in from Python."""
    return cast(Loop, njit(no_cpython_wrapper=True, _nrt=False, **_OPTIONS)(loop))


def summing(loop: Loop) -> Loop:
    """As ``inner``, for a loop that adds up an array: it may add in any order, several terms at once."""
    return cast(
        Loop, njit(no_cpython_wrapper=True, _nrt=False, fastmath={"reassoc", "contract", "nsz"}, **_OPTIONS)(loop)
    )
