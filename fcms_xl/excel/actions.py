"""What each button does, whichever program it is pressed in."""

from __future__ import annotations

import os
import webbrowser
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..analyses import ANALYSES, perform
from ..core.problems import FcmsError, Problem, in_plain_words
from ..core.run import Run, refused
from ..examples import paper
from ..files.grid import Book
from ..output import free_name, import_sheet, write_new
from ..report.filling import sheets_for_open_book
from ..report.html import write_report
from ..report.xlsx.start_sheet import START
from ..sheets.problems import PROBLEMS
from ..sheets.sheet import ResultSheet
from ..solvers.clock import Clock
from ..tables.schema import TABLES
from ..whatif.comparison_sheets import COMPARISON
from ..whatif.sensitivity_sheets import SENSITIVITY
from .fillings import EXPORT, Filling, empty_sheet, export_sheet, places_grid, sheet_named
from .request import Request
from .tabs import in_use, is_filled, is_ours, sheets_to_show

CHANGED = "the input has changed since. Run it again."
_NO_PLANT = "This workbook has no Parts, Machines or Routes sheet. If it is an export, click Import. Or click New."


class Outcome(NamedTuple):
    """All that is to happen in the open workbook, and around it."""

    sheets: Sequence[ResultSheet] = ()
    """The first is turned to. A blank one is hidden."""
    stale: str | None = None
    """A reason to mark all earlier results as out of date."""
    reveal: Sequence[str] = ()
    """Sheets that must not stay hidden."""
    filling: Filling | None = None
    opens: Path | None = None
    """A new workbook."""
    message: str = ""


def act(request: Request, book: Book, clock: Clock) -> Outcome:
    """``book`` is empty if none is open. Never raises."""
    try:
        if request.action in (*ANALYSES, "report") and book:
            return _results(request, book, clock)
        return _errand(request, book)
    except Exception as error:
        return Outcome(message=in_plain_words(error))


def failure(error: Exception) -> Outcome:
    """For Problems to show."""
    return Outcome(*sheets_for_open_book(refused(Problem(in_plain_words(error)))))


def _errand(request: Request, book: Book) -> Outcome:
    """The buttons that fill no result sheet."""
    match request.action:
        case "new":
            write_new(path := free_name(_first_folder(request.documents) / "Plant.xlsm"), paper())
            return Outcome(opens=path, message=f"The new workbook is {path}.")
        case "doctor":
            from .doctor import examine
            from .install import Setup

            return Outcome(message="\n".join(f"{verdict}: {text}" for verdict, text in examine(Setup())))
        case _ if not book:
            raise FcmsError("Open a workbook first. If one is open in Protected View, click Enable Editing.")
        case "import":
            return _import(request, book)
        case "paste":
            return Outcome(filling=export_sheet(book))
        case "places":
            return Outcome(stale=CHANGED, filling=places_grid(book, request.detail))
        case "sheet" if request.detail in (titles := {table.title: table for table in TABLES}):
            return Outcome(filling=empty_sheet(book, titles[request.detail]))
    raise FcmsError("This button needs a newer fcms-xl. Fetch it, and double-click its setup file.")


def _results(request: Request, book: Book, clock: Clock) -> Outcome:
    if not any(sheet_named(book, each) for each in (*(t.title for t in TABLES if t.required), START, PROBLEMS.title)):
        raise FcmsError(_NO_PLANT)
    try:
        reports = request.action == "report"
        run = _for_report(book, clock) if reports else perform(request.action, book, clock)
        sheets, stale = sheets_to_show(run, book)
    except Exception as error:
        return failure(error)
    message = _report(request, run) if reports and not run.failed else ""
    return Outcome(sheets, stale, in_use(run, book), message=message)


def _for_report(book: Book, clock: Clock) -> Run:
    """A solve, with the risks and the scenarios if the workbook shows them."""
    run = perform("sensitivity" if is_filled(book, SENSITIVITY) else "solve", book, clock)
    if is_filled(book, COMPARISON) and not run.failed and not clock.stopped:
        return run._replace(scenarios=perform("compare", book, clock).scenarios)
    return run


def _report(request: Request, run: Run) -> str:
    """A page that cannot be written must not cost the sheets their results."""
    try:
        path = _beside(request, "report.html")
        write_report(path, run, request.book)
    except Exception as error:
        return in_plain_words(error)
    webbrowser.open(path.as_uri())
    return f"The report is {path}."


def _import(request: Request, book: Book) -> Outcome:
    """Of the sheet in front. If that is one of our own, of the sheet for pasting."""
    name = sheet_named(book, EXPORT) if request.sheet not in book or is_ours(book, request.sheet) else request.sheet
    grid = book[name]() if name else None
    if not grid or not grid.rows:
        advice = f"Paste your export on the sheet {EXPORT}, with its headings. Then click Import again."
        return Outcome(filling=export_sheet(book), message=advice)
    import_sheet(grid, path := _beside(request, "imported.xlsm"))
    return Outcome(opens=path, message=f"The new workbook is {path}. Check its Import notes, then click Families.")


def _beside(request: Request, ending: str) -> Path:
    """A name that no file has yet."""
    return free_name(_first_folder(request.folder, request.documents) / f"{Path(request.book).stem} {ending}")


def _first_folder(*names: str) -> Path:
    """That can be written in. One in the cloud cannot."""
    folders = (*map(Path, names), Path.home() / "Documents")
    return next((at for at in folders if at.is_absolute() and at.is_dir() and os.access(at, os.W_OK)), Path.home())
