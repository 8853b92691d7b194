"""What the Summary, the terminal and the page all lead with, beside the saving."""

from __future__ import annotations

import math

from ..core.design import Design
from ..core.plant import Plant
from ..flow import words


def how_it_runs(plant: Plant, design: Design) -> list[str]:
    """The lead time before and after, the fullest station, and where cells make it worse. Empty without a lead time."""
    if not design.flow:
        return []
    fullest = [
        f"The fullest station is {words.station(row)}, at {words.percent(load)}."
        for row, load in words.loads(plant, design)[:1]
    ]
    return list(filter(None, [words.headline(plant, design), words.where_pools_split(plant, design), *fullest]))


def is_slower(design: Design) -> bool:
    """Whether the design's lead time is noticeably longer than today's."""
    today = design.today.flow.lead_time if design.today and design.today.flow else None
    return bool(today and design.flow and (design.flow.lead_time or math.inf) > (1 + words.NOTICEABLE) * today)
