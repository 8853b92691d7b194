"""Part families: the search for them, and their sheets."""

from ..core.families import Families

__all__ = ["Families"]
