"""What the picture shows, in pixels, before it has any looks."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple

from ...core.design import Stop
from .lettering import SIZES, width_of

Point = tuple[float, float]
Mark = Literal["moved", "shifted", "bought"]
Marks = tuple[tuple[Mark, int], ...]
"""Each with the number of copies that it is true of."""
BOX_HEIGHT = 56
_NARROWEST, _WIDEST, _WIDEST_IN_A_CROWD = 62, 88, 70
_CROWD = 40  # machines. With more, a narrow box keeps the letters larger in print, and cuts more long names


class Box(NamedTuple):
    """One copy in its place or, in a schematic, one station."""

    stop: Stop
    centre: Point
    marks: Marks = ()
    copies: int = 1
    place: str | None = None
    size: Point = (0, 0)
    """In a hall. Elsewhere all boxes have one size."""
    served: Point | None = None
    """In a hall: the middle of its front."""

    @property
    def anchor(self) -> Point:
        """Where its lines end."""
        return self.served or self.centre


class Zone(NamedTuple):
    """A rectangle of ground: mostly a cell's."""

    cell: str | None
    left: float
    top: float
    width: float
    height: float
    title: str | None = None


class Line(NamedTuple):
    """The trips a year, both ways together, between two boxes; without Step, from a cell to a box."""

    start: Point
    end: Point
    trips: float
    ends: tuple[Stop, Stop]
    """The busier way. A cell is a Stop without a machine's name."""
    families: frozenset[str]
    hidden: bool
    """Whether it is too light to be drawn, until it is pointed at on the page."""

    @property
    def kind(self) -> str:
        return kind_of(self.ends)


def kind_of(ends: tuple[Stop, Stop]) -> str:
    first, second = (stop.cell for stop in ends)
    return "shared" if None in (first, second) else "inside" if first == second else "between"


class Ground(NamedTuple):
    """A hall."""

    walls: Zone
    aisles: list[Zone]
    bays: list[Zone]
    sides: tuple[str, str]
    """Its length and width, in words."""


class Panel(NamedTuple):
    title: str
    caption: str
    width: float
    height: float
    boxes: list[Box]
    zones: list[Zone]
    lines: list[Line]
    free: tuple[Point, ...] = ()
    """Places without a machine."""
    ground: Ground | None = None


class Scene(NamedTuple):
    """Today, if it is known, and the design."""

    panels: list[Panel]
    box_width: float
    notes: list[str]
    scale: float | None = None
    """Pixels for one unit of X or Y; None if not to scale."""
    unit: str | None = None
    """Of a hall."""


def box_width(names: Iterable[str]) -> float:
    """Room for nine names in ten, on three lines."""
    needs = sorted(
        max(width_of(name, SIZES[1]) / 2.3, *(width_of(word, SIZES[1]) for word in name.split(" "))) for name in names
    )
    widest = _WIDEST_IN_A_CROWD if len(needs) > _CROWD else _WIDEST
    return 2 * round(min(max(needs[len(needs) * 9 // 10] + 10 if needs else 0, _NARROWEST), widest) / 2)
