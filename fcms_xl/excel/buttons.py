"""What a button runs in Excel. Nothing escapes as a traceback."""

from __future__ import annotations

import functools
import os
import subprocess
import sys
import threading
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

# First, so that no fault in a later import leaves xlwings' exit handler armed.
from .bridge import book_named

# isort: split
from ..core.problems import in_plain_words
from ..solvers.clock import Clock, Progress
from ..tables.schema import MARK
from . import live_input
from .actions import Outcome, act, failure
from .live_output import show
from .request import Request, Status, finish, read_request, watched


def serve(folder: Path) -> None:
    """The add-in starts this in the background, and looks after the status bar and the message itself."""
    request = read_request(folder)
    with watched(folder) as clock:
        try:
            book = book_named(request.book, request.window) if request.book else None
            outcome = _run(request, book, clock) if book else act(request, {}, clock)
            if outcome.opens:
                _open(outcome.opens)
        except Exception as error:
            outcome = Outcome(message=in_plain_words(error))
    finish(folder, outcome.message)


def press(action: str) -> None:
    """The first add-in calls this, with the workbook's name among Python's arguments."""
    warnings.simplefilter("ignore")  # it shows whatever reaches stderr as an error
    given = dict(argument.partition("=")[::2] for argument in sys.argv)
    book, status = book_named(given.get("--wb", ""), given.get("--hwnd", "")), Status()

    def show_status(progress: Progress) -> None:
        status.hear(progress)
        with suppress(Exception):  # Excel refuses calls while the user is typing
            book.app.status_bar = f"fcms-xl: {status}"

    try:
        if message := _run(Request(action), book, Clock(listener=show_status)).message:
            book.app.alert(message, "fcms-xl", mode="critical")
    finally:
        with suppress(Exception):
            book.app.status_bar = False


def _run(request: Request, book: Any, clock: Clock) -> Outcome:
    """A fault goes to Problems, or where that cannot be written, into the message."""
    try:
        return _carry_out(request, book, clock)
    except Exception as error:
        with suppress(Exception):
            if request.action not in ("import", "new", "doctor"):  # these may be pressed in anyone's workbook
                show(book, failure(error))
                return Outcome()
        return Outcome(message=in_plain_words(error))


def _carry_out(request: Request, book: Any, clock: Clock) -> Outcome:
    if book.app.calculation == "manual":
        book.app.calculate()
    sheets = live_input.live_book(book)
    read = {name: functools.cache(load) for name, load in sheets.items()}

    def edited() -> bool:
        used = {name: load().rows for name, load in read.items() if load.cache_info().currsize}
        inputs = [name for name, rows in used.items() if not str(rows.get(1, {}).get(1)).endswith(MARK)]
        now = live_input.live_book(book)
        return any(name not in now or now[name]().rows != used[name] for name in inputs)

    outcome = act(request, read, clock)
    if outcome.sheets or outcome.filling:
        clock.say("Writing the results")
        show(book, outcome, edited)
    return outcome


def _open(path: Path) -> None:
    """As a double click does. That needs no open workbook, and gives Excel on a Mac its right to the file."""
    if sys.platform == "win32":
        os.startfile(path)
    else:
        subprocess.run(["open", "-b", "com.microsoft.Excel", str(path)], check=True)


if __name__ == "__main__":
    serve(Path(sys.argv[1]).resolve())
    if threading.active_count() > 1:
        os._exit(0)  # without waiting for a solver that was abandoned
