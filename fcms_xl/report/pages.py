"""Which result sheets a run fills."""

from __future__ import annotations

import time

from ..run import Run
from . import layout
from .analysis_pages import comparison_pages, sensitivity_pages
from .design_pages import design_pages, problems_page, summary
from .page import Page, blank_page


def pages_of(run: Run, source: str | None = None) -> list[Page]:
    """Those with something to show; Problems is always one. ``source`` names the input, if that is another file."""
    plant, design = run.plant, run.design
    done = "Solved" if run.scenarios or (design and design.found) else "Checked"
    state = f"{done} on {time.strftime('%Y-%m-%d at %H:%M')}."
    pages = []
    if plant and design and design.found:
        pages += design_pages(plant, design, state)
        pages += sensitivity_pages(design, design.sensitivity, state) if design.sensitivity else []
    if run.scenarios:
        pages += comparison_pages(run.scenarios, state)
    return [*pages, problems_page(run.problems, state, source)]


def pages_for_open_book(run: Run) -> tuple[list[Page], str | None]:
    """The pages, the one to turn to first; and why earlier results are now out of date, if they are."""
    first = layout.COMPARISON if run.scenarios else layout.SENSITIVITY
    pages = sorted(pages_of(run), key=lambda page: page.layout is not first)
    return pages, "the last run gave no design. See the Problems sheet." if run.failed else None


def whole_set(run: Run, source: str | None, *, with_blanks: bool) -> list[Page]:
    """For a new file: the Summary, the run's pages and, ``with_blanks``, the other result sheets still empty."""
    filled = {page.layout: page for page in pages_of(run, source)} if run.design else {}
    state = filled[layout.PROBLEMS].state if filled else blank_page(layout.SUMMARY).state
    filled.setdefault(layout.SUMMARY, summary(run.plant if run.design else None, run.design, state))
    return [filled.get(each) or blank_page(each) for each in layout.LAYOUTS if with_blanks or each in filled]
