"""The one import of xlwings, made safe. Import ``xw`` from here."""

from __future__ import annotations

import atexit
import sys
from importlib import import_module
from typing import Any

import xlwings as xw

from ..core.problems import FcmsError

__all__ = ["book_named", "check_engine", "xw"]

_ENGINES = {"win32": "xlwings._xlwindows", "darwin": "xlwings._xlmac"}

# When Python ends, xlwings on Windows kills each Excel in which it finds no workbook window. On a Mac it runs a macro
# named CleanUp in each Excel.
for _engine in filter(None, map(sys.modules.get, _ENGINES.values())):
    atexit.unregister(_engine.cleanup)


def check_engine() -> Any:
    """The part of xlwings that talks to this system's Excel. xlwings itself keeps quiet when that does not load."""
    try:
        return import_module(_ENGINES[sys.platform]) if sys.platform in _ENGINES else None
    except ImportError as error:
        library = "pywin32" if sys.platform == "win32" else "appscript"
        raise FcmsError(f"Python cannot talk to Excel, as {library} does not load ({error}).") from error


def book_named(name: str, window: str) -> Any:
    """By its exact name: Book.caller() lower-cases that, which makes another name of İzmir.xlsm.

    On Windows, ``window`` is the handle that tells one Excel from another.
    """
    engine = check_engine()
    for app in [xw.App(impl=engine.App(xl=int(window)))] if window else xw.apps:
        try:
            return app.books[name]
        except KeyError:
            continue
    raise FcmsError(f"The workbook {name} is no longer open.")
