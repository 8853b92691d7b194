"""The former names of solution.py."""

from .solution import Evaluator as Judge
from .solution import Solution as Draft

__all__ = ["Draft", "Judge"]
