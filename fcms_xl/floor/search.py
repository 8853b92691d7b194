"""The compiled loops of the floor, for those who load them ahead of need."""

from .places.search import LOOPS
from .rows.search import LOOPS as ROW_LOOPS

__all__ = ["LOOPS", "ROW_LOOPS"]
