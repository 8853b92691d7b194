"""An outcome into an open workbook. Only values change, so formulas that point at the results survive."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from openpyxl.utils.cell import absolute_coordinate

from ..core.problems import FcmsError
from ..report.filling import LAYOUTS
from ..sheets.layout import CHART_NAME, HEADER_ROW, STALE, Layout
from ..sheets.sheet import NOTE_ROW, Entry, Link, ResultSheet
from ..tables.schema import MARK
from . import live_input
from .actions import Outcome
from .fillings import Filling
from .live_looks import dress, dress_input, replace_picture, restyle
from .tabs import is_blank

_HALF_WRITTEN = f"{STALE}: the results were only half written. Run it again."
_EDITED = f"{STALE}: the input was changed during the run. Run it again."


def show(book: Any, outcome: Outcome, edited: Callable[[], bool] = lambda: False) -> None:
    """Excel stays usable during a run, so whether the input was ``edited`` is asked last of all."""
    sheets, result_sheets = (
        {name.casefold(): sheet for name, sheet in live_input.sheets_of(book).items()},
        outcome.sheets,
    )
    ours = _result_sheets(sheets, result_sheets)
    with suppress(Exception):  # the first add-in has no such macro, and its workbooks do this themselves
        live_input.in_addin(book, "FCMS_Unfilter")
    with _quiet(book.app):
        written = [result_sheet.layout for result_sheet in result_sheets]
        for layout, sheet in ours.items():
            if layout in written:
                sheet.range("A2").value = _HALF_WRITTEN
            elif outcome.stale and str(sheet.range("A2").value).startswith(("Solved on", "Checked on", STALE)):
                sheet.range("A2").value = f"{STALE}: {outcome.stale}"
        for name in outcome.reveal:
            _set_visible(sheets[name.casefold()], True)
        front = [_add_input(book, sheets, outcome.filling)] if outcome.filling else []
        for result_sheet in result_sheets:
            sheet = ours[result_sheet.layout] = _made_ready(book, ours.get(result_sheet.layout), result_sheet)
            _fill(sheet, result_sheet)
            _set_visible(sheet, not is_blank(result_sheet))
            front.append(sheet)
        changed = bool(result_sheets) and edited()
        for result_sheet in result_sheets:
            state = _EDITED if changed and not is_blank(result_sheet) else result_sheet.state
            ours[result_sheet.layout].range("A1").value = [[result_sheet.layout.heading], [state]]
    with suppress(Exception):  # there is none, or the user has turned to another workbook
        # Without .impl, xlwings also raises Excel's window, for which a Mac asks its user's permission.
        front[0].impl.activate()


def _result_sheets(sheets: dict[str, Any], result_sheets: Sequence[ResultSheet]) -> dict[Layout, Any]:
    present = {layout: sheets[layout.title.casefold()] for layout in LAYOUTS if layout.title.casefold() in sheets}
    ours = {layout: sheet for layout, sheet in present.items() if _is_ours(sheet)}
    for result_sheet in result_sheets:
        if result_sheet.layout in present and result_sheet.layout not in ours:
            raise FcmsError(
                f"Your own sheet {result_sheet.layout.title} has the name of a result sheet. Rename it, then try again."
            )
    return ours


def _set_visible(sheet: Any, visible: bool) -> None:
    if bool(sheet.visible) != visible:
        try:
            sheet.visible = visible
        except Exception as error:
            raise FcmsError(f"Cannot show or hide {sheet.name}. Turn off Review > Protect Workbook.") from error


def _is_ours(sheet: Any) -> bool:
    """By its title, or because it has been emptied."""
    if (title := sheet.range("A1").value) is not None:
        return str(title).endswith(MARK)
    return all(value is None for row in sheet.used_range.options(ndim=2).value for value in row)


@contextmanager
def _quiet(app: Any) -> Iterator[None]:
    quiet = {"screen_updating": False, "enable_events": False, "calculation": "manual"}
    before = {setting: getattr(app, setting) for setting in quiet}
    try:
        for setting, value in quiet.items():
            setattr(app, setting, value)
        yield
    finally:
        for setting, value in reversed(before.items()):
            with suppress(Exception):  # the others must come back all the same
                setattr(app, setting, value)


def _fill(sheet: Any, result_sheet: ResultSheet) -> None:
    layout, cells = result_sheet.layout, result_sheet.cells
    last = max(sheet.used_range.last_cell.row, NOTE_ROW)
    sheet.range((NOTE_ROW, 1), (last, layout.width)).clear_contents()
    sheet.range((NOTE_ROW, 1)).options(chunksize=None).value = [[_typed(entry) for entry in row] for row in cells]
    for at, column in enumerate(zip(*cells[HEADER_ROW + 1 - NOTE_ROW :]), 1):
        if any(isinstance(entry, Link) for entry in column):
            links = [[entry.formula if isinstance(entry, Link) else ""] for entry in column]
            sheet.range((HEADER_ROW + 1, at), (HEADER_ROW + len(links), at)).formula = links
    body = HEADER_ROW + 1 + (HEADER_ROW + 1 in layout.heights)
    with suppress(Exception):  # looks must not cost the results
        sheet.range((body, 1), (max(last, NOTE_ROW + len(cells), body), layout.width)).rows.autofit()
    for chart in sheet.charts if layout.chart and result_sheet.charted else ():
        if layout.chart and chart.name == CHART_NAME:
            chart.set_source_data(sheet.range(result_sheet.charted), "rows" if layout.chart.by_rows else "columns")
    if layout.picture:
        replace_picture(sheet, result_sheet)


def _typed(entry: Entry) -> str | float | None:
    """Excel parses what is written as if it were typed. The apostrophe keeps 007, 1/2 and =1+1 as they are."""
    if isinstance(entry, str):
        return f"'{entry}" if entry else None
    return None if entry is None or isinstance(entry, Link) else float(entry)


def _made_ready(book: Any, sheet: Any, result_sheet: ResultSheet) -> Any:
    """A sheet that is missing is added. One from an earlier fcms-xl gets the names and the formats that it lacks."""
    layout, names = result_sheet.layout, result_sheet.layout.names
    if sheet is None:
        sheet = _add_sheet(book, layout.title)
        sheet.range("A1").value = [[layout.heading], [_HALF_WRITTEN]]
        dress(sheet, layout)
    else:
        names = {name: cell for name, cell in names.items() if name not in book.names}
        headed = sum(bool(field.title) for field in layout.fields)
        if names or (headed and sheet.range((HEADER_ROW, headed)).value is None):
            with suppress(Exception):  # looks must not cost the results
                restyle(sheet, layout)
    for name, cell in names.items():
        book.names.add(name, f"='{layout.title}'!{absolute_coordinate(cell)}")
    return sheet


def _add_input(book: Any, sheets: dict[str, Any], filling: Filling) -> Any:
    sheet = sheets.get(filling.title.casefold())
    if sheet is None:
        sheet = _add_sheet(book, filling.title)
        with suppress(Exception):
            dress_input(sheet, filling)
    _set_visible(sheet, True)
    if filling.rows:
        sheet.range((filling.top, 1)).value = [[_typed(cell) for cell in row] for row in filling.rows]
    return sheet


def _add_sheet(book: Any, title: str) -> Any:
    """After the last one in sight: xlwings mixes the sheets up when it adds one after a hidden one."""
    return book.sheets.add(title, after=[sheet for sheet in book.sheets if sheet.visible][-1])
