"""What describes a result sheet. Formats never depend on the results, so an open workbook needs only new values.

Row 1 has the title, row 2 says whether the results are current, and row 3 has a note. Each SheetLayout stands beside
the function that fills it. Users' formulas point at cells, so a released row or column keeps its place and its meaning.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ..files.grid import letters
from ..tables.schema import MARK


class Money(str):
    """A number format whose figures are in the plant's Currency."""


class Time(str):
    """A number format whose figures are in the plant's Time unit."""


NAVY, BLUE, PALE, GREY, RED, WHITE = "#1F3A5F", "#3B78B5", "#E8EFF7", "#6B7280", "#B42318", "#FFFFFF"
FAINT, GREEN, ORANGE = "#A0A6B0", "#2E8B57", "#E08A1E"
CELL_COLOURS = ("#BBD4EE", "#F6EEC3", "#A9E0D1", "#FFD4DD", "#CCEEFF", "#DDE599")
"""Pale shades of those in the picture of the floor."""
MONEY, CHANGE = Money("#,##0.0"), Money("+#,##0.0;-#,##0.0;0.0")
TIME, UNIT_TIME = Time("#,##0.0"), Time("#,##0.00")
AMOUNT, COUNT, SHARE, CHANGE_SHARE, HIDDEN = "#,##0.0", "#,##0", "0.0%", "+0.00%;-0.00%;0.00%", ";;;"
STALE = "OUT OF DATE"
EMPTY = "No results yet."
FOLDED = "folded away"
"""In row 2 of an input sheet with hidden settings or columns. The macros unfold no other sheet."""
SHORTCUT = "Solve with fcms-xl"
"""On the desktop, in Windows."""
HEADER_ROW = 5
LAST_ROW = 200_000
CHART_NAME, CHART_BARS = "FCMS chart", 20


class Style(NamedTuple):
    number: str | None = None
    bold: bool = False
    colour: str | None = None
    fill: str | None = None
    size: int | None = None
    wrap: bool = False
    align: Literal["left", "center", "right"] | None = None
    upright: bool = False
    """Text turned to read upwards."""

    def over(self, base: Style) -> Style:
        return Style._make(own or inherited for own, inherited in zip(self, base))


TITLE = Style(bold=True, colour=NAVY, size=16, align="left")
REMARK = Style(colour=GREY, align="left")
HEADING = Style(bold=True, colour=WHITE, fill=NAVY, wrap=True)
ALERT = Style(bold=True, colour=RED)
TOTAL = Style(bold=True, fill=PALE)


class Field(NamedTuple):
    """A column, or ``span`` columns that look alike. Without a number format it is text."""

    title: str
    width: float
    number: str | None = None
    wrap: bool = False
    span: int = 1

    @property
    def style(self) -> Style:
        return Style(self.number, wrap=self.wrap, align="right" if self.number else "left")


class Chart(NamedTuple):
    """Each result says which cells it shows: a row of headings, and below it labels (text) with their values beside.

    ``by_rows`` turns that rectangle on its side. A Pareto has columns, and then a line of shares on an axis of its own.
    A scatter has numbers for labels: they are its x, and each series leaves blank the rows that are not its own.
    """

    title: str
    anchor: str
    number: str
    by_rows: bool = False
    most: float | None = None
    kind: Literal["bars", "columns", "line", "pareto", "scatter"] = "bars"
    series: int = 1
    """The columns of values, after that of the labels."""
    points: int = CHART_BARS
    """The most rows of a table that it shows."""
    size: tuple[int, int] = (560, 440)
    """In pixels."""
    cells: str | None = None
    """The same cells for every result. A Pareto needs this, as an open workbook cannot point two axes at new ones.
    So does a scatter."""
    axes: tuple[str, str] = ("", "")
    """The titles of a scatter's x and y."""


@dataclass(frozen=True, eq=False)
class SheetLayout:
    title: str
    about: str
    fields: tuple[Field, ...]
    styles: dict[str, Style] = field(default_factory=dict)
    """By range, laid over the columns' own."""
    highlights: tuple[tuple[str, str, Style], ...] = ()
    """(range, formula for its first cell, style)."""
    chart: Chart | None = None
    names: dict[str, str] = field(default_factory=dict)
    freeze: str | None = f"A{HEADER_ROW + 1}"
    button: str = "Solve"
    heights: dict[int, int] = field(default_factory=lambda: {HEADER_ROW: 32})
    picture: str | None = None
    """The cell at which the picture hangs."""
    merged: tuple[str, ...] = ()
    """These ranges must lie above the headings' row, as Excel cannot fit the height of a row to a merged cell."""
    one_page: bool = False

    @property
    def heading(self) -> str:
        return f"{self.title}  ·  {MARK}"

    @property
    def columns(self) -> list[tuple[int, int, Field]]:
        """(first, last, field), counted from 1."""
        ends = [sum(each.span for each in self.fields[: n + 1]) for n in range(len(self.fields))]
        return [(end - each.span + 1, end, each) for end, each in zip(ends, self.fields)]

    @property
    def width(self) -> int:
        return self.columns[-1][1]

    @property
    def all_styles(self) -> dict[str, Style]:
        titled = sum(bool(each.title) for each in self.fields)
        headings = {f"A{HEADER_ROW}:{letters(titled)}{HEADER_ROW}": HEADING} if titled else {}
        return {"A1": TITLE, "A2:A3": REMARK} | headings | self.styles

    @property
    def all_highlights(self) -> list[tuple[str, str, Style]]:
        """The first rule that applies wins."""
        stale, last = f'LEFT($A$2,{len(STALE)})="{STALE}"', letters(max(self.width, 12))
        return [
            (f"A2:{last}2", stale, Style(bold=True, colour=WHITE, fill=RED)),
            (f"A{HEADER_ROW + bool(self.freeze)}:{last}{LAST_ROW}", stale, Style(colour=FAINT)),
            *self.highlights,
        ]


def body(first: str, last: str) -> str:
    """These columns, below the headings."""
    return f"{first}{HEADER_ROW + 1}:{last}{LAST_ROW}"
