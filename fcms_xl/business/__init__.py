"""A design set against today: the saving, the payback, and which machine to move first."""

from ..core.business import BusinessCase, CashFlow, Stage

__all__ = ["BusinessCase", "CashFlow", "Stage"]
