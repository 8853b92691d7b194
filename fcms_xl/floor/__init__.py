"""Where each copy stands on the floor: the search, the sheet and the picture."""

from ..core.floor import FloorPlan, Placed

__all__ = ["FloorPlan", "Placed"]
