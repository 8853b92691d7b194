"""Figures and tables as lines of text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

MOST_LINES = 10


def amounts(total: float | None, change: float | None) -> tuple[str, str]:
    return "" if total is None else f"{total:,.1f}", "" if change is None else f"{change:+,.1f}"


def table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """Words in the first and the last column, numbers between."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    for first, *numbers, last in rows:
        yield "  ".join([first.ljust(widths[0]), *map(str.rjust, numbers, widths[1:]), last]).rstrip()
