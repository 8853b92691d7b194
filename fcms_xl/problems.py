"""The public name of core/problems.py."""

from .core.problems import *  # noqa: F403
