"""Which of Solve's sheets get a tab. The others are details: filled, hidden, and listed on the Summary."""

from __future__ import annotations

from collections.abc import Sequence

from .layout import BLUE, NAVY, REMARK, SheetLayout, Style
from .sheet import Entry

ANSWERS = ("Answer", "Summary", "Business case", "Which machine first", "Floor", "Lead time")
"""By title: these have a tab whenever they are filled."""
FILLERS, FEW = ("Cell layout", "Chosen routes"), 5
"""These get one too, in this order, while there are fewer tabs of results than that."""
MOST_DETAILS = 24


def details_among(filled: Sequence[SheetLayout], *, has_problems: bool) -> list[SheetLayout]:
    """What another button adds to Solve's sheets was asked for, and so is no detail."""
    solves = [layout for layout in filled if layout.button == "Solve"]
    titles = [layout.title for layout in solves]
    room = FEW - has_problems - sum(title in ANSWERS for title in titles)
    shown = {*ANSWERS, *[title for title in FILLERS if title in titles][: max(room, 0)]}
    return [layout for layout in solves if layout.title not in shown]


def detail_rows(details: Sequence[SheetLayout]) -> list[list[Entry]]:
    """For the Summary. A double click on a title in column A opens that sheet: see vba/FcmsFolds.bas."""
    how = "Double-click a name to open its sheet. Without macros, right-click a tab and choose Unhide."
    rows: list[list[Entry]] = [[layout.title, layout.about] for layout in details]
    return [["Details", how], *rows] if rows else []


def detail_styles(top: int) -> dict[str, Style]:
    """For the Summary's SheetLayout, where those rows begin in row ``top``."""
    last = top + MOST_DETAILS
    return {
        f"A{top}": Style(bold=True, colour=NAVY, size=13),
        f"A{top + 1}:A{last}": Style(bold=True, colour=BLUE),
        f"B{top}:B{last}": REMARK,
    }
