"""The public name of core/plant.py."""

from .core.plant import *  # noqa: F403
