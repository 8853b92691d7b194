"""The looks and the picture of a sheet in an open workbook, as far as xlwings reaches on both systems."""

from __future__ import annotations

import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..files.grid import corners, letters
from ..floor.picture import PICTURE_NAME
from ..sheets.layout import CHART_NAME, Layout, Style
from ..sheets.sheet import ResultSheet
from . import live_input
from .fillings import COLUMN_WIDTH, ROW_STYLES, Filling

POINTS = 0.75
"""To a pixel."""


def dress(sheet: Any, layout: Layout) -> None:
    for step in (restyle, _add_chart, _highlight):
        with suppress(Exception):  # looks must not cost the results
            step(sheet, layout)


def dress_input(sheet: Any, filling: Filling) -> None:
    for column in filling.texts:
        cells = sheet.range(f"{letters(column)}:{letters(column)}")
        cells.number_format, cells.column_width = "@", COLUMN_WIDTH
    for row, style in ROW_STYLES.items() if filling.rows else ():
        _apply(sheet.range((row, 1), (row, len(filling.rows[0]))), style)


def replace_picture(sheet: Any, result_sheet: ResultSheet) -> None:
    """Raises if one of ours will not go, so that the sheet keeps its mark. Pictures of the user's own stay."""
    own = {picture.name for picture in sheet.pictures if not _is_ours(picture)}
    _delete_all_but(sheet, own)
    if not (picture := result_sheet.picture):
        return
    try:
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, "floor.png")).write_bytes(picture.png)
            size = {"width": picture.width * POINTS, "height": picture.height * POINTS}
            sheet.pictures.add(path, name=PICTURE_NAME, anchor=sheet.range(result_sheet.layout.picture), **size)
    except Exception:  # looks must not cost the results, but a picture that missed its name would stay for ever
        _delete_all_but(sheet, own)


def _is_ours(picture: Any) -> bool:
    """One that came with the file has no name of ours, only a description."""
    if picture.name == PICTURE_NAME:
        return True
    described = picture.api.alternative_text.get() if live_input.ON_MAC else picture.api.ShapeRange.AlternativeText
    return str(described).startswith(PICTURE_NAME)


def _delete_all_but(sheet: Any, kept: set[str]) -> None:
    for name in {picture.name for picture in sheet.pictures} - kept:
        sheet.pictures[name].delete()


def restyle(sheet: Any, layout: Layout) -> None:
    for first, last, field in layout.columns:
        columns = sheet.range(f"{letters(first)}:{letters(last)}")
        columns.column_width = field.width
        _apply(columns, field.style)
    for cells, style in layout.all_styles.items():
        _apply(sheet.range(cells), style)
    sheet.range("A1:A3").wrap_text = False


def _add_chart(sheet: Any, layout: Layout) -> None:
    """A Pareto gets its columns alone: xlwings has no second axis."""
    if spec := layout.chart:
        width, height = (side * POINTS for side in spec.size)
        kind = "line" if spec.kind == "line" else "column_clustered"
        chart = sheet.charts.add(width=width, height=height, chart_type=kind, anchor=sheet.range(spec.anchor))
        chart.name = CHART_NAME
        if spec.cells:
            left, top, _, bottom = corners(spec.cells)
            chart.set_source_data(sheet.range((top, left), (bottom, left + 1)), "columns")


def _highlight(sheet: Any, layout: Layout) -> None:
    for cells, formula, style in reversed(layout.all_highlights):  # each new rule goes first
        sheet.range(cells.partition(":")[0]).select()  # a rule's references count from the active cell
        looks = {"fill_color": style.fill, "font_color": style.colour, "font_bold": style.bold or None}
        with suppress(Exception):  # Excel reads the formula in its own language, and may refuse it
            sheet.range(cells).conditional_formats.add_custom(f"={formula}", **looks)
    sheet.range("A1").select()


def _apply(cells: Any, style: Style) -> None:
    """xlwings cannot turn text, so upright headings wrap instead."""
    own = {"number_format": style.number, "color": style.fill, "wrap_text": style.wrap or style.upright}
    font = {"bold": style.bold, "color": style.colour, "size": style.size}
    for target, looks in ((cells, own | {"horizontal_alignment": style.align}), (cells.font, font)):
        for name, value in looks.items():
            if value:
                setattr(target, name, value)
