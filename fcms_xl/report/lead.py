"""What the Summary, the terminal and the page all lead with, beside the saving."""

from __future__ import annotations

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
    return list(filter(None, [words.headline(plant, design), *fullest, words.split_pools(plant, design)]))
