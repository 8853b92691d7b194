"""Module names that programs written for earlier releases import."""

from __future__ import annotations

import sys

from .core import design, plant, present_value, problems


def keep_module_names() -> None:
    for module in (design, plant, present_value, problems):
        sys.modules[module.__name__.replace(".core.", ".")] = module
