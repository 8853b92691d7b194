"""Which result sheets a run fills."""

from __future__ import annotations

import time

from ..business.sheets import BUSINESS, STAGES, business_sheets
from ..core.design import Design
from ..core.plant import Plant
from ..families.sheets import FAMILIES, FAMILY_COUNTS, FAMILY_MATRIX, FAMILY_MEMBERS, family_sheets
from ..floor.sheets import FLOOR, floor_sheets
from ..review.sheets import REVIEW, VOLUMES, review_sheets
from ..run import Run
from ..sheets.design import CELLS, ROUTES, YEARS, cells_sheet, routes_sheet, years_sheet
from ..sheets.loads import LOAD, load_sheet
from ..sheets.matrix import MATRIX, TRAFFIC, matrix_sheet, traffic_sheet
from ..sheets.problems import PROBLEMS, problems_sheet
from ..sheets.sheet import ResultSheet, blank_sheet
from ..sheets.shop import PLANS, PURCHASES, STATIONS, shop_sheets
from ..sheets.words import is_timed
from ..whatif.comparison_sheets import CHANGES, COMPARISON, comparison_sheets
from ..whatif.sensitivity_sheets import RESILIENCE, SENSITIVITY, sensitivity_sheets
from .summary import SUMMARY, summary

LAYOUTS = (
    SUMMARY,
    BUSINESS,
    STAGES,
    ROUTES,
    PLANS,
    CELLS,
    FLOOR,
    LOAD,
    STATIONS,
    PURCHASES,
    YEARS,
    MATRIX,
    TRAFFIC,
    REVIEW,
    VOLUMES,
    FAMILIES,
    FAMILY_MATRIX,
    FAMILY_COUNTS,
    FAMILY_MEMBERS,
    SENSITIVITY,
    RESILIENCE,
    COMPARISON,
    CHANGES,
    PROBLEMS,
)
"""In the order of their tabs."""


def sheets_of(run: Run, source: str | None = None) -> list[ResultSheet]:
    """Those with something to show; Problems is always one. ``source`` names the input, if that is another file."""
    plant, design = run.plant, run.design
    done = "Solved" if run.scenarios or run.families or (design and design.found) else "Checked"
    state = f"{done} on {time.strftime('%Y-%m-%d at %H:%M')}."
    sheets = []
    if plant and design and design.found:
        sheets += [*_design_sheets(plant, design, state), *shop_sheets(plant, design, state)]
        sheets += [*business_sheets(plant, design, state), *review_sheets(plant, design, state)]
        sheets += floor_sheets(plant, design, state)
        sheets += sensitivity_sheets(design, design.sensitivity, state) if design.sensitivity else []
    if plant and run.families:
        sheets += family_sheets(plant, run.families, state)
    if run.scenarios:
        sheets += comparison_sheets(run.scenarios, state)
    sheets.append(problems_sheet(run.problems, state, source))
    return sorted(sheets, key=lambda sheet: LAYOUTS.index(sheet.layout))


def _design_sheets(plant: Plant, design: Design, state: str) -> list[ResultSheet]:
    """A plant without times has no loads to show, and one without costs no present value."""
    makers = [summary, routes_sheet, cells_sheet, matrix_sheet, traffic_sheet]
    makers += [load_sheet] if is_timed(plant) else []
    makers += [years_sheet] if plant.has_operating_costs or design.total_cost else []
    return [make(plant, design, state) for make in makers]


def sheets_for_open_book(run: Run) -> tuple[list[ResultSheet], str | None]:
    """The sheets, the one to turn to first; and why earlier results are now out of date, if they are."""
    first = COMPARISON if run.scenarios else FAMILIES if run.families else SENSITIVITY
    sheets = sorted(sheets_of(run), key=lambda sheet: sheet.layout is not first)
    return sheets, "the last run gave no design. See the Problems sheet." if run.failed else None


def whole_set(run: Run, source: str | None, *, with_blanks: bool) -> list[ResultSheet]:
    """For a new file: the run's sheets and, ``with_blanks``, all others still empty. A failed run has a Summary too."""
    filled = {sheet.layout: sheet for sheet in sheets_of(run, source)} if run.design or run.families else {}
    if run.design and SUMMARY not in filled:
        filled[SUMMARY] = summary(run.plant, run.design, filled[PROBLEMS].state)
    elif SUMMARY not in filled and (with_blanks or not filled):
        filled[SUMMARY] = summary(None, None, blank_sheet(SUMMARY).state)
    return [filled.get(each) or blank_sheet(each) for each in LAYOUTS if with_blanks or each in filled]
