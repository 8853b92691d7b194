"""The public name of core/design.py."""

from .core.design import *  # noqa: F403
